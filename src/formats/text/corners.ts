/** Outlines given by their corners. */
import { freeRects } from "../../base/free-space.js";
import { areaOf, boxAround, lengthTolerance, movedBy, type Point, type Rect } from "../../base/geometry.js";
import { sortedDistinct } from "../../base/numbers.js";
import type { HardBlock } from "../../model/design.js";

/** From x, y, x, y, ... */
export function pointsOf(coordinates: readonly number[]): Point[] {
  return Array.from({ length: coordinates.length >> 1 }, (_, at) => ({
    x: coordinates[2 * at],
    y: coordinates[2 * at + 1],
  }));
}

/** A rectilinear outline: its box, and unless it is that box, the disjoint rectangles that make it up. */
export interface Outline {
  readonly box: Rect;
  readonly parts?: readonly Rect[];
}

/** No real outline has more corners, and cutting one up takes quadratic time. */
const MOST_CORNERS = 2000;

/** Undefined if an edge is slanted. A flat outline passes, to be refused for its size. A rectangle's corners may come in any order. */
export function outlineOf(corners: readonly Point[]): Outline | undefined {
  const distinct = (key: (corner: Point) => unknown): number => new Set(corners.map(key)).size;
  const box = boxAround(corners);
  if (corners.length === 4 && distinct(({ x }) => x) <= 2 && distinct(({ y }) => y) <= 2)
    return areaOf(box) === 0 || distinct(({ x, y }) => `${x} ${y}`) === 4 ? { box } : undefined;
  const edges = corners.map((from, at) => [from, corners[(at + 1) % corners.length]]);
  if (corners.length < 4 || corners.length > MOST_CORNERS || edges.some(([a, b]) => a.x !== b.x && a.y !== b.y))
    return undefined;
  const levels = sortedDistinct(corners.map(({ y }) => y));
  const strips = levels.slice(1).flatMap((top, at) => {
    const y = levels[at];
    const walls = edges
      .flatMap(([a, b]) => (Math.min(a.y, b.y) <= y && Math.max(a.y, b.y) >= top ? a.x : []))
      .sort((a, b) => a - b);
    return walls.flatMap((x, index) => (index % 2 === 0 ? { x, y, width: walls[index + 1] - x, height: top - y } : []));
  });
  return strips.some((strip) => strip.width > 0) ? outlineCovered(strips, box) : undefined;
}

/** What these rectangles cover of a box. Slivers of rounding count as covered. */
export function outlineCovered(rects: readonly Rect[], box: Rect): Outline {
  const isReal = ({ width, height }: Rect): boolean =>
    Math.min(width, height) > lengthTolerance(box.width + box.height);
  const notches = freeRects(rects, box).filter(isReal);
  return notches.length === 0 ? { box } : { box, parts: freeRects(notches, box).filter(isReal) };
}

/** The traits of a block with this outline. */
export function shapeOf({ box, parts }: Outline): Pick<HardBlock, "shape"> {
  return parts ? { shape: parts.map((part) => movedBy(part, -box.x, -box.y)) } : {};
}

/** A point as a pin's offset: from the centre of the block, in fractions of its size. */
export function offsetIn(block: Rect, { x, y }: Point): { dx: number; dy: number } {
  return { dx: (x - block.x) / block.width - 0.5, dy: (y - block.y) / block.height - 0.5 };
}
