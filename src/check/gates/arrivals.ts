/**
 * Finds the latest arrivals on every net, in one pass over the nets in their order.
 *
 * Paths that are checked alike share a tag, and a net keeps the latest rise and fall of each tag. Times count from the
 * launching edge, so they do not depend on the cycle time. The exception is data that has passed an open latch: its
 * arrivals are left at -Infinity here, with the steps between them, and latches.ts fills them in for a cycle time.
 *
 * Under an uncertainty between supplies, a tag also holds the supply of the register that launched the path. Data keeps
 * that through open latches, since their clocks do not decide when it goes on.
 */
import type { PortDelay } from "../../model/gate-constraints.js";
import { addTo } from "../lookup.js";
import { type Circuit, isCombinational } from "./circuit.js";
import type { Instance, LiveArc } from "./netlist.js";
import { type ClockArrival, type ClockTree, mostCredit } from "./clock-tree.js";
import type { ClockEdge } from "./cycles.js";
import type { Delays } from "./delays.js";
import { EDGES, NO_GATE_CLOCK } from "./encoding.js";
import type { Exceptions, PathPoint, Progress } from "./exceptions.js";

export interface Tag {
  /** Undefined for a start without a clock, which only a maximum delay times. */
  readonly launch: ClockEdge | undefined;
  /** Data from a register or an input, a clock that may serve as data, or data that has passed an open latch. */
  readonly kind: "data" | "clock" | "borrowed";
  readonly progress: readonly Progress[];
  /** The corner of the register that launched it, if supplies are told apart. Ports and clocks have none. */
  readonly corner?: number;
}

export interface Times {
  time: number;
  /** The same under `-ignore_clock_latency`. */
  bareTime: number;
}

/** An edge of a signal, which comes `delay` after its `source`. */
export interface Arrival {
  readonly tag: Tag;
  readonly edge: number;
  /** Of data: the last place on the way of its launching clock, if a check may give it credit. */
  readonly origin: ClockArrival | undefined;
  readonly source: Times;
  readonly delay: number;
}

export interface Step {
  readonly from: Times;
  readonly to: Times;
  readonly delay: number;
}

/** An edge of data at a latch, and the edge of a clock that opens the latch. */
export interface LatchInput {
  readonly instance: Instance;
  readonly pin: number;
  readonly edge: number;
  readonly opening: ClockArrival;
  /** That of the data's tag. */
  readonly corner: number | undefined;
  /** When the data goes on, after that edge. */
  readonly departure: Times;
}

export const pointAt = ({ index, firstPin }: Instance, pin: number, edge: number): PathPoint => ({
  edge,
  pin: firstPin + pin,
  instance: index,
});

export const clockEdgeOf = ({ clock, edge }: PortDelay): ClockEdge | undefined =>
  clock === NO_GATE_CLOCK ? undefined : { clock, clockEdge: edge };

const never = (): Times => ({ time: -Infinity, bareTime: -Infinity });

export function takeStep({ from, to, delay }: Step): void {
  to.time = Math.max(to.time, from.time + delay);
  to.bareTime = Math.max(to.bareTime, from.bareTime + delay);
}

export class Arrivals {
  readonly latchInputs: LatchInput[] = [];
  /** The steps of borrowed data, in topological order. */
  readonly borrowedSteps: Step[] = [];
  private readonly circuit: Circuit;
  private readonly tags = new Map<string, Tag>();
  private readonly onNets: (readonly Arrival[])[];
  private readonly inputDelays = new Map<number, PortDelay[]>();
  private readonly hasMaxDelays: boolean;

  constructor(
    private readonly delays: Delays,
    private readonly clocks: ClockTree,
    private readonly exceptions: Exceptions,
    /** The corners in use, if supplies are to be told apart. */
    private readonly corners: readonly number[] = [],
  ) {
    this.circuit = delays.signals.circuit;
    const { gates, nets, order } = this.circuit;
    this.hasMaxDelays = gates.constraints.exceptions.some(({ maxDelay }) => maxDelay !== undefined);
    for (const delay of gates.constraints.inputDelays) addTo(this.inputDelays, delay.port, delay);
    this.onNets = nets.map(() => []);
    for (const net of order) if (nets[net].constant === undefined) this.onNets[net] = this.latestOf(this.into(net));
  }

  atPin(instance: Instance, pin: number, edge: number): Arrival[] {
    const point = pointAt(instance, pin, edge);
    const definesClocks = this.circuit.pinClocks.has(instance.firstPin + pin);
    const arrivals: Arrival[] = [];
    for (const arrival of this.onNets[instance.nets[pin]]) {
      const isClock = arrival.tag.kind === "clock";
      if (arrival.edge !== edge || (isClock && definesClocks)) continue;
      this.extend(arrivals, arrival, point, this.delays.toPin(instance, pin, edge, isClock ? "late" : "data"));
    }
    for (const clock of definesClocks ? this.clocks.atPin(instance, pin) : [])
      if (clock.edge === edge) this.startClock(arrivals, clock, [point]);
    return arrivals;
  }

