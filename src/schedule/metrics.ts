/** A schedule's latency, energy, area and power, and whether it meets its task's constraints. */
import { groupedBy } from "../base/grouping.js";
import { indices, largest, roundTo, sum } from "../base/numbers.js";
import type { Dependency } from "../model/dataflow.js";
import type { ScheduleGoal, ScheduleMetrics } from "../model/schedule.js";
import { stepLength } from "./delays.js";
import { type Draft, finishOf, lastFinish, stepsPerCycle, type Task, type Timed, wholeCycles } from "./task.js";

/** The cycles of each step up to the last one in use. With a divided clock, each is as long as its slowest operation needs. */
export function stepLengths(task: Task, timed: Timed): number[] {
  const { kinds, kindOf, dutyCycle, library } = task;
  const lengths = indices(lastFinish(task, timed)).map((step) => stepLength(step, dutyCycle));
  if (!task.isDivided) return lengths;
  for (const [operation, step] of timed.start.entries())
    lengths[step] = Math.max(lengths[step], kinds[kindOf[operation]].cycles[timed.level[operation]]);
  return lengths.map((needed) => Math.min(...(library.dividers ?? [needed]).filter((divider) => divider >= needed)));
}

/** By step: the energy that its operations take in a cycle. `counts` chooses among them. */
export function powerProfile(
  task: Task,
  timed: Timed,
  lengths: readonly number[],
  counts?: (operation: number) => boolean,
): number[] {
  const { kinds, kindOf } = task;
  const profile = lengths.map(() => 0);
  for (let operation = 0; operation < kindOf.length; operation++) {
    if (counts && !counts(operation)) continue;
    const start = timed.start[operation];
    const finish = finishOf(task, timed, operation);
    let cycles = 0;
    for (let step = start; step < finish; step++) cycles += lengths[step];
    const power = kinds[kindOf[operation]].energy[timed.level[operation]] / cycles;
    for (let step = start; step < finish; step++) profile[step] += power;
  }
  return profile;
}

/** How much the power varies over the steps. Idle steps up to the deadline count, since the next computation begins there. A divided clock has none. */
export function fluctuationOf(
  { deadline, isDivided }: Task,
  profile: readonly number[],
): { gradient: number; cpf: number } {
  const count = isDivided || deadline === Infinity ? profile.length : Math.max(deadline, profile.length);
  const mean = sum(profile) / count;
  let changes = 0;
  let peak = 0;
  let deviations = 0;
  let widest = 0;
  for (let step = 0; step < count; step++) {
    const power = profile[step] ?? 0;
    if (step > 0) changes += Math.abs(power - (profile[step - 1] ?? 0));
    peak = Math.max(peak, power);
    deviations += Math.abs(power - mean);
    widest = Math.max(widest, Math.abs(power - mean));
  }
  return {
    gradient: changes / (count - 1 || 1),
    cpf: mean / (peak || 1) + (widest > 1e-9 * peak ? deviations / count / widest : 0),
  };
}

/** The energy of the operations and their shifters, without that of units that switch their supply. */
export function energyAt({ kinds, kindOf, graph, library }: Task, level: Int32Array): number {
  const shifted = graph.dependencies.filter(({ from, to, isOrderOnly }) => !isOrderOnly && level[from] > level[to]);
  return (
    sum(Array.from(kindOf, (kind, operation) => kinds[kind].energy[level[operation]])) +
    shifted.length * (library.shifterEnergy ?? 0)
  );
}

interface UnitInUse {
  readonly unit: number;
  readonly kind: number;
  /** The level of its highest supply. It has only one, unless units switch. */
  readonly topLevel: number;
  /** In the order in which they start. */
  readonly operations: readonly number[];
}

export function unitsOf({ kindOf }: Task, { unit, start, level }: Draft): UnitInUse[] {
  const byStart = indices(unit.length).sort((a, b) => start[a] - start[b]);
  return groupedBy(byStart, (operation) => unit[operation]).map((operations) => ({
    unit: unit[operations[0]],
    kind: kindOf[operations[0]],
    topLevel: operations.reduce((top, operation) => Math.min(top, level[operation]), Infinity),
    operations,
  }));
}

export function metricsOf(task: Task, draft: Draft): Required<ScheduleMetrics> {
  const lengths = stepLengths(task, draft);
  const profile = powerProfile(task, draft, lengths);
  const units = unitsOf(task, draft);
  const switches = units.flatMap(({ operations }) =>
    operations.slice(1).filter((operation, before) => draft.level[operation] !== draft.level[operations[before]]),
  );
  return {
    latency: task.isDivided ? sum(lengths) : wholeCycles(task, lengths.length),
    energy: energyAt(task, draft.level) + switches.length * (task.library.switchEnergy ?? 0),
    area: sum(units.map(({ kind }) => task.kinds[kind].area)),
    peakPower: largest(profile),
    ...fluctuationOf(task, profile),
  };
}

export function goalValue(goal: ScheduleGoal, metrics: ScheduleMetrics): number {
  return goal === "edp" ? metrics.energy * metrics.latency : (metrics[goal === "peak" ? "peakPower" : goal] ?? 0);
}

/** In the unit of the task's deadline. */
export function lengthOf(task: Task, timed: Timed): number {
  return task.isDivided ? sum(stepLengths(task, timed)) : lastFinish(task, timed);
}

/** A figure may exceed its cap by this factor, which allows for rounding errors. */
export const CAP_ROUNDING = 1 + 1e-9;

export function isFeasible(task: Task, draft: Draft): boolean {
  const { area, peakPower } = metricsOf(task, draft);
  const units = unitsOf(task, draft);
  const isNear = ({ from, to, most = Infinity }: Dependency): boolean =>
    draft.start[to] - finishOf(task, draft, from) <= most * stepsPerCycle(task);
  return (
    lengthOf(task, draft) <= task.deadline &&
    area <= task.maxArea * CAP_ROUNDING &&
    peakPower <= task.maxPeak * CAP_ROUNDING &&
    task.kinds.every(({ limit }, kind) => units.filter((unit) => unit.kind === kind).length <= limit) &&
    task.graph.dependencies.every(isNear)
  );
}

/** The best of the feasible drafts: by the goal, then by energy, then by area. */
export function bestDraft(task: Task, drafts: readonly (Draft | undefined)[]): Draft | undefined {
  const ranked = drafts.flatMap((draft) => {
    if (!draft || !isFeasible(task, draft)) return [];
    const metrics = metricsOf(task, draft);
    const ranks = [goalValue(task.goal, metrics), metrics.energy, metrics.area].map((value) => roundTo(value, 11));
    return { draft, ranks };
  });
  return ranked.sort((a, b) => a.ranks.map((rank, at) => rank - b.ranks[at]).find(Boolean) ?? 0).at(0)?.draft;
}
