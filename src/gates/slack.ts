/**
 * The slack of each arc, end and instance, from a timer's arrivals.
 *
 * Invariant: a slack is the least over all classes of launches, and Infinity where no timed path passes. Data that a latch
 * passes on has no more slack than what follows the latch.
 *
 * Cost: a backward pass over the arcs for each class.
 */
import { LOGIC } from "./graph.js";
import type { GateTimer } from "./timer.js";

export interface Slacks {
  readonly arcs: Float64Array;
  readonly nodes: Float64Array;
  readonly ends: Float64Array;
}

/** The timer must have been updated for this cycle time. */
export function slacksOf(timer: GateTimer, cycleTime: number): Slacks {
  const { graph, launches, length } = timer;
  const { from, to, kind } = graph;
  const [arcs, nodes, ends] = [to.length, 2 * graph.circuit.netCount, launches.ends.length].map((count) =>
    new Float64Array(count).fill(Infinity),
  );
  const required = new Float64Array(nodes.length);
  launches.classes.forEach(({ cycles, arcs: launching }, launch) => {
    const arrival = timer.arrival[launch];
    required.fill(Infinity);
    launches.ends.forEach(({ node }, end) => {
      const due = cycles[end] * cycleTime - timer.marginAt(launch, end);
      required[node] = Math.min(required[node], due);
      ends[end] = Math.min(ends[end], due - arrival[node]);
    });
    for (let arc = to.length - 1; arc >= 0; arc--) {
      if (kind[arc] !== LOGIC) continue;
      const due = required[to[arc]] - length[arc];
      if (due < required[from[arc]]) required[from[arc]] = due;
      arcs[arc] = Math.min(arcs[arc], due - arrival[from[arc]]);
    }
    for (const arc of launching) arcs[arc] = required[to[arc]] - length[arc];
    for (let node = 0; node < nodes.length; node++) nodes[node] = Math.min(nodes[node], required[node] - arrival[node]);
  });
  launches.ends.forEach(({ onward }, end) => {
    for (const arc of onward.filter((through) => timer.borrowsThrough(through))) {
      arcs[arc] = nodes[to[arc]];
      ends[end] = Math.min(ends[end], arcs[arc]);
    }
  });
  return { arcs, nodes, ends };
}

/** By instance: the least slack of any path that passes it or ends at it. */
export function instanceSlacks({ graph, launches }: GateTimer, { arcs, ends }: Slacks): Float64Array {
  const least = new Float64Array(graph.circuit.typeOf.length).fill(Infinity);
  const lower = (instance: number, slack: number): number => (least[instance] = Math.min(least[instance], slack));
  arcs.forEach((slack, arc) => lower(graph.instanceOf[graph.input[arc] >> 1], slack));
  launches.ends.forEach(({ instance }, end) => instance !== undefined && lower(instance, ends[end]));
  return least;
}
