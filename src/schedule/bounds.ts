/**
 * Lower bounds on latency and on units.
 *
 * Invariant: the operations of a pool that cannot start before h, and that leave at least t steps after them, must all
 * run between the two. On m units that takes at least their steps over m, and their number over m times the shortest.
 *
 * Cost: for each pool, its distinct values of h times its operations.
 *
 * Source: Rim and Jain, Lower-bound performance estimation for the high-level synthesis scheduling problem (1994).
 */
import { groupedBy } from "../base/grouping.js";
import { indices, largest, sum } from "../base/numbers.js";
import { leastEnergyBound } from "./budgets.js";
import { tailsOf } from "./list.js";
import { fastestLevels, lastFinish, soonest, stepsOf, stepsPerCycle, type Task } from "./task.js";

export class LatencyBound {
  readonly withoutLimits: number;
  /** By pool, from the one that leaves the most after it. */
  private readonly members = new Map<number, { head: number; steps: number; after: number }[]>();

  constructor(task: Task, level: Int32Array, pools: Int32Array) {
    const steps = level.map((own, operation) =>
      Math.min(stepsOf(task, operation, own, 0), stepsOf(task, operation, own, 1)),
    );
    const earliest = soonest(task, level);
    const tail = tailsOf(task, steps);
    this.withoutLimits = lastFinish(task, earliest);
    for (const own of groupedBy(indices(level.length), (operation) => pools[operation])) {
      const members = own.map((operation) => ({
        head: earliest.start[operation],
        steps: steps[operation],
        after: tail[operation] - steps[operation],
      }));
      this.members.set(
        pools[own[0]],
        members.sort((a, b) => b.after - a.after),
      );
    }
  }

  /** In steps, with so many units in a pool. */
  with(pool: number, units: number): number {
    const members = this.members.get(pool) ?? [];
    let bound = this.withoutLimits;
    for (const first of new Set(members.map(({ head }) => head))) {
      let count = 0;
      let work = 0;
      let shortest = Infinity;
      for (const { head, steps, after } of members) {
        if (head < first) continue;
        count = count + 1;
        work = work + steps;
        shortest = Math.min(shortest, steps);
        bound = Math.max(bound, first + Math.max(Math.ceil(work / units), Math.ceil(count / units) * shortest) + after);
      }
    }
    return bound;
  }

  fewestUnits(pool: number, deadline: number): number {
    let tooFew = 0;
    let enough = this.members.get(pool)?.length ?? 0;
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) >> 1;
      if (this.with(pool, middle) <= deadline) enough = middle;
      else tooFew = middle;
    }
    return enough;
  }
}

/** A divided clock cannot be faster than a steady one. */
function steady(task: Task): Task {
  return task.isDivided
    ? { ...task, kinds: task.kinds.map((kind) => ({ ...kind, steps: kind.cycles.flatMap((own) => [own, own]) })) }
    : task;
}

/** In steps, or with a divided clock in cycles. */
export function leastLatency(given: Task): number {
  const task = steady(given);
  const bound = new LatencyBound(task, fastestLevels(task), task.kindOf);
  return largest(
    task.kinds.map(({ limit }, kind) => (limit < Infinity ? bound.with(kind, limit) : bound.withoutLimits)),
  );
}

/** No schedule that meets the demands has less of its goal. */
export function goalBound(given: Task): number {
  const task = steady(given);
  const { kinds, kindOf, deadline } = task;
  const cycles = (steps: number): number => Math.ceil(steps / stepsPerCycle(task));
  if (task.goal === "latency") return cycles(leastLatency(task));
  if (task.goal === "gradient") return 0;
  if (task.goal === "area") {
    const bound = new LatencyBound(task, fastestLevels(task), kindOf);
    return sum(kinds.map(({ area }, kind) => area * bound.fewestUnits(kind, deadline)));
  }
  const energy = leastEnergyBound(task);
  if (task.goal === "edp") return energy * cycles(leastLatency(task));
  if (task.goal === "energy") return energy;
  // The mean power is at least the peak over the number of steps.
  if (task.goal === "cpf") return 1 / deadline;
  const ofOperations = sum(Array.from(kindOf, (kind) => Math.min(...kinds[kind].energy)));
  const alone = kinds.map((kind) =>
    Math.min(...kind.energy.map((own, level) => own / (kind.cycles[level] + (task.dutyCycle ? 1 : 0)))),
  );
  return Math.max(ofOperations / cycles(deadline), given.isDivided ? 0 : largest(alone));
}
