/** What is timed when no file says so, and what a file has left untimed. */
import { RISE } from "../model/cells.js";
import type { PortDelay } from "../model/gate-constraints.js";
import type { GateCircuit } from "../model/gates.js";
import { nodeOf } from "./arcs.js";
import { type Connectivity, connectivityOf, UNKNOWN, valueAt } from "./connectivity.js";
import type { GateGraph } from "./graph.js";

/** The instances that are registers, each with the net at one of its clock pins. */
function clockPins({
  circuit: { typeOf, firstPin, netOf },
  shapes,
}: Connectivity): { instance: number; pin: number; net: number }[] {
  const pinsOf = shapes.map(({ arcs, checks }) => [
    ...new Set([
      ...arcs.flatMap(({ kind, from }) => (kind === "launch" ? from : [])),
      ...checks.map(({ clock }) => clock),
    ]),
  ]);
  return typeOf.flatMap((type, instance) =>
    pinsOf[type].map((pin) => ({ instance, pin: firstPin[instance] + pin, net: netOf[firstPin[instance] + pin] })),
  );
}

/** A register whose clock is a constant never changes, and is not among these. */
export function unclockedRegisters(graph: GateGraph): number[] {
  const pins = clockPins(graph);
  const clocked = new Set(
    pins
      .filter(({ pin }) => graph.clocks.at(nodeOf(pin, RISE)).length > 0 || valueAt(graph, pin) !== UNKNOWN)
      .map(({ instance }) => instance),
  );
  return [...new Set(pins.map(({ instance }) => instance))].filter((instance) => !clocked.has(instance));
}

/**
 * With one clock, on each input that reaches a register's clock pin through buffers and inverters alone. If there is no
 * such input, the paths from the inputs to the outputs have one cycle.
 */
export function withGuessedClock(circuit: GateCircuit): GateCircuit {
  const joined = connectivityOf(circuit);
  const { ports, typeOf, firstPin, netOf } = circuit;
  const sources = new Set(clockPins(joined).map(({ net }) => net));
  for (const net of sources) {
    const instance = joined.instanceOf[joined.driverOf[net]];
    const { pins, arcs } = joined.shapes[typeOf[instance]] ?? { pins: [], arcs: [] };
    if (pins.length === 2 && arcs.length > 0) sources.add(netOf[firstPin[instance] + arcs[0].from]);
  }
  const nets = ports.filter(({ isInput, net }) => isInput && net >= 0 && sources.has(net)).map(({ net }) => net);
  const delays = (way: "isInput" | "isOutput"): PortDelay[] =>
    ports.flatMap((ways, port) => (ways[way] && nets.length === 0 ? { port, clock: 0, edge: RISE, delay: 0 } : []));
  const clocks = [{ name: "clock", period: 1, edges: [0, 0.5] as const, nets }];
  const constraints = {
    ...circuit.constraints,
    clocks,
    uncertainty: [[0]],
    inputDelays: delays("isInput"),
    outputDelays: delays("isOutput"),
  };
  return { ...circuit, constraints };
}
