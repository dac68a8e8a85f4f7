/**
 * Rooms: disjoint rectangles of whitespace, each with the number of whole shifters that fit into it.
 *
 * Counting whole shifters replaces Algorithm 1 of Yu, Dong and Goto (2009), which divides areas and can count more
 * than fit.
 */
import { freeRects } from "../../base/free-space.js";
import type { Axis, Rect, Size } from "../../base/geometry.js";
import type { Zone } from "../../model/zones.js";

export interface Room extends Zone {
  readonly columns: number;
  readonly rows: number;
}

/** The rooms are as long as can be along `axis`, and none reaches from one zone into another. */
export function findRooms(obstacles: readonly Rect[], zones: readonly Zone[], shifter: Size, axis: Axis): Room[] {
  return zones.flatMap((zone) =>
    freeRects(obstacles, zone, axis, shifter[axis.extent]).flatMap(({ x, y, width, height }) => {
      const columns = Math.floor(width / shifter.width);
      const rows = Math.floor(height / shifter.height);
      return columns * rows > 0 ? [{ x, y, width, height, columns, rows, level: zone.level, fences: zone.fences }] : [];
    }),
  );
}
