/** The weighted half perimeters of the nets between cells, kept in step with moves that are tried, and then kept or undone. */
import { groupByKey, type Grouping } from "../base/grouping.js";
import { indices, sum } from "../base/numbers.js";
import type { Positions, RowCells } from "./cells.js";
import { DETAIL } from "./tuning.js";

/** A move on trial: its first `count` cells, and where each goes. */
export interface Move extends Positions {
  readonly cells: Int32Array;
  count: number;
}

export class CellWires {
  /** By twice a cell: its centre's x in half sites, and its y in half rows. The corners of the nets' pads follow the cells. */
  private readonly centres: Int32Array;
  private readonly lengths: Float64Array;
  private readonly weights: Float64Array;
  /** The cells of each net, and the nets of each cell. */
  private readonly cellsOf: Grouping;
  private readonly netsOf: Grouping;
  /** The first `netCount` of these are the nets of the move on trial, and their new lengths. */
  private readonly trialNets: Int32Array;
  private readonly trialLengths: Float64Array;
  private netCount = 0;
  /** By net: the last trial that it was in. */
  private readonly stamps: Float64Array;
  private stamp = 0;

  constructor(
    private readonly cells: RowCells,
    private readonly positions: Positions,
  ) {
    const { site, widths, netWeights, pads } = cells;
    const counted = indices(cells.nets.length).filter((net) => cells.nets[net].length <= DETAIL.mostPins);
    const corners: number[] = [];
    const cornerAt = (x: number, y: number): number =>
      widths.length + corners.push(Math.round((2 * x) / site.width), Math.round((2 * y) / site.height)) / 2 - 1;
    const nets = counted.map((net) => {
      const box = pads?.[net];
      const fixed = box ? [cornerAt(box.x, box.y), cornerAt(box.x + box.width, box.y + box.height)] : [];
      return [...cells.nets[net], ...fixed];
    });
    const pointCount = widths.length + corners.length / 2;
    this.weights = Float64Array.from(counted, (net) => netWeights?.[net] ?? 1);
    const pinCells = nets.flat();
    const pinNets = nets.flatMap((net, at) => net.map(() => at));
    const across = ({ first, items }: Grouping, ends: readonly number[]): Grouping => ({
      first,
      items: items.map((pin) => ends[pin]),
    });
    this.cellsOf = across(groupByKey(pinNets, nets.length), pinCells);
    this.netsOf = across(groupByKey(pinCells, pointCount), pinNets);
    this.centres = new Int32Array(2 * pointCount);
    this.centres.set(corners, 2 * widths.length);
    cells.widths.forEach((_, cell) => this.put(cell, positions.row[cell], positions.site[cell]));
    this.lengths = Float64Array.from(nets, (_, net) => this.lengthOf(net));
    this.trialNets = new Int32Array(nets.length);
    this.trialLengths = new Float64Array(nets.length);
    this.stamps = new Float64Array(nets.length);
  }

  meanLength(): number {
    return sum(this.lengths) / (this.lengths.length || 1);
  }

  /** Returns by how much the wires would grow. */
  tryMove({ cells: moved, row, site, count }: Move): number {
    const { stamps, trialNets, trialLengths, lengths } = this;
    const { first, items } = this.netsOf;
    for (let at = 0; at < count; at++) this.put(moved[at], row[at], site[at]);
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
    this.netCount = netCount;
    return rise;
  }

  keep(): void {
    for (let at = 0; at < this.netCount; at++) this.lengths[this.trialNets[at]] = this.trialLengths[at];
  }

  undo({ cells: moved, count }: Move): void {
    const { row, site } = this.positions;
    for (let at = 0; at < count; at++) this.put(moved[at], row[moved[at]], site[moved[at]]);
  }

  private put(cell: number, row: number, site: number): void {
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
    return (this.weights[net] * ((right - left) * width + (top - bottom) * height)) / 2;
  }
}

/** The lesser of an integer and 0. It has no branch, since the processor cannot guess which pin of a net lies furthest out. */
function belowZero(value: number): number {
  return value & (value >> 31);
}