  atOutput(port: number, edge: number): Arrival[] {
    const arrivals: Arrival[] = [];
    for (const arrival of this.onNets[this.circuit.gates.ports[port].net])
      if (arrival.edge === edge) this.extend(arrivals, arrival, { port, edge }, 0);
    return arrivals;
  }

  /** A clock that serves as data has come its own way: it is one of the `clocks` at the same pin or on the same net. */
  originOf({ tag, edge, origin }: Arrival, clocks: readonly ClockArrival[]): ClockArrival | undefined {
    if (tag.kind !== "clock") return origin;
    const own = clocks.find(
      (other) => other.clock === tag.launch?.clock && other.clockEdge === tag.launch.clockEdge && other.edge === edge,
    );
    return this.clocks.originOf(own);
  }

  /** Everything that reaches a net. */
  private into(net: number): Arrival[] {
    const { arcs, inputs, drivers, isClockSource } = this.circuit.nets[net];
    const arrivals: Arrival[] = [];
    for (const port of inputs) this.startAtInput(arrivals, port);
    for (const clock of isClockSource ? this.clocks.onNet(net) : []) {
      const ports = inputs.map((port) => ({ port, edge: clock.edge }));
      this.startClock(arrivals, clock, [...ports, ...drivers.map((driver) => pointAt(...driver, clock.edge))]);
    }
    // Where a clock is defined, nothing else goes on.
    for (const arc of isClockSource ? [] : arcs) {
      if (isCombinational(arc)) this.passLogic(arrivals, arc);
      else if (arc.kind === "launch") this.startAtRegister(arrivals, arc);
      else this.startAtOpenLatch(arrivals, arc);
    }
    return arrivals;
  }

  private passLogic(arrivals: Arrival[], arc: LiveArc): void {
    const { instance, kind, from, fromEdge, to, toEdge } = arc;
    const output = pointAt(instance, to, toEdge);
    let dataDelay: number | undefined;
    for (let arrival of this.atPin(instance, from, fromEdge)) {
      if (arrival.tag.kind === "clock" && kind === "tristate") {
        const origin = this.originOf(arrival, this.clocks.atPin(instance, from));
        arrival = { ...arrival, origin, tag: this.tagOf({ ...arrival.tag, kind: "data" }) };
      }
      const delay =
        arrival.tag.kind === "clock" ? this.delays.ofArc(arc, "late") : (dataDelay ??= this.delays.ofArc(arc, "data"));
      this.extend(arrivals, arrival, output, delay);
    }
  }

  private startAtInput(arrivals: Arrival[], port: number): void {
    const { isClockSource, clocks } = this.circuit.nets[this.circuit.gates.ports[port].net];
    const unclocked = isClockSource ? [] : [{ port, clock: NO_GATE_CLOCK, edge: 0, delay: 0 }];
    const given: readonly PortDelay[] = this.inputDelays.get(port) ?? unclocked;
    for (const input of given) {
      const launch = clockEdgeOf(input);
      // A clock's own port has no delay against that clock.
      if (launch ? isClockSource && clocks.includes(launch.clock) : !this.hasMaxDelays) continue;
      const source = {
        time: this.clocks.latencyOutside(input, "late") + input.delay,
        bareTime: this.clocks.latencyOutside({ ...input, includesNetworkLatency: true }, "late") + input.delay,
      };
      const origin = this.clocks.originOf(this.clocks.arrivalOutside(input));
      for (const edge of input.dataEdge === undefined ? EDGES : [input.dataEdge]) {
        const tag = this.tagOf({ launch, kind: "data", progress: this.exceptions.startAt({ port, edge }, launch) });
        arrivals.push({ tag, edge, origin, source, delay: this.delays.ofDrive(port, edge, "data") });
      }
    }
  }

  /** Where a clock is defined, it starts as data too. `points` are the names of that place. */
  private startClock(arrivals: Arrival[], clock: ClockArrival, points: readonly PathPoint[]): void {
    const { edge, late } = clock;
    const progress = [...points, { edge }].flatMap((point) =>
      this.exceptions.startAt({ ...point, instance: undefined }, clock),
    );
    const source = { time: late.time, bareTime: late.time };
    const tag = this.tagOf({ launch: clock, kind: "clock", progress });
    arrivals.push({ tag, edge, origin: undefined, source, delay: 0 });
  }

