/** A design and its spec joined for computation: everything by index, and pins where they count. */
import type { Rect, Size } from "../base/geometry.js";
import { clamp } from "../base/numbers.js";
import { clockModel } from "./clock-model.js";
import type { ClockingChoices, ClockModel } from "./clocking.js";
import { type Connection, driverOf } from "./connections.js";
import type { FixedBlock } from "./constraints.js";
import { connectionsWithCrossings } from "./crossings.js";
import { type Block, blockArea, blockIndexByName, type Design, totalBlockArea, widthRange } from "./design.js";
import { ORIENTATIONS, type PadMode, type PinMode } from "./floorplan.js";
import { withGateFigures } from "./gates.js";
import { detoursOf, type Layout, type OrientedRect, withCentredPins } from "./layout.js";
import { levelsOf, operatingPoints, type Picks, type Points, shifterGroups } from "./operating-points.js";
import { type Rules, rulesOf } from "./rules.js";
import type { ShifterSpec, Spec } from "./spec.js";

export interface Problem extends Rules {
  readonly design: Design;
  /** The side of a square with the area of all blocks. */
  readonly side: number;
  readonly outline: Size | undefined;
  readonly pads: PadMode;
  readonly connections: readonly Connection[];
  /** By connection: false if it is between a `registered` pair, or at a pad. */
  readonly isTimed: readonly boolean[];
  readonly clocking: ClockModel | undefined;
  readonly levelCount: number;
  /** By level, for a design of gates: its index among their supplies. */
  readonly corners: readonly number[];
  /** By block. */
  readonly curves: readonly Points[];
  /** Disjoint sets of blocks that share a supply. */
  readonly groups: readonly (readonly number[])[];
  /** Sets of blocks that abut in one piece. They may share blocks. */
  readonly together: readonly (readonly number[])[];
  /** Disjoint sets of blocks that have one size as placed. */
  readonly sameShape: readonly (readonly number[])[];
  readonly shifter: ShifterSpec;
  readonly cycleTime: number;
  readonly wireDelay: number;
  /** By block: the earliest that it may start and the latest that it may finish, by the times at its pads. */
  readonly release: readonly number[];
  readonly required: readonly number[];
  /** By block. */
  readonly fixed: readonly (OrientedRect | undefined)[];
  /** By net: how many times its length counts. */
  readonly netWeights: readonly number[];
}

/** The die, where pads and pins count, and how clocks do. */
export interface Frame extends ClockingChoices {
  readonly outline?: Size;
  readonly pads: PadMode;
  readonly pins: PinMode;
}

export interface Solution {
  readonly layout: Layout;
  readonly picks: Picks;
}

export function makeProblem(design: Design, given: Spec, frame: Frame): Problem {
  const spec = withGateFigures(design, given);
  const counted = frame.pins === "center" ? withCentredPins(design) : design;
  const connections = connectionsWithCrossings(counted, spec);
  const { fixed = [], sameSupply = [], switchable = [], together = [], sameShape = [] } = spec.constraints ?? {};
  const fixedByName = new Map(fixed.map((entry) => [entry.block, entry]));
  const weightOf = new Map(spec.netWeights?.map(({ net, weight }) => [net, weight]));
  const indexOf = blockIndexByName(design);
  const membersOf = (list: readonly string[]): number[] =>
    [...new Set(list)].flatMap((name) => indexOf.get(name) ?? []);
  const named = [...sameSupply, ...switchable.map(({ blocks }) => blocks)];
  const groups = mergedGroups([...named.map(membersOf), ...(design.gates?.buses ?? []).map(({ blocks }) => blocks)]);
  return {
    design: counted,
    side: Math.sqrt(totalBlockArea(design)),
    outline: frame.outline,
    pads: frame.pads,
    connections,
    isTimed: timedConnections(design, connections, spec.registered),
    clocking: spec.clocking && clockModel(design, connections, spec.clocking, frame),
    levelCount: spec.supplies.length,
    corners: spec.supplies.flatMap((supply) => design.gates?.supplies.indexOf(supply) ?? []),
    curves: operatingPoints(design, spec, groups),
    groups,
    together: together.map(membersOf).filter((group) => group.length > 1),
    sameShape: mergedGroups(sameShape.map(membersOf)),
    shifter: spec.shifter,
    cycleTime: spec.cycleTime,
    wireDelay: spec.wireDelay,
    ...padBounds(design, spec, connections),
    fixed: design.blocks.map((block) => {
      const entry = fixedByName.get(block.name);
      return entry && fixedRect(block, entry);
    }),
    netWeights: design.nets.map(({ weight = 1 }, net) => weightOf.get(net) ?? weight),
    ...rulesOf(design, spec, frame.outline),
  };
}

