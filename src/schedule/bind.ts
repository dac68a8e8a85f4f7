/**
 * Gives each operation a unit.
 *
 * Problem: the fewest units, and then few wires between them. The left-edge algorithm takes operations by their start, and
 * opens a unit only when all are busy, so it needs no more than run at once. Any free unit will do for that, and so the one
 * is taken that has the most bits of the operation's inputs wired already.
 *
 * Cost: the operations times the units of their pool, times their inputs.
 *
 * Source: Hashimoto and Stevens, Wire routing by optimizing channel assignment within large apertures (1971).
 */
import { groupOf } from "../base/grouping.js";
import { indices, leastBy, sum } from "../base/numbers.js";
import { USUAL_BITS } from "../model/dataflow.js";
import { type Draft, finishOf, type Task, type Timed } from "./task.js";

interface Unit {
  readonly index: number;
  /** The units whose results it can read already, itself included. */
  readonly sources: Set<number>;
  /** The finish and the level of its last operation. */
  freeFrom: number;
  level: number;
}

/** A pool is a set of operations that can share units: those of one kind, and unless units switch, of one level. */
export function poolOf({ kindOf, supplies, isSwitching }: Task, operation: number, level: number): number {
  return kindOf[operation] * supplies.length + (isSwitching ? 0 : level);
}

export function bind(task: Task, timed: Timed): Draft {
  const { graph, inputs, from } = task;
  const { level, start } = timed;
  const unit = new Int32Array(level.length);
  const pools = indices(task.kinds.length * task.supplies.length).map((): Unit[] => []);
  let count = 0;
  for (const operation of indices(level.length).sort((a, b) => start[a] - start[b])) {
    const drivers = [...groupOf(inputs, operation)]
      .filter((edge) => !graph.dependencies[edge].isOrderOnly)
      .map((edge) => from[edge]);
    const pool = pools[poolOf(task, operation, level[operation])];
    const newBits = ({ sources }: Unit): number =>
      sum(drivers.map((driver) => (sources.has(unit[driver]) ? 0 : (graph.operations[driver].bits ?? USUAL_BITS))));
    const isFree = ({ freeFrom }: Unit): boolean => freeFrom <= start[operation];
    if (!pool.some(isFree)) pool.push({ index: count, sources: new Set([count++]), freeFrom: 0, level: 0 });
    const free = pool.filter(isFree);
    const onLevel = free.filter((each) => each.level === level[operation]);
    const chosen = leastBy(onLevel, newBits) ?? leastBy(free, newBits) ?? free[0];
    chosen.freeFrom = finishOf(task, timed, operation);
    chosen.level = level[operation];
    for (const driver of drivers) chosen.sources.add(unit[driver]);
    unit[operation] = chosen.index;
  }
  return { level, start, unit };
}
