/** Where skew follows the floorplan: the power domains, or without them the islands, within which it is local. */
import { levelsOf } from "../model/operating-points.js";
import type { Problem, Solution } from "../model/problem.js";
import { domainsOfBlocks } from "../model/zones.js";
import { timeSolution } from "../timing/delays.js";
import type { Timer, TimingModel } from "../timing/model.js";
import { findIslands } from "./islands.js";

/** By block. The layout has the blocks' true rectangles. */
export function skewZones(problem: Problem, { layout, picks }: Solution): ArrayLike<number> {
  if (layout.domains) return domainsOfBlocks(layout);
  const zones = new Int32Array(picks.length);
  findIslands(problem, layout.blocks, levelsOf(problem, picks)).forEach((island, zone) => {
    for (const block of island) zones[block] = zone;
  });
  return zones;
}

/** The model with the skews that a solution's islands or domains give. */
export function withSkewOf<Model extends TimingModel>(problem: Problem, timing: Model, solution: Solution): Model {
  return timing.inSkewZones?.(skewZones(problem, solution)) ?? timing;
}

export function timeAsPlaced<T extends Timer>(problem: Problem, timing: TimingModel<T>, solution: Solution): T {
  return timeSolution(problem, withSkewOf(problem, timing, solution), solution);
}
