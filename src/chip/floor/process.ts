/** What the LEF files say about the grids of a chip. Lengths are in µm. */
import type { Size } from "../../base/geometry.js";
import { roundTo } from "../../base/numbers.js";
import type { Originals } from "../../model/originals.js";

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
