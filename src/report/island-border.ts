/**
 * The border of an island, as straight segments.
 *
 * Problem: outline the island's blocks together with the gaps across which they face each other.
 *
 * Invariant: a stretch of a rectangle's edge is on the border if no rectangle of the island lies just beyond it.
 *
 * Cost: an R-tree query for each edge.
 */
import RBush from "rbush";
import {
  across,
  AXES,
  type Axis,
  type Bounds,
  boundsOf,
  boxAroundRects,
  distance,
  endOf,
  halfPerimeter,
  lengthTolerance,
  type Point,
  type Rect,
} from "../base/geometry.js";

export type Segment = readonly [Point, Point];

/** The strip between two rectangles that face each other, if there is a gap between them. */
export function bridgeBetween(a: Rect, b: Rect): Rect | undefined {
  const left = Math.max(a.x, b.x);
  const right = Math.min(a.x + a.width, b.x + b.width);
  const bottom = Math.max(a.y, b.y);
  const top = Math.min(a.y + a.height, b.y + b.height);
  if (left === right || bottom === top) return undefined;
  return {
    x: Math.min(left, right),
    y: Math.min(bottom, top),
    width: Math.abs(right - left),
    height: Math.abs(top - bottom),
  };
}

/** Gaps narrower than `hairline` count as closed. */
export function borderOf(rects: readonly Rect[], hairline: number): Segment[] {
  const tree = new RBush<Bounds & { rect: Rect }>().load(rects.map((rect) => ({ ...boundsOf(rect), rect })));

  function exposedParts(rect: Rect, axis: Axis, edge: number, outwards: number): Segment[] {
    const along = across(axis);
    const beyond = { ...rect, [axis.start]: edge + outwards * hairline, [axis.extent]: 0 };
    const covers = tree.search(boundsOf(beyond)).map((found) => found.rect);
    const pointAt = (position: number): Point => ({ x: edge, y: edge, [along.start]: position });
    const parts: Segment[] = [];
    let from = rect[along.start];
    const addUpTo = (to: number): void => void (to - from > hairline && parts.push([pointAt(from), pointAt(to)]));
    for (const cover of covers.sort((a, b) => a[along.start] - b[along.start])) {
      addUpTo(cover[along.start]);
      from = Math.max(from, endOf(cover, along));
    }
    addUpTo(endOf(rect, along));
    return parts;
  }

  return rects.flatMap((rect) =>
    AXES.flatMap((axis) => [
      ...exposedParts(rect, axis, rect[axis.start], -1),
      ...exposedParts(rect, axis, endOf(rect, axis), 1),
    ]),
  );
}

/**
 * The corners of the shape that disjoint rectangles make, in order. A hole or a separate part is joined to them by a
 * line that is run twice.
 */
export function cornersOf(rects: readonly Rect[]): Point[] {
  const hairline = lengthTolerance(halfPerimeter(boxAroundRects(rects)));
  const left = new Set(borderOf(rects, hairline));
  const corners: Point[] = [];
  for (const first of left) {
    const loop = [first[0]];
    for (let segment: Segment | undefined = first; segment;) {
      left.delete(segment);
      const end: Point = segment[distance(segment[0], loop[loop.length - 1]) <= 4 * hairline ? 1 : 0];
      loop.push(end);
      segment = [...left].find((next) => next.some((point) => distance(point, end) <= 4 * hairline));
    }
    const elbow = corners.length > 0 ? [{ x: loop[0].x, y: corners[0].y }] : [];
    corners.push(...elbow, ...loop, ...elbow, ...corners.slice(0, 1));
  }
  return corners.slice(0, -1);
}
