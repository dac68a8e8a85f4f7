/**
 * Cuts the rows into rectangles, each for one supply.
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

/** Cells on one supply that are to have a rectangle. */
export interface Leaf {
  readonly corner: number;
  readonly area: number;
}

/** A leaf, or two parts in their order along an axis. */
export type Slicing<T extends Leaf = Leaf> =
  T | { readonly axis: Axis; readonly parts: readonly [Slicing<T>, Slicing<T>] };

export interface Tile extends Leaf {
  readonly patch: Patch;
}

/** Every way to arrange these leaves. There are 4 for two, 36 for three, 528 for four and 10,800 for five. */
export function slicingsOf<T extends Leaf>(leaves: readonly T[], notFirstAlong?: Axis): Slicing<T>[] {
  if (leaves.length === 1) return [...leaves];
  const subsets = indices((1 << leaves.length) - 1).slice(1);
  // Three parts in a line count once: the first part of a cut is not cut along the same axis.
  return AXES.filter((axis) => axis !== notFirstAlong).flatMap((axis) =>
    subsets.flatMap((subset) => {
      const side = (bit: number): T[] => leaves.filter((_, at) => ((subset >> at) & 1) === bit);
      const seconds = slicingsOf(side(0));
      return slicingsOf(side(1), axis).flatMap((first) =>
        seconds.map((second): Slicing<T> => ({ axis, parts: [first, second] })),
      );
    }),
  );
}

export function inLine<T extends Leaf>([first, ...rest]: readonly T[], axis: Axis): Slicing<T> {
  return rest.length === 0 ? first : { axis, parts: [first, inLine(rest, axis)] };
}

/** In the order of the tiles. */
export function leavesOf<T extends Leaf>(slicing: Slicing<T>): T[] {
  return "parts" in slicing ? slicing.parts.flatMap(leavesOf) : [slicing];
}

/** The same arrangement with other leaves, and without those that become undefined. */
export function withLeaves(slicing: Slicing, change: (leaf: Leaf) => Leaf | undefined): Slicing | undefined {
  if (!("parts" in slicing)) return change(slicing);
  const [first, second] = slicing.parts.map((part) => withLeaves(part, change));
  return first && second ? { ...slicing, parts: [first, second] } : (first ?? second);
}

/** It is undefined if some rectangle would be too narrow. */
export function tilesOf(slicing: Slicing, grid: SiteGrid, patch = grid.whole): Tile[] | undefined {
  if (!("parts" in slicing)) return [{ corner: slicing.corner, area: slicing.area, patch }];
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
  const demands = parts.map((part) => sum(leavesOf(part).map(({ area }) => area)));
  const fillsAt = (at: number): number[] => halvesAt(at).map((half, side) => demands[side] / grid.freeArea(half) || 0);
  const last = lastWhere(steps, (at) => fillsAt(at)[0] >= fillsAt(at)[1]);
  const cut = last < steps && Math.max(...fillsAt(last + 1)) < Math.max(...fillsAt(last)) ? last + 1 : last;
  const [first, second] = halvesAt(cut).map((half, side) => tilesOf(parts[side], grid, half));
  return first && second && [...first, ...second];
}

function leastExtent(slicing: Slicing, axis: Axis, gap: number, ofTile: number): number {
  if (!("parts" in slicing)) return ofTile;
  const [first, second] = slicing.parts.map((part) => leastExtent(part, axis, gap, ofTile));
  return slicing.axis === axis ? first + gap + second : Math.max(first, second);
}
