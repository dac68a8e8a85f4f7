/**
 * Delay calculation on mixed supplies: the load and the slew of each net, and the delay of each arc and shifter.
 *
 * Problem: a cell's delay follows its input's slew and its output's load. Where a net reaches a higher supply, one shifter
 * takes those sinks' load off the driver and gives them a slew of its own. Wires add no load.
 *
 * Invariant: after `update`, every figure is what a calculation from scratch would give, to the last digit. Only nets
 * whose load, driver or input slews have changed are worked out again.
 *
 * Cost: two table lookups for each arc into such a net.
 *
 * Source: the non-linear delay model of Liberty, with lumped pin loads.
 */
import { type Cell, EDGES } from "../model/cells.js";
import { OPEN } from "../model/gates.js";
import { UNKNOWN } from "./connectivity.js";
import { type GateGraph, LAUNCH, nodeOf, THROUGH_LATCH } from "./graph.js";
import { worstIn } from "./lookup.js";

export class DelayCalculator {
  /** By instance. */
  readonly cornerOf: Uint8Array;
  /** By node: the load on its driver, and its slew there. */
  readonly load: Float64Array;
  readonly slew: Float64Array;
  /** By twice a pin plus an edge: the slew that it sees, and the delay of the shifter before it. */
  readonly pinSlew: Float64Array;
  readonly shiftDelay: Float64Array;
  readonly arcDelay: Float64Array;
  /** By check. */
  readonly setup: Float64Array;

  private readonly isStale: Uint8Array;
  /** By instance: 1 if it takes the signals of a lower supply as they are. */
  private readonly converts: Uint8Array;
  private readonly portLoad: Float64Array;
  private readonly portSlew: Float64Array;
  private readonly throughLatches: number[] = [];
  /** By twice a corner plus an edge, for the net in hand: the load of its sinks there, and the slew and delay of their shifter. */
  private readonly sinkLoad: Float64Array;
  private readonly sinkSlew: Float64Array;
  private readonly sinkDelay: Float64Array;
  /** By corner: whether the net in hand has a shifter to it. */
  private readonly isShifted: Uint8Array;

  constructor(readonly graph: GateGraph) {
    const { netCount, netOf, typeOf, ports, constraints, supplies, cells } = graph.circuit;
    this.cornerOf = Uint8Array.from(typeOf, (type) => cells[type].findIndex(Boolean));
    [this.load, this.slew, this.portLoad, this.portSlew] = [2, 2, 1, 1].map(
      (each) => new Float64Array(each * netCount),
    );
    [this.pinSlew, this.shiftDelay] = [0, 1].map(() => new Float64Array(2 * netOf.length));
    [this.sinkLoad, this.sinkSlew, this.sinkDelay] = [0, 1, 2].map(() => new Float64Array(2 * supplies.length));
    this.isShifted = new Uint8Array(supplies.length);
    this.converts = new Uint8Array(typeOf.length);
    for (const instance of graph.circuit.converting ?? []) this.converts[instance] = 1;
    this.arcDelay = new Float64Array(graph.to.length);
    this.setup = new Float64Array(graph.checkInput.length);
    this.isStale = new Uint8Array(netCount).fill(1);
    graph.kind.forEach((kind, arc) => kind === THROUGH_LATCH && this.throughLatches.push(arc));
    ports.forEach(({ net, isInput }, port) => {
      if (net < 0) return;
      this.portLoad[net] += constraints.loads[port];
      if (isInput) this.portSlew[net] = constraints.slews[port];
    });
    // A register reads its clock whenever its output is worked out, which may be before the clock's net is.
    netOf.forEach((net, pin) => {
      if (net >= 0 && graph.clockOf[net] !== UNKNOWN)
        this.pinSlew.fill(constraints.clocks[graph.clockOf[net] >> 1].slew, 2 * pin, 2 * pin + 2);
    });
  }

  /** A macro that has no tables for the corner stays as it is. */
  setCorner(instance: number, corner: number): void {
    const { firstPin, netOf, cells, typeOf } = this.graph.circuit;
    if (this.cornerOf[instance] === corner || !cells[typeOf[instance]][corner]) return;
    this.cornerOf[instance] = corner;
    for (let pin = firstPin[instance]; pin < firstPin[instance + 1]; pin++)
      if (netOf[pin] >= 0) this.isStale[netOf[pin]] = 1;
  }

  cellAt(instance: number): Cell {
    const { cells, typeOf } = this.graph.circuit;
    return cells[typeOf[instance]][this.cornerOf[instance]] as Cell;
  }

  update(): this {
    const { order, checkInstance, cellCheck, checkInput, circuit } = this.graph;
    for (let place = 0; place < order.length; place++) if (this.isStale[order[place]] === 1) this.updateNet(place);
    for (const arc of this.throughLatches) this.updateArc(arc);
    for (let check = 0; check < checkInput.length; check++) {
      const instance = checkInstance[check];
      const { setup, clock } = this.cellAt(instance).checks[cellCheck[check]];
      this.setup[check] = worstIn(
        setup,
        this.pinSlew[2 * (circuit.firstPin[instance] + clock)],
        this.pinSlew[checkInput[check]],
      );
    }
    return this;
  }

