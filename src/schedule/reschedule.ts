/**
 * New starts for a schedule whose transfers take longer, as near to the old ones as they can be.
 *
 * Problem: the binding and each unit's order are fixed. Dependencies and those orders are hard constraints on differences. The deadline and each
 * old start are soft ones, so it is a flow, and its starts are whole.
 *
 * Source: scheduling with soft constraints, after Liu (2012).
 */
import { atLeast, DifferenceProgram, type Hinge } from "../solvers/difference-program.js";
import { isFeasible, unitsOf } from "./metrics.js";
import { type Draft, stepsOf, type Task } from "./task.js";
import type { Placed } from "./trial.js";

/** The starts keep near those of `earlier`. The deadline is passed only if it must be. Undefined if a maximum separation or a cap cannot be met. */
export function reschedule(task: Task, draft: Draft, { transferSteps, earlier }: Placed): Draft | undefined {
  const { unit, level } = draft;
  const origin = unit.length;
  const end = unit.length + 1;
  const steps = (operation: number): number => stepsOf(task, operation, level[operation], 0);
  // Breaking either of these costs more than moving every operation.
  const lateness = unit.length + 1;
  const separation = (unit.length + 1) ** 2;
  const hinges: Hinge[] = [
    { earlier: end, later: origin, gap: -task.deadline, penalty: lateness },
    ...task.graph.dependencies.flatMap(({ from, to, least = 0, most, isOrderOnly }) => [
      atLeast(from, to, steps(from) + Math.max(least, isOrderOnly ? 0 : transferSteps[unit[from]][unit[to]])),
      ...(most === undefined ? [] : [{ earlier: to, later: from, gap: -steps(from) - most, penalty: separation }]),
    ]),
    ...unitsOf(task, draft).flatMap(({ operations }) =>
      operations.slice(1).map((next, at) => atLeast(operations[at], next, steps(operations[at]))),
    ),
    ...Array.from(earlier.start).flatMap((start, operation) => [
      atLeast(origin, operation, 0),
      atLeast(operation, end, steps(operation)),
      { earlier: origin, later: operation, gap: start, penalty: 1 },
      { earlier: operation, later: origin, gap: -start, penalty: 1 },
    ]),
  ];
  const program = new DifferenceProgram(end + 1, hinges);
  program.solve();
  const moved = { unit, level, start: unit.map((_, operation) => Math.round(program.difference(origin, operation))) };
  return isFeasible({ ...task, deadline: Infinity }, moved) ? moved : undefined;
}
