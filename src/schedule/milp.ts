/**
 * A schedule as a mixed-integer program.
 *
 * Problem: a binary says that an operation starts in a step on a level. Rows hold the dependencies, the units in use in each
 * step, and its power. Where neither units nor power count, no step needs a row, and a binary for each level is enough.
 *
 * Invariant: its solutions are just the schedules that meet the demands.
 *
 * Cost: the operations times the levels times the slack, in binaries. GLPK proves about 30 operations with limits on units.
 *
 * Source: Johnson and Roy, Optimal selection of supply voltages and level conversions during data path scheduling (1996).
 */
import { groupedBy } from "../base/grouping.js";
import { indices, sum } from "../base/numbers.js";
import type { LinearProgram, Terms } from "../solvers/milp.js";
import { bind } from "./bind.js";
import { CAP_ROUNDING } from "./figures.js";
import { tailsOf } from "./list.js";
import { type Draft, fastestLevels, isPlain, soonest, stepsOf, stepsPerCycle, type Task } from "./task.js";

interface Start {
  readonly variable: number;
  readonly level: number;
  readonly start: number;
  readonly finish: number;
}

export interface ScheduleProgram {
  readonly program: LinearProgram;
  readonly draftOf: (binaries: readonly number[]) => Draft;
}

/** Why the program cannot state the task, if it cannot. */
export function beyondMilp({ goal, isDivided, isSwitching, library }: Task): string | undefined {
  if (goal === "cpf" || goal === "edp") return `the goal ${goal} is not linear`;
  if (isDivided) return "a divided clock has steps of unknown length";
  return isSwitching && library.switchEnergy ? "the energy of switching depends on the binding" : undefined;
}

