/** The scheduling problem (`Task`) and a solution to it (`Draft`), with operations, supplies and units by index. */
import { inputError } from "../base/errors.js";
import { groupByKey, type Grouping, groupOf } from "../base/grouping.js";
import { listSome, quote, suggestion } from "../base/names.js";
import { largest, leastBy } from "../base/numbers.js";
import { findCycle, topologicalOrder } from "../base/topological-order.js";
import { type Dataflow, typeServing, type UnitLibrary } from "../model/dataflow.js";
import type { ScheduleGoal } from "../model/schedule.js";
import { cyclesOf, phaseSteps } from "./delays.js";
import type { ScheduleOptions } from "./options.js";

/** A type of functional unit, such as a multiplier. */
interface Kind {
  readonly name: string;
  readonly area: number;
  /** The most units of it, or Infinity. */
  readonly limit: number;
  /** By level. */
  readonly energy: readonly number[];
  readonly cycles: readonly number[];
  /** By twice the level plus the parity of the start: the steps that it takes. */
  readonly steps: readonly number[];
}

export interface Task {
  readonly goal: ScheduleGoal;
  /** In steps, or with a divided clock in cycles. It may be Infinity, as may the caps. */
  readonly deadline: number;
  readonly maxPeak: number;
  readonly maxArea: number;
  /** These three are the options `switching`, `dividedClock` and, with latches, `dutyCycle`. */
  readonly isSwitching: boolean;
  readonly isDivided: boolean;
  readonly dutyCycle?: number;
  readonly graph: Dataflow;
  readonly library: UnitLibrary;
  /** From the highest down. An index into this is a level. */
  readonly supplies: readonly number[];
  readonly kinds: readonly Kind[];
  /** By operation. */
  readonly kindOf: Int32Array;
  /** By dependency: its ends and its minimum separation, in steps. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly least: Int32Array;
  readonly inputs: Grouping;
  readonly outputs: Grouping;
  /** Each operation after those that it depends on. */
  readonly order: Int32Array;
}

/** By operation: its level and its first step. */
export interface Timed {
  readonly level: Int32Array;
  readonly start: Int32Array;
}

/** A schedule with its binding: by operation, the unit that does it. Units are numbered over all kinds. */
export interface Draft extends Timed {
  readonly unit: Int32Array;
}

/** The task has no deadline yet. Throws an `InputError` for a cycle, and for an operation that no unit does. */
export function makeTask(graph: Dataflow, library: UnitLibrary, options: ScheduleOptions, dutyCycle?: number): Task {
  const { units: limits = {}, dividedClock: isDivided = false } = options;
  const supplies = library.supplies.toSorted((a, b) => b - a);
  const byLevel = (figures: readonly number[]): number[] =>
    supplies.map((supply) => figures[library.supplies.indexOf(supply)]);
  const types = graph.operations.map(({ name, kind, line }) => {
    const type = typeServing(library, kind);
    if (type !== undefined) return type;
    const known = Object.values(library.units).flatMap(({ operations }) => operations);
    throw inputError(
      `no unit does ${quote(kind)}, the operation of ${quote(name)}`,
      `${suggestion(kind, known)}Add it to a unit's "operations" in the library`,
      graph.file,
      line,
    );
  });
  const names = Object.keys(library.units).filter((name) => types.includes(name));
  const kinds = names.map((name): Kind => {
    const type = library.units[name];
    const cycles = byLevel(cyclesOf(type, library.clock));
    const exact =
      type.delay && library.clock ? byLevel(type.delay).map((delay) => delay / (library.clock ?? 1)) : cycles;
    const steps = exact.flatMap((length, level) =>
      dutyCycle ? phaseSteps(length, dutyCycle) : isDivided ? [1, 1] : [cycles[level], cycles[level]],
    );
    const limit = Object.hasOwn(limits, name) ? limits[name] : Infinity;
    return { name, area: type.area, limit, energy: byLevel(type.energy), cycles, steps };
  });
  const from = Int32Array.from(graph.dependencies, (edge) => edge.from);
  const to = Int32Array.from(graph.dependencies, (edge) => edge.to);
  return {
    goal: options.minimise ?? "energy",
    deadline: Infinity,
    maxPeak: options.maxPeak ?? Infinity,
    maxArea: options.maxArea ?? Infinity,
    isSwitching: options.switching === true,
    isDivided,
    dutyCycle,
    graph,
    library,
    supplies,
    kinds,
    kindOf: Int32Array.from(types, (type) => names.indexOf(type)),
    from,
    to,
    least: Int32Array.from(graph.dependencies, ({ least = 0 }) => least * stepsPerCycle({ dutyCycle })),
    inputs: groupByKey(to, types.length),
    outputs: groupByKey(from, types.length),
    order: operationOrder(graph, from, to),
  };
}

