/**
 * The least area within a deadline, for operations whose supplies are given.
 *
 * Invariant: numbers of units are lowered by bisection, the largest kind first, for as long as list scheduling meets the
 * deadline. Smaller sets of units are then tried in the order of their area, from the lower bounds up.
 *
 * Cost: a search by list scheduling for each set that is tried.
 */
import { indices, largest, sum } from "../base/numbers.js";
import { bind } from "./bind.js";
import { LatencyBound } from "./bounds.js";
import { ListScheduler } from "./list.js";
import type { Search } from "./search.js";
import { type Draft, lastFinish, type Task, type Timed } from "./task.js";
import { LIST_SCHEDULING } from "./tuning.js";

/** `known` must meet the deadline. A set within the limits on units goes before any that is not. */
export function withFewestUnits(task: Task, known: Timed, { random, share }: Search): Draft {
  const scheduler = new ListScheduler(task, known.level, random);
  const bound = new LatencyBound(task, known.level, scheduler.pools);
  const pools = indices(largest(scheduler.pools) + 1);
  const kindOf = (pool: number): number => Math.floor(pool / task.supplies.length);
  const areaOfAll = (capacity: readonly number[]): number =>
    sum(capacity.map((count, pool) => count * task.kinds[kindOf(pool)].area));
  const isAllowed = (capacity: readonly number[]): boolean =>
    task.kinds.every(({ limit }, kind) => sum(capacity.filter((_, pool) => kindOf(pool) === kind)) <= limit);
  const inUse = (draft: Draft): number[] =>
    pools.map((pool) => new Set(draft.unit.filter((_, operation) => scheduler.pools[operation] === pool)).size);
  const fewest = pools.map((pool) => bound.fewestUnits(pool, task.deadline));
  let best = bind(task, known);
  function tryWith(capacity: readonly number[]): boolean {
    const timed = scheduler.search(capacity, task.deadline, share / Math.ceil(pools.length / task.kinds.length) ** 2);
    const isInTime = lastFinish(task, timed) <= task.deadline;
    if (isInTime) best = bind(task, timed);
    return isInTime;
  }

  for (const pool of pools.toSorted((a, b) => task.kinds[kindOf(b)].area - task.kinds[kindOf(a)].area)) {
    for (let tooFew = fewest[pool] - 1; inUse(best)[pool] - tooFew > 1;) {
      const middle = (tooFew + inUse(best)[pool]) >> 1;
      if (!tryWith(inUse(best).with(pool, middle))) tooFew = middle;
    }
  }
  const found = inUse(best);
  const enough = isAllowed(found) ? areaOfAll(found) : Infinity;
  const open = [fewest];
  const seen = new Set<string>();
  for (let tries = 0; tries < LIST_SCHEDULING.mostAllocations && open.length > 0; tries++) {
    const [capacity] = open.sort((a, b) => areaOfAll(a) - areaOfAll(b)).splice(0, 1);
    const isKnownToFail = capacity.every((count, pool) => count <= found[pool]);
    if (areaOfAll(capacity) >= enough || (isAllowed(capacity) && !isKnownToFail && tryWith(capacity))) break;
    const larger = pools.filter((pool) => fewest[pool] > 0).map((pool) => capacity.with(pool, capacity[pool] + 1));
    open.push(...larger.filter((next) => isAllowed(next) && seen.size < seen.add(next.join()).size));
  }
  return best;
}
