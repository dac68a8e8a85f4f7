/**
 * Feeds real supplies and real shifter positions back into the annealer.
 *
 * The power network term is a field over the die for each supply. A block pays for its distance from the large islands
 * of a supply, which draws it towards them from afar, and is paid for the share of that supply around it, which rounds
 * islands off. To change its supply, a block pays the difference in power and in shifters, and the flow's price for the
 * difference in time.
 */
import { areaOf, centreOf } from "../../base/geometry.js";
import { indices, largest, raised } from "../../base/numbers.js";
import type { Layout } from "../../model/layout.js";
import { levelsOf } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import { shifterSlot } from "../../model/slots.js";
import type { Annealer } from "../../place/anneal/annealer.js";
import { distanceTo, localMean } from "../../place/anneal/field.js";
import { findIslands } from "../../place/islands.js";
import { placeShifters } from "../../place/shifters/place.js";
import { wireDelays } from "../../timing/delays.js";
import type { TimePrices } from "../../timing/model.js";
import { Assignment } from "../../voltage/assign/assignment.js";
import { NO_SURCHARGES } from "../../voltage/assign/tie-costs.js";
import { TimeCosts } from "../../voltage/assign/time-costs.js";
import type { Context } from "../setup/context.js";
import { type Estimates, shifterDemand, withDetours } from "./estimates.js";
import { withDearerShifters } from "./supply-choice.js";
import { FEEDBACK } from "./tuning.js";

/** The least die that leaves so many shifters whitespace near their wires. */
export function idealAreaFor({ side, shifter }: Problem, shifterCount: number): number {
  const { whitespacePerShifter, ampleWhitespace } = FEEDBACK;
  const shifterArea = shifterCount * shifter.width * shifter.height;
  return side ** 2 + Math.min(whitespacePerShifter * shifterArea, shifterArea + ampleWhitespace * side ** 2);
}

/** Places the shifters that the present supplies need, to learn their detours and which find no room. */
export function tryShifters(context: Context, before: Estimates, layout: Layout): Estimates {
  const { problem } = context;
  const { wanted, weights } = shifterDemand(context, before);
  const placed = placeShifters(problem, layout, wanted, weights);
  const estimates = withDetours(context, before, placed);
  const { width, height } = shifterSlot(problem);
  const whitespace = problem.outline ? areaOf(problem.outline) - problem.side ** 2 : Infinity;
  const isCrowded = wanted.length * width * height > FEEDBACK.usableWhitespace * whitespace;
  return isCrowded ? withDearerShifters(context, estimates) : estimates;
}

export function publishSupplyCosts(
  context: Context,
  annealer: Annealer,
  estimates: Estimates,
  layout: Layout,
  prices: TimePrices | undefined,
): void {
  const fields = supplyFields(context.problem, estimates, layout, annealer.binsPerSide);
  annealer.setSupplyCosts(fields, changeCosts(context, estimates, layout, prices));
}

/** By level: what a block on that supply pays in each bin of the die. */
function supplyFields(problem: Problem, { rates, supplies }: Estimates, layout: Layout, bins: number): Float32Array[] {
  const { touching, distancePull, distanceExponent, sharePull, fieldRadius } = FEEDBACK;
  const { moveScale } = rates;
  const levels = levelsOf(problem, supplies.picks);
  const islands = findIslands(problem, layout.blocks, levels);
  const centres = layout.blocks.map(centreOf);
  const pull =
    Math.min(rates.loneBlock, FEEDBACK.strongestPull * moveScale.cost) *
    Math.sqrt(Math.min(1, centres.length / FEEDBACK.fullPullBlocks));
  return indices(problem.levelCount).map((level) => {
    const large = largeOnes(islands.filter(([block]) => levels[block] === level));
    const targets = large.flat().map((block) => centres[block]);
    const samples = centres.map((at, block) => ({ at, value: Number(levels[block] === level) }));
    const shares = localMean(samples, layout.die, bins, fieldRadius * moveScale.length);
    return distanceTo(targets, layout.die, bins).map((distance, bin) => {
      const away = Math.max(0, distance / moveScale.length - touching);
      return pull * (distancePull * raised(away, distanceExponent) - sharePull * shares[bin]);
    });
  });
}

/** What a block pays to go from its supply to another. It cannot without a flow's prices, or apart from its group. */
function changeCosts(
  { problem, essential }: Context,
  { rates, supplies, detours }: Estimates,
  layout: Layout,
  prices: TimePrices | undefined,
): (block: number, level: number) => number {
  const levels = levelsOf(problem, supplies.picks);
  if (!prices || !essential.delayGraph) return (block, level) => (level === levels[block] ? 0 : Infinity);
  const wires = wireDelays(problem, essential, layout.blocks, detours);
  const surcharges = { ...NO_SURCHARGES, shifter: supplies.shifterSurcharge };
  const assignment = new Assignment(problem, essential, wires, surcharges, problem.cycleTime);
  assignment.load(supplies.picks);
  const timeCosts = new TimeCosts(assignment, prices);
  const grouped = new Set(problem.groups.flat());
  return (block, level) => {
    if (level === levels[block]) return 0;
    const pick = problem.curves[block].level.indexOf(level);
    if (pick < 0 || grouped.has(block)) return Infinity;
    return rates.power * (assignment.costChange(block, pick) + timeCosts.change(block, pick));
  };
}

/** Of one supply's islands, those that draw its other blocks. */
function largeOnes(islands: readonly number[][]): number[][] {
  const enough = Math.max(FEEDBACK.largeIslandBlocks, FEEDBACK.largeIslandShare * islands.flat().length);
  const least = Math.min(enough, largest(islands.map((island) => island.length)));
  return islands.filter((island) => island.length >= least);
}
