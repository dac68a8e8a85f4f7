/**
 * The Pareto front of latency, area and energy.
 *
 * Invariant: for each of some latencies, the cap on area is lowered step by step, and the least energy is found under it.
 * Points that another is as good as in all three are dropped. Units that switch may do all that others can, and start from their points.
 *
 * Source: the problem of Mukherjee, Ghosh, Dasgupta and Pal (2013).
 */
import { indices } from "../base/numbers.js";
import type { ScheduleGoal } from "../model/schedule.js";
import { leastLatency } from "./bounds.js";
import { CAP_ROUNDING, metricsOf } from "./metrics.js";
import { partOf, type Search } from "./search.js";
import { solveSchedule } from "./solve.js";
import type { Task } from "./task.js";
import { SCHEDULING } from "./tuning.js";

/** A schedule that no other of its kind beats in latency, area and energy together. */
export interface FrontPoint {
  readonly latency: number;
  readonly area: number;
  readonly energy: number;
  /** Whether its units may change their supply between operations. */
  readonly switching: boolean;
}

/** From the least latency to the task's deadline. */
export function paretoSchedules(whole: Task, given: Search): FrontPoint[] {
  const search = partOf(given, SCHEDULING.roughShare);
  const first = Math.min(whole.deadline, leastLatency(whole));
  const count = SCHEDULING.frontLatencies;
  const deadlines = indices(count).map((at) => Math.round(first + ((whole.deadline - first) * at) / (count - 1)));
  const points: FrontPoint[] = [];
  for (const isSwitching of whole.supplies.length > 1 ? [false, true] : [false]) {
    const found: FrontPoint[] = points.map((point) => ({ ...point, switching: isSwitching }));
    for (const deadline of new Set(deadlines)) {
      function areaOfBest(goal: ScheduleGoal, maxArea: number): number | undefined {
        const task = { ...whole, isSwitching, deadline, goal, maxArea };
        const draft = search.isOver() ? undefined : solveSchedule(task, search);
        if (!draft) return undefined;
        const { latency, area, energy } = metricsOf(task, draft);
        found.push({ latency, area, energy, switching: isSwitching });
        return area;
      }
      const least = areaOfBest("area", whole.maxArea) ?? 0;
      const most = areaOfBest("energy", whole.maxArea) ?? 0;
      const stride = Math.max((most - least) / SCHEDULING.frontAreas, 1e-6 * most);
      for (let cap = most - stride; cap > least;) cap = (areaOfBest("energy", cap) ?? least) - stride;
    }
    const covers = (a: FrontPoint, b: FrontPoint): boolean =>
      a.latency <= b.latency && a.area <= b.area && a.energy <= b.energy * CAP_ROUNDING;
    const isDominated = (point: FrontPoint, at: number): boolean =>
      found.some((other, rank) => covers(other, point) && (rank < at || !covers(point, other)));
    points.push(...found.filter((point, at) => !isDominated(point, at)));
  }
  return points.sort((a, b) => Number(a.switching) - Number(b.switching) || a.latency - b.latency || a.area - b.area);
}
