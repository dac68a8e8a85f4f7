/** Which cells may lie where. A zone is the rectangle of a supply, or the part of it that a fence keeps for one module. */
import { contains, distance, intersection, nearestIn, type Point, type Rect } from "../base/geometry.js";
import { leastBy, sum } from "../base/numbers.js";
import { BLOCKED, type RowCore } from "../rows/cells.js";
import type { Home } from "./buffer-tree.js";
import type { Draft } from "./draft.js";
import { FREE, SiteGrid } from "./site-grid.js";
import { cornersIn, type Slicing, type Tile, tilesOf } from "./slicing.js";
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

/** The sites for these cells at the utilisation that was asked for, with the gaps between their supplies. */
export function gridFor(draft: Draft, slicing: Slicing): SiteGrid {
  const { floorFor, utilisation, site } = draft.setting.task;
  const areas = areasByCorner(draft);
  const wanted = ((1 + PLACING.allowance) * sum(areas)) / utilisation;
  let grid = new SiteGrid(floorFor(wanted), site);
  for (let tries = 0, area = wanted; tries < PLACING.mostGrowths; tries++) {
    const tiles = tilesOf(slicing, grid, areas);
    const lack = tiles ? wanted - sum(tiles.map(({ patch }) => grid.freeArea(patch))) : area / 2;
    if (lack <= 0) break;
    area = Math.max(area, grid.freeArea(grid.whole)) + lack;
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
  static of(
    draft: Draft,
    slicing: Slicing,
    grid = gridFor(draft, slicing),
    areas = areasByCorner(draft),
  ): Zoning | undefined {
    const tiles = tilesOf(slicing, grid, areas);
    if (!tiles) return undefined;
    const tileOf = (instance: number): Tile | undefined =>
      tiles.length === 1 ? tiles[0] : tiles.find(({ corner }) => corner === draft.delays.cornerOf[instance]);
    const fences: Tile[] = [];
    for (const fence of grid.floor.fences) {
      const cells = fence.cells.filter((cell) => draft.setting.signals.isRemoved[cell] === 0);
      const tile = (cells.length > 0 && tileOf(cells[0])) || tiles[0];
      const patch = intersection(grid.within(fence), tile.patch);
      const area = sum(cells.map((cell) => draft.areaOf(cell)));
      if (tiles.length > 1 && area > PLACING.mostDensity * grid.freeArea(patch)) return undefined;
      fences.push({ corner: tile.corner, patch });
    }
    for (const [instance, rect] of grid.floor.fixed) {
      const tile = tileOf(instance);
      const isInRows = draft.delays.cellAt(instance).kind !== "macro";
      if (isInRows && !(tile && contains(tile.patch, grid.touchedBy(rect)))) return undefined;
    }
    return new Zoning(grid, slicing, tiles, fences);
  }

  /** The same zones on another supply. There must be only one tile. */
  onOneSupply(corner: number): Zoning {
    const [tile, ...fences] = this.zones.map(({ patch }) => ({ corner, patch }));
    return new Zoning(this.grid, corner, [tile], fences);
  }

  get corners(): number[] {
    return cornersIn(this.slicing);
  }

  /** The rectangle of a supply. */
  rectOf(corner: number): Rect | undefined {
    return this.zones.find((zone) => zone.corner === corner)?.rect;
  }

  readonly home: Home = (corner, near) => {
    const rect = this.rectOf(corner);
    return rect && nearestIn(rect, near);
  };

  /** By each of these instances. An added cell takes the nearest zone of its supply that has room. */
  zonesOf(draft: Draft, instances: readonly number[]): Uint8Array {
    const { zones, tiles } = this;
    const left = zones.map(({ room }) => PLACING.mostDensity * room);
    return Uint8Array.from(instances, (instance) => {
      const corner = draft.delays.cornerOf[instance];
      const fence = draft.setting.fenceOf.at(instance) ?? -1;
      const own = fence >= 0 ? tiles.length + fence : tiles.findIndex((tile) => tile.corner === corner);
      const mayChoose = draft.isAdded(instance) && zones.length > tiles.length;
      const zone = mayChoose
        ? this.nearestWithRoom(corner, draft.centres[instance], draft.areaOf(instance), left)
        : own;
      left[zone] -= draft.areaOf(instance);
      return zone;
    });
  }

  /** The class of a site is its zone. */
  core(): RowCore {
    const { grid } = this;
    const classes = new Uint8Array(grid.states.length).fill(BLOCKED);
    this.zones.forEach(({ patch }, zone) =>
      grid.forEachSite(patch, (at) => (classes[at] = grid.states[at] === FREE ? zone : BLOCKED)),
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
