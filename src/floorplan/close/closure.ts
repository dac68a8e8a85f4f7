/** The closure stage: from an annealed layout to a solution that is legal with its real shifters and detours. */
import { leastBy } from "../../base/numbers.js";
import { randomStream } from "../../base/random.js";
import type { Layout } from "../../model/layout.js";
import { levelsOf, picksNear, powerOf } from "../../model/operating-points.js";
import type { Solution } from "../../model/problem.js";
import { roomForSlots } from "../../model/slots.js";
import { trueLayout } from "../../model/true-layout.js";
import { insertShifters } from "../../place/shifters/insert.js";
import { skewZones } from "../../place/skew-zones.js";
import { withLeastSkew } from "../../timing/delays.js";
import { bestSingleSupply } from "../../voltage/assign/single-supply.js";
import { squeezeIn } from "../fit/squeeze.js";
import { type Annealed, asPlaced, type Estimates, shifterDemand, withPicks } from "../search/estimates.js";
import {
  type Context,
  hasAllShifters,
  hasChoices,
  hasFewEnoughIslands,
  islandsOf,
  keepsLimits,
  latenessOf,
  racesOf,
} from "../setup/context.js";
import { workloadFor } from "../setup/effort.js";
import { toFloorplan } from "../setup/measure.js";
import type { Closed, Late, Overflow, Success } from "../setup/outcome.js";
import { during } from "../setup/pace.js";
import { quickRun, type Run } from "../setup/run.js";
import { PROGRESS } from "../setup/tuning.js";
import { closeInDomains } from "./domain-closure.js";
import { gathered } from "./gather.js";
import { closeInIslands } from "./island-closure.js";
import { slide } from "./slide.js";
import { CLOSURE } from "./tuning.js";

export type Closure = Closed | Late | Overflow;

/**
 * Where skew follows the floorplan, the search has paid the global skew everywhere. The supplies are then chosen again
 * with the skews that the last islands gave, for as long as that saves power.
 */
export function closeTiming(run: Run, annealed: Annealed): Closure {
  const { problem, timing, essential } = run.context;
  let best = closeOnce(run, annealed);
  if (!timing.inSkewZones || !essential.inSkewZones) return best;
  for (let round = 0; round < CLOSURE.mostSkewRounds && best.kind !== "overflow"; round++) {
    const { layout, picks } = best.kind === "closed" ? best.solution : best.fastest;
    const zones = skewZones(problem, { layout: trueLayout(problem, layout), picks });
    const context = { ...run.context, timing: timing.inSkewZones(zones), essential: essential.inSkewZones(zones) };
    const next = closeOnce({ ...run, context }, annealed);
    if (
      next.kind !== "closed" ||
      (best.kind === "closed" && powerOf(problem, next.solution.picks) >= powerOf(problem, picks))
    )
      break;
    best = next;
  }
  return best;
}

/** The least power among mixed supplies, each single supply, and every block at its fastest. */
function closeOnce(run: Run, annealed: Annealed): Closure {
  const { context } = run;
  const { problem, settings } = context;
  const sliding = during(run, [0, hasChoices(problem) ? PROGRESS.firstSlide : 1]);
  const { start: slid, quickest } = slideFirst(sliding, annealed);
  const start = settings.maxIslands === undefined ? slid : gathered(sliding, annealed, slid);
  const fastest = atFullSpeed(run, annealed, quickest);
  const mixed = closeMixed(during(run, [PROGRESS.firstSlide, 1]), annealed, start);
  const closed = mixed?.kind === "closed" ? [mixed.solution] : [];
  const models = [...new Set([context.timing, withLeastSkew(context.timing)])];
  const singles = [start, ...closed.map(({ layout }) => layout)]
    .flatMap((layout) => models.flatMap((timing) => onSingleSupply({ ...context, timing }, layout) ?? []))
    .flatMap((single) => withRequiredShifters(run, annealed, single) ?? []);
  const fallback = fastest && !settings.domains && latenessOf(context, fastest) <= 0 ? [fastest] : [];
  // Where skew follows the floorplan, supplies were chosen under a guess at their own islands.
  const inTime = [...singles, ...closed, ...fallback].filter(
    (each) => !context.timing.inSkewZones || latenessOf(context, each) <= 0,
  );
  const solution = leastBy(
    inTime.filter((each) => keepsLimits(context, each)),
    ({ picks }) => powerOf(problem, picks),
  );
  if (solution) return { kind: "closed", solution, isFallback: start.domains !== undefined && closed.length === 0 };
  const racing = leastBy(
    inTime.filter((each) => hasFewEnoughIslands(context, each)),
    (each) => -racesOf(context, each)[0].slack,
  );
  if (racing) return { kind: "late", fastest: fastest ?? racing, racing };
  if (inTime.length > 0)
    return { kind: "overflow", islands: Math.min(...inTime.map((each) => islandsOf(context, each))) };
  return fastest && mixed?.kind !== "overflow" ? { kind: "late", fastest } : { kind: "overflow" };
}

