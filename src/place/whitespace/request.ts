/** A shifter that needs whitespace: the zones that are open to it, and what each place would cost it. */
import {
  AXES,
  type Bounds,
  boundsOf,
  boxAround,
  centreOf,
  contains,
  endOf,
  type Rect,
  type Size,
} from "../../base/geometry.js";
import { clamp } from "../../base/numbers.js";
import type { GridProblem } from "../../model/grid.js";
import { type Layout, pinPosition } from "../../model/layout.js";
import { bodyOf } from "../../model/slots.js";
import { clampedInto, type Zone } from "../../model/zones.js";
import { edgesAlong } from "../rects.js";
import { WHITESPACE } from "./tuning.js";

export interface Request {
  readonly connection: number;
  /** The box around the connection's ends. A shifter whose centre lies in it causes no detour. */
  readonly span: Bounds;
  /** If its ends lie in two domains: the part of that box between them, where both rails are at hand. */
  readonly border?: Bounds;
  /** The cost of a unit of detour. */
  readonly weight: number;
  /** The levels of the domains that it may lie in: those of its two blocks. */
  readonly levels: readonly (number | undefined)[];
  /** Its driver and its sink. It may lie in the fences of either. */
  readonly blocks: readonly number[];
}

export function requestFor(problem: GridProblem, layout: Layout, connection: number, weight = 0): Request {
  const { blocks, die, domains = [] } = layout;
  const ends = [problem.connections[connection].driver, problem.connections[connection].sink];
  const span = boundsOf(boxAround(ends.map((pin) => pinPosition(blocks, pin))));
  const [from, to] = ends.map(({ index }) => {
    const centre = centreOf(clampedInto(bodyOf(problem, index, blocks[index]), die));
    return domains.find((domain) => contains(domain, { ...centre, width: 0, height: 0 }));
  });
  return {
    connection,
    weight,
    span,
    border: from && to && from !== to ? between(span, from, to) : undefined,
    levels: [from?.level, to?.level],
    blocks: ends.map(({ index }) => index),
  };
}

export function mayLieIn({ levels, blocks }: Request, { level, fences = [] }: Zone): boolean {
  const isServed = fences.every(({ members }) => blocks.some((block) => members.has(block)));
  return isServed && (level === undefined || levels.includes(level));
}

/** The least detour of a shifter that lies anywhere inside `area`. */
export function leastDetour(span: Bounds, area: Rect, shifter: Size): number {
  const halfWidth = shifter.width / 2;
  const halfHeight = shifter.height / 2;
  const gapX = Math.max(0, area.x + halfWidth - span.maxX, span.minX - (area.x + area.width - halfWidth));
  const gapY = Math.max(0, area.y + halfHeight - span.maxY, span.minY - (area.y + area.height - halfHeight));
  return 2 * (gapX + gapY);
}

/** What it costs a shifter to lie in `area`, as a length: its detour, plus a share of its distance from the border. */
export function costOfPlace({ span, border }: Request, area: Rect, shifter: Size): number {
  const toBorder = border ? leastDetour(border, area, shifter) : 0;
  return leastDetour(span, area, shifter) + (WHITESPACE.borderPull / 2) * toBorder;
}

/** The span, narrowed along each axis on which the two domains lie apart. */
function between(span: Bounds, a: Rect, b: Rect): Bounds {
  const [[minX, maxX], [minY, maxY]] = AXES.map((axis) => {
    const [low, high] = edgesAlong(span, axis);
    const gap = [Math.min(endOf(a, axis), endOf(b, axis)), Math.max(a[axis.start], b[axis.start])];
    return gap[0] <= gap[1] ? gap.map((edge) => clamp(edge, low, high)) : [low, high];
  });
  return { minX, maxX, minY, maxY };
}
