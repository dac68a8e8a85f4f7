/** Arithmetic on rectangles. It repeats some of base/geometry.ts on purpose, since the verifier shares no code. */
import type { Rect } from "../base/geometry.js";

export interface ClosePair {
  readonly a: number;
  readonly b: number;
  /** How far the two overlap along each axis. A negative value is the gap between them. */
  readonly sharedX: number;
  readonly sharedY: number;
}

/** All pairs that are at most `reach` apart along both axes, found by a sweep from left to right. */
export function* closePairs(rects: readonly Rect[], reach: number): Generator<ClosePair> {
  const order = [...rects.keys()].sort((a, b) => rects[a].x - rects[b].x);
  for (const [at, a] of order.entries()) {
    const first = rects[a];
    for (let next = at + 1; next < order.length; next++) {
      const second = rects[order[next]];
      const sharedX = Math.min(first.x + first.width, second.x + second.width) - second.x;
      if (sharedX < -reach) break;
      const sharedY = Math.min(first.y + first.height, second.y + second.height) - Math.max(first.y, second.y);
      if (sharedY >= -reach) yield { a, b: order[next], sharedX, sharedY };
    }
  }
}

/** Its width or height is negative if the two lie apart. */
export function intersection(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  return { x, y, width, height: Math.min(a.y + a.height, b.y + b.height) - y };
}

export function overlaps(a: Rect, b: Rect, tolerance: number): boolean {
  const { width, height } = intersection(a, b);
  return width > tolerance && height > tolerance;
}

export function holds(outer: Rect, { x, y, width, height }: Rect, tolerance: number): boolean {
  const margins = [x - outer.x, y - outer.y, outer.x + outer.width - x - width, outer.y + outer.height - y - height];
  return Math.min(...margins) >= -tolerance;
}

/** The area of `box` that none of these rectangles covers, found strip by strip. */
export function uncoveredArea(box: Rect, rects: readonly Rect[]): number {
  const inside = rects.filter((rect) => overlaps(rect, box, 0)).sort((a, b) => a.y - b.y);
  const edges = [box, ...inside]
    .flatMap(({ x, width }) => [x, x + width])
    .filter((x) => x >= box.x && x <= box.x + box.width);
  const stops = [...new Set(edges)].sort((a, b) => a - b);
  let area = 0;
  for (let at = 1; at < stops.length; at++) {
    const middle = (stops[at - 1] + stops[at]) / 2;
    let reached = box.y;
    let open = 0;
    for (const { x, y, width, height } of inside) {
      if (x > middle || x + width < middle) continue;
      open += Math.max(0, y - reached);
      reached = Math.max(reached, y + height);
    }
    area += (open + Math.max(0, box.y + box.height - reached)) * (stops[at] - stops[at - 1]);
  }
  return area;
}