/** Closes timing on the placement of another solution, perhaps one for another cycle time. By default at quick effort. */
export function closeAgain(
  context: Context,
  known: Solution,
  workload = workloadFor("quick", context),
): Success | undefined {
  const run = { ...quickRun(context, randomStream(context.settings.seed, "closure")), workload };
  const closure = closeTiming(run, asPlaced(context, known.layout));
  const holds =
    latenessOf(context, known) <= 0 &&
    keepsLimits(context, known) &&
    hasAllShifters(context, known) &&
    Boolean(known.layout.domains) === Boolean(context.settings.domains);
  const solution = closure.kind === "closed" ? closure.solution : holds && known;
  return solution
    ? { status: "ok", context, solution, floorplan: toFloorplan(context, solution), trace: [] }
    : undefined;
}

/** The annealed layout at its fastest, whatever the cycle time. Undefined if its shifters find no room. */
export function closeForSpeed(run: Run, annealed: Annealed): Solution | undefined {
  return atFullSpeed(run, annealed, slideFirst(run, annealed).quickest);
}

/** Sliding weighs the wires that were critical, and may stretch others; the annealed layout is the fallback. */
function slideFirst(run: Run, annealed: Annealed): { start: Layout; quickest: Layout } {
  const picks = picksNear(run.context.problem, 0);
  const lateness = (layout: Layout): number => latenessOf(run.context, { layout, picks });
  const slid = slide(run, annealed, annealed.layout);
  const quickest = lateness(slid) <= lateness(annealed.layout) ? slid : annealed.layout;
  return { start: lateness(slid) <= 0 ? slid : quickest, quickest };
}

/** Blocks that are pinned to supplies may need shifters even at their fastest. */
function atFullSpeed(run: Run, estimates: Estimates, layout: Layout): Solution | undefined {
  const { context } = run;
  const picks = picksNear(context.problem, 0);
  const demand = shifterDemand(context, withPicks(estimates, picks));
  const inserted = insertShifters(context.problem, { ...layout, domains: undefined }, demand);
  const complete = inserted.shifters.size === demand.wanted.length ? inserted : squeezeIn(run, inserted, picks);
  return complete && { layout: complete, picks };
}

/** Isolation cells and shifters at pads are needed on a single supply too. */
function withRequiredShifters(run: Run, estimates: Estimates, { layout, picks }: Solution): Solution | undefined {
  const demand = shifterDemand(run.context, withPicks(estimates, picks));
  if (demand.wanted.length === 0) return { layout, picks };
  const inserted = { layout: insertShifters(run.context.problem, layout, demand), picks };
  return hasAllShifters(run.context, inserted) && latenessOf(run.context, inserted) <= 0 ? inserted : undefined;
}

function closeMixed(run: Run, estimates: Estimates, start: Layout): Closed | Overflow | undefined {
  const { problem, settings } = run.context;
  if (start.domains) return closeInDomains(run, estimates, start);
  const solution = hasChoices(problem) && !settings.domains ? closeInIslands(run, estimates, start) : undefined;
  return solution && { kind: "closed", solution };
}

function onSingleSupply({ problem, timing, settings }: Context, layout: Layout): Solution | undefined {
  const picks = bestSingleSupply(problem, timing, trueLayout(problem, layout));
  if (!picks) return undefined;
  const { die, blocks } = layout;
  const domains = settings.domains
    ? [{ ...roomForSlots(problem, die), level: levelsOf(problem, picks)[0] }]
    : undefined;
  return { layout: { die, blocks, shifters: new Map(), domains }, picks };
}
