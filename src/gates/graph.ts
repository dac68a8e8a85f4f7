/**
 * The timing graph of a circuit. A node is a net with an edge, and an arc runs through a cell.
 *
 * Invariant: nets are in an order in which logic comes after all that it reads. Registers and the clock network break
 * every loop: the clock is ideal, so its nets have no arcs into them.
 */
import { groupByKey, type Grouping } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { findCycle, topologicalOrder } from "../base/topological-order.js";
import type { GateCircuit } from "../model/gates.js";
import { clocksOfNets, type Connectivity, connectivityOf, liveArcs, UNKNOWN } from "./connectivity.js";

export const LOGIC = 0;
export const LAUNCH = 1;
export const THROUGH_LATCH = 2;
const KINDS = { logic: LOGIC, launch: LAUNCH, latch: THROUGH_LATCH };

export const nodeOf = (net: number, edge: number): number => 2 * net + edge;

export interface GateGraph extends Connectivity {
  readonly clockOf: Int32Array;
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
  /** By check: its instance, its index in its cell, and twice its data pin plus the edge there. */
  readonly checkInstance: Int32Array;
  readonly cellCheck: Int32Array;
  readonly checkInput: Int32Array;
}

/** The instances of a loop of logic, each driving the next. */
export class CombinationalLoop extends Error {
  constructor(readonly instances: readonly number[]) {
    super("The circuit has a loop without a register.");
  }
}

/** Throws a `CombinationalLoop`. */
export function gateGraph(circuit: GateCircuit): GateGraph {
  const { typeOf, firstPin, netOf, netCount } = circuit;
  const joined = connectivityOf(circuit);
  const clockOf = clocksOfNets(joined);
  const falsePins = new Set(circuit.constraints.falsePins);
  const found: Record<"cellArc" | "kind" | "input" | "from" | "to", number[]> = {
    cellArc: [],
    kind: [],
    input: [],
    from: [],
    to: [],
  };
  const checks: Record<"checkInstance" | "cellCheck" | "checkInput", number[]> = {
    checkInstance: [],
    cellCheck: [],
    checkInput: [],
  };
  typeOf.forEach((type, instance) => {
    const shape = joined.shapes[type];
    const first = firstPin[instance];
    for (const at of liveArcs(joined, instance)) {
      const { kind, from, fromEdge, to, toEdge } = shape.arcs[at];
      if (clockOf[netOf[first + to]] !== UNKNOWN || falsePins.has(first + from) || falsePins.has(first + to)) continue;
      found.cellArc.push(at);
      found.kind.push(KINDS[kind]);
      found.input.push(nodeOf(first + from, fromEdge));
      found.from.push(nodeOf(netOf[first + from], fromEdge));
      found.to.push(nodeOf(netOf[first + to], toEdge));
    }
    shape.checks.forEach(({ pin, edge, clock }, at) => {
      if (
        netOf[first + pin] < 0 ||
        falsePins.has(first + pin) ||
        (clockOf[netOf[first + clock]] ?? UNKNOWN) === UNKNOWN
      )
        return;
      checks.checkInstance.push(instance);
      checks.cellCheck.push(at);
      checks.checkInput.push(nodeOf(first + pin, edge));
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
    clockOf,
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
    checkInstance: Int32Array.from(checks.checkInstance),
    cellCheck: Int32Array.from(checks.cellCheck),
    checkInput: Int32Array.from(checks.checkInput),
  };
}

function netOrder(
  { circuit: { netCount }, instanceOf }: Connectivity,
  arcs: Record<"kind" | "input" | "from" | "to", number[]>,
): Int32Array {
  const logic = indices(arcs.kind.length).filter((arc) => arcs.kind[arc] === LOGIC);
  const from = logic.map((arc) => arcs.from[arc] >> 1);
  const to = logic.map((arc) => arcs.to[arc] >> 1);
  const graph = { nodeCount: netCount, from, to };
  const order = topologicalOrder(graph);
  if (order.length === netCount) return order;
  throw new CombinationalLoop(findCycle(graph, order).map((arc) => instanceOf[arcs.input[logic[arc]] >> 1]));
}
