/**
 * Cuts the rows into one rectangle for each supply.
 *
 * Invariant: each cut leaves the gap that rows on different supplies need, and lies where both sides are equally full.
 * A cut along the rows lies below an upright row, so that every rectangle begins with ground.
 *
 * Cost: a bisection for each cut.
 *
 * Source: the slicing floorplans of Otten, Automatic floorplan design (1982).
 */
import { type Axis, AXES, X_AXIS } from "../base/geometry.js";
import { indices, lastWhere, sum } from "../base/numbers.js";
import { GAP_ROWS } from "../model/placed-chip.js";
import { NOISE } from "../rows/cells.js";
import type { Patch, SiteGrid } from "./site-grid.js";
import { PLACING } from "./tuning.js";

/** A corner, or two parts in their order along an axis. */
export type Slicing = number | { readonly axis: Axis; readonly parts: readonly [Slicing, Slicing] };

export interface Tile {
  readonly corner: number;
  readonly patch: Patch;
}

/** Every way to arrange these corners. There are 4 for two, 36 for three, 528 for four and 10,800 for five. */
export function slicingsOf(corners: readonly number[], notFirstAlong?: Axis): Slicing[] {
  if (corners.length === 1) return [...corners];
  const subsets = indices((1 << corners.length) - 1).slice(1);
  // Three parts in a line count once: the first part of a cut is not cut along the same axis.
  return AXES.filter((axis) => axis !== notFirstAlong).flatMap((axis) =>
    subsets.flatMap((subset) => {
      const seconds = slicingsOf(corners.filter((_, at) => ((subset >> at) & 1) === 0));
      const firsts = slicingsOf(
        corners.filter((_, at) => ((subset >> at) & 1) === 1),
        axis,
      );
      return firsts.flatMap((first) => seconds.map((second): Slicing => ({ axis, parts: [first, second] })));
    }),
  );
}

export function cornersIn(slicing: Slicing): number[] {
  return typeof slicing === "number" ? [slicing] : slicing.parts.flatMap(cornersIn);
}

/** The same arrangement with only those corners that are still needed. At least one must be. */
export function withOnly(slicing: Slicing, isNeeded: (corner: number) => boolean): Slicing {
  if (typeof slicing === "number") return slicing;
  const parts = slicing.parts.filter((part) => cornersIn(part).some(isNeeded)).map((part) => withOnly(part, isNeeded));
  return parts.length === 1 ? parts[0] : { ...slicing, parts: [parts[0], parts[1]] };
}

/** `areas` are those of the cells, by corner. It is undefined if some rectangle would be too narrow. */
export function tilesOf(
  slicing: Slicing,
  grid: SiteGrid,
  areas: readonly number[],
  patch = grid.whole,
): Tile[] | undefined {
  if (typeof slicing === "number") return [{ corner: slicing, patch }];
  const { axis, parts } = slicing;
  const perRow = axis === X_AXIS ? grid.site.height / grid.site.width : 1;
  const step = axis === X_AXIS ? 1 : 2;
  const gap = Math.ceil(GAP_ROWS * perRow - NOISE);
  const [least, leastAfter] = parts.map((part) =>
    leastExtent(part, axis, gap, step * Math.ceil((PLACING.leastDomain * perRow) / step)),
  );
  const steps = Math.floor((patch[axis.extent] - least - gap - leastAfter) / step);
  if (steps < 0) return undefined;
  function halvesAt(steps: number): Patch[] {
    const length = least + step * steps;
    const rest = { [axis.start]: patch[axis.start] + length + gap, [axis.extent]: patch[axis.extent] - length - gap };
    return [
      { ...patch, [axis.extent]: length },
      { ...patch, ...rest },
    ];
  }
  const demands = parts.map((part) => sum(cornersIn(part).map((corner) => areas[corner])));
  const fillsAt = (at: number): number[] => halvesAt(at).map((half, side) => demands[side] / grid.freeArea(half) || 0);
  const last = lastWhere(steps, (at) => fillsAt(at)[0] >= fillsAt(at)[1]);
  const cut = last < steps && Math.max(...fillsAt(last + 1)) < Math.max(...fillsAt(last)) ? last + 1 : last;
  const [first, second] = halvesAt(cut).map((half, side) => tilesOf(parts[side], grid, areas, half));
  return first && second && [...first, ...second];
}

function leastExtent(slicing: Slicing, axis: Axis, gap: number, ofTile: number): number {
  if (typeof slicing === "number") return ofTile;
  const [first, second] = slicing.parts.map((part) => leastExtent(part, axis, gap, ofTile));
  return slicing.axis === axis ? first + gap + second : Math.max(first, second);
}
