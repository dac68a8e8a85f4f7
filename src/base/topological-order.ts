/**
 * Orders the nodes of a directed graph so that each comes after all that have an arc to it.
 *
 * Invariant: nodes enter the order as they become ready, and ties go by the numbers of the nodes and the arcs.
 *
 * Cost: linear in the nodes and arcs.
 *
 * Source: Kahn (1962).
 */
import { groupByKey, groupOf } from "./grouping.js";
import { indices } from "./numbers.js";

export interface Digraph {
  readonly nodeCount: number;
  /** By arc: the nodes at its ends. */
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
}

/**
 * The nodes on a cycle, and those after it, are left out, unless the cycle has an arc that `mayCut` allows to point
 * backwards. When no node is ready, one that waits for such arcs alone goes next: if possible, a successor of the order so far.
 */
export function topologicalOrder({ nodeCount, from, to }: Digraph, mayCut?: (arc: number) => boolean): Int32Array {
  const { first, items: leaving } = groupByKey(from, nodeCount);
  const arcsDue = new Int32Array(nodeCount);
  const uncuttableDue = new Int32Array(nodeCount);
  for (let arc = 0; arc < to.length; arc++) {
    arcsDue[to[arc]]++;
    if (!mayCut?.(arc)) uncuttableDue[to[arc]]++;
  }
  const order = new Set(indices(nodeCount).filter((node) => arcsDue[node] === 0));
  const cuttable = new Set(indices(nodeCount).filter((node) => arcsDue[node] > 0 && uncuttableDue[node] === 0));
  const cuttableSuccessors = new Set<number>();
  function cutCycle(): void {
    const [node] = cuttableSuccessors.size > 0 ? cuttableSuccessors : cuttable;
    if (node !== undefined) order.add(node);
  }

  if (order.size === 0) cutCycle();
  let done = 0;
  for (const node of order) {
    cuttable.delete(node);
    cuttableSuccessors.delete(node);
    for (let slot = first[node]; slot < first[node + 1]; slot++) {
      const next = to[leaving[slot]];
      if (!mayCut?.(leaving[slot])) uncuttableDue[next]--;
      if (--arcsDue[next] === 0) order.add(next);
      else if (uncuttableDue[next] === 0 && !order.has(next)) cuttableSuccessors.add(next);
    }
    if (++done === order.size) cutCycle();
  }
  return Int32Array.from(order);
}

/** The arcs of one cycle, each leading to the next. `order` is the graph's topological order, and must lack some node. */
export function findCycle({ nodeCount, from, to }: Digraph, order: Int32Array): number[] {
  const ordered = new Set(order);
  const entering = groupByKey(to, nodeCount);
  // Each node that was left out has an arc from another, so going back along those arcs must come full circle.
  const arcInto = new Map<number, number>();
  let node = indices(nodeCount).findIndex((each) => !ordered.has(each));
  while (!arcInto.has(node)) {
    const [arc] = groupOf(entering, node).filter((each) => !ordered.has(from[each]));
    arcInto.set(node, arc);
    node = from[arc];
  }
  return [...arcInto.values()].slice([...arcInto.keys()].indexOf(node)).reverse();
}
