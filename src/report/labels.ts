/** Fitting names into blocks. Sizes are in pixels. */
import type { Size } from "../base/geometry.js";

/** A label that would have to be smaller is left to the tooltip. */
const SMALLEST_FONT = 6.5;
const LARGEST_FONT = 16;
/** The shares of a block's length and depth that a label may take. */
const LENGTH_SHARE = 0.88;
const DEPTH_SHARE = 0.75;
/** Turned text is harder to read, so it must be clearly larger. */
const TURNING_PAYS_BELOW = 0.7;

/** The width of text in ems, roughly: characters of East Asian scripts are square, and others about half that. */
export function emsOf(text: string): number {
  let ems = 0;
  for (const character of text) ems += character >= "\u2E80" ? 1 : /[A-Z_@mw]/.test(character) ? 0.7 : 0.56;
  return ems;
}

export function labelFor(name: string, { width, height }: Size): { size: number; isTurned: boolean } | undefined {
  const ems = emsOf(name);
  const fitted = (length: number, depth: number): number =>
    Math.min(LARGEST_FONT, (LENGTH_SHARE * length) / ems, DEPTH_SHARE * depth);
  const level = fitted(width, height);
  const turned = fitted(height, width);
  const isTurned = level < TURNING_PAYS_BELOW * turned || level < SMALLEST_FONT;
  const size = isTurned ? turned : level;
  return size < SMALLEST_FONT ? undefined : { size, isTurned };
}
