/** The answer without islands: every block on the one supply that meets timing at the least power. */
import { indices, leastBy } from "../../base/numbers.js";
import { randomStream } from "../../base/random.js";
import type { Layout } from "../../model/layout.js";
import { type Picks, picksNear, powerOf } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import { holdFailures, timeSolution, wireDelays } from "../../timing/delays.js";
import { latestAllowed, type TimingModel } from "../../timing/model.js";
import { LEVEL_ANNEALING } from "../tuning.js";
import { assignSupplies } from "./assign.js";

/** The picks of that answer on these true rectangles, if there is a supply that all blocks may have and that is in time. */
export function bestSingleSupply(problem: Problem, timing: TimingModel, { die, blocks }: Layout): Picks | undefined {
  const { curves, cycleTime } = problem;
  const hasVariants = curves.some(({ level }) => new Set(level).size < level.length);

  function picksOn(level: number): Picks | undefined {
    if (!curves.every((points) => points.level.includes(level))) return undefined;
    const picks = picksNear(problem, level);
    const timer = timeSolution(problem, timing, { layout: { die, blocks, shifters: new Map() }, picks });
    if (timer.criticalDelay > latestAllowed(cycleTime)) return undefined;
    if (!hasVariants) return holdFailures(problem, timer, picks).length > 0 ? undefined : picks;
    const wires = wireDelays(problem, timing, blocks, new Float64Array(problem.connections.length));
    return assignSupplies(
      problem,
      { timing, wires, cycleTime, allows: (_, at) => at === level, ...LEVEL_ANNEALING.variantEffort },
      randomStream(0, "variants"),
    );
  }

  const answers = indices(problem.levelCount)
    .map(picksOn)
    .filter((picks) => picks !== undefined);
  return leastBy(answers, (picks) => powerOf(problem, picks));
}
