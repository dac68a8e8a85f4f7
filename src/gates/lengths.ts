/** The delays as paths count them: those of the cells, with the wires and the shifters before them, all derated. */
import { indices } from "../base/numbers.js";
import type { CellDerate, Derate, EarlyLate } from "../model/gate-constraints.js";
import { LOGIC, nodeOf, outputPinOf } from "./arcs.js";
import { NONE } from "./connectivity.js";
import { DelayCalculator } from "./delays.js";
import type { GateGraph } from "./graph.js";

const AS_THEY_ARE: CellDerate = { data: 1, clock: { early: 1, late: 1 }, check: 1 };

export class ArcLengths {
  /** By pin: the delay of the wire to it. At an output, it is that to the first driver of its net, if there are several. */
  readonly wireDelay: Float64Array;
  readonly late: DelayCalculator;
  /** By arc, for data. That of a register's arc leaves out the way to its pin. */
  readonly ofArc: Float64Array;
  /** Only a propagated clock has a use for early delays. */
  private readonly early: DelayCalculator | undefined;
  private readonly cells: CellDerate;
  private readonly nets: Derate;
  private readonly ofInstances = new Map<number, CellDerate>();
  /** The arcs whose output shares its net with an earlier driver. */
  private readonly intoBuses: number[];

  constructor(private readonly graph: GateGraph) {
    const { netOf, constraints } = graph.circuit;
    const { cells = AS_THEY_ARE, nets = AS_THEY_ARE, instances = [] } = constraints.derates ?? {};
    this.cells = cells;
    this.nets = nets;
    for (const derate of instances) for (const instance of derate.instances) this.ofInstances.set(instance, derate);
    this.wireDelay = new Float64Array(netOf.length);
    this.ofArc = new Float64Array(graph.to.length);
    this.early = constraints.clocks.some(({ isPropagated }) => isPropagated)
      ? new DelayCalculator(graph, "early")
      : undefined;
    this.late = new DelayCalculator(graph, "late", this.early);
    this.intoBuses = indices(graph.to.length).filter((arc) => isLaterDriver(graph, arc));
  }

  update(): void {
    const { input, from, kind, instanceOf } = this.graph;
    const { arcDelay } = this.late.update();
    for (let arc = 0; arc < input.length; arc++) {
      const lead = kind[arc] === LOGIC ? this.toPin(input[arc], from[arc]) : 0;
      this.ofArc[arc] = arcDelay[arc] * this.derateOf(instanceOf[input[arc] >> 1]).data + lead;
    }
    for (const arc of this.intoBuses) this.ofArc[arc] += this.nets.data * this.wireDelay[outputPinOf(this.graph, arc)];
  }

  derateOf(instance: number): CellDerate {
    return this.ofInstances.size > 0 ? (this.ofInstances.get(instance) ?? this.cells) : this.cells;
  }

  /** For data: from the driver of a node to one of its pins, or with `NONE` to a port. */
  toPin(input: number, node: number): number {
    const { driveDelay, shiftDelay } = this.late;
    if (input === NONE) return this.nets.data * driveDelay[node];
    return this.nets.data * (driveDelay[node] + this.wireDelay[input >> 1]) + this.cells.data * shiftDelay[input];
  }

  /** The same for a clock. */
  toClockPin(input: number, side: keyof EarlyLate): number {
    const { driveDelay, shiftDelay } = this.delaysOf(side);
    const wire = driveDelay[nodeOf(this.graph.circuit.netOf[input >> 1], input & 1)] + this.wireDelay[input >> 1];
    return this.nets.clock[side] * wire + this.cells.clock[side] * shiftDelay[input];
  }

  /** Without the way to its pin. */
  ofClockArc(arc: number, side: keyof EarlyLate): number {
    const instance = this.graph.instanceOf[this.graph.input[arc] >> 1];
    return this.derateOf(instance).clock[side] * this.delaysOf(side).arcDelay[arc];
  }

  /** A least period is not derated. */
  setupOf(check: number): number {
    const { kind, instance } = this.graph.checks[check];
    return (kind === "setup" ? this.derateOf(instance).check : 1) * this.late.setup[check];
  }

  private delaysOf(side: keyof EarlyLate): DelayCalculator {
    return (side === "early" && this.early) || this.late;
  }
}

/** Whether an arc ends at a driver of its net other than the first. */
export function isLaterDriver(graph: GateGraph, arc: number): boolean {
  const net = graph.to[arc] >> 1;
  const { first } = graph.driversOf;
  return first[net + 1] - first[net] > 1 && outputPinOf(graph, arc) !== graph.driverOf[net];
}
