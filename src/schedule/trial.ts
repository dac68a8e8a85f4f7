/**
 * A schedule as annealing sees it: a unit and a level for each operation, and one order of them all.
 *
 * Invariant: the order respects the dependencies. Timing it starts each operation as soon as its inputs, its unit and its
 * release time allow, so only the deadline, the caps and maximum separations can be broken. Every schedule arises from some state.
 *
 * Cost: a pass over the operations and their inputs, and one more for each maximum separation that holds one back.
 */
import { indices, largest, sum } from "../base/numbers.js";
import type { Dependency } from "../model/dataflow.js";
import type { ScheduleMetrics } from "../model/schedule.js";
import { CAP_ROUNDING, fluctuationOf, powerProfile, stepLengths, unitsOf } from "./metrics.js";
import { type Draft, stepsPerCycle, tailsOf, type Task } from "./task.js";

/** The wire delays of a placed datapath, and the schedule that was placed. Units then keep their numbers. */
export interface Placed {
  /** By driving unit and reading unit: the steps that a transfer takes. */
  readonly transferSteps: readonly Int32Array[];
  readonly earlier: Draft;
}

export class ScheduleTrial implements Draft {
  /** All of the state in one array, so that it is quick to keep and to restore. */
  readonly state: Int32Array;
  readonly level: Int32Array;
  readonly unit: Int32Array;
  readonly release: Int32Array;
  readonly order: Int32Array;
  /** By unit. It counts only where units cannot switch. */
  readonly unitLevel: Int32Array;
  readonly start: Int32Array;
  /** By kind: its units. Where each operation has a unit to itself, the list is empty. */
  readonly unitsOfKind: number[][];
  /** As of the last timing: the steps by which constraints are broken, in all. */
  excess = 0;
  /** Whether the power or the length of each step counts. Only then can an operation gain by waiting. */
  readonly needsProfile: boolean;

  private readonly finish: Int32Array;
  private readonly earliest: Int32Array;
  /** By operation: the fewest steps that follow it. Lateness counts wherever it is certain, which shows the search where it begins. */
  private readonly after: Int32Array;
  private readonly free: Int32Array;
  private readonly lastLevel: Int32Array;
  private readonly shifterEnergy: Float64Array;
  /** The dependencies that have a maximum separation. */
  private readonly bounded: readonly Dependency[];
  private metrics = { latency: 0, energy: 0, area: 0, peakPower: 0 };

  constructor(
    readonly task: Task,
    first: Draft,
    private readonly placed?: Placed,
  ) {
    const { kinds, kindOf, graph, library, goal } = task;
    const count = kindOf.length;
    const sharesAll = placed !== undefined || goal === "area" || task.maxArea < Infinity;
    const used = unitsOf(task, first);
    let unitCount = largest(first.unit) + 1;
    this.unitsOfKind = kinds.map(({ limit }, kind) => {
      const units = used.filter((each) => each.kind === kind).map(({ unit }) => unit);
      const operationCount = kindOf.filter((other) => other === kind).length;
      const most = Math.min(limit < Infinity ? limit : units.length + task.supplies.length, operationCount);
      while (!placed && units.length < most) units.push(unitCount++);
      return limit < Infinity || sharesAll ? units : [];
    });
    this.state = new Int32Array(5 * count + unitCount + count);
    [this.level, this.unit, this.release, this.order, this.start] = indices(5).map((part) =>
      this.state.subarray(part * count, (part + 1) * count),
    );
    this.unitLevel = this.state.subarray(5 * count);
    this.level.set(first.level);
    first.unit.forEach((unit, operation) => {
      this.unit[operation] = this.unitsOfKind[kindOf[operation]].length > 0 ? unit : unitCount + operation;
      this.unitLevel[this.unit[operation]] = first.level[operation];
    });
    this.order.set(task.order.toSorted((a, b) => first.start[a] - first.start[b]));
    this.finish = new Int32Array(count);
    this.earliest = new Int32Array(count);
    this.free = new Int32Array(this.unitLevel.length);
    this.lastLevel = new Int32Array(this.unitLevel.length);
    const fewest = kindOf.map((kind) => Math.min(...kinds[kind].steps));
    this.after = tailsOf(task, fewest).map((tail, operation) => tail - fewest[operation]);
    this.shifterEnergy = Float64Array.from(graph.dependencies, ({ isOrderOnly }) =>
      isOrderOnly ? 0 : (library.shifterEnergy ?? 0),
    );
    this.bounded = graph.dependencies.filter(({ most }) => most !== undefined);
    this.needsProfile = task.isDivided || task.maxPeak < Infinity || ["peak", "gradient", "cpf"].includes(goal);
  }

