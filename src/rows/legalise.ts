/**
 * From a global placement to sites of the right class.
 *
 * Problem: the least displacement. Cells two rows tall take the nearest free place that suits them, and cut the rows
 * into segments. Those are divided into bins, and a minimum-cost flow for each class says how much must go from each bin to its
 * neighbours. The cells that lie furthest that way go. Each segment is then packed in the order of its cells.
 *
 * Invariant: a segment is never given more than it holds. A cell that rounding leaves over goes to the nearest one with room.
 *
 * Cost: a flow on a grid of bins, and a sort of each bin and segment.
 *
 * Source: the legalisation by flow of Brenner and Vygen (2004), for the rows of Zhu, Sheikh and Chong (2006).
 */
import { distance, type Point, type Size } from "../base/geometry.js";
import { groupByKey, groupedBy, groupOf } from "../base/grouping.js";
import { clamp, indices, leastBy, sortedDistinct, sum } from "../base/numbers.js";
import { topologicalOrder } from "../base/topological-order.js";
import { NetworkSimplex } from "../solvers/network-simplex.js";
import type { Arc } from "../solvers/network.js";
import { classAt, type Positions, type RowCells, type RowCore, suitsTall } from "./cells.js";
import { ROWS } from "./tuning.js";

interface Segment {
  readonly row: number;
  readonly start: number;
  readonly end: number;
  /** Its cells, each with the site at which it would like to start. */
  readonly cells: { cell: number; target: number }[];
  free: number;
}

interface Bin extends Point {
  readonly index: number;
  readonly segment: Segment;
  readonly start: number;
  readonly end: number;
  cells: number[];
}

/**
 * Undefined if some cell finds no room. If most cells are on their sites already, `isSettled` says which. The flow is
 * then left out, and those move only if one of the others pushes them along their row.
 */
export function legaliseRows(
  cells: RowCells,
  core: RowCore,
  centres: readonly Point[],
  isSettled?: (cell: number) => boolean,
): Positions | undefined {
  const positions = { row: new Int32Array(centres.length), site: new Int32Array(centres.length) };
  const taken = indices(core.rowCount).map(() => new Uint8Array(core.sites));
  const { widths, heights, classes } = cells;
  const all = indices(centres.length);
  const tall = all.filter((cell) => heights[cell] === 2).sort((a, b) => widths[b] - widths[a]);
  function put(cell: number, place: TallPlace | undefined): boolean {
    if (!place) return false;
    positions.row[cell] = place.row;
    positions.site[cell] = place.start;
    for (const row of [place.row, place.row + 1]) taken[row].fill(1, place.start, place.start + widths[cell]);
    return true;
  }
  const room = { cells, core, taken };
  const moved = tall.filter((cell) => !(isSettled?.(cell) && put(cell, ownTallPlace(room, cell, centres[cell]))));
  if (!moved.every((cell) => put(cell, nearestTallPlace(room, cell, centres[cell])))) return undefined;
  const short = all.filter((cell) => heights[cell] === 1);
  for (const own of sortedDistinct(short.map((cell) => classes[cell]))) {
    const members = short.filter((cell) => classes[cell] === own);
    const segments = taken.flatMap((sites, row) =>
      segmentsOf(
        sites.map((isTaken, site) => Number(isTaken === 1 || classAt(core, row, site) !== own)),
        row,
      ),
    );
    if (segments.length === 0) return undefined;
    const byRow = binsByRow(segments, cells.site);
    for (const cell of members) {
      const at = centres[cell];
      const row = leastBy(byRow, ([{ y }]) => Math.abs(y - at.y)) as Bin[];
      binUnder(row, at, cells.site).cells.push(cell);
    }
    if (!isSettled) moveByFlow(cells, byRow, centres);
    if (!fillSegments(cells, segments, byRow.flat(), centres, isSettled)) return undefined;
    for (const segment of segments) pack(cells, segment, centres, positions);
  }
  return positions;
}

interface TallPlace {
  readonly row: number;
  readonly start: number;
}

/** By row and site, `taken` has 1 under the tall cells that have their places. */
interface Room {
  readonly cells: RowCells;
  readonly core: RowCore;
  readonly taken: readonly Uint8Array[];
}

function fitsTall({ cells, core, taken }: Room, cell: number, row: number, start: number): boolean {
  const end = start + cells.widths[cell];
  if (row < 0 || start < 0 || end > core.sites) return false;
  for (let site = start; site < end; site++)
    if (!suitsTall(cells, core, cell, row, site) || taken[row][site] === 1 || taken[row + 1][site] === 1) return false;
  return true;
}

function ownTallPlace(room: Room, cell: number, at: Point): TallPlace | undefined {
  const { site, widths } = room.cells;
  const row = Math.round(at.y / site.height - 1);
  const start = Math.round(at.x / site.width - widths[cell] / 2);
  return fitsTall(room, cell, row, start) ? { row, start } : undefined;
}

/** Places are multiples of the cell's width, so that no gap between two is too narrow for a third. */
function nearestTallPlace(room: Room, cell: number, at: Point): TallPlace | undefined {
  const { site, widths } = room.cells;
  const { rowCount, sites } = room.core;
  const width = widths[cell];
  let best = { row: 0, start: 0, distance: Infinity };
  for (let row = 0; row < rowCount; row++) {
    const across = Math.abs((row + 1) * site.height - at.y);
    for (let start = 0; across < best.distance && start + width <= sites; start += width) {
      const distance = across + Math.abs((start + width / 2) * site.width - at.x);
      if (distance < best.distance && fitsTall(room, cell, row, start)) best = { row, start, distance };
    }
  }
  return best.distance < Infinity ? best : undefined;
}

