/** Cells that have their supplies, as the placer sees them. */
import { boxAround, halfPerimeter, type Point, type Size } from "../base/geometry.js";
import { largest, sum } from "../base/numbers.js";
import type { RowMetrics } from "../model/rows.js";

/** The classes of cells. A level-converting flip-flop needs both supplies, so it lies across a high and a low row. */
export const HIGH = 0;
export const LOW = 1;
export const CONVERTING = 2;

export interface RowCells {
  readonly site: Size;
  /** By cell: its width in sites, its height of one or two rows, and its class. */
  readonly widths: Int32Array;
  readonly heights: Uint8Array;
  readonly classes: Uint8Array;
  readonly nets: readonly (readonly number[])[];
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

export interface RowCore {
  readonly sites: number;
  /** By row: `HIGH` or `LOW`. */
  readonly rows: Uint8Array;
}

/** By cell: its lower left corner. */
export interface Positions {
  readonly row: Int32Array;
  readonly site: Int32Array;
}

/** Whether a cell two rows tall may have its foot in this row. */
export function suitsTall({ classes, rowGroup }: RowCells, { rows }: RowCore, cell: number, row: number): boolean {
  if (row + 1 >= rows.length) return false;
  if (classes[cell] === CONVERTING) return rows[row] !== rows[row + 1];
  return row % rowGroup === 0 && rows[row] === classes[cell] && rows[row + 1] === classes[cell];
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
