/**
 * Timing budgets: sharing out slack among blocks.
 *
 * Problem: lengthen the blocks' delays as far as the cycle time allows. Either each gets slack in proportion to a
 * weight, or each can use only a bounded amount, which is worth more to some blocks than to others.
 *
 * Invariant: no path gains more than its slack, so blocks that use their whole budgets still meet the cycle time.
 *
 * Cost: one timing pass for each round of the weighted distribution; one flow for the bounded one.
 *
 * Source: Omedes, Robert and Ramdani, A flexibility aware budgeting for hierarchical flow timing closure (2004), for
 * iterative minimax; Seomun, Paik and Shin, Bounded potential slack (2010).
 */
import { groupOf } from "../base/grouping.js";
import { largest } from "../base/numbers.js";
import { atLeast, DifferenceProgram, type Hinge } from "../solvers/difference-program.js";
import { CombinationalTimer } from "./combinational/timer.js";
import { CYCLE_END, CYCLE_START, NO_WIRE } from "./inequalities.js";
import type { DelayGraph, DelayTimer } from "./model.js";
import { wireGraph, withoutPadTimes } from "./wire-graph.js";

/** The slack only shrinks by a share in each round, so it never quite vanishes. */
const MAX_ROUNDS = 1000;
const SETTLED = 1e-9;
/** The flow works in whole numbers: so many steps to the cycle time, and to the greatest worth. */
const TICKS = 1e9;
const WORTH_STEPS = 1e6;

/** Iterative minimax. It changes the timer's block delays. Negative slack is shared out in the same way. */
export function shareByWeight(
  graph: DelayGraph,
  timer: DelayTimer,
  weights: readonly number[],
  cycleTime: number,
): void {
  const heaviest = new CombinationalTimer(wireGraph(graph.onwardWires(), withoutPadTimes(graph.blockCount)));
  heaviest.blockDelay.set(weights);
  heaviest.update();
  timer.update();
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const gains = weights.map((weight, block) =>
      weight > 0 ? (weight * (cycleTime - timer.longestThrough(block))) / heaviest.longestThrough(block) : 0,
    );
    gains.forEach((gain, block) => (timer.blockDelay[block] += gain));
    timer.update();
    if (largest(gains.map(Math.abs)) <= SETTLED * cycleTime) return;
  }
}

export interface SlackUse {
  /** The most added delay that the block can make use of. */
  readonly bound: number;
  /** What each unit of it saves. */
  readonly worth: number;
}

/**
 * Bounded potential slack: maximises the sum of worth times added delay. It changes the timer's block delays, which
 * must meet the cycle time. The variables are how much later than now each node starts and finishes.
 */
export function shareByWorth(graph: DelayGraph, timer: DelayTimer, uses: readonly SlackUse[], cycleTime: number): void {
  const greatestWorth = largest(uses.map(({ worth }) => worth));
  if (greatestWorth <= 0) return;
  timer.updateStarts();
  const { blockOf, nodesOf, rows } = graph.inequalities(cycleTime);
  const ticks = (time: number): number => Math.max(0, Math.floor((time / cycleTime) * TICKS));
  const origin = 2 * blockOf.length;
  const start = (node: number): number => (node === CYCLE_END ? origin : 2 * node);
  const finish = (node: number): number => (node === CYCLE_START ? origin : 2 * node + 1);

  const hinges = blockOf.flatMap((block, node): Hinge[] => [
    atLeast(start(node), finish(node), 0),
    {
      earlier: start(node),
      later: finish(node),
      gap: ticks(Math.min(uses[block].bound, cycleTime)),
      penalty: Math.ceil((uses[block].worth / greatestWorth) * WORTH_STEPS),
    },
  ]);
  for (const { from, to, wire, gap } of rows) {
    const ready =
      (from === CYCLE_START ? 0 : timer.finish(from)) + (wire === NO_WIRE ? 0 : timer.wireDelay[wire]) + gap;
    hinges.push(atLeast(finish(from), start(to), -ticks((to === CYCLE_END ? cycleTime : timer.start(to)) - ready)));
  }
  const program = new DifferenceProgram(origin + 1, hinges);
  program.solve();
  uses.forEach(({ bound }, block) => {
    const granted = [...groupOf(nodesOf, block)].map((node) => program.difference(start(node), finish(node)));
    timer.blockDelay[block] += Math.min(bound, (Math.min(...granted) / TICKS) * cycleTime);
  });
  timer.update();
}
