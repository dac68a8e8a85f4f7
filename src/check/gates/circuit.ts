/** Finds which nets of a gate netlist are constant, which carry a clock, and which timing arcs a signal can take. */
import type { Cell, CellArc } from "../../model/cells.js";
import type { Gates } from "../../model/gates.js";
import { topologicalOrder } from "../graph.js";

export interface Instance {
  readonly index: number;
  readonly name: string;
  /** Its library cell at each corner. */
  readonly cells: readonly (Cell | null)[];
  /** Any one of those, for what they have in common: pins, functions and the list of arcs. */
  readonly shape: Cell;
  /** Whether it takes the signals of a lower supply as they are. */
  readonly converts: boolean;
  /** The number of its first pin in the netlist. */
  readonly firstPin: number;
  /** The net on each pin. A negative number stands for a pin that is open or tied to a constant. */
  readonly nets: readonly number[];
  /** The arcs that are timed, as indices into those of its cell. */
  arcs: number[];
}

export type Terminal = readonly [instance: Instance, pin: number];

export interface GateNet {
  readonly drivers: Terminal[];
  readonly sinks: Terminal[];
  constant?: number;
  clock?: { readonly index: number; readonly isInverted: boolean };
}

export interface Circuit {
  readonly gates: Gates;
  readonly instances: readonly Instance[];
  readonly nets: readonly GateNet[];
  /** The nets in topological order. */
  readonly order: readonly number[];
  readonly falsePins: ReadonlySet<number>;
}

/** The values of the pins that a netlist ties low and high. */
const TIED = new Map([
  [-2, 0],
  [-3, 1],
]);

export function valueOf(nets: readonly GateNet[], net: number): number | undefined {
  return net >= 0 ? nets[net].constant : TIED.get(net);
}

export function circuitOf(gates: Gates): Circuit {
  const nets = Array.from({ length: gates.netCount }, (): GateNet => ({ drivers: [], sinks: [] }));
  const converting = new Set(gates.converting);
  const instances = gates.instances.map((name, index): Instance => {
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
  for (const instance of instances) {
    instance.shape.pins.forEach(({ isInput, isOutput }, pin) => {
      if (isOutput) nets[instance.nets[pin]]?.drivers.push([instance, pin]);
      if (isInput) nets[instance.nets[pin]]?.sinks.push([instance, pin]);
    });
  }
  findConstants(instances, nets);
  for (const instance of instances)
    instance.arcs = [...instance.shape.arcs.keys()].filter((arc) => isLive(instance, instance.shape.arcs[arc], nets));
  findClocks(gates, nets);
  const falsePins = new Set(gates.constraints.disabledPins);
  for (const instance of instances) {
    instance.arcs = instance.arcs.filter((arc) => {
      const { from, to } = instance.shape.arcs[arc];
      return !nets[instance.nets[to]].clock && ![from, to].some((pin) => falsePins.has(instance.firstPin + pin));
    });
  }
  return { gates, instances, nets, order: logicOrder(instances, nets), falsePins };
}

const plainInputs = ({ pins }: Cell): number[] =>
  [...pins.keys()].filter((pin) => pins[pin].isInput && !pins[pin].isOutput);

/** The rows of an instance's truth tables that agree with its constant inputs. */
function openRows(instance: Instance, nets: readonly GateNet[]): number[] {
  let rows = [0];
  plainInputs(instance.shape).forEach((pin, bit) => {
    const value = valueOf(nets, instance.nets[pin]);
    rows = rows.flatMap((row) => (value === undefined ? [0, 1] : [value]).map((level) => row + level * 2 ** bit));
  });
  return rows;
}

function findConstants(instances: readonly Instance[], nets: readonly GateNet[]): void {
  const pending = instances.filter(
    (instance) => plainInputs(instance.shape).length === 0 || instance.nets.some((net) => TIED.has(net)),
  );
  for (const instance of pending) {
    instance.shape.pins.forEach(({ truth }, pin) => {
      const net = nets[instance.nets[pin]] as GateNet | undefined;
      if (!truth || !net || net.constant !== undefined) return;
      const [first, ...others] = openRows(instance, nets).map((row) => truth[row]);
      if (others.some((value) => value !== first)) return;
      net.constant = Number(first);
      for (const [sink] of net.sinks) pending.push(sink);
    });
  }
}

function isLive(instance: Instance, { from, to, fromEdge, toEdge }: CellArc, nets: readonly GateNet[]): boolean {
  if ([from, to].some((pin) => instance.nets[pin] < 0 || nets[instance.nets[pin]].constant !== undefined)) return false;
  const { truth } = instance.shape.pins[to];
  if (!truth || instance.nets.every((net) => valueOf(nets, net) === undefined)) return true;
  const bit = 2 ** plainInputs(instance.shape).indexOf(from);
  return openRows(instance, nets).some((row) => {
    const whenLow = truth[row & ~bit];
    const whenHigh = truth[row | bit];
    return whenLow !== whenHigh && (whenHigh === "1") === (fromEdge === toEdge);
  });
}

function findClocks({ constraints }: Gates, nets: readonly GateNet[]): void {
  constraints.clocks.forEach((clock, index) =>
    clock.nets.forEach((net) => (nets[net].clock = { index, isInverted: false })),
  );
  const reached = constraints.clocks.flatMap((clock) => clock.nets.map((net) => nets[net]));
  for (const { sinks, clock } of reached) {
    for (const [instance, pin] of sinks) {
      for (const { kind, from, to, fromEdge, toEdge } of instance.arcs.map((arc) => instance.shape.arcs[arc])) {
        const next = nets[instance.nets[to]];
        if (!clock || kind !== "logic" || from !== pin || next.clock) continue;
        next.clock = { index: clock.index, isInverted: clock.isInverted !== (fromEdge !== toEdge) };
        reached.push(next);
      }
    }
  }
}

function logicOrder(instances: readonly Instance[], nets: readonly GateNet[]): number[] {
  const links = instances.flatMap((instance) =>
    instance.arcs.flatMap((arc) => {
      const { kind, from, to } = instance.shape.arcs[arc];
      return kind === "logic" ? { driver: instance.nets[from], sink: instance.nets[to] } : [];
    }),
  );
  return topologicalOrder(nets.length, links);
}
