/**
 * Brings whitespace to the shifters that found none near their wires, by pushing blocks apart.
 *
 * Problem: open a gap for each such shifter at the edge of its driver or sink that its wire crosses.
 *
 * Invariant: a shifter enters the constraint graph with no thickness, where it overlaps nothing. It gets its thickness
 * only if the longest chain through it still fits its cages, so the layout stays legal and nothing placed is lost.
 *
 * Cost: four passes (driver and sink, x and y), each a constraint graph and three longest-path sweeps.
 */
import { across, areaOf, AXES, type Axis, contains, endOf, intersection, type Rect } from "../../base/geometry.js";
import { clamp } from "../../base/numbers.js";
import type { GridProblem } from "../../model/grid.js";
import { detourOf, type Layout, pinPosition } from "../../model/layout.js";
import { shifterSlot } from "../../model/slots.js";
import { type Zone, zonesOf } from "../../model/zones.js";
import { constraintGraph, earliestStarts, latestStarts } from "../constraint-graph.js";
import { withSpan } from "../rects.js";
import { bodiesOf, type Body, withStarts } from "./bodies.js";
import { mayLieIn, requestFor } from "./request.js";

/** A place for a shifter on the edge of a block. It has no thickness until it is opened. */
type Gap = Rect & { readonly cage: Rect };

/** One pass along an axis. */
interface Pass {
  readonly problem: GridProblem;
  readonly layout: Layout;
  readonly axis: Axis;
  readonly zones: readonly Zone[];
  readonly bodies: readonly Body[];
  /** By a block and one of its edges: the sites along it that are taken. */
  readonly takenOn: Map<string, number[]>;
}

const ENDS = ["driver", "sink"] as const;

/** Opens gaps for those `wanted` connections that have no shifter, wherever the detour would be at most `tolerated`. */
export function makeRoom(problem: GridProblem, layout: Layout, wanted: readonly number[], tolerated: number): Layout {
  if (wanted.length > problem.mostShifters) return layout;
  const zones = zonesOf(problem, layout);
  for (const end of ENDS) {
    for (const axis of AXES) {
      const missing = wanted.filter((connection) => !layout.shifters.has(connection));
      if (missing.length === 0) return layout;
      const pass: Pass = { problem, layout, axis, zones, bodies: bodiesOf(problem, layout, axis), takenOn: new Map() };
      const gaps = new Map<number, Gap>();
      for (const connection of missing) {
        const gap = gapFor(pass, connection, end);
        if (gap && detourOf(problem.connections[connection], layout.blocks, gap) <= tolerated)
          gaps.set(connection, gap);
      }
      if (gaps.size > 0) layout = open(pass, gaps);
    }
  }
  return layout;
}

/** A shifter without thickness on the edge of one end's block that faces the other end, as near the wire as is free. */
function gapFor(pass: Pass, connection: number, end: (typeof ENDS)[number]): Gap | undefined {
  const { problem, layout, axis, zones, bodies, takenOn } = pass;
  const { blocks } = layout;
  const pin = problem.connections[connection][end];
  const here = pinPosition(blocks, pin);
  const there = pinPosition(blocks, problem.connections[connection][end === "driver" ? "sink" : "driver"]);
  const host = blocks[pin.index];
  const along = across(axis);
  const length = shifterSlot(problem)[along.extent];
  const sites = Math.floor(host[along.extent] / length);
  if (sites === 0) return undefined;

  const edge = there[axis.start] > here[axis.start] ? endOf(host, axis) : host[axis.start];
  const key = `${pin.index} ${edge}`;
  const taken = takenOn.get(key) ?? [];
  // Once every site along the edge is taken, the next shifters start another column.
  if (taken.length === sites) taken.length = 0;
  const ideal = ((here[along.start] + there[along.start] - length) / 2 - host[along.start]) / length;
  let site = clamp(Math.round(ideal), 0, sites - 1);
  for (let step = 1; taken.includes(site) || site < 0 || site >= sites; step++) site += step % 2 === 1 ? step : -step;
  takenOn.set(key, [...taken, site]);

  const start = host[along.start] + site * length;
  const gap = { x: edge, y: edge, width: 0, height: 0, [along.start]: start, [along.extent]: length };
  // It stays in the zone of its block, which is of a supply that it may lie in. A block's channel may be off the die.
  const cage = zones.find((zone) => contains(zone, gap) && areaOf(intersection(zone, host)) > 0);
  if (!cage || !mayLieIn(requestFor(problem, layout, connection), cage)) return undefined;
  const isBuried =
    bodies[pin.index].isInObstacle && bodies.some((body) => !body.isInObstacle && pierces(gap, body, axis));
  return isBuried ? undefined : { ...gap, cage };
}

/** Fixed blocks that touch are one obstacle, so the edge of one may lie inside it. */
function pierces(gap: Rect, obstacle: Rect, axis: Axis): boolean {
  const isWithin = obstacle[axis.start] < gap[axis.start] && gap[axis.start] < endOf(obstacle, axis);
  return isWithin && intersection(gap, obstacle)[across(axis).extent] > 0;
}

/** Thickens as many gaps as the slack allows, and moves everything else no further than it must. */
function open({ problem, layout, axis, bodies }: Pass, gaps: ReadonlyMap<number, Gap>): Layout {
  const thickness = shifterSlot(problem)[axis.extent];
  const rects = [...bodies, ...gaps.values()];
  const firstGap = rects.length - gaps.size;
  const extents = rects.map((rect) => rect[axis.extent]);
  const limits = rects.map(({ cage }) => endOf(cage, axis));
  const graph = constraintGraph(rects, axis);

  // Whether a gap can be opened depends on those before it, so the earliest starts are found along the way.
  const earliest = rects.map(({ cage }) => cage[axis.start]);
  const latestWhileThin = latestStarts(graph, extents, limits);
  for (const index of graph.order) {
    for (const other of graph.before[index])
      earliest[index] = Math.max(earliest[index], earliest[other] + extents[other]);
    if (index >= firstGap && earliest[index] + thickness <= latestWhileThin[index]) extents[index] = thickness;
  }
  const wanted = latestStarts(graph, extents, limits).map((latest, index) =>
    Math.min(rects[index][axis.start], latest),
  );
  const starts = earliestStarts(graph, extents, wanted);

  const pushed = withStarts(problem, layout, axis, starts);
  const shifters = new Map(pushed.shifters);
  [...gaps].forEach(([connection, gap], at) => {
    if (extents[firstGap + at] > 0) shifters.set(connection, withSpan(gap, axis, starts[firstGap + at], thickness));
  });
  return { ...pushed, shifters };
}
