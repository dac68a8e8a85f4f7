/** Follows the latest arrival at a requirement back to where it began. */
import { groupByKey, type Grouping, groupOf } from "../base/grouping.js";
import { leastBy, sum } from "../base/numbers.js";
import type { ClockPin } from "./clock-tree.js";
import { NONE, pinName } from "./connectivity.js";
import type { GateGraph } from "./graph.js";
import type { PathStart } from "./path-starts.js";
import type { Arrival, GateTimer } from "./timer.js";

/** The way of a clock into one pin, and on through an arc unless that is `NONE`. */
export interface ClockLeg {
  readonly input: number;
  readonly arc: number;
  /** 1 on the way to the launch, which makes the path later, and -1 on the way to the capture. */
  readonly sign: number;
}

export interface GatePath {
  /** From the launch on. */
  readonly arcs: readonly number[];
  /** Those of the clocks that are timed through their cells. */
  readonly clockLegs: readonly ClockLeg[];
  /** The input that it begins at, or `NONE`. */
  readonly port: number;
  readonly requirement: number;
  readonly end: number;
  /** The cycles that it has, or 0 under a maximum delay, and the time that they must last. */
  readonly cycles: number;
  readonly length: number;
}

export class PathTracer {
  private readonly edgesInto: Grouping;
  private readonly startsAt: Grouping;

  constructor(private readonly timer: GateTimer) {
    const { to, startVertex, nodeAt } = timer.graph.paths;
    this.edgesInto = groupByKey(to, nodeAt.length);
    this.startsAt = groupByKey(startVertex, nodeAt.length);
  }

  /** By the timer's present times. A path that runs round a loop of latches is cut where it has come full circle. */
  pathTo({ requirement }: Pick<Arrival, "requirement">): GatePath {
    const { graph, lengths, borrowedAt, startTime, margin } = this.timer;
    const { requirements, starts, ends } = graph.paths;
    const { end, clockPin } = requirements[requirement];
    let { vertex, cycles } = requirements[requirement];
    let length = margin[requirement];
    let first: PathStart | undefined;
    const arcs: number[] = [];
    const passed = new Set<number>();
    while (vertex !== NONE) {
      const { start, logic } = this.backFrom(vertex);
      arcs.push(...logic);
      length += sum(logic.map((arc) => lengths.ofArc[arc]));
      if (start === undefined || passed.has(start)) break;
      passed.add(start);
      const { arc } = starts[start];
      if (arc !== NONE) arcs.push(arc);
      const before = requirements[borrowedAt.get(start) ?? NONE];
      if (!before?.latch) {
        first = starts[start];
        length += startTime[start];
        break;
      }
      length += lengths.ofArc[arc] + lengths.toPin(ends[before.end].input, ends[before.end].node);
      cycles += before.cycles - before.latch.window;
      vertex = before.vertex;
    }
    const clockLegs = [
      ...(first?.clockWays ? this.legsBefore(first.clockWays.vertex, 1) : this.legsTo(first?.clockPin, 1)),
      ...this.legsTo(clockPin, -1),
    ];
    return { arcs: arcs.reverse(), clockLegs, port: first?.portDelay?.port ?? NONE, requirement, end, cycles, length };
  }

  /** The arcs of logic, from the last to the first, and the start before them. */
  private backFrom(last: number): { logic: number[]; start: number | undefined } {
    const { graph, arrival, startTime, lengths } = this.timer;
    const { from, arc } = graph.paths;
    const logic: number[] = [];
    for (let vertex = last; ;) {
      const time = arrival[vertex];
      const edge = groupOf(this.edgesInto, vertex).find(
        (into) => arrival[from[into]] + lengths.ofArc[arc[into]] === time,
      );
      // Round a loop that is too slow, a latch may have let more through since the last pass.
      if (edge === undefined) return { logic, start: leastBy(groupOf(this.startsAt, vertex), (at) => -startTime[at]) };
      logic.push(arc[edge]);
      vertex = from[edge];
    }
  }

  private legsTo(pin: ClockPin | undefined, sign: number): ClockLeg[] {
    if (!pin) return [];
    if (!this.timer.graph.clocks.isPropagated(pin)) return this.legsBefore(pin.root, sign);
    return [...this.legsBefore(pin.vertex, sign), { input: pin.input, arc: NONE, sign }];
  }

  private legsBefore(vertex: number, sign: number): ClockLeg[] {
    const steps = this.timer.clockTimes.stepsBack(vertex, sign > 0 ? "late" : "early");
    return steps.map(({ from, arc }) => ({ input: from.input, arc, sign })).reverse();
  }
}

/** The instances that a path passes, from its launch to its end. */
export function instancesOn({ instanceOf, input, paths }: GateGraph, { arcs, end }: GatePath): number[] {
  const { instance } = paths.ends[end];
  return [...arcs.map((arc) => instanceOf[input[arc] >> 1]), ...(instance === undefined ? [] : [instance])];
}

export function endName(graph: GateGraph, end: number): string {
  const { input, port } = graph.paths.ends[end];
  return port === undefined ? pinName(graph, input >> 1) : graph.circuit.ports[port].name;
}
