/** Lists the ends of paths: the checks of registers, the enables of clock gates, and the outputs. */
import type { PortDelay } from "../../model/gate-constraints.js";
import { addTo } from "../lookup.js";
import { type Arrival, type Arrivals, clockEdgeOf, pointAt } from "./arrivals.js";
import { type Circuit, clocksAt, pinName } from "./circuit.js";
import type { Instance } from "./netlist.js";
import type { ClockArrival, ClockTree } from "./clock-tree.js";
import { controllingValue } from "./constants.js";
import type { ClockEdge } from "./cycles.js";
import type { Delays } from "./delays.js";
import { EDGES, FALL, RISE } from "./encoding.js";
import type { PathPoint } from "./exceptions.js";

export interface PathEnd {
  readonly kind: "register" | "latch" | "gate" | "output";
  readonly name: string;
  readonly point: PathPoint;
  readonly arrivals: readonly Arrival[];
  /** The setup time, or the output delay. */
  readonly margin: number;
  /** Undefined for an end without a clock, which only a maximum delay times. */
  readonly capture?: Capture;
  /** That of a register or a latch. */
  readonly corner?: number;
}

export interface Capture extends ClockEdge {
  /** The early one. */
  readonly latency: number;
  readonly arrival?: ClockArrival;
}

export class PathEnds {
  private readonly circuit: Circuit;
  private readonly gatingSetups: ReadonlyMap<number, number | null>;

  constructor(
    private readonly delays: Delays,
    private readonly clocks: ClockTree,
    private readonly arrivals: Arrivals,
  ) {
    this.circuit = delays.signals.circuit;
    this.gatingSetups = new Map(this.circuit.gates.constraints.gatingSetups);
  }

  *all(): Generator<PathEnd> {
    const clockNets = netsToClockPins(this.circuit);
    for (const instance of this.circuit.instances)
      yield* instance.shape.checks.length > 0 ? this.ofRegister(instance) : this.ofClockGate(instance, clockNets);
    yield* this.ofOutputs();
  }

  private *ofRegister(instance: Instance): Generator<PathEnd> {
    for (const check of this.delays.signals.cellOf(instance).checks) {
      if (!this.circuit.constants.isChecked(instance, check)) continue;
      const { pin, edge, clock, clockEdge } = check;
      const isLatch = instance.shape.arcs.some(({ kind, from }) => kind === "latch" && from === pin);
      const end = this.endAt(instance, pin, edge, isLatch ? "latch" : "register");
      if (end.arrivals.length === 0) continue;
      const margin = this.delays.ofCheck(instance, check);
      const captures = this.capturesAt(instance, clock, clockEdge);
      if (captures.length === 0) yield { ...end, margin };
      const corner = this.delays.signals.cornerOf(instance);
      for (const capture of captures) yield { ...end, margin, capture, corner };
    }
  }

  /** An enable must be steady before the clock leaves the value that holds the gate's output still. */
  private *ofClockGate(instance: Instance, clockNets: ReadonlySet<number>): Generator<PathEnd> {
    const { clocks } = this.circuit.gates.constraints;
    const isClock = (pin: number): boolean => clocksAt(this.circuit, instance, pin).length > 0;
    const arcs = instance.arcs.filter(({ kind, to }) => kind === "logic" && clockNets.has(instance.nets[to]));
    for (const output of new Set(arcs.map(({ to }) => to))) {
      const inputs = [...new Set(arcs.filter(({ to }) => to === output).map(({ from }) => from))];
      for (const clockPin of inputs.filter(isClock)) {
        const value = controllingValue(instance.shape, clockPin, output);
        if (value === undefined) continue;
        const captures = this.capturesAt(instance, clockPin, value === 0 ? RISE : FALL);
        for (const enable of inputs.filter((pin) => !isClock(pin))) {
          const setup = this.gatingSetups.get(instance.firstPin + enable);
          if (setup === null) continue;
          for (const end of EDGES.map((edge) => this.endAt(instance, enable, edge, "gate"))) {
            yield end;
            for (const capture of captures)
              yield { ...end, margin: setup ?? clocks[capture.clock].gatingSetup ?? 0, capture };
          }
        }
      }
    }
  }

  private *ofOutputs(): Generator<PathEnd> {
    const { ports, constraints } = this.circuit.gates;
    const constant = new Map(constraints.constantPorts);
    const delaysOf = new Map<number, PortDelay[]>();
    for (const delay of constraints.outputDelays) addTo(delaysOf, delay.port, delay);
    for (const [port, { name, net, isOutput }] of ports.entries()) {
      if (!isOutput || net < 0 || constant.has(port)) continue;
      for (const edge of EDGES) {
        const arrivals = this.arrivals.atOutput(port, edge);
        const end: PathEnd = { kind: "output", name, point: { port, edge }, arrivals, margin: 0 };
        if (!delaysOf.has(port)) yield end;
        for (const output of delaysOf.get(port) ?? []) {
          if ((output.dataEdge ?? edge) !== edge) continue;
          const clockEdge = clockEdgeOf(output);
          const latency = this.clocks.latencyOutside(output, "early");
          const capture = clockEdge && { ...clockEdge, latency, arrival: this.clocks.arrivalOutside(output) };
          yield { ...end, arrivals: this.withOrigins(arrivals, this.clocks.onNet(net)), margin: output.delay, capture };
        }
      }
    }
  }

  private endAt(instance: Instance, pin: number, edge: number, kind: PathEnd["kind"]): PathEnd {
    const arrivals = this.withOrigins(this.arrivals.atPin(instance, pin, edge), this.clocks.atPin(instance, pin));
    return { kind, name: pinName(instance, pin), point: pointAt(instance, pin, edge), arrivals, margin: 0 };
  }

  private withOrigins(arrivals: readonly Arrival[], clocks: readonly ClockArrival[]): readonly Arrival[] {
    if (clocks.length === 0) return arrivals;
    return arrivals.map((arrival) => ({ ...arrival, origin: this.arrivals.originOf(arrival, clocks) }));
  }

  private capturesAt(instance: Instance, pin: number, edge: number): Capture[] {
    return this.clocks
      .atPin(instance, pin)
      .filter((arrival) => arrival.edge === edge)
      .map((arrival) => ({
        clock: arrival.clock,
        clockEdge: arrival.clockEdge,
        latency: this.clocks.latencyOf(arrival, "early"),
        arrival,
      }));
  }
}

/** The nets from which a clock goes on to the clock pin of a register, without meeting the source of another clock. */
function netsToClockPins({ instances, nets, pinClocks }: Circuit): Set<number> {
  const found = new Set<number>();
  function reach(instance: Instance, pin: number): void {
    const net = instance.nets[pin];
    if (net >= 0 && !nets[net].isClockSource && !pinClocks.has(instance.firstPin + pin)) found.add(net);
  }
  for (const instance of instances) {
    for (const { kind, from } of instance.shape.arcs) if (kind === "launch") reach(instance, from);
    for (const { clock } of instance.shape.checks) reach(instance, clock);
  }
  for (const net of found)
    for (const { kind, instance, from } of nets[net].arcs) if (kind === "logic") reach(instance, from);
  return found;
}