  /** Visits the shifters of a net: their cell, and the load that each drives by edge. */
  forEachShifter(net: number, visit: (cell: Cell, corner: number, loads: Float64Array) => void): void {
    const shifter = this.gatherLoads(net);
    for (let corner = 0; shifter && corner < this.isShifted.length; corner++)
      if (this.isShifted[corner] === 1) visit(shifter, corner, this.sinkLoad.subarray(2 * corner, 2 * corner + 2));
  }

  private updateNet(place: number): void {
    const { order, firstArc, kind, to, clockOf, driverOf, circuit } = this.graph;
    const { slew } = this;
    const net = order[place];
    const shifter = this.gatherLoads(net);
    const isClock = clockOf[net] !== UNKNOWN;
    slew[2 * net] = slew[2 * net + 1] = isClock
      ? circuit.constraints.clocks[clockOf[net] >> 1].slew
      : driverOf[net] === OPEN
        ? this.portSlew[net]
        : 0;
    for (let arc = firstArc[place]; arc < firstArc[place + 1]; arc++)
      if (kind[arc] !== THROUGH_LATCH) slew[to[arc]] = Math.max(slew[to[arc]], this.updateArc(arc));
    if (!isClock) this.handOn(net, shifter);
    this.isStale[net] = 0;
  }

  /** Returns the slew that it gives. */
  private updateArc(arc: number): number {
    const { input, to, cellArc, instanceOf, clockOf, from, kind } = this.graph;
    const tables = this.cellAt(instanceOf[input[arc] >> 1]).arcs[cellArc[arc]];
    // The clock of a register that has none is taken to be sharp.
    const slew = kind[arc] === LAUNCH && clockOf[from[arc] >> 1] === UNKNOWN ? 0 : this.pinSlew[input[arc]];
    this.arcDelay[arc] = worstIn(tables.delay, slew, this.load[to[arc]]);
    return worstIn(tables.slew, slew, this.load[to[arc]]);
  }

  /** Sets the net's load and those of its shifters. Returns their cell, if it has any. */
  private gatherLoads(net: number): Cell | undefined {
    const { sinksOf, instanceOf, driverOf, circuit } = this.graph;
    const { cornerOf, sinkLoad, isShifted } = this;
    const driverCorner = driverOf[net] === OPEN ? 0 : cornerOf[instanceOf[driverOf[net]]];
    let rise = this.portLoad[net];
    let fall = rise;
    let shifterCount = 0;
    for (let corner = 0; corner < isShifted.length; corner++)
      isShifted[corner] = sinkLoad[2 * corner] = sinkLoad[2 * corner + 1] = 0;
    for (let slot = sinksOf.first[net]; slot < sinksOf.first[net + 1]; slot++) {
      const pin = sinksOf.items[slot];
      const instance = instanceOf[pin];
      const corner = cornerOf[instance];
      const { capacitance } = this.cellAt(instance).pins[pin - circuit.firstPin[instance]];
      if (corner >= driverCorner || this.converts[instance] === 1) {
        rise += capacitance[0];
        fall += capacitance[1];
        continue;
      }
      shifterCount += 1 - isShifted[corner];
      isShifted[corner] = 1;
      sinkLoad[2 * corner] += capacitance[0];
      sinkLoad[2 * corner + 1] += capacitance[1];
    }
    const shifter = shifterCount > 0 ? (circuit.cells[circuit.shifterType ?? 0][driverCorner] as Cell) : undefined;
    const input = shifter?.pins[shifter.arcs[0].from].capacitance;
    this.load[2 * net] = rise + (input ? shifterCount * input[0] : 0);
    this.load[2 * net + 1] = fall + (input ? shifterCount * input[1] : 0);
    return shifter;
  }

  /** Gives each sink its slew, and marks what it drives if that has changed. */
  private handOn(net: number, shifter: Cell | undefined): void {
    const { sinksOf, instanceOf, arcsFrom, to } = this.graph;
    const { sinkSlew, sinkDelay, isShifted, pinSlew } = this;
    for (let corner = 0; shifter && corner < isShifted.length; corner++) {
      for (const { toEdge, delay, slew } of isShifted[corner] === 1 ? shifter.arcs : []) {
        const at = 2 * corner + toEdge;
        sinkDelay[at] = worstIn(delay, this.slew[nodeOf(net, toEdge)], this.sinkLoad[at]);
        sinkSlew[at] = worstIn(slew, this.slew[nodeOf(net, toEdge)], this.sinkLoad[at]);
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
    for (let slot = arcsFrom.first[net]; hasChanged && slot < arcsFrom.first[net + 1]; slot++)
      this.isStale[to[arcsFrom.items[slot]] >> 1] = 1;
  }
}
