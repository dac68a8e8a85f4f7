/** Where paths end, and what each tag that comes there must meet. */
import { addTo } from "../base/grouping.js";
import { EDGES, RISE } from "../model/cells.js";
import {
  type GateClock,
  type GateConstraints,
  NO_GATE_CLOCK,
  type PathException,
  type PortDelay,
} from "../model/gate-constraints.js";
import type { GateCircuit } from "../model/gates.js";
import { type ArcGraph, nodeOf, THROUGH_LATCH } from "./arcs.js";
import type { PinCheck } from "./checks.js";
import type { ClockPin, ClockTree } from "./clock-tree.js";
import { NONE } from "./connectivity.js";
import { isFalsePath } from "./exceptions.js";
import type { PathStart } from "./path-starts.js";
import type { Tag, Tags } from "./tags.js";

/** Two clocks are compared over at most so many launches. Those that have no common period by then are as good as unrelated. */
const MOST_LAUNCHES = 1000;
const SAME_TIME = 1e-9;

/** The checks of the graph in their order, and then both edges of each output. */
export interface PathEnd {
  readonly node: number;
  /** Twice its pin plus the edge, or `NONE` at an output. */
  readonly input: number;
  readonly instance?: number;
  readonly port?: number;
}

/** One tag at one end, against one clock. */
export interface Requirement {
  readonly end: number;
  /** The vertex of the path graph that must be in time, or `NONE` for a least period, which no data takes part in. */
  readonly vertex: number;
  /** The cycles from the launch to the capture. With 0, the time that it has does not change with the cycle time. */
  readonly cycles: number;
  /** What it loses to uncertainty, to a delay outside the chip or to a gating setup time, less any maximum delay. */
  readonly margin: number;
  /** Whether the setup time of the end counts. */
  readonly hasSetup: boolean;
  /** The capturing clock at the pin or at the port, unless its latency does not count. */
  readonly clockPin?: ClockPin;
  readonly portDelay?: PortDelay;
  /** As in its tag. */
  readonly launchedAt: number;
  /** At a latch that lets late data through: for how many cycles it is open, the edge that opens it, and the starts behind it. */
  readonly latch?: { readonly window: number; readonly opening: ClockPin; readonly onward: readonly number[] };
  /** Whether it only lets data through that latch. An exception may name the opening edge and not the closing one. */
  readonly isUnchecked?: boolean;
}

/** The clock that captures at an end. */
type Capture = Pick<Requirement, "clockPin" | "portDelay" | "latch"> & {
  readonly clock: number;
  readonly edge: number;
  readonly margin: number;
};

const UNCLOCKED: Capture = { clock: NO_GATE_CLOCK, edge: RISE, margin: 0 };

export function pathEnds({ circuit: { netOf, ports } }: ArcGraph, checks: readonly PinCheck[]): PathEnd[] {
  return [
    ...checks.map(({ instance, input }) => ({ node: nodeOf(netOf[input >> 1], input & 1), input, instance })),
    ...ports.flatMap(({ net, isOutput }, port) =>
      isOutput && net >= 0 ? EDGES.map((edge) => ({ node: nodeOf(net, edge), input: NONE, port })) : [],
    ),
  ];
}

export class Requirements {
  private readonly constraints: GateConstraints;
  private readonly supplySkew: GateCircuit["supplySkew"];
  private readonly gaps = new Map<number, number>();
  private readonly delaysAt = new Map<number, PortDelay[]>();
  private readonly gatingSetups: ReadonlyMap<number, number | null>;
  /** By twice a latch's data pin plus an edge: the starts behind it. */
  private readonly behind = new Map<number, number[]>();

  constructor(
    graph: ArcGraph,
    private readonly clocks: ClockTree,
    private readonly tags: Tags,
    private readonly starts: readonly PathStart[],
  ) {
    this.constraints = graph.circuit.constraints;
    this.supplySkew = graph.circuit.supplySkew;
    this.gatingSetups = new Map(this.constraints.gatingSetups);
    for (const delay of this.constraints.outputDelays) addTo(this.delaysAt, delay.port, delay);
    starts.forEach(
      ({ arc }, start) => graph.kind[arc] === THROUGH_LATCH && addTo(this.behind, graph.input[arc], start),
    );
  }

  /** `arriving` has the vertices on the end's node, each with its tag. An output has no check. */
  at(
    end: number,
    place: PathEnd,
    check: PinCheck | undefined,
    arriving: readonly (readonly [number, number])[],
  ): Requirement[] {
    if (check?.kind === "period") return this.leastPeriods(end, check);
    const { exceptions } = this.tags;
    const captures = check ? this.capturesAtPin(check) : this.capturesAtPort(place);
    const pin = check && check.input >> 1;
    const point = { pin, instance: place.instance, port: place.port, signalEdge: place.node & 1 };
    const found: Requirement[] = [];
    for (const [vertex, number] of arriving) {
      const tag = this.tags.all[number];
      const progress = exceptions.through(tag.progress, point);
      const exceptionAt = ({ clock, edge }: Pick<Capture, "clock" | "edge">): PathException | undefined =>
        exceptions.to(progress, { ...point, clock, clockEdge: edge });
      const add = (capture: Capture, exception: PathException | undefined, more?: Partial<Requirement>): void => {
        const terms = exception && isFalsePath(exception) ? undefined : this.termsFor(tag, capture, exception);
        if (!terms) return;
        const margin = terms.margin + (terms.clockPin ? this.skewBetween(tag, place) : 0);
        found.push({ end, vertex, launchedAt: tag.launchedAt, hasSetup: true, ...terms, margin, ...more });
      };
      for (const capture of captures) {
        const exception = exceptionAt(capture);
        // A maximum delay takes the place of a gating check, and runs to the enable as to a pin without a clock.
        if (check?.kind === "gating" && capture !== UNCLOCKED && (tag.isClock || exception?.maxDelay !== undefined))
          continue;
        const atOpening = capture.latch ? exceptionAt(capture.latch.opening) : exception;
        add(capture, exception, atOpening === exception ? {} : { latch: undefined });
        if (atOpening !== exception && atOpening?.maxDelay === undefined)
          add(capture, atOpening, { isUnchecked: true });
      }
    }
    return found;
  }

