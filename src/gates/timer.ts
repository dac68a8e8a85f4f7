/**
 * Static timing analysis of the gates.
 *
 * Problem: the latest arrival at each vertex of the path graph, and from those the shortest period.
 *
 * Invariant: times count from the launching edge at its clock's source. Data that comes to an open latch goes on under the
 * latch's own tag, so with latches the passes are repeated until nothing is borrowed anew, and the period is found by
 * bisection.
 *
 * Cost: a pass over the edges of the path graph.
 */
import { indices } from "../base/numbers.js";
import type { PortDelay } from "../model/gate-constraints.js";
import { THROUGH_LATCH } from "./arcs.js";
import { ClockTimes } from "./clock-times.js";
import type { ClockPin } from "./clock-tree.js";
import { NONE } from "./connectivity.js";
import type { DelayCalculator } from "./delays.js";
import type { GateGraph } from "./graph.js";
import { ArcLengths } from "./lengths.js";
import type { Requirement } from "./path-ends.js";
import type { PathStart } from "./path-starts.js";

const BISECTIONS = 44;
/** A circuit that fails at so many doublings of its period without borrowing fails at any. */
const MOST_DOUBLINGS = 12;
/** In ps: borrowing that grows by less has settled. */
const SETTLED = 1e-9;
/** Data that still borrows more after so many latches in a row is taken to run round a loop that is too slow. */
const MOST_LATCHES = 64;

/** A requirement, with the shortest period that it allows while latches borrow what they do now. */
export interface Arrival {
  readonly requirement: number;
  readonly period: number;
}

export class GateTimer {
  readonly lengths: ArcLengths;
  readonly delays: DelayCalculator;
  readonly clockTimes: ClockTimes;
  /** By pin: the delay of the wire to it. */
  readonly wireDelay: Float64Array;
  /** By vertex. */
  readonly arrival: Float64Array;
  /** By requirement: all that it adds to the arrival at its vertex. */
  readonly margin: Float64Array;
  /** By start: the time at its node. Behind a latch that passes no late data it is -Infinity. */
  readonly startTime: Float64Array;
  /** By start behind a latch that passes late data: the requirement at which that data came. */
  readonly borrowedAt = new Map<number, number>();
  private readonly latches: number[];

  constructor(readonly graph: GateGraph) {
    const { nodeAt, requirements, starts } = graph.paths;
    this.lengths = new ArcLengths(graph);
    this.delays = this.lengths.late;
    this.wireDelay = this.lengths.wireDelay;
    this.clockTimes = new ClockTimes(graph, this.lengths);
    this.arrival = new Float64Array(nodeAt.length);
    this.margin = new Float64Array(requirements.length);
    this.startTime = new Float64Array(starts.length);
    this.latches = indices(requirements.length).filter((at) => requirements[at].latch);
  }

  /** Times the circuit at a cycle time. Returns whether every requirement is met. */
  update(cycleTime: number): boolean {
    const { requirements, starts } = this.graph.paths;
    this.lengths.update();
    this.clockTimes.update();
    requirements.forEach((requirement, at) => (this.margin[at] = this.marginOf(requirement)));
    starts.forEach((start, at) => (this.startTime[at] = this.timeOf(start)));
    const isInTime = this.meets(cycleTime);
    return isInTime && requirements.every(({ cycles }, at) => cycles > 0 || this.timeNeeded(at) <= SETTLED);
  }

  /**
   * It leaves the times as they are at that period, or with latches just below it. It is Infinity if latches that are open
   * together form a loop. Maximum delays do not count, since no period changes them.
   */
  shortestPeriod(): number {
    this.update(Infinity);
    let enough = this.latestPeriod();
    if (this.latches.length === 0) return enough;
    let tooShort = enough;
    // Even a circuit that needs no time without borrowing may need some with it.
    if (enough === 0) enough = SETTLED;
    for (let doublings = 0; !this.meets(enough, true); doublings++) {
      if (tooShort > 0 && doublings === MOST_DOUBLINGS) return Infinity;
      tooShort = enough;
      enough = Math.max(2 * enough, this.latestPeriod());
    }
    for (let step = 0; step < BISECTIONS && tooShort < enough; step++) {
      const middle = (tooShort + enough) / 2;
      if (this.meets(middle, true)) enough = middle;
      else tooShort = middle;
    }
    this.meets(tooShort);
    return tooShort === 0 ? 0 : enough;
  }

  /** Those that need more than this period, from the worst. With a cycle time, a maximum delay counts as that less its slack. */
  arrivalsBeyond(least: number, cycleTime = -Infinity): Arrival[] {
    const found: Arrival[] = [];
    this.graph.paths.requirements.forEach(({ cycles }, requirement) => {
      const needed = this.timeNeeded(requirement);
      const period = cycles > 0 ? needed / cycles : cycleTime + needed;
      if (period > least) found.push({ requirement, period });
    });
    return found.sort((a, b) => b.period - a.period);
  }

