/**
 * Static timing analysis through registers.
 *
 * Problem: latches pass late data on, so starts depend on each other round loops. They are the least fixed point of the
 * arcs, and there is none if a loop is longer than its cycles. Optimisers also need to check one block's change from its
 * neighbours' times alone, which no loop allows.
 *
 * Invariant: so each node with a wire that leads back promises a time by which its data leaves. The promise lies between
 * its earliest and its latest finish. The blocks before the wire must keep it, and those after it count on it. What is
 * left has no loop, and whatever meets it meets the clocks. Each update shares the slack out in another way, so that in
 * turn both sides get all of it.
 *
 * Cost: a pass over the arcs for each backward latch that the longest paths cross, and a few more.
 *
 * Source: Sakallah, Mudge and Olukotun, Analysis and design of latch-controlled synchronous digital circuits (1992).
 */
import { indices } from "../base/numbers.js";
import { type ClockGraph, CYCLE_END, NO_WIRE } from "./clock-graph.js";
import type { TimingGraph } from "./graph.js";
import { PathTimer } from "./path-timer.js";
import { latestAllowed, Timer } from "./timer.js";

/** Of the slack at a backward wire, the shares that the blocks before it get, update by update. */
const SHARES: readonly number[] = [1, 0.5, 0, 1, 0.75];
export const EVEN_SHARE = 0.5;
/** A time that grows by less than this share of the cycle in a pass has settled, but for rounding. */
const SETTLED = 1e-14;
/** Once a check has failed, further passes only tell more exactly by how much. */
const PASSES_WHEN_LATE = 3;

export type Timing = Timer | ClockedTimer;

export function timerFor(graph: TimingGraph, cycleTime: number, shares?: readonly number[]): Timing {
  if (graph.paths) return new PathTimer(graph, graph.paths);
  return graph.clocked ? new ClockedTimer(graph, graph.clocked, latestAllowed(cycleTime), shares) : new Timer(graph);
}

export class ClockedTimer {
  /** The inputs, by block and by wire. */
  readonly blockDelay: Float64Array;
  readonly wireDelay: Float64Array;
  /** By node: its start after the rise of its frame's clock, and how long before the deadline it must finish. */
  readonly start: Float64Array;
  readonly remaining: Float64Array;
  /** The deadline less the worst slack. So as without clocks, timing is met if this is no more than the deadline. */
  criticalDelay = 0;
  /** A node whose time was still growing after the last pass: a loop before it is too long, or a check has failed. */
  unsettled: number | undefined;
  /** In how many ways the slack is shared out before the first comes again. */
  readonly viewCount: number;

  /** The graph's arcs and nodes as columns, which the passes read several times faster. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly wire: Int32Array;
  private readonly isBack: Uint8Array;
  private readonly blockOf: Int32Array;
  private readonly release: Float64Array;
  private readonly gap: Float64Array;
  private readonly promise: Float64Array;
  /** The nodes that have a backward wire, and those of them for which it passes a latch. */
  private readonly promising: number[];
  private readonly looping: number[];
  private readonly checks: number[];
  private view = 0;

  constructor(
    readonly graph: TimingGraph,
    readonly clocked: ClockGraph,
    public deadline: number,
    private readonly shares = SHARES,
  ) {
    const { nodes, arcs } = clocked;
    this.blockDelay = new Float64Array(graph.blockCount);
    this.wireDelay = new Float64Array(graph.wires.length);
    [this.start, this.remaining, this.promise] = [0, 1, 2].map(() => new Float64Array(nodes.length));
    [this.from, this.to, this.wire] = (["from", "to", "wire"] as const).map((key) =>
      Int32Array.from(arcs, (arc) => arc[key]),
    );
    this.isBack = Uint8Array.from(arcs, ({ isBack }) => Number(isBack));
    this.blockOf = Int32Array.from(nodes, ({ block }) => block);
    this.release = Float64Array.from(nodes, ({ release }) => release);
    this.gap = new Float64Array(arcs.length);
    const backward = arcs.filter(({ isBack }) => isBack);
    this.promising = [...new Set(backward.map(({ from }) => from))];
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
    if (this.promising.length === 0) this.updateStarts();
    this.updateRemaining();
    return this;
  }

