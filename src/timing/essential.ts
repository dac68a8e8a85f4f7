/**
 * Drops the wires that cannot be critical, which on deep netlists is most of them.
 *
 * Problem: a wire from a to b never matters if another path leads from a to b through blocks that, even at their
 * fastest, take longer than the wire can. The optimisers work on what is left; results are timed on the whole graph.
 *
 * Invariant: a dropped wire's other path survives, or is itself outdone by a longer one.
 *
 * Cost: for each block, a pass over the wires between it and its last sink.
 *
 * Source: transitive reduction (Aho, Garey and Ullman, 1972), with path lengths.
 */
import { groupOf } from "../base/grouping.js";
import { largest } from "../base/numbers.js";
import { slowestShifter } from "../model/crossings.js";
import type { Problem } from "../model/problem.js";
import { type Wire, type WireGraph, wireGraph } from "./wire-graph.js";

/** Detours and pin offsets make a wire at most this many design sides longer than another path between its blocks. */
const LONGEST_EXCURSION = 2;

export function essentialWires(problem: Problem, graph: WireGraph): Wire[] {
  const allowance =
    largest([0, ...(problem.clocking?.padding ?? [])]) +
    slowestShifter(problem.shifter) +
    problem.wireDelay * LONGEST_EXCURSION * problem.side;
  return withoutOutdone(graph, fastestDelays(problem), allowance);
}

/** `allowance` is the most by which a wire's delay can exceed that of the wires on another path between its ends. */
export function withoutOutdone(whole: WireGraph, fastestDelay: readonly number[], allowance: number): Wire[] {
  const plain = whole.wires.filter((wire) => !wire.endsAtRegister);
  const graph = plain.length < whole.wires.length ? wireGraph(plain, whole) : whole;
  const { order, sink, fanOut, blockCount } = graph;
  const rank = new Int32Array(blockCount);
  order.forEach((block, at) => (rank[block] = at));
  const isEssential = new Uint8Array(graph.wires.length);
  /** By rank: the longest delay of the blocks between the source and this one. */
  const between = new Float64Array(blockCount);

  order.forEach((source, sourceRank) => {
    const outputs = groupOf(fanOut, source);
    const lastRank = Math.max(sourceRank, largest(outputs.map((wire) => rank[sink[wire]])));
    between.fill(-Infinity, sourceRank, lastRank + 1);
    for (const wire of outputs) between[rank[sink[wire]]] = 0;
    for (let at = sourceRank + 1; at < lastRank; at++) {
      if (between[at] === -Infinity) continue;
      const block = order[at];
      const reached = between[at] + fastestDelay[block];
      for (let slot = fanOut.first[block]; slot < fanOut.first[block + 1]; slot++) {
        const next = rank[sink[fanOut.items[slot]]];
        if (reached > between[next]) between[next] = reached;
      }
    }
    for (const wire of outputs) isEssential[wire] = between[rank[sink[wire]]] <= allowance ? 1 : 0;
  });
  const dropped = new Set(graph.wires.filter((_, wire) => isEssential[wire] === 0));
  return whole.wires.filter((wire) => !dropped.has(wire));
}

export function fastestDelays(problem: Problem): number[] {
  return problem.curves.map((curve) => Math.min(...curve.delay));
}
