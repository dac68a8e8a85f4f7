/** The best of several restarts, with further tries if none is legal, or none kept its domains. */
import { indices, leastBy } from "../../base/numbers.js";
import { randomStream } from "../../base/random.js";
import { checksHold } from "../../model/problem.js";
import { withLevels } from "../../model/spec.js";
import { wireDelays } from "../../timing/delays.js";
import { thoroughness } from "../fit/free-placements.js";
import { roughPlacement } from "../search/anneal.js";
import { rankLevelSets } from "../setup/choose-supplies.js";
import { type Context, latenessOf, nothingMoves, varied } from "../setup/context.js";
import { workloadFor } from "../setup/effort.js";
import { scoreOf } from "../setup/objective.js";
import type { Late, Legal, Missed, Overflow, Success } from "../setup/outcome.js";
import type { Pace } from "../setup/pace.js";
import { NO_FAILED_TRIES, quickRun } from "../setup/run.js";
import type { Runner } from "./runner.js";
import { RESTARTS } from "./tuning.js";

export async function bestOfRestarts(whole: Context, runner: Runner): Promise<Success | Missed> {
  const isLimited = whole.settings.maxSupplies < whole.problem.levelCount;
  const [first, second] = isLimited ? await withFewerSupplies(whole, runner.pace()) : [whole];
  const best = await withRetries(first, runner);
  return best.status === "missed" && second ? withRetries(second, runner) : best;
}

/** The best set of supplies for a quick placement, and then the best with the highest supply if that is another. */
async function withFewerSupplies(context: Context, pace: Pace): Promise<Context[]> {
  const { spec, problem, essential, settings } = context;
  const random = randomStream(settings.seed, "supplies");
  const free = { ...context, settings: { ...settings, domains: undefined, maxIslands: undefined } };
  const rough = await roughPlacement(quickRun(free, random, pace));
  const noWires = new Float64Array(essential.wires.length);
  const wires =
    rough.kind === "fitted"
      ? wireDelays(problem, essential, rough.layout.blocks, rough.detours)
      : { direct: noWires, detour: noWires };
  const ranked = rankLevelSets(context, wires, settings.maxSupplies, random);
  const chosen = new Set([ranked[0], ranked.find(({ levels }) => levels[0] === 0) ?? ranked[0]]);
  return [...chosen].map(({ levels }) => varied(context, withLevels(spec, levels)));
}

/**
 * Each round in which no restart is legal is repeated with more weight on the goal that it missed. So is one that
 * had to fall back from its domains to a single supply, while there is time.
 */
export async function withRetries(
  context: Context,
  runner: Runner,
  mostRetries: number = RESTARTS.mostRetries,
): Promise<Success | Missed> {
  const workload = workloadFor(context.settings.effort, context);
  const retries = nothingMoves(context) ? 0 : mostRetries;
  const count = nothingMoves(context) ? 1 : workload.restarts;
  const misses: (Late | Overflow)[] = [];
  let best: Legal | undefined;
  let failedTries = NO_FAILED_TRIES;
  for (let retry = 0; retry <= retries; retry++) {
    const floor = context.settings.isTrialDie
      ? 0
      : ((RESTARTS.leastMovesByTry.at(failedTries.outline) ?? 0) / count) * thoroughness(context.problem.curves.length);
    const lengthened = { ...workload, moves: Math.max(workload.moves, Math.round(floor)) };
    const restarts = indices(count).map((at) => ({ index: retry * count + at, workload: lengthened, failedTries }));
    const outcomes = await runner.run(context, restarts);
    const legal = outcomes.filter((outcome) => outcome.kind === "legal");
    const known: Legal[] = best ? [best, ...legal] : legal;
    // One supply has no shifters and no borders, and so may score well. It is still only what is left when domains fail.
    const chosen = known.filter(({ isFallback }) => !isFallback);
    best = leastBy(chosen.length > 0 ? chosen : known, ({ floorplan }) => scoreOf(context, floorplan.metrics));
    if (best) {
      if (!best.isFallback || (await runner.pace().isBehind(1))) break;
      failedTries = { ...failedTries, timing: failedTries.timing + 1 };
      continue;
    }
    misses.push(...outcomes.filter((outcome) => outcome.kind !== "legal"));

    const lateness = outcomes.flatMap((outcome) =>
      outcome.kind === "late" ? latenessOf(context, outcome.fastest) : [],
    );
    if (lateness.length === 0) failedTries = { ...failedTries, outline: failedTries.outline + 1 };
    else if (Math.min(...lateness) > RESTARTS.hopelessLateness * context.problem.cycleTime) break;
    else if (Math.max(...lateness) > 0 || !checksHold(context.problem))
      failedTries = { ...failedTries, timing: failedTries.timing + 1 };
  }
  return best ? { ...best, status: "ok", context } : { status: "missed", context, misses };
}
