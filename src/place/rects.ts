/** Operations on rectangles that the placers share. */
import RBush from "rbush";
import { type Axis, type Bounds, boundsOf, endOf, type Rect, X_AXIS } from "../base/geometry.js";

export type RectIndex = RBush<Bounds & { readonly index: number }>;

/** An R-tree whose entries hold their rectangle's index in the list. */
export function indexRects(rects: readonly Rect[]): RectIndex {
  const tree: RectIndex = new RBush();
  return tree.load(rects.map((rect, index) => ({ ...boundsOf(rect), index })));
}

/** The distance between two rectangles along an axis. It is negative if their extents along it overlap. */
export function gapAlong(a: Rect, b: Rect, axis: Axis): number {
  return Math.max(a[axis.start] - endOf(b, axis), b[axis.start] - endOf(a, axis));
}

/** The lower and the upper edge along an axis. */
export function edgesAlong({ minX, minY, maxX, maxY }: Bounds, axis: Axis): [number, number] {
  return axis === X_AXIS ? [minX, maxX] : [minY, maxY];
}

/** A plain rectangle with this start and extent along the axis, and with those of `rect` across it. */
export function withSpan({ x, y, width, height }: Rect, axis: Axis, start: number, extent: number): Rect {
  return axis === X_AXIS ? { x: start, y, width: extent, height } : { x, y: start, width, height: extent };
}

/** Cuts a rectangle in two, `gap` apart. The first part has this extent along the axis. */
export function splitRect(rect: Rect, axis: Axis, extent: number, gap = 0): [Rect, Rect] {
  const start = rect[axis.start];
  const skipped = Math.min(extent + gap, rect[axis.extent]);
  return [withSpan(rect, axis, start, extent), withSpan(rect, axis, start + skipped, rect[axis.extent] - skipped)];
}
