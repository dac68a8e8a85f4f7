/**
 * Finds the arc that enters the tree next.
 *
 * Invariant: every arc with a negative reduced cost is a candidate. After an optimum has been
 * proved, only arcs whose cost changed or whose ends' potentials moved become candidates, so a warm solve takes time in
 * the size of the change. A wide change makes all arcs candidates, and those are searched a block at a time.
 *
 * Source: block search is Grigoriadis's, An efficient implementation of the network simplex method (1986).
 */
import { groupByKey, type Grouping } from "../base/grouping.js";
import { IndexSet } from "../base/index-set.js";
import type { Network } from "./network.js";
import { NONE } from "./spanning-tree.js";

/** Fewer arcs than this in a block make for poor pivots and save no time. */
const MIN_BLOCK = 32;
/** Beyond this share of the nodes, one pass over all arcs is faster than following the arcs of each node. */
const WIDE_CHANGE = 0.15;

export class PivotSearch {
  private allAreCandidates = true;
  private nextArc = 0;
  private readonly blockSize: number;
  private readonly candidates: IndexSet;
  private readonly outgoing: Grouping;
  private readonly incoming: Grouping;

  constructor(private readonly network: Network) {
    const { from, to, arcCount, nodeCount } = network;
    this.blockSize = Math.max(MIN_BLOCK, Math.ceil(Math.sqrt(arcCount)));
    this.candidates = new IndexSet(arcCount);
    this.outgoing = groupByKey(from.subarray(0, arcCount), nodeCount);
    this.incoming = groupByKey(to.subarray(0, arcCount), nodeCount);
  }

  markCandidate(arc: number): void {
    this.candidates.add(arc);
  }

  /** Notes that the potentials of the first `count` of these nodes have changed. */
  markArcsAt(nodes: Int32Array, count: number): void {
    this.allAreCandidates ||= count > WIDE_CHANGE * this.network.nodeCount;
    if (this.allAreCandidates) return;
    for (let at = 0; at < count; at++) {
      this.markGroup(this.outgoing, nodes[at]);
      this.markGroup(this.incoming, nodes[at]);
    }
  }

  /** An arc whose reduced cost is below `-tolerance`, or NONE if the flow is optimal. */
  next(tolerance: number): number {
    if (!this.allAreCandidates) return this.bestCandidate(tolerance);
    this.candidates.clear();
    const arc = this.bestOfNextBlock(tolerance);
    this.allAreCandidates = arc !== NONE;
    return arc;
  }

  private markGroup({ first, items }: Grouping, node: number): void {
    for (let at = first[node]; at < first[node + 1]; at++) this.candidates.add(items[at]);
  }

  private bestCandidate(tolerance: number): number {
    const { candidates, network } = this;
    let best = NONE;
    let lowest = -tolerance;
    for (let at = candidates.size - 1; at >= 0; at--) {
      const arc = candidates.items[at];
      const reducedCost = network.reducedCost(arc);
      if (reducedCost >= -tolerance) candidates.removeAt(at);
      else if (reducedCost < lowest) {
        lowest = reducedCost;
        best = arc;
      }
    }
    return best;
  }

  private bestOfNextBlock(tolerance: number): number {
    const { from, to, cost, state, potential, arcCount } = this.network;
    let best = NONE;
    let lowest = -tolerance;
    for (let searched = 0; searched < arcCount && best === NONE;) {
      const end = Math.min(arcCount, this.nextArc + this.blockSize);
      for (let arc = this.nextArc; arc < end; arc++) {
        const reducedCost = state[arc] * (cost[arc] + potential[from[arc]] - potential[to[arc]]);
        if (reducedCost < lowest) {
          lowest = reducedCost;
          best = arc;
        }
      }
      searched += end - this.nextArc;
      this.nextArc = end === arcCount ? 0 : end;
    }
    return best;
  }
}
