/**
 * List scheduling: the shortest schedule on given supplies and given numbers of units.
 *
 * Problem: this is resource-constrained project scheduling, which is NP-hard. Operations are taken in the order of a
 * priority, and each starts as soon as its inputs and a unit allow. The same is then done backwards, in the order of the
 * finishes, and forwards again, which closes gaps and never lengthens the schedule. Chance varies the best order so far.
 *
 * Cost: for each round, three passes of a sort and a search for free steps.
 *
 * Source: forward-backward improvement, after Valls, Ballestín and Quintanilla, Justification and RCPSP (2005).
 */
import { groupOf } from "../base/grouping.js";
import { indices, largest, sum } from "../base/numbers.js";
import type { Random } from "../base/random.js";
import { poolsOf } from "./bind.js";
import { finishOf, lastFinish, stepsOf, type Task, type Timed } from "./task.js";
import { LIST_SCHEDULING } from "./tuning.js";

export class ListScheduler {
  /** By operation. */
  readonly pools: Int32Array;
  private readonly meanSteps: number;
  /** The longest path from its start on. */
  private readonly tail: Int32Array;
  /** By pool and step: the units that are busy. */
  private readonly busy: Int16Array[];

  constructor(
    private readonly task: Task,
    private readonly level: Int32Array,
    private readonly random: Random,
  ) {
    const steps = level.map((own, operation) =>
      Math.max(stepsOf(task, operation, own, 0), stepsOf(task, operation, own, 1)),
    );
    this.pools = poolsOf(task, level);
    this.meanSteps = sum(steps) / steps.length;
    this.tail = tailsOf(task, steps);
    this.busy = indices(largest(this.pools) + 1).map(() => new Int16Array(sum(steps) + sum(task.least) + 1));
  }

  /** `capacity` is by pool. It ends early if it reaches `enough`. `share` is that of the usual work. */
  search(capacity: readonly number[], enough: number, share: number): Timed {
    const { task, level, random, tail } = this;
    const { work, mostRounds, noise, patience } = LIST_SCHEDULING;
    const rounds = Math.ceil(share * Math.min(mostRounds, work / level.length));
    let best = { start: tail, length: Infinity };
    let guide = tail.map((own) => -own);
    let guideScore = Infinity;
    let idle = 0;
    for (let round = 0; round === 0 || (round < rounds && best.length > enough); round++) {
      const spread = round === 0 ? 0 : noise * this.meanSteps * random();
      let start = this.pass(
        capacity,
        Array.from(guide, (priority) => priority + spread * random()),
        false,
      );
      if (task.dutyCycle === undefined)
        start = this.pass(capacity, this.mirrored(this.pass(capacity, this.mirrored(start), true)), false);
      const length = lastFinish(task, { level, start });
      // Of two equally long schedules, that with fewer critical operations is nearer to a shorter one.
      const score =
        length + start.filter((own, operation) => own + tail[operation] >= length).length / (level.length + 1);
      idle = score < guideScore ? 0 : idle + 1;
      if (score <= guideScore) {
        guide = start;
        guideScore = score;
      }
      if (length < best.length) best = { start, length };
      if (idle > patience) {
        guide = tail.map((own) => -own);
        guideScore = Infinity;
      }
    }
    return { level, start: best.start };
  }

  /** Priorities for a pass in the other direction. */
  private mirrored(start: Int32Array): number[] {
    return Array.from(start, (_, operation) => -finishOf(this.task, { level: this.level, start }, operation));
  }

  private pass(capacity: readonly number[], priority: number[], isBackward: boolean): Int32Array<ArrayBuffer> {
    const { task, level, pools } = this;
    const [before, earlier] = isBackward ? [task.outputs, task.to] : [task.inputs, task.from];
    const order = isBackward ? task.order.toReversed() : task.order;
    // The sort is stable, so no operation that is lifted to its inputs' priority passes them.
    for (const operation of order)
      for (let slot = before.first[operation]; slot < before.first[operation + 1]; slot++)
        priority[operation] = Math.max(priority[operation], priority[earlier[before.items[slot]]]);
    const start = new Int32Array(level.length);
    const finish = new Int32Array(level.length);
    for (const operation of [...order].sort((a, b) => priority[a] - priority[b])) {
      const busy = this.busy[pools[operation]];
      const units = capacity[pools[operation]];
      let first = 0;
      for (let slot = before.first[operation]; slot < before.first[operation + 1]; slot++)
        first = Math.max(first, finish[earlier[before.items[slot]]] + task.least[before.items[slot]]);
      let end = first + stepsOf(task, operation, level[operation], first);
      for (let step = first; step < end; step++) {
        if (busy[step] < units) continue;
        first = step + 1;
        end = first + stepsOf(task, operation, level[operation], first);
      }
      for (let step = first; step < end; step++) busy[step]++;
      start[operation] = first;
      finish[operation] = end;
    }
    const last = largest(finish);
    for (const busy of this.busy) busy.fill(0, 0, last);
    return start;
  }
}

/** By operation: the longest path from its start on, if each takes these steps. */
export function tailsOf({ order, outputs, to, least }: Task, steps: Int32Array): Int32Array<ArrayBuffer> {
  const tail = Int32Array.from(steps);
  for (const operation of order.toReversed())
    for (const edge of groupOf(outputs, operation))
      tail[operation] = Math.max(tail[operation], steps[operation] + least[edge] + tail[to[edge]]);
  return tail;
}
