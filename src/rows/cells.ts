/** Cells that have their supplies, as the placer sees them. */
import { boxAround, halfPerimeter, type Point, type Rect, type Size } from "../base/geometry.js";
import { largest, sum } from "../base/numbers.js";
import type { RowMetrics } from "../model/rows.js";

/** A cell lies only on sites of its own class. In mixed rows, those are the two supplies. */
export const HIGH = 0;
export const LOW = 1;
/** A level-converting flip-flop needs both supplies, so it lies across a high and a low row. */
export const CONVERTING = 254;
/** No cell lies on such a site. */
export const BLOCKED = 255;

export interface RowCells {
  readonly site: Size;
  /** By cell: its width in sites, its height of one or two rows, and its class. */
  readonly widths: Int32Array;
  readonly heights: Uint8Array;
  readonly classes: Uint8Array;
  readonly nets: readonly (readonly number[])[];
  /** By net: how many times its length counts, and the box around its fixed pins. By default, once and none. */
  readonly netWeights?: ArrayLike<number>;
  readonly pads?: readonly (Rect | undefined)[];
  /** The number of neighbouring rows that must have the same supply. It is 2 where every other row is flipped, so that two share a rail. */
  readonly rowGroup: number;
  /** If the cells are a block of a floorplan: the size of that block. */
  readonly outline?: Size;
}

/** What the supplies are chosen for. By default, the cycle time is the longest path on the high supply. */
export interface SupplyGoal {
  readonly cycleTime: number | undefined;
  readonly isMixed: boolean;
  readonly highOutputs: boolean;
}

/** Cells with the power and the delay that their supplies give. */
export interface SuppliedCells extends RowCells, Pick<RowMetrics, "power" | "criticalDelay"> {
  readonly names: readonly string[];
  /** By cell, for shifters that were added: the pin that drives each. */
  readonly shifts?: readonly (string | undefined)[];
}

const USUAL_UTILISATION = 0.8;
/** A number of sites or rows that is this close to a whole number is taken to be that number. */
export const NOISE = 1e-6;

export interface CoreSize {
  readonly rowCount: number;
  readonly sites: number;
}

export interface RowCore extends CoreSize {
  /** By row, and within that by site. */
  readonly classes: Uint8Array;
}

/** A core in which each row has one class. */
export function coreOfRows(rows: Uint8Array, sites: number): RowCore {
  const classes = new Uint8Array(rows.length * sites);
  rows.forEach((supply, row) => classes.fill(supply, row * sites, (row + 1) * sites));
  return { rowCount: rows.length, sites, classes };
}

export const classAt = ({ classes, sites }: RowCore, row: number, site: number): number => classes[row * sites + site];

/** By cell: its lower left corner. */
export interface Positions {
  readonly row: Int32Array;
  readonly site: Int32Array;
}

/** Whether a cell two rows tall may have its foot on this site. */
export function suitsTall(cells: RowCells, core: RowCore, cell: number, row: number, site: number): boolean {
  if (row + 1 >= core.rowCount) return false;
  const own = cells.classes[cell];
  const lower = classAt(core, row, site);
  const upper = classAt(core, row + 1, site);
  if (own === CONVERTING) return lower !== upper;
  return row % cells.rowGroup === 0 && lower === own && upper === own;
}

/** The sites that a cell takes in the rows of a supply. */
export function sitesOn({ widths, heights, classes }: RowCells, cell: number, supply: number): number {
  return widths[cell] * (classes[cell] === supply ? heights[cell] : Number(classes[cell] === CONVERTING));
}

/** By supply: the sites that all cells take. */
export function demandOf(cells: RowCells): number[] {
  return [HIGH, LOW].map((supply) => sum(cells.widths.map((_, cell) => sitesOn(cells, cell, supply))));
}

/** The outline's whole sites. With a utilisation, the core has the outline's shape or is about square, and is filled at most so far. */
export function coreSize(cells: RowCells, utilisation: number | undefined): CoreSize {
  const { site, widths, heights, rowGroup, outline } = cells;
  const whole = (length: number, step: number): number => Math.max(1, Math.floor(length / step + NOISE));
  if (outline && utilisation === undefined)
    return { rowCount: whole(outline.height, site.height), sites: whole(outline.width, site.width) };
  const demands = demandOf(cells);
  const all = sum(demands) / (utilisation ?? USUAL_UTILISATION);
  const fewestRows = demands.includes(0) ? largest(heights) : rowGroup + 1;
  const tallness = outline ? outline.height / outline.width : 1;
  const rowCount = Math.max(fewestRows, Math.round(Math.sqrt((all * site.width * tallness) / site.height)));
  return { rowCount, sites: Math.max(largest(widths), Math.ceil(all / rowCount - NOISE)) };
}

export function wirelengthOf({ nets, widths, heights, site }: RowCells, positions: Positions): number {
  const centreOf = (cell: number): Point => ({
    x: (positions.site[cell] + widths[cell] / 2) * site.width,
    y: (positions.row[cell] + heights[cell] / 2) * site.height,
  });
  return sum(nets.map((net) => halfPerimeter(boxAround(net.map(centreOf)))));
}
