/**
 * The first choice of supplies, in the placement of the chip on one supply.
 *
 * Problem: the cells stay where they are, and a wire between two supplies is guessed to grow by a hop. Clusters move under
 * the prices, and buffers and drive strengths follow. Prices favour extremes, so the choice swings between too slow and
 * too fast, and passes over the supplies in the middle. Each supply is therefore tried as the lowest, and the best
 * choice that any round met is kept. It may be a little late, since placing it will change its timing anyway.
 *
 * Cost: for each round, a timing and a minimum cut for each supply.
 */
import { geometric, leastBy, sortedDistinct, sum } from "../base/numbers.js";
import { cornersWithRows } from "./arrange.js";
import { latenessOf } from "./closure.js";
import type { SupplyClusters } from "./clusters.js";
import { Draft, type DraftCells } from "./draft.js";
import type { Optimiser } from "./optimiser.js";
import { rebuffered } from "./rebuffer.js";
import { guessCrossings, guessedCost, moveSupplies } from "./supply-moves.js";
import { MULTIPLIERS, REPEATERS, SIZING, SUPPLIES, TIME_SHARES } from "./tuning.js";
import { areasByCorner } from "./zoning.js";

export interface Choice {
  /** Without any shifters of their own: the timer has them where they are needed. */
  readonly cells: DraftCells;
  readonly score: number;
  /** Whether it uses a supply that would do for the whole chip, so that late cells always have somewhere to go. */
  readonly isSafe: boolean;
}

/** The choices that are worth placing, from the best. The optimiser must hold a chip on one supply. */
export async function firstChoices(optimiser: Optimiser, clusters: SupplyClusters): Promise<Choice[]> {
  const { setting, cells } = optimiser.draft;
  const deadline = setting.task.cycleTime - setting.task.supplyUncertainty;
  optimiser.goal = { deadline, leastWorth: 0, mostWorth: MULTIPLIERS.mostWorth };
  const corners = sortedDistinct(clusters.allowed.flat());
  const needed = Math.max(...new Set(clusters.allowed.map(([highest]) => highest)), optimiser.zoning.corners[0] + 1);
  const lowests = corners.filter((corner) => corner >= needed).slice(0, SUPPLIES.mostLowests);
  const choices: Choice[] = [];
  for (const lowest of lowests.length > 0 ? lowests : corners.slice(-1)) {
    if (choices.length > 0 && setting.progress.hasSpent(TIME_SHARES.firstSupplies)) break;
    optimiser.startAnew(new Draft(setting, cells, 0));
    const offered = corners.filter((corner) => corner <= lowest);
    choices.push(...(await search(optimiser, clusters, offered)));
  }
  return byScore(choices).slice(0, SUPPLIES.mostChoices);
}

const byScore = (choices: readonly Choice[]): Choice[] => choices.toSorted((a, b) => a.score - b.score || 0);

/** The best, and then the best safe one if that is another. */
function bestOf(choices: readonly Choice[]): Choice[] {
  const [best, ...others] = byScore(choices);
  return best.isSafe ? [best] : [best, ...others.filter(({ isSafe }) => isSafe).slice(0, 1)];
}

async function search(optimiser: Optimiser, clusters: SupplyClusters, given: readonly number[]): Promise<Choice[]> {
  const { setting } = optimiser.draft;
  const { supplyRounds } = setting.effort;
  const safeCorner = Math.max(optimiser.zoning.corners[0], given[0]);
  let offered = given;
  let lastGain = { round: 0, score: Infinity };
  let best: Choice[] = [];
  for (let round = 1; round <= Math.min(supplyRounds, lastGain.round + SUPPLIES.patience); round++) {
    const progress = round / supplyRounds;
    if (round > 1 && setting.progress.hasSpent(TIME_SHARES.firstSupplies)) break;
    guessCrossings(optimiser.draft);
    const prices = optimiser.prices(geometric(SUPPLIES.firstStep, SUPPLIES.lastStep, progress));
    const isGuarded = progress > SUPPLIES.guardedFrom;
    moveSupplies(prices, {
      clusters,
      offered,
      freedom: isGuarded ? "withinSlack" : "full",
      inertia: progress * SUPPLIES.inertia,
    });
    const buildable = worthwhile(optimiser.draft, clusters, offered);
    // A higher supply that nothing uses yet may still be needed.
    if (isGuarded) offered = offered.filter((corner) => corner < buildable[0] || buildable.includes(corner));
    keepTo(optimiser.draft, clusters, buildable);
    if (round % SUPPLIES.roundsPerRebuffering === 0) rebufferInPlace(optimiser);
    const score = scoreOf(optimiser);
    if (!isGuarded || score < (1 - SUPPLIES.leastGain) * lastGain.score) lastGain = { round, score };
    const isSafe = cornersWithRows(optimiser.draft)[0] <= safeCorner;
    best = bestOf([...best, { cells: optimiser.draft.cells, score, isSafe }]);
    await setting.progress.made("supplies");
  }
  return best;
}

function rebufferInPlace(optimiser: Optimiser): void {
  guessCrossings(optimiser.draft);
  const cells = rebuffered(optimiser.prices(0), (_, near) => near, REPEATERS.inertia, { addsShifters: false });
  optimiser.goOnWith(new Draft(optimiser.draft.setting, cells, 0));
  guessCrossings(optimiser.draft);
  optimiser.resize(SIZING.inertia);
}

/** The cost, with what it would take to make up for being late. That gets dearer the more there is. */
function scoreOf({ draft, rates, goal }: Optimiser): number {
  const { cycleTime } = draft.setting.task;
  guessCrossings(draft);
  const late = Math.max(0, latenessOf(draft) + cycleTime - goal.deadline) / cycleTime;
  // On one supply there is no higher one for the late cells to go to.
  if (late > 0 && cornersWithRows(draft).length === 1) return Infinity;
  return guessedCost(draft, rates) + rates.speed * cycleTime * late * (1 + late / SUPPLIES.tolerableLateness);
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
