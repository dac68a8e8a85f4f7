/**
 * Delay calculation: finds the loads, slews and delays of a netlist whose cells have their supplies.
 *
 * Late figures take the largest capacitance, slew and table everywhere, and early ones the least.
 */
import type { ByEdge, Cell, CellPin, Table } from "../../model/cells.js";
import type { PortDrive } from "../../model/gate-constraints.js";
import { type Circuit, clocksAt } from "./circuit.js";
import type { Instance, LiveArc } from "./netlist.js";
import { EDGES } from "./encoding.js";

export type Side = "early" | "late";
type Pair = [rise: number, fall: number];

/** What a sink sees of its net. */
interface Seen {
  readonly slew: ByEdge;
  readonly shiftDelay: ByEdge;
}

export interface GateShifter extends Seen {
  readonly net: number;
  readonly cell: Cell;
  /** The corners of its driver and of its sinks. */
  readonly corner: number;
  readonly sinkCorner: number;
  readonly load: Pair;
  readonly slew: Pair;
  readonly shiftDelay: Pair;
}

const ZERO: ByEdge = [0, 0];
/** A slew that changes by less than this, in ps, has reached its fixed point. */
const SETTLED = 1e-10;
/** Only tables that amplify a slew around a loop keep it from settling. */
const MOST_PASSES = 1000;

/** The index of the interval of an axis that holds a value, or else of the nearest one. */
function intervalOf(axis: readonly number[], at: number): number {
  let low = 0;
  while (low < axis.length - 2 && axis[low + 1] <= at) low++;
  return low;
}

/** The line through two neighbouring points of an axis. On an axis of one point, it is flat. */
function between(axis: readonly number[], low: number, at: number, first: number, second: number): number {
  return axis.length === 1 ? first : first + ((second - first) * (at - axis[low])) / (axis[low + 1] - axis[low]);
}

export function interpolate({ x, y, values }: Table, atX: number, atY: number): number {
  const row = intervalOf(x, atX);
  const column = intervalOf(y, atY);
  const first = row * y.length + column;
  const second = x.length === 1 ? first : first + y.length;
  const inFirstRow = between(y, column, atY, values[first], values[first + 1]);
  const inSecondRow = between(y, column, atY, values[second], values[second + 1]);
  return between(x, row, atX, inFirstRow, inSecondRow);
}

export class Signals {
  /** The load and the slew at the drivers of each net. */
  readonly loads: Pair[];
  readonly slews: Pair[];
  readonly shifters: GateShifter[] = [];
  private readonly shiftersOn = new Map<number, GateShifter[]>();
  private readonly drives: ReadonlyMap<number, PortDrive>;
  private earlySignals?: Signals;

  constructor(
    readonly circuit: Circuit,
    readonly cornerOf: (instance: Instance) => number,
    /** By net, in pF. */
    private readonly wireLoads: readonly number[] = [],
    private readonly side: Side = "late",
  ) {
    const { nets, gates } = circuit;
    const { drives = [], loads } = gates.constraints;
    this.drives = new Map(drives.flatMap((drive) => drive.ports.map((port) => [port, drive] as const)));
    this.loads = nets.map((_, net) => [wireLoads[net] ?? 0, wireLoads[net] ?? 0]);
    this.slews = nets.map(() => [0, 0]);
    gates.ports.forEach(({ net }, port) => {
      if (net >= 0) for (const edge of EDGES) this.loads[net][edge] += loads[port];
    });
    for (const net of nets.keys()) this.addLoads(net);
    this.findSlews();
  }

  /** Few designs need the early figures, so they are found on demand. */
  on(side: Side): Signals {
    if (side === this.side) return this;
    return (this.earlySignals ??= new Signals(this.circuit, this.cornerOf, this.wireLoads, side));
  }

  cellOf(instance: Instance): Cell {
    return instance.cells[this.cornerOf(instance)] as Cell;
  }

  seenBy(instance: Instance, pin: number): Seen {
    const net = instance.nets[pin];
    if (net < 0 || !instance.shape.pins[pin].isInput) return { slew: ZERO, shiftDelay: ZERO };
    const shifters = instance.converts ? undefined : this.shiftersOn.get(net);
    const shifter = shifters?.find(({ sinkCorner }) => sinkCorner === this.cornerOf(instance));
    return shifter ?? { slew: this.slews[net], shiftDelay: ZERO };
  }

  /** The slew that a register takes for its clock pin: that of the ideal clocks there, or else the real one. */
  clockSlew(instance: Instance, pin: number, edge: number, side = this.side): number {
    const { clocks } = this.circuit.gates.constraints;
    const ideal = clocksAt(this.circuit, instance, pin).filter((clock) => !clocks[clock].isPropagated);
    if (ideal.length === 0) return this.on(side).seenBy(instance, pin).slew[edge];
    const slews = ideal.map((clock) => clocks[clock].slew?.[side][edge] ?? 0);
    return side === "late" ? Math.max(...slews) : Math.min(...slews);
  }

