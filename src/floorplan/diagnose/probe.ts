/**
 * A quick search for the fastest placement, with every block at its fastest.
 *
 * It depends on neither the cycle time nor the seed, and it is the last resort of every search that ends late. So the
 * delay that it reaches is a cycle time that is sure to work.
 */
import { roundUpTo } from "../../base/numbers.js";
import type { Design } from "../../model/design.js";
import { picksNear, pointsAt } from "../../model/operating-points.js";
import type { Solution } from "../../model/problem.js";
import type { Spec } from "../../model/spec.js";
import { fastestTimer } from "../../timing/delays.js";
import { closeForSpeed } from "../close/closure.js";
import { legalise } from "../fit/legalise.js";
import { rearrange } from "../fit/rearrange.js";
import { roughPlacement } from "../search/anneal.js";
import { type Context, makeContext, timingOf, varied } from "../setup/context.js";
import { workloadFor } from "../setup/effort.js";
import type { Settings } from "../setup/options.js";
import type { Overflow } from "../setup/outcome.js";
import { type Pace, UNHURRIED } from "../setup/pace.js";
import { prepare } from "../setup/prepare.js";
import { beginRun, type Run } from "../setup/run.js";

export interface TimingRange {
  /** A cycle time that is sure to work, and one at which every block can be at its lowest supply. */
  readonly fastest: number;
  readonly slowest: number;
}

const MAX_TRIES = 4;
const DIGITS = 4;
/** Below any delay, even 0. With this as its deadline the flow never stops pulling on the critical path. */
const BEFORE_ANY_FINISH = -1;
/** Another placement may be a little slower than the probe's, and should still reach the lowest supply. */
const SLOWEST_MARGIN = 1.05;

export type Probe = { readonly kind: "placed"; readonly fastest: Solution } | Overflow;

export async function probeFastest(given: Context, pace: Pace): Promise<Probe> {
  const whole = varied(
    given,
    { cycleTime: demandingCycleTime(given) },
    { assign: "during", seed: 0, domains: undefined, maxIslands: undefined },
  );
  const context = {
    ...whole,
    problem: { ...whole.problem, curves: whole.problem.curves.map((points) => pointsAt(points, [0])) },
  };
  const workload = workloadFor("quick", context);
  for (let index = 0; ; index++) {
    const probe = await probeOnce(
      beginRun(context, { index, workload, failedTries: { outline: index, timing: 0 } }, pace),
    );
    if (probe.kind === "placed" || index + 1 === MAX_TRIES) return probe;
  }
}

/** A cycle time that keeps the search pulling on the critical path. Clocks need one that is nearly right, since their edges move with it. */
function demandingCycleTime({ problem, timing }: Context): number {
  if (timing.groupedFor) return timing.groupedFor.cycleTime;
  return timing.hasClockEdges ? fastestTimer(problem, timing, 1).shortestPeriod() || 1 : BEFORE_ANY_FINISH;
}

async function probeOnce(run: Run): Promise<Probe> {
  const rough = await roughPlacement(run);
  const annealed = (await rearrange(run, rough)) ?? (await legalise(run, rough));
  if (annealed.kind === "overflow") return annealed;
  const fastest = closeForSpeed(run, annealed);
  return fastest ? { kind: "placed", fastest } : { kind: "overflow" };
}

/** A round cycle time that the solution meets. */
export function cycleTimeMetBy(context: Context, solution: Solution): number {
  return roundUpTo(timingOf(context, solution).shortestPeriod() || 1, DIGITS);
}

/** If nothing fits the die, the range is that for a free outline without constraints. */
export async function timingRange(design: Design, spec: Spec, settings: Settings): Promise<TimingRange> {
  function* contexts(): Generator<Context> {
    yield* prepare(design, spec, settings);
    yield makeContext(
      { ...design, rules: undefined },
      { ...spec, constraints: undefined },
      { ...settings, outline: undefined },
    );
  }
  for (const context of contexts()) {
    const probe = await probeFastest(context, UNHURRIED);
    if (probe.kind === "overflow") continue;
    const fastest = cycleTimeMetBy(context, probe.fastest);
    const lowest = { ...probe.fastest, picks: picksNear(context.problem, context.problem.levelCount - 1) };
    return { fastest, slowest: Math.max(fastest, SLOWEST_MARGIN * cycleTimeMetBy(context, lowest)) };
  }
  throw new Error("No placement was found even with a free outline.");
}
