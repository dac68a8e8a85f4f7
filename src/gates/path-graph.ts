/**
 * The graph that paths are timed on. A vertex is a node with a tag, and an edge is an arc that carries a tag.
 *
 * Problem: what a path must meet depends on its clock and on the exceptions that it has passed, so a node needs an arrival
 * for each tag that reaches it. Which tags those are does not depend on any delay, so it is worked out once.
 *
 * Invariant: the edges are in an order to time them in, and each leads on to some requirement. With one clock and no
 * exceptions, this is the graph of the arcs itself.
 *
 * Cost: an edge for each arc and each tag at its input.
 *
 * Source: the tags of Belkhale and Suess, Timing analysis with known false sub graphs (1995).
 */
import { inputError } from "../base/errors.js";
import { groupByKey } from "../base/grouping.js";
import { LIMITS } from "../model/limits.js";
import { type ArcGraph, cellArcOf, LOGIC, nodeOf, outputPinOf } from "./arcs.js";
import type { PinCheck } from "./checks.js";
import type { ClockTree } from "./clock-tree.js";
import { NONE } from "./connectivity.js";
import { Exceptions } from "./exceptions.js";
import { type PathEnd, pathEnds, type Requirement, Requirements } from "./path-ends.js";
import { type PathStart, pathStarts } from "./path-starts.js";
import { type Tag, Tags } from "./tags.js";

export interface PathGraph {
  /** By vertex. */
  readonly nodeAt: Int32Array;
  /** By edge. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly arc: Int32Array;
  readonly starts: readonly PathStart[];
  /** By start: its vertex. */
  readonly startVertex: Int32Array;
  readonly tags: readonly Tag[];
  readonly ends: readonly PathEnd[];
  readonly requirements: readonly Requirement[];
}

export function pathGraph(graph: ArcGraph, clocks: ClockTree, checks: readonly PinCheck[]): PathGraph {
  const tags = new Tags(new Exceptions(graph.circuit.constraints.exceptions));
  const starts = pathStarts(graph, clocks, tags);
  const spread = new TagSpread(graph, tags, starts, clocks.sourceNets);
  const ends = pathEnds(graph, checks);
  const finder = new Requirements(graph, clocks, tags, starts);
  const requirements = ends.flatMap((place, end) =>
    finder.at(end, place, checks.at(end), spread.arrivingAt(place.node)),
  );

  const isNeeded = new Uint8Array(spread.nodeAt.length);
  for (const { vertex } of requirements) if (vertex !== NONE) isNeeded[vertex] = 1;
  const { from, to, arc } = spread.edges;
  for (let edge = to.length - 1; edge >= 0; edge--) isNeeded[from[edge]] |= isNeeded[to[edge]];
  const needed = Int32Array.from(to.keys()).filter((edge) => isNeeded[to[edge]]);
  return {
    nodeAt: Int32Array.from(spread.nodeAt),
    from: needed.map((edge) => from[edge]),
    to: needed.map((edge) => to[edge]),
    arc: needed.map((edge) => arc[edge]),
    starts,
    startVertex: spread.startVertex,
    tags: tags.all,
    ends,
    requirements,
  };
}

/** Carries the tags from the starts through all logic, net by net. */
class TagSpread {
  /** By vertex. */
  readonly nodeAt: number[] = [];
  readonly edges: Record<"from" | "to" | "arc", number[]> = { from: [], to: [], arc: [] };
  readonly startVertex: Int32Array;
  private readonly tagAt: number[] = [];
  /** By a net's place in the order: its first vertex. */
  private readonly firstVertex: Int32Array;
  /** By twice a tag plus an edge: the last vertex that was made for it. */
  private readonly lastVertex: number[] = [];

  constructor(
    private readonly graph: ArcGraph,
    private readonly tags: Tags,
    starts: readonly PathStart[],
    clockSources: ReadonlySet<number>,
  ) {
    const { order, firstArc, kind } = graph;
    const startsOn = groupByKey(
      starts.map(({ node }) => node >> 1),
      order.length,
    );
    this.startVertex = new Int32Array(starts.length);
    this.firstVertex = new Int32Array(order.length + 1);
    order.forEach((net, place) => {
      for (let slot = startsOn.first[net]; slot < startsOn.first[net + 1]; slot++) {
        const start = startsOn.items[slot];
        this.startVertex[start] = this.vertexFor(starts[start].node, starts[start].tag);
      }
      const end = clockSources.has(net) ? firstArc[place] : firstArc[place + 1];
      for (let arc = firstArc[place]; arc < end; arc++) if (kind[arc] === LOGIC) this.carryOver(arc);
      this.firstVertex[place + 1] = this.nodeAt.length;
      if (this.edges.arc.length > LIMITS.taggedArcs) throw tooManyTags();
    });
  }

  /** The vertices on a node, each with its tag. */
  arrivingAt(node: number): [vertex: number, tag: number][] {
    const place = this.graph.rank[node >> 1];
    const found: [number, number][] = [];
    for (let vertex = this.firstVertex[place]; vertex < this.firstVertex[place + 1]; vertex++)
      if (this.nodeAt[vertex] === node) found.push([vertex, this.tagAt[vertex]]);
    return found;
  }

  private carryOver(arc: number): void {
    const { from, to, rank } = this.graph;
    const place = rank[from[arc] >> 1];
    for (let vertex = this.firstVertex[place]; vertex < this.firstVertex[place + 1]; vertex++) {
      const tag = this.nodeAt[vertex] === from[arc] ? this.tagAfter(this.tagAt[vertex], arc) : NONE;
      if (tag === NONE) continue;
      this.edges.from.push(vertex);
      this.edges.to.push(this.vertexFor(to[arc], tag));
      this.edges.arc.push(arc);
    }
  }

  private tagAfter(before: number, arc: number): number {
    const { graph, tags } = this;
    let tag = before;
    if (tags.all[tag].isClock) {
      // The clock tree takes a clock through logic. Only at the enable of a tristate output does it turn into data.
      if (cellArcOf(graph, arc).kind !== "tristate") return NONE;
      tag = tags.numberOf({ ...tags.all[tag], isClock: false });
    }
    if (tags.exceptions.throughPins.size === 0) return tag;
    return tags.beyond(tags.beyond(tag, graph.input[arc]), nodeOf(outputPinOf(graph, arc), graph.to[arc] & 1));
  }

  /** The node must be on the net in hand. */
  private vertexFor(node: number, tag: number): number {
    const key = nodeOf(tag, node & 1);
    if (this.nodeAt[this.lastVertex[key] ?? NONE] !== node) {
      this.lastVertex[key] = this.nodeAt.push(node) - 1;
      this.tagAt.push(tag);
    }
    return this.lastVertex[key];
  }
}

function tooManyTags(): Error {
  return inputError(
    `the clocks and exceptions split the timing graph into more than ${LIMITS.taggedArcs} arcs`,
    "Join exceptions that differ only in their objects, or leave set_propagated_clock out",
  );
}
