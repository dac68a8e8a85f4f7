/**
 * Anneals real supplies, with time charged at the relaxation's prices.
 *
 * Problem: greedy recovery stops where no single block can slow down, though one could if another sped up. Speeding up
 * only costs power, so plain annealing would have to run hot to try it. Here a block is also paid for the time that it
 * frees. Exchanges between marginal blocks are then nearly free, and go on at temperatures that resolve small gains.
 * The pay falls as it cools, which makes the blocks take up all the slack.
 *
 * Invariant: the cycle time is always met. A sweep takes the blocks in topological order, so the times before a block
 * are fresh and those after it are still valid: each move is checked exactly, in time that goes with its degree.
 *
 * Cost: a sweep tries a move on every block for the price of two timing passes.
 *
 * Source: the sweep is that of Lagrangian gate sizing, as in Flach, Reimann, Posser, Johann and Reis (2014).
 */
import { allowedRise, temperatureAt } from "../../base/annealing.js";
import { geometric } from "../../base/numbers.js";
import { type Random, randomBelow } from "../../base/random.js";
import type { TimePrices } from "../../timing/model.js";
import { LEVEL_ANNEALING } from "../tuning.js";
import type { Assignment } from "./assignment.js";
import { TimeCosts } from "./time-costs.js";

/** The assignment must meet the cycle time. It is left at the cheapest picks that were met on the way. */
export function annealLevels(assignment: Assignment, prices: TimePrices, sweeps: number, random: Random): void {
  const { picks, options, timer, deadline } = assignment;
  const { order } = assignment.timing;
  const timeCosts = new TimeCosts(assignment, prices);
  const meanCost = assignment.cost / picks.length;
  // Each sweep reads these from another offset: fresh draws for every move would double the time.
  const thresholds = new Float64Array(picks.length + sweeps).map(() => allowedRise(1, random));
  const draws = new Float64Array(thresholds.length).map(() => random());
  const best = picks.slice();
  let bestCost = assignment.cost;

  for (let sweep = 0; sweep < sweeps; sweep++) {
    const temperature = meanCost * temperatureAt(LEVEL_ANNEALING, sweep / sweeps);
    const pay = geometric(LEVEL_ANNEALING.firstPay, LEVEL_ANNEALING.lastPay, sweep / sweeps);
    const offset = randomBelow(random, sweeps);
    timer.updateRemaining();
    for (let at = 0; at < order.length; at++) {
      const block = order[at];
      // One of the block's other options: the last stands in for the one that it has.
      const open = options[block];
      const drawn = open[Math.floor(draws[offset + at] * (open.length - 1))];
      const pick = drawn === picks[block] ? open[open.length - 1] : drawn;
      const change = assignment.costChange(block, pick) + pay * timeCosts.change(block, pick);
      if (change <= temperature * thresholds[offset + at] && assignment.longestThrough(block, pick) <= deadline) {
        assignment.setPick(block, pick);
        if (assignment.cost < bestCost) {
          bestCost = assignment.cost;
          best.set(picks);
        }
      }
      timer.updateStart(block);
    }
  }
  assignment.load(best);
}
