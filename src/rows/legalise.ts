/**
 * From a global placement to sites in rows of the right supply.
 *
 * Problem: the least displacement. Cells two rows tall take the nearest free place that suits them, and cut the rows
 * into segments. Those are divided into bins, and a minimum-cost flow for each supply says how much must go from each bin to its
 * neighbours. The cells that lie furthest that way go. Each segment is then packed in the order of its cells.
 *
 * Invariant: a segment is never given more than it holds. A cell that rounding leaves over goes to the nearest one with room.
 *
 * Cost: a flow on a grid of bins, and a sort of each bin and segment.
 *
 * Source: the legalisation by flow of Brenner and Vygen (2004), for the rows of Zhu, Sheikh and Chong (2006).
 */
import { distance, type Point } from "../base/geometry.js";
import { groupByKey, groupedBy, groupOf } from "../base/grouping.js";
import { clamp, indices, leastBy, sum } from "../base/numbers.js";
import { topologicalOrder } from "../base/topological-order.js";
import { NetworkSimplex } from "../solvers/network-simplex.js";
import { HIGH, LOW, type RowCells, type RowCore, type Seats, suitsTall } from "./cells.js";
import { ROWS } from "./tuning.js";

interface Segment {
  readonly row: number;
  readonly start: number;
  readonly end: number;
  readonly cells: number[];
  free: number;
}

interface Bin extends Point {
  readonly segment: Segment;
  readonly start: number;
  readonly end: number;
  cells: number[];
}

/** Undefined if some cell finds no room. */
export function legaliseRows(cells: RowCells, core: RowCore, centres: readonly Point[]): Seats | undefined {
  const seats = { row: new Int32Array(centres.length), site: new Int32Array(centres.length) };
  const taken = Array.from(core.rows, () => new Uint8Array(core.sites));
  const { widths, heights, classes } = cells;
  const all = indices(centres.length);
  const ofClass = (own: number): number[] => all.filter((cell) => classes[cell] === own && heights[cell] === 1);
  const tall = all.filter((cell) => heights[cell] === 2).sort((a, b) => widths[b] - widths[a]);
  if (!tall.every((cell) => seatTall(cells, core, taken, seats, cell, centres[cell]))) return undefined;
  const isSeated = [HIGH, LOW].every((supply) => {
    const segments = taken.flatMap((sites, row) => (core.rows[row] === supply ? segmentsOf(sites, row) : []));
    return (
      ofClass(supply).length === 0 ||
      (segments.length > 0 && seatInSegments(cells, segments, ofClass(supply), centres, seats))
    );
  });
  return isSeated ? seats : undefined;
}

/** Places are multiples of the cell's width, so that no gap between two is too narrow for a third. */
function seatTall(cells: RowCells, core: RowCore, taken: Uint8Array[], seats: Seats, cell: number, at: Point): boolean {
  const { site } = cells;
  const { rows, sites } = core;
  const width = cells.widths[cell];
  const isFree = (row: number, start: number): boolean => !taken[row].subarray(start, start + width).includes(1);
  let best = { row: 0, start: 0, distance: Infinity };
  for (let row = 0; row + 1 < rows.length; row++) {
    const across = Math.abs((row + 1) * site.height - at.y);
    if (!suitsTall(cells, core, cell, row)) continue;
    for (let start = 0; across < best.distance && start + width <= sites; start += width) {
      const distance = across + Math.abs((start + width / 2) * site.width - at.x);
      if (distance < best.distance && isFree(row, start) && isFree(row + 1, start)) best = { row, start, distance };
    }
  }
  seats.row[cell] = best.row;
  seats.site[cell] = best.start;
  for (const row of [best.row, best.row + 1]) taken[row]?.fill(1, best.start, best.start + width);
  return best.distance < Infinity;
}

function segmentsOf(taken: Uint8Array, row: number): Segment[] {
  const segments: Segment[] = [];
  for (let start = taken.indexOf(0); start >= 0; start = taken.indexOf(0, segments[segments.length - 1].end)) {
    const end = taken.includes(1, start) ? taken.indexOf(1, start) : taken.length;
    segments.push({ row, start, end, cells: [], free: end - start });
  }
  return segments;
}