  /** Times the state, and returns its metrics, with the latency in steps. Those of power are there only if they count. */
  time(): ScheduleMetrics {
    const { task, start, finish, earliest } = this;
    earliest.set(this.release);
    let tooFar = 0;
    for (let pass = 0; pass === 0 || (tooFar > 0 && pass <= this.bounded.length); pass++) {
      this.pass();
      tooFar = 0;
      for (const { from, to, most = 0 } of this.bounded) {
        const over = start[to] - finish[from] - most * stepsPerCycle(task);
        if (over > 0) earliest[from] = Math.max(earliest[from], start[from] + over);
        tooFar += Math.max(0, over);
      }
    }
    const overArea = this.metrics.area - task.maxArea * CAP_ROUNDING;
    this.excess += tooFar + (overArea > 0 ? 1 + (overArea * start.length) / task.maxArea : 0);
    return this.needsProfile ? this.withPower() : this.metrics;
  }

  /** Puts the order into that of the starts, which changes no start. An operation that moves to another unit then fits in by time. */
  sortOrder(): void {
    const { order, start } = this;
    for (let at = 1; at < order.length; at++) {
      const operation = order[at];
      let place = at;
      for (; place > 0 && start[order[place - 1]] > start[operation]; place--) order[place] = order[place - 1];
      order[place] = operation;
    }
  }

  private pass(): void {
    const { order, unit, level, start, finish, free, lastLevel, earliest, shifterEnergy, metrics, after } = this;
    const { kinds, kindOf, inputs, from, least, library, graph } = this.task;
    const deadline = this.task.isDivided ? Infinity : this.task.deadline;
    const switchEnergy = library.switchEnergy ?? 0;
    const transferSteps = this.placed?.transferSteps;
    let latency = 0;
    let energy = 0;
    let area = 0;
    let late = 0;
    free.fill(0);
    for (let at = 0; at < order.length; at++) {
      const operation = order[at];
      const kind = kinds[kindOf[operation]];
      const host = unit[operation];
      let first = Math.max(earliest[operation], free[host]);
      for (let slot = inputs.first[operation]; slot < inputs.first[operation + 1]; slot++) {
        const edge = inputs.items[slot];
        const wire = transferSteps && !graph.dependencies[edge].isOrderOnly ? transferSteps[unit[from[edge]]][host] : 0;
        first = Math.max(first, finish[from[edge]] + Math.max(least[edge], wire));
        if (level[from[edge]] > level[operation]) energy += shifterEnergy[edge];
      }
      if (free[host] === 0) area += kind.area;
      else if (lastLevel[host] !== level[operation]) energy += switchEnergy;
      energy += kind.energy[level[operation]];
      lastLevel[host] = level[operation];
      start[operation] = first;
      const end = (free[host] = finish[operation] = first + kind.steps[2 * level[operation] + (first & 1)]);
      if (end > latency) latency = end;
      if (end + after[operation] > deadline) late += end + after[operation] - deadline;
    }
    metrics.latency = latency;
    metrics.energy = energy;
    metrics.area = area;
    this.excess = late;
  }

  private withPower(): ScheduleMetrics {
    const { task } = this;
    const lengths = stepLengths(task, this);
    const profile = powerProfile(task, this, lengths);
    const latency = task.isDivided ? sum(lengths) : this.metrics.latency;
    if (task.isDivided) this.excess += Math.max(0, latency - task.deadline);
    for (const power of profile) if (power > task.maxPeak * CAP_ROUNDING) this.excess += power / task.maxPeak - 1 / 2;
    return { ...this.metrics, latency, peakPower: largest(profile), ...fluctuationOf(task, profile) };
  }
}
