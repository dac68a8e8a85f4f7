/**
 * The chip on several supplies.
 *
 *   choose supplies in the placement of one supply -> arrange the domains -> place, choose again and improve, by turns
 */
import { geometric, leastBy, sum } from "../base/numbers.js";
import { arrangeSupplies, cornersWithRows } from "./arrange.js";
import { type Closure, closeTiming } from "./closure.js";
import { type SupplyClusters, supplyClusters } from "./clusters.js";
import { Draft } from "./draft.js";
import type { Optimiser } from "./optimiser.js";
import { guessCrossings, moveSupplies } from "./supply-moves.js";
import { CLOSING, MULTIPLIERS, PLACING, REPEATERS, SUPPLIES } from "./tuning.js";
import { areasByCorner } from "./zoning.js";

/** "one" means that the cells were best off on one supply after all, and "unarranged" that no domains suit what is fixed. */
export type Mixed = Closure | { readonly kind: "one" } | { readonly kind: "unarranged" };

/** It goes on from a chip on one supply. If it closes, the optimiser's draft is the result. */
export async function placeOnSeveralSupplies(optimiser: Optimiser, mayEndOnOne: boolean): Promise<Mixed> {
  const { task, effort, pace } = optimiser.draft.setting;
  const clusters = supplyClusters(optimiser.draft);
  await chooseSupplies(optimiser, clusters);
  if (mayEndOnOne && cornersWithRows(optimiser.draft).length === 1) return { kind: "one" };
  const zoning = arrangeSupplies(optimiser.prices(0));
  if (!zoning) return { kind: "unarranged" };

  optimiser.zoning = zoning;
  optimiser.goal = { deadline: (1 - CLOSING.margin) * task.cycleTime, leastWorth: 0, mostWorth: MULTIPLIERS.mostWorth };
  optimiser.placeGlobally(PLACING.reordering, { keepsPrices: true });
  optimiser.rebuffer(REPEATERS.inertia, { keepsPrices: true });
  await optimiser.improve(1);
  const stages = SUPPLIES.stages;
  for (let stage = 0; stage < stages && !pace.hasSpent(SUPPLIES.timeShare); stage++) await firmUp(optimiser, clusters);
  for (let retry = 0; ; retry++) {
    optimiser.placeGlobally(PLACING.refining);
    await optimiser.improve(effort.rounds);
    const closure = await closeTiming(optimiser);
    if (closure.kind !== "late" || retry === CLOSING.mostRetries || pace.hasSpent(1)) return closure;
    const { goal } = optimiser;
    optimiser.goal = { ...goal, deadline: goal.deadline - Math.max(closure.lateness, CLOSING.margin * task.cycleTime) };
    await firmUp(optimiser, clusters);
  }
}

async function firmUp(optimiser: Optimiser, clusters: SupplyClusters): Promise<void> {
  optimiser.placeGlobally(PLACING.refining);
  await optimiser.improve(1);
  for (let round = 1; round < optimiser.draft.setting.effort.rounds; round++) {
    const { zoning } = optimiser;
    moveSupplies(optimiser.prices(), { clusters, offered: zoning.corners, zoning, inertia: SUPPLIES.inertia });
    await optimiser.improve(1);
  }
}

/** The cells stay where they are, and the wires between supplies are guessed. */
async function chooseSupplies(optimiser: Optimiser, clusters: SupplyClusters): Promise<void> {
  const { setting, cells } = optimiser.draft;
  const { task, effort, pace } = setting;
  const draft = new Draft(setting, cells, 0);
  optimiser.goOnWith(draft);
  const deadline = (1 - SUPPLIES.margin) * task.cycleTime - task.supplyUncertainty;
  optimiser.goal = { deadline, leastWorth: 0, mostWorth: MULTIPLIERS.mostWorth };
  let offered = [...new Set(clusters.allowed.flat())].sort((a, b) => a - b);
  keepTo(draft, clusters, offered);
  for (let round = 0; round < effort.supplyRounds; round++) {
    const progress = (round + 1) / effort.supplyRounds;
    if ((await pace.isBehind(1)) && progress < 1) continue;
    guessCrossings(draft);
    const prices = optimiser.prices(geometric(SUPPLIES.firstStep, SUPPLIES.lastStep, progress));
    moveSupplies(prices, { clusters, offered, inertia: progress * SUPPLIES.inertia });
    if (progress < SUPPLIES.narrowingFrom) continue;
    offered = worthwhile(draft, clusters, offered);
    keepTo(draft, clusters, offered);
  }
  optimiser.isRepair = true;
  for (let round = 0; round < SUPPLIES.mostRepairs; round++) {
    guessCrossings(draft);
    if (draft.timer.update(deadline + SUPPLIES.margin * task.cycleTime)) break;
    moveSupplies(optimiser.prices(SUPPLIES.lastStep), { clusters, offered, inertia: 0, onlyUp: true });
  }
  optimiser.isRepair = false;
}

/** Drops the supplies with the fewest cells, while there are too many or one is not worth a domain. */
function worthwhile(draft: Draft, { allowed }: SupplyClusters, offered: readonly number[]): number[] {
  const { mostSupplies, mostDomains } = draft.setting.task;
  const areas = areasByCorner(draft);
  let kept = [...offered];
  for (;;) {
    const isSmall = (corner: number): boolean => areas[corner] < SUPPLIES.leastShare * sum(areas);
    const isNeeded = (corner: number): boolean =>
      allowed.some((own) => own.includes(corner) && !own.some((other) => other !== corner && kept.includes(other)));
    const isCrowded = kept.length > Math.min(mostSupplies, mostDomains + 1, SUPPLIES.mostSupplies);
    // Timing hangs on the highest supply, however few cells it has.
    const spare = kept.filter((corner) => (corner === kept[0] ? areas[corner] === 0 : isCrowded || isSmall(corner)));
    const dropped = leastBy(
      spare.filter((corner) => !isNeeded(corner)),
      (corner) => areas[corner],
    );
    if (dropped === undefined) return kept;
    kept = kept.filter((corner) => corner !== dropped);
  }
}

/** Each cluster that is on another supply goes to the next higher of these, or else to the next lower. So do the buffers. */
function keepTo(draft: Draft, { members, allowed }: SupplyClusters, offered: readonly number[]): void {
  const { delays } = draft;
  const nearest = (corners: readonly number[], present: number): number =>
    corners.findLast((corner) => corner <= present) ?? corners.at(0) ?? present;
  members.forEach((cells, cluster) => {
    const corners = allowed[cluster].filter((corner) => offered.includes(corner));
    const corner = nearest(corners, delays.cornerOf[cells[0]]);
    for (const cell of cells) delays.setCorner(cell, corner);
  });
  for (const instance of draft.live)
    if (draft.isAdded(instance)) delays.setCorner(instance, nearest(offered, delays.cornerOf[instance]));
}
