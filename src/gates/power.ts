/**
 * The energy that the gates take in a cycle, from the slews and loads of a delay calculation.
 *
 * A net toggles as a simulation has recorded. Otherwise a data net toggles as often as the circuit's activity says, and a
 * clock's net twice in its period. A constant never does. Without a simulation, all states of a cell's pins are equally
 * likely, even those that a constant rules out. That is what OpenSTA takes under one activity for all nets.
 */
import { type Cell, FALL, RISE } from "../model/cells.js";
import { OPEN, powerFrom, TIED_HIGH } from "../model/gates.js";
import { addEnergy, type Energy, noEnergy, type PinSignal } from "./cell-energy.js";
import { UNKNOWN } from "./connectivity.js";
import type { DelayCalculator } from "./delays.js";
import type { GateGraph } from "./graph.js";

type Activity = Pick<PinSignal, "toggles" | "high">;

export function activityOf({ circuit, clockOf, constant }: GateGraph, net: number): Activity {
  const { activity, activities, constraints } = circuit;
  const heldAt = (value: number): Activity => ({ toggles: 0, high: activities ? value : 0.5 });
  if (net < OPEN) return heldAt(Number(net === TIED_HIGH));
  if (net === OPEN) return { toggles: activity, high: 0.5 };
  if (constant[net] !== UNKNOWN) return heldAt(constant[net]);
  const usual = clockOf[net] === UNKNOWN ? activity : 2 / constraints.clocks[clockOf[net]].period;
  return { toggles: activities?.toggles[net] ?? usual, high: activities?.high[net] ?? 0.5 };
}

/** Adds that of an instance to `total`. With `onlyClocks`, no data toggles. */
export function addCellEnergy(
  delays: DelayCalculator,
  instance: number,
  total: Energy,
  { onlyClocks = false } = {},
): void {
  const { graph, load } = delays;
  const { netOf, firstPin, supplies, activities, internalPower } = graph.circuit;
  const cell = delays.cellAt(instance);
  const first = firstPin[instance];
  // No simulation records an open output, such as a register's inverted one. It toggles with the cell's other output.
  const sibling = activities ? cell.pins.findIndex(({ isOutput }, pin) => isOutput && netOf[first + pin] >= 0) : -1;
  const signals = cell.pins.map(({ isOutput }, pin): PinSignal => {
    const net = netOf[first + pin];
    const { toggles, high } = activityOf(graph, net);
    const own = net === OPEN && isOutput && sibling >= 0 ? activityOf(graph, netOf[first + sibling]).toggles : toggles;
    return {
      toggles: onlyClocks && !(graph.clockOf[net] >= 0) ? 0 : own,
      high,
      slew: [delays.seenSlew(2 * (first + pin) + RISE), delays.seenSlew(2 * (first + pin) + FALL)],
      load: net >= 0 && isOutput ? [load[2 * net + RISE], load[2 * net + FALL]] : [0, 0],
    };
  });
  addEnergy(total, cell, signals, supplies[delays.cornerOf[instance]], internalPower);
}

/** Adds that of a shifter whose input has this signal's slew, and whose output drives its load to these volts. */
export function addShifterEnergy(
  graph: GateGraph,
  shifter: Cell,
  volts: number,
  signal: PinSignal,
  total: Energy,
): void {
  const signals = shifter.pins.map(({ isOutput }): PinSignal => (isOutput ? signal : { ...signal, load: [0, 0] }));
  addEnergy(total, shifter, signals, volts, graph.circuit.internalPower);
}

/** Adds that of all shifters to the total that `totalOf` gives for their driving instance. */
export function addShifters(delays: DelayCalculator, totalOf: (driver: number) => Energy): void {
  const { graph, slew } = delays;
  for (let net = 0; net < graph.circuit.netCount; net++) {
    delays.forEachShifter(net, (cell, corner, loads) => {
      const signal: PinSignal = {
        ...activityOf(graph, net),
        slew: [slew[2 * net + RISE], slew[2 * net + FALL]],
        load: [loads[RISE], loads[FALL]],
      };
      addShifterEnergy(
        graph,
        cell,
        graph.circuit.supplies[corner],
        signal,
        totalOf(graph.instanceOf[graph.driverOf[net]]),
      );
    });
  }
}

export function totalEnergy(delays: DelayCalculator): Energy {
  const total = noEnergy();
  for (let instance = 0; instance < delays.cornerOf.length; instance++) addCellEnergy(delays, instance, total);
  addShifters(delays, () => total);
  return total;
}

export function powerIn({ internal, switching, leakage }: Energy, cycleTime: number): number {
  return powerFrom(internal + switching, leakage, cycleTime);
}