  /** The time that the cycles of a requirement must last. It is -Infinity if no data comes. */
  timeNeeded(requirement: number): number {
    const { vertex, isUnchecked } = this.graph.paths.requirements[requirement];
    if (isUnchecked) return -Infinity;
    return (vertex === NONE ? 0 : this.arrival[vertex]) + this.margin[requirement];
  }

  private marginOf({ end, vertex, margin, hasSetup, clockPin, portDelay, launchedAt }: Requirement): number {
    const { input, node } = this.graph.paths.ends[end];
    const lead = vertex === NONE ? 0 : this.lengths.toPin(input, node);
    const setup = hasSetup && input !== NONE ? this.lengths.setupOf(end) : 0;
    const latency = clockPin
      ? this.captureTime(clockPin, launchedAt)
      : portDelay
        ? this.portCaptureTime(portDelay, launchedAt)
        : 0;
    return lead + setup + margin - latency;
  }

  private captureTime(pin: ClockPin, launchedAt: number): number {
    const mayShare = launchedAt !== NONE && this.graph.clocks.isPropagated(pin);
    return this.clockTimes.atPin(pin, "early") + (mayShare ? this.clockTimes.credit(launchedAt, pin.vertex) : 0);
  }

  private portCaptureTime(delay: PortDelay, launchedAt: number): number {
    const root = this.graph.clocks.rootOutside(delay);
    const credit = launchedAt === NONE || root === NONE ? 0 : this.clockTimes.credit(launchedAt, root);
    return this.clockTimes.atPort(delay, "early") + credit;
  }

  private timeOf({ tag, arc, clockPin, portDelay, clockWays }: PathStart): number {
    const { clockTimes } = this;
    const { ignoresLatency } = this.graph.paths.tags[tag];
    if (clockWays) return clockTimes.asData(clockWays);
    if (portDelay) {
      const outside = ignoresLatency ? { ...portDelay, includesNetworkLatency: true } : portDelay;
      return portDelay.delay + clockTimes.atPort(outside, "late");
    }
    if (this.graph.kind[arc] === THROUGH_LATCH) return -Infinity;
    if (!clockPin) return this.lengths.ofArc[arc];
    const latency = clockTimes.atPin(clockPin, "late") - (ignoresLatency ? clockTimes.ignoredAt(clockPin, "late") : 0);
    return latency + this.lengths.ofArc[arc];
  }

  private latestPeriod(): number {
    const { requirements } = this.graph.paths;
    let latest = 0;
    for (let at = 0; at < requirements.length; at++)
      if (requirements[at].cycles > 0) latest = Math.max(latest, this.timeNeeded(at) / requirements[at].cycles);
    return latest;
  }

  private meets(cycleTime: number, stopsWhenLate = false): boolean {
    for (const start of this.borrowedAt.keys()) this.startTime[start] = -Infinity;
    this.borrowedAt.clear();
    for (let pass = 0; pass < MOST_LATCHES; pass++) {
      this.propagate();
      const isMet = this.latestPeriod() <= cycleTime;
      if (cycleTime === Infinity || (stopsWhenLate && !isMet)) return isMet;
      if (this.latches.filter((latch) => this.borrowsMore(latch, cycleTime)).length === 0) return isMet;
    }
    return false;
  }

  /** Lets data through a latch if it comes after the opening. Data that misses the latch goes on as if it had just made it. */
  private borrowsMore(at: number, cycleTime: number): boolean {
    const { requirements, ends, starts, tags } = this.graph.paths;
    const { end, vertex, cycles, margin, launchedAt, latch } = requirements[at];
    if (!latch) return false;
    const lateness = Math.max(0, this.arrival[vertex] + this.margin[at] - cycles * cycleTime);
    const atPin = this.arrival[vertex] + this.lengths.toPin(ends[end].input, ends[end].node);
    const sinceEdge = atPin - (cycles - latch.window) * cycleTime;
    const opens = this.captureTime(latch.opening, launchedAt) - margin;
    if (!(sinceEdge > opens + SETTLED)) return false;
    let hasGrown = false;
    for (const start of latch.onward) {
      const { arc, tag } = starts[start];
      const latency = tags[tag].ignoresLatency ? this.clockTimes.ignoredAt(latch.opening, "early") : 0;
      const time = sinceEdge - lateness - latency + this.lengths.ofArc[arc];
      if (time <= this.startTime[start] + SETTLED) continue;
      this.startTime[start] = time;
      this.borrowedAt.set(start, at);
      hasGrown = true;
    }
    return hasGrown;
  }

  private propagate(): void {
    const { from, to, arc, startVertex } = this.graph.paths;
    const { startTime } = this;
    const { ofArc } = this.lengths;
    const arrival = this.arrival.fill(-Infinity);
    for (let start = 0; start < startVertex.length; start++)
      arrival[startVertex[start]] = Math.max(arrival[startVertex[start]], startTime[start]);
    for (let edge = 0; edge < to.length; edge++) {
      const time = arrival[from[edge]] + ofArc[arc[edge]];
      if (time > arrival[to[edge]]) arrival[to[edge]] = time;
    }
  }
}
