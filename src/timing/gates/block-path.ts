/** A path through the gates, reduced to what the supplies of its blocks and the wires between them add to it. */
import { LAUNCH, nodeOf, outputPinOf } from "../../gates/arcs.js";
import { NONE } from "../../gates/connectivity.js";
import { isLaterDriver } from "../../gates/lengths.js";
import type { GateTimer } from "../../gates/timer.js";
import type { GatePath } from "../../gates/trace.js";
import type { CellDerate } from "../../model/gate-constraints.js";
import type { Levels } from "../../model/operating-points.js";
import type { CriticalPath } from "../model.js";
import { INSIDE, type TimedChip } from "./chip.js";

/** A step from one block to another. */
export interface Hop {
  readonly connection: number;
  readonly wire: number;
  readonly driver: number;
  readonly sink: number;
  /** It is -1 on the way of the capturing clock, where a delay gives the data more time. Otherwise it is 1. */
  readonly sign: number;
  /** By the driver's level: the delay of a shifter there. */
  readonly shift: Float64Array;
}

export interface BlockPath {
  /** Undefined if this stands for a limit on slew or load, which the block of its one segment breaks from some level down. */
  readonly gates?: GatePath;
  readonly route: CriticalPath;
  /** With 0, the path is under a maximum delay, and must have a length of 0 or less. */
  readonly cycles: number;
  /** Each block once, and by level the delay of the path's gates in it. */
  readonly segments: readonly { readonly block: number; readonly delay: Float64Array }[];
  readonly hops: readonly Hop[];
  /** The part of its length that no block and no wire accounts for, such as delays outside the chip. */
  rest: number;
}

/** What a path's length depends on. The delays are by wire, and by connection for the way to its shifter. */
export interface PathInputs {
  readonly levels: Levels;
  readonly wireDelay: Float64Array;
  readonly detourDelay: Float64Array;
  readonly deadline: number;
}

/** The shortest cycle time that the path allows. Under a maximum delay it is the deadline less the slack. */
export function periodOf(path: BlockPath, inputs: PathInputs): number {
  return path.cycles > 0 ? lengthOf(path, inputs) / path.cycles : inputs.deadline + lengthOf(path, inputs);
}

export function lengthOf({ rest, segments, hops }: BlockPath, { levels, wireDelay, detourDelay }: PathInputs): number {
  let length = rest;
  for (let at = 0; at < segments.length; at++) length += segments[at].delay[levels[segments[at].block]];
  for (let at = 0; at < hops.length; at++) {
    const { connection, wire, driver, sink, sign, shift } = hops[at];
    length += sign * wireDelay[wire];
    if (levels[driver] > levels[sink]) length += sign * (shift[levels[driver]] + detourDelay[connection]);
  }
  return length;
}

/** One term in the length of a path. */
export interface Stage {
  readonly block: number;
  /** The connection that leads to its pin, or `INSIDE`, and twice that pin plus the edge there. */
  readonly connection: number;
  readonly input: number;
  readonly sign: number;
  /** Where its cell's delay stands, and the factor on that. A wire alone has no cell. */
  readonly cell?: { readonly key: "arcDelay" | "setup"; readonly at: number; readonly derate: number };
}

/** The arcs of the data in their order, and then the check. */
export function dataStages(chip: TimedChip, timer: GateTimer, { arcs, end, requirement }: GatePath): Stage[] {
  const { graph, lengths } = timer;
  const derateAt = (input: number): CellDerate => lengths.derateOf(graph.instanceOf[input >> 1]);
  const stages = arcs.flatMap((arc): Stage[] => {
    const input = graph.input[arc];
    const cell = { key: "arcDelay", at: arc, derate: derateAt(input).data } as const;
    const stage = { ...stageAt(chip, input, 1), cell, ...(graph.kind[arc] === LAUNCH && { connection: INSIDE }) };
    if (!isLaterDriver(graph, arc)) return [stage];
    return [stage, stageAt(chip, nodeOf(outputPinOf(graph, arc), graph.to[arc] & 1), 1)];
  });
  const { input } = graph.paths.ends[end];
  const { vertex, hasSetup } = graph.paths.requirements[requirement];
  if (input === NONE) return stages;
  const cell = { key: "setup", at: end, derate: !hasSetup ? 0 : vertex === NONE ? 1 : derateAt(input).check } as const;
  return [...stages, { ...stageAt(chip, input, 1), cell, ...(vertex === NONE && { connection: INSIDE }) }];
}

/** The ways of the clocks that are timed through their cells. */
export function clockStages(chip: TimedChip, { graph, lengths }: GateTimer, { clockLegs }: GatePath): Stage[] {
  return clockLegs.map(({ input, arc, sign }) => {
    const derate = lengths.derateOf(graph.instanceOf[input >> 1]).clock[sign > 0 ? "late" : "early"];
    return { ...stageAt(chip, input, sign), ...(arc !== NONE && { cell: { key: "arcDelay", at: arc, derate } }) };
  });
}

function stageAt(chip: TimedChip, input: number, sign: number): Stage {
  return { block: chip.blockOf(input >> 1), connection: chip.connectionOf[input >> 1], input, sign };
}
