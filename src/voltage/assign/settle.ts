/**
 * Greedy timing repair and slack recovery on real supplies.
 *
 * Invariant: the timer is up to date before each choice, so the effect of any single change is known exactly. Repair
 * never lengthens the critical path, and recovery never breaks the cycle time.
 *
 * Cost: a timing pass and a scan of the blocks for each change, or in a large design for each share of them.
 */
import type { Assignment } from "./assignment.js";
import { raisePaths } from "./raise-paths.js";

/** Changes smaller than this share of a cost or delay are rounding; acting on them could go on for ever. */
const NOISE = 1e-10;
/** From so many blocks on, a pass makes this share of the changes that are of use, so that there are few passes. */
const MANY_BLOCKS = 500;
const SHARE_AT_ONCE = 0.2;
/** For each block. Round a loop, repairs on its two sides could undo each other for ever. */
const MOST_REPAIRS = 50;

/** Speeds blocks up until the cycle time is met. False if it was not. */
export function repair(assignment: Assignment): boolean {
  const { timer, deadline } = assignment;
  raisePaths(assignment);
  timer.update();
  for (let repairs = 0; timer.criticalDelay > deadline; repairs++) {
    if (repairs > MOST_REPAIRS * assignment.picks.length || !makeBestChanges(assignment, repairRate)) return false;
  }
  return true;
}

/** Repairs the timing, and then spends the slack. False if the cycle time was not met. */
export function settle(assignment: Assignment): boolean {
  const { timer } = assignment;
  if (!repair(assignment)) return false;
  for (let idleViews = 0; ; timer.update()) {
    while (makeBestChanges(assignment, recoveryRate)) idleViews = 0;
    if (++idleViews === timer.viewCount) return true;
  }
}

/** How bad a change is, or Infinity if it is of no use. */
type Rate = (assignment: Assignment, block: number, pick: number) => number;

/** The cost for each unit of lateness that the change removes. */
function repairRate(assignment: Assignment, block: number, pick: number): number {
  const { timer, deadline } = assignment;
  const path = timer.longestThrough(block);
  if (path <= deadline) return Infinity;
  const shortened = assignment.longestThrough(block, pick);
  if (shortened > deadline && shortened >= path * (1 - NOISE)) return Infinity;
  return assignment.costChange(block, pick) / (path - Math.max(shortened, deadline));
}

/** The cost, below 0, for each unit of slack that the change uses. */
function recoveryRate(assignment: Assignment, block: number, pick: number): number {
  const { timer, deadline } = assignment;
  const change = assignment.costChange(block, pick);
  if (change >= -NOISE * (1 + Math.abs(assignment.cost)) || assignment.longestThrough(block, pick) > deadline)
    return Infinity;
  return change / Math.max(assignment.blockDelayAt(block, pick) - timer.blockDelay[block], NOISE * deadline);
}

/** Makes the best change, and with it in a large design those of the next best that are still of use on their turn. */
function makeBestChanges(assignment: Assignment, rateOf: Rate): boolean {
  const { picks, options, timer } = assignment;
  const changes: { block: number; pick: number; rate: number }[] = [];
  for (let block = 0; block < picks.length; block++) {
    let bestPick = 0;
    let bestRate = Infinity;
    for (const pick of options[block]) {
      const rate = pick === picks[block] ? Infinity : rateOf(assignment, block, pick);
      if (rate >= bestRate) continue;
      bestPick = pick;
      bestRate = rate;
    }
    if (bestRate < Infinity) changes.push({ block, pick: bestPick, rate: bestRate });
  }
  if (changes.length === 0) return false;
  const count = Math.ceil(picks.length < MANY_BLOCKS ? 1 : SHARE_AT_ONCE * changes.length);
  const chosen = new Map(
    changes
      .sort((a, b) => a.rate - b.rate)
      .slice(0, count)
      .map(({ block, pick }) => [block, pick]),
  );
  // In this order the times before a block are fresh, and those after it still valid.
  for (const block of assignment.timing.order) {
    const pick = chosen.get(block);
    timer.updateStart(block);
    if (pick === undefined || rateOf(assignment, block, pick) === Infinity) continue;
    assignment.setPick(block, pick);
    timer.updateStart(block);
  }
  timer.update();
  return true;
}
