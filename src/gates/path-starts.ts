/** Where paths begin: at registers, at inputs, at the outputs of open latches, and wherever a clock is used as data. */
import { indices } from "../base/numbers.js";
import { EDGES, RISE } from "../model/cells.js";
import { NO_GATE_CLOCK, type PortDelay } from "../model/gate-constraints.js";
import { type ArcGraph, LAUNCH, nodeOf, outputPinOf, THROUGH_LATCH } from "./arcs.js";
import type { ClockPin, ClockTree, ClockWays } from "./clock-tree.js";
import { NONE, UNKNOWN } from "./connectivity.js";
import type { Tags } from "./tags.js";

export interface PathStart {
  readonly node: number;
  readonly tag: number;
  /** The arc that launches it or lets it through a latch, or `NONE`. */
  readonly arc: number;
  /** The clock at that arc's register, unless it has none. */
  readonly clockPin?: ClockPin;
  /** At an input. */
  readonly portDelay?: PortDelay;
  /** Where the signal is a clock. */
  readonly clockWays?: ClockWays;
}

export function pathStarts(graph: ArcGraph, clocks: ClockTree, tags: Tags): PathStart[] {
  const { exceptions } = graph.circuit.constraints;
  // Only a maximum delay can time a path that no clock launches.
  const hasMaxDelays = exceptions.some(({ maxDelay }) => maxDelay !== undefined);
  const starts = [
    ...atRegisters(graph, clocks, tags, hasMaxDelays),
    ...atInputs(graph, clocks, tags, hasMaxDelays),
    ...atClocks(graph, clocks, tags),
  ].filter(({ tag }) => tag !== NONE);
  if (!exceptions.some(({ ignoresClockLatency }) => ignoresClockLatency)) return starts;
  const withoutLatency = (start: PathStart): PathStart => ({
    ...start,
    tag: tags.numberOf({ ...tags.all[start.tag], launchedAt: NONE, ignoresLatency: true }),
  });
  return [...starts, ...starts.map(withoutLatency)];
}

/** The pin of a register's clock, with the edge that launches or opens. */
export function enableOf(graph: ArcGraph, arc: number): number {
  if (graph.kind[arc] === LAUNCH) return graph.input[arc];
  const instance = graph.instanceOf[graph.input[arc] >> 1];
  const launch = graph.shapes[graph.circuit.typeOf[instance]].arcs.find(({ kind }) => kind === "launch");
  return launch ? nodeOf(graph.circuit.firstPin[instance] + launch.from, launch.fromEdge) : NONE;
}

function atRegisters(graph: ArcGraph, clocks: ClockTree, tags: Tags, includesUnclocked: boolean): PathStart[] {
  const starts: PathStart[] = [];
  graph.kind.forEach((kind, arc) => {
    if ((kind !== LAUNCH && kind !== THROUGH_LATCH) || clocks.sourceNets.has(graph.to[arc] >> 1)) return;
    const input = graph.input[arc];
    const enable = enableOf(graph, arc);
    const instance = graph.instanceOf[input >> 1];
    const pins = enable === NONE ? [] : clocks.at(enable);
    const isUnclocked = pins.length === 0 && kind === LAUNCH && includesUnclocked;
    for (const clockPin of isUnclocked ? [undefined] : pins) {
      const { clock = NO_GATE_CLOCK, edge = RISE } = clockPin ?? {};
      const progress = tags.exceptions.from(
        { pin: enable >> 1, signalEdge: enable & 1, instance, clock, clockEdge: edge },
        { pin: input >> 1, signalEdge: input & 1 },
      );
      // Data that a latch lets through does not depend on when its clock came, so it shares no clock path with its end.
      const launchedAt = kind === LAUNCH && clockPin && clocks.isPropagated(clockPin) ? clockPin.vertex : NONE;
      // What a latch lets through may come from any supply, so it matches none.
      const { supplySkew } = graph.circuit;
      const corner = supplySkew && (kind === LAUNCH ? supplySkew.corners[instance] : NONE);
      const launched = tags.numberOf({ clock, edge, progress, launchedAt, corner });
      const tag = tags.beyond(launched, nodeOf(outputPinOf(graph, arc), graph.to[arc] & 1));
      starts.push({ node: graph.to[arc], tag, arc, clockPin });
    }
  });
  return starts;
}

