/** The ways to colour blocks and cells, each with its key. */
import { largest, roundTo, smallest } from "../../base/numbers.js";
import type { PageBlock, PageLayout } from "../page-data.js";
import type { KeyEntry } from "../painter.js";
import { type Shade, shadeAt, supplyShade } from "../palette.js";
import { quantity, type Symbols, volts } from "../wording.js";

export interface Colouring {
  /** By block or cell. */
  readonly shades: readonly Shade[];
  readonly key: readonly KeyEntry[];
}

export const COLOUR_MODES = ["Supply", "Slack", "Power density"] as const;
export type ColourMode = (typeof COLOUR_MODES)[number];

const KEY_STEPS = [0, 0.25, 0.5, 0.75, 1];

export function colouringOf({ blocks, supplies }: PageLayout, mode: ColourMode, units: Symbols): Colouring {
  if (mode === "Supply") {
    const shades = supplies.map((_, level) => supplyShade(level, supplies.length));
    return {
      shades: blocks.map(([, , , , level]) => shades[level]),
      key: supplies.map(({ supply }, level) => ({ label: volts(supply), fill: shades[level].fill })),
    };
  }
  const valueOf = ([, , width, height, , , power, , slack]: PageBlock): number =>
    mode === "Slack" ? slack : power / (width * height);
  const unit = mode === "Slack" ? units.time : units.power && units.area && `${units.power}/${units.area}`;
  return scaleColouring(blocks.map(valueOf), mode, unit, shadeAt);
}

/** From the least of the values to the largest. `shadeOf` gives the shade at a position from 0 to 1. */
export function scaleColouring(
  values: readonly number[],
  mode: Exclude<ColourMode, "Supply">,
  unit: string,
  shadeOf: (position: number) => Shade,
): Colouring {
  const least = smallest(values);
  const range = largest(values) - least;
  // Light always means hot. Slack is on a square-root scale, since what matters is how near it is to none.
  const positionOf = (share: number): number => (mode === "Slack" ? 1 - Math.sqrt(share) : share);
  const shares = range > 0 ? KEY_STEPS.map((step) => (mode === "Slack" ? step * step : step)) : [0];
  return {
    shades: values.map((value) => shadeOf(positionOf(range > 0 ? (value - least) / range : 0))),
    key: shares.map((share) => ({
      label: quantity(roundTo(least + share * range, 3), unit),
      fill: shadeOf(positionOf(share)).fill,
    })),
  };
}
