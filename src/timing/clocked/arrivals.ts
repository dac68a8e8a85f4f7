/**
 * Static timing analysis through registers.
 *
 * Problem: latches pass late data on, so starts depend on each other round loops. They are the least fixed point of the
 * arcs, and there is none if a loop is longer than its cycles. Optimisers also need to check one block's change from its
 * neighbours' times alone, which no loop allows.
 *
 * Invariant: so each node with a wire that leads back gets a budget, a time by which its data must leave. The budget lies
 * between its earliest and its latest finish. The blocks before the wire must keep to it, and those after it count on it.
 * What is left has no loop, and whatever meets it meets the clocks. Each update shares the slack out in another way, so
 * that in turn both sides get all of it.
 *
 * Cost: a pass over the arcs for each backward latch that the longest paths cross, and a few more.
 *
 * Source: Sakallah, Mudge and Olukotun, Analysis and design of latch-controlled synchronous digital circuits (1992).
 */
import { indices } from "../../base/numbers.js";
import { CYCLE_END, NO_WIRE } from "../inequalities.js";
import { LATCH_LOOPS } from "../tuning.js";
import type { WireGraph } from "../wire-graph.js";
import type { ClockGraph } from "./graph.js";

/** The blocks on both sides of a wire that leads back get the same part of its slack. */
export const EVEN_SHARE = 0.5;
/** A time that grows by less than this share of the cycle in a pass has settled, but for rounding. */
const SETTLED = 1e-14;

export class ClockedArrivals {
  readonly blockDelay: Float64Array;
  readonly wireDelay: Float64Array;
  /** By node: its start after the rise of its frame's clock, and how long before the deadline it must finish. */
  private readonly arrival: Float64Array;
  readonly remaining: Float64Array;
  criticalDelay = 0;
  /** A node whose time was still growing after the last pass: a loop before it is too long, or a check has failed. */
  unsettled: number | undefined;
  readonly viewCount: number;

  /** The graph's arcs and nodes as columns, which the passes read several times faster. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly wire: Int32Array;
  private readonly isBack: Uint8Array;
  private readonly blockOf: Int32Array;
  private readonly release: Float64Array;
  private readonly gap: Float64Array;
  private readonly budget: Float64Array;
  /** The nodes that have a backward wire, and those of them for which it passes a latch. */
  private readonly budgeted: number[];
  private readonly looping: number[];
  private readonly checks: number[];
  private view = 0;

  constructor(
    readonly graph: WireGraph,
    readonly clocked: ClockGraph,
    public deadline: number,
    private readonly shares: readonly number[] = LATCH_LOOPS.shares,
  ) {
    const { nodes, arcs } = clocked;
    this.blockDelay = new Float64Array(graph.blockCount);
    this.wireDelay = new Float64Array(graph.wires.length);
    this.arrival = new Float64Array(nodes.length);
    this.remaining = new Float64Array(nodes.length);
    this.budget = new Float64Array(nodes.length);
    this.from = Int32Array.from(arcs, ({ from }) => from);
    this.to = Int32Array.from(arcs, ({ to }) => to);
    this.wire = Int32Array.from(arcs, ({ wire }) => wire);
    this.isBack = Uint8Array.from(arcs, ({ isBack }) => Number(isBack));
    this.blockOf = Int32Array.from(nodes, ({ block }) => block);
    this.release = Float64Array.from(nodes, ({ release }) => release);
    this.gap = new Float64Array(arcs.length);
    const backward = arcs.filter(({ isBack }) => isBack);
    this.budgeted = [...new Set(backward.map(({ from }) => from))];
    this.looping = [...new Set(backward.filter(({ kind }) => kind === "latch").map(({ from }) => from))];
    this.checks = indices(arcs.length).filter((arc) => arcs[arc].to === CYCLE_END);
    this.viewCount = backward.length > 0 ? shares.length : 1;
    this.setDeadline(deadline);
  }

  /** The times at pads are no shares of the cycle, so a search for the shortest one leaves them out. */
  setDeadline(deadline: number, countsPads = true): void {
    this.deadline = deadline;
    this.clocked.arcs.forEach(({ kind, gap, periods }, arc) => {
      this.gap[arc] = kind === "pad" && !countsPads ? -Infinity : gap - periods * deadline;
    });
  }

  update(): this {
    if (this.budgeted.length === 0) this.updateStarts();
    this.updateRemaining();
    return this;
  }

  /** The earliest starts and the true slacks, without budgets. */
  updateExactly(): this {
    this.updateStarts();
    this.remaining.fill(-Infinity);
    const passes = this.criticalDelay > this.deadline ? LATCH_LOOPS.passesWhenLate : this.looping.length + 2;
    for (let pass = 0; pass < passes && this.passBackward(false) && this.looping.length > 0;) pass++;
    return this;
  }

  /** The earliest starts. Returns the critical delay. */
  updateStarts(passesWhenLate = LATCH_LOOPS.passesWhenLate): number {
    const { budget, deadline } = this;
    budget.fill(-Infinity);
    for (let pass = 1; ; pass++) {
      this.passForward();
      let growth = SETTLED * deadline;
      this.unsettled = undefined;
      for (const node of this.looping) {
        if (this.finish(node) - budget[node] > growth) {
          growth = this.finish(node) - budget[node];
          this.unsettled = node;
        }
      }
      const isLast = this.unsettled === undefined || pass > this.looping.length + 1;
      this.criticalDelay = isLast || pass >= passesWhenLate ? this.latestCheck() : 0;
      if (!isLast && this.criticalDelay <= deadline) {
        for (const node of this.looping) budget[node] = this.finish(node);
        continue;
      }
      // The growth is infinite where data has only just got round a loop.
      if (this.unsettled !== undefined && growth < Infinity)
        this.criticalDelay = Math.max(this.criticalDelay, deadline + growth);
      return this.criticalDelay;
    }
  }

