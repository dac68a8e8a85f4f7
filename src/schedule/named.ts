/** Turns a draft, which goes by index, into the schedule that users get, which goes by name. */
import type { Schedule } from "../model/schedule.js";
import { metricsOf, stepLengths, unitsOf } from "./metrics.js";
import { type Draft, type Task, wholeCycles } from "./task.js";

/** By unit. Those of one kind are numbered from the highest supply down, so that each supply's units stand together. */
export function unitNames(task: Task, draft: Draft): Map<number, string> {
  const taken = new Set<string>();
  const counts = task.kinds.map(() => 0);
  const units = unitsOf(task, draft).sort((a, b) => a.topLevel - b.topLevel || a.kind - b.kind);
  const names = new Map<number, string>();
  for (const { unit, kind } of units) {
    let name;
    do name = `${task.kinds[kind].name}${counts[kind]++}`;
    while (taken.has(name));
    taken.add(name);
    names.set(unit, name);
  }
  return names;
}

export function toSchedule(task: Task, draft: Draft, names: ReadonlyMap<number, string>): Schedule {
  const { kinds, supplies, graph, deadline, maxPeak, maxArea } = task;
  const inUse = new Map(unitsOf(task, draft).map((each) => [each.unit, each]));
  const limited = kinds.filter(({ limit }) => limit < Infinity).map(({ name, limit }) => [name, limit] as const);
  return {
    minimises: task.goal,
    limits: {
      ...(deadline < Infinity && { latency: wholeCycles(task, deadline) }),
      ...(limited.length > 0 && { units: Object.fromEntries(limited) }),
      ...(maxPeak < Infinity && { peakPower: maxPeak }),
      ...(maxArea < Infinity && { area: maxArea }),
    },
    metrics: metricsOf(task, draft),
    ...(task.isSwitching && { switching: true }),
    ...(task.isDivided && { stepLengths: stepLengths(task, draft) }),
    ...(task.dutyCycle && { dutyCycle: task.dutyCycle }),
    units: [...names].flatMap(([unit, name]) => {
      const used = inUse.get(unit);
      return used ? { name, type: kinds[used.kind].name, supply: supplies[used.topLevel] } : [];
    }),
    operations: graph.operations.map(({ name }, at) => ({
      name,
      start: draft.start[at],
      supply: supplies[draft.level[at]],
      unit: names.get(draft.unit[at]) ?? "",
    })),
  };
}
