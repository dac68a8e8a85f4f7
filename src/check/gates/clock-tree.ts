/**
 * Times the clocks from their sources to the registers, and finds the pessimism that two clock paths have in common.
 *
 * Each edge of a clock has an earliest and a latest way to each net. Times count from the edge of the clock's waveform.
 * Source: clock latencies, generated clocks and pessimism removal as in OpenSTA (search/Genclks.cc and search/Crpr.cc).
 */
import type { EarlyLate, PinLatency, PortDelay } from "../../model/gate-constraints.js";
import { addTo } from "../lookup.js";
import type { Circuit } from "./circuit.js";
import type { Instance, LiveArc, Terminal } from "./netlist.js";
import type { ClockEdge } from "./cycles.js";
import type { Delays } from "./delays.js";
import { EDGES, NO_GATE_CLOCK } from "./encoding.js";
import type { Side } from "./signals.js";

interface Way {
  readonly time: number;
  readonly previous?: ClockArrival;
}

export interface ClockArrival extends ClockEdge, EarlyLate<Way> {
  /** The edge of the signal here. */
  readonly edge: number;
  /** Where the clock is defined, and its source latency there. */
  readonly source: ClockSource;
  readonly insertion: EarlyLate<number>;
  /** Where two ways can part: at the driver of a net, or at a source. It is left out elsewhere. */
  readonly place?: Place;
  /** The network latency that a pin on the way has given it. */
  readonly pinLatency?: EarlyLate;
}

/** A net by its number, or an input pin by the number of nets plus its own. */
type Place = number;

export interface ClockSource {
  readonly place: Place;
  readonly terminal?: Terminal;
}

/** The arrivals on each net that a search has reached. */
type OnNets = Map<number, ClockArrival[]>;

const spreadOf = ({ early, late }: ClockArrival): number => Math.abs(late.time - early.time);

/** The places on the earliest or latest way to an arrival, from the last to the first. */
function* placesOn(arrival: ClockArrival, side: Side): Generator<ClockArrival> {
  for (let at: ClockArrival | undefined = arrival; at; at = at[side].previous) if (at.place !== undefined) yield at;
}

/** The most credit that data launched by this clock can get. */
export function mostCredit(launch: ClockArrival): number {
  return [...placesOn(launch, "late")].reduce((most, at) => Math.max(most, spreadOf(at)), 0);
}

/** Keeps the earliest and the latest way of each edge of a clock. */
function merge(arrivals: ClockArrival[], next: ClockArrival): void {
  const at = arrivals.findIndex(
    ({ clock, clockEdge, edge, source, pinLatency }) =>
      clock === next.clock &&
      clockEdge === next.clockEdge &&
      edge === next.edge &&
      source.place === next.source.place &&
      pinLatency === next.pinLatency,
  );
  if (at < 0) arrivals.push(next);
  else arrivals[at] = { ...next, ...extremes([arrivals[at], next]) };
}

function extremes(arrivals: readonly EarlyLate<Way>[]): EarlyLate<Way> {
  return {
    early: arrivals.map(({ early }) => early).reduce((a, b) => (b.time < a.time ? b : a)),
    late: arrivals.map(({ late }) => late).reduce((a, b) => (b.time > a.time ? b : a)),
  };
}

export class ClockTree {
  private readonly circuit: Circuit;
  private readonly terminals = new Map<number, Terminal>();
  private readonly pinLatencies = new Map<number, PinLatency[]>();
  /** By clock: its two edges at each of its sources. */
  private readonly roots = new Map<number, ClockArrival[]>();
  private readonly onNets: OnNets = new Map();
  /** If no clock is propagated, only the late times are used, by clocks that serve as data. */
  private readonly needsEarly: boolean;

  constructor(private readonly delays: Delays) {
    this.circuit = delays.signals.circuit;
    const { gates, instances, nets, order, pinClocks } = this.circuit;
    this.needsEarly = gates.constraints.clocks.some(({ isPropagated }) => isPropagated);
    for (const latency of gates.constraints.pinLatencies ?? []) addTo(this.pinLatencies, latency.pin, latency);
    for (const instance of pinClocks.size > 0 ? instances : [])
      for (const pin of instance.nets.keys())
        if (pinClocks.has(instance.firstPin + pin)) this.terminals.set(instance.firstPin + pin, [instance, pin]);
    for (const net of order) {
      const { clocks, isClockSource, arcs } = nets[net];
      if (clocks.length === 0) continue;
      const logic = arcs.filter(({ kind }) => kind === "logic");
      const arrivals = isClockSource
        ? this.startsOn(net, clocks)
        : this.through(logic, (instance, pin) => this.atPin(instance, pin));
      this.onNets.set(net, arrivals);
    }
  }

