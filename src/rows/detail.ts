/**
 * Detailed placement by annealing on the sites.
 *
 * Problem: cells differ in width, and rows are nearly full, so few cells can simply trade places. A move exchanges two stretches of
 * equal length that cut no cell, in rows of the same supplies; or it lets a cell and its neighbour or a gap change sides.
 *
 * Invariant: the placement is legal after every move.
 *
 * Cost: a move takes time in the pins of the nets that it stretches.
 *
 * Source: annealing with a shrinking range, as in Sechen and Sangiovanni-Vincentelli, TimberWolf (1985).
 */
import { accepts } from "../base/annealing.js";
import { indices, largest, sum } from "../base/numbers.js";
import type { Random } from "../base/random.js";
import { type RowCells, type RowCore, type Seats, suitsTall } from "./cells.js";
import { DETAIL } from "./tuning.js";
import { CellWires } from "./wires.js";

const FREE = -1;

export class RowAnnealer {
  /** By row and site: the cell on it. Each row ends with a site that is never taken. */
  private readonly owner: Int32Array;
  private readonly stride: number;
  private readonly widest: number;
  private readonly wires: CellWires;
  /** The cells of the move on trial, and where they go. */
  private readonly moved: Int32Array;
  private readonly toRow: Int32Array;
  private readonly toSite: Int32Array;
  private movedCount = 0;

  /** It changes `seats`. */
  constructor(
    private readonly cells: RowCells,
    private readonly core: RowCore,
    private readonly seats: Seats,
    private readonly random: Random,
  ) {
    this.stride = core.sites + 1;
    this.owner = new Int32Array(this.stride * core.rows.length).fill(FREE);
    this.widest = Math.max(
      largest(cells.widths) + 2,
      Math.round((DETAIL.widestStretch * sum(cells.widths)) / cells.widths.length),
    );
    [this.moved, this.toRow, this.toSite] = indices(3).map(() => new Int32Array(4 * this.widest));
    this.wires = new CellWires(cells, seats);
    cells.widths.forEach((_, cell) => this.mark(cell, cell));
  }

  get meanNetLength(): number {
    return this.wires.meanLength();
  }

  /** `reach` is in rows' heights. */
  anneal(moves: number, temperature: number, reach: number): void {
    const { random, cells, wires } = this;
    const siteReach = (reach * cells.site.height) / cells.site.width;
    // Any uniform draw would do. This one decides which placement a seed gives.
    const mirrored = (): number => 1 - random();
    for (let move = 0; move < moves; move++) {
      // One draw has digits enough for all the choices of a move.
      let draw = random() * cells.widths.length;
      const cell = draw | 0;
      draw = (draw - cell) * 64;
      const kind = (draw | 0) / 64;
      this.movedCount = 0;
      const isLegal =
        kind < DETAIL.neighbourShare && cells.heights[cell] === 1
          ? this.passNeighbour(cell, draw % 1 < 1 / 2 ? -1 : 1)
          : this.exchange(
              cell,
              Math.round((2 * (draw % 1) - 1) * reach),
              Math.round((2 * random() - 1) * siteReach),
              (draw & 1) === 0,
            );
      if (!isLegal) continue;
      const rise = wires.tryMove(this.moved, this.toRow, this.toSite, this.movedCount);
      const isHopeless = rise > 0 && rise >= DETAIL.hopelessRise * temperature;
      if (!isHopeless && accepts(rise, temperature, mirrored)) this.commit();
      else wires.undo();
    }
  }

  private passNeighbour(cell: number, way: number): boolean {
    const { widths, heights } = this.cells;
    const row = this.seats.row[cell];
    const site = this.seats.site[cell];
    const beside = way < 0 ? site - 1 : site + widths[cell];
    if (beside < 0 || beside >= this.core.sites) return false;
    const other = this.owner[row * this.stride + beside];
    if (other !== FREE && heights[other] === 2) return false;
    this.add(cell, row, site + way * (other === FREE ? 1 : widths[other]));
    if (other !== FREE) this.add(other, row, this.seats.site[other] - way * widths[cell]);
    return true;
  }

