/**
 * Where each clock goes. It passes all logic, so a multiplexer hands on two clocks and an XOR both senses of one. It ends
 * at registers, at tristate enables, and where another clock is defined.
 *
 * Invariant: a vertex is one edge of one clock at one node. The steps between vertices are in an order to time them in,
 * with a generated clock after its master.
 *
 * Cost: a pass over the arcs, and for each generated clock with a propagated master one over the logic before it.
 */
import { addTo } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { EDGES } from "../model/cells.js";
import { type EarlyLate, NO_GATE_CLOCK, type PinLatency, type PortDelay } from "../model/gate-constraints.js";
import { type ArcGraph, arcsInto, cellArcOf, LAUNCH, LOGIC, nodeOf } from "./arcs.js";
import { NONE } from "./connectivity.js";

export interface ClockVertex {
  readonly node: number;
  readonly clock: number;
  /** The edge at the clock's source that makes this one. */
  readonly edge: number;
  /** The vertex at that source. */
  readonly root: number;
  /** If a pin on the way has set one. The clock is then ideal from there on. */
  readonly latency?: EarlyLate;
}

/** A clock at one input of a cell. */
export interface ClockPin extends Omit<ClockVertex, "node"> {
  /** Twice the pin plus the edge there. */
  readonly input: number;
  readonly vertex: number;
  /** Whether the clock is defined at this very pin, so that the wire to it does not count. */
  readonly isSource: boolean;
}

/** Through an arc, or with `NONE` straight from a pin of the master to the generated clock that is defined on it. */
export interface ClockStep {
  readonly from: ClockPin;
  readonly arc: number;
  readonly to: number;
}

/** The ways to a vertex that the exceptions treat alike, where a clock is used as data. At a source there are no steps. */
export interface ClockWays {
  readonly vertex: number;
  readonly steps: { readonly step: ClockStep; readonly earlier: ClockWays }[];
}

export class ClockTree {
  readonly vertices: ClockVertex[] = [];
  readonly steps: ClockStep[];
  /** By clock and edge: the vertices at its sources. */
  readonly roots: number[][][];
  /** By node: the vertices on it. Those that only lead to the source of a generated clock are left out. */
  readonly onNode = new Map<number, number[]>();
  /** The nets on which clocks are defined. Nothing that comes to one goes on, be it another clock or data. */
  readonly sourceNets: ReadonlySet<number>;
  /** Like `onNode`, for the clocks that are defined on single pins, by twice the pin plus an edge. */
  private readonly onInput = new Map<number, number[]>();
  private readonly latencies = new Map<number, PinLatency[]>();

  constructor(private readonly graph: ArcGraph) {
    const { clocks, pinLatencies = [] } = graph.circuit.constraints;
    for (const entry of pinLatencies) addTo(this.latencies, entry.pin, entry);
    this.roots = clocks.map((_, clock) => EDGES.map((edge) => this.addRoots(clock, edge)));
    this.sourceNets = new Set(clocks.flatMap(({ nets }) => nets));
    const spreading = this.spread();
    const depthOf = (clock: number): number => {
      const { generated } = clocks[clock];
      return generated ? 1 + depthOf(generated.master) : 0;
    };
    this.steps = indices(clocks.length)
      .sort((a, b) => depthOf(a) - depthOf(b))
      .flatMap((clock) => [...this.stepsFromMaster(clock), ...spreading.filter(({ from }) => from.clock === clock)]);
  }

  /** The clocks that make this edge at a pin. */
  at(input: number): ClockPin[] {
    const defined = this.onInput.get(input);
    return defined ? this.seenAt(input, defined, true) : this.fromNet(input);
  }

  isPropagated({ clock, latency }: Pick<ClockVertex, "clock" | "latency">): boolean {
    return latency === undefined && this.graph.circuit.constraints.clocks[clock].isPropagated === true;
  }

  /** The vertex that clocks the register outside a port, or `NONE`. Only a generated clock comes there from within the tree. */
  rootOutside({ clock, edge }: PortDelay): number {
    const { generated, isPropagated } = this.graph.circuit.constraints.clocks[clock] ?? {};
    return generated && isPropagated ? (this.roots[clock][edge].at(0) ?? NONE) : NONE;
  }

  private fromNet(input: number): ClockPin[] {
    return this.seenAt(input, this.onNode.get(nodeOf(this.graph.circuit.netOf[input >> 1], input & 1)) ?? [], false);
  }

