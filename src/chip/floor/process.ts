/** What the LEF files say about the grids of a chip. Lengths are in µm. */
import type { Point, Rect, Size } from "../../base/geometry.js";
import { roundTo } from "../../base/numbers.js";
import { roundUp } from "../../base/rounding.js";
import type { Originals } from "../../model/originals.js";
import { GAP_ROWS } from "../../model/placed-chip.js";

export interface Process extends Pick<Originals, "layers" | "rail"> {
  readonly site: Size;
  /** The manufacturing grid. */
  readonly grid: number;
}

/** If no LEF file gives a grid, lengths are whole nanometres, as most DEF files have them. */
export const USUAL_GRID = 0.001;

const DIGITS = 12;

/** Without the rounding errors that sums and products of decimals leave. */
export const tidy = (length: number): number => roundTo(length, DIGITS);

export function tidyRect({ x, y, width, height }: Rect): Rect {
  return { x: tidy(x), y: tidy(y), width: tidy(width), height: tidy(height) };
}

/** Lengths that differ by less are equal. It is far below any database unit. */
export const TOLERANCE = 1e-6;

/**
 * Between a die's edge and its rows, for the pins: about a row's height. It is whole sites, so that the cells' pins meet
 * the tracks, which start at the die's corner.
 */
export function marginOf({ site }: Process): Point {
  return { x: tidy(roundUp(site.height, site.width)), y: site.height };
}

/** Between a macro and the rows. A macro has a supply of its own, so it is the gap between rows of two supplies. */
export const clearanceOf = ({ site }: Process): number => GAP_ROWS * site.height;
