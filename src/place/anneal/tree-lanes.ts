/** The lanes of a forest: groups of regions, each of which hands back its trees. */
import { across, AXES, type Axis, centreOf, type Rect, type Size } from "../../base/geometry.js";
import { clamp, indices } from "../../base/numbers.js";
import { oneOf, type Random } from "../../base/random.js";
import type { KernelExports } from "./kernel-module.js";
import type { LaneWork } from "./lanes.js";
import { LANES } from "./tuning.js";

const KEYS = ["temperature", "reach", "screeningMargin", "movesPerBlock", "width", "height"] as const;
export type TreeRound = Readonly<Record<(typeof KEYS)[number], number>>;

/** A power of 2. It depends on the design alone. With 1 there is nothing to run side by side. */
export function laneCountFor(regionCount: number): number {
  return 2 ** clamp(Math.floor(Math.log2(regionCount / LANES.fewestRegions)), 0, LANES.mostHalvings);
}

/** By region: its lane. The cuts lie elsewhere each time, so that no two neighbours are always apart. */
export function groupRegions(regions: readonly Rect[], die: Size, laneCount: number, random: Random): number[] {
  const offset = { x: random() * die.width, y: random() * die.height };
  const centres = regions
    .map(centreOf)
    .map(({ x, y }) => ({ x: (x + offset.x) % die.width, y: (y + offset.y) % die.height }));
  const laneOf = regions.map(() => 0);
  function halve(members: number[], first: number, count: number, axis: Axis): void {
    if (count === 1) return members.forEach((region) => (laneOf[region] = first));
    members.sort((a, b) => centres[a][axis.start] - centres[b][axis.start]);
    halve(members.slice(0, members.length >> 1), first, count / 2, across(axis));
    halve(members.slice(members.length >> 1), first + count / 2, count / 2, across(axis));
  }
  halve(indices(regions.length), 0, laneCount, oneOf(AXES, random));
  return laneOf;
}

export const treeLanes: LaneWork<TreeRound> = {
  keys: KEYS,
  laneCount: ({ trees }) => laneCountFor(trees.length),

  anneal(kernel, { trees }, round, lane, after) {
    kernel.setMoveRules(round.reach, round.screeningMargin);
    kernel.setHostConfirms(false);
    kernel.annealLane(lane, round.movesPerBlock, round.temperature, round.width, round.height);
    const memory = new Int32Array(kernel.memory.buffer);
    for (const region of trees.keys()) if (kernel.laneOf(region) === lane) copyTree(kernel, region, memory, after);
  },

  adopt(kernel, { trees }, after) {
    const memory = new Int32Array(kernel.memory.buffer);
    for (const region of trees.keys()) copyTree(kernel, region, after, memory);
  },
};

/** Copies the count of a region's nodes, and then the nodes. */
function copyTree(kernel: KernelExports, region: number, from: Int32Array, to: Int32Array): void {
  const count = kernel.nodeCountAddress(region) / Int32Array.BYTES_PER_ELEMENT;
  const [start, end] = [0, from[count] + 1].map(
    (slot) => kernel.nodeAddress(region, slot) / Int32Array.BYTES_PER_ELEMENT,
  );
  to[count] = from[count];
  to.set(from.subarray(start, end), start);
}
