/**
 * Detailed placement by annealing on the sites.
 *
 * Problem: cells differ in width, and rows are nearly full, so few cells can simply trade places. A move exchanges two stretches of
 * equal length that cut no cell, on sites of the same classes; or it lets a cell and its neighbour or a gap change sides.
 *
 * Invariant: the placement is legal after every move.
 *
 * Cost: a move takes time in the pins of the nets that it stretches.
 *
 * Source: annealing with a shrinking range, as in Sechen and Sangiovanni-Vincentelli, TimberWolf (1985).
 */
import { accepts } from "../base/annealing.js";
import { largest, sum } from "../base/numbers.js";
import type { Random } from "../base/random.js";
import { classAt, type Positions, type RowCells, type RowCore, suitsTall } from "./cells.js";
import { DETAIL } from "./tuning.js";
import { CellWires, type Move } from "./wires.js";

const FREE = -1;

export class RowAnnealer {
  /** By row and site: the cell on it. Each row ends with a site that is never taken. */
  private readonly owner: Int32Array;
  private readonly stride: number;
  private readonly widest: number;
  readonly wires: CellWires;
  private readonly move: Move;

  /** It changes `positions`. */
  constructor(
    private readonly cells: RowCells,
    private readonly core: RowCore,
    private readonly positions: Positions,
    private readonly random: Random,
  ) {
    this.stride = core.sites + 1;
    this.owner = new Int32Array(this.stride * core.rowCount).fill(FREE);
    this.widest = Math.max(
      largest(cells.widths) + 2,
      Math.round((DETAIL.widestStretch * sum(cells.widths)) / cells.widths.length),
    );
    const most = 4 * this.widest;
    this.move = { cells: new Int32Array(most), row: new Int32Array(most), site: new Int32Array(most), count: 0 };
    this.wires = new CellWires(cells, positions);
    cells.widths.forEach((_, cell) => this.mark(cell, cell));
  }

  /** `reach` is in row heights. By default, a move may begin at any cell. */
  anneal(moves: number, temperature: number, reach: number, among?: readonly number[]): void {
    const { random, cells, wires, move } = this;
    const siteReach = (reach * cells.site.height) / cells.site.width;
    // The mirrored draw is just as uniform. Dropping it would change the placement that each seed gives.
    const mirrored = (): number => 1 - random();
    for (let tried = 0; tried < moves; tried++) {
      // One draw has digits enough for all the choices of a move.
      let draw = random() * (among ?? cells.widths).length;
      const drawn = draw | 0;
      const cell = among ? among[drawn] : drawn;
      draw = (draw - drawn) * 64;
      const kind = (draw | 0) / 64;
      move.count = 0;
      const isLegal =
        kind < DETAIL.neighbourShare && cells.heights[cell] === 1
          ? this.swapWithNeighbour(cell, draw % 1 < 1 / 2 ? -1 : 1)
          : this.exchange(
              cell,
              Math.round((2 * (draw % 1) - 1) * reach),
              Math.round((2 * random() - 1) * siteReach),
              (draw & 1) === 0,
            );
      if (!isLegal) continue;
      const rise = wires.tryMove(move);
      const isHopeless = rise > 0 && rise >= DETAIL.hopelessRise * temperature;
      if (!isHopeless && accepts(rise, temperature, mirrored)) this.commit();
      else wires.undo(move);
    }
  }

  private swapWithNeighbour(cell: number, direction: number): boolean {
    const { widths, heights } = this.cells;
    const row = this.positions.row[cell];
    const site = this.positions.site[cell];
    const beside = direction < 0 ? site - 1 : site + widths[cell];
    if (beside < 0 || beside >= this.core.sites) return false;
    if (classAt(this.core, row, beside) !== this.cells.classes[cell]) return false;
    const other = this.owner[row * this.stride + beside];
    if (other !== FREE && heights[other] === 2) return false;
    this.add(cell, row, site + direction * (other === FREE ? 1 : widths[other]));
    if (other !== FREE) this.add(other, row, this.positions.site[other] - direction * widths[cell]);
    return true;
  }

