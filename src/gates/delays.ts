/**
 * Delay calculation on mixed supplies: the load and the slew of each net, and the delay of each arc and shifter.
 *
 * Problem: a cell's delay follows its input's slew and its output's load. Where a net reaches a higher supply, one shifter
 * takes those sinks' load off the driver and gives them a slew of its own. A net's wire, if it has a load, is all on the driver.
 *
 * Invariant: after `update`, every figure is what a calculation from scratch would give, to the last digit. Only nets
 * whose load, driver or input slews have changed are worked out again. The exception is a register that gates its own
 * propagated clock: its slews depend on each other, and are repeated until they have all but settled.
 *
 * Cost: two table lookups for each arc into such a net.
 *
 * Source: the non-linear delay model of Liberty, with lumped pin loads.
 */
import { type ByEdge, type Cell, type CellPin, EDGES, FALL, RISE } from "../model/cells.js";
import type { Drive, EarlyLate } from "../model/gate-constraints.js";
import { OPEN } from "../model/gates.js";
import { LAUNCH, nodeOf, THROUGH_LATCH } from "./arcs.js";
import type { PinCheck } from "./checks.js";
import type { GateGraph } from "./graph.js";
import { bestIn, lookUp, worstIn } from "./lookup.js";

/** Round a loop, each pass leaves a small share of the change in a slew, so nothing is left after so many. */
const MOST_PASSES = 24;

export class DelayCalculator {
  /** By instance. */
  readonly cornerOf: Uint8Array;
  readonly typeOf: Int32Array;
  /** By net. */
  readonly wireLoad: Float64Array;
  /** By node: the load on its driver, and its slew there. */
  readonly load: Float64Array;
  readonly slew: Float64Array;
  /** By node on an input port: what its load adds to the delay of the driver outside. */
  readonly driveDelay: Float64Array;
  /** By twice a pin plus an edge: the slew that comes to it, and the delay of the shifter before it. */
  readonly pinSlew: Float64Array;
  readonly shiftDelay: Float64Array;
  readonly arcDelay: Float64Array;
  /** By check: its setup time, or its least period. */
  readonly setup: Float64Array;

  private readonly isStale: Uint8Array;
  /** By instance: 1 if it takes the signals of a lower supply as they are. */
  private readonly converts: Uint8Array;
  private readonly portLoad: Float64Array;
  private readonly drives = new Map<number, readonly Drive[]>();
  private readonly figureIn: typeof worstIn;
  private readonly idealSlew: Float64Array;
  private readonly throughLatches: number[] = [];
  /** By twice a corner plus an edge, for the net in hand: the load of its sinks there, and the slew and delay of their shifter. */
  private readonly sinkLoad: Float64Array;
  private readonly sinkSlew: Float64Array;
  private readonly sinkDelay: Float64Array;
  /** By corner: whether the net in hand has a shifter to it. */
  private readonly isShifted: Uint8Array;

  /** An early calculator takes the least of all figures. A late one keeps `early` in step, for the slews of capturing clocks. */
  constructor(
    readonly graph: GateGraph,
    private readonly side: keyof EarlyLate = "late",
    private readonly early?: DelayCalculator,
  ) {
    const { netCount, netOf, typeOf, ports, constraints, supplies, cells } = graph.circuit;
    this.figureIn = side === "late" ? worstIn : bestIn;
    this.idealSlew = graph.idealSlew[side];
    this.cornerOf = Uint8Array.from(typeOf, (type) => cells[type].findIndex(Boolean));
    this.typeOf = Int32Array.from(typeOf);
    this.wireLoad = new Float64Array(netCount);
    this.wireLoad.set(graph.circuit.wireLoads ?? []);
    this.load = new Float64Array(2 * netCount);
    this.slew = new Float64Array(2 * netCount);
    this.driveDelay = new Float64Array(2 * netCount);
    this.portLoad = new Float64Array(netCount);
    this.pinSlew = new Float64Array(2 * netOf.length);
    this.shiftDelay = new Float64Array(2 * netOf.length);
    this.sinkLoad = new Float64Array(2 * supplies.length);
    this.sinkSlew = new Float64Array(2 * supplies.length);
    this.sinkDelay = new Float64Array(2 * supplies.length);
    this.isShifted = new Uint8Array(supplies.length);
    this.converts = new Uint8Array(typeOf.length);
    for (const instance of graph.circuit.converting ?? []) this.converts[instance] = 1;
    this.arcDelay = new Float64Array(graph.to.length);
    this.setup = new Float64Array(graph.checks.length);
    this.isStale = new Uint8Array(netCount).fill(1);
    graph.kind.forEach((kind, arc) => kind === THROUGH_LATCH && this.throughLatches.push(arc));
    ports.forEach(({ net }, port) => net >= 0 && (this.portLoad[net] += constraints.loads[port]));
    for (const drive of constraints.drives ?? [])
      for (const port of drive.ports) if (ports[port].isInput) this.drives.set(ports[port].net, drive[side]);
  }