  /** The earliest starts and the true slacks, without promises. */
  updateExactly(): this {
    this.updateStarts();
    this.remaining.fill(-Infinity);
    const passes = this.criticalDelay > this.deadline ? PASSES_WHEN_LATE : this.looping.length + 2;
    for (let pass = 0; pass < passes && this.passBackward(false) && this.looping.length > 0;) pass++;
    return this;
  }

  /** The earliest starts. Returns the critical delay. */
  updateStarts(passesWhenLate = PASSES_WHEN_LATE): number {
    const { promise, deadline } = this;
    promise.fill(-Infinity);
    for (let pass = 1; ; pass++) {
      this.passForward();
      let growth = SETTLED * deadline;
      this.unsettled = undefined;
      for (const node of this.looping) {
        if (this.finish(node) - promise[node] > growth) {
          growth = this.finish(node) - promise[node];
          this.unsettled = node;
        }
      }
      const isLast = this.unsettled === undefined || pass > this.looping.length + 1;
      this.criticalDelay = isLast || pass >= passesWhenLate ? this.latestCheck() : 0;
      if (!isLast && this.criticalDelay <= deadline) {
        for (const node of this.looping) promise[node] = this.finish(node);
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
      this.start[nodesOf.items[slot]] = this.startOf(nodesOf.items[slot], this.wireDelay);
  }

  /** Makes new promises, if there are any to make. */
  updateRemaining(): void {
    if (this.promising.length > 0) {
      this.updateExactly();
      const share = this.criticalDelay > this.deadline ? EVEN_SHARE : this.shares[this.view++ % this.shares.length];
      for (const node of this.promising) {
        const earliest = this.finish(node);
        const latest = this.deadline - this.remaining[node];
        this.promise[node] = earliest > -Infinity ? earliest + share * (latest - earliest) : latest;
      }
      this.passForward();
    }
    this.passBackward(true);
  }

  finish(node: number): number {
    return this.start[node] + this.blockDelay[this.blockOf[node]];
  }

  /** What an arc adds to the finish of its first node. */
  lengthOf(arc: number, wireDelay = this.wireDelay): number {
    const wire = this.wire[arc];
    return this.gap[arc] + (wire === NO_WIRE ? 0 : wireDelay[wire]);
  }

  /** When data arrives at the end of an arc, with what was promised if it leads back. */
  arrivalBy(arc: number, wireDelay = this.wireDelay): number {
    const from = this.from[arc];
    return (this.isBack[arc] ? this.promise[from] : this.finish(from)) + this.lengthOf(arc, wireDelay);
  }

  /** The block's node with the least slack. */
  criticalNode(block: number): number {
    const { start, remaining } = this;
    const { first, items } = this.clocked.nodesOf;
    let worst = block;
    for (let slot = first[block]; slot < first[block + 1]; slot++)
      if (start[items[slot]] + remaining[items[slot]] > start[worst] + remaining[worst]) worst = items[slot];
    return worst;
  }

  longestThrough(block: number): number {
    const node = this.criticalNode(block);
    return this.finish(node) + this.remaining[node];
  }

  /** The same if the block had this delay, and its wires those in `wireDelay`. Other wires are not read from that. */
  longestWith(block: number, delay: number, wireDelay: Float64Array): number {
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
  private passBackward(keepsPromises: boolean): boolean {
    const { order } = this.graph;
    const { nodesOf } = this.clocked;
    let hasGrown = false;
    for (let at = order.length - 1; at >= 0; at--) {
      for (let slot = nodesOf.first[order[at]]; slot < nodesOf.first[order[at] + 1]; slot++) {
        const node = nodesOf.items[slot];
        const remaining = this.remainingOf(node, this.wireDelay, keepsPromises);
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

  private remainingOf(node: number, wireDelay: Float64Array, keepsPromises: boolean): number {
    const { arcsOut } = this.clocked;
    let longest = -Infinity;
    for (let slot = arcsOut.first[node]; slot < arcsOut.first[node + 1]; slot++) {
      const arc = arcsOut.items[slot];
      const to = this.to[arc];
      let path = this.lengthOf(arc, wireDelay);
      if (keepsPromises && this.isBack[arc]) path += this.deadline - this.promise[node] - this.lengthOf(arc);
      else if (to !== CYCLE_END) path += this.blockDelay[this.blockOf[to]] + this.remaining[to];
      if (path > longest) longest = path;
    }
    return longest;
  }
}