/** For each connection, whether it is not between a registered pair. */
export function timedConnections(
  design: Design,
  connections: readonly Connection[],
  registered: Spec["registered"],
): boolean[] {
  const indexOf = blockIndexByName(design);
  const pairs = new Set(registered.map(([driver, sink]) => `${indexOf.get(driver)} ${indexOf.get(sink)}`));
  return connections.map(({ driver, sink, pad }) => !pad && !pairs.has(`${driver.index} ${sink.index}`));
}

/** The side of a square block of the mean area. */
export function meanBlockSide(problem: Problem): number {
  return problem.side / Math.sqrt(problem.design.blocks.length);
}

export function fixedRect(block: Block, entry: Omit<FixedBlock, "block">): OrientedRect {
  const orientation = ORIENTATIONS.indexOf(entry.orientation ?? "N");
  const area = blockArea(block);
  const squareWidth = clamp(Math.sqrt(area), ...widthRange(block));
  const unturned = block.kind === "hard" ? [block.width, block.height] : [squareWidth, area / squareWidth];
  const [width, height] = orientation % 2 === 1 ? unturned.reverse() : unturned;
  const given: Partial<Size> = block.kind === "soft" ? entry : {};
  return {
    x: entry.x,
    y: entry.y,
    width: given.width ?? (given.height ? area / given.height : width),
    height: given.height ?? (given.width ? area / given.width : height),
    orientation,
  };
}

/** Lists that share a block are one group. */
export function mergedGroups(lists: readonly (readonly number[])[]): number[][] {
  let groups: number[][] = [];
  for (const list of lists) {
    const members = new Set(list);
    const touches = (group: number[]): boolean => group.some((block) => members.has(block));
    groups = [
      ...groups.filter((group) => !touches(group)),
      [...new Set([...groups.filter(touches).flat(), ...members])],
    ];
  }
  return groups.filter((group) => group.length > 1);
}

function padBounds(
  { blocks, pads, nets }: Design,
  spec: Spec,
  connections: readonly Connection[],
): { release: number[]; required: number[] } {
  const bounds = { release: blocks.map(() => 0), required: blocks.map(() => Infinity) };
  const timesOf = new Map(spec.constraints?.padTimes?.map((times) => [times.pad, times]));
  const untimed = new Set(spec.untimedNets);
  for (const [at, net] of timesOf.size > 0 ? nets.entries() : []) {
    const driver = untimed.has(at) ? undefined : driverOf(net);
    for (const pin of net.pins) {
      if (driver?.on === "pad" && pin.on === "block") {
        bounds.release[pin.index] = Math.max(
          bounds.release[pin.index],
          timesOf.get(pads[driver.index].name)?.arrival ?? 0,
        );
      } else if (driver?.on === "block" && pin.on === "pad") {
        bounds.required[driver.index] = Math.min(
          bounds.required[driver.index],
          timesOf.get(pads[pin.index].name)?.required ?? Infinity,
        );
      }
    }
  }
  // A pad's times leave room for its cell, whether or not the block's supply calls for one.
  for (const {
    driver: { index },
    pad,
    isIsolated,
  } of connections) {
    if (!pad) continue;
    const { arrival, required = Infinity } = timesOf.get(pads[pad.index].name) ?? {};
    const delay =
      (pad.level === undefined ? 0 : (spec.shifter.pad?.delay ?? 0)) +
      (isIsolated ? (spec.shifter.isolation?.delay ?? 0) : 0);
    if (!pad.drives) bounds.required[index] = Math.min(bounds.required[index], required - delay);
    else if (arrival !== undefined) bounds.release[index] = Math.max(bounds.release[index], arrival + delay);
  }
  return bounds;
}

export function checksHold({ clocking, curves }: Problem): boolean {
  return clocking !== undefined && curves.some(({ minDelay }) => minDelay.some(Number.isFinite));
}

/** A layout lists a shared shifter under one of its connections. This lists it under each, for their detours. */
export function servedLayout(problem: Problem, { layout, picks }: Solution): Layout {
  if (!problem.shifter.shared) return layout;
  const shifters = new Map<number, Rect>();
  for (const group of shifterGroups(problem, levelsOf(problem, picks))) {
    const rect = group.map((at) => layout.shifters.get(at)).find(Boolean);
    if (rect) for (const at of group) shifters.set(at, rect);
  }
  return { ...layout, shifters };
}

/** By connection. */
export function detoursIn(problem: Problem, solution: Solution): Float64Array {
  return detoursOf(problem.connections, servedLayout(problem, solution));
}
