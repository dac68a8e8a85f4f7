/**
 * Planning with pulsed latches: plan with flip-flops, choose latches on that placement, and close timing again.
 *
 * Invariant: the choice counts on the wires' delays for hold, and closure may shorten some. If that fails a check, it
 * counts on less of them. Only legal results are candidates, and the one with flip-flops is among them if it is in
 * time.
 *
 * Cost: a plan, or two if the first is late, and some closures. With domains, a further plan.
 */
import { leastBy, roundUpTo } from "../../base/numbers.js";
import { pairKey, type PulsedLatches } from "../../model/clocking.js";
import { picksNear } from "../../model/operating-points.js";
import { detoursIn } from "../../model/problem.js";
import { trueLayout } from "../../model/true-layout.js";
import { timeAsPlaced } from "../../place/skew-zones.js";
import { clockedModel } from "../../timing/clocked/model.js";
import { wireDelays } from "../../timing/delays.js";
import { leastPulses, type PulseChoice, type PulseTask, rankPulses, withPadding } from "../../voltage/pulses.js";
import { closeAgain } from "../close/closure.js";
import type { Runner } from "../restarts/runner.js";
import { type Context, varied } from "../setup/context.js";
import { workloadFor } from "../setup/effort.js";
import { toFloorplan } from "../setup/measure.js";
import type { PulseGoal } from "../setup/options.js";
import type { Outcome, Success } from "../setup/outcome.js";
import { leastPower } from "./least-power.js";
import { PULSED_PLANS } from "./tuning.js";

const DIGITS = 6;
/** So short that no design meets it, and the refusal names a cycle time that works. */
const NO_TIME = 1e-30;

export async function withPulses(goal: PulseGoal, whole: Context, runner: Runner): Promise<Outcome> {
  const plain = await leastPower(goal === "speed" ? retimed(whole, NO_TIME) : whole, runner);
  let base = plain;
  for (
    let tries = 0;
    tries < PULSED_PLANS.baseTries && base.status !== "ok" && base.cause === "timing" && !base.padding;
    tries++
  )
    base = await leastPower(retimed(whole, base.workableCycleTime), runner);
  if (base.status !== "ok") return goal === "speed" ? base : plain;

  const cycleTime = goal === "speed" ? base.floorplan.cycleTime : whole.spec.cycleTime;
  const context = retimed(base.context, cycleTime);
  const found = goal === "speed" ? [base] : plain.status === "ok" ? [plain] : [];
  let advice: { task: PulseTask; choice: PulseChoice } | undefined;
  for (const wireTrust of PULSED_PLANS.wireTrusts) {
    const task = { ...taskOn(context, base, goal), wireTrust };
    const [choice] = rankPulses(task);
    if (!choice) break;
    advice ??= { task, choice };
    const closed = choice.width > 0 ? await closedWith(choice, goal, context, base, runner) : [];
    found.push(...closed);
    if (closed.length > 0 || choice.width === 0) break;
  }
  const best = leastBy(found, ({ floorplan }) =>
    goal === "speed" ? floorplan.metrics.criticalDelay : floorplan.metrics.power,
  );
  if (!best) return plain;

  const offer = advice && withPadding(advice.task, advice.choice);
  const { metrics } = base.floorplan;
  return stated(best, context, {
    flipFlops: {
      cycleTime: goal === "speed" ? roundUpTo(metrics.criticalDelay || 1, DIGITS) : base.floorplan.cycleTime,
      power: metrics.power,
    },
    ...(offer && {
      padded: { cycleTime: roundUpTo(offer.cycleTime, DIGITS), power: offer.power, padding: offer.padding },
    }),
  });
}

function retimed(context: Context, cycleTime: number, pulsedLatches?: PulsedLatches): Context {
  return varied(context, { cycleTime }, { pulsedLatches });
}

/** Domains tie the supplies to the placement. Without them, speed takes the fastest. */
function taskOn(
  { problem, timing, settings }: Context,
  { solution }: Success,
  goal: PulseGoal,
): Omit<PulseTask, "wireTrust"> {
  const layout = trueLayout(problem, solution.layout);
  const wires = wireDelays(problem, timing, layout.blocks, detoursIn(problem, { layout, picks: solution.picks }));
  return {
    problem,
    wires,
    goal,
    picks: goal === "speed" && !settings.domains ? picksNear(problem, 0) : solution.picks,
  };
}

async function closedWith(
  choice: PulseChoice,
  goal: PulseGoal,
  context: Context,
  base: Success,
  runner: Runner,
): Promise<Success[]> {
  const workload = { ...workloadFor(context.settings.effort, context), slides: 0 };
  for (const allowance of goal === "speed" ? PULSED_PLANS.allowances : [0]) {
    const cycleTime = goal === "speed" ? roundUpTo(choice.cycleTime * (1 + allowance) || 1, DIGITS) : choice.cycleTime;
    const pulsed = retimed(context, cycleTime, {
      width: Math.min(1, choice.width / cycleTime),
      latches: pairsOf(context, choice),
    });
    const closed = closeAgain(pulsed, base.solution, workload);
    const anew = goal === "power" && context.settings.domains ? await leastPower(pulsed, runner) : undefined;
    const legal = [...(closed ? [{ ...closed, trace: base.trace }] : []), ...(anew?.status === "ok" ? [anew] : [])];
    if (legal.length > 0) return legal;
  }
  return [];
}

function pairsOf(
  { problem: { connections, design } }: Context,
  { isLatch }: Pick<PulseChoice, "isLatch">,
): PulsedLatches["latches"] {
  const pairs = connections
    .filter((_, at) => isLatch[at])
    .map(({ driver, sink }) => [design.blocks[driver.index].name, design.blocks[sink.index].name] as const);
  return [...new Map(pairs.map((pair) => [pairKey(...pair), pair])).values()];
}

/** With only the latches that borrow, and a pulse no wider than they need. `plain` is the context with flip-flops. */
function stated(success: Success, plain: Context, gains: Pick<PulsedLatches, "flipFlops" | "padded">): Success {
  const { context: pulsed, solution } = success;
  const { cycleTime } = pulsed.spec;
  const placed = { ...solution, layout: trueLayout(pulsed.problem, solution.layout) };
  const least = leastPulses(plain.problem, timeAsPlaced(pulsed.problem, clockedModel(pulsed.problem), placed));
  const width =
    least.width > 0
      ? Math.min(roundUpTo(least.width / cycleTime, DIGITS), pulsed.settings.pulsedLatches?.width ?? 0)
      : 0;
  const context = retimed(pulsed, cycleTime, { width, latches: pairsOf(plain, least), ...gains });
  return { ...success, context, floorplan: toFloorplan(context, solution) };
}
