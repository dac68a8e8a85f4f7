/**
 * The arcs of a circuit that a signal can take. A node is a net with an edge, and an arc runs through a cell.
 *
 * Invariant: nets are in an order in which logic comes after all that it reads. A register's output also comes after its
 * clock, unless the register gates that clock itself.
 */
import { groupByKey, type Grouping } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { type Digraph, findCycle, topologicalOrder } from "../base/topological-order.js";
import type { CellArc } from "../model/cells.js";
import type { GateCircuit } from "../model/gates.js";
import { type Connectivity, connectivityOf, LiveArcs } from "./connectivity.js";

export const LOGIC = 0;
export const LAUNCH = 1;
export const THROUGH_LATCH = 2;
/** Constants or the constraints keep every signal off it. As in OpenSTA, it still counts for the slew at its output. */
export const SLEW_ONLY = 3;
/** The enable of a tristate output is logic for data, but no clock passes it. */
const KINDS = { logic: LOGIC, tristate: LOGIC, launch: LAUNCH, latch: THROUGH_LATCH, idle: SLEW_ONLY };

/** Of a net or a pin. */
export const nodeOf = (net: number, edge: number): number => 2 * net + edge;

export interface ArcGraph extends Connectivity {
  readonly order: Int32Array;
  /** By net: its place in that order. */
  readonly rank: Int32Array;
  /** Arcs lie in the order of the nets that they drive. By place in that order: the first of them. */
  readonly firstArc: Int32Array;
  /** By arc: its index in its cell, its kind, twice its input pin plus the edge there, and the nodes at its ends. */
  readonly cellArc: Int32Array;
  readonly kind: Uint8Array;
  readonly input: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** By net: the arcs that read it. */
  readonly arcsFrom: Grouping;
}

/** The instances of a loop of logic, each driving the next. */
export class CombinationalLoop extends Error {
  constructor(readonly instances: readonly number[]) {
    super("The circuit has a loop without a register.");
  }
}

type FoundArcs = Record<"cellArc" | "kind" | "input" | "from" | "to", number[]>;

/** Throws a `CombinationalLoop`. */
export function arcGraph(circuit: GateCircuit): ArcGraph {
  const { typeOf, firstPin, netOf, netCount } = circuit;
  const joined = connectivityOf(circuit);
  const found: FoundArcs = { cellArc: [], kind: [], input: [], from: [], to: [] };
  typeOf.forEach((type, instance) => {
    const live = new LiveArcs(joined, instance);
    const first = firstPin[instance];
    joined.shapes[type].arcs.forEach((arc, at) => {
      const kind = live.kindOf(arc);
      if (!kind) return;
      // What a bidirectional pin drives does not come back in through that same pin.
      if (netOf[first + arc.from] === netOf[first + arc.to] && arc.from === arc.to) return;
      found.cellArc.push(at);
      found.kind.push(KINDS[kind]);
      found.input.push(nodeOf(first + arc.from, arc.fromEdge));
      found.from.push(nodeOf(netOf[first + arc.from], arc.fromEdge));
      found.to.push(nodeOf(netOf[first + arc.to], arc.toEdge));
    });
  });

  const order = netOrder(joined, found);
  const rank = new Int32Array(netCount);
  order.forEach((net, at) => (rank[net] = at));
  const { first: firstArc, items } = groupByKey(
    found.to.map((node) => rank[node >> 1]),
    netCount,
  );
  const sorted = (values: readonly number[]): Int32Array => items.map((arc) => values[arc]);
  const from = sorted(found.from);
  return {
    ...joined,
    order,
    rank,
    firstArc,
    from,
    to: sorted(found.to),
    input: sorted(found.input),
    cellArc: sorted(found.cellArc),
    kind: Uint8Array.from(sorted(found.kind)),
    arcsFrom: groupByKey(
      from.map((node) => node >> 1),
      netCount,
    ),
  };
}

/** The arc as its cell has it. */
export function cellArcOf({ circuit, shapes, instanceOf, input, cellArc }: ArcGraph, arc: number): CellArc {
  return shapes[circuit.typeOf[instanceOf[input[arc] >> 1]]].arcs[cellArc[arc]];
}

export function outputPinOf(graph: ArcGraph, arc: number): number {
  return graph.circuit.firstPin[graph.instanceOf[graph.input[arc] >> 1]] + cellArcOf(graph, arc).to;
}

export function arcsInto({ firstArc, rank }: ArcGraph, net: number): number[] {
  return indices(firstArc[rank[net] + 1] - firstArc[rank[net]]).map((at) => firstArc[rank[net]] + at);
}

function netOrder({ circuit: { netCount }, instanceOf }: Connectivity, arcs: FoundArcs): Int32Array {
  const digraphOf = (some: readonly number[]): Digraph => ({
    nodeCount: netCount,
    from: some.map((arc) => arcs.from[arc] >> 1),
    to: some.map((arc) => arcs.to[arc] >> 1),
  });
  const ordering = indices(arcs.kind.length).filter((arc) => arcs.kind[arc] !== THROUGH_LATCH);
  const order = topologicalOrder(digraphOf(ordering), (at) => arcs.kind[ordering[at]] !== LOGIC);
  if (order.length === netCount) return order;
  const logic = ordering.filter((arc) => arcs.kind[arc] === LOGIC);
  const loop = findCycle(digraphOf(logic), order);
  throw new CombinationalLoop(loop.map((at) => instanceOf[arcs.input[logic[at]] >> 1]));
}
