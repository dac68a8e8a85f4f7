/** Delay calculation: finds the loads, slews and delays of a netlist whose cells have their supplies. */
import type { Cell, CellArc, CellPin, Table } from "../../model/cells.js";
import type { Circuit, Instance } from "./circuit.js";

type Pair = [rise: number, fall: number];
const EDGES = [0, 1];

export interface GateShifter {
  readonly net: number;
  readonly cell: Cell;
  /** The corner of its driver. */
  readonly corner: number;
  readonly load: Pair;
}

/** What a sink sees of its net. */
interface Seen {
  readonly slew: Pair;
  readonly shiftDelay: Pair;
}

export interface TimedArc extends Pick<CellArc, "kind" | "from" | "fromEdge" | "to" | "toEdge"> {
  readonly instance: Instance;
  readonly delay: number;
}

export function interpolate({ x, y, values }: Table, atX: number, atY: number): number {
  function along(axis: readonly number[], at: number, valueAt: (index: number) => number): number {
    if (axis.length === 1) return valueAt(0);
    const below = axis.findLastIndex((point) => point <= at);
    const low = Math.min(axis.length - 2, Math.max(0, below));
    return valueAt(low) + ((valueAt(low + 1) - valueAt(low)) * (at - axis[low])) / (axis[low + 1] - axis[low]);
  }
  return along(x, atX, (row) => along(y, atY, (column) => values[row * y.length + column]));
}

export function worst(tables: readonly Table[], atX: number, atY: number): number {
  return tables.length > 0 ? Math.max(...tables.map((table) => interpolate(table, atX, atY))) : 0;
}

export class Signals {
  /** The load and the slew at the driver of each net. */
  readonly loads: Pair[];
  readonly slews: Pair[];
  readonly shifters: GateShifter[] = [];
  /** The arcs through logic are in topological order. */
  readonly arcs: TimedArc[] = [];
  /** The shifters of each net, by the corner that they lead to. */
  private readonly shifterTo = new Map<number, Map<number, GateShifter>>();

  constructor(
    readonly circuit: Circuit,
    readonly cornerOf: (instance: Instance) => number,
  ) {
    const { nets, order, instances, gates } = circuit;
    this.loads = nets.map(() => [0, 0]);
    this.slews = nets.map(() => [0, 0]);
    gates.ports.forEach(({ net, isInput }, port) => {
      if (net < 0) return;
      for (const edge of EDGES) this.loads[net][edge] += gates.constraints.loads[port];
      if (isInput && nets[net].drivers.length === 0)
        this.slews[net].fill(
          gates.constraints.drives?.find(({ ports }) => ports.includes(port))?.late[0].slew.values[0] ?? 0,
        );
    });
    nets.forEach(({ clock }, net) => {
      this.addLoads(net);
      if (clock) this.slews[net].fill(gates.constraints.clocks[clock.index].slew?.late[0] ?? 0);
    });
    for (const net of order) {
      for (const [instance, pin] of nets[net].drivers)
        for (const arc of this.arcsOf(instance)) if (arc.to === pin && arc.kind !== "latch") this.addArc(instance, arc);
    }
    for (const instance of instances)
      for (const arc of this.arcsOf(instance)) if (arc.kind === "latch") this.addArc(instance, arc);
  }

  cellOf(instance: Instance): Cell {
    return instance.cells[this.cornerOf(instance)] as Cell;
  }

  /** The clock is ideal, so a shifter on it changes nothing. */
  seenBy(instance: Instance, pin: number): Seen {
    const net = instance.nets[pin];
    if (net < 0 || !instance.shape.pins[pin].isInput) return { slew: [0, 0], shiftDelay: [0, 0] };
    const shifter = this.shifterTo.get(net)?.get(this.cornerOf(instance));
    const seen: Seen = { slew: [...this.slews[net]], shiftDelay: [0, 0] };
    if (!shifter || instance.converts || this.circuit.nets[net].clock) return seen;
    for (const { toEdge: edge, delay, slew } of shifter.cell.arcs) {
      seen.shiftDelay[edge] = worst(delay, this.slews[net][edge], shifter.load[edge]);
      seen.slew[edge] = worst(slew, this.slews[net][edge], shifter.load[edge]);
    }
    return seen;
  }

  private arcsOf(instance: Instance): CellArc[] {
    const { arcs } = this.cellOf(instance);
    return instance.arcs.map((arc) => arcs[arc]);
  }

  private addLoads(net: number): void {
    const { nets, gates } = this.circuit;
    const driverCorner = nets[net].drivers.length > 0 ? this.cornerOf(nets[net].drivers[0][0]) : 0;
    const shifters = new Map<number, GateShifter>();
    const add = (load: Pair, { capacitance }: CellPin): void =>
      EDGES.forEach((edge) => (load[edge] += capacitance[edge]));
    for (const [sink, pin] of nets[net].sinks) {
      const corner = sink.converts ? driverCorner : this.cornerOf(sink);
      if (corner < driverCorner && !shifters.has(corner)) {
        const cell = gates.cells[gates.shifterType ?? 0][driverCorner] as Cell;
        shifters.set(corner, { net, cell, corner: driverCorner, load: [0, 0] });
        add(this.loads[net], cell.pins[cell.arcs[0].from]);
      }
      add(shifters.get(corner)?.load ?? this.loads[net], this.cellOf(sink).pins[pin]);
    }
    if (shifters.size > 0) this.shifterTo.set(net, shifters);
    this.shifters.push(...shifters.values());
  }

  private addArc(instance: Instance, { kind, from, fromEdge, to, toEdge, delay, slew }: CellArc): void {
    const net = instance.nets[to];
    const isUnclocked = kind === "launch" && !this.circuit.nets[instance.nets[from]].clock;
    const inputSlew = isUnclocked ? 0 : this.seenBy(instance, from).slew[fromEdge];
    const load = this.loads[net][toEdge];
    this.arcs.push({ instance, kind, from, fromEdge, to, toEdge, delay: worst(delay, inputSlew, load) });
    if (kind !== "latch") this.slews[net][toEdge] = Math.max(this.slews[net][toEdge], worst(slew, inputSlew, load));
  }
}
