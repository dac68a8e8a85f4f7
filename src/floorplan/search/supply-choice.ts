/** Chooses real supplies for a placement: the least power with few islands. */
import { sum } from "../../base/numbers.js";
import type { OrientedRect } from "../../model/layout.js";
import { picksNear, powerOf } from "../../model/operating-points.js";
import { neighbourPairs } from "../../place/islands.js";
import { wireDelays } from "../../timing/delays.js";
import type { TimePrices } from "../../timing/model.js";
import { type AssignmentEffort, assignSupplies } from "../../voltage/assign/assign.js";
import type { IslandRules } from "../../voltage/assign/few-islands.js";
import type { Context } from "../setup/context.js";
import { DEFAULT_WEIGHTS } from "../setup/options.js";
import type { Run } from "../setup/run.js";
import { OBJECTIVE } from "../setup/tuning.js";
import { type Estimates, withPicks } from "./estimates.js";
import { SUPPLY_CHOICE } from "./tuning.js";

/**
 * How many islands a plan aims at: the user's limit, or else a number that grows with the cube root of the blocks, and
 * falls as the power network gains weight. It is Infinity if that has no weight.
 */
export function islandTarget({ problem, settings }: Context): number {
  const { network, power } = settings.weights;
  if (settings.maxIslands !== undefined || network === 0) return settings.maxIslands ?? Infinity;
  const emphasis = network / DEFAULT_WEIGHTS.network / (Math.max(power, OBJECTIVE.leastWeight) / DEFAULT_WEIGHTS.power);
  return Math.max(1, Math.floor(SUPPLY_CHOICE.islandsByRoot * Math.cbrt(problem.curves.length / emphasis)));
}

export interface ChoiceTask extends AssignmentEffort {
  /** The time to hold back from the cycle. */
  readonly margin?: number;
  /** What time costs in this placement, if a flow has already said so. */
  readonly prices?: TimePrices;
}

/** It starts from the supplies so far. Undefined if none were found that meet timing. */
export function chooseSupplies(
  { context, random }: Run,
  estimates: Estimates,
  blocks: readonly OrientedRect[],
  { margin = 0, ...effort }: ChoiceTask,
): Estimates | undefined {
  const { problem, essential } = context;
  const { rates, supplies, detours } = estimates;
  // What a block that is alone on its supply costs, in power.
  const lone = rates.loneBlock / rates.power;
  const islands = islandRules(context, lone);
  const task = {
    ...effort,
    timing: essential,
    wires: wireDelays(problem, essential, blocks, detours),
    cycleTime: problem.cycleTime - margin,
    from: supplies.isChosen ? supplies.picks : undefined,
    islands,
    surcharges: {
      shifter: supplies.shifterSurcharge,
      border: SUPPLY_CHOICE.border * lone,
      neighbours: islands ? neighbourPairs(problem, blocks) : [],
    },
  };
  const picks = assignSupplies(problem, task, random);
  return picks && withPicks(estimates, picks);
}

function islandRules(context: Context, lone: number): IslandRules | undefined {
  const { problem, settings } = context;
  const target = islandTarget(context);
  if (target === Infinity) return undefined;
  return {
    toll: SUPPLY_CHOICE.toll * lone,
    target,
    excessToll: (SUPPLY_CHOICE.excessShare * powerOf(problem, picksNear(problem, 0))) / target,
    limit: settings.maxIslands ?? Infinity,
  };
}

/** Raises the surcharge on shifters, so that the next choice of supplies needs fewer of them. */
export function withDearerShifters({ problem: { curves } }: Context, estimates: Estimates): Estimates {
  const meanPower = sum(curves.map((curve) => curve.power[0])) / curves.length;
  const grown = SUPPLY_CHOICE.surchargeGrowth * estimates.supplies.shifterSurcharge;
  const shifterSurcharge = Math.max(SUPPLY_CHOICE.firstSurcharge * meanPower, grown);
  return { ...estimates, supplies: { ...estimates.supplies, shifterSurcharge } };
}
