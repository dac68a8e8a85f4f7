/**
 * Minimum-cost circulation by the primal network simplex.
 *
 * Problem: give each arc a flow between 0 and its capacity, conserved at every node, at the least total cost. The
 * graph may have cycles and parallel arcs. Supplies and demands are modelled by arcs that return to their source.
 *
 * Invariant: the flow is feasible, every arc off the spanning tree is empty or full, and the tree is strongly
 * feasible (each node can send flow to the root), which rules out cycling. Costs play no part in the invariant, so
 * after `setCost` the next `solve` resumes from the old tree.
 *
 * Cost: a pivot takes time in the length of its cycle and the size of the subtree that it moves. A cold solve takes a
 * few pivots a node; a warm one takes time in the size of the subtrees below the arcs whose cost changed.
 *
 * Source: Ahuja, Magnanti and Orlin, Network Flows (1993), chapter 11.
 */
import { IndexSet } from "../base/index-set.js";
import { type Arc, EMPTY, FULL, IN_TREE, Network } from "./network.js";
import { PivotSearch } from "./pivot-search.js";
import { NONE, SpanningTree } from "./spanning-tree.js";

/** Reduced costs below this share of the largest cost are rounding noise: potentials sum thousands of costs. */
const RELATIVE_TOLERANCE = 1e-11;

/** With more stale nodes than this, sorting them out costs more than renewing every potential. */
const FEW_STALE_NODES = 64;

export class NetworkSimplex {
  readonly flow: Float64Array;
  /** At the optimum, cost + potential[from] - potential[to] is >= 0 on arcs not full and <= 0 on arcs not empty. */
  readonly potential: Float64Array;
  /** The arcs whose flow has changed since the caller last cleared this set. */
  readonly changedArcs: IndexSet;
  /** How far the pivots of the last `solve` lowered the total cost. */
  saving = 0;

  private readonly network: Network;
  private readonly tree: SpanningTree;
  private readonly search: PivotSearch;
  /** Nodes below a tree arc whose cost has changed. */
  private readonly staleNodes: IndexSet;
  private largestCost = 0;

  /** `guess` holds potentials near the optimal ones, if any are known; they save pivots. */
  constructor(nodeCount: number, arcs: readonly Arc[], guess?: ArrayLike<number>) {
    this.network = new Network(nodeCount, arcs);
    this.flow = this.network.flow;
    this.potential = this.network.potential;
    this.tree = new SpanningTree(nodeCount, arcs.length);
    this.search = new PivotSearch(this.network);
    this.changedArcs = new IndexSet(arcs.length + nodeCount);
    this.staleNodes = new IndexSet(nodeCount);
    for (const { cost } of arcs) this.noteCost(cost);
    for (let node = 0; guess && node < nodeCount; node++) {
      this.network.cost[arcs.length + node] = -guess[node];
      this.potential[node] = guess[node];
    }
  }

  setCost(arc: number, cost: number): void {
    const { from, to, state } = this.network;
    this.noteCost(cost);
    this.network.cost[arc] = cost;
    if (state[arc] !== IN_TREE) this.search.markCandidate(arc);
    else this.staleNodes.add(this.tree.arcAbove[from[arc]] === arc ? from[arc] : to[arc]);
  }

  /** "unbounded" means that a cycle of negative cost has no limit to its capacity. */
  solve(): "optimal" | "unbounded" {
    const tolerance = RELATIVE_TOLERANCE * this.largestCost;
    this.saving = 0;
    this.updateStalePotentials();
    for (let arc = this.search.next(tolerance); arc !== NONE; arc = this.search.next(tolerance)) {
      if (!this.pivot(arc)) return "unbounded";
    }
    return "optimal";
  }

  totalCost(): number {
    const { flow, cost, arcCount } = this.network;
    let total = 0;
    for (let arc = 0; arc < arcCount; arc++) total += flow[arc] * cost[arc];
    return total;
  }

  private noteCost(cost: number): void {
    if (!Number.isFinite(cost)) throw new RangeError(`An arc has the cost ${cost}.`);
    this.largestCost = Math.max(this.largestCost, Math.abs(cost));
  }

