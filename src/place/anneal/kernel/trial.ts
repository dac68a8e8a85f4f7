/**
 * Judging a move: pack, measure, ask the host, then keep or undo.
 *
 * The rise in cost that a move may cause is drawn before the move is made, so each test can end the trial early. They
 * run from the cheapest to the dearest: overflow while packing, then wires and fields, then the host's flow.
 *
 * Invariant: between trials the trees, terminals, nets and blocks all describe the kept placement.
 */
import { confirm, levelChanged } from "./host";
import { fieldCostAt, markOccupied } from "./maps";
import { overflowCost, pack } from "./pack";
import { Block, Node, Region } from "./records";
import { keepTree, nodeAt, undoTree } from "./tree";
import { keepWires, placeTerminals, reportWires, restoreTerminals, startVisit, wireCostChange } from "./wires";

let hostConfirms = false;

/** The blocks whose rectangle or orientation the move changes, and the regions that they are then in. */
let moved = new StaticArray<Block>(0);
let destinations = new StaticArray<Region>(0);
let movedCount = 0;

export function prepareTrials(blockCount: i32): void {
  moved = new StaticArray<Block>(blockCount);
  destinations = new StaticArray<Region>(blockCount);
}

export function setHostConfirms(confirms: boolean): void {
  hostConfirms = confirms;
}

/** The change in cost if `block` alone had its centre at (x, y). Leaves its terminals there. */
export function shiftTerminals(block: Block, x: i32, y: i32): f32 {
  placeTerminals(block, x - (block.width >> 1), y - (block.height >> 1), block.width, block.height, block.orientation);
  return fieldCostAt(block, x, y) - block.fieldCost;
}

/** The change in cost if the block lay in this region, for the supply that it would have there. */
export function domainCostChange(block: Block, region: Region): f32 {
  return region.level == block.region.level ? 0 : block.levelCosts[region.level] - block.levelCosts[block.region.level];
}

/** The change in cost of the move that was kept last. */
export let keptChange: f32 = 0;

/**
 * Judges the edits made to one region, or to two. The cost may rise by `allowance`, and packing gives up once the
 * overflow alone costs more than `overflowAllowance`. Returns whether the move was kept.
 */
export function judge(first: Region, second: Region, allowance: f32, overflowAllowance: f32): bool {
  const isPair = first != second;
  const before = overflowCost(first) + (isPair ? overflowCost(second) : 0);
  const limit = before + overflowAllowance;
  let after = pack(first, limit);
  if (isPair && after <= limit) after += pack(second, limit - after);

  if (after <= limit) {
    movedCount = 0;
    let change = after - before + moveTerminals(first);
    if (isPair) change += moveTerminals(second);
    startVisit();
    for (let index = 0; index < movedCount; index++) change += wireCostChange(moved[index]);

    if (change <= allowance && (!hostConfirms || hostAgrees(allowance - change))) {
      keepRegion(first);
      if (isPair) keepRegion(second);
      for (let index = 0; index < movedCount; index++) keepWires(moved[index]);
      keptChange = change;
      return true;
    }
    for (let index = 0; index < movedCount; index++) restoreTerminals(moved[index]);
  }
  undoTree(first);
  undoTree(second);
  return false;
}

function hasMoved(region: Region, node: Node): bool {
  const block = node.block;
  const shift = (region.x + node.right - node.width - block.x) | (region.y + node.top - node.height - block.y);
  const reshape = (node.width - block.width) | (node.height - block.height) | (node.orientation - block.orientation);
  return (shift | reshape) != 0 || block.region != region;
}

/** Moves the terminals of the region's blocks to their packed places. Returns the change in their position costs. */
function moveTerminals(region: Region): f32 {
  let change: f32 = 0;
  for (let slot = region.firstChange; slot <= region.count; slot++) {
    const node = nodeAt(region, slot);
    if (!hasMoved(region, node)) continue;
    const block = node.block;
    const x = region.x + node.right - node.width;
    const y = region.y + node.top - node.height;
    destinations[movedCount] = region;
    moved[movedCount++] = block;
    change += domainCostChange(block, region);
    placeTerminals(block, x, y, node.width, node.height, node.orientation);
    change += fieldCostAt(block, x + (node.width >> 1), y + (node.height >> 1)) - block.fieldCost;
  }
  return change;
}

function hostAgrees(margin: f32): bool {
  startVisit();
  for (let index = 0; index < movedCount; index++) {
    const block = moved[index];
    if (destinations[index].level != block.region.level) levelChanged(block.index, destinations[index].level);
    reportWires(block);
  }
  return confirm(margin);
}

/** Makes the packed tree the kept one. */
export function keepRegion(region: Region): void {
  for (let slot = region.firstChange; slot <= region.count; slot++) {
    const node = nodeAt(region, slot);
    const block = node.block;
    block.slot = slot;
    if (!hasMoved(region, node)) continue;
    block.region = region;
    block.x = region.x + node.right - node.width;
    block.y = region.y + node.top - node.height;
    block.width = node.width;
    block.height = node.height;
    block.orientation = node.orientation;
    block.fieldCost = fieldCostAt(block, block.x + (block.width >> 1), block.y + (block.height >> 1));
    markOccupied(block);
  }
  keepTree(region);
}
