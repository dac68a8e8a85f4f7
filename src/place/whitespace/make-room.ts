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
import { bodiesOf, type Body, withStarts } from "./bodies.js";
import { constraintGraph } from "./neighbours.js";
import { mayLieIn, requestFor } from "./request.js";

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
      const gaps = new Map<number, Gap>();
      const takenOn = new Map<string, number[]>();
      const bodies = wanted.some((connection) => !layout.shifters.has(connection))
        ? bodiesOf(problem, layout, axis)
        : [];
      const pass = { problem, layout, axis, zones, bodies, takenOn };
      for (const connection of wanted) {
        const gap = layout.shifters.has(connection) ? undefined : gapFor(pass, connection, end);
        if (gap && detourOf(problem.connections[connection], layout.blocks, gap) <= tolerated)
          gaps.set(connection, gap);
      }
      if (gaps.size > 0) layout = open(pass, gaps);
    }
  }
  return layout;
}

/** A shifter without thickness on the edge of one end's block that faces the other end, as near the wire as is free. */
function gapFor(
  { problem, layout, axis, zones, bodies, takenOn }: Pass,
  connection: number,
  end: (typeof ENDS)[number],
): Gap | undefined {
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
  if (!cage || !mayLieIn(requestFor(problem, layout, connection, 0), cage)) return undefined;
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
  const { order, before } = constraintGraph(rects, axis);

  function latestStarts(): number[] {
    const latest = extents.map((extent, index) => endOf(rects[index].cage, axis) - extent);
    for (const index of order.toReversed()) {
      for (const other of before[index]) latest[other] = Math.min(latest[other], latest[index] - extents[other]);
    }
    return latest;
  }
  const startAfter = (index: number, starts: readonly number[], least: number): number =>
    before[index].reduce((start, other) => Math.max(start, starts[other] + extents[other]), least);

  const earliest = extents.map(() => 0);
  const latestWhileThin = latestStarts();
  for (const index of order) {
    earliest[index] = startAfter(index, earliest, rects[index].cage[axis.start]);
    if (index >= firstGap && earliest[index] + thickness <= latestWhileThin[index]) extents[index] = thickness;
  }
  const starts = extents.map(() => 0);
  const latest = latestStarts();
  for (const index of order)
    starts[index] = startAfter(index, starts, Math.min(rects[index][axis.start], latest[index]));

  const pushed = withStarts(problem, layout, axis, starts);
  const shifters = new Map(pushed.shifters);
  [...gaps].forEach(([connection, gap], at) => {
    if (extents[firstGap + at] === 0) return;
    shifters.set(connection, {
      x: gap.x,
      y: gap.y,
      width: gap.width,
      height: gap.height,
      [axis.start]: starts[firstGap + at],
      [axis.extent]: thickness,
    });
  });
  return { ...pushed, shifters };
}
