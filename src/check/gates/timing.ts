/**
 * The verifier's own static timing of the gates. A node is twice a net plus an edge.
 *
 * Paths that leave at one edge of one clock under the same exceptions are timed together. Data that passes an open latch
 * starts again among the latch's own paths, later by what it has borrowed.
 */
import type { PathException } from "../../model/gates.js";
import type { Instance } from "./circuit.js";
import { CycleCounter, type PathPoint } from "./cycles.js";
import { Signals, type TimedArc, worst } from "./signals.js";

interface Step {
  readonly from: number;
  readonly to: number;
  readonly delay: number;
}

interface Origin {
  readonly point: PathPoint;
  readonly exceptions: readonly PathException[];
  readonly starts: { readonly node: number; readonly time: number }[];
}

interface Check extends PathPoint {
  readonly name: string;
  readonly node: number;
  /** Of the wire and the shifter before it, and its setup time or its delay outside the chip. */
  readonly lead: number;
  readonly setup: number;
  /** Of a latch: the cycles for which it is open, and where its data goes on. */
  readonly window: number;
  readonly onward: readonly (Pick<Step, "to" | "delay"> & { readonly source: Origin | undefined })[];
}

const BISECTIONS = 44;
const MOST_DOUBLINGS = 12;
const MOST_LATCHES = 64;
const SETTLED = 1e-9;

export class GatePaths {
  private readonly counter: CycleCounter;
  private readonly steps: Step[] = [];
  private readonly sources = new Map<string, Origin>();
  private readonly checks: Check[] = [];
  /** By source, and within that by check. */
  private readonly cycles: Map<Origin, number[]>;

  /** `wireDelay` is that of a net on its way to an instance. */
  constructor(
    private readonly signals: Signals,
    private readonly wireDelay: (net: number, sink: Instance) => number,
  ) {
    const { gates, nets, instances } = signals.circuit;
    const { inputDelays, outputDelays } = gates.constraints;
    this.counter = new CycleCounter(gates.constraints);
    const originAt = new Map<Instance, Origin>();
    const throughLatch = new Map<Instance, TimedArc[]>();
    for (const arc of signals.arcs) {
      const { instance, kind, from, fromEdge, to, toEdge, delay } = arc;
      const input = 2 * instance.nets[from] + fromEdge;
      const output = 2 * instance.nets[to] + toEdge;
      const edge = this.clockEdgeAt(instance, from, fromEdge);
      if (kind === "logic")
        this.steps.push({ from: input, to: output, delay: this.leadTo(instance, from, fromEdge) + delay });
      else if (kind === "latch") throughLatch.set(instance, [...(throughLatch.get(instance) ?? []), arc]);
      else if (edge) {
        const source = this.originOf({
          ...edge,
          instance: instance.index,
          pins: [from, to].map((pin) => instance.firstPin + pin),
        });
        source.starts.push({ node: output, time: delay });
        originAt.set(instance, source);
      }
    }
    for (const instance of instances)
      this.addChecks(instance, throughLatch.get(instance) ?? [], originAt.get(instance));
    for (const edge of [0, 1]) {
      for (const { delay, ...point } of inputDelays) {
        const { net } = gates.ports[point.port];
        if (net >= 0 && !nets[net].clock)
          this.originOf({ ...point, pins: [] }).starts.push({ node: 2 * net + edge, time: delay });
      }
      for (const { delay, ...point } of outputDelays) {
        const { net, name } = gates.ports[point.port];
        if (net >= 0)
          this.checks.push({
            ...point,
            pins: [],
            name,
            node: 2 * net + edge,
            lead: 0,
            setup: delay,
            window: 0,
            onward: [],
          });
      }
    }
    this.cycles = new Map(
      [...this.sources.values()].map((source) => [
        source,
        this.checks.map((check) => this.counter.cycles(source.point, source.exceptions, check)),
      ]),
    );
  }