  /** The stretches begin at the cell's left edge and grow to the right, or the other way round. */
  private exchange(cell: number, rowStep: number, siteStep: number, growsRight: boolean): boolean {
    const { rows, sites } = this.core;
    const width = this.cells.widths[cell];
    const isTall = this.cells.heights[cell] === 2;
    const row = this.seats.row[cell];
    const other = row + rowStep;
    if (other < 0 || other >= rows.length) return false;
    if (isTall ? !suitsTall(this.cells, this.core, cell, other) || Math.abs(rowStep) === 1 : rows[other] !== rows[row])
      return false;
    const way = growsRight ? 1 : -1;
    const edge = this.seats.site[cell] + (growsRight ? 0 : width);
    let otherEdge = edge + siteStep;
    if (otherEdge < 0 || otherEdge > sites) return false;
    while (!this.isCut(other, otherEdge, isTall)) otherEdge -= way;

    for (let length = width; length <= this.widest; length++) {
      const start = growsRight ? edge : edge - length;
      const otherStart = growsRight ? otherEdge : otherEdge - length;
      if (Math.min(start, otherStart) < 0 || Math.max(start, otherStart) + length > sites) return false;
      if (!this.isCut(row, edge + way * length, isTall) || !this.isCut(other, otherEdge + way * length, isTall))
        continue;
      if (rowStep === 0 && Math.abs(start - otherStart) < length) return false;
      return (
        this.carry(row, start, other, otherStart, length, isTall) &&
        this.carry(other, otherStart, row, start, length, isTall)
      );
    }
    return false;
  }

  /** Whether no cell lies across the left edge of a site, in this row and perhaps the next. */
  private isCut(row: number, site: number, isTall: boolean): boolean {
    const at = row * this.stride + site;
    const { owner } = this;
    if (site === 0) return true;
    return (owner[at] === FREE || owner[at] !== owner[at - 1]) && (!isTall || this.isCut(row + 1, site, false));
  }

  /** Adds the cells of a stretch to the move. False if one of them reaches out of its rows. */
  private carry(row: number, start: number, toRow: number, toStart: number, length: number, isTall: boolean): boolean {
    const { widths, heights } = this.cells;
    const isFlipped = this.core.rows[row] !== this.core.rows[toRow];
    for (let layer = 0; layer <= Number(isTall); layer++) {
      for (let site = start; site < start + length;) {
        const cell = this.owner[(row + layer) * this.stride + site];
        if (cell === FREE) {
          site++;
          continue;
        }
        if (heights[cell] === 1) this.add(cell, toRow + (isFlipped ? 1 - layer : layer), site - start + toStart);
        else if (!isTall || this.seats.row[cell] !== row) return false;
        else if (layer === 0) this.add(cell, toRow, site - start + toStart);
        site += widths[cell];
      }
    }
    return true;
  }

  private add(cell: number, row: number, site: number): void {
    this.moved[this.movedCount] = cell;
    this.toRow[this.movedCount] = row;
    this.toSite[this.movedCount++] = site;
  }

  private commit(): void {
    const { moved, movedCount, seats } = this;
    for (let at = 0; at < movedCount; at++) this.mark(moved[at], FREE);
    for (let at = 0; at < movedCount; at++) {
      seats.row[moved[at]] = this.toRow[at];
      seats.site[moved[at]] = this.toSite[at];
      this.mark(moved[at], moved[at]);
    }
    this.wires.keep();
  }

  private mark(cell: number, value: number): void {
    const first = this.seats.row[cell] * this.stride + this.seats.site[cell];
    const isTall = this.cells.heights[cell] === 2;
    for (let at = first; at < first + this.cells.widths[cell]; at++) {
      this.owner[at] = value;
      if (isTall) this.owner[at + this.stride] = value;
    }
  }
}
