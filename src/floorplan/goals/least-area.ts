/**
 * The least area, where that is nearly all that counts.
 *
 * Problem: a free die settles where the cost of its area balances the penalty on overflow, and blocks that fit it have
 * no reason to pack closer. In a smaller, fixed die, the penalty rises until they do.
 *
 * Invariant: each step plans on a die with a share less dead space than the best so far. The first that fails, or
 * scores no better, ends the search.
 */
import { roundUpTo } from "../../base/numbers.js";
import { withRetries } from "../restarts/best-of.js";
import type { Runner } from "../restarts/runner.js";
import { varied } from "../setup/context.js";
import { workloadFor } from "../setup/effort.js";
import { scoreOf } from "../setup/objective.js";
import type { Success } from "../setup/outcome.js";
import { LEAST_AREA } from "./tuning.js";

const DIGITS = 6;

export async function withLeastArea(first: Success, runner: Runner): Promise<Success> {
  const { settings } = first.context;
  const { area, wirelength } = settings.weights;
  if (settings.outline || area < LEAST_AREA.dominance * wirelength || area === 0) return first;
  let best = first;
  const steps = Math.min(LEAST_AREA.mostSteps, LEAST_AREA.totalMoves / workloadFor("normal", first.context).moves);
  for (let step = 0; step < steps && !runner.isOver(); step++) {
    const { die, metrics } = best.floorplan;
    const factor = Math.sqrt((1 - metrics.deadSpace) / (1 - LEAST_AREA.deadSpaceShare * metrics.deadSpace));
    const outline = { width: roundUpTo(die.width * factor, DIGITS), height: roundUpTo(die.height * factor, DIGITS) };
    const context = varied(first.context, {}, { outline, isTrialDie: true });
    const next = await withRetries(context, runner, LEAST_AREA.retries);
    if (next.status !== "ok" || scoreOf(context, next.floorplan.metrics) >= scoreOf(context, metrics)) break;
    best = next;
  }
  return best;
}
