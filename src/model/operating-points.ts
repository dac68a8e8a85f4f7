/** The ways in which each block may run: a supply that it is allowed, and a variant. */
import { indices, leastBy, sum } from "../base/numbers.js";
import type { Connection } from "./connections.js";
import { needsShifter, shifterFigure } from "./crossings.js";
import type { Design } from "./design.js";
import { type Curve, curveOf, figuresAt, mayRunOn, type ShifterSpec, type Spec, variantsOf } from "./spec.js";

/** A block's operating points in parallel lists: from the highest supply down, and on each from the fastest. A `minDelay` that is not known is Infinity. */
export interface Points extends Required<Curve> {
  readonly level: readonly number[];
  readonly variant: readonly string[];
}

/** By block: the index of its operating point. Pick 0 is the fastest point on the highest supply that it may have. */
export type Picks = Int32Array;

/** By block: the index of its supply. Level 0 is the highest voltage. */
export type Levels = Int32Array;

/** The part of a problem that power depends on. */
interface PowerModel {
  readonly curves: readonly Points[];
  readonly connections: readonly Connection[];
  readonly shifter: ShifterSpec;
}

/** A block of a group gets only the supplies that all of the group may have. It may be left with none. */
export function operatingPoints(design: Design, spec: Spec, groups: readonly (readonly number[])[]): Points[] {
  const blocks = design.blocks.map(({ name }) => curveOf(spec, name));
  const groupOf = new Map(groups.flatMap((group) => group.map((block) => [block, group])));
  return blocks.map((block, at) => {
    const peers = groupOf.get(at) ?? [at];
    const levels = indices(spec.supplies.length).filter((level) =>
      peers.every((peer) => mayRunOn(blocks[peer], spec.supplies[level])),
    );
    const points = levels.flatMap((level) =>
      variantsOf(block)
        .filter(({ rails }) => !rails || (rails[0] === spec.supplies[level] && spec.supplies.includes(rails[1])))
        .sort((a, b) => a.delay[level] - b.delay[level])
        .map((variant) => ({ level, variant })),
    );
    return {
      level: points.map(({ level }) => level),
      variant: points.map(({ variant }) => variant.name),
      delay: points.map(({ level, variant }) => variant.delay[level]),
      power: points.map(({ level, variant }) => variant.power[level]),
      leakage: points.map(({ level, variant }) => variant.leakage?.[level] ?? 0),
      minDelay: points.map(({ level, variant }) => variant.minDelay?.[level] ?? Infinity),
    };
  });
}

/** Only these of a block's points. */
export function pointsAt(points: Points, picks: readonly number[]): Points {
  return {
    ...figuresAt(points, picks),
    level: picks.map((at) => points.level[at]),
    variant: picks.map((at) => points.variant[at]),
  };
}

export function levelsOf({ curves }: PowerModel, picks: Picks): Levels {
  return picks.map((pick, block) => curves[block].level[pick]);
}

/** For each block, its fastest point on the supply nearest to this level that it may have. */
export function picksNear({ curves }: PowerModel, level: number): Picks {
  return Int32Array.from(
    curves,
    (points) => leastBy(points.level.keys(), (pick) => Math.abs(points.level[pick] - level)) ?? 0,
  );
}

/** For each shifter that these levels need, the connections that it serves. Isolation cells count as shifters. */
export function shifterGroups({ connections, shifter }: PowerModel, levels: Levels): number[][] {
  const groups: number[][] = [];
  let firstOfNet = 0;
  function groupLike({ sink, isIsolated }: Connection): number[] | undefined {
    return groups.slice(firstOfNet).find(([first]) => {
      const other = connections[first];
      return levels[other.sink.index] === levels[sink.index] && other.isIsolated === isIsolated;
    });
  }
  for (let at = 0; at < connections.length; at++) {
    const connection = connections[at];
    if (at > 0 && connection.net !== connections[at - 1].net) firstOfNet = groups.length;
    if (!needsShifter(shifter, connection, levels[connection.driver.index], levels[connection.sink.index])) continue;
    const group = shifter.shared && !connection.pad ? groupLike(connection) : undefined;
    if (group) group.push(at);
    else groups.push([at]);
  }
  return groups;
}

/** One connection for each shifter that these levels need. */
export function shiftedConnections(model: PowerModel, levels: Levels): number[] {
  return shifterGroups(model, levels).map(([first]) => first);
}

/**
 * By connection: the least share of a shifter's power that a lower bound may charge to it, if it leads to a higher
 * supply.
 */
export function shifterShares({ connections, shifter }: PowerModel): number[] {
  const sinkCounts = new Map<number, number>();
  for (const { net } of shifter.shared ? connections : []) sinkCounts.set(net, 1 + (sinkCounts.get(net) ?? 0));
  return connections.map(({ net, pad }) => (pad ? 0 : 1 / (sinkCounts.get(net) ?? 1)));
}

/** The connections that these picks need shifters on. */
export function shiftersFor(model: PowerModel, picks: Picks): number[] {
  return shiftedConnections(model, levelsOf(model, picks));
}

/** The power of all blocks and of the shifters that they need. */
export function powerOf(model: PowerModel, picks: Picks): number {
  const levels = levelsOf(model, picks);
  const ofShifters = shiftedConnections(model, levels).map((at) => shifterPowerOn(model, at, levels));
  return sum(model.curves.map((curve, block) => curve.power[picks[block]])) + sum(ofShifters);
}

export function shifterPowerOn({ shifter, connections }: PowerModel, at: number, levels: Levels): number {
  const { driver, sink } = connections[at];
  return shifterFigure(shifter, "power", connections[at], levels[driver.index], levels[sink.index]);
}
