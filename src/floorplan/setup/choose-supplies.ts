/**
 * Chooses which of the spec's supplies to use when only some may be.
 *
 * Problem: the subset of a given size with the least power. Each subset is judged by a quick assignment on one rough
 * placement, since the order of subsets hardly depends on the details of the wires.
 *
 * Invariant: few subsets are all tried. Of many, one grows greedily from the fewest that the blocks need, and then
 * trades members while that helps.
 *
 * Cost: a flow solve for each subset that is tried.
 */
import { indices, leastBy } from "../../base/numbers.js";
import type { Random } from "../../base/random.js";
import { type Picks, powerOf } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import type { WireDelays } from "../../timing/model.js";
import { assignSupplies } from "../../voltage/assign/assign.js";
import type { Context } from "./context.js";
import { PREPARATION } from "./tuning.js";

export interface LevelSet {
  readonly levels: readonly number[];
  /** The best found on those levels, or the fastest if nothing meets timing. */
  readonly picks: Picks;
  /** Infinity if nothing meets timing. */
  readonly power: number;
}

function serveAll({ curves }: Problem, levels: readonly number[]): boolean {
  return curves.every((points) => levels.some((level) => points.level.includes(level)));
}

/** A smallest set of levels in which every block has one that it may run on, favouring high ones. */
export function fewestLevels(problem: Problem): number[] {
  const { levelCount, curves } = problem;
  for (let count = 1; count <= (levelCount <= PREPARATION.fewSupplies ? levelCount : 2); count++) {
    const found = subsetsOf(levelCount, count).find((levels) => serveAll(problem, levels));
    if (found) return found;
  }
  // Too many subsets to try: the blocks with the least choice choose first.
  const chosen = new Set<number>();
  for (const { level } of curves.toSorted((a, b) => a.level.length - b.level.length))
    if (!level.some((each) => chosen.has(each))) chosen.add(level[0]);
  return [...chosen].sort((a, b) => a - b);
}

/** The sets of `count` levels that were tried, from the best. `count` must be at least that of `fewestLevels`. */
export function rankLevelSets(
  { problem, essential }: Context,
  wires: WireDelays,
  count: number,
  random: Random,
): LevelSet[] {
  const tried = new Map<string, LevelSet>();
  function powerWith(unsorted: readonly number[]): number {
    const levels = unsorted.toSorted((a, b) => a - b);
    const known = tried.get(levels.join());
    if (known || !serveAll(problem, levels)) return known?.power ?? Infinity;
    const allows = (_: number, level: number): boolean => levels.includes(level);
    const assigned = assignSupplies(
      problem,
      { timing: essential, wires, cycleTime: problem.cycleTime, allows, ...PREPARATION.trialEffort },
      random,
    );
    const picks =
      assigned ??
      Int32Array.from(problem.curves, (points) => points.level.findIndex((level) => levels.includes(level)));
    const power = assigned ? powerOf(problem, assigned) : Infinity;
    tried.set(levels.join(), { levels, picks, power });
    return power;
  }

  if (problem.levelCount <= PREPARATION.fewSupplies) subsetsOf(problem.levelCount, count).forEach(powerWith);
  else growAndTrade(problem, count, powerWith);
  return [...tried.values()]
    .filter(({ levels }) => levels.length === count)
    .sort((a, b) => (a.power === b.power ? 0 : a.power - b.power));
}

/** In lexical order, so that the highest supplies win if none meet timing. */
function subsetsOf(levelCount: number, count: number, from = 0): number[][] {
  if (count === 0) return [[]];
  return indices(levelCount - from).flatMap((step) =>
    subsetsOf(levelCount, count - 1, from + step + 1).map((rest) => [from + step, ...rest]),
  );
}

function growAndTrade(problem: Problem, count: number, powerWith: (levels: readonly number[]) => number): void {
  const withOneMore = (levels: readonly number[]): number[][] =>
    indices(problem.levelCount).flatMap((level) => (levels.includes(level) ? [] : [[...levels, level]]));
  let chosen = fewestLevels(problem);
  while (chosen.length < count) chosen = leastBy(withOneMore(chosen), powerWith) ?? chosen;
  for (let previous: number[] = []; previous !== chosen;) {
    previous = chosen;
    chosen =
      leastBy([chosen, ...chosen.flatMap((_, at) => withOneMore(previous.toSpliced(at, 1)))], powerWith) ?? chosen;
  }
}
