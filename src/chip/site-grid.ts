/** The sites of a floor, and which of them are free. */
import type { Point, Rect, Size } from "../base/geometry.js";
import { clamp } from "../base/numbers.js";
import { NOISE } from "../rows/cells.js";
import type { Floor } from "./task.js";

/** A site that no row passes, one that is in a row but taken for good, and one that a cell may have. */
export const NO_ROW = 0;
export const TAKEN = 1;
export const FREE = 2;

/** A rectangle of sites: `x` and `width` count sites, and `y` and `height` rows. */
export type Patch = Rect;

export class SiteGrid {
  /** Even rows are upright. If the floor's first row is flipped, the grid has one more below it, which is no row. */
  readonly origin: Point;
  readonly whole: Patch;
  /** By row, and within that by site. */
  readonly states: Uint8Array;
  /** With one more row and one more site: the free sites below and left of each corner. */
  private readonly freeBefore: Int32Array;

  constructor(
    readonly floor: Floor,
    readonly site: Size,
  ) {
    const { origin, sites, rowCount, isFirstRowFlipped, cutOuts, obstacles, fixed } = floor;
    const below = Number(isFirstRowFlipped);
    this.origin = { x: origin.x, y: origin.y - below * site.height };
    this.whole = { x: 0, y: 0, width: sites, height: rowCount + below };
    this.states = new Uint8Array(sites * this.whole.height).fill(FREE, below * sites);
    const lower = (rect: Rect, state: number): void =>
      this.forEachSite(this.touchedBy(rect), (at) => (this.states[at] = Math.min(this.states[at], state)));
    for (const rect of [...obstacles, ...fixed.values()]) lower(rect, TAKEN);
    for (const rect of cutOuts) lower(rect, NO_ROW);

    const stride = sites + 1;
    this.freeBefore = new Int32Array(stride * (this.whole.height + 1));
    for (let row = 0; row < this.whole.height; row++) {
      let inRow = 0;
      for (let column = 0; column < sites; column++) {
        inRow += Number(this.states[row * sites + column] === FREE);
        this.freeBefore[(row + 1) * stride + column + 1] = this.freeBefore[row * stride + column + 1] + inRow;
      }
    }
  }

  /** In µm². */
  freeArea({ x, y, width, height }: Patch): number {
    if (width <= 0 || height <= 0) return 0;
    const before = (column: number, row: number): number => this.freeBefore[row * (this.whole.width + 1) + column];
    const count = before(x + width, y + height) - before(x, y + height) - before(x + width, y) + before(x, y);
    return count * this.site.width * this.site.height;
  }

  rectOf({ x, y, width, height }: Patch): Rect {
    const { origin, site } = this;
    return {
      x: origin.x + x * site.width,
      y: origin.y + y * site.height,
      width: width * site.width,
      height: height * site.height,
    };
  }

  /** The sites that a rectangle overlaps. */
  touchedBy(rect: Rect): Patch {
    return this.patchOf(
      rect,
      (low) => Math.floor(low + NOISE),
      (high) => Math.ceil(high - NOISE),
    );
  }

  /** The sites that lie wholly in a rectangle. */
  within(rect: Rect): Patch {
    return this.patchOf(
      rect,
      (low) => Math.ceil(low - NOISE),
      (high) => Math.floor(high + NOISE),
    );
  }

  /** Visits the index of each site, as in `states`. */
  forEachSite({ x, y, width, height }: Patch, visit: (at: number) => void): void {
    for (let row = y; row < y + height; row++)
      for (let column = x; column < x + width; column++) visit(row * this.whole.width + column);
  }

  private patchOf(rect: Rect, roundLow: (low: number) => number, roundHigh: (high: number) => number): Patch {
    const { origin, site, whole } = this;
    const left = (rect.x - origin.x) / site.width;
    const bottom = (rect.y - origin.y) / site.height;
    const x = clamp(roundLow(left), 0, whole.width);
    const y = clamp(roundLow(bottom), 0, whole.height);
    const right = clamp(roundHigh(left + rect.width / site.width), x, whole.width);
    const top = clamp(roundHigh(bottom + rect.height / site.height), y, whole.height);
    return { x, y, width: right - x, height: top - y };
  }
}
