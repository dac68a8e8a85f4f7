/**
 * The limits on slews and loads, which keep a cell from going lower than its library allows.
 *
 * Invariant: a net that breaks a limit with every cell on its highest supply is the netlist's own fault. No supply can
 * mend it, so that limit is waived for that net. An ideal clock's net is yet to get its tree, and has no limits.
 *
 * Cost: a pass over the pins.
 */
import { addTo, groupOf } from "../base/grouping.js";
import { quote } from "../base/names.js";
import { formatNumber, indices, largest } from "../base/numbers.js";
import { RISE } from "../model/cells.js";
import type { SignalLimits } from "../model/gate-constraints.js";
import { OPEN } from "../model/gates.js";
import { arcsInto, LOGIC, nodeOf } from "./arcs.js";
import { pinName, UNKNOWN } from "./connectivity.js";
import { DelayCalculator } from "./delays.js";
import type { GateGraph } from "./graph.js";
import { worstIn } from "./lookup.js";

/** A figure may pass its limit by this share, which is only rounding. */
const ROUNDING = 1e-9;

export interface LimitFault {
  readonly kind: keyof SignalLimits;
  readonly net: number;
  /** The pin that has the limit. For a port or a shifter, it is the driver of the net, or `OPEN` if there is none. */
  readonly pin: number;
  readonly value: number;
  readonly limit: number;
}

export class Limits {
  /** The faults that the netlist has on its highest supply. */
  readonly given: LimitFault[];
  private readonly waived = new Set<string>();
  private readonly ofNets = new Map<number, SignalLimits[]>();
  private readonly nets: number[];

  /** A placer can mend the netlist's own faults with buffers, so it has none of them waived. */
  constructor(
    private readonly graph: GateGraph,
    { waivesGiven = true } = {},
  ) {
    const { ports, constraints, netCount } = graph.circuit;
    const { onNode, vertices } = graph.clocks;
    for (const limits of constraints.portLimits ?? []) addTo(this.ofNets, ports[limits.port].net, limits);
    const isIdeal = (net: number): boolean =>
      onNode.get(nodeOf(net, RISE))?.some((vertex) => !graph.clocks.isPropagated(vertices[vertex])) ?? false;
    this.nets = indices(netCount).filter((net) => graph.constant[net] === UNKNOWN && !isIdeal(net));
    this.given = waivesGiven ? this.faults(new DelayCalculator(graph).update()) : [];
    for (const { kind, net } of this.given) this.waived.add(`${kind} ${net}`);
  }

  /** The first fault of each kind on each net, without those that are waived. The delays must be up to date. */
  faults(delays: DelayCalculator): LimitFault[] {
    const { driversOf, sinksOf, driverOf, instanceOf, circuit } = this.graph;
    const { slew, pinSlew, load } = delays;
    const faults = new Map<string, LimitFault>();
    const worst = (values: ArrayLike<number>, at: number): number => Math.max(values[2 * at], values[2 * at + 1]);
    const limitsAt = (pin: number): SignalLimits =>
      delays.cellAt(instanceOf[pin]).pins[pin - circuit.firstPin[instanceOf[pin]]];
    const check = (kind: keyof SignalLimits, net: number, pin: number, value: number, limits: SignalLimits): void => {
      const limit = Math.min(limits[kind] ?? Infinity, circuit.constraints.limits?.[kind] ?? Infinity);
      if (value <= limit * (1 + ROUNDING)) return;
      const key = `${kind} ${net}`;
      if (!this.waived.has(key) && !faults.has(key)) faults.set(key, { kind, net, pin, value, limit });
    };
    const checkDriver = (net: number, pin: number, limits: SignalLimits): void => {
      check("maxTransition", net, pin, worst(slew, net), limits);
      check("maxCapacitance", net, pin, worst(load, net), limits);
    };
    for (const net of this.nets) {
      for (let slot = driversOf.first[net]; slot < driversOf.first[net + 1]; slot++)
        checkDriver(net, driversOf.items[slot], limitsAt(driversOf.items[slot]));
      for (const limits of this.ofNets.get(net) ?? []) checkDriver(net, driverOf[net], limits);
      for (let slot = sinksOf.first[net]; slot < sinksOf.first[net + 1]; slot++) {
        const pin = sinksOf.items[slot];
        check("maxTransition", net, pin, worst(pinSlew, pin), limitsAt(pin));
      }
      delays.forEachShifter(net, ({ pins, arcs }, _, loads) => {
        const output = pins[arcs[0].to];
        const slews = arcs.map(({ toEdge, slew: tables }) => worstIn(tables, slew[nodeOf(net, toEdge)], loads[toEdge]));
        check("maxTransition", net, driverOf[net], worst(slew, net), pins[arcs[0].from]);
        check("maxTransition", net, driverOf[net], largest(slews), output);
        check("maxCapacitance", net, driverOf[net], worst(loads, 0), output);
      });
    }
    return [...faults.values()];
  }

  /**
   * The instance to put on a higher supply, of those that `canRise`: the net's driver, or else the cell that has the limit,
   * or else the nearest cell before the driver, whose slow edge it hands on, or else one of the net's loads.
   */
  culpritOf({ net, pin }: LimitFault, canRise: (instance: number) => boolean): number | undefined {
    const { graph } = this;
    const before = new Set([net]);
    for (const reached of before) {
      const pins = reached === net ? [graph.driverOf[net], pin] : [graph.driverOf[reached]];
      const found = pins.find((each) => each !== OPEN && canRise(graph.instanceOf[each]));
      if (found !== undefined) return graph.instanceOf[found];
      for (const arc of arcsInto(graph, reached)) if (graph.kind[arc] === LOGIC) before.add(graph.from[arc] >> 1);
    }
    return groupOf(graph.sinksOf, net)
      .map((sink) => graph.instanceOf[sink])
      .find(canRise);
  }
}

/** As in: the slew at "u/Y" is 3000 ps, and its limit is 500 ps. */
export function describeFault(graph: GateGraph, { kind, net, pin, value, limit }: LimitFault): string {
  const name = pin === OPEN ? (graph.circuit.ports.find((port) => port.net === net)?.name ?? "") : pinName(graph, pin);
  const [what, unit] = kind === "maxTransition" ? ["slew", "ps"] : ["load", "pF"];
  return `the ${what} at ${quote(name)} is ${formatNumber(value)} ${unit}, and its limit is ${formatNumber(limit)} ${unit}`;
}
