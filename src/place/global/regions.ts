/**
 * Cuts the die into regions, each to be packed by a B*-tree of its own, so that a move disturbs only its region.
 *
 * Invariant: every region has the die's share of whitespace, and room to spare for its longest block.
 *
 * Cost: n log^2 n.
 *
 * Source: recursive bisection of a placement, as in the look-ahead legalisation of Kim, Lee and Markov's SimPL (2012).
 */
import { across, areaOf, type Axis, intersection, type Point, type Rect, X_AXIS, Y_AXIS } from "../../base/geometry.js";
import { clamp, largest, sum } from "../../base/numbers.js";
import { type Block, blockArea, heightRange, widthRange } from "../../model/design.js";
import type { GridProblem } from "../../model/grid.js";
import { splitRect } from "../rects.js";
import { FIRST_TREES } from "./tuning.js";

/** What the regions and their first trees are made from. `blocks` have the sizes of their slots. */
export interface TreeInput extends Pick<GridProblem, "rules" | "obstacles" | "outline"> {
  readonly blocks: readonly Block[];
  readonly centres: readonly Point[];
}

export interface Region {
  readonly rect: Rect;
  readonly members: readonly number[];
}

/** A region, or a cut between two parts that are cut further. */
export type Cutting = Region | RegionCut;

export interface RegionCut {
  readonly axis: Axis;
  /** The part of the rectangle that lies before the cut: now, and when it was made. */
  share: number;
  readonly firstShare: number;
  /** Whether it must stay where it was made. */
  readonly isRigid?: boolean;
  readonly parts: readonly [Cutting, Cutting];
}

export function regionsOf(cutting: Cutting): Region[] {
  return "parts" in cutting ? cutting.parts.flatMap(regionsOf) : [cutting];
}

/** The rectangles of the regions, in whole units, when all of them together take this one. */
export function rectsOf(cutting: Cutting, whole: Rect): Rect[] {
  if (!("parts" in cutting)) return [whole];
  const { axis, share, parts } = cutting;
  const halves = splitRect(whole, axis, Math.round(share * whole[axis.extent]));
  return parts.flatMap((part, at) => rectsOf(part, halves[at]));
}

/** The place along the axis that gives the part of `rect` before it this share of the area that obstacles leave. */
export function cutAt(rect: Rect, axis: Axis, share: number, obstacles: readonly Rect[]): number {
  const freeIn = (part: Rect): number =>
    areaOf(part) - sum(obstacles.map((obstacle) => areaOf(intersection(obstacle, part))));
  const wanted = share * freeIn(rect);
  let low = 0;
  let high = rect[axis.extent];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (freeIn({ ...rect, [axis.extent]: middle }) < wanted) low = middle;
    else high = middle;
  }
  return high;
}

export function cutIntoRegions(input: TreeInput, whole: Region, blocksPerRegion: number): Cutting {
  const { blocks, centres, obstacles } = input;
  const areas = blocks.map(blockArea);
  const spans = blocks.map((block) =>
    Math.max(widthRange(block)[0], heightRange(block)[0], Math.sqrt(blockArea(block))),
  );

  function isWideEnough({ rect, members }: Region): boolean {
    return FIRST_TREES.leastWidth * largest(members.map((block) => spans[block])) <= Math.min(rect.width, rect.height);
  }

  function splitAlong({ rect, members }: Region, axis: Axis, parts: number): Region[] | undefined {
    const sorted = members.toSorted((a, b) => centres[a][axis.start] - centres[b][axis.start]);
    const total = sum(sorted.map((block) => areas[block]));
    // Cutting off whole columns of a grid of square regions keeps the regions square.
    const squareColumns = Math.round(Math.sqrt((parts * rect[axis.extent]) / rect[across(axis).extent]));
    const columns = clamp(squareColumns, 2, parts);
    const ideal = Math.round((parts * Math.floor(columns / 2)) / columns) / parts;
    for (const stray of [0, 1, -1, 2, -2, 3, -3]) {
      const count = Math.round(sorted.length * (ideal + (FIRST_TREES.mostImbalance * stray) / 3));
      const low = sorted.slice(0, count);
      const high = sorted.slice(count);
      const extent = cutAt(rect, axis, sum(low.map((block) => areas[block])) / total, obstacles);
      const halves = splitRect(rect, axis, extent).map((half, at) => ({ rect: half, members: at === 0 ? low : high }));
      if (low.length > 0 && high.length > 0 && halves.every(isWideEnough)) return halves;
    }
    return undefined;
  }

  function cut(region: Region): Cutting {
    const parts = Math.round(region.members.length / blocksPerRegion);
    if (parts < 2) return region;
    const longer = region.rect.width >= region.rect.height ? X_AXIS : Y_AXIS;
    const halves = splitAlong(region, longer, parts) ?? splitAlong(region, across(longer), parts);
    if (!halves) return region;
    const axis = halves[0].rect.x === halves[1].rect.x ? Y_AXIS : X_AXIS;
    const share = halves[0].rect[axis.extent] / region.rect[axis.extent];
    return { axis, share, firstShare: share, parts: [cut(halves[0]), cut(halves[1])] };
  }

  return cut(whole);
}
