/**
 * A lower bound on the power of any legal assignment on a placement, shifters included.
 *
 * Problem: the relaxation alone ignores shifters, and so lies some percent too low. With time charged at the prices of
 * any flow, timing drops out, and what is left is a cost for each block's level and for each connected pair's levels.
 * Messages that move cost from the pairs to the blocks then give a bound that counts shifters too.
 *
 * Let the flow put the price p_b on block b, p_w on wire w, and p on the cycle time T. With P and D for a block's power
 * and delay at a point, d_w for a wire's delay, and m for the messages, the bound is
 *
 *     sum over blocks b  of  min over points i  of  P_b(i) + p_b D_b(i) + (all m_ab(level of i))
 *   + sum over pairs a,b of  min over levels k,l of  shift_ab(k, l) - m_ba(k) - m_ab(l)
 *   + sum over wires w   of  p_w d_w   -   p T
 *
 * where shift_ab is the power of the pair's shifters plus their delay at its wires' prices, and 0 unless k is the
 * lower supply. Times at pads add constants.
 *
 * Invariant: for any flow and any messages, the least cost of each block and of each pair sum to no more than the true
 * optimum. Detours, domains and shared supplies only add to that optimum, so leaving them out keeps the bound valid.
 *
 * Cost: a few flow solves, and for each some passes over the connected pairs, at levels squared a pair.
 *
 * Source: Lagrangian relaxation, with the MPLP updates of Globerson and Jaakkola, Fixing max-product (2007).
 */
import { sum } from "../../base/numbers.js";
import { levelsOf, type Picks, powerOf, shifterShares } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import { type DelayGraph, latestAllowed, type TimePrices } from "../../timing/model.js";
import { prohibitivePrice, Relaxation } from "../../timing/relaxation.js";
import { BOUND } from "../tuning.js";

/** A driver and a sink, with the cost that has been moved from the pair to each of their levels. */
interface Pair {
  readonly driver: number;
  readonly sink: number;
  shifters: number;
  readonly wires: number[];
  readonly toDriver: Float64Array;
  readonly toSink: Float64Array;
}

export interface LagrangianBound {
  readonly power: number;
  /** By block: the time that the last relaxation gave it. */
  readonly budgets: readonly number[];
}

/** The bound as it is computed. `known` only serves as a hint. */
export function lagrangianBound(
  problem: Problem,
  graph: DelayGraph,
  direct: Float64Array,
  known: Picks,
  rounds: number = BOUND.rounds,
): LagrangianBound {
  const { curves, levelCount, shifter, cycleTime } = problem;
  const knownPower = powerOf(problem, known);
  let budgets: number[] = [];
  const pairs = pairsOf(problem, graph);
  const levels = levelsOf(problem, known);
  const shifts = direct.map((_, wire) =>
    levels[graph.driver[wire]] > levels[graph.sink[wire]] ? shifter.delay[levels[graph.driver[wire]]] : 0,
  );
  /** By block * levelCount + level: the sum of the messages to it. */
  const received = new Float64Array(curves.length * levelCount);
  const meanPrices = { blocks: new Float64Array(curves.length), wires: new Float64Array(direct.length) };
  let best = 0;
  let meanConstant = 0;

  for (let round = 0; round < rounds; round++) {
    // In the first round shifters' delays lie on the known assignment's wires; later they are in the messages.
    const delays = round === 0 ? direct.map((delay, wire) => delay + shifts[wire]) : direct;
    const informed = curves.map(({ level, delay, power }, block) => ({
      delay,
      power: power.map((figure, at) => figure + received[block * levelCount + level[at]]),
    }));
    const relaxation = new Relaxation(
      graph,
      informed,
      delays,
      latestAllowed(cycleTime),
      prohibitivePrice(knownPower, cycleTime),
    );
    budgets = curves.map((_, block) => relaxation.budget(block));
    const prices = relaxation.timePrices();
    const cheapest = informed.map(({ delay, power }, block) =>
      Math.min(...power.map((figure, at) => figure + prices.blocks[block] * delay[at])),
    );
    const constant =
      relaxation.power() -
      sum(cheapest) -
      sum(prices.wires.map((price, wire) => price * (delays[wire] - direct[wire])));

    // A mean of flows is a flow, and steadier than the last one.
    const share = 1 / (round + 1);
    meanConstant += share * (constant - meanConstant);
    for (const key of ["blocks", "wires"] as const)
      meanPrices[key].forEach((mean, at) => (meanPrices[key][at] += share * (prices[key][at] - mean)));
    best = Math.max(best, meanConstant + passMessages(problem, pairs, meanPrices, received));
  }
  return { power: best, budgets };
}

