/**
 * Supplies that pass the hold checks too.
 *
 * Problem: a lower supply lengthens a block's shortest path as well, so it can mend a hold check. Which block on the path
 * should take it depends on who can afford the time.
 *
 * Invariant: on each path that is too short, the block with the most setup slack loses its quickest points for good, and
 * the supplies are chosen again. Points are only ever taken away, so this ends.
 *
 * Cost: an assignment for each round, and none more if no check fails.
 */
import { leastBy } from "../../base/numbers.js";
import type { Picks } from "../../model/operating-points.js";
import { holdFailures, minDelaysOf } from "../../timing/delays.js";
import { HOLD_REPAIR } from "../tuning.js";
import type { Assignment, Options } from "./assignment.js";

/** The last picks that met the cycle time. `solve` finds such among the options that it is given. */
export function withHoldMet(
  assignment: Assignment,
  allowed: Options,
  solve: (among: Options) => Picks | undefined,
): Picks | undefined {
  let options = allowed;
  let picks = solve(allowed);
  for (let round = 0; picks && round < HOLD_REPAIR.mostRounds; round++) {
    assignment.load(picks);
    const fewer = withoutRaces(assignment, options);
    const slower = fewer && solve(fewer);
    if (!slower) break;
    options = fewer;
    picks = slower;
  }
  return picks;
}

/** Undefined if no check fails, or if one does that no block can mend. */
function withoutRaces(assignment: Assignment, options: Options): Options | undefined {
  const { problem, picks, timer } = assignment;
  const minDelay = minDelaysOf(problem, picks);
  const slowerPicks = (block: number): number[] =>
    options[block].filter((pick) => problem.curves[block].minDelay[pick] > minDelay[block]);
  const slowed = new Set<number>();
  for (const failure of holdFailures(problem, timer.update(), picks)) {
    const blocks = failure.blocks().filter((block) => slowerPicks(block).length > 0);
    if (blocks.some((block) => slowed.has(block))) continue;
    const roomiest = leastBy(blocks, (block) => assignment.longestThrough(block, slowerPicks(block)[0]));
    if (roomiest === undefined) return undefined;
    slowed.add(roomiest);
  }
  return slowed.size > 0 ? options.map((all, block) => (slowed.has(block) ? slowerPicks(block) : all)) : undefined;
}
