/**
 * The timing graph of a clocked design, with a node for each way in which data can reach a block.
 *
 * Problem: what a path must meet depends on the clock from whose rise its time counts (its frame), and on the clock that
 * launched it, which decides its skew. A path through an open latch changes its frame and keeps its launch. So a block
 * gets a node for each frame and launch that reach it. With one clock, or one for each stage, that is a single node.
 *
 * Invariant: an arc says start(to) >= finish(from) + wire + gap - periods x T. A check is an arc to `CYCLE_END`, which
 * stands at T. Node b is one of block b's, for every block.
 *
 * Cost: an arc or two for each wire and each node of its driver.
 *
 * Source: Harris, Horowitz and Liu, Timing analysis including clock skew (1999).
 */
import { groupByKey, type Grouping, groupOf } from "../../base/grouping.js";
import { indices } from "../../base/numbers.js";
import { type ClockModel, cyclesBetween, isLatch, NO_CLOCK } from "../../model/clocking.js";
import { CYCLE_END, NO_WIRE } from "../inequalities.js";
import type { WireGraph } from "../wire-graph.js";

/** The launch of a path that pays the global skew wherever it ends. */
const ANYWHERE = -1;
const FIRST_CLOCK = 0;

export interface ClockNode {
  readonly block: number;
  readonly frame: number;
  /** Paths with the same number meet the same skews. */
  readonly launch: number;
  /** The latest and the earliest time at which a path begins here, if any does. */
  release: number;
  earliest: number;
}

export interface ClockArc {
  /** A plain wire, the way through a latch, a register's check, or a pad's required time. */
  readonly kind: "wire" | "latch" | "register" | "pad";
  readonly from: number;
  readonly to: number;
  readonly wire: number;
  readonly gap: number;
  readonly periods: number;
  readonly clock: number;
  /** Of a register's check: the skew within its gap. */
  readonly skew: number;
  /** Whether its wire leads to a block that comes earlier in the order. */
  readonly isBack: boolean;
}

/** What the graph is made from, besides the wires. */
export interface ClockSetting {
  readonly model: ClockModel;
  /** By block: whether it drives a `registered` pair, and the time by which its pads require it. */
  readonly endsPaths: readonly boolean[];
  readonly required: readonly number[];
  /** By block: its island or domain. Where skew follows the floorplan and these are not known, all of it is global. */
  readonly zones?: ArrayLike<number>;
}

export interface ClockGraph extends ClockSetting {
  readonly nodes: readonly ClockNode[];
  readonly arcs: readonly ClockArc[];
  /** Nodes by block, and arcs by the node that they enter and by the one that they leave. */
  readonly nodesOf: Grouping;
  readonly arcsIn: Grouping;
  readonly arcsOut: Grouping;
  /** By block: the checks at the registers on its inputs. */
  readonly checksInto: Grouping;
}