  private skewBetween({ corner }: Tag, { instance }: PathEnd): number {
    if (!this.supplySkew || corner === undefined || instance === undefined) return 0;
    return this.supplySkew.corners[instance] === corner ? 0 : this.supplySkew.uncertainty;
  }

  /** Undefined if nothing times such a path. */
  private termsFor(
    tag: Tag,
    capture: Capture,
    { cycles = 1, countsLaunches, maxDelay, ignoresClockLatency = false }: Partial<PathException> = {},
  ): (Pick<Requirement, "cycles" | "margin"> & Partial<Requirement>) | undefined {
    const { clocks, uncertainty } = this.constraints;
    const { clockPin, portDelay, latch } = capture;
    if (ignoresClockLatency !== (tag.ignoresLatency ?? false)) return undefined;
    if (maxDelay !== undefined && ignoresClockLatency)
      return { cycles: 0, margin: capture.margin - maxDelay, hasSetup: !latch };
    const isClocked = tag.clock !== NO_GATE_CLOCK && capture.clock !== NO_GATE_CLOCK;
    const lost = uncertainty[isClocked ? tag.clock : capture.clock]?.[capture.clock] ?? 0;
    // A maximum delay runs to the opening of a latch, and the data may then still use the time for which that is open.
    // At an output, the latency of the capturing clock does not count for it.
    if (maxDelay !== undefined)
      return { cycles: latch?.window ?? 0, margin: capture.margin + lost - maxDelay, clockPin };
    if (!isClocked) return undefined;
    const extra = (cycles - 1) * clocks[countsLaunches ? tag.clock : capture.clock].period;
    return { cycles: this.gap(tag, capture) + extra, margin: capture.margin + lost, clockPin, portDelay, latch };
  }

  private capturesAtPin({ kind, input, clockInput }: PinCheck): Capture[] {
    const captures = this.clocks.at(clockInput).map((clockPin): Capture => {
      const { clock, edge } = clockPin;
      const gatingSetup = this.gatingSetups.get(input >> 1) ?? this.constraints.clocks[clock].gatingSetup ?? 0;
      const onward = (this.behind.get(input) ?? []).filter((start) => {
        const opening = this.starts[start].clockPin;
        return opening?.clock === clock && opening.edge !== edge;
      });
      const opening = this.starts[onward[0]]?.clockPin;
      const latch = opening && { window: this.gap(opening, clockPin), opening, onward };
      return { clock, edge, clockPin, latch, margin: kind === "gating" ? gatingSetup : 0 };
    });
    return captures.length === 0 || kind === "gating" ? [...captures, UNCLOCKED] : captures;
  }

  private capturesAtPort({ port = NONE, node }: PathEnd): Capture[] {
    const delays = this.delaysAt.get(port)?.filter(({ dataEdge }) => (dataEdge ?? node & 1) === (node & 1));
    if (!delays) return [UNCLOCKED];
    return delays.map((portDelay) => ({
      clock: portDelay.clock,
      edge: portDelay.edge,
      margin: portDelay.delay,
      portDelay,
    }));
  }

  private leastPeriods(end: number, { clockInput }: PinCheck): Requirement[] {
    return this.clocks.at(clockInput).map(({ clock }) => {
      const cycles = this.constraints.clocks[clock].period;
      return { end, vertex: NONE, cycles, margin: 0, hasSetup: true, launchedAt: NONE };
    });
  }

  private gap(from: Pick<Tag, "clock" | "edge">, to: Pick<Tag, "clock" | "edge">): number {
    const { clocks } = this.constraints;
    const key = nodeOf(from.clock, from.edge) * 2 * clocks.length + nodeOf(to.clock, to.edge);
    const gap = this.gaps.get(key) ?? shortestGap(clocks[from.clock], from.edge, clocks[to.clock], to.edge);
    this.gaps.set(key, gap);
    return gap;
  }
}

/** In cycles: the least time from such an edge of one clock to the next strictly later one of the other. */
function shortestGap(launch: GateClock, launchEdge: number, capture: GateClock, captureEdge: number): number {
  let shortest = capture.period;
  for (let count = 0; count < MOST_LAUNCHES; count++) {
    const behind = (launch.edges[launchEdge] + count * launch.period - capture.edges[captureEdge]) / capture.period;
    shortest = Math.min(shortest, (Math.floor(behind + SAME_TIME) + 1 - behind) * capture.period);
    const periods = ((count + 1) * launch.period) / capture.period;
    if (Math.abs(periods - Math.round(periods)) < SAME_TIME) break;
  }
  return shortest;
}
