/**
 * What a little more delay, slew or load costs at each place in a draft, in mW.
 *
 * Problem: the multipliers put a price on the delay of each arc. A load makes its driver slower, and also gives it a
 * slower edge, which delays the next cells in turn. So the price of a slew is handed backwards through the netlist, and
 * the price of a load is what it does to both, and to the power.
 *
 * Invariant: these are the derivatives of power + sum of (multiplier x delay), with a fine for nearing a limit.
 *
 * Cost: six table lookups for each arc.
 *
 * Source: Lagrangian relaxation with slews, as in Flach, Reimann, Posser, Johann and Reis, Effective method for
 * simultaneous gate sizing and Vth assignment using Lagrangian relaxation (2014).
 */
import { groupOf } from "../base/grouping.js";
import { sum } from "../base/numbers.js";
import { LAUNCH, THROUGH_LATCH } from "../gates/arcs.js";
import { NONE } from "../gates/connectivity.js";
import type { Multipliers } from "../gates/group/multipliers.js";
import { worstIn } from "../gates/lookup.js";
import type { Slacks } from "../gates/slack.js";
import type { CellPin } from "../model/cells.js";
import type { SignalLimits } from "../model/gate-constraints.js";
import { OPEN } from "../model/gates.js";
import type { Draft } from "./draft.js";
import type { Rates } from "./rates.js";
import { LIMIT_PRICES, MULTIPLIERS, SIZING } from "./tuning.js";

/** How far a figure is beyond the aim, as a share of its limit. */
export const excessOver = (value: number, limit: number): number => Math.max(0, value / limit - LIMIT_PRICES.aim);

/** Slopes are taken over this share of the present figure, and at least over these ps and pF. */
const PROBE = 0.1;
const LEAST_SLEW_PROBE = 1;
const LEAST_LOAD_PROBE = 1e-4;

export class Prices {
  /** What a ps of the cycle time costs, as a multiple of `Rates.speed`. */
  readonly worth: number;
  /** By input pin: a ps of delay, and a ps of slew. */
  readonly pinDelay: Float64Array;
  readonly pinSlew: Float64Array;
  /** By port: a ps of delay. */
  readonly portDelay: Float64Array;
  /** By input pin and by port. */
  readonly pinSlack: Float64Array;
  readonly portSlack: Float64Array;
  /** By node: a ps of slew. */
  readonly slew: Float64Array;
  /** By net: a ps of delay, a pF of load, and the part of the latter that is for the delay of its driver. */
  readonly delay: Float64Array;
  readonly load: Float64Array;
  readonly driverLoad: Float64Array;
  /** By net: the ps of slew that a pF adds. */
  readonly slewPerLoad: Float64Array;

  /** The draft's timer must be up to date. */
  constructor(
    readonly draft: Draft,
    readonly multipliers: Multipliers,
    readonly slacks: Slacks,
    readonly rates: Rates,
  ) {
    const { circuit, paths, order, firstArc } = draft.graph;
    const byNet = (): Float64Array => new Float64Array(circuit.netCount);
    this.worth = sum(multipliers.ends) / rates.speed;
    this.pinDelay = new Float64Array(circuit.netOf.length);
    this.pinSlew = new Float64Array(circuit.netOf.length);
    this.portDelay = new Float64Array(circuit.ports.length);
    this.pinSlack = this.pinDelay.slice().fill(Infinity);
    this.portSlack = this.portDelay.slice().fill(Infinity);
    this.slew = new Float64Array(2 * circuit.netCount);
    this.delay = byNet();
    this.load = byNet();
    this.driverLoad = byNet();
    this.slewPerLoad = byNet();
    paths.ends.forEach(({ node, input, port = 0 }, end) => {
      const price = multipliers.ends[end];
      if (input !== NONE) return this.addAtInput(input, node, slacks.ends[end], price, SIZING.setupPerSlew * price);
      this.portSlack[port] = Math.min(this.portSlack[port], slacks.ends[end]);
      this.portDelay[port] += price;
      this.delay[node >> 1] += price;
    });
    for (let place = order.length - 1; place >= 0; place--) {
      const net = order[place];
      const loadFine = this.fineNearLimits(net);
      for (let arc = firstArc[place]; arc < firstArc[place + 1]; arc++) this.addArc(arc);
      if (draft.graph.driverOf[net] === OPEN) this.addDrive(net);
      const ofSlew = (this.slew[2 * net] + this.slew[2 * net + 1]) * this.slewPerLoad[net];
      this.load[net] = this.driverLoad[net] + ofSlew + loadFine + this.chargingPrice(net);
    }
  }

  /** The power that a pF on a net takes, from a driver on this corner. A port's driver is not the chip's. */
  chargingPrice(net: number, corner = this.driverCorner(net)): number {
    const volts = this.draft.graph.circuit.supplies[corner] ?? 0;
    return (this.rates.energy * this.draft.togglesOn(net) * volts ** 2) / 2;
  }

  /** It is `NONE` for a net that no cell drives. */
  driverCorner(net: number): number {
    const { driverOf, instanceOf } = this.draft.graph;
    return driverOf[net] === OPEN ? NONE : this.draft.delays.cornerOf[instanceOf[driverOf[net]]];
  }

