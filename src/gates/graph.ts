/** All that the timing of a circuit needs and that no supply changes: its arcs, its clocks, its checks and its paths. */
import { groupOf } from "../base/grouping.js";
import { leastBy } from "../base/numbers.js";
import { EDGES } from "../model/cells.js";
import type { EarlyLate } from "../model/gate-constraints.js";
import type { GateCircuit } from "../model/gates.js";
import { type ArcGraph, arcGraph, nodeOf } from "./arcs.js";
import { type PinCheck, pinChecks } from "./checks.js";
import { ClockTree } from "./clock-tree.js";
import { UNKNOWN } from "./connectivity.js";
import { type PathGraph, pathGraph } from "./path-graph.js";

export interface GateGraph extends ArcGraph {
  readonly clocks: ClockTree;
  /** By net: the fastest clock on it, or `UNKNOWN`. */
  readonly clockOf: Int32Array;
  /** By twice a pin plus an edge: the slew of the ideal clocks there, or NaN if it has none. */
  readonly idealSlew: EarlyLate<Float64Array>;
  readonly checks: readonly PinCheck[];
  readonly paths: PathGraph;
}

/** Throws a `CombinationalLoop`. */
export function gateGraph(circuit: GateCircuit): GateGraph {
  const arcs = arcGraph(circuit);
  const clocks = new ClockTree(arcs);
  const checks = pinChecks(arcs, clocks);
  return {
    ...arcs,
    clocks,
    clockOf: fastestClocks(circuit, clocks),
    idealSlew: { early: idealSlews(arcs, clocks, "early"), late: idealSlews(arcs, clocks, "late") },
    checks,
    paths: pathGraph(arcs, clocks, checks),
  };
}

function fastestClocks({ netCount, constraints }: GateCircuit, { onNode, vertices }: ClockTree): Int32Array {
  const clockOf = new Int32Array(netCount).fill(UNKNOWN);
  for (const [node, onIt] of onNode) {
    const clocks = onIt.map((vertex) => vertices[vertex].clock);
    clockOf[node >> 1] = leastBy(clocks, (clock) => constraints.clocks[clock].period) ?? UNKNOWN;
  }
  return clockOf;
}

function idealSlews({ circuit, sinksOf }: ArcGraph, tree: ClockTree, side: keyof EarlyLate): Float64Array {
  const { clocks } = circuit.constraints;
  const slews = new Float64Array(2 * circuit.netOf.length).fill(NaN);
  const nets = new Set([...tree.onNode.keys()].map((node) => node >> 1));
  const pins = [...[...nets].flatMap((net) => [...groupOf(sinksOf, net)]), ...clocks.flatMap(({ pins = [] }) => pins)];
  for (const input of pins.flatMap((pin) => EDGES.map((edge) => nodeOf(pin, edge)))) {
    const ideal = tree.at(input).filter(({ clock }) => !clocks[clock].isPropagated);
    const given = ideal.map(({ clock }) => clocks[clock].slew?.[side][input & 1] ?? 0);
    if (given.length > 0) slews[input] = side === "late" ? Math.max(...given) : Math.min(...given);
  }
  return slews;
}
