/**
 * Couples the annealer to the supply assignment, move by move.
 *
 * Invariant: the flow is optimal for the kept placement, and each timed wire's net weighs its price. Prices give a
 * lower bound on a move's change in power, so the kernel loses no good move by screening with them. For a move that
 * passes, the flow is solved again, warm, and the move stands only if its true cost is still within what was allowed.
 *
 * While a run is warm, too many moves are kept for that. The flow is then solved between batches, by `reprice`.
 *
 * Cost: one warm solve for each move that is kept and changes a timed wire.
 */
import type { Annealer } from "../../place/anneal/annealer.js";
import type { KernelHost } from "../../place/anneal/kernel-module.js";
import type { Pricing, TimePrices } from "../../timing/model.js";
import type { Context } from "../setup/context.js";
import { pricedRelaxation, type Rates } from "../setup/objective.js";

export class Coupling implements KernelHost {
  /** By net: what a unit of its length costs, in wire and in power. */
  readonly netWeights: Float64Array;

  private readonly relaxation: Pricing;
  private readonly delayPerLength: number;
  /** By wire, in the kept placement. */
  private readonly lengths: Float64Array;
  private readonly shiftDelays: Float64Array;
  /** The wires that the move on trial changes, and their new lengths. */
  private readonly trialWires: Int32Array;
  private readonly trialLengths: Float64Array;
  private trialCount = 0;

  constructor(
    private readonly context: Context,
    private readonly rates: Rates,
    private readonly annealer: Annealer,
  ) {
    const { problem, essential, netlist } = context;
    const wireCount = essential.wires.length;
    this.delayPerLength = problem.wireDelay;
    this.netWeights = Float64Array.from(netlist.nets, (net) => rates.wire * net.count);
    this.lengths = Float64Array.from(netlist.netOfWire, (net) => annealer.netLength(net));
    this.shiftDelays = new Float64Array(wireCount);
    this.trialWires = new Int32Array(wireCount);
    this.trialLengths = new Float64Array(wireCount);
    const delays = this.lengths.map((length) => length * problem.wireDelay);
    this.relaxation = pricedRelaxation(context, rates, delays);
    this.publishPrices();
  }

  wireChanged(wire: number, length: number): void {
    if (length === this.lengths[wire]) return;
    this.trialWires[this.trialCount] = wire;
    this.trialLengths[this.trialCount++] = length;
    this.setLength(wire, length);
  }

  confirm(margin: number): boolean {
    const { trialWires, trialLengths, lengths, trialCount } = this;
    if (trialCount === 0) return true;
    this.trialCount = 0;
    const stands = this.relaxation.solve() <= margin;
    for (let at = 0; at < trialCount; at++) {
      if (stands) lengths[trialWires[at]] = trialLengths[at];
      else this.setLength(trialWires[at], lengths[trialWires[at]]);
    }
    if (!stands) this.relaxation.solve();
    this.publishPrices();
    return stands;
  }

  /** Catches up with a placement that changed other than by a move. */
  remeasure(): void {
    this.context.netlist.netOfWire.forEach((net, wire) => this.wireChanged(wire, this.annealer.netLength(net)));
    this.confirm(Infinity);
  }

  /** Like `remeasure`, for moves that were not priced one by one. Weights go this share of the way to the prices. */
  reprice(share: number): void {
    this.context.netlist.netOfWire.forEach((net, wire) => (this.lengths[wire] = this.annealer.netLength(net)));
    this.solveAnew();
    this.lengths.forEach((_, wire) => this.publishPrice(wire, share));
  }

  /** Sets what shifters and their detours add to each wire's delay. */
  setShiftDelays(delays: ArrayLike<number>): void {
    this.shiftDelays.set(delays);
    this.solveAnew();
    this.publishPrices();
  }

  /** The cost of the power, and of any lateness, that the relaxation gives for the kept placement. */
  powerCost(): number {
    return this.relaxation.power();
  }

  /** What a unit of delay costs in power, for the kept placement. */
  timePrices(): TimePrices {
    const { blocks, wires } = this.relaxation.timePrices();
    const inPower = (price: number): number => price / this.rates.power;
    return { blocks: blocks.map(inPower), wires: wires.map(inPower) };
  }

  private setLength(wire: number, length: number): void {
    this.relaxation.setWireDelay(wire, this.delayPerLength * length + this.shiftDelays[wire]);
  }

  private solveAnew(): void {
    this.lengths.forEach((length, wire) => this.setLength(wire, length));
    this.relaxation.solve();
  }

  private publishPrices(): void {
    this.relaxation.forEachRepriced((wire) => this.publishPrice(wire, 1));
  }

  private publishPrice(wire: number, share: number): void {
    const { nets, netOfWire } = this.context.netlist;
    const net = netOfWire[wire];
    const weight = this.rates.wire * nets[net].count + this.delayPerLength * this.relaxation.price(wire);
    this.netWeights[net] = weight + (1 - share) * (this.netWeights[net] - weight);
    this.annealer.setNetWeight(net, this.netWeights[net]);
  }
}
