/** Blocks joined by wires, in an order to time them in. A wire stands for all timed connections between the same two pins. */
import { groupByKey, type Grouping } from "../base/grouping.js";
import { topologicalOrder } from "../base/topological-order.js";
import type { Pin } from "../model/design.js";
import { pinKey } from "../model/netlist.js";
import type { Problem } from "../model/problem.js";

export interface Wire {
  readonly driver: Pin;
  readonly sink: Pin;
  readonly connections: readonly number[];
  readonly endsAtRegister?: boolean;
  readonly isIsolated?: boolean;
}

export interface WireGraph {
  readonly blockCount: number;
  readonly wires: readonly Wire[];
  /** By wire: the blocks at its ends. */
  readonly driver: Int32Array;
  readonly sink: Int32Array;
  /** Wires by the block that they enter, and by the block that they leave. */
  readonly fanIn: Grouping;
  readonly fanOut: Grouping;
  /** Every block comes after all that drive it, except where a register closes a loop. */
  readonly order: Int32Array;
  /** By block: the earliest that it may start, and how long before the end of the cycle it must finish. */
  readonly release: Float64Array;
  readonly requiredMargin: Float64Array;
}

/** The timed connections of a problem, joined into wires. `hasRegister` is asked of the first connection of each. */
export function wiresOf(problem: Problem, hasRegister: (connection: number) => boolean = () => false): WireGraph {
  const { connections, isTimed, release, required, cycleTime } = problem;
  const wires = new Map<string, Wire & { connections: number[] }>();
  connections.forEach(({ driver, sink, isIsolated }, at) => {
    if (!isTimed[at]) return;
    const key = `${pinKey(driver)} ${pinKey(sink)}`;
    const wire = wires.get(key) ?? {
      driver,
      sink,
      connections: [] as number[],
      endsAtRegister: hasRegister(at),
      isIsolated,
    };
    wire.connections.push(at);
    wires.set(key, wire);
  });
  const requiredMargin = Float64Array.from(required, (latest) => (latest < cycleTime ? cycleTime - latest : 0));
  return wireGraph([...wires.values()], { release: Float64Array.from(release), requiredMargin });
}

export function withoutPadTimes(blockCount: number): Pick<WireGraph, "release" | "requiredMargin"> {
  return { release: new Float64Array(blockCount), requiredMargin: new Float64Array(blockCount) };
}

/** Every loop of the wires must have a register. */
export function wireGraph(
  wires: readonly Wire[],
  { release, requiredMargin }: Pick<WireGraph, "release" | "requiredMargin">,
): WireGraph {
  const blockCount = release.length;
  const driver = Int32Array.from(wires, (wire) => wire.driver.index);
  const sink = Int32Array.from(wires, (wire) => wire.sink.index);
  const graph = { nodeCount: blockCount, from: driver, to: sink };
  const order = topologicalOrder(graph, (wire) => wires[wire].endsAtRegister === true);
  if (order.length < blockCount) throw new RangeError("The spec leaves a feedback loop uncut: complete it first.");
  const fanIn = groupByKey(sink, blockCount);
  const fanOut = groupByKey(driver, blockCount);
  return { blockCount, wires, driver, sink, fanIn, fanOut, order, release, requiredMargin };
}
