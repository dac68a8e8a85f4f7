/** Finds the voltage islands of a floorplan. */
import type { PlacedBlock } from "../model/floorplan.js";
import { closePairs } from "./boxes.js";

/** Groups blocks of one supply that face each other across at most `gap`. Blocks that meet only at a corner do not. */
export function floodIslands(blocks: readonly PlacedBlock[], gap: number, tolerance: number): PlacedBlock[][] {
  const joined = blocks.map((): number[] => []);
  for (const { a, b, sharedX, sharedY } of closePairs(blocks, gap + tolerance)) {
    if (blocks[a].supply !== blocks[b].supply || Math.max(sharedX, sharedY) <= tolerance) continue;
    joined[a].push(b);
    joined[b].push(a);
  }
  const unvisited = new Set(blocks.keys());
  const islands: PlacedBlock[][] = [];
  for (const first of unvisited) {
    const island = [first];
    unvisited.delete(first);
    for (const block of island) for (const other of joined[block]) if (unvisited.delete(other)) island.push(other);
    islands.push(island.map((block) => blocks[block]));
  }
  return islands;
}
