/**
 * One move of many clusters at once: each keeps its corner or takes a common new one, whichever makes the sum least.
 *
 * Problem: a single cluster seldom gains by a lower supply, since it would need shifters on all its outputs. A whole
 * region does. Shifters cost only where a lower supply drives a higher one, and such costs are those of a cut.
 *
 * Invariant: the cut's cost is the true one if no cluster moves, and never below it. So a move never loses. Clusters on
 * the source's side stay.
 *
 * Cost: one minimum cut, with a node for each cluster, and for each net and corner that it reaches.
 *
 * Source: the expansion move of Boykov, Veksler and Zabih, Fast approximate energy minimization via graph cuts (2001).
 */
import { indices } from "../../base/numbers.js";
import { MinCut } from "../../solvers/min-cut.js";

/** It costs `price`, by the driver's corner, once for each higher corner among the sinks. */
export interface Crossing {
  readonly driver: number;
  readonly sinks: readonly number[];
  readonly price: ArrayLike<number>;
}

/** What a wire between two clusters costs more if only one of them moves, or both do. */
export interface Link {
  readonly a: number;
  readonly b: number;
  readonly ifOnlyA: number;
  readonly ifOnlyB: number;
  /** At most the sum of those two. */
  readonly ifBoth: number;
}

/** `changeOf` gives what a cluster's own cost rises by if it moves, or Infinity. Returns how many moved. */
export function expand(
  corners: Uint8Array,
  target: number,
  changeOf: (cluster: number) => number,
  crossings: Iterable<Crossing>,
  links: Iterable<Link> = [],
): number {
  const cut = new MinCut(corners.length);
  const change = Float64Array.from(corners, (corner, cluster) => (corner === target ? Infinity : changeOf(cluster)));
  const nodeOf = (cluster: number): number => (change[cluster] === Infinity ? cut.source : cluster);

  function ifAnyStays(members: readonly number[], andMoves: number, cost: number): void {
    if (cost <= 0 || andMoves === cut.source) return;
    if (members.some((member) => nodeOf(member) === cut.source))
      return cut.addArc(cut.source, andMoves, andMoves === cut.sink ? 0 : cost);
    const any = members.length === 1 ? members[0] : cut.addNode();
    for (const member of members) if (member !== any) cut.addArc(member, any, Infinity);
    cut.addArc(any, andMoves, cost);
  }
  function ifAnyMoves(members: readonly number[], andStays: number, cost: number): void {
    const free = members.filter((member) => nodeOf(member) === member);
    if (free.length === 0) return;
    const any = free.length === 1 ? free[0] : cut.addNode();
    for (const member of free) if (member !== any) cut.addArc(any, member, Infinity);
    cut.addArc(andStays, any, cost);
  }

  for (const { driver, sinks, price } of crossings) {
    const present = corners[driver];
    let reached = 0;
    for (const sink of sinks) reached |= 1 << corners[sink];
    for (let corner = 0; corner < Math.max(present, target); corner++) {
      const isReached = (reached >> corner) & 1;
      if (!isReached && corner === target) ifAnyMoves(sinks, nodeOf(driver), price[present]);
      if (!isReached) continue;
      const ifUnmoved = present > corner ? price[present] : 0;
      const ifMoves = target > corner ? price[target] : 0;
      const members = sinks.length === 1 ? sinks : sinks.filter((sink) => corners[sink] === corner);
      const either = Math.min(ifUnmoved, ifMoves);
      ifAnyStays(members, cut.sink, either);
      ifAnyStays(members, nodeOf(driver), ifMoves - either);
      change[driver] -= ifUnmoved - either;
    }
  }
  for (const { a, b, ifOnlyA, ifOnlyB, ifBoth } of links) {
    const mayBothMove = nodeOf(a) === a && nodeOf(b) === b;
    change[a] += ifOnlyA;
    change[b] += mayBothMove ? ifBoth - ifOnlyA : ifOnlyB;
    if (mayBothMove) cut.addArc(a, b, ifOnlyA + ifOnlyB - ifBoth);
  }
  change.forEach((rise, cluster) => {
    if (rise < 0) cut.addArc(cluster, cut.sink, -rise);
    else if (rise < Infinity) cut.addArc(cut.source, cluster, rise);
  });

  const moves = cut.solve();
  const movers = indices(corners.length).filter((cluster) => moves[cluster] === 1 && change[cluster] < Infinity);
  for (const cluster of movers) corners[cluster] = target;
  return movers.length;
}