function atInputs(
  { circuit, constant }: ArcGraph,
  clocks: ClockTree,
  tags: Tags,
  includesUnclocked: boolean,
): PathStart[] {
  const { ports, constraints } = circuit;
  const delayed = new Set(constraints.inputDelays.map(({ port }) => port));
  const isUnconstrained = (port: number): boolean =>
    ports[port].isInput && !delayed.has(port) && !clocks.onNode.has(nodeOf(ports[port].net, RISE));
  const unclocked = indices(includesUnclocked ? ports.length : 0)
    .filter(isUnconstrained)
    .map((port): PortDelay => ({ port, clock: NO_GATE_CLOCK, edge: RISE, delay: 0 }));
  return [...constraints.inputDelays, ...unclocked].flatMap((portDelay) => {
    const { port, clock, edge, dataEdge } = portDelay;
    const { net } = ports[port];
    // A delay on a clock's own port against that clock launches no data.
    if (net < 0 || constant[net] !== UNKNOWN || constraints.clocks[clock]?.nets.includes(net)) return [];
    return (dataEdge === undefined ? EDGES : [dataEdge]).map((signalEdge) => {
      const point = { port, signalEdge, clock, clockEdge: edge };
      const progress = tags.exceptions.through(tags.exceptions.from(point), point);
      const tag = tags.numberOf({ clock, edge, progress, launchedAt: clocks.rootOutside(portDelay) });
      return { node: nodeOf(net, signalEdge), tag, arc: NONE, portDelay };
    });
  });
}

/** The clock tree carries these through its logic, so each begins anew on every net of the clock. */
function atClocks(graph: ArcGraph, clocks: ClockTree, tags: Tags): PathStart[] {
  const { ports } = graph.circuit;
  const portOn = new Map(ports.flatMap(({ net, isInput }, port) => (isInput ? [[net, port]] : [])));
  /** By vertex and tag. */
  const waysTo = new Map([...clocks.onNode.values()].flat().map((vertex) => [vertex, new Map<number, ClockWays>()]));
  const starts: PathStart[] = [];
  function waysOf(vertex: number, tag: number): ClockWays {
    const known = waysTo.get(vertex)?.get(tag);
    if (known) return known;
    const clockWays = { vertex, steps: [] };
    waysTo.set(vertex, (waysTo.get(vertex) ?? new Map<number, ClockWays>()).set(tag, clockWays));
    const { node } = clocks.vertices[vertex];
    const launchedAt = clocks.isPropagated(clocks.vertices[vertex]) ? vertex : NONE;
    if (clocks.onNode.get(node)?.includes(vertex))
      starts.push({ node, tag: tags.numberOf({ ...tags.all[tag], launchedAt }), arc: NONE, clockWays });
    return clockWays;
  }
  for (const root of clocks.roots.flat(2)) {
    const { node, clock, edge } = clocks.vertices[root];
    const point = {
      port: portOn.get(node >> 1),
      pin: graph.driverOf[node >> 1],
      signalEdge: edge,
      clock,
      clockEdge: edge,
    };
    const progress = tags.exceptions.through(tags.exceptions.from(point), point);
    const tag = tags.numberOf({ clock, edge, progress, launchedAt: NONE, isClock: true });
    if (tag !== NONE) waysOf(root, tag);
  }
  for (const step of clocks.steps) {
    const { from, arc, to } = step;
    if (!waysTo.has(to) || clocks.vertices[to].root === to) continue;
    const output = nodeOf(outputPinOf(graph, arc), graph.to[arc] & 1);
    for (const [before, earlier] of waysTo.get(from.vertex) ?? []) {
      const tag = tags.beyond(tags.beyond(before, from.input), output);
      if (tag !== NONE) waysOf(to, tag).steps.push({ step, earlier });
    }
  }
  return starts;
}