function pairsOf(problem: Problem, graph: DelayGraph): Pair[] {
  const { connections, curves, levelCount } = problem;
  const shares = shifterShares(problem);
  const pairs = new Map<number, Pair>();
  for (const [at, { driver, sink, pad }] of connections.entries()) {
    if (pad) continue;
    const key = driver.index * curves.length + sink.index;
    const messages = (): Float64Array => new Float64Array(levelCount);
    const pair = pairs.get(key) ?? {
      driver: driver.index,
      sink: sink.index,
      shifters: 0,
      wires: [],
      toDriver: messages(),
      toSink: messages(),
    };
    pair.shifters += shares[at];
    pairs.set(key, pair);
  }
  graph.driver.forEach((driver, wire) => pairs.get(driver * curves.length + graph.sink[wire])?.wires.push(wire));
  return [...pairs.values()];
}

/** Improves the messages for these prices, and returns the least cost of all blocks and pairs. */
function passMessages(
  { curves, levelCount, shifter }: Problem,
  pairs: readonly Pair[],
  prices: TimePrices,
  received: Float64Array,
): number {
  // A level that a block cannot have costs Infinity, and gets no messages.
  const blockCosts = new Float64Array(received.length).fill(Infinity);
  curves.forEach(({ level, delay, power }, block) =>
    level.forEach(
      (at, pick) =>
        (blockCosts[block * levelCount + at] = Math.min(
          blockCosts[block * levelCount + at],
          power[pick] + prices.blocks[block] * delay[pick],
        )),
    ),
  );
  const pairPrices = pairs.map(({ wires }) => sum(wires.map((wire) => prices.wires[wire])));
  const [ofDriver, ofSink, leastForDriver, leastForSink] = [0, 1, 2, 3].map(() => new Float64Array(levelCount));

  /** What a block's levels cost without this pair's messages. */
  function withdraw(block: number, messages: Float64Array, costs: Float64Array): void {
    for (let level = 0; level < levelCount; level++) {
      received[block * levelCount + level] -= messages[level];
      costs[level] = blockCosts[block * levelCount + level] + received[block * levelCount + level];
    }
  }
  /** Gives the block half of the least that the pair and both blocks together cost at each of its levels. */
  function send(block: number, messages: Float64Array, costs: Float64Array, least: Float64Array): void {
    for (let level = 0; level < levelCount; level++) {
      messages[level] = costs[level] < Infinity ? least[level] / 2 - costs[level] : 0;
      received[block * levelCount + level] += messages[level];
    }
  }

  for (let pass = 0; pass < BOUND.passes; pass++) {
    pairs.forEach(({ driver, sink, shifters, toDriver, toSink }, at) => {
      withdraw(driver, toDriver, ofDriver);
      withdraw(sink, toSink, ofSink);
      leastForDriver.fill(Infinity);
      leastForSink.fill(Infinity);
      for (let from = 0; from < levelCount; from++) {
        const shift = shifters * shifter.power[from] + pairPrices[at] * shifter.delay[from];
        for (let to = 0; to < levelCount; to++) {
          const joint = ofDriver[from] + ofSink[to] + (from > to ? shift : 0);
          if (joint < leastForDriver[from]) leastForDriver[from] = joint;
          if (joint < leastForSink[to]) leastForSink[to] = joint;
        }
      }
      send(driver, toDriver, ofDriver, leastForDriver);
      send(sink, toSink, ofSink, leastForSink);
    });
  }
  // After its update, the least that is left on a pair is exactly 0, so only the blocks count.
  const beliefs = blockCosts.map((cost, at) => cost + received[at]);
  return sum(curves.map((_, block) => Math.min(...beliefs.subarray(block * levelCount, (block + 1) * levelCount))));
}
