/** Describes a problem to a fresh kernel: shapes, rules, nets and first trees. */
import { boundsOf, intersection, overlap, type Point, type Size } from "../../base/geometry.js";
import { sum } from "../../base/numbers.js";
import { ceilToGrid, roundedOutwards, roundUp } from "../../base/rounding.js";
import { SIDES } from "../../model/constraints.js";
import { blockArea, heightRange, type Pin, widthRange } from "../../model/design.js";
import type { GridProblem } from "../../model/grid.js";
import { type Netlist, pinKey } from "../../model/netlist.js";
import { isTied } from "../../model/rules.js";
import { slotAround, slotCage, slotPadding } from "../../model/slots.js";
import type { Forest } from "../global/forest.js";
import type { KernelExports } from "./kernel-module.js";
import { KERNEL, PRESSURE } from "./tuning.js";

/** Soft blocks are not stretched further than this, in grid units, so that sums of lengths fit in 32 bits. */
const LONGEST_SIDE = 2e6;
/** After the bits of the four sides. */
const ANY_WALL = 1 << SIDES.length;

/** Where the blocks start if they lie in no trees. */
export interface LooseStart {
  readonly die: Size;
  readonly centres: readonly Point[];
}

/** All that a kernel is loaded with. It is plain data, so that another thread can load its own alike. */
export interface KernelInput {
  readonly problem: GridProblem;
  readonly netlist: Netlist;
  readonly trees: Forest["trees"];
  readonly loose: LooseStart | undefined;
  readonly binsPerSide: number;
}

/** Returns the address of the fields. */
export function loadKernel(
  kernel: KernelExports,
  { problem, netlist, trees, loose, binsPerSide }: KernelInput,
): number {
  const { blocks } = problem.design;
  kernel.setPitch(problem.pitch.x, problem.pitch.y);
  const pinsOf = blocks.map(() => new Map<string, Pin>());
  const netsOf = blocks.map(() => new Set<number>());
  netlist.nets.forEach(({ pins }, net) => {
    for (const pin of pins) {
      pinsOf[pin.index].set(pinKey(pin), pin);
      netsOf[pin.index].add(net);
    }
  });
  const pinCount = sum(pinsOf.map((pins) => pins.size));
  const padBoxCount = netlist.nets.filter((net) => net.pads).length;
  kernel.prepare(blocks.length, pinCount, padBoxCount, netlist.nets.length, trees.length);

  const meanSide = Math.sqrt(sum(blocks.map(blockArea)) / blocks.length);
  kernel.preparePacking(blocks.length, PRESSURE.overflowThreshold * meanSide);

  const terminalOf = new Map<string, number>();
  blocks.forEach((block, index) => {
    const onGrid = (side: number): number => ceilToGrid(Math.min(side, LONGEST_SIDE));
    const [minWidth, maxWidth] = widthRange(block).map(onGrid);
    const [minHeight, maxHeight] = heightRange(block).map(onGrid);
    kernel.setShapes(index, blockArea(block), minWidth, maxWidth, minHeight, maxHeight);
    loadRules(kernel, problem, index);
    const fixed = problem.fixed[index];
    const slot = fixed && slotAround(problem, index, fixed);
    if (slot) kernel.fixBlock(index, slot.x, slot.y, slot.width, slot.height, fixed.orientation);
    const isCentred =
      pinsOf[index].size === 1 && [...pinsOf[index].values()].every(({ dx, dy }) => dx === 0 && dy === 0);
    kernel.setPins(index, terminalOf.size, pinsOf[index].size, isCentred, netsOf[index].size);
    for (const [key, pin] of pinsOf[index]) {
      kernel.setPinOffset(terminalOf.size, pin.dx, pin.dy);
      terminalOf.set(key, terminalOf.size);
    }
    [...netsOf[index]].forEach((net, position) => kernel.setBlockNet(index, position, net));
  });
  loadNets(kernel, netlist, terminalOf);
  loadForest(kernel, trees, problem);
  if (loose) loadBodies(kernel, loose, problem);
  return kernel.prepareFields(binsPerSide, levelSlotsOf(problem));
}

/** The kernel compares the supplies four at a time, so it keeps room for a multiple of four. */
export function levelSlotsOf({ levelCount }: GridProblem): number {
  return roundUp(levelCount, 4);
}

function loadRules(kernel: KernelExports, problem: GridProblem, block: number): void {
  const rules = problem.rules[block];
  const [upright, turned] = [0, 1].map((turn) => slotPadding(problem, block, turn));
  const orientations = sum([...new Set(rules.orientations)].map((orientation) => 1 << orientation));
  kernel.setRules(block, orientations, upright.width, upright.height, turned.width, turned.height);
  if (!problem.outline || !isTied(rules)) return;
  const cage = slotCage(problem, block, problem.outline);
  const walls = rules.edges.length > 1 ? ANY_WALL : sum(rules.edges[0].map((side) => 1 << SIDES.indexOf(side)));
  kernel.tieBlock(block, walls, rules.barred.length, cage.x, cage.y, cage.width, cage.height);
  for (const rect of rules.barred) {
    const { x, y, width, height } = roundedOutwards(intersection(rect, cage), problem.pitch);
    if (overlap(rect, cage)) kernel.barBlock(block, x, y, width, height);
  }
}

function loadNets(kernel: KernelExports, netlist: Netlist, terminalOf: ReadonlyMap<string, number>): void {
  const wireOfNet = new Map(netlist.netOfWire.map((net, wire) => [net, wire]));
  let padBox = 0;
  netlist.nets.forEach(({ pins, pads }, net) => {
    const terminals = pins.flatMap((pin) => terminalOf.get(pinKey(pin)) ?? []);
    if (pads) {
      const { minX, minY, maxX, maxY } = boundsOf(pads);
      kernel.setPadBox(padBox, netlist.padsAreScaled, minX, minY, maxX, maxY);
      terminals.push(terminalOf.size + padBox++);
    }
    kernel.setNet(net, terminals.length, wireOfNet.get(net) ?? -1);
    terminals.forEach((terminal, position) => kernel.setNetTerminal(net, position, terminal));
  });
}

function loadForest(kernel: KernelExports, trees: Forest["trees"], { curves, obstacles }: GridProblem): void {
  trees.forEach(({ level, nodes }, region) => {
    const usualCount = Math.max(nodes.length, Math.ceil(curves.length / trees.length));
    const capacity = Math.min(curves.length, KERNEL.regionGrowth * usualCount);
    kernel.prepareRegion(region, capacity, level, obstacles.length);
    for (const node of nodes) kernel.appendNode(region, node.block, node.depth, node.orientation, node.width);
  });
}

function loadBodies(kernel: KernelExports, { die, centres }: LooseStart, { fixed, obstacles }: GridProblem): void {
  kernel.prepareBodies(centres.length + obstacles.length, die.width, die.height);
  centres.forEach(({ x, y }, block) => {
    if (!fixed[block]) kernel.loosenBlock(block, x, y, 0);
  });
  for (const { x, y, width, height } of obstacles) kernel.addFixedBody(x, y, width, height);
}
