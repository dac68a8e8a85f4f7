/**
 * Weighted half-perimeter wirelength, measured only on the nets of blocks that moved.
 *
 * Invariant: each net's `box` is that of the kept placement, while terminals may be at trial positions.
 *
 * Cost: four vector loads for a net of up to four terminals, and one more for each further terminal.
 */
import { wireChanged } from "./host";
import { skip } from "./memory";
import { Block, Net } from "./records";

/** Counts passes over nets, so that a net shared by two moved blocks is counted once in a pass. */
let visit = 0;

export function startVisit(): void {
  visit++;
}

/** Call it with every net at visit 0. */
export function restartVisits(): void {
  visit = 0;
}

export function halfPerimeter(box: v128): f32 {
  const pairs = f32x4.add(box, v128.shuffle<f32>(box, box, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

function boxAt(x: f32, y: f32): v128 {
  return f32x4(x, y, -x, -y);
}

/** Puts the block's terminals where they lie when the block has this rectangle and orientation. */
export function placeTerminals(block: Block, x: i32, y: i32, width: i32, height: i32, orientation: i32): void {
  if (block.isCentred) {
    block.terminals.box = boxAt(<f32>x + 0.5 * <f32>width, <f32>y + 0.5 * <f32>height);
    return;
  }
  for (let index = 0; index < block.terminalCount; index++) {
    const offset = skip(block.offsets, index);
    // Orientations 1 to 3 are quarter turns to the left; 4 to 7 are the same turns, then mirrored in x.
    let dx = orientation & 1 ? -offset.dy : offset.dx;
    let dy = orientation & 1 ? offset.dx : offset.dy;
    if (orientation & 2) dy = -dy;
    if (((orientation >> 1) ^ (orientation >> 2)) & 1) dx = -dx;
    skip(block.terminals, index).box = boxAt(<f32>x + <f32>width * (0.5 + dx), <f32>y + <f32>height * (0.5 + dy));
  }
}

export function restoreTerminals(block: Block): void {
  placeTerminals(block, block.x, block.y, block.width, block.height, block.orientation);
}

export function boxOf(net: Net): v128 {
  let box = f32x4.pmax(f32x4.pmax(net.first.box, net.second.box), f32x4.pmax(net.third.box, net.fourth.box));
  const others = net.others;
  if (others) for (let index = others.length - 1; index >= 0; index--) box = f32x4.pmax(box, others[index].box);
  return box;
}

/** The change in cost of those of the block's nets that this visit has not yet counted. */
export function wireCostChange(block: Block): f32 {
  const nets = block.nets;
  const current = visit;
  let change = f32x4.splat(0);
  for (let index = nets.length - 1; index >= 0; index--) {
    const net = nets[index];
    const weight = net.weight * <f32>i32(net.visit != current);
    net.visit = current;
    change = f32x4.add(change, f32x4.mul(f32x4.splat(weight), f32x4.sub(boxOf(net), net.box)));
  }
  return halfPerimeter(change);
}

/** Tells the host the trial length of each of the block's timed wires that this visit has not yet reported. */
export function reportWires(block: Block): void {
  const nets = block.nets;
  for (let index = nets.length - 1; index >= 0; index--) {
    const net = nets[index];
    if (net.wire < 0 || net.visit == visit) continue;
    net.visit = visit;
    wireChanged(net.wire, halfPerimeter(boxOf(net)));
  }
}

export function keepWires(block: Block): void {
  const nets = block.nets;
  for (let index = nets.length - 1; index >= 0; index--) nets[index].box = boxOf(nets[index]);
}