  /** A macro that has no tables for the corner stays as it is. */
  setCorner(instance: number, corner: number): void {
    if (this.cornerOf[instance] === corner || !this.graph.circuit.cells[this.typeOf[instance]][corner]) return;
    this.cornerOf[instance] = corner;
    this.early?.setCorner(instance, corner);
    this.markNetsOf(instance);
  }

  /** The type must have the same pins, arcs and checks as the instance's own. */
  setType(instance: number, type: number): void {
    this.typeOf[instance] = type;
    this.early?.setType(instance, type);
    this.markNetsOf(instance);
  }

  setWireLoad(net: number, load: number): void {
    if (this.wireLoad[net] === load) return;
    this.wireLoad[net] = load;
    this.early?.setWireLoad(net, load);
    this.isStale[net] = 1;
  }

  cellAt(instance: number): Cell {
    return this.graph.circuit.cells[this.typeOf[instance]][this.cornerOf[instance]] as Cell;
  }

  /** The slew that a register or a check sees at twice a pin plus an edge. An ideal clock brings its own. */
  seenSlew(input: number): number {
    return Number.isNaN(this.idealSlew[input]) ? this.pinSlew[input] : this.idealSlew[input];
  }

  update(): this {
    const { order, checks } = this.graph;
    this.early?.update();
    for (let pass = 0; pass < MOST_PASSES && this.isStale.includes(1); pass++)
      for (let place = 0; place < order.length; place++) if (this.isStale[order[place]] === 1) this.updateNet(place);
    for (const arc of this.throughLatches) this.updateArc(arc);
    if (this.side === "late") checks.forEach((check, at) => (this.setup[at] = this.setupOf(check)));
    return this;
  }

  /** Visits the shifters of a net: their cell, the corner that each leads to, and the load that it drives by edge. */
  forEachShifter(net: number, visit: (cell: Cell, corner: number, loads: Float64Array) => void): void {
    const shifters = this.gatherLoads(net);
    for (let corner = 0; shifters && corner < this.isShifted.length; corner++) {
      if (this.isShifted[corner] === 1)
        visit(shifters[corner] as Cell, corner, this.sinkLoad.subarray(2 * corner, 2 * corner + 2));
    }
  }

  private markNetsOf(instance: number): void {
    const { firstPin, netOf } = this.graph.circuit;
    for (let pin = firstPin[instance]; pin < firstPin[instance + 1]; pin++)
      if (netOf[pin] >= 0) this.isStale[netOf[pin]] = 1;
  }

  private setupOf({ kind, instance, input, clockInput, cellCheck }: PinCheck): number {
    const cell = this.cellAt(instance);
    if (kind === "gating") return 0;
    if (kind === "period") return cell.pins[(input >> 1) - this.graph.circuit.firstPin[instance]].minPeriod ?? 0;
    const ideal = this.graph.idealSlew.early[clockInput];
    const clockSlew = Number.isNaN(ideal) ? (this.early ?? this).pinSlew[clockInput] : ideal;
    return worstIn(cell.checks[cellCheck].setup, clockSlew, this.pinSlew[input]);
  }

  private updateNet(place: number): void {
    const { order, firstArc, kind, to } = this.graph;
    const { slew } = this;
    const net = order[place];
    const shifters = this.gatherLoads(net);
    const isLate = this.side === "late";
    const unset = isLate ? -Infinity : Infinity;
    this.isStale[net] = 0;
    slew[2 * net] = slew[2 * net + 1] = unset;
    this.drives.get(net)?.forEach((drive, edge) => {
      const node = nodeOf(net, edge);
      slew[node] = lookUp(drive.slew, 0, this.load[node]);
      this.driveDelay[node] = lookUp(drive.delay, 0, this.load[node]);
    });
    for (let arc = firstArc[place]; arc < firstArc[place + 1]; arc++) {
      if (kind[arc] === THROUGH_LATCH) continue;
      const given = this.updateArc(arc);
      if (isLate ? given > slew[to[arc]] : given < slew[to[arc]]) slew[to[arc]] = given;
    }
    for (let node = 2 * net; node < 2 * net + 2; node++) if (slew[node] === unset) slew[node] = 0;
    this.handOn(net, shifters);
  }

