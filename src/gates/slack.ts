/**
 * The slack of each arc, end and instance, from a timer's arrivals.
 *
 * Invariant: a slack is the least over all tags, and Infinity where no timed path passes. Data that a latch passes on has
 * no more slack than what follows the latch.
 *
 * Cost: a backward pass over the path graph.
 */
import { NONE } from "./connectivity.js";
import type { GateTimer } from "./timer.js";

export interface Slacks {
  readonly arcs: Float64Array;
  readonly nodes: Float64Array;
  readonly ends: Float64Array;
}

/** The timer must have been updated for this cycle time. */
export function slacksOf(timer: GateTimer, cycleTime: number): Slacks {
  const { graph, arrival, margin, startTime, borrowedAt } = timer;
  const { paths } = graph;
  const arcs = new Float64Array(graph.to.length).fill(Infinity);
  const nodes = new Float64Array(2 * graph.circuit.netCount).fill(Infinity);
  const ends = new Float64Array(paths.ends.length).fill(Infinity);
  const required = new Float64Array(arrival.length).fill(Infinity);
  paths.requirements.forEach(({ end, vertex, cycles, isUnchecked }, at) => {
    if (isUnchecked) return;
    ends[end] = Math.min(ends[end], cycles * cycleTime - timer.timeNeeded(at));
    if (vertex !== NONE) required[vertex] = Math.min(required[vertex], cycles * cycleTime - margin[at]);
  });
  for (let edge = paths.to.length - 1; edge >= 0; edge--) {
    const arc = paths.arc[edge];
    const from = paths.from[edge];
    const due = required[paths.to[edge]] - timer.lengths.ofArc[arc];
    if (due < required[from]) required[from] = due;
    arcs[arc] = Math.min(arcs[arc], due - arrival[from]);
  }
  paths.nodeAt.forEach((node, vertex) => (nodes[node] = Math.min(nodes[node], required[vertex] - arrival[vertex])));
  paths.starts.forEach(({ arc }, start) => {
    if (arc !== NONE) arcs[arc] = Math.min(arcs[arc], required[paths.startVertex[start]] - startTime[start]);
  });
  for (const [start, requirement] of borrowedAt) {
    const { end } = paths.requirements[requirement];
    ends[end] = Math.min(ends[end], arcs[paths.starts[start].arc]);
  }
  return { arcs, nodes, ends };
}

/** By instance: the least slack of any path that passes it or ends at it. */
export function instanceSlacks({ graph }: GateTimer, { arcs, ends }: Slacks): Float64Array {
  const least = new Float64Array(graph.circuit.typeOf.length).fill(Infinity);
  const lower = (instance: number, slack: number): number => (least[instance] = Math.min(least[instance], slack));
  arcs.forEach((slack, arc) => lower(graph.instanceOf[graph.input[arc] >> 1], slack));
  graph.paths.ends.forEach(({ instance }, end) => instance !== undefined && lower(instance, ends[end]));
  return least;
}

/** By node: the latest arrival of any tag, or 0. */
export function latestArrivals({ graph, arrival }: GateTimer): Float64Array {
  const latest = new Float64Array(2 * graph.circuit.netCount);
  graph.paths.nodeAt.forEach((node, vertex) => (latest[node] = Math.max(latest[node], arrival[vertex])));
  return latest;
}
