/**
 * Timing closure on legal cells.
 *
 * Invariant: every round ends with all cells on sites, and is then timed with the true loads of their wires. Only such a
 * state is ever a result. While it is late, or breaks a limit on slew or load, prices only rise.
 */
import { smallest } from "../base/numbers.js";
import { slacksOf } from "../gates/slack.js";
import type { Draft } from "./draft.js";
import type { Optimiser } from "./optimiser.js";
import { CLOSING, MULTIPLIERS, PLACING } from "./tuning.js";

/** `lateness` is that of the best round, and is at most 0 if only a limit was broken. */
export type Closure =
  { readonly kind: "closed" } | { readonly kind: "full" } | { readonly kind: "late"; readonly lateness: number };

export function isClosed(draft: Draft): boolean {
  return draft.timer.update(draft.setting.task.cycleTime) && draft.limitFaults().length === 0;
}

export function latenessOf({ timer, setting }: Draft): number {
  timer.update(setting.task.cycleTime);
  return -smallest(slacksOf(timer, setting.task.cycleTime).ends);
}

/** If it closes, the optimiser's draft is the result. */
export async function closeTiming(optimiser: Optimiser): Promise<Closure> {
  const { progress } = optimiser.draft.setting;
  const { goal } = optimiser;
  if (!optimiser.placeLegally({ share: 1, isNearlyLegal: false })) return { kind: "full" };
  await progress.made("legal");
  let best = { lateness: Infinity, round: 0 };
  try {
    for (let round = 0; !isClosed(optimiser.draft); round++) {
      const lateness = latenessOf(optimiser.draft);
      if (lateness < best.lateness) best = { lateness, round };
      if (round === CLOSING.mostRounds || round - best.round >= CLOSING.patience)
        return { kind: "late", lateness: best.lateness };
      optimiser.isRepair = true;
      optimiser.goal = { ...goal, mostWorth: MULTIPLIERS.mostWorth };
      optimiser.rebuffer(CLOSING.inertia);
      optimiser.resize(CLOSING.inertia);
      if (!optimiser.placeLegally({ share: CLOSING.movesShare, isNearlyLegal: true })) {
        // The repairs have outgrown a tile, so the die and its cuts must follow.
        await optimiser.placeGlobally(PLACING.refining);
        if (!optimiser.placeLegally({ share: 1, isNearlyLegal: false })) return { kind: "full" };
      }
      await progress.made("repair");
    }
    return { kind: "closed" };
  } finally {
    optimiser.isRepair = false;
    optimiser.goal = goal;
  }
}
