/**
 * Supplies with few islands: annealing on real points, as in `level-annealing.ts`, that pays for each island too.
 *
 * Problem: a cost on borders rounds islands off, but cannot tell a bridge that joins two from a bay that joins none.
 * Here the islands are counted. Each costs a toll, and each one beyond the limit a fine that rises until none is left.
 *
 * Invariant: the cycle time is always met. Only assignments within the limit are kept.
 *
 * Cost: that of the plain sweeps, and a short search for each move that they would keep.
 */
import { allowedRise, temperatureAt } from "../../base/annealing.js";
import { geometric, sum } from "../../base/numbers.js";
import { type Random, randomBelow } from "../../base/random.js";
import type { Picks } from "../../model/operating-points.js";
import type { TimePrices } from "../../timing/model.js";
import { FEW_ISLANDS, LEVEL_ANNEALING } from "../tuning.js";
import type { Assignment } from "./assignment.js";
import type { IslandCount } from "./island-count.js";
import { TimeCosts } from "./time-costs.js";

export interface IslandRules {
  /** The power that each island counts as, and that which each one beyond the target counts as on top of that. */
  readonly toll: number;
  readonly target: number;
  readonly excessToll: number;
  /** The most islands. */
  readonly limit: number;
}

/** The assignment must meet the cycle time. Returns the cheapest picks within the limit, if any were met. */
export function annealIslands(
  assignment: Assignment,
  islands: IslandCount,
  { toll, target, excessToll, limit }: IslandRules,
  { prices, sweeps, random }: { readonly prices: TimePrices; readonly sweeps: number; readonly random: Random },
): { picks: Picks; cost: number } | undefined {
  const { picks, options, timer, deadline } = assignment;
  const { order } = assignment.timing;
  const timeCosts = new TimeCosts(assignment, prices);
  const meanCost = assignment.cost / picks.length;
  const best = { picks: picks.slice(), cost: Infinity };
  function keepIfBest(): void {
    const cost = assignment.cost + toll * islands.count + excessToll * Math.max(0, islands.count - target);
    if (islands.count > limit || cost >= best.cost) return;
    best.cost = cost;
    best.picks.set(picks);
  }
  islands.recount();
  keepIfBest();
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const progress = sweep / sweeps;
    const temperature = meanCost * temperatureAt(FEW_ISLANDS, progress);
    const isTimeFree = (sweep + 1) / sweeps > FEW_ISLANDS.freeTimeFrom;
    const pay = isTimeFree ? 0 : geometric(LEVEL_ANNEALING.firstPay, LEVEL_ANNEALING.lastPay, progress);
    const fine = meanCost * geometric(FEW_ISLANDS.firstFine, FEW_ISLANDS.lastFine, progress);
    const costOf = (count: number): number =>
      toll * count + Math.min(fine, excessToll) * Math.max(0, count - target) + fine * Math.max(0, count - limit);
    const hopeless = FEW_ISLANDS.hopeless * temperature;
    function tryMove(block: number, pick: number): void {
      if (pick === picks[block]) return;
      const change = assignment.costChange(block, pick) + pay * timeCosts.change(block, pick);
      // A move that joins a neighbour may end an island or two. Any other begins one, unless it ends the block's own.
      const bestHope = costOf(islands.count) - costOf(islands.count - 2);
      if (change - bestHope >= hopeless) return;
      const level = assignment.levelAt(block, pick);
      const hope = islands.touches(block, level) ? bestHope : 0;
      if (change - hope >= hopeless) return;
      const allowance = allowedRise(temperature, random);
      if (change - hope > allowance || assignment.longestThrough(block, pick) > deadline) return;
      const count = islands.count + islands.change(block, level);
      if (change + costOf(count) - costOf(islands.count) > allowance) return;
      assignment.setPick(block, pick);
      islands.count = count;
      keepIfBest();
    }
    timer.updateRemaining();
    for (let at = 0; at < order.length; at++) {
      const block = order[at];
      if (isTimeFree) for (const pick of options[block]) tryMove(block, pick);
      else tryMove(block, options[block][randomBelow(random, options[block].length)]);
      timer.updateStart(block);
    }
  }
  return best.cost < Infinity ? best : undefined;
}

/**
 * Merges whole islands into their neighbours, the cheapest first, until few enough are left. The cycle time stays met.
 * Raising a supply nearly always keeps it, so this fails only where pinned blocks or gaps keep islands apart.
 */
export function mergeIslands(assignment: Assignment, islands: IslandCount, limit: number): boolean {
  const { options, timer, deadline } = assignment;
  const pickOn = (block: number, level: number): number | undefined =>
    options[block].find((pick) => assignment.levelAt(block, pick) === level);
  for (let all = islands.recount(); all.length > limit; all = islands.recount()) {
    const before = assignment.picks.slice();
    const offers = all.flatMap((island) =>
      islands.levelsAround(island).flatMap((level) => {
        const picks = [...island].flatMap((block) => pickOn(block, level) ?? []);
        return picks.length < island.length
          ? []
          : { island, picks, cost: sum(picks.map((pick, at) => assignment.costChange(island[at], pick))) };
      }),
    );
    const isMerged = offers
      .sort((a, b) => a.cost - b.cost)
      .some(({ island, picks }) => {
        island.forEach((block, at) => assignment.setPick(block, picks[at]));
        if (timer.updateStarts() <= deadline) return true;
        assignment.load(before);
        return false;
      });
    if (!isMerged) return false;
  }
  return true;
}
