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
import { largest, sum } from "../base/numbers.js";
import { leastEnergyBound } from "./budgets.js";
import { asap, durations, fastestLevels, lastFinish, tailsOf, type Task, wholeCycles } from "./task.js";

export class LatencyBound {
  readonly withoutLimits: number;
  /** The operations, sorted by the steps that must follow them, the most first. */
  private readonly operations: { pool: number; head: number; steps: number; after: number }[];

  constructor(task: Task, level: Int32Array, pools: Int32Array) {
    const steps = durations(task, level, "min");
    const earliest = asap(task, level);
    const tail = tailsOf(task, steps);
    this.withoutLimits = lastFinish(task, earliest);
    this.operations = Array.from(pools, (pool, operation) => ({
      pool,
      head: earliest.start[operation],
      steps: steps[operation],
      after: tail[operation] - steps[operation],
    })).sort((a, b) => b.after - a.after);
  }

  /** In steps, with so many units in a pool. */
  with(pool: number, units: number): number {
    const members = this.operations.filter((operation) => operation.pool === pool);
    let bound = this.withoutLimits;
    for (const first of new Set(members.map(({ head }) => head))) {
      let count = 0;
      let work = 0;
      let shortest = Infinity;
      for (const { head, steps, after } of members) {
        if (head < first) continue;
        count++;
        work += steps;
        shortest = Math.min(shortest, steps);
        bound = Math.max(bound, first + Math.max(Math.ceil(work / units), Math.ceil(count / units) * shortest) + after);
      }
    }
    return bound;
  }

  fewestUnits(pool: number, deadline: number): number {
    let tooFew = 0;
    let enough = this.operations.filter((operation) => operation.pool === pool).length;
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) >> 1;
      if (this.with(pool, middle) <= deadline) enough = middle;
      else tooFew = middle;
    }
    return enough;
  }
}

/** A divided clock cannot be faster than an undivided one, so bounds for that hold for both. */
function undivided(task: Task): Task {
  if (!task.isDivided) return task;
  const kinds = task.kinds.map((kind) => ({ ...kind, steps: kind.cycles.flatMap((cycles) => [cycles, cycles]) }));
  return { ...task, kinds };
}

/** In steps, or with a divided clock in cycles. */
export function leastLatency(given: Task): number {
  const task = undivided(given);
  const bound = new LatencyBound(task, fastestLevels(task), task.kindOf);
  return largest(
    task.kinds.map(({ limit }, kind) => (limit < Infinity ? bound.with(kind, limit) : bound.withoutLimits)),
  );
}

/** A lower bound on the goal of any feasible schedule. */
export function goalBound(given: Task): number {
  const task = undivided(given);
  const { kinds, kindOf, deadline } = task;
  if (task.goal === "latency") return wholeCycles(task, leastLatency(task));
  if (task.goal === "gradient") return 0;
  if (task.goal === "area") {
    const bound = new LatencyBound(task, fastestLevels(task), kindOf);
    return sum(kinds.map(({ area }, kind) => area * bound.fewestUnits(kind, deadline)));
  }
  const energy = leastEnergyBound(task);
  if (task.goal === "edp") return energy * wholeCycles(task, leastLatency(task));
  if (task.goal === "energy") return energy;
  // The mean power is at least the peak over the number of steps.
  if (task.goal === "cpf") return 1 / deadline;
  const ofOperations = sum(Array.from(kindOf, (kind) => Math.min(...kinds[kind].energy)));
  const alone = kinds.map((kind) =>
    Math.min(...kind.energy.map((energy, level) => energy / (kind.cycles[level] + (task.dutyCycle ? 1 : 0)))),
  );
  return Math.max(ofOperations / wholeCycles(task, deadline), given.isDivided ? 0 : largest(alone));
}