  /** Takes the highest stale node first, since its subtree often holds the others. */
  private updateStalePotentials(): void {
    const { staleNodes, tree } = this;
    if (staleNodes.size > FEW_STALE_NODES) {
      this.updatePotentials(tree.root);
      staleNodes.clear();
    }
    while (staleNodes.size > 0) {
      let highest = staleNodes.items[0];
      for (let at = 1; at < staleNodes.size; at++) {
        if (tree.depth[staleNodes.items[at]] < tree.depth[highest]) highest = staleNodes.items[at];
      }
      this.updatePotentials(highest);
      for (let at = staleNodes.size - 1; at >= 0; at--) {
        if (tree.wasJustVisited(staleNodes.items[at])) staleNodes.removeAt(at);
      }
    }
  }

  /** Sends as much flow as possible round the cycle that `entering` closes. False if nothing limits that flow. */
  private pivot(entering: number): boolean {
    const { network, tree } = this;
    const { from, to, flow, capacity, state } = network;
    // The flow runs from the apex down to `tail`, over the entering arc, and from `head` up to the apex.
    const direction = state[entering];
    const tail = direction === EMPTY ? from[entering] : to[entering];
    const head = direction === EMPTY ? to[entering] : from[entering];
    const apex = tree.commonAncestor(tail, head);

    // Of the arcs that block first, the last one along the cycle leaves: that keeps the tree strongly feasible.
    let amount = capacity[entering];
    let blocked = NONE;
    let cutSide = NONE;
    for (let node = tail; node !== apex; node = tree.parent[node]) {
      const room = this.residual(tree.arcAbove[node], tree.parent[node]);
      if (room >= amount) continue;
      amount = room;
      blocked = node;
      cutSide = tail;
    }
    for (let node = head; node !== apex; node = tree.parent[node]) {
      const room = this.residual(tree.arcAbove[node], node);
      if (room > amount) continue;
      amount = room;
      blocked = node;
      cutSide = head;
    }
    if (amount === Infinity) return false;

    if (amount > 0) {
      this.saving -= amount * network.reducedCost(entering);
      this.changedArcs.add(entering);
      flow[entering] += direction * amount;
      this.sendUp(head, apex, amount);
      this.sendUp(tail, apex, -amount);
    }
    if (blocked === NONE) {
      this.putAtBound(entering, direction === EMPTY);
      return true;
    }
    const leaving = tree.arcAbove[blocked];
    this.putAtBound(leaving, (from[leaving] === blocked) === (cutSide === head));
    state[entering] = IN_TREE;
    tree.rehang(blocked, cutSide, cutSide === tail ? head : tail, entering);
    this.updatePotentials(cutSide);
    return true;
  }

  /** How much more flow can leave `node` along one of its arcs. */
  private residual(arc: number, node: number): number {
    const { from, capacity, flow } = this.network;
    return Math.max(0, from[arc] === node ? capacity[arc] - flow[arc] : flow[arc]);
  }

  private sendUp(start: number, apex: number, amount: number): void {
    const { parent, arcAbove } = this.tree;
    for (let node = start; node !== apex; node = parent[node]) {
      const arc = arcAbove[node];
      this.flow[arc] += this.network.from[arc] === node ? amount : -amount;
      this.changedArcs.add(arc);
    }
  }

  /** Puts an arc exactly at a bound, so that rounding errors do not pile up. */
  private putAtBound(arc: number, isFull: boolean): void {
    this.network.state[arc] = isFull ? FULL : EMPTY;
    this.flow[arc] = isFull ? this.network.capacity[arc] : 0;
  }

  /** Gives `top` and all below it the potentials that make the reduced costs of tree arcs zero. */
  private updatePotentials(top: number): void {
    const { tree } = this;
    const { from, cost, potential } = this.network;
    const { parent, arcAbove, visited } = tree;
    const count = tree.visitSubtree(top);
    for (let at = top === tree.root ? 1 : 0; at < count; at++) {
      const node = visited[at];
      const arc = arcAbove[node];
      potential[node] = potential[parent[node]] + (from[arc] === node ? -cost[arc] : cost[arc]);
    }
    this.search.markArcsAt(visited, count);
  }
}
