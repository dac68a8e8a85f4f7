/** The wirelength that the search minimises, as few weighted nets: equal nets are merged, and pads become one box. */
import { boxAround, type Point, type Rect, type Size } from "../base/geometry.js";
import type { Pin } from "./design.js";
import { padPositions } from "./layout.js";
import type { Problem } from "./problem.js";

/** Half perimeters of whole nets, or lengths of driver-to-sink connections. */
export const WIRELENGTH_MEASURES = ["hpwl", "connections"] as const;
export type WirelengthMeasure = (typeof WIRELENGTH_MEASURES)[number];

/** A net on more blocks, such as a clock, spans the die wherever they lie. It would only slow every move of theirs. */
const MOST_BLOCKS = 250;

export interface WeightedNet {
  /** Distinct pins of blocks. */
  readonly pins: readonly Pin[];
  /** The box around the net's pads: in fractions of the die if pads are scaled, or else in grid units. */
  readonly pads: Rect | undefined;
  /** How many nets of the measure this one stands for, by their weights. It is 0 for a net that is only there to be timed. */
  readonly count: number;
}

export interface Netlist {
  readonly nets: readonly WeightedNet[];
  readonly padsAreScaled: boolean;
  /** For each of the timed wires, its net, which is no other wire's. */
  readonly netOfWire: readonly number[];
}

export function pinKey(pin: Pin): string {
  return `${pin.index}:${pin.dx}:${pin.dy}`;
}

/** Without a measure, there are only the timed wires. */
export function makeNetlist(
  problem: Problem,
  measure: WirelengthMeasure | undefined,
  timedWires: readonly (readonly Pin[])[],
): Netlist {
  const nets: { -readonly [Key in keyof WeightedNet]: WeightedNet[Key] }[] = [];
  const indexByKey = new Map<string, number>();

  function add(blockPins: readonly Pin[], padPoints: readonly Point[], count: number): number {
    const distinct = new Map(blockPins.map((pin) => [pinKey(pin), pin]));
    const pads = padPoints.length > 0 ? boxAround(padPoints) : undefined;
    const isHuge = distinct.size > MOST_BLOCKS && new Set(blockPins.map(({ index }) => index)).size > MOST_BLOCKS;
    if (isHuge || distinct.size + (pads ? 1 : 0) < 2) return -1;
    const key = `${[...distinct.keys()].sort().join()} ${pads ? Object.values(pads).join() : ""}`;
    const index = indexByKey.get(key) ?? nets.push({ pins: [...distinct.values()], pads, count: 0 }) - 1;
    indexByKey.set(key, index);
    nets[index].count += count;
    return index;
  }

  if (measure === "connections") {
    for (const { net, driver, sink } of problem.connections) add([driver, sink], [], problem.netWeights[net]);
  } else if (measure === "hpwl") {
    const padAt = padPositions(problem.design, problem.pads, { width: 1, height: 1 });
    for (const [net, { pins }] of problem.design.nets.entries()) {
      const padPoints = pins.flatMap((pin) => (pin.on === "pad" && padAt[pin.index]) || []);
      const blockPins = pins.filter((pin) => pin.on === "block");
      add(blockPins, padPoints, problem.netWeights[net]);
    }
  }
  // With registers, wires can run both ways between two pins. Each needs a net, to carry its own price.
  const taken = new Set<number>();
  const netOfWire = timedWires.map((pins) => {
    const net = add(pins, [], 0);
    if (taken.has(net)) return nets.push({ ...nets[net], count: 0 }) - 1;
    taken.add(net);
    return net;
  });
  return { nets, padsAreScaled: problem.pads === "scaled", netOfWire };
}

/** The box around a net's pads on this die, in grid units. */
export function padBoxOn(netlist: Netlist, { pads }: WeightedNet, { width, height }: Size): Rect | undefined {
  if (!pads || !netlist.padsAreScaled) return pads;
  return { x: pads.x * width, y: pads.y * height, width: pads.width * width, height: pads.height * height };
}
