/** Which cells may lie where. A zone is a tile, which is a rectangle on one supply, or the part of it that a fence keeps for one module. */
import { contains, distance, intersection, nearestIn, type Point, type Rect } from "../base/geometry.js";
import { largest, leastBy, sortedDistinct, sum } from "../base/numbers.js";
import { BLOCKED, type RowCore } from "../rows/cells.js";
import type { Home } from "./buffer-tree.js";
import type { Draft } from "./draft.js";
import { FREE, NO_ROW, type Patch, SiteGrid, TAKEN } from "./site-grid.js";
import { type Leaf, leavesOf, type Slicing, type Tile, tilesOf } from "./slicing.js";
import type { ChipTask } from "./task.js";
import { PLACING } from "./tuning.js";

export interface Zone extends Tile {
  readonly rect: Rect;
  /** Of its free sites, without those of the fences in it. */
  readonly room: number;
}

/** By corner: the area of a draft's cells that are not fixed. */
export function areasByCorner(draft: Draft): number[] {
  const areas = draft.graph.circuit.supplies.map(() => 0);
  for (const instance of draft.movable()) areas[draft.delays.cornerOf[instance]] += draft.areaOf(instance);
  return areas;
}

/** The share of its free sites that the cells of the fullest tile take. */
export function fullestOf(tiles: readonly Tile[], grid: SiteGrid): number {
  return largest(tiles.map(({ area, patch }) => area / grid.freeArea(patch) || 0));
}

/** The sites for the cells of a slicing at the utilisation that was asked for, with the gaps between its tiles. */
export function gridFor({ floorFor, utilisation, site }: ChipTask, slicing: Slicing): SiteGrid {
  const fill = utilisation / (1 + PLACING.allowance);
  let area = sum(leavesOf(slicing).map((leaf) => leaf.area)) / fill;
  let grid = new SiteGrid(floorFor(area), site);
  for (let tries = 0; tries < PLACING.mostGrowths; tries++) {
    const tiles = tilesOf(slicing, grid);
    const growth = tiles ? fullestOf(tiles, grid) / fill : PLACING.blindGrowth;
    if (growth <= 1 + PLACING.allowance / 2) break;
    area = Math.min(growth, PLACING.blindGrowth) * Math.max(area, grid.freeArea(grid.whole));
    grid = new SiteGrid(floorFor(area), site);
  }
  return grid;
}

export class Zoning {
  /** The tiles, and then the fences in their order. */
  readonly zones: readonly Zone[];

  private constructor(
    readonly grid: SiteGrid,
    readonly slicing: Slicing,
    readonly tiles: readonly Tile[],
    fences: readonly Tile[],
  ) {
    const roomOf = ({ patch }: Tile): number => grid.freeArea(patch);
    const zoneOf = (tile: Tile, inner: readonly Tile[]): Zone => ({
      ...tile,
      rect: grid.rectOf(tile.patch),
      room: roomOf(tile) - sum(inner.map(({ patch }) => grid.freeArea(intersection(patch, tile.patch)))),
    });
    this.zones = [...tiles.map((tile) => zoneOf(tile, fences)), ...fences.map((fence) => zoneOf(fence, []))];
  }

  /** It is undefined if a tile is too narrow, or a fence or a fixed cell does not lie in the tile of its supply. */
  static of(draft: Draft, slicing: Slicing, grid = gridFor(draft.setting.task, slicing)): Zoning | undefined {
    const tiles = tilesOf(slicing, grid);
    if (!tiles) return undefined;
    const tilesFor = (instance: number | undefined): Tile[] =>
      tiles.filter(({ corner }) => instance === undefined || corner === draft.delays.cornerOf[instance]);
    const fences: Tile[] = [];
    for (const fence of grid.floor.fences) {
      const cells = fence.cells.filter((cell) => draft.setting.signals.isRemoved[cell] === 0);
      const area = sum(cells.map((cell) => draft.areaOf(cell)));
      const parts = tilesFor(cells.at(0)).map(({ corner, patch }) => ({
        corner,
        area,
        patch: intersection(grid.within(fence), patch),
      }));
      const best = leastBy(parts, ({ patch }) => -grid.freeArea(patch));
      if (!best || (tiles.length > 1 && area > PLACING.mostDensity * grid.freeArea(best.patch))) return undefined;
      fences.push(best);
    }
    for (const [instance, rect] of grid.floor.fixed) {
      const isInRows = draft.delays.cellAt(instance).kind !== "macro";
      if (isInRows && !tilesFor(instance).some(({ patch }) => contains(patch, grid.touchedBy(rect)))) return undefined;
    }
    return new Zoning(grid, slicing, tiles, fences);
  }

