/**
 * When the clocks come: early and late, at each vertex of the clock tree, counted from their edge at the source.
 *
 * A setup check launches on the late clock and captures on the early one. Where the two share a stretch of the tree, it
 * cannot be both at once, so the difference up to their last common net is given back. This is known as clock
 * reconvergence pessimism removal.
 *
 * Cost: a pass over the tree for each side, and for each credit a walk from two leaves to their roots.
 */
import { type EarlyLate, NO_GATE_CLOCK, type PortDelay } from "../model/gate-constraints.js";
import type { ClockPin, ClockStep, ClockWays } from "./clock-tree.js";
import { NONE } from "./connectivity.js";
import type { GateGraph } from "./graph.js";
import type { ArcLengths } from "./lengths.js";

type Side = keyof EarlyLate;

export class ClockTimes {
  private readonly time: EarlyLate<Float64Array>;
  /** By vertex: the step that gave it its time, or `NONE`. */
  private readonly cameBy: EarlyLate<Int32Array>;
  private readonly timeAsData = new Map<ClockWays, number>();

  constructor(
    private readonly graph: GateGraph,
    private readonly lengths: ArcLengths,
  ) {
    const count = graph.clocks.vertices.length;
    this.time = { early: new Float64Array(count), late: new Float64Array(count) };
    this.cameBy = { early: new Int32Array(count), late: new Int32Array(count) };
  }

  update(): void {
    const { vertices, steps } = this.graph.clocks;
    this.timeAsData.clear();
    for (const side of ["early", "late"] as const) {
      const time = this.time[side];
      const cameBy = this.cameBy[side].fill(NONE);
      vertices.forEach(({ clock, edge }, vertex) => (time[vertex] = this.sourceLatency(clock, edge, side)));
      steps.forEach(({ from, arc, to }, step) => {
        const arrival = this.throughTree(from, side) + (arc === NONE ? 0 : this.lengths.ofClockArc(arc, side));
        if (cameBy[to] !== NONE && (side === "late" ? arrival <= time[to] : arrival >= time[to])) return;
        time[to] = arrival;
        cameBy[to] = step;
      });
    }
  }

  /** At a register or a gate. */
  atPin(pin: ClockPin, side: Side): number {
    if (this.graph.clocks.isPropagated(pin)) return this.throughTree(pin, side);
    const latency = pin.latency ?? this.graph.circuit.constraints.clocks[pin.clock].networkLatency;
    return this.time[side][pin.root] + (latency?.[side][pin.edge] ?? 0);
  }

  /** What `-ignore_clock_latency` takes off a launch. As in OpenSTA, an ideal clock keeps its source latency. */
  ignoredAt(pin: ClockPin, side: Side): number {
    return this.atPin(pin, side) - (this.graph.clocks.isPropagated(pin) ? 0 : this.time[side][pin.root]);
  }

  /** At the register outside the chip that a port's delay speaks of. */
  atPort({ clock, edge, includesSourceLatency, includesNetworkLatency }: PortDelay, side: Side): number {
    if (clock === NO_GATE_CLOCK) return 0;
    const { isPropagated, networkLatency } = this.graph.circuit.constraints.clocks[clock];
    const root = this.graph.clocks.roots[clock][edge].at(0);
    const source = root === undefined ? this.sourceLatency(clock, edge, side) : this.time[side][root];
    const network = isPropagated || includesNetworkLatency ? 0 : (networkLatency?.[side][edge] ?? 0);
    return (includesSourceLatency ? 0 : source) + network;
  }

  /** Where the clock is used as data, its cells count even if it is ideal. */
  asData(ways: ClockWays): number {
    if (ways.steps.length === 0) return this.time.late[ways.vertex];
    const after = ({ step: { from, arc }, earlier }: ClockWays["steps"][number]): number =>
      this.asData(earlier) + this.lead(from, "late") + this.lengths.ofClockArc(arc, "late");
    const time = this.timeAsData.get(ways) ?? Math.max(...ways.steps.map(after));
    this.timeAsData.set(ways, time);
    return time;
  }

  /** What a check gets back, between the late clock at one vertex and the early one at another. */
  credit(launching: number, capturing: number): number {
    const { vertices } = this.graph.clocks;
    // Two clocks that only meet at a multiplexer never run at once, and so share nothing there.
    const placeOf = (vertex: number): string =>
      `${vertices[vertex].node >> 1} ${vertices[vertices[vertex].root].node >> 1}`;
    const late = new Map(this.verticesBack(launching, "late").map((vertex) => [placeOf(vertex), vertex]));
    const early = this.verticesBack(capturing, "early").find((vertex) => late.has(placeOf(vertex)));
    if (early === undefined) return 0;
    const spread = (vertex: number): number => Math.abs(this.time.late[vertex] - this.time.early[vertex]);
    return Math.min(spread(early), spread(late.get(placeOf(early)) ?? early));
  }

  /** The steps that gave a vertex its time, from the last to the first. */
  stepsBack(last: number, side: Side): ClockStep[] {
    const { steps } = this.graph.clocks;
    const found: ClockStep[] = [];
    for (let step = this.cameBy[side][last]; step !== NONE; step = this.cameBy[side][steps[step].from.vertex])
      found.push(steps[step]);
    return found;
  }

  private verticesBack(last: number, side: Side): number[] {
    return [last, ...this.stepsBack(last, side).map(({ from }) => from.vertex)];
  }

  private throughTree(pin: ClockPin, side: Side): number {
    return this.time[side][pin.vertex] + this.lead(pin, side);
  }

  private lead({ input, isSource }: ClockPin, side: Side): number {
    return isSource ? 0 : this.lengths.toClockPin(input, side);
  }

  private sourceLatency(clock: number, edge: number, side: Side): number {
    return this.graph.circuit.constraints.clocks[clock].sourceLatency?.[side][edge] ?? 0;
  }
}
