/** A gate netlist as a graph: the timing arcs that a signal can take, and the clocks on each net. No supply changes it. */
import type { Cell } from "../../model/cells.js";
import type { GateCircuit } from "../../model/gates.js";
import { topologicalOrder } from "../graph.js";
import { addTo } from "../lookup.js";
import { Constants } from "./constants.js";
import type { GateNet, Instance, LiveArc } from "./netlist.js";

export interface Circuit {
  readonly gates: GateCircuit;
  readonly instances: readonly Instance[];
  readonly nets: readonly GateNet[];
  /** The nets, each after those that reach it through logic. */
  readonly order: readonly number[];
  readonly constants: Constants;
  /** The clocks that are defined on single input pins, by pin. */
  readonly pinClocks: ReadonlyMap<number, readonly number[]>;
}

export const pinName = ({ name, shape }: Instance, pin: number): string => `${name}/${shape.pins[pin].name}`;

/** Whether data takes the arc without waiting for a clock. */
export const isCombinational = ({ kind }: LiveArc): boolean => kind === "logic" || kind === "tristate";

export function clocksAt({ nets, pinClocks }: Circuit, instance: Instance, pin: number): readonly number[] {
  const net = instance.nets[pin];
  return pinClocks.get(instance.firstPin + pin) ?? (net >= 0 ? nets[net].clocks : []);
}

export function circuitOf(gates: GateCircuit): Circuit {
  const instances = instancesOf(gates);
  const nets = netsOf(gates, instances);
  const constants = new Constants(gates, instances, nets);
  for (const instance of instances) {
    instance.shape.arcs.forEach((arc, index) => {
      const kind = constants.kindOf(instance, arc);
      const { from, fromEdge, to, toEdge } = arc;
      const live = { instance, index, kind: kind ?? arc.kind, from, fromEdge, to, toEdge };
      const shapesSlew = kind ? kind !== "latch" : isCombinational(live) && constants.feeds(instance, from, to);
      if (shapesSlew) nets[instance.nets[to]].slewArcs.push(live);
      if (!kind) return;
      instance.arcs.push(live);
      nets[instance.nets[to]].arcs.push(live);
    });
  }
  const links = nets.flatMap(({ arcs }, sink) =>
    arcs.filter(isCombinational).map(({ instance, from }) => ({ driver: instance.nets[from], sink })),
  );
  const pinClocks = new Map<number, number[]>();
  gates.constraints.clocks.forEach(({ pins = [] }, clock) => pins.forEach((pin) => addTo(pinClocks, pin, clock)));
  const circuit = { gates, instances, nets, order: topologicalOrder(nets.length, links), constants, pinClocks };
  findClocks(circuit);
  return circuit;
}

function instancesOf(gates: GateCircuit): Instance[] {
  const converting = new Set(gates.converting);
  return gates.instances.map((name, index) => {
    const cells = gates.cells[gates.typeOf[index]];
    const firstPin = gates.firstPin[index];
    return {
      index,
      name,
      cells,
      shape: cells.find(Boolean) as Cell,
      converts: converting.has(index),
      firstPin,
      nets: gates.netOf.slice(firstPin, gates.firstPin[index + 1]),
      arcs: [],
    };
  });
}

function netsOf({ netCount, ports }: GateCircuit, instances: readonly Instance[]): GateNet[] {
  const nets = Array.from({ length: netCount }, (): GateNet => ({
    drivers: [],
    sinks: [],
    inputs: [],
    arcs: [],
    slewArcs: [],
    clocks: [],
    isClockSource: false,
  }));
  for (const instance of instances) {
    instance.shape.pins.forEach(({ isInput, isOutput }, pin) => {
      const net = instance.nets[pin];
      if (net >= 0 && isOutput) nets[net].drivers.push([instance, pin]);
      if (net >= 0 && isInput) nets[net].sinks.push([instance, pin]);
    });
  }
  ports.forEach(({ net, isInput }, port) => {
    if (net >= 0 && isInput) nets[net].inputs.push(port);
  });
  return nets;
}

function findClocks(circuit: Circuit): void {
  const { gates, nets, order } = circuit;
  gates.constraints.clocks.forEach((clock, index) => {
    for (const net of clock.nets) {
      nets[net].clocks = [...nets[net].clocks, index];
      nets[net].isClockSource = true;
    }
  });
  for (const net of order.map((index) => nets[index])) {
    if (net.isClockSource) continue;
    for (const { kind, instance, from } of net.arcs) {
      const clocks = clocksAt(circuit, instance, from);
      if (kind === "logic" && clocks.length > 0) net.clocks = [...new Set([...net.clocks, ...clocks])];
    }
  }
}
