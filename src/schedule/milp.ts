/**
 * A schedule as a mixed-integer program.
 *
 * Problem: a binary says that an operation starts in a step on a level. Rows hold the dependencies, the units in use in each
 * step, and its power. Where neither units nor power count, no step needs a row, and a binary for each level is enough.
 *
 * Invariant: its solutions are just the feasible schedules.
 *
 * Cost: the operations times the levels times the slack, in binaries. GLPK proves about 30 operations with limits on units.
 *
 * Source: Johnson and Roy, Optimal selection of supply voltages and level conversions during data path scheduling (1996).
 */
import { inputError } from "../base/errors.js";
import { groupedBy } from "../base/grouping.js";
import { indices, sum } from "../base/numbers.js";
import type { LinearProgram, Terms } from "../solvers/milp.js";
import { bind, poolOf } from "./bind.js";
import { stepLength } from "./delays.js";
import { CAP_ROUNDING } from "./metrics.js";
import {
  asap,
  type Draft,
  durations,
  fastestLevels,
  isPlain,
  stepsOf,
  stepsPerCycle,
  tailsOf,
  type Task,
} from "./task.js";

/** One way to schedule an operation, with the binary that chooses it. */
interface Choice {
  readonly operation: number;
  readonly variable: number;
  readonly level: number;
  readonly start: number;
  readonly finish: number;
}

interface ScheduleProgram {
  readonly program: LinearProgram;
  readonly draftOf: (binaries: readonly number[]) => Draft;
}

/** Throws an `InputError` if no linear program can state the task. */
export function assertLinear({ goal, isDivided, isSwitching, library }: Task): void {
  const refusal = (reason: string): Error => inputError(`no proof can be had, since ${reason}`, "Leave --exact out");
  if (goal === "cpf" || goal === "edp") throw refusal(`the goal ${goal} is not linear`);
  if (isDivided) throw refusal("a divided clock has steps of unknown length");
  if (isSwitching && library.switchEnergy) throw refusal("the energy of switching depends on the binding");
}