  private startAtRegister(arrivals: Arrival[], arc: LiveArc): void {
    const { instance, from, fromEdge, to, toEdge } = arc;
    const clocks = this.clocks.atPin(instance, from);
    const launches = clocks.length === 0 && this.hasMaxDelays ? [undefined] : clocks;
    const corner = this.corners.length > 0 ? this.delays.signals.cornerOf(instance) : undefined;
    for (const launch of launches) {
      if (launch && launch.edge !== fromEdge) continue;
      const progress = this.exceptions.startAt(pointAt(instance, from, fromEdge), launch);
      const time = launch ? this.clocks.latencyOf(launch, "late") : 0;
      const start = {
        tag: this.tagOf({ launch, kind: "data", progress, corner: launch && corner }),
        edge: fromEdge,
        origin: this.clocks.originOf(launch),
        source: { time, bareTime: launch ? time - this.clocks.ignoredLatencyOf(launch, "late") : 0 },
        delay: 0,
      };
      this.extend(arrivals, start, pointAt(instance, to, toEdge), this.delays.ofArc(arc, "data"));
    }
  }

  private startAtOpenLatch(arrivals: Arrival[], arc: LiveArc): void {
    const { instance, from, fromEdge, to, toEdge } = arc;
    const enable = instance.shape.arcs.find((other) => other.kind === "launch" && other.to === to);
    if (!enable) return;
    for (const opening of this.clocks.atPin(instance, enable.from).filter(({ edge }) => edge === enable.fromEdge)) {
      const progress = [
        ...this.exceptions.startAt(pointAt(instance, from, fromEdge)),
        ...this.exceptions.startAt(pointAt(instance, enable.from, enable.fromEdge), opening),
      ];
      for (const corner of [undefined, ...this.corners]) {
        const departure = never();
        this.latchInputs.push({ instance, pin: from, edge: fromEdge, opening, corner, departure });
        const tag = this.tagOf({ launch: opening, kind: "borrowed", progress, corner });
        const start = { tag, edge: fromEdge, origin: undefined, source: departure, delay: 0 };
        this.extend(arrivals, start, pointAt(instance, to, toEdge), this.delays.ofArc(arc, "data"));
      }
    }
  }

  /** Adds to `arrivals` what an arrival becomes at the next point of its path, unless the path is false from there on. */
  private extend(arrivals: Arrival[], { tag, origin, source, delay }: Arrival, point: PathPoint, more: number): void {
    const progress = this.exceptions.pass(tag.progress, point);
    if (this.exceptions.isCut(progress)) return;
    const next = progress === tag.progress ? tag : this.tagOf({ ...tag, progress });
    arrivals.push({ tag: next, edge: point.edge, origin, source, delay: delay + more });
  }

  /** Equal tags are one object. */
  private tagOf({ launch, kind, progress, corner }: Tag): Tag {
    const byText = new Map(progress.map((entry) => [JSON.stringify(entry), entry]));
    const key = [launch?.clock, launch?.clockEdge, kind, corner, ...[...byText.keys()].sort()].join(" ");
    const tag = this.tags.get(key) ?? { launch, kind, corner, progress: [...byText.values()] };
    this.tags.set(key, tag);
    return tag;
  }

  /** Keeps the latest arrival of each tag, edge and origin. */
  private latestOf(candidates: readonly Arrival[]): Arrival[] {
    const byTag = new Map<Tag, Arrival[]>();
    for (const { tag, edge, origin, source, delay } of candidates) {
      let latest = byTag.get(tag)?.find((other) => other.edge === edge && other.origin === origin);
      if (!latest) {
        latest = { tag, edge, origin, source: never(), delay: 0 };
        addTo(byTag, tag, latest);
      }
      const step = { from: source, to: latest.source, delay };
      if (tag.kind === "borrowed") this.borrowedSteps.push(step);
      else takeStep(step);
    }
    const kept: Arrival[] = [];
    for (const arrivals of byTag.values())
      kept.push(...(arrivals.some(({ origin }) => origin) ? withoutHopeless(arrivals) : arrivals));
    return kept;
  }
}

/** Of arrivals with one tag, drops those that are earlier than the latest even if that gets all the credit it can. */
function withoutHopeless(arrivals: readonly Arrival[]): Arrival[] {
  return EDGES.flatMap((edge) => {
    const rivals = arrivals.filter((arrival) => arrival.edge === edge);
    if (rivals.length < 2) return rivals;
    const latest = rivals.reduce((a, b) => (b.source.time > a.source.time ? b : a));
    const least = latest.source.time - (latest.origin ? mostCredit(latest.origin) : 0);
    for (const { source } of rivals) latest.source.bareTime = Math.max(latest.source.bareTime, source.bareTime);
    return rivals.filter((rival) => rival === latest || rival.source.time > least);
  });
}
