/**
 * The fair rival of a multi-voltage plan: one supply for all blocks, trimmed to just meet timing.
 *
 * Problem: the best of the given supplies may be far higher than timing needs, and a saving against it then flatters the
 * plan. The voltage that is needed lies between the lowest given supply that is in time and the next one down.
 *
 * Between those two, delays follow the alpha-power law and power goes with V^2, as in `scaling.ts`. Both curves are
 * drawn through the figures given at the two supplies, so nothing is extrapolated, and a spec that follows the law is
 * interpolated exactly. Blocks with one delay each are interpolated one by one and timed again, since the critical path
 * may change on the way. For blocks of gates, it is the critical delay that is interpolated.
 *
 * Cost: a bisection to the millivolt, with a timing of the blocks in each step. Gates are not timed again.
 */
import { lastWhere, leastBy, mix, roundTo, sum } from "../../base/numbers.js";
import type { Layout } from "../../model/layout.js";
import { picksNear, powerOf } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import { slowness } from "../../spec/default-model.js";
import { timerFor } from "../../timing/delays.js";
import { latestAllowed, type Timer, type TimingModel } from "../../timing/model.js";
import type { SingleSupply } from "../assign/single-supply.js";

/** The power with every block on one supply. */
export interface Baseline {
  readonly supply: number;
  readonly power: number;
}

/** A placement, with what each of the given supplies alone achieves on it. */
export interface PlacedSupplies {
  readonly problem: Problem;
  readonly timing: TimingModel;
  readonly layout: Layout;
  /** By level. */
  readonly voltages: readonly number[];
  readonly singles: readonly SingleSupply[];
}

const STEP_VOLTS = 0.001;
/** Enough to drop the rounding error of a subtraction from a voltage. */
const DIGITS = 12;

/** Undefined unless one given supply is in time and the next lower one is late. Each block takes its fastest variant. */
export function trimmedSupply(placed: PlacedSupplies): Baseline | undefined {
  const { problem, singles } = placed;
  const trimmed = singles.slice(1).flatMap((lower, at) => {
    const upper = singles[at];
    return upper.picks && lower.criticalDelay > latestAllowed(problem.cycleTime) ? between(placed, upper, lower) : [];
  });
  return leastBy(trimmed, ({ power }) => power);
}

function between(placed: PlacedSupplies, upper: SingleSupply, lower: SingleSupply): Baseline {
  const { problem, voltages } = placed;
  const delays = delaysBetween(placed, upper, lower);
  const { supply, powerShare } = trimmedBetween(
    voltages[upper.level],
    voltages[lower.level],
    delays,
    problem.cycleTime,
  );
  const powerOn = ({ level }: SingleSupply): number => powerOf(problem, picksNear(problem, level));
  return { supply, power: mix(powerOn(upper), powerOn(lower), powerShare) };
}

/** The lowest voltage between two that is in time, and how far its power lies from that of the higher towards that of the lower. */
export function trimmedBetween(
  high: number,
  low: number,
  { slowdown, criticalDelayAt }: DelaysBetween,
  cycleTime: number,
): { supply: number; powerShare: number } {
  const threshold = fittedThreshold(high, low, slowdown);
  const shareAt = (volts: number, law: (volts: number) => number): number =>
    (law(volts) - law(high)) / (law(low) - law(high));
  const voltsAt = (step: number): number => roundTo(high - step * STEP_VOLTS, DIGITS);
  function isInTime(step: number): boolean {
    const share = shareAt(voltsAt(step), (volts) => slowness(volts, threshold));
    return criticalDelayAt(share) <= latestAllowed(cycleTime);
  }

  const supply = voltsAt(lastWhere(Math.floor((high - low) / STEP_VOLTS), isInTime));
  return { supply, powerShare: shareAt(supply, (volts) => volts * volts) };
}

interface DelaysBetween {
  /** How many times slower the logic is on the lower supply. */
  readonly slowdown: number;
  /** With every delay this share of the way from its figure on the upper supply to that on the lower. */
  readonly criticalDelayAt: (share: number) => number;
}

function delaysBetween(placed: PlacedSupplies, upper: SingleSupply, lower: SingleSupply): DelaysBetween {
  const { problem, timing } = placed;
  if (!timing.delayGraph)
    return {
      slowdown: lower.criticalDelay / upper.criticalDelay,
      criticalDelayAt: (share) => mix(upper.criticalDelay, lower.criticalDelay, share),
    };
  const layout = { die: placed.layout.die, blocks: placed.layout.blocks, shifters: new Map() };
  const timerOn = ({ level }: SingleSupply): Timer =>
    timerFor(problem, timing, { layout, picks: picksNear(problem, level) });
  const timer = timerOn(upper);
  const fast = { blockDelay: timer.blockDelay.slice(), wireDelay: timer.wireDelay.slice() };
  const slow = timerOn(lower);
  return {
    slowdown: sum(slow.blockDelay) / sum(fast.blockDelay),
    criticalDelayAt(share): number {
      for (const key of ["blockDelay", "wireDelay"] as const)
        timer[key].set(fast[key].map((delay, at) => mix(delay, slow[key][at], share)));
      return timer.updateExactly().criticalDelay;
    },
  };
}

/** The threshold voltage at which the law gives this slowdown from `high` to `low`, or 0 if even that gives more. */
function fittedThreshold(high: number, low: number, slowdown: number): number {
  const isLowEnough = (step: number): boolean =>
    slowness(low, step * STEP_VOLTS) <= slowdown * slowness(high, step * STEP_VOLTS);
  return STEP_VOLTS * lastWhere(Math.floor(low / STEP_VOLTS) - 1, isLowEnough);
}
