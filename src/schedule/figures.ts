/** What a schedule costs. */
import { groupedBy } from "../base/grouping.js";
import { indices, largest, roundTo, sum } from "../base/numbers.js";
import type { Dependency } from "../model/dataflow.js";
import type { ScheduleGoal, ScheduleMetrics } from "../model/schedule.js";
import { type Draft, finishOf, lastFinish, stepsPerCycle, type Task, type Timed } from "./task.js";

/** The cycles of each step up to the last one in use. With a divided clock, each is as long as its slowest operation needs. */
export function stepLengths(task: Task, timed: Timed): number[] {
  const { kinds, kindOf, dutyCycle, library } = task;
  const lengths = indices(lastFinish(task, timed)).map((step) =>
    dutyCycle ? (step % 2 === 0 ? dutyCycle : 1 - dutyCycle) : 1,
  );
  if (!task.isDivided) return lengths;
  timed.start.forEach(
    (step, operation) =>
      (lengths[step] = Math.max(lengths[step], kinds[kindOf[operation]].cycles[timed.level[operation]])),
  );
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

/** Idle steps up to the deadline count, since the next computation begins there. A divided clock has none. */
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

/** Without what switching takes. */
export function energyAt({ kinds, kindOf, graph, library }: Task, level: Int32Array): number {
  const shifted = graph.dependencies.filter(({ from, to, isOrderOnly }) => !isOrderOnly && level[from] > level[to]);
  return (
    sum(Array.from(kindOf, (kind, operation) => kinds[kind].energy[level[operation]])) +
    shifted.length * (library.shifterEnergy ?? 0)
  );
}

/** By unit in use: its operations in their order. */
export function unitsOf({ unit, start }: Draft): number[][] {
  return groupedBy(
    indices(unit.length).sort((a, b) => start[a] - start[b]),
    (operation) => unit[operation],
  );
}

export function metricsOf(task: Task, draft: Draft): Required<ScheduleMetrics> {
  const lengths = stepLengths(task, draft);
  const profile = powerProfile(task, draft, lengths);
  const units = unitsOf(draft);
  const switches = sum(
    units.map(
      (own) => own.filter((operation, at) => at > 0 && draft.level[operation] !== draft.level[own[at - 1]]).length,
    ),
  );
  return {
    latency: task.isDivided ? sum(lengths) : Math.ceil(lengths.length / stepsPerCycle(task)),
    energy: energyAt(task, draft.level) + switches * (task.library.switchEnergy ?? 0),
    area: sum(units.map(([first]) => task.kinds[task.kindOf[first]].area)),
    peakPower: largest(profile),
    ...fluctuationOf(task, profile),
  };
}

export function goalValue(goal: ScheduleGoal, metrics: ScheduleMetrics): number {
  return goal === "edp" ? metrics.energy * metrics.latency : (metrics[goal === "peak" ? "peakPower" : goal] ?? 0);
}

/** Caps may be passed by this share, which is rounding. */
export const CAP_ROUNDING = 1 + 1e-9;

export function meetsDemands(task: Task, draft: Draft): boolean {
  const { latency, area, peakPower } = metricsOf(task, draft);
  const units = unitsOf(draft);
  const isNear = ({ from, to, most = Infinity }: Dependency): boolean =>
    draft.start[to] - finishOf(task, draft, from) <= most * stepsPerCycle(task);
  return (
    (task.isDivided ? latency : lastFinish(task, draft)) <= task.deadline &&
    area <= task.maxArea * CAP_ROUNDING &&
    peakPower <= task.maxPeak * CAP_ROUNDING &&
    task.kinds.every(({ limit }, kind) => units.filter(([first]) => task.kindOf[first] === kind).length <= limit) &&
    task.graph.dependencies.every(isNear)
  );
}

/** The best of those that meet the demands: by the goal, then by energy, then by area. */
export function bestDraft(task: Task, drafts: readonly (Draft | undefined)[]): Draft | undefined {
  const ranked = drafts.flatMap((draft) => {
    const metrics = draft && meetsDemands(task, draft) && metricsOf(task, draft);
    return metrics
      ? {
          draft,
          ranks: [goalValue(task.goal, metrics), metrics.energy, metrics.area].map((value) => roundTo(value, 11)),
        }
      : [];
  });
  return ranked.sort((a, b) => a.ranks.map((rank, at) => rank - b.ranks[at]).find(Boolean) ?? 0).at(0)?.draft;
}
