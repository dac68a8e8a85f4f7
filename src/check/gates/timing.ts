/**
 * Static timing analysis of the gates. Each net has two nodes: `2 * net` for its rise and `2 * net + 1` for its fall.
 *
 * Paths that leave at one edge of one clock under the same exceptions form a group, and are timed together. Data that
 * passes an open latch joins the group of the paths that this latch launches, later by the time that it has borrowed.
 */
import type { Instance } from "./circuit.js";
import { CycleCounter, type PathPoint, type StartMatch } from "./cycles.js";
import { Signals, type TimedArc, worst } from "./signals.js";

interface Step {
  readonly from: number;
  readonly to: number;
  readonly delay: number;
}

interface PathGroup {
  readonly point: PathPoint;
  readonly exceptions: readonly StartMatch[];
  readonly starts: { readonly node: number; readonly time: number }[];
}

interface Check extends PathPoint {
  readonly name: string;
  readonly node: number;
  /** The delay of the wire and the shifter before the pin. */
  readonly lead: number;
  /** The setup time of a register, or the output delay of a port. */
  readonly setup: number;
  /** For a latch: the cycles for which it is open, and the arcs that its data goes on through. */
  readonly window: number;
  readonly onward: readonly (Pick<Step, "to" | "delay"> & { readonly group: PathGroup | undefined })[];
}

const BISECTIONS = 44;
const MOST_DOUBLINGS = 12;
const MOST_LATCHES = 64;
const SETTLED = 1e-9;

export class GatePaths {
  private readonly counter: CycleCounter;
  private readonly steps: Step[] = [];
  private readonly groups = new Map<string, PathGroup>();
  private readonly checks: Check[] = [];
  /** The cycles that the paths of each group have to each check. */
  private readonly cycles: Map<PathGroup, number[]>;

  /** `wireDelay` gives the delay of a net on its way to an instance. */
  constructor(
    private readonly signals: Signals,
    private readonly wireDelay: (net: number, sink: Instance) => number,
  ) {
    const { gates, nets, instances } = signals.circuit;
    const { inputDelays, outputDelays } = gates.constraints;
    this.counter = new CycleCounter(gates.constraints);
    const groupAt = new Map<Instance, PathGroup>();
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
        const pins = [from, to].map((pin) => instance.firstPin + pin);
        const group = this.groupOf({ ...edge, instance: instance.index, pins });
        group.starts.push({ node: output, time: delay });
        groupAt.set(instance, group);
      }
    }
    for (const instance of instances) this.addChecks(instance, throughLatch.get(instance) ?? [], groupAt.get(instance));
    for (const edge of [0, 1]) {
      for (const { delay, ...point } of inputDelays) {
        const { net } = gates.ports[point.port];
        if (net >= 0 && !nets[net].clock)
          this.groupOf({ ...point, pins: [] }).starts.push({ node: 2 * net + edge, time: delay });
      }
      for (const { delay, ...point } of outputDelays) {
        const { net, name } = gates.ports[point.port];
        const check = { ...point, pins: [], name, node: 2 * net + edge, lead: 0, setup: delay, window: 0, onward: [] };
        if (net >= 0) this.checks.push(check);
      }
    }
    this.cycles = new Map(
      [...this.groups.values()].map((group) => [
        group,
        this.checks.map((check) => this.counter.cycles(group.point, group.exceptions, check)),
      ]),
    );
  }

  /** The end that needs the longest period, with what latches borrow at this cycle time. */
  worstAt(cycleTime: number): { period: number; name: string } {
    const borrowed = new Map<Check, number>();
    let latest = { period: 0, name: "" };
    for (let pass = 0; pass < MOST_LATCHES; pass++) {
      let hasGrown = false;
      for (const [group, cycles] of this.cycles) {
        const arrival = this.arrivals(group, borrowed);
        const uncertainty = this.signals.circuit.gates.constraints.uncertainty[group.point.clock];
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

  private arrivals(group: PathGroup, borrowed: ReadonlyMap<Check, number>): Float64Array {
    const arrival = new Float64Array(2 * this.signals.circuit.nets.length).fill(-Infinity);
    const reach = (node: number, time: number): number => (arrival[node] = Math.max(arrival[node], time));
    for (const { node, time } of group.starts) reach(node, time);
    for (const [{ onward }, time] of borrowed)
      for (const next of onward) if (next.group === group) reach(next.to, time + next.delay);
    for (const { from, to, delay } of this.steps) reach(to, arrival[from] + delay);
    return arrival;
  }

  private addChecks(instance: Instance, passing: readonly TimedArc[], group: PathGroup | undefined): void {
    const { signals } = this;
    for (const { pin, edge, clock, clockEdge, setup } of signals.cellOf(instance).checks) {
      const closing = this.clockEdgeAt(instance, clock, clockEdge);
      if (!closing || instance.nets[pin] < 0 || signals.circuit.falsePins.has(instance.firstPin + pin)) continue;
      const onward = passing
        .filter((arc) => arc.from === pin && arc.fromEdge === edge)
        .map(({ to, toEdge, delay }) => ({ to: 2 * instance.nets[to] + toEdge, delay, group }));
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

  /** The edge of a clock at its source that causes this edge at a pin. */
  private clockEdgeAt({ nets }: Instance, pin: number, edge: number): Pick<PathPoint, "clock" | "edge"> | undefined {
    const clock = nets[pin] >= 0 ? this.signals.circuit.nets[nets[pin]].clock : undefined;
    return clock && { clock: clock.index, edge: clock.isInverted ? 1 - edge : edge };
  }

  private groupOf(point: PathPoint): PathGroup {
    const exceptions = this.counter.exceptionsFrom(point);
    const key = JSON.stringify([point.clock, point.edge, exceptions]);
    const group = this.groups.get(key) ?? { point, exceptions, starts: [] };
    this.groups.set(key, group);
    return group;
  }
}
