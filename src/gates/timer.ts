/**
 * Static timing analysis of the gates.
 *
 * Problem: the latest arrival at each node, for each class of launches, and from those the shortest period.
 *
 * Invariant: times count from the launching edge. Data that comes to an open latch goes on in the latch's own class, so
 * with latches the passes are repeated until nothing is borrowed anew, and the period is found by bisection.
 *
 * Cost: a pass over the arcs for each class.
 */
import { DelayCalculator } from "./delays.js";
import { type GateGraph, LAUNCH, LOGIC } from "./graph.js";
import { type Launches, launchesOf, NONE } from "./launches.js";

const BISECTIONS = 44;
/** A circuit that fails at so many doublings of its period without borrowing fails at any. */
const MOST_DOUBLINGS = 12;
/** In ps: borrowing that grows by less has settled. */
const SETTLED = 1e-9;
/** Data that still borrows more after so many latches in a row is taken to run round a loop that is too slow. */
const MOST_LATCHES = 64;

/** A class of launches at an end. */
export interface Arrival {
  readonly launch: number;
  readonly end: number;
  /** The shortest period that it allows, with what latches borrow now. */
  readonly period: number;
}

export interface GatePath {
  /** From the launch on. */
  readonly arcs: readonly number[];
  /** The first launch's class, and the input that it begins at, or `NONE`. */
  readonly launch: number;
  readonly port: number;
  readonly end: number;
  /** The cycles that it has, and its delays outside the chip with the clock's uncertainty. */
  readonly cycles: number;
  readonly outside: number;
}

export class GateTimer {
  readonly delays: DelayCalculator;
  readonly launches: Launches;
  /** By pin: the delay of the wire to it. */
  readonly wireDelay: Float64Array;
  /** By class and node. */
  readonly arrival: Float64Array[];
  /** By arc, with the wire and the shifter before it. */
  readonly length: Float64Array;
  private readonly latches: number[];
  /** By arc through a latch that passes late data: what it borrows, and where that data came from. */
  private readonly borrowed = new Map<number, { time: number; launch: number; end: number }>();

  constructor(readonly graph: GateGraph) {
    this.delays = new DelayCalculator(graph);
    this.launches = launchesOf(graph);
    this.wireDelay = new Float64Array(graph.circuit.netOf.length);
    this.arrival = this.launches.classes.map(() => new Float64Array(2 * graph.circuit.netCount));
    this.length = new Float64Array(graph.to.length);
    this.latches = this.launches.ends.flatMap(({ onward }, end) => (onward.length > 0 ? end : []));
  }

  /** Times the circuit at a cycle time. Returns whether every check passes. */
  update(cycleTime: number): boolean {
    const { input, kind } = this.graph;
    const { arcDelay } = this.delays.update();
    for (let arc = 0; arc < input.length; arc++)
      this.length[arc] = arcDelay[arc] + (kind[arc] === LOGIC ? this.delayTo(input[arc]) : 0);
    return this.meets(cycleTime);
  }

  /** It leaves the times as they are at that period, or with latches just below it. It is Infinity if latches that are open together form a loop. */
  shortestPeriod(): number {
    this.update(Infinity);
    let enough = this.latestPeriod();
    if (this.latches.length === 0 || enough === 0) return enough;
    let tooShort = enough;
    for (let doublings = 0; !this.meets(enough, true); doublings++) {
      if (doublings === MOST_DOUBLINGS) return Infinity;
      tooShort = enough;
      enough = 2 * enough;
    }
    for (let step = 0; step < BISECTIONS && tooShort < enough; step++) {
      const middle = (tooShort + enough) / 2;
      if (this.meets(middle, true)) enough = middle;
      else tooShort = middle;
    }
    this.meets(tooShort);
    return enough;
  }

  /** Those that need more than this period, from the worst. */
  arrivalsBeyond(least: number): Arrival[] {
    const found: Arrival[] = [];
    for (let launch = 0; launch < this.arrival.length; launch++) {
      for (let end = 0; end < this.launches.ends.length; end++) {
        const period = this.periodAt(launch, end);
        if (period > least) found.push({ launch, end, period });
      }
    }
    return found.sort((a, b) => b.period - a.period);
  }

