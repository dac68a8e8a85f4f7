/**
 * Proves the supplies of a finished placement optimal, or improves them.
 *
 * Invariant: no block moves, so the program's optimum bounds every legal result on this placement. Its solution
 * replaces the one in hand only if its shifters find places, it meets timing with their real detours, and it takes less
 * power.
 */
import type { Layout } from "../../model/layout.js";
import { levelsOf, type Picks, powerOf } from "../../model/operating-points.js";
import type { Solution } from "../../model/problem.js";
import { trueLayout } from "../../model/true-layout.js";
import { domainsOfBlocks, withDomainGroups } from "../../model/zones.js";
import { placeShifters } from "../../place/shifters/place.js";
import { solveMilp } from "../../solvers/milp.js";
import { directDelays, withLeastSkew } from "../../timing/delays.js";
import { powerLowerBound } from "../../voltage/bounds/branching.js";
import { milpModel, picksFrom } from "../../voltage/bounds/milp-model.js";
import { BOUND_ROUNDING, withoutRounding } from "../../voltage/bounds/rounding.js";
import { asPlaced, shifterDemand, withPicks } from "../search/estimates.js";
import { type Context, keepsLimits, latenessOf } from "../setup/context.js";
import { toFloorplan } from "../setup/measure.js";
import type { Success } from "../setup/outcome.js";

export interface Proved extends Success {
  /** Whether the time ran out first. */
  readonly isCutShort: boolean;
}

export async function prove(success: Success, seconds: number, signal: AbortSignal | undefined): Promise<Proved> {
  const { context, solution: found } = success;
  const essential = withLeastSkew(context.essential).delayGraph;
  if (!essential) throw new RangeError("A proof needs one delay for each block.");
  const problem = withDomainGroups(context.problem, trueLayout(context.problem, found.layout));
  const direct = directDelays(problem, essential, trueLayout(context.problem, found.layout).blocks);
  const answer = await solveMilp({ program: milpModel(problem, essential, direct), seconds }, signal);

  const other =
    answer.status === "unsolved" ? undefined : onPicks(context, found.layout, picksFrom(problem, answer.binaries));
  const solution = other && powerOf(problem, other.picks) < powerOf(problem, found.picks) ? other : found;
  const power = powerOf(problem, solution.picks);
  const bound =
    answer.status === "optimal"
      ? withoutRounding(answer.cost, power)
      : powerLowerBound(problem, essential, direct, solution.picks);
  const optimal = power <= bound * (1 + BOUND_ROUNDING);
  const floorplan = { ...toFloorplan(context, solution), proof: { lowerBound: optimal ? power : bound, optimal } };
  return { ...success, solution, floorplan, isCutShort: answer.status !== "optimal" };
}

/** The same blocks on other supplies, if that is legal. The shifters on priced wires get the best places. */
function onPicks(context: Context, layout: Layout, picks: Picks): Solution | undefined {
  const levels = levelsOf(context.problem, picks);
  const homes = domainsOfBlocks(trueLayout(context.problem, layout));
  const domains = layout.domains?.map((each, at) => ({ ...each, level: levels[homes.indexOf(at)] ?? each.level }));
  const priced = asPlaced(context, { ...layout, domains });
  const { wanted, weights } = shifterDemand(context, withPicks(priced, picks));
  const solution = { layout: placeShifters(context.problem, priced.layout, wanted, weights), picks };
  const isLegal = solution.layout.shifters.size === wanted.length && latenessOf(context, solution) <= 0;
  return isLegal && keepsLimits(context, solution) ? solution : undefined;
}
