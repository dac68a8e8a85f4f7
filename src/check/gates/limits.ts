/** Holds the slews and loads against the limits of the library and the SDC file. */
import { quote } from "../../base/names.js";
import type { ByEdge } from "../../model/cells.js";
import type { SignalLimits } from "../../model/gate-constraints.js";
import type { GateCircuit } from "../../model/gates.js";
import { ROUNDING, type Violation } from "../violation.js";
import { circuitOf, pinName } from "./circuit.js";
import { Signals } from "./signals.js";

type LimitKind = keyof SignalLimits;

interface Excess {
  readonly net: number;
  readonly kind: LimitKind;
  readonly place: string;
  readonly value: number;
  readonly limit: number;
}

const WORDS = {
  maxTransition: { figure: "slew at", unit: "ps" },
  maxCapacitance: { figure: "load on", unit: "pF" },
} as const;

/**
 * A kind of limit is waived for a signal that breaks it in the `given` netlist, with every cell on its highest supply.
 * Without `signalOf`, each net is a signal of its own.
 */
export function checkLimits(
  signals: Signals,
  given: GateCircuit,
  signalOf = (net: number): number => net,
): Violation[] {
  const found = excessesOf(signals);
  if (found.length === 0) return [];
  const circuit = given === signals.circuit.gates ? signals.circuit : circuitOf(given);
  const atBest = new Signals(circuit, ({ cells }) => cells.findIndex(Boolean));
  const keyOf = ({ net, kind }: Excess): string => `${signalOf(net)} ${kind}`;
  const waived = new Set(excessesOf(atBest).map(keyOf));
  return found
    .filter((excess) => !waived.has(keyOf(excess)))
    .map(({ kind, place, value, limit }) => {
      const { figure, unit } = WORDS[kind];
      return {
        kind: "constraint",
        message: `the ${figure} ${place} is ${value} ${unit}, and its limit is ${limit} ${unit}`,
      };
    });
}

function excessesOf(signals: Signals): Excess[] {
  const { gates, nets } = signals.circuit;
  const { clocks, limits, portLimits = [] } = gates.constraints;
  const isLimited = nets.map(
    (net) => net.constant === undefined && net.clocks.every((clock) => clocks[clock].isPropagated),
  );
  const found: Excess[] = [];
  function hold(net: number, kind: LimitKind, values: ByEdge, own: SignalLimits, nameOf: () => string): void {
    const value = Math.max(values[0], values[1]);
    const limit = Math.min(own[kind] ?? Infinity, limits?.[kind] ?? Infinity);
    if (isLimited[net] && value > limit * (1 + ROUNDING)) found.push({ net, kind, place: nameOf(), value, limit });
  }

  nets.forEach(({ drivers, sinks }, net) => {
    for (const [driver, pin] of drivers) {
      const own = signals.cellOf(driver).pins[pin];
      const nameOf = (): string => quote(pinName(driver, pin));
      hold(net, "maxTransition", signals.slews[net], own, nameOf);
      hold(net, "maxCapacitance", signals.loads[net], own, nameOf);
    }
    for (const [sink, pin] of sinks) {
      const own = signals.cellOf(sink).pins[pin];
      if (!own.isOutput)
        hold(net, "maxTransition", signals.seenBy(sink, pin).slew, own, () => quote(pinName(sink, pin)));
    }
  });
  for (const { net, cell, slew, load } of signals.shifters) {
    const input = cell.pins[cell.arcs[0].from];
    const output = cell.pins[cell.arcs[0].to];
    const nameOf = (end: string) => (): string =>
      `the ${end} of the shifter behind ${quote(pinName(...nets[net].drivers[0]))}`;
    hold(net, "maxTransition", signals.slews[net], input, nameOf("input"));
    hold(net, "maxTransition", slew, output, nameOf("output"));
    hold(net, "maxCapacitance", load, output, nameOf("output"));
  }
  // What drives an input is held to the design's limits, like any other driver.
  const byPort = new Map<number, SignalLimits>(nets.flatMap(({ inputs }) => inputs.map((port) => [port, {}])));
  for (const own of portLimits) byPort.set(own.port, { ...byPort.get(own.port), ...own });
  for (const [port, own] of byPort) {
    const { net, name } = gates.ports[port];
    if (net < 0) continue;
    hold(net, "maxTransition", signals.slews[net], own, () => `the port ${quote(name)}`);
    hold(net, "maxCapacitance", signals.loads[net], own, () => `the port ${quote(name)}`);
  }
  return found;
}
