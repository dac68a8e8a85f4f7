/**
 * The floorplan of the supplies: which rectangle lies where.
 *
 * Problem: the cells have a placement in which the supplies are mixed. Each supply's cells are to be drawn together into a
 * rectangle, and keep their order within it. Every slicing is tried, and the one with the cheapest wires is taken.
 *
 * Cost: for each slicing, a pass over a sample of the nets.
 */
import { nearestIn, type Point, type Rect } from "../base/geometry.js";
import { groupedBy } from "../base/grouping.js";
import { leastBy, sum } from "../base/numbers.js";
import { evenlySpread } from "../place/global/spectral.js";
import type { Draft, DraftNet } from "./draft.js";
import type { Prices } from "./prices.js";
import { type Slicing, slicingsOf, withOnly } from "./slicing.js";
import { PLACING } from "./tuning.js";
import { areasByCorner, gridFor, Zoning } from "./zoning.js";

/** The corners that need rows: those of the cells, and those of the macros that a lower supply may drive. */
export function cornersWithRows({ live, delays }: Draft): number[] {
  const isMacro = (instance: number): boolean => delays.cellAt(instance).kind === "macro";
  const ofCells = new Set(live.flatMap((instance) => (isMacro(instance) ? [] : delays.cornerOf[instance])));
  const lowest = Math.max(...new Set(live.map((instance) => delays.cornerOf[instance])));
  const ofMacros = live.flatMap((instance) => (isMacro(instance) ? delays.cornerOf[instance] : []));
  return [...new Set([...ofCells, ...ofMacros.filter((corner) => corner < lowest)])].sort((a, b) => a - b);
}

/** Moves the cells into their rectangles. It is undefined if no slicing suits what is fixed. */
export function arrangeSupplies(prices: Prices): Zoning | undefined {
  const { draft } = prices;
  const cells = draft.movable();
  const shares = sharesWithinSupplies(draft, cells);
  const all = slicingsOf(cornersWithRows(draft));
  const grid = gridFor(draft, all[all.length >> 1]);
  const areas = areasByCorner(draft);
  const zonings = sampled(all, PLACING.sampledSlicings).flatMap(
    (slicing) => Zoning.of(draft, slicing, grid, areas) ?? [],
  );
  const nets = sampled(draft.nets, PLACING.sampledNets);
  const cellsOfNets = [...new Set(nets.flatMap((net) => net.cells))];
  function moveInto(zoning: Zoning, instances: readonly number[]): void {
    for (const instance of instances) {
      const share = shares.get(instance);
      if (share) draft.centres[instance] = pointIn(zoning.rectOf(draft.delays.cornerOf[instance]) as Rect, share);
    }
  }
  function costOf({ net, cells: own, ports }: DraftNet): number {
    const box = draft.boxOf({ net, cells: own, ports: ports.filter((port) => grid.floor.pins.has(port)) });
    return box ? wireWeight(prices, net) * (box.width + box.height) : 0;
  }
  const best = leastBy(zonings, (zoning) => {
    moveInto(zoning, cellsOfNets);
    return sum(nets.map(costOf));
  });
  if (best) moveInto(best, cells);
  return best;
}

/** The same arrangement for the cells as they are now, which are carried along. If that does not work, it stays as it is. */
export function rearrange(draft: Draft, before: Zoning): Zoning {
  const corners = cornersWithRows(draft);
  const slicing: Slicing =
    corners.length === 1 ? corners[0] : withOnly(before.slicing, (corner) => corners.includes(corner));
  const after = Zoning.of(draft, slicing) ?? before;
  for (const instance of draft.movable()) {
    const corner = draft.delays.cornerOf[instance];
    const from = before.rectOf(corner) ?? before.zones[0].rect;
    const { x, y } = nearestIn(from, draft.centres[instance]);
    const share = { x: (x - from.x) / from.width, y: (y - from.y) / from.height };
    if (!(draft.setting.fenceOf[instance] >= 0)) draft.centres[instance] = pointIn(after.rectOf(corner) as Rect, share);
  }
  return after;
}

/** How many times a net's length counts in placement. A net that hardly matters counts once. */
export function wireWeight(prices: Prices, net: number): number {
  return Math.min(PLACING.heaviest, prices.ofWire(net) / prices.rates.wire);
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
