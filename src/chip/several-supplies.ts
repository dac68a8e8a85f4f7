/**
 * The chip on several supplies.
 *
 *   choose supplies in the placement of one supply -> arrange the domains -> place, choose again and improve, by turns
 */
import { arrangeSupplies, cornersWithRows } from "./arrange.js";
import { type Closure, closeTiming, latenessOf } from "./closure.js";
import { type SupplyClusters, supplyClusters } from "./clusters.js";
import { Draft } from "./draft.js";
import { firstChoices } from "./first-supplies.js";
import type { Optimiser } from "./optimiser.js";
import { type Freedom, guessCrossings, moveSupplies } from "./supply-moves.js";
import { CLOSING, MULTIPLIERS, PLACING, REPEATERS, SUPPLIES, TIME_SHARES } from "./tuning.js";

const { severalSupplies: timeShare } = TIME_SHARES;

/** "one" means that the cells were best off on the rival's one supply, and "unarranged" that no domains suit what is fixed. */
export type Mixed = Closure | { readonly kind: "one" } | { readonly kind: "unarranged" };

/** It goes on from a chip on one supply, and may end on a lower one. If it closes, the optimiser's draft is the result. */
export async function placeOnSeveralSupplies(optimiser: Optimiser, rivalCorner: number | undefined): Promise<Mixed> {
  const { setting } = optimiser.draft;
  const clusters = supplyClusters(optimiser.draft);
  let outcome: Mixed = { kind: "one" };
  for (const { cells, isSafe } of await firstChoices(optimiser, clusters)) {
    const draft = new Draft(setting, cells, 0);
    const corners = cornersWithRows(draft);
    if (corners.length === 1 && corners[0] === rivalCorner) break;
    guessCrossings(draft);
    optimiser.goal = {
      deadline: (1 - CLOSING.margin) * setting.task.cycleTime,
      leastWorth: 0,
      mostWorth: SUPPLIES.firstWorth,
    };
    optimiser.startAnew(draft);
    outcome = await placeInDomains(optimiser, clusters, isSafe ? CLOSING.mostRetries : 0);
    if (outcome.kind === "closed" || (rivalCorner !== undefined && setting.progress.hasSpent(timeShare))) break;
  }
  return outcome;
}

async function placeInDomains(optimiser: Optimiser, clusters: SupplyClusters, mostRetries: number): Promise<Mixed> {
  const { task, effort, progress } = optimiser.draft.setting;
  const zoning = arrangeSupplies(optimiser.prices(0));
  if (!zoning) return { kind: "unarranged" };

  optimiser.zoning = zoning;
  await optimiser.placeGlobally(PLACING.reordering, { keepsPrices: true });
  optimiser.rebuffer(REPEATERS.inertia, { keepsPrices: true });
  for (let stage = 0; stage < SUPPLIES.stages && !progress.hasSpent(timeShare); stage++) {
    await firmUp(optimiser, clusters);
    if (latenessOf(optimiser.draft) < 0) break;
  }
  for (let retry = 0; ; retry++) {
    await optimiser.placeGlobally(PLACING.refining);
    await optimiser.improve(effort.rounds, timeShare);
    const closure = await closeTiming(optimiser);
    if (closure.kind !== "late" || retry === mostRetries || progress.hasSpent(timeShare)) return closure;
    const { goal } = optimiser;
    optimiser.goal = { ...goal, deadline: goal.deadline - Math.max(closure.lateness, CLOSING.margin * task.cycleTime) };
    await firmUp(optimiser, clusters, "up");
  }
}

async function firmUp(optimiser: Optimiser, clusters: SupplyClusters, freedom: Freedom = "withinSlack"): Promise<void> {
  await optimiser.placeGlobally(PLACING.refining);
  await optimiser.improve(1, timeShare);
  for (let round = 1; round < optimiser.draft.setting.effort.rounds; round++) {
    const { zoning } = optimiser;
    moveSupplies(optimiser.prices(), {
      clusters,
      offered: zoning.corners,
      zoning,
      freedom,
      inertia: SUPPLIES.inertia,
    });
    await optimiser.improve(1, timeShare);
  }
  const { goal } = optimiser;
  optimiser.goal = { ...goal, mostWorth: Math.min(MULTIPLIERS.mostWorth, SUPPLIES.worthGrowth * goal.mostWorth) };
}