  /**
   * The most delay that one change may add where there is so much slack. A path with slack has hardly any price, so
   * without this bound it would be slowed until it was the worst by far.
   */
  allowance(slack: number): number {
    return MULTIPLIERS.slackShare * Math.max(0, slack) + MULTIPLIERS.leeway * this.draft.setting.task.cycleTime;
  }

  slackOn(net: number): number {
    return Math.min(this.slacks.nodes[2 * net], this.slacks.nodes[2 * net + 1]);
  }

  /** A µm of a net's wire. */
  ofWire(net: number): number {
    return this.rates.wire + this.draft.setting.wireCapacitance * this.load[net];
  }

  /** The tighter of a pin's own limit and that of the design. */
  limit(kind: keyof SignalLimits, own: SignalLimits | undefined): number {
    return Math.min(own?.[kind] ?? Infinity, this.draft.graph.circuit.constraints.limits?.[kind] ?? Infinity);
  }

  cellPinAt(pin: number): CellPin {
    const { instanceOf, circuit } = this.draft.graph;
    return this.draft.delays.cellAt(instanceOf[pin]).pins[pin - circuit.firstPin[instanceOf[pin]]];
  }

  /** The most slew that a net's driver and its sinks allow. */
  slewLimitOn(net: number): number {
    const { sinksOf, driverOf } = this.draft.graph;
    let limit = this.limit("maxTransition", driverOf[net] === OPEN ? undefined : this.cellPinAt(driverOf[net]));
    for (const pin of groupOf(sinksOf, net)) limit = Math.min(limit, this.cellPinAt(pin).maxTransition ?? Infinity);
    return limit;
  }

  private addAtInput(input: number, node: number, slack: number, delayPrice: number, slewPrice: number): void {
    this.pinSlack[input >> 1] = Math.min(this.pinSlack[input >> 1], slack);
    this.pinDelay[input >> 1] += delayPrice;
    this.pinSlew[input >> 1] += slewPrice;
    this.delay[node >> 1] += delayPrice;
    this.slew[node] += slewPrice;
  }

  private addArc(arc: number): void {
    const { graph, delays } = this.draft;
    const { input, from, to, kind, cellArc, instanceOf } = graph;
    const tables = delays.cellAt(instanceOf[input[arc] >> 1]).arcs[cellArc[arc]];
    const net = to[arc] >> 1;
    const price = this.multipliers.arcs[arc];
    const slew = delays.seenSlew(input[arc]);
    const load = delays.load[to[arc]];
    const slewStep = Math.max(LEAST_SLEW_PROBE, PROBE * slew);
    const loadStep = Math.max(LEAST_LOAD_PROBE, PROBE * load);
    const delay = delays.arcDelay[arc];
    const given = worstIn(tables.slew, slew, load);
    const setsSlew = kind[arc] !== THROUGH_LATCH && given >= delays.slew[to[arc]];
    if (price > 0) this.driverLoad[net] += (price * (worstIn(tables.delay, slew, load + loadStep) - delay)) / loadStep;
    // The rise and the fall each give a half.
    if (setsSlew) this.slewPerLoad[net] += (worstIn(tables.slew, slew, load + loadStep) - given) / loadStep / 2;
    if (kind[arc] === LAUNCH || kind[arc] === THROUGH_LATCH) return;
    const ofDelay = price > 0 ? price * (worstIn(tables.delay, slew + slewStep, load) - delay) : 0;
    const ofSlew = setsSlew ? this.slew[to[arc]] * (worstIn(tables.slew, slew + slewStep, load) - given) : 0;
    this.addAtInput(input[arc], from[arc], this.slacks.arcs[arc], price, Math.max(0, ofDelay + ofSlew) / slewStep);
  }

  /** The driver outside an input is taken to be linear in its load. */
  private addDrive(net: number): void {
    const { load, slew, driveDelay } = this.draft.delays;
    if (!(load[2 * net] > 0) || driveDelay[2 * net] === 0) return;
    this.driverLoad[net] = (this.delay[net] * driveDelay[2 * net]) / load[2 * net];
    this.slewPerLoad[net] = Math.max(slew[2 * net], slew[2 * net + 1]) / load[2 * net];
  }

  /** Raises the price of a slew that is beyond its aim, and returns the price that this adds to a load. */
  private fineNearLimits(net: number): number {
    const { graph, delays } = this.draft;
    if (graph.driverOf[net] === OPEN || graph.clockOf[net] !== NONE) return 0;
    const slewLimit = this.slewLimitOn(net);
    const loadLimit = this.limit("maxCapacitance", this.cellPinAt(graph.driverOf[net]));
    // A net that is far beyond a limit is for buffers to mend, and must not drive up the prices before it.
    const fine = (value: number, limit: number): number =>
      (this.rates.fine * Math.min(excessOver(value, limit), 1 - LIMIT_PRICES.aim)) / Math.max(value, limit);
    for (let node = 2 * net; node < 2 * net + 2; node++) this.slew[node] += fine(delays.slew[node], slewLimit);
    return fine(delays.load[2 * net], loadLimit);
  }
}
