/** The answer without islands: every block on the one supply that meets timing at the least power. */
import { indices, leastBy } from "../../base/numbers.js";
import { randomStream } from "../../base/random.js";
import type { Layout } from "../../model/layout.js";
import { type Picks, picksNear, powerOf } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import { holdFailures, timeSolution, wireDelays } from "../../timing/delays.js";
import { latestAllowed, type Timer, type TimingModel } from "../../timing/model.js";
import { LEVEL_ANNEALING } from "../tuning.js";
import { assignSupplies } from "./assign.js";

/** What one supply for all blocks achieves. */
export interface SingleSupply {
  readonly level: number;
  /** With each block's fastest variant. */
  readonly criticalDelay: number;
  /** Those of least power that meet timing, if any do. */
  readonly picks: Picks | undefined;
}

/** The picks of that answer on these true rectangles, if there is a supply that all blocks may have and that is in time. */
export function bestSingleSupply(problem: Problem, timing: TimingModel, layout: Layout): Picks | undefined {
  return cheapestOf(problem, singleSupplies(problem, timing, layout));
}

export function cheapestOf(problem: Problem, singles: readonly SingleSupply[]): Picks | undefined {
  const answers = singles.map(({ picks }) => picks).filter((picks) => picks !== undefined);
  return leastBy(answers, (picks) => powerOf(problem, picks));
}

/** Each supply that all blocks may have, from the highest down. */
export function singleSupplies(problem: Problem, timing: TimingModel, { die, blocks }: Layout): SingleSupply[] {
  const { curves, cycleTime } = problem;
  const hasVariants = curves.some(({ level }) => new Set(level).size < level.length);

  function picksOn(level: number, fastest: Picks, timer: Timer): Picks | undefined {
    if (timer.criticalDelay > latestAllowed(cycleTime)) return undefined;
    if (!hasVariants) return holdFailures(problem, timer, fastest).length > 0 ? undefined : fastest;
    const wires = wireDelays(problem, timing, blocks, new Float64Array(problem.connections.length));
    return assignSupplies(
      problem,
      { timing, wires, cycleTime, allows: (_, at) => at === level, ...LEVEL_ANNEALING.variantEffort },
      randomStream(0, "variants"),
    );
  }

  return indices(problem.levelCount)
    .filter((level) => curves.every((points) => points.level.includes(level)))
    .map((level) => {
      const fastest = picksNear(problem, level);
      const timer = timeSolution(problem, timing, { layout: { die, blocks, shifters: new Map() }, picks: fastest });
      return { level, criticalDelay: timer.criticalDelay, picks: picksOn(level, fastest, timer) };
    });
}
