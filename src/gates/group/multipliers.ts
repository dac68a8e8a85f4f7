/**
 * Lagrange multipliers on the gates' timing: what a picosecond on each arc costs in power.
 *
 * Invariant: they are a flow from the launches to the ends. Each end has an amount, which grows while it is late, and
 * each node shares its flow among the arcs into it, with more for those that have been the latest.
 *
 * Cost: a pass over the arcs.
 *
 * Source: Chen, Chu and Wong, Fast and exact simultaneous gate and wire sizing by Lagrangian relaxation (1999).
 */
import { clamp, sum } from "../../base/numbers.js";
import { anyCell } from "../../model/gates.js";
import { LOGIC } from "../arcs.js";
import type { GateGraph } from "../graph.js";
import type { Slacks } from "../slack.js";
import type { GateTimer } from "../timer.js";
import { CORNER_CHOICE } from "./tuning.js";

/** How fast the multipliers may change. `CORNER_CHOICE` explains the keys. */
export type MultiplierRules = Pick<
  typeof CORNER_CHOICE,
  "mostChange" | "mostFall" | "shareFall" | "leastShare" | "repairGrowth"
> & {
  /** The least that the ends get of the first flow if they are very late, and the latest arc into a late node of that node's. Default 0. */
  readonly lateShare?: number;
};

/** In ps: slacks that differ by less are equal but for rounding. */
const SAME_SLACK = 1e-6;

export class Multipliers {
  readonly ends: Float64Array;
  readonly arcs: Float64Array;
  private readonly shares: Float64Array;
  private readonly least: number;

  /** `firstTotal` is a first guess at the power that a picosecond of the cycle time is worth. */
  constructor(
    private readonly timer: GateTimer,
    private readonly firstTotal: number,
    private readonly rules: MultiplierRules = CORNER_CHOICE,
  ) {
    const { graph } = timer;
    this.ends = new Float64Array(graph.paths.ends.length).fill(firstTotal / graph.paths.ends.length);
    this.least = (rules.leastShare * firstTotal) / graph.paths.ends.length;
    this.arcs = new Float64Array(graph.to.length);
    this.shares = new Float64Array(graph.to.length).fill(1);
  }

  /** Takes over the multipliers of the same netlist with other buffers. Its first so many instances are the same. */
  adopt(earlier: Multipliers, sameInstances: number): void {
    const { cells, typeOf } = this.timer.graph.circuit;
    const firstArc = [0];
    for (let instance = 0; instance < sameInstances; instance++)
      firstArc.push(firstArc[instance] + anyCell({ cells }, typeOf[instance]).arcs.length);
    const keyOf = ({ instanceOf, input, cellArc }: GateGraph, arc: number): number => {
      const instance = instanceOf[input[arc] >> 1];
      return instance < sameInstances ? firstArc[instance] + cellArc[arc] : firstArc[sameInstances];
    };
    const shares = new Float64Array(firstArc[sameInstances] + 1);
    earlier.shares.forEach((share, arc) => (shares[keyOf(earlier.timer.graph, arc)] = share));
    // A buffer's arc is the only one into its node.
    shares[firstArc[sameInstances]] = 1;
    this.shares.forEach((_, arc) => (this.shares[arc] = shares[keyOf(this.timer.graph, arc)]));
    this.ends.set(earlier.ends);
  }

  /** Scales them all, if need be, so that a picosecond of the cycle time is worth between these two. */
  keepWithin(least: number, most: number): void {
    const total = sum(this.ends);
    if (total === 0) return;
    const factor = clamp(total, least, most) / total;
    for (const amounts of [this.ends, this.arcs]) for (let at = 0; at < amounts.length; at++) amounts[at] *= factor;
  }

  /** `rate` is the change for a picosecond of slack, in logarithms. In repair, no end's amount falls. */
  follow(slacks: Slacks, rate: number, isRepair: boolean): void {
    const { graph } = this.timer;
    const { from, to, kind } = graph;
    const { mostChange, mostFall, shareFall, leastShare, repairGrowth, lateShare = 0 } = this.rules;
    const { arcs, shares, ends } = this;
    const factor = (slack: number, fall: number = mostFall): number =>
      Math.exp(clamp(-rate * slack, -fall, mostChange));
    const flow = new Float64Array(slacks.nodes.length);
    const whole = new Float64Array(slacks.nodes.length);
    const ofLateEnd = (lateShare * this.firstTotal) / slacks.ends.filter((slack) => slack < 0).length;
    slacks.ends.forEach((slack, end) => {
      if (slack < 0) ends[end] = Math.max(ends[end], ofLateEnd * Math.min(1, -rate * slack));
      if (!isRepair) ends[end] = slack === Infinity ? 0 : Math.max(this.least, ends[end] * factor(slack));
      else if (slack < 0)
        ends[end] = Math.max(ends[end], this.least / leastShare) * factor(slack) * Math.exp(repairGrowth);
      flow[graph.paths.ends[end].node] += ends[end];
    });
    for (let arc = 0; arc < to.length; arc++) {
      const spare = slacks.arcs[arc] - slacks.nodes[to[arc]];
      const floor = slacks.arcs[arc] < 0 && spare < SAME_SLACK ? Math.max(leastShare, lateShare) : leastShare;
      shares[arc] = slacks.arcs[arc] === Infinity ? 0 : Math.max(floor, shares[arc] * factor(spare, shareFall));
      whole[to[arc]] += shares[arc];
    }
    for (let arc = to.length - 1; arc >= 0; arc--) {
      if (shares[arc] > 0) shares[arc] /= whole[to[arc]];
      arcs[arc] = shares[arc] * flow[to[arc]];
      if (kind[arc] === LOGIC) flow[from[arc]] += arcs[arc];
    }
  }
}
