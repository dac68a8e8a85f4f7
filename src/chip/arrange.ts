/**
 * The floorplan of the supplies: which rectangles lie where.
 *
 * Problem: the cells have a placement in which the supplies are mixed. Each supply's cells are to be drawn together into
 * rectangles, and keep their order. The candidates are the slicings with one rectangle for each supply, and stripes that
 * repeat across the die, as in high, low, high. More stripes shorten the wires between supplies, but each gap takes area.
 * The one with the cheapest wires and area is taken.
 *
 * Cost: for each candidate, a pass over a sample of the nets.
 */
import { AXES, type Axis, nearestIn, type Point, type Rect, X_AXIS } from "../base/geometry.js";
import { groupedBy } from "../base/grouping.js";
import { indices, leastBy, sortedDistinct, sum } from "../base/numbers.js";
import { evenlySpread } from "../place/global/spectral.js";
import type { Draft, DraftNet } from "./draft.js";
import type { Prices } from "./prices.js";
import { inLine, type Leaf, leavesOf, type Slicing, slicingsOf, withLeaves } from "./slicing.js";
import { PLACING } from "./tuning.js";
import { areasByCorner, coreCornerOf, fullestOf, gridFor, Zoning } from "./zoning.js";

/** Those cells of a supply that lie between two shares of them along an axis. */
interface Part extends Leaf {
  readonly along: Axis;
  readonly from: number;
  readonly to: number;
}

/** The corners that need rows: those of the cells, and those of the macros that a lower supply may drive. */
export function cornersWithRows({ live, delays }: Draft): number[] {
  const lowest = Math.max(...new Set(live.map((instance) => delays.cornerOf[instance])));
  const needsRows = (instance: number): boolean =>
    delays.cellAt(instance).kind !== "macro" || delays.cornerOf[instance] < lowest;
  const corners = sortedDistinct(live.filter(needsRows).map((instance) => delays.cornerOf[instance]));
  return corners.length > 0 ? corners : [lowest];
}

/** Moves the cells into their rectangles. It is undefined if no arrangement suits what is fixed. */
export function arrangeSupplies(prices: Prices): Zoning | undefined {
  const { draft, rates } = prices;
  const { task } = draft.setting;
  const cells = draft.movable();
  const shares = sharesWithinSupplies(draft, cells);
  const areas = areasByCorner(draft);
  const wholes = cornersWithRows(draft).map((corner): Part => ({
    corner,
    area: areas[corner],
    along: X_AXIS,
    from: 0,
    to: 1,
  }));
  const slicings = [...sampled(slicingsOf(wholes), PLACING.sampledSlicings), ...stripesOf(wholes, task.mostDomains)];
  const grid = gridFor(task, slicings[slicings.length >> 1]);
  const nets = sampled(draft.nets, PLACING.sampledNets);
  const cellsOfNets = [...new Set(nets.flatMap((net) => net.cells))];

  function moveInto(slicing: Slicing<Part>, { zones }: Zoning, instances: readonly number[]): void {
    const parts = leavesOf(slicing);
    for (const instance of instances) {
      const share = shares.get(instance);
      if (!share) continue;
      const tile = parts.findIndex(
        ({ corner, along, to }) => corner === draft.delays.cornerOf[instance] && share[along.start] <= to,
      );
      const { along, from, to } = parts[tile];
      draft.centres[instance] = pointIn(zones[tile].rect, {
        ...share,
        [along.start]: (share[along.start] - from) / (to - from),
      });
    }
  }
  function wireCost({ net, cells: own, ports }: DraftNet): number {
    const box = draft.boxOf({ net, cells: own, ports: ports.filter((port) => grid.floor.pins.has(port)) });
    return box ? wireWeight(prices, net) * rates.wire * (box.width + box.height) : 0;
  }
  const candidates = slicings.flatMap((slicing) => {
    const zoning = Zoning.of(draft, slicing, grid);
    return zoning ? { slicing, zoning } : [];
  });
  const best = leastBy(candidates, ({ slicing, zoning }) => {
    moveInto(slicing, zoning, cellsOfNets);
    const ofArea = (rates.area * sum(areas) * fullestOf(zoning.tiles, grid)) / task.utilisation;
    return ofArea + (PLACING.lastingStretch * sum(nets.map(wireCost)) * draft.nets.length) / (nets.length || 1);
  });
  if (best) moveInto(best.slicing, best.zoning, cells);
  return best?.zoning;
}

