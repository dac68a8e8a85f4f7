/**
 * The netlist without its buffers. A signal is a net of that netlist: what one driver must get to its loads.
 *
 * Synthesis built its buffer trees without knowing where the cells would lie, so they are taken out and built anew.
 * A buffer stays if it is on a clock or a constant, drives a port, or is named by a constraint.
 */
import { groupOf } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { isBuffer } from "../formats/liberty/shifters.js";
import { UNKNOWN } from "../gates/connectivity.js";
import type { GateGraph } from "../gates/graph.js";
import type { GateConstraints } from "../model/gate-constraints.js";
import { OPEN } from "../model/gates.js";

export interface Signal {
  /** The net of its driver, in the given netlist. */
  readonly net: number;
  /** The pins that it must reach, and the outputs of the chip. */
  readonly pins: readonly number[];
  readonly ports: readonly number[];
  /** Clocks, constants and nets without a driver get no buffers. They still get shifters. */
  readonly takesBuffers: boolean;
}

export interface Signals {
  readonly all: readonly Signal[];
  /** By given instance: 1 for a buffer that is taken out. */
  readonly isRemoved: Uint8Array;
  /** By given net: the net of its signal. */
  readonly sourceOf: Int32Array;
}

export function signalsOf(graph: GateGraph, isKept: (instance: number) => boolean): Signals {
  const { circuit, shapes, instanceOf, sinksOf, driversOf, constant } = graph;
  const { typeOf, firstPin, netOf, netCount, ports } = circuit;
  const clockNets = new Set(graph.clocks.vertices.map(({ node }) => node >> 1));
  const portNets = new Set(ports.map(({ net }) => net));
  const inputNets = new Set(ports.flatMap(({ net, isInput }) => (isInput ? net : [])));
  const isData = (net: number): boolean =>
    net >= 0 &&
    !clockNets.has(net) &&
    constant[net] === UNKNOWN &&
    (graph.driverOf[net] !== OPEN || inputNets.has(net));
  const named = namedInstances(circuit.constraints, instanceOf);

  const isRemoved = new Uint8Array(typeOf.length);
  const feederOf = Int32Array.from(indices(netCount));
  typeOf.forEach((type, instance) => {
    const shape = shapes[type];
    if (shape.kind !== "logic" || !isBuffer(shape) || named.has(instance) || isKept(instance)) return;
    const input = netOf[firstPin[instance] + shape.arcs[0].from];
    const output = netOf[firstPin[instance] + shape.arcs[0].to];
    if (!isData(input) || !isData(output) || portNets.has(output) || groupOf(driversOf, output).length > 1) return;
    if (shape.pins[shape.arcs[0].to].isTristate) return;
    isRemoved[instance] = 1;
    feederOf[output] = input;
  });
  const sourceOf = feederOf.slice();
  for (const net of graph.order) sourceOf[net] = sourceOf[feederOf[net]];

  const loads = indices(netCount).map(() => ({ pins: [] as number[], ports: [] as number[] }));
  for (let net = 0; net < netCount; net++) {
    const drivers = groupOf(driversOf, net);
    for (const pin of groupOf(sinksOf, net))
      if (isRemoved[instanceOf[pin]] === 0 && !drivers.includes(pin)) loads[sourceOf[net]].pins.push(pin);
  }
  ports.forEach(({ net, isInput }, port) => {
    if (net >= 0 && !isInput) loads[net].ports.push(port);
  });
  const all = indices(netCount)
    .filter((net) => sourceOf[net] === net)
    .map((net) => ({ net, ...loads[net], takesBuffers: isData(net) }));
  return { all, isRemoved, sourceOf };
}

function namedInstances(constraints: GateConstraints, instanceOf: Int32Array): Set<number> {
  const { exceptions, clocks, derates } = constraints;
  const ends = exceptions.flatMap(({ from, to }) => [from, to]).filter((end) => end !== undefined);
  const pins = [
    ...[...ends, ...exceptions.flatMap(({ through = [] }) => through)].flatMap((points) => points.pins),
    ...clocks.flatMap((clock) => clock.pins ?? []),
    ...(constraints.pinLatencies ?? []).map(({ pin }) => pin),
    ...[...(constraints.constantPins ?? []), ...(constraints.gatingSetups ?? [])].map(([pin]) => pin),
    ...(constraints.disabledPins ?? []),
    ...(constraints.disabledArcs ?? []).flat(),
  ];
  return new Set([
    ...pins.map((pin) => instanceOf[pin]),
    ...[...ends, ...(derates?.instances ?? [])].flatMap(({ instances }) => instances),
  ]);
}