export const stepsPerCycle = ({ dutyCycle }: Pick<Task, "dutyCycle">): number => (dutyCycle ? 2 : 1);
export const wholeCycles = (task: Task, steps: number): number => Math.ceil(steps / stepsPerCycle(task));

export function stepsOf({ kinds, kindOf }: Task, operation: number, level: number, start: number): number {
  return kinds[kindOf[operation]].steps[2 * level + (start & 1)];
}

/** By operation: the "min" or the "max" of its steps. The two differ only with latches, by the phase in which it starts. */
export function durations(task: Task, levels: Int32Array, which: "min" | "max"): Int32Array {
  return levels.map((level, at) => Math[which](stepsOf(task, at, level, 0), stepsOf(task, at, level, 1)));
}

export function finishOf(task: Task, { level, start }: Timed, operation: number): number {
  return start[operation] + stepsOf(task, operation, level[operation], start[operation]);
}

export function lastFinish(task: Task, timed: Timed): number {
  return largest(timed.start.map((_, operation) => finishOf(task, timed, operation)));
}

/** By operation. Of equally fast levels, the highest. */
export function fastestLevels({ kinds, kindOf }: Task): Int32Array {
  const fastest = kinds.map(({ cycles, steps }) =>
    leastBy(cycles.keys(), (level) => cycles[level] + (steps[2 * level] + steps[2 * level + 1]) / 1e6),
  );
  return kindOf.map((kind) => fastest[kind] ?? 0);
}

/** The as-soon-as-possible schedule. It ignores the limits on units, and maximum separations. */
export function asap(task: Task, level: Int32Array): Timed {
  const start = new Int32Array(level.length);
  const timed = { level, start };
  for (const operation of task.order)
    for (const edge of groupOf(task.inputs, operation))
      start[operation] = Math.max(start[operation], finishOf(task, timed, task.from[edge]) + task.least[edge]);
  return timed;
}

/** By operation: the longest path from its start on, if each takes these steps. */
export function tailsOf({ order, outputs, to, least }: Task, steps: Int32Array): Int32Array<ArrayBuffer> {
  const tail = Int32Array.from(steps);
  for (const operation of order.toReversed())
    for (const edge of groupOf(outputs, operation))
      tail[operation] = Math.max(tail[operation], steps[operation] + least[edge] + tail[to[edge]]);
  return tail;
}

/** Whether the task has only the constraints that flows and list scheduling can handle: dependencies, units and a deadline. */
export function isPlain({ graph, isDivided, maxPeak }: Task): boolean {
  return !isDivided && maxPeak === Infinity && graph.dependencies.every(({ most }) => most === undefined);
}

function operationOrder({ operations, file }: Dataflow, from: Int32Array, to: Int32Array): Int32Array {
  const graph = { nodeCount: operations.length, from, to };
  const order = topologicalOrder(graph);
  if (order.length === operations.length) return order;
  const cycle = findCycle(graph, order).map((edge) => operations[to[edge]]);
  throw inputError(
    `the graph has a cycle through ${listSome(cycle.map(({ name }) => quote(name)))}`,
    "Cut it with an output and an input for the value that goes round",
    file,
    cycle.at(-1)?.line,
  );
}