export function clockGraph(graph: WireGraph, setting: ClockSetting): ClockGraph {
  const { model, endsPaths, required } = setting;
  const { blockCount, fanIn, fanOut, sink, wires } = graph;
  const skews = skewRules(setting);
  const { nodes, nodeAt } = nodeTable(blockCount);
  const clockOf = (wire: number): number => model.clockOf[wires[wire].connections[0]];
  function launchAt(block: number, clock: number, time: number): void {
    const node = nodes[nodeAt(block, clock, skews.launchOf(clock, block))];
    node.release = Math.max(node.release, time);
    node.earliest = Math.min(node.earliest, time);
  }

  const rank = new Int32Array(blockCount);
  graph.order.forEach((block, at) => (rank[block] = at));
  const found: number[] = [];
  for (const block of graph.order) {
    const inputs = groupOf(fanIn, block);
    if (inputs.length === 0 || graph.release[block] > 0) launchAt(block, FIRST_CLOCK, graph.release[block]);
    for (const wire of inputs) if (clockOf(wire) !== NO_CLOCK) launchAt(block, clockOf(wire), model.delay);
    if (nodes[block]) found.push(block);
  }
  found.push(...indices(nodes.length).slice(blockCount));

  const arcs: ClockArc[] = [];
  const isFound = new Set(found);
  for (const from of isFound) {
    const { block, frame, launch } = nodes[from];
    const cyclesTo = (clock: number): number => cyclesBetween(model.clocks[frame], model.clocks[clock]);
    const plain = { from, to: CYCLE_END, wire: NO_WIRE, clock: FIRST_CLOCK, skew: 0, isBack: false };
    for (const wire of groupOf(fanOut, block)) {
      const next = sink[wire];
      const clock = clockOf(wire);
      const padding = model.padding[wires[wire].connections[0]];
      const along = { ...plain, wire, clock, isBack: rank[next] < rank[block] };
      if (clock === NO_CLOCK) {
        arcs.push({ ...along, kind: "wire", to: nodeAt(next, frame, launch), gap: padding, periods: 0 });
      } else {
        const { width, pulse } = model.clocks[clock];
        const skew = skews.between(launch, clock, next);
        arcs.push({
          ...along,
          kind: "register",
          skew,
          gap: padding + model.setup + skew - pulse,
          periods: cyclesTo(clock) + width - 1,
        });
        if (!isLatch(model.clocks[clock])) continue;
        const to = nodeAt(next, clock, skews.beyond(launch, clock, next));
        arcs.push({ ...along, kind: "latch", to, gap: padding + model.delay, periods: cyclesTo(clock) });
      }
      isFound.add(arcs[arcs.length - 1].to);
    }
    if (endsPaths[block] || groupOf(fanOut, block).length === 0) {
      const skew = skews.between(launch, FIRST_CLOCK, block);
      arcs.push({ ...plain, kind: "register", skew, gap: model.setup + skew, periods: cyclesTo(FIRST_CLOCK) - 1 });
    }
    if (required[block] < Infinity)
      arcs.push({ ...plain, kind: "pad", gap: -required[block], periods: cyclesTo(FIRST_CLOCK) - 2 });
  }

  // One key more takes the arcs that belong to no group.
  const grouped = (count: number, keyOf: (arc: ClockArc) => number): Grouping =>
    groupByKey(
      arcs.map((arc) => (keyOf(arc) < 0 ? count : keyOf(arc))),
      count + 1,
    );
  return {
    ...setting,
    nodes,
    arcs,
    nodesOf: groupByKey(
      nodes.map(({ block }) => block),
      blockCount,
    ),
    arcsIn: grouped(nodes.length, ({ to }) => to),
    arcsOut: grouped(nodes.length, ({ from }) => from),
    checksInto: grouped(blockCount, ({ to, wire }) => (to === CYCLE_END && wire !== NO_WIRE ? sink[wire] : -1)),
  };
}

/** `nodeAt` finds a node, or makes it. */
function nodeTable(blockCount: number): {
  nodes: ClockNode[];
  nodeAt: (block: number, frame: number, launch: number) => number;
} {
  const nodes = new Array<ClockNode>(blockCount);
  const known = new Map<string, number>();
  function nodeAt(block: number, frame: number, launch: number): number {
    const key = `${block} ${frame} ${launch}`;
    const node = known.get(key) ?? (nodes[block] ? nodes.length : block);
    known.set(key, node);
    nodes[node] ??= { block, frame, launch, release: -Infinity, earliest: Infinity };
    return node;
  }
  return { nodes, nodeAt };
}

/** A register is given by its clock and the block that it sits at. */
interface SkewRules {
  launchOf(clock: number, block: number): number;
  /** The skew that a path pays at a register, and its launch once it has passed through that. */
  between(launch: number, clock: number, block: number): number;
  beyond(launch: number, clock: number, block: number): number;
}

function skewRules({ model: { clocks, skew }, zones }: ClockSetting): SkewRules {
  const domains = clocks.map(({ domain }) => clocks.findIndex((other) => other.domain === domain));
  const follows = skew.follows === "floorplan";
  const isUniform = skew.model === "single" || skew.local === skew.global || (follows && !zones);
  const placeOf = (clock: number, block: number): number =>
    domains[clock] + clocks.length * (follows && zones ? zones[block] : 0);
  const far = skew.model === "exact" ? skew.global : Math.max(skew.local, skew.global);
  return {
    launchOf: (clock, block) => (isUniform ? ANYWHERE : placeOf(clock, block)),
    between: (launch, clock, block) => (launch === placeOf(clock, block) ? skew.local : far),
    beyond: (launch, clock, block) => (skew.model === "exact" || launch === placeOf(clock, block) ? launch : ANYWHERE),
  };
}