  /** The starts of the block's drivers must be up to date. */
  updateStart(block: number): void {
    const { nodesOf } = this.clocked;
    for (let slot = nodesOf.first[block]; slot < nodesOf.first[block + 1]; slot++)
      this.arrival[nodesOf.items[slot]] = this.startOf(nodesOf.items[slot], this.wireDelay);
  }

  /** Sets new budgets, if there are loops. */
  updateRemaining(): void {
    if (this.budgeted.length > 0) {
      this.updateExactly();
      const share = this.criticalDelay > this.deadline ? EVEN_SHARE : this.shares[this.view++ % this.shares.length];
      for (const node of this.budgeted) {
        const earliest = this.finish(node);
        const latest = this.deadline - this.remaining[node];
        this.budget[node] = earliest > -Infinity ? earliest + share * (latest - earliest) : latest;
      }
      this.passForward();
    }
    this.passBackward(true);
  }

  start(node: number): number {
    return this.arrival[node];
  }

  finish(node: number): number {
    return this.arrival[node] + this.blockDelay[this.blockOf[node]];
  }

  /** What an arc adds to the finish of its first node. */
  lengthOf(arc: number, wireDelay = this.wireDelay): number {
    const wire = this.wire[arc];
    return this.gap[arc] + (wire === NO_WIRE ? 0 : wireDelay[wire]);
  }

  /** When data arrives at the end of an arc, by its budget if it leads back. */
  arrivalBy(arc: number, wireDelay = this.wireDelay): number {
    const from = this.from[arc];
    return (this.isBack[arc] ? this.budget[from] : this.finish(from)) + this.lengthOf(arc, wireDelay);
  }

  /** The block's node with the least slack. */
  criticalNode(block: number): number {
    const { arrival, remaining } = this;
    const { first, items } = this.clocked.nodesOf;
    let worst = block;
    for (let slot = first[block]; slot < first[block + 1]; slot++)
      if (arrival[items[slot]] + remaining[items[slot]] > arrival[worst] + remaining[worst]) worst = items[slot];
    return worst;
  }

  longestThrough(block: number): number {
    const node = this.criticalNode(block);
    return this.finish(node) + this.remaining[node];
  }

  /** The same if the block had this delay, and its wires those in `wireDelay`. Other wires are not read from that. */
  longestWithDelays(block: number, delay: number, wireDelay: Float64Array): number {
    const { nodesOf, checksInto } = this.clocked;
    let longest = -Infinity;
    for (let slot = nodesOf.first[block]; slot < nodesOf.first[block + 1]; slot++) {
      const node = nodesOf.items[slot];
      longest = Math.max(longest, this.startOf(node, wireDelay) + delay + this.remainingOf(node, wireDelay, true));
    }
    for (let slot = checksInto.first[block]; slot < checksInto.first[block + 1]; slot++) {
      const arc = checksInto.items[slot];
      if (this.lengthOf(arc, wireDelay) > this.lengthOf(arc))
        longest = Math.max(longest, this.arrivalBy(arc, wireDelay));
    }
    return longest;
  }

  private latestCheck(): number {
    let latest = -Infinity;
    for (const arc of this.checks) latest = Math.max(latest, this.finish(this.from[arc]) + this.lengthOf(arc));
    return latest;
  }

  private passForward(): void {
    for (const block of this.graph.order) this.updateStart(block);
  }

  /** Returns whether any time grew. */
  private passBackward(keepsBudgets: boolean): boolean {
    const { order } = this.graph;
    const { nodesOf } = this.clocked;
    let hasGrown = false;
    for (let at = order.length - 1; at >= 0; at--) {
      for (let slot = nodesOf.first[order[at]]; slot < nodesOf.first[order[at] + 1]; slot++) {
        const node = nodesOf.items[slot];
        const remaining = this.remainingOf(node, this.wireDelay, keepsBudgets);
        hasGrown ||= remaining > this.remaining[node] + SETTLED * this.deadline;
        this.remaining[node] = remaining;
      }
    }
    return hasGrown;
  }

  private startOf(node: number, wireDelay: Float64Array): number {
    const { arcsIn } = this.clocked;
    let latest = this.release[node];
    for (let slot = arcsIn.first[node]; slot < arcsIn.first[node + 1]; slot++) {
      const arrival = this.arrivalBy(arcsIn.items[slot], wireDelay);
      if (arrival > latest) latest = arrival;
    }
    return latest;
  }

  private remainingOf(node: number, wireDelay: Float64Array, keepsBudgets: boolean): number {
    const { arcsOut } = this.clocked;
    let longest = -Infinity;
    for (let slot = arcsOut.first[node]; slot < arcsOut.first[node + 1]; slot++) {
      const arc = arcsOut.items[slot];
      const to = this.to[arc];
      let path = this.lengthOf(arc, wireDelay);
      if (keepsBudgets && this.isBack[arc]) path += this.deadline - this.budget[node] - this.lengthOf(arc);
      else if (to !== CYCLE_END) path += this.blockDelay[this.blockOf[to]] + this.remaining[to];
      if (path > longest) longest = path;
    }
    return longest;
  }
}
