/**
 * Cuts what obstacles leave free of an area into disjoint rectangles.
 *
 * Invariant: a sweep across the area holds the strips that are open at its line. A strip grows for as long as the free
 * stretch that it spans stays the same.
 *
 * Cost: for each edge of an obstacle, a pass over the obstacles that cross the sweep line; about n^1.5 in all.
 *
 * Source: the maximal strips of Ousterhout's corner stitching (1984).
 */
import { across, type Axis, endOf, type Rect, X_AXIS } from "./geometry.js";

/** A free stretch along the strips' axis, open since the sweep was at `since`. */
interface Strip {
  readonly start: number;
  readonly end: number;
  readonly since: number;
}

/** The rectangles are as long as can be along `axis`, and at least `shortest`. Obstacles may overlap, and stick out. */
export function freeRects(
  obstacles: readonly Rect[],
  area: Rect,
  axis: Axis = X_AXIS,
  shortest = Number.MIN_VALUE,
): Rect[] {
  const sweep = across(axis);
  const first = area[sweep.start];
  const limit = endOf(area, sweep);
  const edges = new Set([first, ...obstacles.flatMap((rect) => [rect[sweep.start], endOf(rect, sweep)])]);
  const stops = [...edges].filter((edge) => edge >= first && edge < limit).sort((a, b) => a - b);
  const ahead = obstacles.toSorted((a, b) => b[sweep.start] - a[sweep.start]);
  const rects: Rect[] = [];

  function close({ start, end, since }: Strip, line: number): void {
    const length = end - start;
    const depth = line - since;
    rects.push(
      axis === X_AXIS
        ? { x: start, y: since, width: length, height: depth }
        : { x: since, y: start, width: depth, height: length },
    );
  }

  let crossing: Rect[] = [];
  let open = new Map<number, Strip>();
  for (const line of stops) {
    while (ahead.length > 0 && ahead[ahead.length - 1][sweep.start] <= line) crossing.push(...ahead.splice(-1));
    crossing = crossing.filter((rect) => endOf(rect, sweep) > line).sort((a, b) => a[axis.start] - b[axis.start]);
    const stillOpen = new Map<number, Strip>();
    for (const [start, end] of freeStretches(crossing, area, axis, shortest)) {
      const earlier = open.get(start);
      stillOpen.set(start, earlier?.end === end ? earlier : { start, end, since: line });
    }
    for (const strip of open.values()) if (stillOpen.get(strip.start) !== strip) close(strip, line);
    open = stillOpen;
  }
  for (const strip of open.values()) close(strip, limit);
  return rects;
}

function freeStretches(sorted: readonly Rect[], area: Rect, axis: Axis, shortest: number): [number, number][] {
  const stretches: [number, number][] = [];
  const limit = endOf(area, axis);
  let start = area[axis.start];
  for (const rect of sorted) {
    const end = Math.min(limit, rect[axis.start]);
    if (end - start >= shortest) stretches.push([start, end]);
    start = Math.max(start, endOf(rect, axis));
  }
  if (limit - start >= shortest) stretches.push([start, limit]);
  return stretches;
}

/** What these rectangles cover of an area, in disjoint pieces. */
export function coveredRects(rects: readonly Rect[], area: Rect): Rect[] {
  return freeRects(freeRects(rects, area), area);
}