  ofArc(arc: LiveArc, figure: "delay" | "slew"): number {
    const { instance, index, kind, from, fromEdge, to, toEdge } = arc;
    const slew =
      kind === "launch" ? this.clockSlew(instance, from, fromEdge) : this.seenBy(instance, from).slew[fromEdge];
    return this.lookUp(this.cellOf(instance).arcs[index][figure], slew, this.loads[instance.nets[to]][toEdge]);
  }

  /** Of whatever drives an input port from outside. */
  ofDrive(port: number, edge: number, figure: "delay" | "slew"): number {
    const table = this.drives.get(port)?.[this.side][edge][figure];
    return table ? interpolate(table, 0, this.loads[this.circuit.gates.ports[port].net][edge]) : 0;
  }

  /** The worst of some tables, or 0 if there is none. */
  lookUp(tables: readonly Table[], atX: number, atY: number): number {
    let worst: number | undefined;
    for (const table of tables) worst = this.worse(worst, interpolate(table, atX, atY));
    return worst ?? 0;
  }

  private worse(known: number | undefined, value: number): number {
    return this.side === "late" ? Math.max(known ?? value, value) : Math.min(known ?? value, value);
  }

  private addLoads(net: number): void {
    const { drivers, sinks } = this.circuit.nets[net];
    const corner = drivers.length > 0 ? this.cornerOf(drivers[0][0]) : 0;
    for (const [driver, pin] of drivers) this.addPin(this.loads[net], this.cellOf(driver).pins[pin]);
    for (const [sink, pin] of sinks) {
      if (sink.shape.pins[pin].isOutput) continue;
      const isShifted = !sink.converts && this.cornerOf(sink) < corner;
      const load = isShifted ? this.shifterFor(net, corner, this.cornerOf(sink)).load : this.loads[net];
      this.addPin(load, this.cellOf(sink).pins[pin]);
    }
  }

  private addPin(load: Pair, { capacitance, leastCapacitance = capacitance }: CellPin): void {
    for (const edge of EDGES) load[edge] += (this.side === "late" ? capacitance : leastCapacitance)[edge];
  }

  /** A net has one shifter for each higher supply that it reaches. */
  private shifterFor(net: number, corner: number, sinkCorner: number): GateShifter {
    const others = this.shiftersOn.get(net) ?? [];
    const known = others.find((shifter) => shifter.sinkCorner === sinkCorner);
    if (known) return known;
    const cell = this.circuit.gates.shifters[corner][sinkCorner] as Cell;
    const shifter: GateShifter = { net, cell, corner, sinkCorner, load: [0, 0], slew: [0, 0], shiftDelay: [0, 0] };
    this.addPin(this.loads[net], cell.pins[cell.arcs[0].from]);
    this.addPin(shifter.load, cell.pins[cell.arcs[0].to]);
    this.shiftersOn.set(net, [...others, shifter]);
    this.shifters.push(shifter);
    return shifter;
  }

  /** A register's output depends on the slew at its clock pin, which may come later in the order, or depend on that output. */
  private findSlews(): void {
    const { nets, order } = this.circuit;
    const stale = new Uint8Array(nets.length).fill(1);
    for (let pass = 0; pass < MOST_PASSES && order.some((net) => stale[net]); pass++) {
      for (const net of order) {
        if (!stale[net]) continue;
        stale[net] = 0;
        if (!this.updateSlew(net) && pass > 0) continue;
        for (const [sink, pin] of nets[net].sinks)
          for (const { from, to } of sink.shape.arcs) if (from === pin && sink.nets[to] >= 0) stale[sink.nets[to]] = 1;
      }
    }
  }

  /** Returns whether the slew has changed. */
  private updateSlew(net: number): boolean {
    const { slewArcs, inputs } = this.circuit.nets[net];
    let hasChanged = false;
    for (const edge of EDGES) {
      let slew: number | undefined;
      for (const port of inputs) slew = this.worse(slew, this.ofDrive(port, edge, "slew"));
      for (const arc of slewArcs) if (arc.toEdge === edge) slew = this.worse(slew, this.ofArc(arc, "slew"));
      slew ??= 0;
      hasChanged ||= Math.abs(slew - this.slews[net][edge]) > SETTLED;
      this.slews[net][edge] = slew;
      for (const shifter of this.shiftersOn.get(net) ?? []) this.timeShifter(shifter, edge);
    }
    return hasChanged;
  }

  private timeShifter({ net, cell, load, slew, shiftDelay }: GateShifter, edge: number): void {
    const arcs = cell.arcs.filter(({ from, toEdge }) => from === cell.arcs[0].from && toEdge === edge);
    const figureOf = (figure: "delay" | "slew"): number =>
      this.lookUp(
        arcs.flatMap((arc) => arc[figure]),
        this.slews[net][edge],
        load[edge],
      );
    shiftDelay[edge] = figureOf("delay");
    slew[edge] = figureOf("slew");
  }
}
