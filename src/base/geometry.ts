/** Points and axis-parallel rectangles. The y axis points up, and distances are Manhattan. */

/** The y axis points up. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Extents along x and y. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are the lower left corner. */
export interface Rect extends Point, Size {}

/** A rectangle by its edges, as rbush takes it. */
export interface Bounds {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** Lets one piece of code work along either axis. */
export interface Axis {
  readonly start: "x" | "y";
  readonly extent: "width" | "height";
}

export const X_AXIS: Axis = { start: "x", extent: "width" };
export const Y_AXIS: Axis = { start: "y", extent: "height" };
export const AXES: readonly Axis[] = [X_AXIS, Y_AXIS];

export function across(axis: Axis): Axis {
  return axis === X_AXIS ? Y_AXIS : X_AXIS;
}

export function endOf(rect: Rect, axis: Axis): number {
  return rect[axis.start] + rect[axis.extent];
}

export function centreOf(rect: Rect): Point {
  return { x: rect.x + rect.width / 2, y: rect.y + rect.height / 2 };
}

export function distance(p: Point, q: Point): number {
  return Math.abs(p.x - q.x) + Math.abs(p.y - q.y);
}

/** The point of a rectangle that is nearest to another. */
export function nearestIn({ x, y, width, height }: Rect, point: Point): Point {
  return { x: Math.max(x, Math.min(x + width, point.x)), y: Math.max(y, Math.min(y + height, point.y)) };
}

/** The rectangle's edges, moved outwards by `margin`. */
export function boundsOf(rect: Rect, margin = 0): Bounds {
  return {
    minX: rect.x - margin,
    minY: rect.y - margin,
    maxX: rect.x + rect.width + margin,
    maxY: rect.y + rect.height + margin,
  };
}

/** The smallest rectangle around at least one point. */
export function boxAround(points: readonly Point[]): Rect {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (const { x, y } of points) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  return rectOf({ minX, minY, maxX, maxY });
}

/** The smallest rectangle around at least one rectangle. */
export function boxAroundRects(rects: readonly Rect[]): Rect {
  return boxAround(rects.flatMap((rect) => [rect, { x: rect.x + rect.width, y: rect.y + rect.height }]));
}

export function halfPerimeter(size: Size): number {
  return size.width + size.height;
}

/** Lengths that differ by less than this are equal, in a design whose blocks would fill a square of this side. */
export function lengthTolerance(side: number): number {
  return 1e-9 * side;
}

export function areaOf({ width, height }: Size): number {
  return width * height;
}

/** It has no width or no height if the two do not overlap. */
export function intersection(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const right = Math.min(a.x + a.width, b.x + b.width);
  const top = Math.min(a.y + a.height, b.y + b.height);
  return { x, y, width: Math.max(0, right - x), height: Math.max(0, top - y) };
}

export function contains(outer: Rect, inner: Rect, tolerance = 0): boolean {
  return AXES.every(
    (axis) =>
      inner[axis.start] >= outer[axis.start] - tolerance && endOf(inner, axis) <= endOf(outer, axis) + tolerance,
  );
}

/** The rectangle in a unit that is `scale` times smaller. Its other keys stay. */
export function scaledRect<T extends Rect>(rect: T, scale: number): T {
  return { ...rect, x: rect.x * scale, y: rect.y * scale, width: rect.width * scale, height: rect.height * scale };
}

export function movedBy<T extends Point>(thing: T, dx: number, dy: number): T {
  return { ...thing, x: thing.x + dx, y: thing.y + dy };
}

export function rectOf({ minX, minY, maxX, maxY }: Bounds): Rect {
  return { x: minX, y: minY, width: maxX - minX, height: maxY - minY };
}

/** Whether the two share more than `tolerance` along both axes. */
export function overlap(a: Rect, b: Rect, tolerance = 0): boolean {
  const { width, height } = intersection(a, b);
  return Math.min(width, height) > tolerance;
}