  /** The same zones on another supply. There must be only one tile. */
  onOneSupply(corner: number): Zoning {
    const [tile, ...fences] = this.zones.map(({ area, patch }) => ({ corner, area, patch }));
    return new Zoning(this.grid, { corner, area: tile.area }, [tile], fences);
  }

  /** From the highest supply down. */
  get corners(): number[] {
    return sortedDistinct(this.tiles.map(({ corner }) => corner));
  }

  /** The nearest tile on a supply, or -1 if it has none. */
  tileAt(corner: number, near: Point): number {
    let nearest = -1;
    let least = Infinity;
    for (let tile = 0; tile < this.tiles.length; tile++) {
      const zone = this.zones[tile];
      const away = zone.corner === corner ? distance(near, nearestIn(zone.rect, near)) : Infinity;
      if (away >= least) continue;
      nearest = tile;
      least = away;
    }
    return nearest;
  }

  readonly home: Home = (corner, near) => {
    const tile = this.tileAt(corner, near);
    return tile < 0 ? undefined : nearestIn(this.zones[tile].rect, near);
  };

  /** By each of these instances. An added cell takes the nearest zone of its supply that has room. */
  zonesOf(draft: Draft, instances: readonly number[]): Uint8Array {
    const { zones, tiles } = this;
    const left = zones.map(({ room }) => PLACING.mostDensity * room);
    return Uint8Array.from(instances, (instance) => {
      const corner = draft.delays.cornerOf[instance];
      const fence = draft.setting.fenceOf.at(instance) ?? -1;
      const own = fence >= 0 ? tiles.length + fence : this.tileAt(corner, draft.centres[instance]);
      const mayChoose = draft.isAdded(instance) && zones.length > 1;
      const zone = mayChoose
        ? this.nearestWithRoom(corner, draft.centres[instance], draft.areaOf(instance), left)
        : own;
      left[zone] -= draft.areaOf(instance);
      return zone;
    });
  }

  /** From the bottom up. A piece that a macro or a keep-out leaves of a row is dropped if it is too short to be powered. */
  rows(): Patch[] {
    const { whole, states, site } = this.grid;
    const shortest = (PLACING.shortestRow * site.height) / site.width;
    const rows: Patch[] = [];
    for (const { x, y, width, height } of this.tiles.map(({ patch }) => patch)) {
      for (let row = y; row < y + height; row++) {
        const own = states.subarray(row * whole.width + x, row * whole.width + x + width);
        for (let start = 0, end = 0; start < width; start = ++end) {
          while (end < width && own[end] !== NO_ROW) end++;
          const isKept = end - start >= Math.min(shortest, width) || own.subarray(start, end).includes(TAKEN);
          if (isKept) rows.push({ x: x + start, y: row, width: end - start, height: 1 });
        }
      }
    }
    return rows.sort((a, b) => a.y - b.y || a.x - b.x);
  }

  /** The class of a site is its zone. */
  core(): RowCore {
    const { grid } = this;
    const isOpen = new Uint8Array(grid.states.length);
    for (const row of this.rows()) grid.forEachSite(row, (at) => (isOpen[at] = Number(grid.states[at] === FREE)));
    const classes = new Uint8Array(grid.states.length).fill(BLOCKED);
    this.zones.forEach(({ patch }, zone) =>
      grid.forEachSite(patch, (at) => (classes[at] = isOpen[at] ? zone : BLOCKED)),
    );
    return { rowCount: grid.whole.height, sites: grid.whole.width, classes };
  }

  private nearestWithRoom(corner: number, at: Point, area: number, left: readonly number[]): number {
    // A fence comes first, since the tile around it is just as near.
    const own = [...this.zones.keys()].filter((zone) => this.zones[zone].corner === corner).reverse();
    const cost = (zone: number): number =>
      left[zone] < area ? Infinity : distance(at, nearestIn(this.zones[zone].rect, at));
    return leastBy(own, cost) as number;
  }
}

/** The supply of the core, whose tiles are no domains: that with the most tiles, and of those the largest. */
export function coreCornerOf(leaves: readonly Leaf[]): number {
  const whole = sum(leaves.map(({ area }) => area)) || 1;
  const rankOf = (corner: number): number =>
    sum(leaves.map((leaf) => (leaf.corner === corner ? 1 + leaf.area / whole : 0)));
  return leastBy(sortedDistinct(leaves.map(({ corner }) => corner)), (corner) => -rankOf(corner)) ?? 0;
}
