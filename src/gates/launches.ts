/**
 * Where paths begin and end, and how many cycles lie between. Paths that begin at the same edge of the same clock, and
 * under the same exceptions, form a class and are timed together.
 */
import { EDGES } from "../model/cells.js";
import type { GateClock, PathEnds } from "../model/gates.js";
import { UNKNOWN } from "./connectivity.js";
import { prevailing } from "./exceptions.js";
import { type GateGraph, LAUNCH, nodeOf, THROUGH_LATCH } from "./graph.js";

export const NONE = -1;
/** Two clocks are compared over at most so many launches. Those that have no common period by then are as good as unrelated. */
const MOST_LAUNCHES = 1000;
const SAME_TIME = 1e-9;

/** A register's or a port's edge of a clock. */
interface Terminal {
  readonly clock: number;
  readonly edge: number;
  readonly instance?: number;
  readonly pins: readonly number[];
  readonly port?: number;
}

export interface LaunchClass {
  readonly clock: number;
  readonly edge: number;
  readonly arcs: number[];
  readonly inputs: { readonly node: number; readonly delay: number; readonly port: number }[];
  /** By end: the cycles from the launch to the edge that captures, or Infinity if no path is timed. */
  readonly cycles: Float64Array;
}

/** The checks of the graph in their order, and then the outputs. */
export interface PathEnd extends Terminal {
  readonly node: number;
  /** Twice its pin plus the edge, or `NONE` at an output, where `delay` stands for the setup time. */
  readonly input: number;
  readonly delay: number;
  /** Of a latch: for how many cycles it is open before that edge, and the arcs that its data goes on through. */
  readonly window: number;
  readonly onward: readonly number[];
}

export interface Launches {
  readonly classes: readonly LaunchClass[];
  readonly ends: readonly PathEnd[];
  /** By arc through a latch: the class that its data then belongs to. */
  readonly classAfter: ReadonlyMap<number, number>;
}

export function launchesOf(graph: GateGraph): Launches {
  const { circuit, clockOf, instanceOf, input, from, to, kind } = graph;
  const { exceptions, inputDelays, clocks } = circuit.constraints;
  const [starts, finishes] = (["from", "to"] as const).map((side) =>
    exceptions.map((exception) => matcherOf(exception[side])),
  );
  const latchArcs = new Map<number, number[]>();
  kind.forEach(
    (arcKind, arc) =>
      arcKind === THROUGH_LATCH && latchArcs.set(input[arc], [...(latchArcs.get(input[arc]) ?? []), arc]),
  );
  const ends = endsOf(graph, latchArcs);

  const classes = new Map<string, LaunchClass>();
  function classOf(start: Terminal): LaunchClass {
    const matching = [...exceptions.keys()].filter((at) => starts[at](start));
    const key = `${start.clock} ${start.edge} ${matching.join()}`;
    const found = classes.get(key);
    if (found) return found;
    const gaps = clocks.map((capture) =>
      capture.edges.map((_, edge) => shortestGap(clocks[start.clock], start.edge, capture, edge)),
    );
    const cycles = Float64Array.from(ends, (end) => {
      const exception = prevailing(matching.filter((at) => finishes[at](end)).map((at) => exceptions[at]));
      const { period } = clocks[exception?.countsLaunches ? start.clock : end.clock];
      return exception?.cycles === 0 ? Infinity : gaps[end.clock][end.edge] + ((exception?.cycles ?? 1) - 1) * period;
    });
    const fresh = { clock: start.clock, edge: start.edge, arcs: [], inputs: [], cycles };
    classes.set(key, fresh);
    return fresh;
  }

  const classAt = new Map<number, LaunchClass>();
  kind.forEach((arcKind, arc) => {
    const clock = clockOf[from[arc] >> 1];
    if (arcKind !== LAUNCH || clock === UNKNOWN) return;
    const instance = instanceOf[input[arc] >> 1];
    const launch = classOf({
      clock: clock >> 1,
      edge: (clock ^ from[arc]) & 1,
      instance,
      pins: [input[arc] >> 1, graph.driverOf[to[arc] >> 1]],
    });
    launch.arcs.push(arc);
    classAt.set(instance, launch);
  });
  for (const { port, clock, edge, delay } of inputDelays) {
    const { net } = circuit.ports[port];
    if (net >= 0 && clockOf[net] === UNKNOWN)
      classOf({ clock, edge, port, pins: [] }).inputs.push(
        ...EDGES.map((dataEdge) => ({ node: nodeOf(net, dataEdge), delay, port })),
      );
  }
  const all = [...classes.values()];
  const after = (arc: number): number => all.findIndex((launch) => launch === classAt.get(instanceOf[input[arc] >> 1]));
  return { classes: all, ends, classAfter: new Map([...latchArcs.values()].flat().map((arc) => [arc, after(arc)])) };
}

function endsOf(
  { circuit, shapes, clockOf, checkInput, checkInstance, cellCheck }: GateGraph,
  latchArcs: ReadonlyMap<number, number[]>,
): PathEnd[] {
  const { typeOf, firstPin, netOf, ports, constraints } = circuit;
  const checks = Array.from(checkInput, (input, check): PathEnd => {
    const instance = checkInstance[check];
    const { clock: pin, clockEdge } = shapes[typeOf[instance]].checks[cellCheck[check]];
    const source = clockOf[netOf[firstPin[instance] + pin]];
    const clock = source >> 1;
    const edge = (source ^ clockEdge) & 1;
    const onward = latchArcs.get(input) ?? [];
    const window =
      onward.length > 0 ? shortestGap(constraints.clocks[clock], 1 - edge, constraints.clocks[clock], edge) : 0;
    return {
      clock,
      edge,
      instance,
      pins: [input >> 1],
      node: nodeOf(netOf[input >> 1], input & 1),
      input,
      delay: 0,
      window,
      onward,
    };
  });
  const outputs = constraints.outputDelays
    .filter(({ port }) => ports[port].net >= 0)
    .flatMap(({ port, clock, edge, delay }) =>
      EDGES.map((dataEdge): PathEnd => ({
        clock,
        edge,
        port,
        pins: [],
        node: nodeOf(ports[port].net, dataEdge),
        input: NONE,
        delay,
        window: 0,
        onward: [],
      })),
    );
  return [...checks, ...outputs];
}

function matcherOf(ends: PathEnds | undefined): (terminal: Terminal) => boolean {
  if (!ends) return () => true;
  const [clocks, ports, instances, pins] = [ends.clocks, ends.ports, ends.instances, ends.pins].map(
    (members) => new Set<number | undefined>(members),
  );
  return (terminal) =>
    clocks.has(terminal.clock) ||
    ports.has(terminal.port) ||
    instances.has(terminal.instance) ||
    terminal.pins.some((pin) => pins.has(pin));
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