  private seenAt(input: number, vertices: readonly number[], isSource: boolean): ClockPin[] {
    return vertices.map((vertex) => {
      const { clock, edge, root, latency } = this.vertices[vertex];
      const set = this.latencies.get(input >> 1)?.findLast((entry) => [clock, NO_GATE_CLOCK].includes(entry.clock));
      return { input, vertex, clock, edge, root, isSource, latency: set?.latency ?? latency };
    });
  }

  private addRoots(clock: number, edge: number): number[] {
    const { netOf, constraints } = this.graph.circuit;
    const { nets, pins = [] } = constraints.clocks[clock];
    const addRoot = (net: number, places: Map<number, number[]>, place: number): number => {
      const root = this.vertices.length;
      this.vertices.push({ node: nodeOf(net, edge), clock, edge, root });
      addTo(places, nodeOf(place, edge), root);
      return root;
    };
    return [
      ...nets.map((net) => addRoot(net, this.onNode, net)),
      ...pins.map((pin) => addRoot(netOf[pin], this.onInput, pin)),
    ];
  }

  private spread(): ClockStep[] {
    const { kind, input, from, to } = this.graph;
    const steps: ClockStep[] = [];
    for (let arc = 0; arc < kind.length; arc++) {
      if (kind[arc] !== LOGIC || !(this.onNode.has(from[arc]) || this.onInput.has(input[arc]))) continue;
      if (this.sourceNets.has(to[arc] >> 1) || cellArcOf(this.graph, arc).kind === "tristate") continue;
      for (const pin of this.at(input[arc]))
        steps.push({ from: pin, arc, to: this.vertexAfter(pin, arc, this.onNode) });
    }
    return steps;
  }

  /** Finds the vertex among `known`, or adds it there. */
  private vertexAfter({ clock, edge, root, latency }: ClockPin, arc: number, known: Map<number, number[]>): number {
    const node = this.graph.to[arc];
    const isSame = (other: ClockVertex): boolean => other.root === root && other.latency === latency;
    const found = known.get(node)?.find((vertex) => isSame(this.vertices[vertex]));
    if (found !== undefined) return found;
    addTo(known, node, this.vertices.length);
    return this.vertices.push({ node, clock, edge, root, latency }) - 1;
  }

  /** The ways from a propagated master to the sources of a generated clock. They may pass registers, as in a divider. */
  private stepsFromMaster(clock: number): ClockStep[] {
    const { graph } = this;
    const { clocks } = graph.circuit.constraints;
    const { generated, sourceLatency, nets, pins = [] } = clocks[clock];
    if (!generated || sourceLatency || !clocks[generated.master].isPropagated) return [];
    const { master, masterEdges, isCombinational } = generated;
    const ofMaster = (input: number): ClockPin[] => this.fromNet(input).filter((pin) => pin.clock === master);
    const passable = (net: number): number[] =>
      arcsInto(graph, net).filter(
        (arc) =>
          (graph.kind[arc] === LOGIC || (graph.kind[arc] === LAUNCH && !isCombinational)) &&
          cellArcOf(graph, arc).kind !== "tristate",
      );
    const cone = new Set([
      ...nets,
      ...pins.flatMap((pin) => (ofMaster(2 * pin).length > 0 ? [] : graph.circuit.netOf[pin])),
    ]);
    for (const net of cone)
      for (const arc of passable(net)) if (ofMaster(graph.input[arc]).length === 0) cone.add(graph.from[arc] >> 1);

    const onTheWay = new Map<number, number[]>();
    const arriving = (input: number): ClockPin[] => {
      const node = nodeOf(graph.circuit.netOf[input >> 1], input & 1);
      return [...ofMaster(input), ...this.seenAt(input, onTheWay.get(node) ?? [], false)];
    };
    const steps: ClockStep[] = [];
    const addLast = (from: ClockPin, arc: number, edge: number, source: number): void => {
      if (!masterEdges || masterEdges[edge] === from.edge)
        steps.push({ from, arc, to: this.roots[clock][edge][source] });
    };
    for (const net of [...cone].sort((a, b) => graph.rank[a] - graph.rank[b])) {
      for (const arc of passable(net)) {
        for (const from of arriving(graph.input[arc])) {
          if (nets.includes(net)) addLast(from, arc, graph.to[arc] & 1, nets.indexOf(net));
          else steps.push({ from, arc, to: this.vertexAfter(from, arc, onTheWay) });
        }
      }
    }
    pins.forEach((pin, at) => {
      for (const edge of EDGES)
        for (const from of arriving(nodeOf(pin, edge))) addLast(from, NONE, edge, nets.length + at);
    });
    return steps;
  }
}