/** The supplies in a line, and then back again, two or more times over. Where the line turns, two stripes become one. */
function stripesOf(wholes: readonly Part[], mostDomains: number): Slicing<Part>[] {
  if (wholes.length < 2 || 2 * wholes.length - 3 > mostDomains) return [];
  const turns = indices(2 * Math.min(mostDomains, PLACING.mostStripedDomains) + 1).slice(2);
  const lines = ordersOf(wholes).flatMap((order) =>
    AXES.flatMap((along) =>
      turns.map((count) => {
        const line: Part[] = [];
        for (const turn of indices(count)) {
          for (const { corner, area } of turn % 2 === 0 ? order : order.toReversed()) {
            const from = line.at(-1)?.corner === corner ? (line.pop() as Part).from : turn / count;
            const to = (turn + 1) / count;
            line.push({ corner, area: area * (to - from), along, from, to });
          }
        }
        return line;
      }),
    ),
  );
  return lines
    .filter((line) => line.filter(({ corner }) => corner !== coreCornerOf(line)).length <= mostDomains)
    .map((line) => inLine(line, line[0].along));
}

function ordersOf<T>(items: readonly T[]): T[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first) => ordersOf(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));
}

/** The same arrangement for the cells as they are now, which are carried along. If that does not work, it stays as it is. */
export function rearrange(draft: Draft, before: Zoning): Zoning {
  const { delays, centres, setting } = draft;
  const cells = draft.movable();
  const tileOf = cells.map((cell) => before.tileAt(delays.cornerOf[cell], centres[cell]));
  const areas = before.tiles.map(() => 0);
  cells.forEach((cell, at) => (areas[tileOf[at]] += draft.areaOf(cell)));
  const corners = cornersWithRows(draft);
  const leaves = leavesOf(before.slicing);
  const kept = indices(leaves.length).filter((tile) => corners.includes(leaves[tile].corner));
  const slicing = withLeaves(before.slicing, (leaf) =>
    corners.includes(leaf.corner) ? { corner: leaf.corner, area: areas[leaves.indexOf(leaf)] } : undefined,
  );
  const after = slicing && Zoning.of(draft, slicing);
  if (!after) return before;
  cells.forEach((cell, at) => {
    const from = before.zones[tileOf[at]].rect;
    const { x, y } = nearestIn(from, centres[cell]);
    const share = { x: (x - from.x) / from.width, y: (y - from.y) / from.height };
    if (!(setting.fenceOf[cell] >= 0)) centres[cell] = pointIn(after.zones[kept.indexOf(tileOf[at])].rect, share);
  });
  return after;
}

/**
 * How many times a net's length counts in placement. A net that hardly matters counts once. When time is very dear, the
 * weights are scaled back, or all nets near the critical path would be at the limit, and none would stand out.
 */
export function wireWeight(prices: Prices, net: number): number {
  const extra = prices.ofWire(net) / prices.rates.wire - 1;
  return Math.min(PLACING.heaviest, 1 + extra / Math.max(1, prices.worth / PLACING.fullyWeighedWorth));
}

function pointIn({ x, y, width, height }: Rect, share: Point): Point {
  return { x: x + share.x * width, y: y + share.y * height };
}

/** By cell: where it lies among those on its supply, in fractions of their rectangle. */
function sharesWithinSupplies({ delays, centres }: Draft, cells: readonly number[]): Map<number, Point> {
  return new Map(
    groupedBy(cells, (cell) => delays.cornerOf[cell]).flatMap((own) => {
      const along = (axis: keyof Point): Float64Array => Float64Array.from(own, (cell) => centres[cell][axis]);
      return evenlySpread(along("x"), along("y")).map((share, at) => [own[at], share] as const);
    }),
  );
}

function sampled<T>(items: readonly T[], most: number): T[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, at) => at % stride === 0);
}
