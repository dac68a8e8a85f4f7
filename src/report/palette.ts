/** Colours. Supplies run along viridis, which is ordered by lightness, so it survives colour blindness and grey print. */
import { clamp } from "../base/numbers.js";

/** Viridis (van der Walt and Smith, CC0) at even steps, without its darkest fifth, where shifters would not show. */
const RAMP = [
  [65, 68, 135],
  [53, 95, 141],
  [42, 120, 142],
  [33, 145, 140],
  [34, 168, 132],
  [68, 191, 112],
  [122, 209, 81],
  [189, 223, 38],
  [253, 231, 37],
];
/** From here up the ramp is light enough for dark text. */
const LIGHT_FROM = 0.45;

export const INK = "#1b1b1f";
export const PAPER = "#ffffff";
export const FAINT = "#6b6b76";
export const WHITESPACE = "#f1f1f4";
export const CRITICAL = "#d7191c";
export const FENCE = "#cc79a7";
export const SELECTED = "#ff8a00";
/** Pink lies far from all of viridis, and from the ink of shifters. */
export const ADDED_BUFFER: Shade = { fill: "#f98fd0", ink: INK };

/** The colours that drawings need; the rest of a page takes its own from the style sheet. */
export interface Theme {
  readonly paper: string;
  readonly whitespace: string;
  readonly ink: string;
  readonly faint: string;
  readonly critical: string;
  readonly marked: string;
}

export const LIGHT: Theme = {
  paper: PAPER,
  whitespace: WHITESPACE,
  ink: INK,
  faint: FAINT,
  critical: CRITICAL,
  marked: "#e600a8",
};

export interface Shade {
  readonly fill: string;
  /** For text on the fill. */
  readonly ink: string;
}

/** From dark at 0 to light at 1. */
export function shadeAt(position: number): Shade {
  const along = clamp(position, 0, 1) * (RAMP.length - 1);
  const step = Math.min(RAMP.length - 2, Math.floor(along));
  const channels = RAMP[step].map((from, at) => Math.round(from + (RAMP[step + 1][at] - from) * (along - step)));
  return {
    fill: `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`,
    ink: position >= LIGHT_FROM ? INK : PAPER,
  };
}

/** The higher the supply, the lighter. */
export function supplyShade(level: number, levelCount: number): Shade {
  return shadeAt(levelCount > 1 ? 1 - level / (levelCount - 1) : 2 / 3);
}
