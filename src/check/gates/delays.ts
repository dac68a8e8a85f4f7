/** The delays that paths add up: those of cells, wires and shifters, each with its derate. */
import type { CellCheck } from "../../model/cells.js";
import type { CellDerate, Derate, Derates } from "../../model/gate-constraints.js";
import type { Instance, LiveArc } from "./netlist.js";
import type { Side, Signals } from "./signals.js";

/** What a delay is part of: the path of data, which is late, or that of an early or a late clock. */
export type Role = "data" | Side;

/** The delay of a net on its way from its first driver to an instance. */
export type WireDelay = (net: number, instance: Instance) => number;

const UNCHANGED: CellDerate = { data: 1, clock: { early: 1, late: 1 }, check: 1 };
const NO_DERATES: Derates = { cells: UNCHANGED, nets: UNCHANGED, instances: [] };

const factorOf = ({ data, clock }: Derate, role: Role): number => (role === "data" ? data : clock[role]);

export class Delays {
  private readonly derates: Derates;
  private readonly ownDerates: ReadonlyMap<number, CellDerate>;

  constructor(
    readonly signals: Signals,
    private readonly wireDelay: WireDelay,
  ) {
    this.derates = signals.circuit.gates.constraints.derates ?? NO_DERATES;
    this.ownDerates = new Map(
      this.derates.instances.flatMap((derate) => derate.instances.map((instance) => [instance, derate] as const)),
    );
  }

  /** From a net to one of its sinks: the wire and the shifter. */
  toPin(instance: Instance, pin: number, edge: number, role: Role): number {
    const shift = this.signalsFor(role).seenBy(instance, pin).shiftDelay[edge];
    return this.ofWire(instance, pin, role) + shift * factorOf(this.derates.cells, role);
  }

  /** From the input pin of an arc to its net. All wires start at the net's first driver, so other drivers go there first. */
  ofArc(arc: LiveArc, role: Role): number {
    const { instance, to } = arc;
    const [[first, firstPin]] = this.signals.circuit.nets[instance.nets[to]].drivers;
    const wire = first === instance && firstPin === to ? 0 : this.ofWire(instance, to, role);
    return this.signalsFor(role).ofArc(arc, "delay") * factorOf(this.derateOf(instance), role) + wire;
  }

  /** From an input port to its net. */
  ofDrive(port: number, edge: number, role: Role): number {
    return this.signalsFor(role).ofDrive(port, edge, "delay") * factorOf(this.derates.nets, role);
  }

  ofCheck(instance: Instance, { pin, edge, clock, clockEdge, setup }: CellCheck): number {
    const { signals } = this;
    const clockSlew = signals.clockSlew(instance, clock, clockEdge, "early");
    return signals.lookUp(setup, clockSlew, signals.seenBy(instance, pin).slew[edge]) * this.derateOf(instance).check;
  }

  private ofWire(instance: Instance, pin: number, role: Role): number {
    return this.wireDelay(instance.nets[pin], instance) * factorOf(this.derates.nets, role);
  }

  private derateOf({ index }: Instance): CellDerate {
    return this.ownDerates.get(index) ?? this.derates.cells;
  }

  private signalsFor(role: Role): Signals {
    return this.signals.on(role === "early" ? "early" : "late");
  }
}