function seatInSegments(
  cells: RowCells,
  segments: readonly Segment[],
  members: readonly number[],
  centres: readonly Point[],
  seats: Seats,
): boolean {
  const { site, widths } = cells;
  const bins = segments.flatMap((segment) => {
    const count = Math.ceil(((segment.end - segment.start) * site.width) / (ROWS.binLength * site.height));
    const edge = (at: number): number => segment.start + Math.round(((segment.end - segment.start) * at) / count);
    return indices(count).map((at): Bin => ({
      segment,
      start: edge(at),
      end: edge(at + 1),
      cells: [],
      x: ((edge(at) + edge(at + 1)) / 2) * site.width,
      y: (segment.row + 1 / 2) * site.height,
    }));
  });
  const byRow = groupedBy(bins, ({ segment }) => segment.row);
  const nearest = (among: readonly Bin[], { x }: Point): Bin => leastBy(among, (bin) => Math.abs(bin.x - x)) as Bin;
  for (const cell of members)
    nearest(leastBy(byRow, ([{ y }]) => Math.abs(y - centres[cell].y)) as Bin[], centres[cell]).cells.push(cell);
  const links = byRow.flatMap((own, row) =>
    own.flatMap((bin, at) =>
      [own[at + 1], ...[byRow[row - 1], byRow[row + 1]].map((other) => other && nearest(other, bin))].flatMap(
        (other) =>
          other
            ? [
                [bin, other],
                [other, bin],
              ]
            : [],
      ),
    ),
  );
  moveByFlow(cells, bins, links, centres);

  const wanted = new Map(
    bins.flatMap((bin) =>
      bin.cells.map(
        (cell) =>
          [
            cell,
            { x: clamp(centres[cell].x, bin.start * site.width, bin.end * site.width), y: bin.y, home: bin.segment },
          ] as const,
      ),
    ),
  );
  // The wide cells choose first, as the narrow ones fit anywhere.
  for (const [cell, at] of [...wanted].sort(([a], [b]) => widths[b] - widths[a])) {
    const away = ({ row, start, end }: Segment): number =>
      Math.abs((row + 1 / 2) * site.height - at.y) + Math.max(0, start * site.width - at.x, at.x - end * site.width);
    const segment =
      at.home.free >= widths[cell]
        ? at.home
        : leastBy(
            segments.filter(({ free }) => free >= widths[cell]),
            away,
          );
    if (!segment) return false;
    segment.cells.push(cell);
    segment.free -= widths[cell];
  }
  const xOf = (cell: number): number => (wanted.get(cell)?.x ?? 0) / site.width - widths[cell] / 2;
  for (const { row, start, end, cells: own } of segments) {
    own.sort((a, b) => xOf(a) + widths[a] / 2 - xOf(b) - widths[b] / 2 || centres[a].x - centres[b].x);
    let left = start;
    let right = end;
    for (const cell of own) left = (seats.site[cell] = Math.max(left, Math.round(xOf(cell)))) + widths[cell];
    for (const cell of own.toReversed()) {
      right = seats.site[cell] = Math.min(seats.site[cell], right - widths[cell]);
      seats.row[cell] = row;
    }
  }
  return true;
}

function moveByFlow(
  { widths }: RowCells,
  bins: readonly Bin[],
  links: readonly Bin[][],
  centres: readonly Point[],
): void {
  const indexOf = new Map(bins.map((bin, at) => [bin, at]));
  const excessOf = ({ cells, start, end }: Bin): number => sum(cells.map((cell) => widths[cell])) - (end - start);
  const moves = links.map(([from, to]) => ({
    from: indexOf.get(from) ?? 0,
    to: indexOf.get(to) ?? 0,
    capacity: Infinity,
    cost: distance(from, to),
  }));
  const reward = sum(moves.map(({ cost }) => cost));
  const ends = bins
    .map(excessOf)
    .map((excess, at) =>
      excess > 0
        ? { from: bins.length, to: at, capacity: excess, cost: -reward }
        : { from: at, to: bins.length, capacity: -excess, cost: 0 },
    );
  const network = new NetworkSimplex(bins.length + 1, [...moves, ...ends]);
  network.solve();

  const used = [...moves.keys()].filter((arc) => network.flow[arc] > 0);
  const from = used.map((arc) => moves[arc].from);
  const to = used.map((arc) => moves[arc].to);
  const leaving = groupByKey(from, bins.length);
  for (const at of topologicalOrder({ nodeCount: bins.length, from, to })) {
    const bin = bins[at];
    const arcs = [...groupOf(leaving, at)].map((own) => used[own]);
    let planned = sum(arcs.map((arc) => network.flow[arc]));
    for (const arc of arcs) {
      const next = bins[moves[arc].to];
      // What has truly come in is shared out as the flow shares it.
      let due = (excessOf(bin) * network.flow[arc]) / planned;
      planned -= network.flow[arc];
      const loss = (cell: number): number =>
        next.y === bin.y ? Math.sign(bin.x - next.x) * centres[cell].x : Math.sign(bin.y - next.y) * centres[cell].y;
      bin.cells = bin.cells
        .sort((a, b) => loss(a) - loss(b))
        .filter((cell) => {
          if (due < widths[cell] / 2) return true;
          due -= widths[cell];
          next.cells.push(cell);
          return false;
        });
    }
  }
}
