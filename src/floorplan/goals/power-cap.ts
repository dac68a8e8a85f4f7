/**
 * The reverse problem: the shortest cycle time within a power cap.
 *
 * Invariant: on a given placement, power falls as the cycle time grows, so bisection with quick assignments finds the
 * cycle time that the cap buys there. Planning for that cycle time gives a placement that suits it better, and so a
 * shorter one. Only legal results within the cap are candidates.
 *
 * Cost: two quick plans and a full one, and some closures on the last placement.
 */
import { formatNumber, largest, leastBy, roundUpTo } from "../../base/numbers.js";
import { randomStream } from "../../base/random.js";
import { slowestShifter } from "../../model/crossings.js";
import { powerOf } from "../../model/operating-points.js";
import { detoursIn, makeProblem } from "../../model/problem.js";
import { trueLayout } from "../../model/true-layout.js";
import { wireDelays } from "../../timing/delays.js";
import { assignSupplies } from "../../voltage/assign/assign.js";
import { closeAgain } from "../close/closure.js";
import type { Runner } from "../restarts/runner.js";
import { type Context, fastestConceivable, racesOf, varied } from "../setup/context.js";
import type { Effort } from "../setup/options.js";
import type { Outcome, Success } from "../setup/outcome.js";
import { leastPower } from "./least-power.js";
import { POWER_CAP } from "./tuning.js";

const DIGITS = 6;

export async function fastestWithin(cap: number, whole: Context, runner: Runner): Promise<Outcome> {
  const { settings } = whole;
  const at = (context: Context, cycleTime: number, effort: Effort): Context =>
    varied(context, { cycleTime }, { ...settings, effort });
  let relaxed = relaxedCycleTime(whole);
  let cheapest = await leastPower(at(whole, relaxed, "quick"), runner);
  // The longer the cycle, the longer a latch is open, so hold may rule the slowest out.
  for (
    let tries = 0;
    tries < POWER_CAP.holdTries && cheapest.status !== "ok" && cheapest.cause === "timing" && cheapest.padding;
    tries++
  )
    cheapest = await leastPower(at(whole, (relaxed *= POWER_CAP.holdStep), "quick"), runner);
  if (cheapest.status !== "ok") return cheapest;
  const least = cheapest.floorplan.metrics.power;
  if (least > cap) {
    const workablePower = roundUpTo(least, DIGITS);
    const message = `No floorplan was found within the power of ${formatNumber(cap)}, at any cycle time.\nA budget of ${workablePower} would work.`;
    return { status: "infeasible", cause: "power", message, workablePower };
  }

  const found = [cheapest];
  for (const effort of ["quick", settings.effort] as const) {
    const planned = await leastPower(at(whole, affordableTime(cap, found[found.length - 1], whole), effort), runner);
    if (planned.status === "ok") found.push(planned);
  }
  const last = found[found.length - 1];
  const estimate = affordableTime(cap, last, last.context);
  for (const allowance of POWER_CAP.allowances) {
    const context = at(last.context, estimate * (1 + allowance), settings.effort);
    // Domains tie supplies to the placement, so another cycle time takes another placement.
    const closed = settings.domains ? await leastPower(context, runner) : closeAgain(context, last.solution);
    if (closed?.status !== "ok" || closed.floorplan.metrics.power > cap) continue;
    found.push(settings.domains ? closed : { ...closed, trace: last.trace });
    break;
  }
  const affordable = found.filter(({ floorplan }) => floorplan.metrics.power <= cap);
  // The power of gates rises with their clock, so the cycle time that was paid for must stay.
  if (whole.timing.powerFollowsClock) return leastBy(affordable, ({ floorplan }) => floorplan.cycleTime) ?? cheapest;
  return tightened(leastBy(affordable, ({ floorplan }) => floorplan.metrics.criticalDelay) ?? cheapest);
}

/** One at which timing does not bind. With clocks it is no longer than that takes. */
function relaxedCycleTime(context: Context): number {
  const { problem, timing } = context;
  const crossing = problem.wireDelay * problem.side;
  if (!timing.hasClockEdges)
    return POWER_CAP.unbound * (fastestConceivable(context).shortestPeriod() + crossing * problem.curves.length) || 1;
  const timer = timing.newTimer(1);
  timer.blockDelay.set(problem.curves.map(({ delay }) => largest(delay)));
  timer.wireDelay.fill(crossing + slowestShifter(problem.shifter));
  return timer.shortestPeriod() || 1;
}

/** The shortest cycle time at which the supplies of `context` keep this placement within the cap, roughly. */
function affordableTime(cap: number, { solution, floorplan }: Success, context: Context): number {
  const { problem, essential } = context;
  const layout = trueLayout(problem, solution.layout);
  const wires = wireDelays(problem, essential, layout.blocks, detoursIn(problem, { layout, picks: solution.picks }));
  const timing = essential.forAnyCycleTime();
  const random = randomStream(context.settings.seed, "power budget");
  const powerAt = (cycleTime: number): number => {
    const priced = timing.powerFollowsClock
      ? makeProblem(context.design, { ...context.spec, cycleTime }, context.settings)
      : problem;
    const picks = assignSupplies(priced, { timing, wires, cycleTime, ...POWER_CAP.trialEffort }, random);
    return picks ? powerOf(priced, picks) : Infinity;
  };
  let tooShort = fastestConceivable(context).shortestPeriod();
  let enough = floorplan.metrics.criticalDelay || 1;
  for (let doublings = 0; doublings < POWER_CAP.bisections && powerAt(enough) > cap; doublings++) enough *= 2;
  for (let step = 0; step < POWER_CAP.bisections; step++) {
    const middle = (tooShort + enough) / 2;
    if (powerAt(middle) <= cap) enough = middle;
    else tooShort = middle;
  }
  return enough;
}

/** The same with its own critical delay as its cycle time, unless a hold check between two phases would then fail. */
function tightened(success: Success): Success {
  const cycleTime = roundUpTo(success.floorplan.metrics.criticalDelay || 1, DIGITS);
  const context = varied(success.context, { cycleTime });
  return racesOf(context, success.solution).length > 0
    ? success
    : { ...success, floorplan: { ...success.floorplan, cycleTime }, context };
}
