/**
 * The constraint graph of a placement along one axis.
 *
 * Problem: find the pairs of rectangles that would collide if they slid along the axis, leaving out pairs with a third
 * rectangle between them. Keeping these pairs in order keeps the placement free of overlap.
 *
 * Invariant: the sweep's front holds, for each stretch across the axis, the last rectangle that covered it.
 *
 * Cost: a sort, then a binary search and a splice for each rectangle. There are fewer than three pairs a rectangle.
 */
import { across, type Axis, endOf, type Rect } from "../base/geometry.js";
import { indices } from "../base/numbers.js";

export interface ConstraintGraph {
  /** Every rectangle comes after all that it must follow. */
  readonly order: readonly number[];
  /** By rectangle: those that it must follow. */
  readonly before: readonly (readonly number[])[];
}

/** From the end of the stretch before it up to `end`. */
interface Stretch {
  readonly end: number;
  readonly owner: number | undefined;
}

/** A rectangle without extent comes before one that starts at the same place. Those in obstacles get no constraints. */
export function constraintGraph(
  rects: readonly (Rect & { readonly isInObstacle?: boolean })[],
  axis: Axis,
): ConstraintGraph {
  const other = across(axis);
  const middles = rects.map((rect) => rect[axis.start] + rect[axis.extent] / 2);
  const order = indices(rects.length).sort((a, b) => middles[a] - middles[b]);
  const before = rects.map((): number[] => []);
  const front: Stretch[] = [{ end: Infinity, owner: undefined }];

  for (const index of order) {
    if (rects[index].isInObstacle) continue;
    const low = rects[index][other.start];
    const high = endOf(rects[index], other);
    const first = firstEndingAfter(front, low);
    let last = first;
    while (front[last].end < high) last++;
    for (let at = first; at <= last; at++) {
      const { owner } = front[at];
      if (owner !== undefined && !before[index].includes(owner)) before[index].push(owner);
    }
    const replacements: Stretch[] = [{ end: high, owner: index }];
    if (first === 0 || front[first - 1].end < low) replacements.unshift({ end: low, owner: front[first].owner });
    if (front[last].end > high) replacements.push(front[last]);
    front.splice(first, last - first + 1, ...replacements);
  }
  return { order, before };
}

/** The latest start of each rectangle at which it ends by its limit, and all that must follow it still end by theirs. */
export function latestStarts(
  { order, before }: ConstraintGraph,
  extents: readonly number[],
  limits: readonly number[],
): number[] {
  const latest = extents.map((extent, index) => limits[index] - extent);
  for (const index of order.toReversed()) {
    for (const other of before[index]) latest[other] = Math.min(latest[other], latest[index] - extents[other]);
  }
  return latest;
}

/** The earliest start of each rectangle that keeps the order and is not below its `least`. */
export function earliestStarts(
  { order, before }: ConstraintGraph,
  extents: readonly number[],
  least: readonly number[],
): number[] {
  const starts = [...least];
  for (const index of order) {
    for (const other of before[index]) starts[index] = Math.max(starts[index], starts[other] + extents[other]);
  }
  return starts;
}

function firstEndingAfter(front: readonly Stretch[], position: number): number {
  let low = 0;
  let high = front.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (front[middle].end > position) high = middle;
    else low = middle + 1;
  }
  return low;
}
