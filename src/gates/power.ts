/**
 * The energy that the gates take in a cycle, from the slews and loads of a delay calculation.
 *
 * Every data net toggles as often as the circuit's activity says, a clock's net twice in its period, and a constant never.
 * A toggle charges half of its net's load at the driver's supply, and takes the internal energy of each pin on the net.
 */
import { type Cell, FALL, RISE } from "../model/cells.js";
import { OPEN, powerFrom } from "../model/gates.js";
import { UNKNOWN } from "./connectivity.js";
import type { DelayCalculator } from "./delays.js";
import type { GateGraph } from "./graph.js";
import { lookUp } from "./lookup.js";

/** In pJ a cycle, and the leakage in mW. */
export interface Energy {
  internal: number;
  switching: number;
  leakage: number;
}

export const noEnergy = (): Energy => ({ internal: 0, switching: 0, leakage: 0 });

export function togglesOf({ circuit, clockOf, constant }: GateGraph, net: number): number {
  if (net >= 0 && clockOf[net] !== UNKNOWN) return 2 / circuit.constraints.clocks[clockOf[net]].period;
  return net < OPEN || (net >= 0 && constant[net] !== UNKNOWN) ? 0 : circuit.activity;
}

/** Adds that of an instance to `total`. */
export function addCellEnergy(delays: DelayCalculator, instance: number, total: Energy): void {
  const { graph, load } = delays;
  const { netOf, firstPin, supplies } = graph.circuit;
  const cell = delays.cellAt(instance);
  const first = firstPin[instance];
  const loadAt = (pin: number): number =>
    netOf[first + pin] < 0 ? 0 : (load[2 * netOf[first + pin] + RISE] + load[2 * netOf[first + pin] + FALL]) / 2;
  const slewAt = (pin: number): number =>
    (delays.seenSlew(2 * (first + pin) + RISE) + delays.seenSlew(2 * (first + pin) + FALL)) / 2;
  add(
    total,
    graph,
    cell,
    supplies[delays.cornerOf[instance]],
    (pin) => togglesOf(graph, netOf[first + pin]),
    slewAt,
    loadAt,
  );
}

/** Adds that of a shifter on a net, which has this slew and drives this load. It runs on its driver's supply. */
export function addShifterEnergy(
  graph: GateGraph,
  shifter: Cell,
  volts: number,
  signal: { toggles: number; slew: number; load: number },
  total: Energy,
): void {
  add(
    total,
    graph,
    shifter,
    volts,
    () => signal.toggles,
    () => signal.slew,
    () => signal.load,
  );
}

/** Adds that of all shifters to the total that `totalOf` gives for their driving instance. */
export function addShifters(delays: DelayCalculator, totalOf: (driver: number) => Energy): void {
  const { graph, slew, cornerOf } = delays;
  for (let net = 0; net < graph.circuit.netCount; net++) {
    delays.forEachShifter(net, (cell, _, loads) => {
      const driver = graph.instanceOf[graph.driverOf[net]];
      const signal = {
        toggles: togglesOf(graph, net),
        slew: (slew[2 * net + RISE] + slew[2 * net + FALL]) / 2,
        load: (loads[RISE] + loads[FALL]) / 2,
      };
      addShifterEnergy(graph, cell, graph.circuit.supplies[cornerOf[driver]], signal, totalOf(driver));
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

type ByPin = (pin: number) => number;

function add(
  total: Energy,
  { circuit }: GateGraph,
  cell: Cell,
  volts: number,
  togglesAt: ByPin,
  slewAt: ByPin,
  loadAt: ByPin,
): void {
  const edgeShare = circuit.internalPower === "liberty" ? 0.5 : 1;
  total.leakage += cell.leakage;
  for (const { pin, related, share, byEdge } of cell.energies) {
    const slew = slewAt(related);
    const load = cell.pins[pin].isOutput ? loadAt(pin) : 0;
    for (const table of byEdge) total.internal += edgeShare * share * togglesAt(pin) * lookUp(table, slew, load);
  }
  for (let pin = 0; pin < cell.pins.length; pin++)
    if (cell.pins[pin].isOutput) total.switching += (togglesAt(pin) * loadAt(pin) * volts * volts) / 2;
}