  /** The latest path to an arrival. One that runs round a loop of latches is cut where it has come full circle. */
  pathTo({ launch: last, end }: Pick<Arrival, "launch" | "end">): GatePath {
    const { ends, classes } = this.launches;
    const arcs: number[] = [];
    let launch = last;
    let node = ends[end].node;
    let cycles = classes[last].cycles[end];
    const uncertainty = this.uncertaintyAt(launch, end) + ends[end].delay;
    for (
      let arc = this.latestArcInto(launch, node);
      arc !== NONE && !arcs.includes(arc);
      arc = this.latestArcInto(launch, node)
    ) {
      arcs.push(arc);
      const source = this.borrowed.get(arc);
      if (!source && this.graph.kind[arc] !== LOGIC)
        return { arcs: arcs.reverse(), launch, port: NONE, end, cycles, outside: uncertainty };
      if (source) {
        launch = source.launch;
        cycles = cycles + classes[source.launch].cycles[source.end] - ends[source.end].window;
      }
      node = this.graph.from[arc];
    }
    const { port = NONE, delay = 0 } =
      classes[launch].inputs.find((input) => input.node === node && input.delay === this.arrival[launch][node]) ?? {};
    return { arcs: arcs.reverse(), launch, port, end, cycles, outside: uncertainty + delay };
  }

  borrowsThrough(arc: number): boolean {
    return this.borrowed.has(arc);
  }

  /** Of the wire and the shifter before twice a pin plus an edge. */
  delayTo(input: number): number {
    return this.wireDelay[input >> 1] + this.delays.shiftDelay[input];
  }

  /** What an end adds to the arrival at its node. */
  marginAt(launch: number, end: number): number {
    const { input, delay } = this.launches.ends[end];
    return this.uncertaintyAt(launch, end) + (input === NONE ? delay : this.delayTo(input) + this.delays.setup[end]);
  }

  private uncertaintyAt(launch: number, end: number): number {
    const { classes, ends } = this.launches;
    return this.graph.circuit.constraints.uncertainty[classes[launch].clock][ends[end].clock];
  }

  private periodAt(launch: number, end: number): number {
    const time = this.arrival[launch][this.launches.ends[end].node];
    return time === -Infinity ? 0 : (time + this.marginAt(launch, end)) / this.launches.classes[launch].cycles[end];
  }

  private latestPeriod(): number {
    let latest = 0;
    for (let launch = 0; launch < this.arrival.length; launch++)
      for (let end = 0; end < this.launches.ends.length; end++) latest = Math.max(latest, this.periodAt(launch, end));
    return latest;
  }

  private meets(cycleTime: number, stopsWhenLate = false): boolean {
    this.borrowed.clear();
    for (let pass = 0; pass < MOST_LATCHES; pass++) {
      this.arrival.forEach((_, launch) => this.propagate(launch));
      const isMet = this.latestPeriod() <= cycleTime;
      if (cycleTime === Infinity || (stopsWhenLate && !isMet) || !this.borrow(cycleTime)) return isMet;
    }
    return false;
  }

  /** Returns whether any latch borrows more than it did. Data that misses its latch goes on as if it had just made it. */
  private borrow(cycleTime: number): boolean {
    const { ends, classes } = this.launches;
    let hasGrown = false;
    for (const end of this.latches) {
      const { node, input, window, onward } = ends[end];
      classes.forEach(({ cycles }, launch) => {
        const time = Math.min(
          window * cycleTime,
          this.arrival[launch][node] + this.delayTo(input) - (cycles[end] - window) * cycleTime,
        );
        if (!(time > (this.borrowed.get(onward[0])?.time ?? 0) + SETTLED)) return;
        for (const arc of onward) this.borrowed.set(arc, { time, launch, end });
        hasGrown = true;
      });
    }
    return hasGrown;
  }

  private propagate(launch: number): void {
    const { from, to, kind } = this.graph;
    const { length } = this;
    const { arcs, inputs } = this.launches.classes[launch];
    const arrival = this.arrival[launch].fill(-Infinity);
    for (const { node, delay } of inputs) arrival[node] = Math.max(arrival[node], delay);
    for (const arc of arcs) arrival[to[arc]] = Math.max(arrival[to[arc]], length[arc]);
    for (const [arc, { time }] of this.borrowed)
      if (this.launches.classAfter.get(arc) === launch)
        arrival[to[arc]] = Math.max(arrival[to[arc]], time + length[arc]);
    for (let arc = 0; arc < to.length; arc++) {
      const time = arrival[from[arc]] + length[arc];
      if (time > arrival[to[arc]] && kind[arc] === LOGIC) arrival[to[arc]] = time;
    }
  }

  private latestArcInto(launch: number, node: number): number {
    const { rank, firstArc, from, to, kind } = this.graph;
    const arrival = this.arrival[launch];
    for (let arc = firstArc[rank[node >> 1]]; arc < firstArc[rank[node >> 1] + 1]; arc++) {
      const start =
        kind[arc] === LOGIC ? arrival[from[arc]] : kind[arc] === LAUNCH ? 0 : (this.borrowed.get(arc)?.time ?? NaN);
      if (to[arc] === node && start + this.length[arc] === arrival[node]) return arc;
    }
    return NONE;
  }
}