/** The deadline must be finite. With the goal of latency, the cost is in steps. */
export function scheduleProgram(task: Task): ScheduleProgram {
  const { kinds, kindOf, supplies, goal, deadline, graph } = task;
  const countsUnits = goal === "area" || task.maxArea < Infinity || kinds.some(({ limit }) => limit < Infinity);
  const countsPower = goal === "peak" || goal === "gradient" || task.maxPeak < Infinity;
  const isIndexed = countsUnits || countsPower || !isPlain(task) || task.dutyCycle !== undefined;
  const costs: number[] = [];
  const rows: LinearProgram["rows"][number][] = [];
  const addVariable = (cost: number): number => costs.push(cost) - 1;
  function addRow(terms: Terms, relation: "=" | "<=" | ">=", bound: number): void {
    rows.push({
      terms: groupedBy(terms, ([index]) => index).map((alike) => [alike[0][0], sum(alike.map(([, factor]) => factor))]),
      relation,
      bound,
    });
  }

  const choices = choicesOf(task, isIndexed, (kind, level) =>
    addVariable(goal === "energy" ? kinds[kind].energy[level] : 0),
  );
  // A pool's number of units is a sum of binaries, of which the first are set first.
  const counts = indices(countsUnits ? kinds.length * supplies.length : 0).map((pool) => {
    const kind = Math.floor(pool / supplies.length);
    const most = Math.min(kinds[kind].limit, kindOf.filter((other) => other === kind).length);
    return { kind, bits: indices(most).map(() => addVariable(goal === "area" ? kinds[kind].area : 0)) };
  });
  const binaryCount = costs.length;
  const offsets = isIndexed ? [] : choices.map(() => addVariable(0));
  const timeOf = (operation: number, key: "start" | "finish", sign: number): Terms => [
    ...choices[operation].map((choice) => [choice.variable, sign * choice[key]] as const),
    ...(isIndexed ? [] : [[offsets[operation], sign] as const]),
  ];
  const termsOf = (chosen: readonly Choice[], factor: number): Terms => chosen.map((each) => [each.variable, factor]);
  const running = (step: number): Choice[] =>
    choices.flat().filter(({ start, finish }) => start <= step && step < finish);

  const latency = goal === "latency" ? addVariable(1) : undefined;
  choices.forEach((all, operation) => {
    addRow(termsOf(all, 1), "=", 1);
    if (!isIndexed) addRow(timeOf(operation, "finish", 1), "<=", deadline);
    if (latency !== undefined) addRow([...timeOf(operation, "finish", 1), [latency, -1]], "<=", 0);
  });
  graph.dependencies.forEach(({ from, to, most, isOrderOnly }, edge) => {
    const separation = [...timeOf(to, "start", 1), ...timeOf(from, "finish", -1)];
    addRow(separation, ">=", task.least[edge]);
    if (most !== undefined) addRow(separation, "<=", most * stepsPerCycle(task));
    if (goal !== "energy" || isOrderOnly || !task.library.shifterEnergy) return;
    const shifted = addVariable(task.library.shifterEnergy);
    for (let level = 1; level < supplies.length; level++) {
      const atOrBelow = (operation: number): Choice[] => choices[operation].filter((each) => each.level >= level);
      addRow([...termsOf(atOrBelow(from), 1), ...termsOf(atOrBelow(to), -1), [shifted, -1]], "<=", 0);
    }
  });
  counts.forEach(({ bits }, pool) => {
    const units: Terms = bits.map((bit) => [bit, -1]);
    for (let at = 1; at < bits.length; at++) addRow([[bits[at], 1], units[at - 1]], "<=", 0);
    for (let step = 0; step < deadline; step++) {
      const users = running(step).filter(({ operation, level }) => poolOf(task, operation, level) === pool);
      if (users.length > 0) addRow([...termsOf(users, 1), ...units], "<=", 0);
    }
  });
  const unitTerms = (factorOf: (kind: number) => number): Terms =>
    counts.flatMap(({ kind, bits }) => bits.map((bit) => [bit, factorOf(kind)] as const));
  const ofKind = (kind: number): Terms => unitTerms((other) => Number(other === kind));
  for (const [kind, { limit }] of kinds.entries()) if (limit < Infinity) addRow(ofKind(kind), "<=", limit);
  const area = unitTerms((kind) => kinds[kind].area);
  if (task.maxArea < Infinity) addRow(area, "<=", task.maxArea * CAP_ROUNDING);

  const powerAt = (step: number, sign: number): Terms =>
    running(step).map(({ variable, operation, level, start, finish }) => {
      const cycles = sum(indices(finish - start).map((at) => stepLength(start + at, task.dutyCycle)));
      return [variable, (sign * kinds[kindOf[operation]].energy[level]) / cycles];
    });
  const peak = goal === "peak" ? addVariable(1) : undefined;
  for (let step = 0; countsPower && step < deadline; step++) {
    if (task.maxPeak < Infinity) addRow(powerAt(step, 1), "<=", task.maxPeak * CAP_ROUNDING);
    if (peak !== undefined) addRow([...powerAt(step, 1), [peak, -1]], "<=", 0);
    if (goal !== "gradient" || step === 0) continue;
    const change = addVariable(1 / (deadline - 1));
    for (const sign of [1, -1]) addRow([...powerAt(step, sign), ...powerAt(step - 1, -sign), [change, -1]], "<=", 0);
  }

  function draftOf(binaries: readonly number[]): Draft {
    const chosen = choices.map((all) => all.find((choice) => binaries[choice.variable] > 1 / 2) ?? all[0]);
    const level = Int32Array.from(chosen, (choice) => choice.level);
    const start = Int32Array.from(chosen, (choice) => choice.start);
    return bind(task, isIndexed ? { level, start } : asap(task, level));
  }
  return { program: { costs, binaryCount, rows: rows.filter(({ terms }) => terms.length > 0) }, draftOf };
}

/** By operation: each level with each start that can meet the deadline. If the program is not indexed by time, the only start is 0. */
function choicesOf(task: Task, isIndexed: boolean, variableFor: (kind: number, level: number) => number): Choice[][] {
  const fastest = fastestLevels(task);
  const steps = durations(task, fastest, "min");
  const earliest = asap(task, fastest).start;
  const tail = tailsOf(task, steps);
  return Array.from(task.kindOf, (kind, operation) =>
    task.supplies.flatMap((_, level) =>
      (isIndexed ? indices(task.deadline).slice(earliest[operation]) : [0]).flatMap((start) => {
        const finish = start + stepsOf(task, operation, level, start);
        return finish + tail[operation] - steps[operation] <= task.deadline
          ? { operation, variable: variableFor(kind, level), level, start, finish }
          : [];
      }),
    ),
  );
}