  onNet(net: number): readonly ClockArrival[] {
    return this.onNets.get(net) ?? [];
  }

  atPin(instance: Instance, pin: number): ClockArrival[] {
    const number = instance.firstPin + pin;
    const own = this.circuit.pinClocks.get(number);
    const arrivals = own ? this.startsAt(number, own) : this.reach(this.onNets, instance, pin);
    const latencies = this.pinLatencies.get(number);
    if (!latencies) return arrivals;
    return arrivals.map((arrival) => {
      const entry = latencies.findLast(({ clock }) => clock === NO_GATE_CLOCK || clock === arrival.clock);
      return entry ? { ...arrival, pinLatency: entry.latency } : arrival;
    });
  }

  /** When a register takes the clock to come. */
  latencyOf(arrival: ClockArrival, side: Side): number {
    if (this.isPropagated(arrival)) return arrival[side].time;
    const network = arrival.pinLatency ?? this.circuit.gates.constraints.clocks[arrival.clock].networkLatency;
    return arrival.insertion[side] + (network?.[side][arrival.clockEdge] ?? 0);
  }

  /** The latency of the clock that an input or output delay refers to. */
  latencyOutside({ clock, edge, includesSourceLatency, includesNetworkLatency }: PortDelay, side: Side): number {
    if (clock === NO_GATE_CLOCK) return 0;
    const { isPropagated, sourceLatency, networkLatency } = this.circuit.gates.constraints.clocks[clock];
    const source = this.rootOf(clock, edge)?.insertion[side] ?? sourceLatency?.[side][edge] ?? 0;
    const network = isPropagated ? 0 : (networkLatency?.[side][edge] ?? 0);
    return (includesSourceLatency ? 0 : source) + (includesNetworkLatency ? 0 : network);
  }

  /** Of the clocks that ports refer to, only a generated one has a way through the chip. */
  arrivalOutside({ clock, edge }: PortDelay): ClockArrival | undefined {
    const isGenerated = clock !== NO_GATE_CLOCK && this.circuit.gates.constraints.clocks[clock].generated;
    return isGenerated ? this.rootOf(clock, edge) : undefined;
  }

  /** What `-ignore_clock_latency` leaves out: all of a propagated clock's latency, and an ideal one's in the network. */
  ignoredLatencyOf(launch: ClockArrival, side: Side): number {
    return this.latencyOf(launch, side) - (this.isPropagated(launch) ? 0 : launch.insertion[side]);
  }

  /** What decides the credit of the data that a clock launches: the last place on its way. Undefined if there is no credit. */
  originOf(launch: ClockArrival | undefined): ClockArrival | undefined {
    if (!launch || !this.isPropagated(launch) || mostCredit(launch) === 0) return undefined;
    const [last] = placesOn(launch, "late");
    return last;
  }

  /** The way that both clocks take cannot be late and early at once, so a check gets the difference back. */
  credit(origin: ClockArrival | undefined, capture: ClockArrival | undefined): number {
    if (!origin || !capture || !this.isPropagated(capture)) return 0;
    const launching = [...placesOn(origin, "late")];
    for (const capturing of placesOn(capture, "early")) {
      const common = launching.find(
        ({ place, source }) => place === capturing.place && source.place === capturing.source.place,
      );
      if (common) return Math.min(spreadOf(common), spreadOf(capturing));
    }
    return 0;
  }

  private isPropagated({ clock, pinLatency }: ClockArrival): boolean {
    return !pinLatency && this.circuit.gates.constraints.clocks[clock].isPropagated === true;
  }

  private rootOf(clock: number, clockEdge: number): ClockArrival | undefined {
    return this.rootsOf(clock).find((root) => root.clockEdge === clockEdge);
  }

