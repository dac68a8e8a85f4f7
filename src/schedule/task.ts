/** A graph and a library joined for computation, and a schedule in the making. Everything goes by index. */
import { inputError } from "../base/errors.js";
import { groupByKey, type Grouping, groupOf } from "../base/grouping.js";
import { listSome, quote, suggestion } from "../base/names.js";
import { largest, leastBy } from "../base/numbers.js";
import { findCycle, topologicalOrder } from "../base/topological-order.js";
import { type Dataflow, typeServing, type UnitLibrary, type UnitType } from "../model/dataflow.js";
import type { ScheduleGoal } from "../model/schedule.js";

export interface Kind {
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

/** What is asked of a schedule, besides its dependencies. */
export interface Demands {
  readonly goal: ScheduleGoal;
  /** In steps, or with a divided clock in cycles. It may be Infinity. */
  readonly deadline: number;
  readonly maxPeak: number;
  readonly maxArea: number;
}

export interface Regimen {
  readonly isSwitching: boolean;
  readonly isDivided: boolean;
  /** With latches. */
  readonly dutyCycle?: number;
}

export interface Task extends Demands, Regimen {
  readonly graph: Dataflow;
  readonly library: UnitLibrary;
  /** From the highest down. An index into this is a level. */
  readonly supplies: readonly number[];
  readonly kinds: readonly Kind[];
  /** By operation. */
  readonly kindOf: Int32Array;
  /** By dependency: its ends and its least separation, in steps. */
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

/** Units are numbered over all kinds. */
export interface Draft extends Timed {
  readonly unit: Int32Array;
}

/** A delay that exceeds whole cycles by less than this share of one does so by rounding. */
const ROUNDING = 1e-9;

export function cyclesOf({ cycles, delay = [] }: UnitType, clock = 1): readonly number[] {
  return cycles ?? delay.map((own) => Math.max(1, Math.ceil(own / clock - ROUNDING)));
}

/** The half-cycles that a delay of so many cycles takes, from the start of an open phase and of a closed one. */
export function phaseSteps(cycles: number, dutyCycle: number): [number, number] {
  const whole = Math.floor(cycles + ROUNDING);
  const rest = cycles - whole;
  const stepsFrom = (phase: number): number => 2 * whole + (rest <= ROUNDING ? 0 : rest <= phase + ROUNDING ? 1 : 2);
  return [stepsFrom(dutyCycle), stepsFrom(1 - dutyCycle)];
}

/** Throws an `InputError` for a cycle, and for an operation that no unit does. */
export function makeTask(
  graph: Dataflow,
  library: UnitLibrary,
  limits: Readonly<Record<string, number>>,
  terms: Demands & Regimen,
): Task {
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
  const { dutyCycle, isDivided } = terms;
  const kinds = names.map((name): Kind => {
    const type = library.units[name];
    const cycles = byLevel(cyclesOf(type, library.clock));
    const exact =
      type.delay && library.clock ? byLevel(type.delay).map((delay) => delay / (library.clock ?? 1)) : cycles;
    const steps = exact.flatMap((own, level) =>
      dutyCycle ? phaseSteps(own, dutyCycle) : isDivided ? [1, 1] : [cycles[level], cycles[level]],
    );
    return {
      name,
      area: type.area,
      limit: Object.hasOwn(limits, name) ? limits[name] : Infinity,
      energy: byLevel(type.energy),
      cycles,
      steps,
    };
  });
  const [from, to] = (["from", "to"] as const).map((end) =>
    Int32Array.from(graph.dependencies, (dependency) => dependency[end]),
  );
  const joined = { from, to, inputs: groupByKey(to, types.length), outputs: groupByKey(from, types.length) };
  return {
    ...terms,
    ...joined,
    graph,
    library,
    supplies,
    kinds,
    kindOf: Int32Array.from(types, (type) => names.indexOf(type)),
    least: Int32Array.from(graph.dependencies, ({ least = 0 }) => least * stepsPerCycle(terms)),
    order: operationOrder(graph, from, to),
  };
}

export const stepsPerCycle = ({ dutyCycle }: Pick<Regimen, "dutyCycle">): number => (dutyCycle ? 2 : 1);

export function stepsOf({ kinds, kindOf }: Task, operation: number, level: number, start: number): number {
  return kinds[kindOf[operation]].steps[2 * level + (start & 1)];
}

export function finishOf(task: Task, { level, start }: Timed, operation: number): number {
  return start[operation] + stepsOf(task, operation, level[operation], start[operation]);
}

export function lastFinish(task: Task, timed: Timed): number {
  return largest(timed.start.map((_, operation) => finishOf(task, timed, operation)));
}

/** By operation. Of equally fast levels, the highest. */
export function fastestLevels({ kinds, kindOf }: Task): Int32Array {
  return kindOf.map(
    (kind) =>
      leastBy(
        kinds[kind].cycles.keys(),
        (level) => kinds[kind].cycles[level] + (kinds[kind].steps[2 * level] + kinds[kind].steps[2 * level + 1]) / 1e6,
      ) ?? 0,
  );
}

/** With any number of units, and without greatest separations. */
export function soonest(task: Task, level: Int32Array): Timed {
  const timed = { level, start: new Int32Array(level.length) };
  for (const operation of task.order)
    for (const edge of groupOf(task.inputs, operation))
      timed.start[operation] = Math.max(
        timed.start[operation],
        finishOf(task, timed, task.from[edge]) + task.least[edge],
      );
  return timed;
}

/** Whether there is only what flows and list scheduling know of: dependencies, units and a deadline. */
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