  /** The stretches begin at the cell's left edge and grow to the right, or the other way round. */
  private exchange(cell: number, rowStep: number, siteStep: number, growsRight: boolean): boolean {
    const { rowCount, sites } = this.core;
    const width = this.cells.widths[cell];
    const isTall = this.cells.heights[cell] === 2;
    const row = this.positions.row[cell];
    const other = row + rowStep;
    if (other < 0 || other + Number(isTall) >= rowCount || (isTall && Math.abs(rowStep) === 1)) return false;
    const direction = growsRight ? 1 : -1;
    const edge = this.positions.site[cell] + (growsRight ? 0 : width);
    let otherEdge = edge + siteStep;
    if (otherEdge < 0 || otherEdge > sites) return false;
    while (!this.isBoundary(other, otherEdge, isTall)) otherEdge -= direction;

    for (let length = width; length <= this.widest; length++) {
      const start = growsRight ? edge : edge - length;
      const otherStart = growsRight ? otherEdge : otherEdge - length;
      if (Math.min(start, otherStart) < 0 || Math.max(start, otherStart) + length > sites) return false;
      if (
        !this.isBoundary(row, edge + direction * length, isTall) ||
        !this.isBoundary(other, otherEdge + direction * length, isTall)
      )
        continue;
      if (rowStep === 0 && Math.abs(start - otherStart) < length) return false;
      if (!this.suits(cell, row, start, length) || !this.suits(cell, other, otherStart, length)) return false;
      return (
        this.carry(row, start, other, otherStart, length, isTall) &&
        this.carry(other, otherStart, row, start, length, isTall)
      );
    }
    return false;
  }

  /** Whether the cell could lie anywhere in this stretch. */
  private suits(cell: number, row: number, start: number, length: number): boolean {
    const { cells, core } = this;
    const isTall = cells.heights[cell] === 2;
    for (let site = start; site < start + length; site++)
      if (isTall ? !suitsTall(cells, core, cell, row, site) : classAt(core, row, site) !== cells.classes[cell])
        return false;
    return true;
  }

  /** Whether no cell lies across the left edge of a site, in this row and perhaps the next. */
  private isBoundary(row: number, site: number, isTall: boolean): boolean {
    const at = row * this.stride + site;
    const { owner } = this;
    if (site === 0) return true;
    return (owner[at] === FREE || owner[at] !== owner[at - 1]) && (!isTall || this.isBoundary(row + 1, site, false));
  }

  /** Adds the cells of a stretch to the move. False if one of them reaches out of its rows. */
  private carry(row: number, start: number, toRow: number, toStart: number, length: number, isTall: boolean): boolean {
    const { widths, heights } = this.cells;
    const isFlipped = classAt(this.core, row, start) !== classAt(this.core, toRow, toStart);
    for (let layer = 0; layer <= Number(isTall); layer++) {
      for (let site = start; site < start + length;) {
        const cell = this.owner[(row + layer) * this.stride + site];
        if (cell === FREE) {
          site++;
          continue;
        }
        if (heights[cell] === 1) this.add(cell, toRow + (isFlipped ? 1 - layer : layer), site - start + toStart);
        else if (!isTall || this.positions.row[cell] !== row) return false;
        else if (layer === 0) this.add(cell, toRow, site - start + toStart);
        site += widths[cell];
      }
    }
    return true;
  }

  private add(cell: number, row: number, site: number): void {
    const at = this.move.count++;
    this.move.cells[at] = cell;
    this.move.row[at] = row;
    this.move.site[at] = site;
  }

  private commit(): void {
    const { cells: moved, row, site, count } = this.move;
    for (let at = 0; at < count; at++) this.mark(moved[at], FREE);
    for (let at = 0; at < count; at++) {
      this.positions.row[moved[at]] = row[at];
      this.positions.site[moved[at]] = site[at];
      this.mark(moved[at], moved[at]);
    }
    this.wires.keep();
  }

  private mark(cell: number, value: number): void {
    const first = this.positions.row[cell] * this.stride + this.positions.site[cell];
    const isTall = this.cells.heights[cell] === 2;
    for (let at = first; at < first + this.cells.widths[cell]; at++) {
      this.owner[at] = value;
      if (isTall) this.owner[at + this.stride] = value;
    }
  }
}