  private rootsOf(clock: number): ClockArrival[] {
    const known = this.roots.get(clock);
    if (known) return known;
    // A clock that is its own master finds no way from there.
    this.roots.set(clock, []);
    const { nets, pins = [], sourceLatency, generated } = this.circuit.gates.constraints.clocks[clock];
    const sources: ClockSource[] = [
      ...nets.map((place) => ({ place })),
      ...pins.map((pin) => ({ place: this.circuit.nets.length + pin, terminal: this.terminals.get(pin) })),
    ];
    const roots = sources.flatMap((source) => {
      const fromMaster = sourceLatency ? [] : this.fromMaster(clock, source);
      return EDGES.map((edge): ClockArrival => {
        const masterEdge = generated?.masterEdges?.[edge];
        const ways = fromMaster
          .filter((arrival) => arrival.edge === edge && arrival.clockEdge === (masterEdge ?? arrival.clockEdge))
          .map((arrival) => this.after(arrival, () => 0));
        const given = (side: Side): Way => ({ time: sourceLatency?.[side][edge] ?? 0 });
        const { early, late } = ways.length > 0 ? extremes(ways) : { early: given("early"), late: given("late") };
        const insertion = { early: early.time, late: late.time };
        return { clock, clockEdge: edge, edge, source, insertion, place: source.place, early, late };
      });
    });
    this.roots.set(clock, roots);
    return roots;
  }

  /** The arrivals of a generated clock's master at one of its sources, if that master is propagated. */
  private fromMaster(clock: number, { place, terminal }: ClockSource): ClockArrival[] {
    const { clocks } = this.circuit.gates.constraints;
    const { generated } = clocks[clock];
    if (!generated || !clocks[generated.master].isPropagated) return [];
    const master = [generated.master];
    const { nets, pins = [] } = clocks[generated.master];
    const arcsInto = (net: number): LiveArc[] =>
      nets.includes(net)
        ? []
        : this.circuit.nets[net].arcs.filter(
            ({ kind }) => kind === "logic" || (kind === "launch" && !generated.isCombinational),
          );
    const reached: OnNets = new Map();
    const atPin = (instance: Instance, pin: number): ClockArrival[] =>
      pins.includes(instance.firstPin + pin)
        ? this.startsAt(instance.firstPin + pin, master)
        : this.reach(reached, instance, pin);
    for (const net of faninOrder(terminal ? terminal[0].nets[terminal[1]] : place, arcsInto))
      reached.set(net, nets.includes(net) ? this.startsOn(net, master) : this.through(arcsInto(net), atPin));
    return terminal ? atPin(...terminal) : (reached.get(place) ?? []);
  }

  private rootsAt(place: Place, clocks: readonly number[]): ClockArrival[] {
    return clocks.flatMap((clock) => this.rootsOf(clock).filter((root) => root.place === place));
  }

  private startsAt(pin: number, clocks: readonly number[]): ClockArrival[] {
    return this.rootsAt(this.circuit.nets.length + pin, clocks);
  }

  private startsOn(net: number, clocks: readonly number[]): ClockArrival[] {
    const port = this.circuit.nets[net].inputs.at(0);
    return this.rootsAt(net, clocks).map((root) =>
      port === undefined ? root : this.after(root, (side) => this.delays.ofDrive(port, root.edge, side)),
    );
  }

  private reach(onNets: OnNets, instance: Instance, pin: number): ClockArrival[] {
    return (onNets.get(instance.nets[pin]) ?? []).map((arrival) =>
      this.after(arrival, (side) => this.delays.toPin(instance, pin, arrival.edge, side)),
    );
  }

  /** The arrivals on the net that these arcs end on. */
  private through(
    arcs: readonly LiveArc[],
    atPin: (instance: Instance, pin: number) => ClockArrival[],
  ): ClockArrival[] {
    const arrivals: ClockArrival[] = [];
    for (const arc of arcs) {
      for (const input of atPin(arc.instance, arc.from).filter(({ edge }) => edge === arc.fromEdge)) {
        const output = this.after(input, (side) => this.delays.ofArc(arc, side));
        merge(arrivals, { ...output, edge: arc.toEdge, place: arc.instance.nets[arc.to] });
      }
    }
    return arrivals;
  }

  private after(previous: ClockArrival, delayOn: (side: Side) => number): ClockArrival {
    const late = { time: previous.late.time + delayOn("late"), previous };
    const early = this.needsEarly ? { time: previous.early.time + delayOn("early"), previous } : late;
    return { ...previous, place: undefined, early, late };
  }
}

/** The nets that lead to a net, each after those that lead to it. A loop is cut where the search meets it again. */
function faninOrder(last: number, arcsInto: (net: number) => readonly LiveArc[]): number[] {
  const order: number[] = [];
  const seen = new Set([last]);
  const path = last >= 0 ? [last] : [];
  while (path.length > 0) {
    const net = path[path.length - 1];
    const next = arcsInto(net)
      .map(({ instance, from }) => instance.nets[from])
      .find((input) => !seen.has(input));
    if (next === undefined) {
      order.push(net);
      path.pop();
    } else {
      seen.add(next);
      path.push(next);
    }
  }
  return order;
}