/** The deadline must be finite. With the goal of latency, the cost is in steps. */
export function scheduleProgram(task: Task): ScheduleProgram {
  const { kinds, kindOf, supplies, goal, deadline, graph } = task;
  const countsUnits = goal === "area" || task.maxArea < Infinity || kinds.some(({ limit }) => limit < Infinity);
  const countsPower = goal === "peak" || goal === "gradient" || task.maxPeak < Infinity;
  const isIndexed = countsUnits || countsPower || !isPlain(task) || task.dutyCycle !== undefined;
  const costs: number[] = [];
  const rows: LinearProgram["rows"][number][] = [];
  const variable = (cost: number): number => costs.push(cost) - 1;
  function require(terms: Terms, relation: "=" | "<=" | ">=", bound: number): void {
    rows.push({
      terms: groupedBy(terms, ([own]) => own).map((alike) => [alike[0][0], sum(alike.map(([, factor]) => factor))]),
      relation,
      bound,
    });
  }

  const options = optionsOf(task, isIndexed, (kind, level) =>
    variable(goal === "energy" ? kinds[kind].energy[level] : 0),
  );
  const poolOf = (operation: number, level: number): number =>
    kindOf[operation] * supplies.length + (task.isSwitching ? 0 : level);
  // A pool's number of units is a sum of binaries, of which the first are set first.
  const counts = indices(countsUnits ? kinds.length * supplies.length : 0).map((pool) => {
    const kind = Math.floor(pool / supplies.length);
    const most = Math.min(kinds[kind].limit, kindOf.filter((own) => own === kind).length);
    return { kind, bits: indices(most).map(() => variable(goal === "area" ? kinds[kind].area : 0)) };
  });
  const binaryCount = costs.length;
  const offsets = isIndexed ? [] : options.map(() => variable(0));
  const timeOf = (operation: number, key: "start" | "finish", sign: number): Terms => [
    ...options[operation].map((option) => [option.variable, sign * option[key]] as const),
    ...(isIndexed ? [] : [[offsets[operation], sign] as const]),
  ];
  const running = (step: number): (Start & { operation: number })[] =>
    options.flatMap((own, operation) =>
      own.filter(({ start, finish }) => start <= step && step < finish).map((option) => ({ ...option, operation })),
    );

  const latency = goal === "latency" ? variable(1) : undefined;
  options.forEach((own, operation) => {
    require(own.map((option) => [option.variable, 1]), "=", 1);
    if (!isIndexed) require(timeOf(operation, "finish", 1), "<=", deadline);
    if (latency !== undefined) require([...timeOf(operation, "finish", 1), [latency, -1]], "<=", 0);
  });
  graph.dependencies.forEach(({ from, to, most, isOrderOnly }, edge) => {
    const separation = [...timeOf(to, "start", 1), ...timeOf(from, "finish", -1)];
    require(separation, ">=", task.least[edge]);
    if (most !== undefined) require(separation, "<=", most * stepsPerCycle(task));
    if (goal !== "energy" || isOrderOnly || !task.library.shifterEnergy) return;
    const shifted = variable(task.library.shifterEnergy);
    const atOrBelow = (operation: number, level: number, sign: number): Terms =>
      options[operation].filter((option) => option.level >= level).map((option) => [option.variable, sign]);
    for (let level = 1; level < supplies.length; level++)
      require([...atOrBelow(from, level, 1), ...atOrBelow(to, level, -1), [shifted, -1]], "<=", 0);
  });
  counts.forEach(({ bits }, pool) => {
    bits.slice(1).forEach((bit, at) =>
      require([
        [bit, 1],
        [bits[at], -1],
      ], "<=", 0),
    );
    for (let step = 0; step < deadline; step++) {
      const users = running(step).filter(({ operation, level }) => poolOf(operation, level) === pool);
      if (users.length > 0)
        require([
          ...users.map((option) => [option.variable, 1] as const),
          ...bits.map((bit) => [bit, -1] as const),
        ], "<=", 0);
    }
  });
  const unitTerms = (factorOf: (kind: number) => number): Terms =>
    counts.flatMap(({ kind, bits }) => bits.map((bit) => [bit, factorOf(kind)] as const));
  kinds.forEach(
    ({ limit }, kind) => limit < Infinity && require(unitTerms((own) => Number(own === kind)), "<=", limit),
  );
  if (task.maxArea < Infinity) require(unitTerms((kind) => kinds[kind].area), "<=", task.maxArea * CAP_ROUNDING);

  const powerAt = (step: number, sign: number): Terms =>
    running(step).map(({ variable: own, operation, level, start, finish }) => [
      own,
      (sign * kinds[kindOf[operation]].energy[level]) / cyclesBetween(task, start, finish),
    ]);
  const peak = goal === "peak" ? variable(1) : undefined;
  for (let step = 0; countsPower && step < deadline; step++) {
    if (task.maxPeak < Infinity) require(powerAt(step, 1), "<=", task.maxPeak * CAP_ROUNDING);
    if (peak !== undefined) require([...powerAt(step, 1), [peak, -1]], "<=", 0);
    if (goal !== "gradient" || step === 0) continue;
    const change = variable(1 / (deadline - 1));
    for (const sign of [1, -1]) require([...powerAt(step, sign), ...powerAt(step - 1, -sign), [change, -1]], "<=", 0);
  }

  function draftOf(binaries: readonly number[]): Draft {
    const chosen = options.map((own) => own.find((option) => binaries[option.variable] > 1 / 2) ?? own[0]);
    const level = Int32Array.from(chosen, (option) => option.level);
    return bind(
      task,
      isIndexed ? { level, start: Int32Array.from(chosen, ({ start }) => start) } : soonest(task, level),
    );
  }
  return { program: { costs, binaryCount, rows: rows.filter(({ terms }) => terms.length > 0) }, draftOf };
}

/** By operation: each level in each step that its paths at their fastest leave it, or without steps each level from step 0. */
function optionsOf(task: Task, isIndexed: boolean, variableFor: (kind: number, level: number) => number): Start[][] {
  const fastest = fastestLevels(task);
  const steps = fastest.map((level, operation) =>
    Math.min(stepsOf(task, operation, level, 0), stepsOf(task, operation, level, 1)),
  );
  const earliest = soonest(task, fastest).start;
  const tail = tailsOf(task, steps);
  return Array.from(task.kindOf, (kind, operation) =>
    task.supplies.flatMap((_, level) =>
      (isIndexed ? indices(task.deadline).slice(earliest[operation]) : [0]).flatMap((start) => {
        const finish = start + stepsOf(task, operation, level, start);
        return finish + tail[operation] - steps[operation] <= task.deadline
          ? { variable: variableFor(kind, level), level, start, finish }
          : [];
      }),
    ),
  );
}

function cyclesBetween({ dutyCycle }: Task, start: number, finish: number): number {
  return dutyCycle
    ? sum(indices(finish - start).map((step) => ((start + step) % 2 === 0 ? dutyCycle : 1 - dutyCycle)))
    : finish - start;
}