  /** Returns the slew that it gives. */
  private updateArc(arc: number): number {
    const { input, to, cellArc, instanceOf, kind } = this.graph;
    const tables = this.cellAt(instanceOf[input[arc] >> 1]).arcs[cellArc[arc]];
    const slew = kind[arc] === LAUNCH ? this.seenSlew(input[arc]) : this.pinSlew[input[arc]];
    this.arcDelay[arc] = this.figureIn(tables.delay, slew, this.load[to[arc]]);
    return this.figureIn(tables.slew, slew, this.load[to[arc]]);
  }

  private capacitanceOf({ capacitance, leastCapacitance }: CellPin): ByEdge {
    return (this.side === "early" && leastCapacitance) || capacitance;
  }

  private cellPinAt(pin: number): CellPin {
    const instance = this.graph.instanceOf[pin];
    return this.cellAt(instance).pins[pin - this.graph.circuit.firstPin[instance]];
  }

  /** Sets the net's load and those of its shifters. If it has any, it returns their cells, by the corner that they lead to. */
  private gatherLoads(net: number): readonly (Cell | null)[] | undefined {
    const { sinksOf, driversOf, instanceOf, driverOf, circuit } = this.graph;
    const { cornerOf, sinkLoad, isShifted } = this;
    const driverCorner = driverOf[net] === OPEN ? 0 : cornerOf[instanceOf[driverOf[net]]];
    const shifters = circuit.shifters[driverCorner];
    let rise = this.portLoad[net] + this.wireLoad[net];
    let fall = rise;
    let hasShifters = false;
    for (let corner = 0; corner < isShifted.length; corner++)
      isShifted[corner] = sinkLoad[2 * corner] = sinkLoad[2 * corner + 1] = 0;
    for (let slot = sinksOf.first[net]; slot < sinksOf.first[net + 1]; slot++) {
      const pin = sinksOf.items[slot];
      const corner = cornerOf[instanceOf[pin]];
      let load = this.capacitanceOf(this.cellPinAt(pin));
      if (corner < driverCorner && this.converts[instanceOf[pin]] === 0) {
        sinkLoad[2 * corner] += load[RISE];
        sinkLoad[2 * corner + 1] += load[FALL];
        if (isShifted[corner] === 1) continue;
        isShifted[corner] = 1;
        hasShifters = true;
        const { pins, arcs } = shifters[corner] as Cell;
        load = this.capacitanceOf(pins[arcs[0].from]);
      }
      rise += load[RISE];
      fall += load[FALL];
    }
    for (let slot = driversOf.first[net]; slot < driversOf.first[net + 1]; slot++) {
      const pin = this.cellPinAt(driversOf.items[slot]);
      // A bidirectional pin has been counted among the sinks.
      if (pin.isInput) continue;
      rise += this.capacitanceOf(pin)[RISE];
      fall += this.capacitanceOf(pin)[FALL];
    }
    this.load[2 * net] = rise;
    this.load[2 * net + 1] = fall;
    return hasShifters ? shifters : undefined;
  }

  /** Gives each sink its slew, and marks what it drives if that has changed. */
  private handOn(net: number, shifters: readonly (Cell | null)[] | undefined): void {
    const { sinksOf, instanceOf, arcsFrom, to } = this.graph;
    const { sinkSlew, sinkDelay, isShifted, pinSlew } = this;
    for (let corner = 0; shifters && corner < isShifted.length; corner++) {
      for (const { toEdge, delay, slew } of isShifted[corner] === 1 ? (shifters[corner] as Cell).arcs : []) {
        const at = 2 * corner + toEdge;
        sinkDelay[at] = this.figureIn(delay, this.slew[nodeOf(net, toEdge)], this.sinkLoad[at]);
        sinkSlew[at] = this.figureIn(slew, this.slew[nodeOf(net, toEdge)], this.sinkLoad[at]);
      }
    }
    let hasChanged = false;
    for (let slot = sinksOf.first[net]; slot < sinksOf.first[net + 1]; slot++) {
      const pin = sinksOf.items[slot];
      const corner = this.cornerOf[instanceOf[pin]];
      const isBehindShifter = isShifted[corner] === 1 && this.converts[instanceOf[pin]] === 0;
      for (let edge = 0; edge < EDGES.length; edge++) {
        const slew = isBehindShifter ? sinkSlew[2 * corner + edge] : this.slew[nodeOf(net, edge)];
        hasChanged ||= slew !== pinSlew[2 * pin + edge];
        pinSlew[2 * pin + edge] = slew;
        this.shiftDelay[2 * pin + edge] = isBehindShifter ? sinkDelay[2 * corner + edge] : 0;
      }
    }
    for (let slot = arcsFrom.first[net]; hasChanged && slot < arcsFrom.first[net + 1]; slot++) {
      const arc = arcsFrom.items[slot];
      if (this.graph.kind[arc] !== THROUGH_LATCH) this.isStale[to[arc] >> 1] = 1;
    }
  }
}
