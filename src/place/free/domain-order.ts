/**
 * The relative order of the domains: for each pair, which one lies left of the other, or below it.
 *
 * Invariant: if every two instances of different domains keep that order, the boxes around the domains' instances are
 * disjoint. So a domain's border moves with its instances, and the rectangles can be drawn afterwards.
 */
import { boundsOf, boxAroundRects, centreOf, type Rect, rectOf, X_AXIS, Y_AXIS } from "../../base/geometry.js";
import type { Side } from "../../model/constraints.js";
import type { Domain } from "../../model/layout.js";
import { sidesAlong } from "../../model/rules.js";
import { gapAlong } from "../rects.js";

export interface DomainOrder {
  /** By domain. */
  readonly levels: readonly number[];
  /** `sides[a][b]` is the side of domain b on which domain a lies. */
  readonly sides: readonly (readonly Side[])[];
  readonly gap: number;
}

/** The order that these rectangles have. */
export function orderOf(domains: readonly Domain[], gap: number): DomainOrder {
  const sides = domains.map(() => domains.map((): Side => "left"));
  domains.forEach((second, b) => {
    domains.slice(0, b).forEach((first, a) => {
      const axis = gapAlong(first, second, X_AXIS) >= gapAlong(first, second, Y_AXIS) ? X_AXIS : Y_AXIS;
      const isBefore = centreOf(first)[axis.start] <= centreOf(second)[axis.start];
      [sides[a][b], sides[b][a]] = isBefore ? sidesAlong(axis) : sidesAlong(axis).toReversed();
    });
  });
  return { levels: domains.map(({ level }) => level), sides, gap };
}

/** The domains that hold anything, each reaching halfway to the others. `members` is by domain. */
export function drawDomains(
  { levels, sides, gap }: DomainOrder,
  members: readonly (readonly Rect[])[],
  room: Rect,
): Domain[] {
  const used = [...levels.keys()].filter((domain) => members[domain].length > 0);
  const boxes = members.map((rects) => boundsOf(boxAroundRects(rects)));
  const halfway = (end: number, start: number): number => Math.floor((end + start - gap) / 2);
  return used.map((domain) => {
    const inner = boxes[domain];
    const bounds = { ...boundsOf(room) };
    for (const other of used.filter((each) => each !== domain)) {
      const side = sides[domain][other];
      const box = boxes[other];
      if (side === "left") bounds.maxX = Math.min(bounds.maxX, halfway(inner.maxX, box.minX));
      if (side === "bottom") bounds.maxY = Math.min(bounds.maxY, halfway(inner.maxY, box.minY));
      if (side === "right") bounds.minX = Math.max(bounds.minX, halfway(box.maxX, inner.minX) + gap);
      if (side === "top") bounds.minY = Math.max(bounds.minY, halfway(box.maxY, inner.minY) + gap);
    }
    return { ...rectOf(bounds), level: levels[domain] };
  });
}
