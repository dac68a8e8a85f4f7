/** The random changes that annealing makes to a schedule. Each keeps the order true to the dependencies. */
import type { Grouping } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { oneOf, type Random, randomBelow } from "../base/random.js";
import type { ScheduleTrial } from "./trial.js";
import { MOVE_SHARES } from "./tuning.js";

export class Mover {
  /** By kind. */
  private readonly operations: number[][];

  /** `changesSupplies` is false once a floorplan has fixed the supplies of the units. */
  constructor(
    private readonly trial: ScheduleTrial,
    private readonly random: Random,
    private readonly changesSupplies: boolean,
  ) {
    const { kinds, kindOf } = trial.task;
    this.operations = kinds.map((_, kind) => indices(kindOf.length).filter((operation) => kindOf[operation] === kind));
  }

  /** Returns whether anything changed. */
  move(): boolean {
    const { trial, random } = this;
    const operation = randomBelow(random, trial.order.length);
    const kind = trial.task.kindOf[operation];
    const units = trial.unitsOfKind[kind];
    const draw = random();
    if (draw < MOVE_SHARES.rebind) {
      const isMoved = units.length > 0 ? this.rebind(operation, oneOf(units, random)) : this.changeSupply(operation);
      return (random() < 1 / 2 && this.reorder(operation)) || isMoved;
    }
    if (draw < MOVE_SHARES.swap) return this.swap(operation, oneOf(this.operations[kind], random));
    if (draw < MOVE_SHARES.supply) return this.changeSupply(operation);
    if (draw < MOVE_SHARES.wait && trial.needsProfile) return this.wait(operation);
    if (draw < MOVE_SHARES.wait && trial.task.isSwitching) return this.changeSupply(operation);
    return this.reorder(operation);
  }

  private rebind(operation: number, other: number): boolean {
    const { unit, level, unitLevel, task } = this.trial;
    if (unit[operation] === other) return false;
    // An idle unit has no supply yet.
    if (this.changesSupplies && !unit.includes(other))
      unitLevel[other] = randomBelow(this.random, task.supplies.length);
    unit[operation] = other;
    if (!task.isSwitching) level[operation] = unitLevel[other];
    return true;
  }

  private swap(a: number, b: number): boolean {
    const { unit, level } = this.trial;
    if (unit[a] === unit[b]) return false;
    [unit[a], unit[b], level[a], level[b]] = [unit[b], unit[a], level[b], level[a]];
    return true;
  }

  private changeSupply(operation: number): boolean {
    const { unit, level, unitLevel, task } = this.trial;
    const next = randomBelow(this.random, task.supplies.length);
    if (next === level[operation] || !this.changesSupplies) return false;
    level[operation] = unitLevel[unit[operation]] = next;
    if (!task.isSwitching)
      for (const other of this.operations[task.kindOf[operation]])
        if (unit[other] === unit[operation]) level[other] = next;
    return true;
  }

  /** Changes the earliest step of an operation: to none, to one beside its start, or to any. Waiting can flatten the power. */
  private wait(operation: number): boolean {
    const { release, start, order, task } = this.trial;
    const end = start[order[order.length - 1]] + task.kinds[task.kindOf[operation]].steps[0] + 2;
    const draw = this.random();
    if (draw < 1 / 4) release[operation] = 0;
    else if (draw < 3 / 4) release[operation] = Math.max(0, start[operation] + (draw < 1 / 2 ? 1 : -1));
    else release[operation] = randomBelow(this.random, Math.min(task.deadline, end));
    return true;
  }

  /** Moves an operation in the order, to any place between its last input and its first reader. */
  private reorder(operation: number): boolean {
    const { order, task } = this.trial;
    const at = order.indexOf(operation);
    let low = at;
    let high = at;
    while (low > 0 && !isLinked(task.inputs, task.from, operation, order[low - 1])) low--;
    while (high + 1 < order.length && !isLinked(task.outputs, task.to, operation, order[high + 1])) high++;
    const place = low + randomBelow(this.random, high - low + 1);
    if (place < at) order.copyWithin(place + 1, place, at);
    else order.copyWithin(at, at + 1, place + 1);
    order[place] = operation;
    return place !== at;
  }
}

function isLinked({ first, items }: Grouping, ends: Int32Array, operation: number, other: number): boolean {
  for (let slot = first[operation]; slot < first[operation + 1]; slot++) if (ends[items[slot]] === other) return true;
  return false;
}