function segmentsOf(taken: Uint8Array, row: number): Segment[] {
  const segments: Segment[] = [];
  for (let start = taken.indexOf(0); start >= 0; start = taken.indexOf(0, segments[segments.length - 1].end)) {
    const end = taken.includes(1, start) ? taken.indexOf(1, start) : taken.length;
    segments.push({ row, start, end, cells: [], free: end - start });
  }
  return segments;
}

function binsByRow(segments: readonly Segment[], site: Size): Bin[][] {
  const bins: Bin[] = [];
  for (const segment of segments) {
    const count = Math.ceil(((segment.end - segment.start) * site.width) / (ROWS.binLength * site.height));
    const edge = (at: number): number => segment.start + Math.round(((segment.end - segment.start) * at) / count);
    const y = (segment.row + 1 / 2) * site.height;
    for (let at = 0; at < count; at++) {
      const x = ((edge(at) + edge(at + 1)) / 2) * site.width;
      bins.push({ index: bins.length, segment, start: edge(at), end: edge(at + 1), cells: [], x, y });
    }
  }
  return groupedBy(bins, ({ segment }) => segment.row);
}

const nearestBin = (row: readonly Bin[], { x }: Point): Bin => leastBy(row, (bin) => Math.abs(bin.x - x)) as Bin;

/** The bin that a point lies in, which need not have the nearest middle where segments differ in length. */
function binUnder(row: readonly Bin[], at: Point, site: Size): Bin {
  return row.find(({ start, end }) => start * site.width <= at.x && at.x < end * site.width) ?? nearestBin(row, at);
}

/** Arcs both ways between each bin and the next in its row, and the nearest in the rows below and above. */
function arcsBetween(byRow: readonly Bin[][]): Arc[] {
  const arc = (a: Bin, b: Bin): Arc => ({ from: a.index, to: b.index, capacity: Infinity, cost: distance(a, b) });
  return byRow.flatMap((bins, row) =>
    bins.flatMap((bin, at) => {
      const across = [byRow[row - 1], byRow[row + 1]].filter(Boolean).map((other) => nearestBin(other, bin));
      return [...bins.slice(at + 1, at + 2), ...across].flatMap((other) => [arc(bin, other), arc(other, bin)]);
    }),
  );
}

/** Moves cells out of the bins that are too full. */
function moveByFlow({ widths }: RowCells, byRow: readonly Bin[][], centres: readonly Point[]): void {
  const bins = byRow.flat();
  const excessOf = ({ cells, start, end }: Bin): number => sum(cells.map((cell) => widths[cell])) - (end - start);
  const moves = arcsBetween(byRow);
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

  const used = moves.map((move, arc) => ({ ...move, flow: network.flow[arc] })).filter(({ flow }) => flow > 0);
  const graph = { nodeCount: bins.length, from: used.map(({ from }) => from), to: used.map(({ to }) => to) };
  const leaving = groupByKey(graph.from, bins.length);
  for (const at of topologicalOrder(graph)) {
    const bin = bins[at];
    const arcs = Array.from(groupOf(leaving, at), (arc) => used[arc]);
    let planned = sum(arcs.map(({ flow }) => flow));
    for (const { to, flow } of arcs) {
      const next = bins[to];
      // Cells are whole, so the bin's excess differs from the flow's. It is shared out in the flow's proportions.
      let due = (excessOf(bin) * flow) / planned;
      planned -= flow;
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

/** Each cell goes into its bin's segment, or the nearest one with room. Returns whether all found room. */
function fillSegments(
  { site, widths }: RowCells,
  segments: Segment[],
  bins: Bin[],
  centres: readonly Point[],
  isSettled: (cell: number) => boolean = (): boolean => false,
): boolean {
  const binned = bins.flatMap((bin) => bin.cells.map((cell) => ({ cell, bin })));
  // After the settled cells, the wide ones choose first, as the narrow ones fit anywhere.
  binned.sort((a, b) => Number(isSettled(b.cell)) - Number(isSettled(a.cell)) || widths[b.cell] - widths[a.cell]);
  for (const { cell, bin } of binned) {
    const x = clamp(centres[cell].x, bin.start * site.width, bin.end * site.width);
    const hasRoom = ({ free }: Segment): boolean => free >= widths[cell];
    const away = ({ row, start, end }: Segment): number =>
      Math.abs((row + 1 / 2) * site.height - bin.y) + Math.max(0, start * site.width - x, x - end * site.width);
    const segment = hasRoom(bin.segment) ? bin.segment : leastBy(segments.filter(hasRoom), away);
    if (!segment) return false;
    segment.cells.push({ cell, target: x / site.width - widths[cell] / 2 });
    segment.free -= widths[cell];
  }
  return true;
}

/** Pushes a segment's cells to the right until none overlap, and then back to the left until all are inside. */
function pack({ widths }: RowCells, segment: Segment, centres: readonly Point[], { row, site }: Positions): void {
  const sorted = segment.cells.toSorted(
    (a, b) => a.target + widths[a.cell] / 2 - b.target - widths[b.cell] / 2 || centres[a.cell].x - centres[b.cell].x,
  );
  let left = segment.start;
  let right = segment.end;
  for (const { cell, target } of sorted) left = (site[cell] = Math.max(left, Math.round(target))) + widths[cell];
  for (const { cell } of sorted.toReversed()) {
    right = site[cell] = Math.min(site[cell], right - widths[cell]);
    row[cell] = segment.row;
  }
}
