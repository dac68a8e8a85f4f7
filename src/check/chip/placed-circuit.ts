/** The placed netlist as a circuit for the timer: with its added cells, the corner of each cell, and the loads of its wires. */
import type { Point } from "../../base/geometry.js";
import type { Cell } from "../../model/cells.js";
import type { GateCircuit, Gates } from "../../model/gates.js";
import type { ChipPlacement } from "../../model/placed-chip.js";
import { type Circuit, circuitOf } from "../gates/circuit.js";
import type { Instance } from "../gates/netlist.js";
import { Signals } from "../gates/signals.js";
import { byName } from "../lookup.js";
import { spanOf } from "../pins.js";
import { type Member, type Roster, shapeOf } from "./roster.js";
import type { Trees } from "./trees.js";

const PICOFARADS_PER_FEMTOFARAD = 1e-3;

export interface PlacedCircuit {
  readonly signals: Signals;
  /** By instance of the circuit. A removed buffer has none. */
  readonly members: readonly (Member | undefined)[];
  /** The added cells. One that a lower supply drives is a shifter, and `converts`. */
  readonly added: readonly Instance[];
  /** By net: its half perimeter, or 0 for a clock's. */
  readonly lengths: readonly number[];
}

export function placedCircuitOf(
  gates: Gates,
  placement: ChipPlacement,
  { kept, added }: Roster,
  trees: Trees,
  cornerOf: (member: Member) => number,
): PlacedCircuit {
  const members = [...kept, ...added];
  const corners = members.map((member) => (member ? cornerOf(member) : 0));
  const wired = withAddedCells(gates, members, trees);
  const circuit = circuitOf(withShifterTables(wired, corners, kept.length));
  const lengths = lengthsOf(circuit, members, placement);
  const loads = lengths.map((length) => length * placement.wireCapacitance * PICOFARADS_PER_FEMTOFARAD);
  const signals = new Signals(circuit, ({ index }) => corners[index], loads);
  return { signals, members, added: circuit.instances.slice(kept.length), lengths };
}

function withAddedCells(gates: Gates, members: PlacedCircuit["members"], trees: Trees): GateCircuit {
  const { signalOf, pinNets, portNets, inputNets } = trees;
  const netOf = [...pinNets];
  const firstPin = [...gates.firstPin];
  const typeOf = members.map((member, instance) => member?.type ?? gates.typeOf[instance]);
  inputNets.forEach((input, at) => {
    for (const { isOutput } of shapeOf(gates, typeOf[gates.instances.length + at]).pins)
      netOf.push(isOutput ? gates.netCount + at : input);
    firstPin.push(netOf.length);
  });
  const { activities } = gates;
  const bySignal = (values: readonly (number | null)[]): (number | null)[] =>
    signalOf.map((signal) => values[signal] ?? null);
  return {
    ...gates,
    instances: members.map((member, instance) => member?.name ?? gates.instances[instance]),
    moduleOf: members.map((_, instance) => gates.moduleOf[instance] ?? 0),
    typeOf,
    firstPin,
    netOf,
    netCount: signalOf.length,
    ports: gates.ports.map((port, at) => ({ ...port, net: portNets[at] })),
    activities: activities && { ...activities, toggles: bySignal(activities.toggles), high: bySignal(activities.high) },
  };
}

/** Gives each added cell that is the right shifter for its driver's supply and its own a type with the tables for those two. */
function withShifterTables(wired: GateCircuit, corners: readonly number[], firstAdded: number): GateCircuit {
  const { firstPin, netOf, supplies, shifters } = wired;
  const shapes = wired.cells.map((row) => row.find(Boolean) as Cell);
  const driverCorners = new Map<number, number>();
  wired.typeOf.forEach((type, instance) => {
    shapes[type].pins.forEach(({ isOutput }, pin) => {
      const net = netOf[firstPin[instance] + pin];
      if (isOutput && net >= 0 && !driverCorners.has(net)) driverCorners.set(net, corners[instance]);
    });
  });
  const cells = [...wired.cells];
  const shifterTypes = shifters.map((row) =>
    row.map((shifter) => shifter && cells.push(supplies.map(() => shifter)) - 1),
  );
  const typeOf = [...wired.typeOf];
  const converting: number[] = [];
  for (let instance = firstAdded; instance < typeOf.length; instance++) {
    const { name, pins } = shapes[typeOf[instance]];
    const input = netOf[firstPin[instance] + pins.findIndex(({ isInput }) => isInput)];
    const to = corners[instance];
    const from = driverCorners.get(input) ?? to;
    if (from <= to) continue;
    converting.push(instance);
    if (shifters[from][to]?.name === name) typeOf[instance] = shifterTypes[from][to] ?? typeOf[instance];
  }
  return { ...wired, cells, typeOf, converting };
}

/** Over the centres of the cells and the pins of the ports. */
function lengthsOf({ gates, nets }: Circuit, members: PlacedCircuit["members"], { pins }: ChipPlacement): number[] {
  const pinOf = byName(pins);
  const points = nets.map(({ drivers, sinks }) =>
    [...drivers, ...sinks].map(([{ index }]): Point => {
      const { x, y, width, height } = members[index] as Member;
      return { x: x + width / 2, y: y + height / 2 };
    }),
  );
  for (const { name, net } of gates.ports) if (net >= 0) points[net].push(pinOf.get(name) as Point);
  return points.map((own, net) => (nets[net].clocks.length > 0 ? 0 : spanOf(own)));
}
