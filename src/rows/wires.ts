/** The half perimeters of the nets between cells, kept in step with moves that are tried, and then kept or undone. */
import { groupByKey, type Grouping } from "../base/grouping.js";
import { sum } from "../base/numbers.js";
import type { RowCells, Seats } from "./cells.js";
import { DETAIL } from "./tuning.js";

export class CellWires {
  /** By twice a cell: its centre's x in half sites, and its y in half rows. */
  private readonly centres: Int32Array;
  private readonly lengths: Float64Array;
  /** The cells of each net, and the nets of each cell. */
  private readonly cellsOf: Grouping;
  private readonly netsOf: Grouping;
  /** Of the move on trial: its nets with their new lengths, and its cells with their old centres. */
  private readonly trialNets: Int32Array;
  private readonly trialLengths: Float64Array;
  private readonly formerCentres: Int32Array;
  private trialCells: Int32Array = new Int32Array();
  private netCount = 0;
  private cellCount = 0;
  /** By net: the last trial that it was in. */
  private readonly stamps: Float64Array;
  private stamp = 0;

  constructor(
    private readonly cells: RowCells,
    seats: Seats,
  ) {
    const nets = cells.nets.filter(({ length }) => length <= DETAIL.mostPins);
    const pinCells = nets.flat();
    const pinNets = nets.flatMap((net, at) => net.map(() => at));
    const across = ({ first, items }: Grouping, ends: readonly number[]): Grouping => ({
      first,
      items: items.map((pin) => ends[pin]),
    });
    this.cellsOf = across(groupByKey(pinNets, nets.length), pinCells);
    this.netsOf = across(groupByKey(pinCells, cells.widths.length), pinNets);
    this.centres = new Int32Array(2 * cells.widths.length);
    cells.widths.forEach((_, cell) => this.seat(cell, seats.row[cell], seats.site[cell]));
    this.formerCentres = new Int32Array(this.centres.length);
    this.lengths = Float64Array.from(nets, (_, net) => this.lengthOf(net));
    this.trialNets = new Int32Array(nets.length);
    this.trialLengths = new Float64Array(nets.length);
    this.stamps = new Float64Array(nets.length);
  }

  meanLength(): number {
    return sum(this.lengths) / (this.lengths.length || 1);
  }

  /** Returns by how much the wires would grow. */
  tryMove(moved: Int32Array, rows: Int32Array, sites: Int32Array, count: number): number {
    const { centres, formerCentres, stamps, trialNets, trialLengths, lengths } = this;
    const { first, items } = this.netsOf;
    for (let at = 0; at < count; at++) {
      const cell = moved[at];
      formerCentres[2 * at] = centres[2 * cell];
      formerCentres[2 * at + 1] = centres[2 * cell + 1];
      this.seat(cell, rows[at], sites[at]);
    }
    const stamp = ++this.stamp;
    let netCount = 0;
    let rise = 0;
    for (let at = 0; at < count; at++) {
      for (let slot = first[moved[at]]; slot < first[moved[at] + 1]; slot++) {
        const net = items[slot];
        if (stamps[net] === stamp) continue;
        stamps[net] = stamp;
        trialNets[netCount] = net;
        rise += (trialLengths[netCount++] = this.lengthOf(net)) - lengths[net];
      }
    }
    this.trialCells = moved;
    this.cellCount = count;
    this.netCount = netCount;
    return rise;
  }

  keep(): void {
    for (let at = 0; at < this.netCount; at++) this.lengths[this.trialNets[at]] = this.trialLengths[at];
  }

  undo(): void {
    const { centres, formerCentres, trialCells } = this;
    for (let at = 0; at < this.cellCount; at++) {
      centres[2 * trialCells[at]] = formerCentres[2 * at];
      centres[2 * trialCells[at] + 1] = formerCentres[2 * at + 1];
    }
  }

  private seat(cell: number, row: number, site: number): void {
    this.centres[2 * cell] = 2 * site + this.cells.widths[cell];
    this.centres[2 * cell + 1] = 2 * row + this.cells.heights[cell];
  }

  private lengthOf(net: number): number {
    const { centres } = this;
    const { first, items } = this.cellsOf;
    let slot = first[net];
    let left = centres[2 * items[slot]];
    let bottom = centres[2 * items[slot] + 1];
    let right = left;
    let top = bottom;
    while (++slot < first[net + 1]) {
      const x = centres[2 * items[slot]];
      const y = centres[2 * items[slot] + 1];
      left += belowZero(x - left);
      right -= belowZero(right - x);
      bottom += belowZero(y - bottom);
      top -= belowZero(top - y);
    }
    const { width, height } = this.cells.site;
    return ((right - left) * width + (top - bottom) * height) / 2;
  }
}

/** The lesser of an integer and 0. It has no branch, since the processor cannot guess which pin of a net lies furthest out. */
function belowZero(value: number): number {
  return value & (value >> 31);
}
