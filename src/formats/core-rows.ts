/** What rows of sites, from a DEF or an `.scl` file, mean for a floorplan: its core, the holes in that, and its grid. */
import { freeRects } from "../base/free-space.js";
import { boxAroundRects, lengthTolerance, overlap, type Point, type Rect } from "../base/geometry.js";
import { roundTo, smallest, sortedDistinct } from "../base/numbers.js";
import type { Constraints } from "../model/constraints.js";
import { isOnTicks } from "../model/lattice.js";
import type { Faults, Place } from "./text/source.js";

export interface SiteRow extends Rect {
  /** From one site to the next. Undefined if it has just one. */
  readonly step: number | undefined;
}

/** Differences of decimal coordinates are rounded to so many digits. */
const DIGITS = 12;

/** `placed` are the blocks that the file places. `place` is for a warning. */
export function rulesOfRows(
  rows: readonly SiteRow[],
  placed: readonly Rect[],
  place: Place,
  faults: Faults,
): Constraints {
  const core = tidied(boxAroundRects(rows));
  const tolerance = lengthTolerance(core.width + core.height);
  // A gap across the whole core is a channel between rows, which blocks may span.
  const gaps = freeRects(rows, core).filter(
    ({ width, height }) => Math.min(width, height) > tolerance && width < core.width - tolerance,
  );
  // Rows that were cut back around macros say where those were, not where none may be.
  const wereCut = placed.some((block) => gaps.some((gap) => overlap(block, gap, tolerance)));

  const pitches = { x: smallest(rows.flatMap(({ step }) => step ?? [])), y: rowSpacing(rows) };
  const [gridX, gridY] = (["x", "y"] as const).map((axis) => {
    if (pitches[axis] === Infinity) return undefined;
    const pitch = roundTo(pitches[axis], DIGITS);
    if (!pitch || rows.every((row) => isOnTicks(row[axis], { origin: core[axis], pitch }, tolerance))) return pitch;
    faults.warn(
      place,
      `the rows share no grid of sites along ${axis}`,
      'Blocks are not aligned to them; give a "grid" in the spec',
    );
    return undefined;
  });
  return {
    core,
    ...(gaps.length > 0 && !wereCut && { keepOuts: gaps.map(tidied) }),
    ...(gridX && { gridX }),
    ...(gridY && { gridY }),
    ...((gridX ?? gridY) && { gridOrigin: { x: core.x, y: core.y } }),
  };
}

/** The least distance between two rows at different heights. It is Infinity if all lie at one. */
export function rowSpacing(rows: readonly Point[]): number {
  const heights = sortedDistinct(rows.map(({ y }) => y));
  return smallest(heights.slice(1).map((y, at) => y - heights[at]));
}

function tidied({ x, y, width, height }: Rect): Rect {
  return {
    x: roundTo(x, DIGITS),
    y: roundTo(y, DIGITS),
    width: roundTo(width, DIGITS),
    height: roundTo(height, DIGITS),
  };
}