  /** The end that needs the longest period, with what latches borrow at this cycle time. */
  worstAt(cycleTime: number): { period: number; name: string } {
    const borrowed = new Map<Check, number>();
    let latest = { period: 0, name: "" };
    for (let pass = 0; pass < MOST_LATCHES; pass++) {
      let hasGrown = false;
      for (const [source, cycles] of this.cycles) {
        const arrival = this.arrivals(source, borrowed);
        const uncertainty = this.signals.circuit.gates.constraints.uncertainty[source.point.clock];
        this.checks.forEach((check, at) => {
          const time = arrival[check.node] + check.lead;
          const period = (time + check.setup + uncertainty[check.clock]) / cycles[at];
          if (period > latest.period) latest = { period, name: check.name };
          if (check.onward.length === 0 || cycleTime === Infinity) return;
          const late = Math.min(check.window * cycleTime, time - (cycles[at] - check.window) * cycleTime);
          if (!(late > (borrowed.get(check) ?? 0) + SETTLED)) return;
          borrowed.set(check, late);
          hasGrown = true;
        });
      }
      if (!hasGrown || latest.period > cycleTime) return latest;
    }
    return { ...latest, period: Infinity };
  }

  shortestPeriod(): number {
    let enough = this.worstAt(Infinity).period;
    if (enough === 0 || this.checks.every(({ onward }) => onward.length === 0)) return enough;
    let tooShort = enough;
    for (let doublings = 0; this.worstAt(enough).period > enough; doublings++) {
      if (doublings === MOST_DOUBLINGS) return Infinity;
      tooShort = enough;
      enough = 2 * enough;
    }
    for (let step = 0; step < BISECTIONS && tooShort < enough; step++) {
      const middle = (tooShort + enough) / 2;
      if (this.worstAt(middle).period <= middle) enough = middle;
      else tooShort = middle;
    }
    return enough;
  }

  private arrivals(source: Origin, borrowed: ReadonlyMap<Check, number>): Float64Array {
    const arrival = new Float64Array(2 * this.signals.circuit.nets.length).fill(-Infinity);
    const reach = (node: number, time: number): number => (arrival[node] = Math.max(arrival[node], time));
    for (const { node, time } of source.starts) reach(node, time);
    for (const [{ onward }, time] of borrowed)
      for (const next of onward) if (next.source === source) reach(next.to, time + next.delay);
    for (const { from, to, delay } of this.steps) reach(to, arrival[from] + delay);
    return arrival;
  }

  private addChecks(instance: Instance, passing: readonly TimedArc[], source: Origin | undefined): void {
    const { signals } = this;
    for (const { pin, edge, clock, clockEdge, setup } of signals.cellOf(instance).checks) {
      const closing = this.clockEdgeAt(instance, clock, clockEdge);
      if (!closing || instance.nets[pin] < 0 || signals.circuit.falsePins.has(instance.firstPin + pin)) continue;
      const onward = passing
        .filter((arc) => arc.from === pin && arc.fromEdge === edge)
        .map(({ to, toEdge, delay }) => ({ to: 2 * instance.nets[to] + toEdge, delay, source }));
      this.checks.push({
        ...closing,
        instance: instance.index,
        pins: [instance.firstPin + pin],
        onward,
        name: `${instance.name}/${instance.shape.pins[pin].name}`,
        node: 2 * instance.nets[pin] + edge,
        lead: this.leadTo(instance, pin, edge),
        setup: worst(setup, signals.seenBy(instance, clock).slew[0], signals.seenBy(instance, pin).slew[edge]),
        window: onward.length > 0 ? this.counter.gap({ ...closing, edge: 1 - closing.edge }, closing) : 0,
      });
    }
  }

  private leadTo(instance: Instance, pin: number, edge: number): number {
    return this.wireDelay(instance.nets[pin], instance) + this.signals.seenBy(instance, pin).shiftDelay[edge];
  }

  /** The edge of a clock at its source that is this edge at a pin. */
  private clockEdgeAt({ nets }: Instance, pin: number, edge: number): Pick<PathPoint, "clock" | "edge"> | undefined {
    const clock = nets[pin] >= 0 ? this.signals.circuit.nets[nets[pin]].clock : undefined;
    return clock && { clock: clock.index, edge: clock.isInverted ? 1 - edge : edge };
  }

  private originOf(point: PathPoint): Origin {
    const exceptions = this.counter.exceptionsFrom(point);
    const key = [
      point.clock,
      point.edge,
      ...exceptions.map((own) => this.signals.circuit.gates.constraints.exceptions.indexOf(own)),
    ].join();
    const source = this.sources.get(key) ?? { point, exceptions, starts: [] };
    this.sources.set(key, source);
    return source;
  }
}
