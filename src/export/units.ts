/** Lengths as LEF, DEF and UPF have them. */
import { inputError } from "../base/errors.js";
import type { Point, Rect } from "../base/geometry.js";
import { roundTo } from "../base/numbers.js";
import type { Design } from "../model/design.js";
import type { Analysis } from "../report/analysis.js";

const MICRONS = { nm: 1e-3, um: 1, mm: 1e3 };
const DEFAULT_UNITS_PER_MICRON = 1000;
const LARGEST_COORDINATE = 2 ** 31 - 1;
/** So that a whole number, a little low after rounding errors, stays itself. */
const NOISE = 1e-6;

/** Database units. Positions are rounded, and sizes rounded down, so what did not overlap still does not. */
export class DatabaseUnits {
  readonly perMicron: number;
  private readonly scale: number;
  private readonly origin: Point;

  /** `microns` is the length of the design's unit. */
  constructor(design: Design, microns = 1) {
    this.perMicron = design.def?.unitsPerMicron ?? DEFAULT_UNITS_PER_MICRON;
    this.scale = this.perMicron * microns;
    this.origin = design.def?.origin ?? { x: 0, y: 0 };
  }

  point({ x, y }: Point): number[] {
    return [Math.round(x * this.scale) + this.origin.x, Math.round(y * this.scale) + this.origin.y];
  }

  /** Lower left and upper right. */
  corners({ x, y, width, height }: Rect): number[][] {
    return [this.point({ x, y }), this.point({ x: x + width, y: y + height })];
  }

  /** Left, bottom, right and top, in micrometres. */
  box(rect: Rect): number[] {
    return this.corners(rect).flatMap((corner) => corner.map((value) => this.microns(value)));
  }

  size(length: number): number {
    return Math.floor(length * this.scale + NOISE);
  }

  microns(units: number): number {
    return roundTo(units / this.perMicron, 12);
  }
}

/** Those of a floorplan, which must fit them. */
export function unitsOf({ design, spec, floorplan }: Analysis): DatabaseUnits {
  const { die, blocks, shifters } = floorplan;
  const units = new DatabaseUnits(design, micronsPerUnit({ design, spec }));
  const vanishes = [...blocks, ...shifters].some(({ width, height }) => units.size(Math.min(width, height)) === 0);
  if (vanishes || units.size(Math.max(die.width, die.height)) > LARGEST_COORDINATE) {
    throw inputError(
      `the floorplan is too ${vanishes ? "fine" : "large"} for the whole numbers of DEF`,
      'Set "units": { "length": "nm", "um" or "mm" } in the spec',
    );
  }
  return units;
}

export function micronsPerUnit({ design, spec }: Pick<Analysis, "design" | "spec">): number {
  return design.def ? 1 : MICRONS[spec.units?.length ?? "um"];
}
