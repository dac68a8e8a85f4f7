/** Why there is no result: before the search where a proof shows it, and otherwise after. */
import { indices, leastBy } from "../../base/numbers.js";
import { picksNear } from "../../model/operating-points.js";
import type { Solution } from "../../model/problem.js";
import { withLevels } from "../../model/spec.js";
import { latestAllowed } from "../../timing/model.js";
import { closeAgain } from "../close/closure.js";
import { fewestLevels } from "../setup/choose-supplies.js";
import { type Context, fastestConceivable, latenessOf, racesOf, timingOf, varied } from "../setup/context.js";
import type { Missed, Outcome, Refusal } from "../setup/outcome.js";
import type { Pace } from "../setup/pace.js";
import { holdFailure, islandFailure, outlineMisfit, packingFailure, timingFailure } from "./failures.js";
import { cycleTimeMetBy, probeFastest } from "./probe.js";

/** A refusal if no floorplan can fit the die or meet the cycle time. */
export async function ruleOut(context: Context, pace: Pace): Promise<Refusal | undefined> {
  const misfit = outlineMisfit(context);
  if (misfit) return { status: "infeasible", ...misfit };
  const proof = fastestConceivable(context);
  if (proof.criticalDelay <= latestAllowed(context.problem.cycleTime)) return undefined;
  const limited = onFastestSupplies(context);
  const probe = await probeFastest(limited, pace);
  if (probe.kind === "overflow") return tooSmall(context);
  const workable = cycleTimeMetBy(limited, buildable(limited, probe.fastest));
  return { status: "infeasible", ...timingFailure(context, { kind: "proof", timer: proof }, workable) };
}

/** Where restarts were late, the probe's fastest placement is tried as a last resort. */
export async function diagnose({ context, misses }: Missed, pace: Pace): Promise<Outcome> {
  const counts = misses.flatMap((miss) => (miss.kind === "overflow" ? (miss.islands ?? []) : []));
  if (counts.length > 0) return { status: "infeasible", ...islandFailure(context, Math.min(...counts)) };
  const races = misses.flatMap((miss) => (miss.kind === "late" ? (miss.racing ?? []) : []));
  const nearest = leastBy(races, (solution) => racesOf(context, solution).length);
  if (nearest) return { status: "infeasible", ...holdFailure(context, nearest) };
  if (misses.every((miss) => miss.kind === "overflow")) return tooSmall(context);
  const placed = [...misses, await probeFastest(context, pace)].filter((each) => each.kind !== "overflow");
  const solutions = placed.map(({ fastest }) => buildable(context, fastest));
  const last = solutions[solutions.length - 1];
  const rescued = closeAgain(context, last);
  if (rescued) return rescued;
  if (latenessOf(context, last) <= 0 && racesOf(context, last).length > 0)
    return { status: "infeasible", ...holdFailure(context, last) };
  const [timer] = solutions
    .map((solution) => timingOf(context, solution))
    .sort((a, b) => a.criticalDelay - b.criticalDelay);
  return {
    status: "infeasible",
    ...timingFailure(context, { kind: "best found", timer }, cycleTimeMetBy(context, last)),
  };
}

function tooSmall(context: Context): Refusal {
  return { status: "infeasible", ...packingFailure(context) };
}

/** Where only some supplies may be used: those that pinned blocks need, and then the highest. */
function onFastestSupplies(context: Context): Context {
  const { spec, settings, problem } = context;
  if (settings.maxSupplies >= problem.levelCount) return context;
  const preferred = [...new Set([...fewestLevels(problem), ...indices(problem.levelCount)])];
  const levels = preferred.slice(0, settings.maxSupplies).sort((a, b) => a - b);
  return varied(context, withLevels(spec, levels));
}

/** The fastest supplies of pinned blocks are scattered, which domains do not allow. One supply for all is allowed. */
function buildable({ problem, settings }: Context, fastest: Solution): Solution {
  const levels = settings.domains ? fewestLevels(problem) : [];
  if (levels.length !== 1) return fastest;
  return { layout: { ...fastest.layout, shifters: new Map() }, picks: picksNear(problem, levels[0]) };
}
