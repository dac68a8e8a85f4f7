/** The grid of sites on a die: one that fills a rectangle, or the one that a DEF's rows lie on. */
import { freeRects } from "../../base/free-space.js";
import { areaOf, boxAroundRects, intersection, overlap, type Rect, type Size } from "../../base/geometry.js";
import { groupedBy } from "../../base/grouping.js";
import { leastBy, sum } from "../../base/numbers.js";
import { roundedInwards, roundedOutwards } from "../../base/rounding.js";
import type { DefFloor } from "../../model/originals.js";
import type { Floor } from "../task.js";
import { tidy, tidyRect, TOLERANCE } from "./process.js";

/** Its `cutOuts` are the places where the grid has no rows to begin with. */
export type RowGrid = Pick<Floor, "origin" | "rowCount" | "sites" | "isFirstRowFlipped" | "cutOuts">;

type Row = DefFloor["rows"][number];

/** Its sites lie at whole steps from the die's corner, as the tracks do. */
export function gridWithin(core: Rect, site: Size): RowGrid {
  const { x, y, width, height } = roundedInwards(core, { x: site.width, y: site.height });
  return {
    origin: { x: tidy(x), y: tidy(y) },
    rowCount: Math.round(height / site.height),
    sites: Math.round(width / site.width),
    isFirstRowFlipped: false,
    cutOuts: [],
  };
}

/**
 * The rows that share the largest grid, in which rows are upright and flipped by turns, and the strays that do not.
 * Rows of a taller site lie over those of the usual one, and are passed over. It is undefined if no other row is left.
 */
export function gridOfRows(rows: readonly Row[], site: Size): { grid: RowGrid; strays: number } | undefined {
  const usual = rows.filter(({ height }) => Math.abs(height - site.height) < TOLERANCE);
  const phase = (position: number, period: number): number => {
    const steps = Math.round(period / TOLERANCE);
    return ((Math.round(position / TOLERANCE) % steps) + steps) % steps;
  };
  const gridKey = ({ x, y, isFlipped }: Row): string =>
    `${phase(x, site.width)} ${phase(isFlipped ? y + site.height : y, 2 * site.height)}`;
  const kept = leastBy(groupedBy(usual, gridKey), (some) => -sum(some.map(areaOf)));
  if (!kept) return undefined;
  const box = tidyRect(boxAroundRects(kept));
  const origin = { x: box.x, y: box.y };
  const onGrid = kept.map((row) => inSites(row, origin, site, roundedInwards));
  const whole = boxAroundRects(onGrid);
  const grid = {
    origin,
    rowCount: whole.height,
    sites: whole.width,
    isFirstRowFlipped: kept[onGrid.findIndex(({ y }) => y === 0)].isFlipped,
    cutOuts: freeRects(onGrid, whole).map((gap) => inMicrons(gap, origin, site)),
  };
  const isCovered = (row: Row): boolean => kept.some((other) => overlap(row, other, TOLERANCE));
  const keptRows = new Set(kept);
  return { grid, strays: rows.filter((row) => !keptRows.has(row) && !isCovered(row)).length };
}

export function boxOf({ origin, rowCount, sites }: RowGrid, site: Size): Rect {
  return tidyRect({ ...origin, width: sites * site.width, height: rowCount * site.height });
}

/** The area of the whole sites in a part of the die that none of `taken` touches. */
export function areaOfSites(grid: RowGrid, site: Size, taken: readonly Rect[], part = boxOf(grid, site)): number {
  const whole = { x: 0, y: 0, width: grid.sites, height: grid.rowCount };
  const within = intersection(whole, inSites(part, grid.origin, site, roundedInwards));
  const covered = [...grid.cutOuts, ...taken].map((rect) => inSites(rect, grid.origin, site, roundedOutwards));
  return areaOf(site) * sum(freeRects(covered, within).map(areaOf));
}

/** The largest part of a rectangle that is made of whole sites. */
export function sitesIn(rect: Rect, { origin }: RowGrid, site: Size): Rect {
  return inMicrons(inSites(rect, origin, site, roundedInwards), origin, site);
}

function inMicrons({ x, y, width, height }: Rect, origin: Floor["origin"], site: Size): Rect {
  return tidyRect({
    x: origin.x + x * site.width,
    y: origin.y + y * site.height,
    width: width * site.width,
    height: height * site.height,
  });
}

/** In sites and rows from the origin. */
function inSites(rect: Rect, origin: Floor["origin"], site: Size, rounded: (rect: Rect) => Rect): Rect {
  return rounded({
    x: (rect.x - origin.x) / site.width,
    y: (rect.y - origin.y) / site.height,
    width: rect.width / site.width,
    height: rect.height / site.height,
  });
}
