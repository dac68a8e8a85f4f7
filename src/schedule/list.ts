/**
 * List scheduling: the shortest schedule on given supplies and given numbers of units.
 *
 * Problem: this is resource-constrained project scheduling, which is NP-hard. Operations are taken in the order of a
 * priority, and each starts as soon as its inputs and a unit allow. The same is then done backwards, in the order of the
 * finishes, and forwards again, which closes gaps and never lengthens the schedule. Each further round adds noise to the best order so far.
 *
 * Cost: for each round, three passes of a sort and a search for free steps.
 *
 * Source: forward-backward improvement, after Valls, Ballestín and Quintanilla, Justification and RCPSP (2005).
 */
import { indices, largest, sum } from "../base/numbers.js";
import type { Random } from "../base/random.js";
import { poolOf } from "./bind.js";
import { durations, finishOf, lastFinish, stepsOf, tailsOf, type Task, type Timed } from "./task.js";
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
    const steps = durations(task, level, "max");
    this.pools = level.map((_, operation) => poolOf(task, operation, level[operation]));
    this.meanSteps = sum(steps) / steps.length;
    this.tail = tailsOf(task, steps);
    this.busy = indices(largest(this.pools) + 1).map(() => new Int16Array(sum(steps) + sum(task.least) + 1));
  }

  /** `capacity` gives the units of each pool, and `share` a factor on the work. The search ends once a schedule takes at most `enough` steps. */
  search(capacity: readonly number[], enough: number, share: number): Timed {
    const { task, level, random, tail } = this;
    const { work, mostRounds, noise, patience } = LIST_SCHEDULING;
    const rounds = Math.ceil(share * Math.min(mostRounds, work / level.length));
    let best = { start: tail, length: Infinity };
    const criticalFirst = tail.map((steps) => -steps);
    let guide = criticalFirst;
    let guideScore = Infinity;
    let idle = 0;
    for (let round = 0; round === 0 || (round < rounds && best.length > enough); round++) {
      const spread = round === 0 ? 0 : noise * this.meanSteps * random();
      const noisy = Array.from(guide, (priority) => priority + spread * random());
      let start = this.pass(capacity, noisy, false);
      if (task.dutyCycle === undefined)
        start = this.pass(capacity, this.mirrored(this.pass(capacity, this.mirrored(start), true)), false);
      const length = lastFinish(task, { level, start });
      // Of two equally long schedules, that with fewer critical operations is nearer to a shorter one.
      const critical = start.filter((step, operation) => step + tail[operation] >= length);
      const score = length + critical.length / (level.length + 1);
      idle = score < guideScore ? 0 : idle + 1;
      if (score <= guideScore) {
        guide = start;
        guideScore = score;
      }
      if (length < best.length) best = { start, length };
      if (idle > patience) {
        guide = criticalFirst;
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
