/** Chooses real supplies for a placement: close to the least power, and within that, few islands. */
import { clamp, leastBy, raised, sum } from "../../base/numbers.js";
import type { OrientedRect } from "../../model/layout.js";
import { levelsOf, type Picks, powerOf, shiftersFor } from "../../model/operating-points.js";
import { islandsAmong, neighbourPairs } from "../../place/islands.js";
import { wireDelays } from "../../timing/delays.js";
import { type AssignmentEffort, assignSupplies } from "../../voltage/assign/assign.js";
import type { Context } from "../setup/context.js";
import type { Weights } from "../setup/options.js";
import type { Run } from "../setup/run.js";
import { PACE } from "../setup/tuning.js";
import { type Estimates, withPicks } from "./estimates.js";
import { SUPPLY_CHOICE } from "./tuning.js";

/**
 * For a placement that is still moving. The supplies are kept near what can be afforded in the end, or the placement
 * would gather blocks into islands that the final supplies do not have. They stay as they are if none meet timing.
 */
export function chooseInLoop(run: Run, estimates: Estimates, blocks: readonly OrientedRect[]): Estimates {
  const { leastBorder, mostBorder, borderStep } = SUPPLY_CHOICE;
  const { assignWith, costOf, mostAffordable } = assigner(run, estimates, blocks, run.workload.inLoopAssignment, 0);
  const picks = assignWith(estimates.supplies.borderFactor);
  if (!picks) return estimates;
  if (run.context.settings.maxIslands !== undefined) return withPicks(estimates, picks);
  const isAffordable = costOf(picks) <= mostAffordable(assignWith(0, picks) ?? picks);
  const step = isAffordable ? borderStep : 1 / borderStep;
  const borderFactor = clamp(estimates.supplies.borderFactor * step, leastBorder, mostBorder);
  return withPicks({ ...estimates, supplies: { ...estimates.supplies, borderFactor } }, picks);
}

/**
 * For a finished placement, with `margin` held back from the cycle time: the supplies with the fewest islands among
 * those that come close to the least power. Undefined if none meet timing.
 */
export function chooseFinally(
  run: Run,
  estimates: Estimates,
  blocks: readonly OrientedRect[],
  effort: AssignmentEffort,
  margin: number,
): Estimates | undefined {
  const { settings } = run.context;
  const { borderRise, borderFall } = SUPPLY_CHOICE;
  const { assignWith, costOf, mostAffordable, islandsOf } = assigner(run, estimates, blocks, effort, margin);
  const cheapest = assignWith(0);
  if (!cheapest) return undefined;
  if (settings.maxIslands !== undefined) return withPicks(estimates, cheapest);
  const candidates = [cheapest];
  let factor = estimates.supplies.borderFactor;
  const mostTries = settings.weights.network > 0 ? run.workload.islandTries : 0;
  for (let tries = 0; tries < mostTries && !run.pace.hasSpent(PACE.slidingShare); tries++) {
    const merged = assignWith(factor) ?? cheapest;
    candidates.push(merged);
    factor *= costOf(merged) <= mostAffordable(cheapest) ? borderRise : borderFall;
  }
  candidates.sort((a, b) => costOf(a) - costOf(b));
  const affordable = candidates.filter((picks) => costOf(picks) <= mostAffordable(candidates[0]));

  return withPicks(estimates, leastBy(affordable, islandsOf) ?? cheapest);
}

/** Raises the surcharge on shifters, so that the next choice of supplies needs fewer of them. */
export function withDearerShifters({ problem: { curves } }: Context, estimates: Estimates): Estimates {
  const meanPower = sum(curves.map((curve) => curve.power[0])) / curves.length;
  const grown = SUPPLY_CHOICE.surchargeGrowth * estimates.supplies.shifterSurcharge;
  const shifterSurcharge = Math.max(SUPPLY_CHOICE.firstSurcharge * meanPower, grown);
  return { ...estimates, supplies: { ...estimates.supplies, shifterSurcharge } };
}

interface Assigner {
  /** Assigns supplies, with this factor on the cost of borders. */
  readonly assignWith: (factor: number, from?: Picks) => Picks | undefined;
  /** The power, with the surcharge on shifters. */
  readonly costOf: (picks: Picks) => number;
  readonly islandsOf: (picks: Picks) => number;
  /** The most that supplies with fewer islands may cost, if these cost the least. */
  readonly mostAffordable: (cheapest: Picks) => number;
}

function assigner(
  { context: { problem, essential, settings }, random }: Run,
  { rates, supplies, detours }: Estimates,
  blocks: readonly OrientedRect[],
  effort: AssignmentEffort,
  margin: number,
): Assigner {
  const wires = wireDelays(problem, essential, blocks, detours);
  const neighbours = neighbourPairs(problem, blocks);
  const task = { timing: essential, wires, cycleTime: problem.cycleTime - margin, ...effort };
  const shifter = supplies.shifterSurcharge;
  const costOf = (picks: Picks): number => powerOf(problem, picks) + shifter * shiftersFor(problem, picks).length;
  return {
    assignWith(factor, from = supplies.isChosen ? supplies.picks : undefined): Picks | undefined {
      const border = (factor * rates.loneBlock) / SUPPLY_CHOICE.neighbours / rates.power;
      const { maxIslands: limit = Infinity } = settings;
      const islands = factor > 0 || limit < Infinity ? { limit, toll: SUPPLY_CHOICE.islandCost * border } : undefined;
      const surcharges = { shifter, border: SUPPLY_CHOICE.borderShare * border, neighbours };
      return assignSupplies(problem, { ...task, from, islands, surcharges }, random);
    },
    costOf,
    islandsOf: (picks) => islandsAmong(neighbours, levelsOf(problem, picks)).length,
    mostAffordable: (cheapest) => costOf(cheapest) * (1 + islandAllowance(settings.weights, cheapest.length)),
  };
}

/** The share of the least power that may be spent on fewer islands. */
function islandAllowance({ network, power }: Weights, blockCount: number): number {
  const { islandShare, islandExponent, mostNetworkRatio, easyBlocks, easyBonus } = SUPPLY_CHOICE;
  const smallness = Math.max(0, 1 - blockCount / easyBlocks);
  const share = network > 0 ? islandShare * raised(Math.min(mostNetworkRatio, network / power), islandExponent) : 0;
  return share * (1 + easyBonus * smallness);
}
