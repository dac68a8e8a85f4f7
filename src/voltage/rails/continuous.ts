/**
 * The optimal assignment when every block may have any voltage in a range.
 *
 * Problem: the least power within the cycle time. Power is a convex function of a block's delay, so this is the same
 * relaxation as for real supplies, on many finely spaced ones.
 *
 * Invariant: voltages are read off the delays that the flow grants, so they meet the cycle time whatever the spacing.
 * The flow's prices give a bound from below on the true curves, so the error that the spacing causes is known.
 *
 * Cost: one flow solve, with an arc for each block and step.
 *
 * Source: Tarzia, Zhou and Dick, Fast voltage assignment by convex-cost flow (2009), section II.
 */
import { indices, lastWhere, sum } from "../../base/numbers.js";
import { latestAllowed } from "../../timing/model.js";
import { prohibitivePrice, Relaxation } from "../../timing/relaxation.js";
import { withoutRounding } from "../bounds/rounding.js";
import { RAILS } from "../tuning.js";
import type { ScalableDesign } from "./scaling.js";

export interface ContinuousAnswer {
  /** By block. */
  readonly volts: readonly number[];
  readonly prices: Float64Array;
  readonly power: number;
  /** No assignment of voltages takes less. */
  readonly bound: number;
}

/** Voltages in the table from which delays are turned back into voltages, and bounds are read. */
const TABLE_STEPS = 2048;

/** The cycle time must be one that the highest voltage meets. */
export function assignContinuously(design: ScalableDesign): ContinuousAnswer {
  const steps = design.delay.length <= RAILS.fewBlocks ? RAILS.fineSteps : RAILS.coarseSteps;
  const { graph, wireDelay, cycleTime, lowest, highest } = design;
  const tableOf = (count: number): { volts: number[]; slowdown: number[]; share: number[] } => {
    const volts = indices(count + 1).map((step) => highest - ((highest - lowest) * step) / count);
    return { volts, slowdown: volts.map(design.slowdown), share: volts.map(design.powerShare) };
  };
  const coarse = tableOf(steps);
  const fine = tableOf(TABLE_STEPS);
  const curves = design.delay.map((delay, block) => ({
    delay: coarse.slowdown.map((factor) => factor * delay),
    power: coarse.share.map((factor) => factor * design.power[block]),
  }));
  const relaxation = new Relaxation(
    graph,
    curves,
    wireDelay,
    latestAllowed(cycleTime),
    prohibitivePrice(sum(design.power), cycleTime),
  );
  const prices = relaxation.timePrices().blocks;

  const volts = design.delay.map((delay, block) => {
    const budget = relaxation.budget(block) * (1 + 1e-13);
    return fine.volts[lastWhere(TABLE_STEPS, (step) => fine.slowdown[step] * delay <= budget)];
  });
  // The flow's optimum is a constant plus each block's least priced cost, which on the true curve is a little lower.
  const overstated = design.delay.map((delay, block) => {
    const leastOn = ({ slowdown, share }: typeof fine): number => {
      const costAt = (step: number): number =>
        share[step] * design.power[block] + prices[block] * slowdown[step] * delay;
      return costAt(lastWhere(share.length - 1, (step) => costAt(step) <= costAt(step - 1)));
    };
    return leastOn(coarse) - leastOn(fine);
  });
  const power = sum(volts.map((voltage, block) => design.power[block] * design.powerShare(voltage)));
  return { volts, prices, power, bound: withoutRounding(relaxation.power() - sum(overstated), power) };
}
