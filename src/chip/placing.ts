/** Hands a draft to the analytical placer, the legaliser and the detailed placer that `rows` uses too. */
import { temperatureAt } from "../base/annealing.js";
import { freeRects } from "../base/free-space.js";
import { movedBy, type Point, type Rect } from "../base/geometry.js";
import { clamp, geometric, sum } from "../base/numbers.js";
import type { Random } from "../base/random.js";
import type { Block, Pin } from "../model/design.js";
import { placeAnalytically } from "../place/global/analytical.js";
import type { Fence } from "../place/global/fences.js";
import { spectralPoints } from "../place/global/spectral.js";
import { NOISE, type Positions, type RowCells } from "../rows/cells.js";
import { RowAnnealer } from "../rows/detail.js";
import { legaliseRows } from "../rows/legalise.js";
import { closeSingleGaps } from "../rows/single-gaps.js";
import type { Draft, DraftNet } from "./draft.js";
import { PLACING, TIME_SHARES } from "./tuning.js";
import type { Zoning } from "./zoning.js";

/** How many times each net's length counts. */
export type Weights = (net: DraftNet) => number;

/** The cells that move, numbered from 0, and the nets between them. */
class MovableCells {
  readonly instances: number[];
  readonly zones: Uint8Array;
  readonly nets: { readonly cells: number[]; readonly pads: Rect | undefined; readonly weight: number }[];

  constructor(draft: Draft, zoning: Zoning, weightOf: Weights) {
    this.instances = draft.movable();
    this.zones = zoning.zonesOf(draft, this.instances);
    const cellOf = new Int32Array(draft.centres.length).fill(-1);
    this.instances.forEach((instance, cell) => (cellOf[instance] = cell));
    this.nets = draft.nets
      .map((net) => ({
        cells: net.cells.map((instance) => cellOf[instance]).filter((cell) => cell >= 0),
        pads: draft.boxOf(net, (instance) => cellOf[instance] < 0),
        weight: weightOf(net),
      }))
      .filter(({ cells, pads }) => cells.length > (pads ? 0 : 1));
  }
}

/** With `progress`, it goes on from where the cells are. Otherwise it starts from the netlist's own order. */
export function placeGlobally(
  draft: Draft,
  zoning: Zoning,
  weightOf: Weights,
  random: Random,
  progress?: number,
): void {
  const { task, effort, progress: run } = draft.setting;
  const { instances, zones, nets } = new MovableCells(draft, zoning, weightOf);
  if (instances.length === 0) return;
  const { die } = zoning.grid.floor;
  const fences = fencesOf(zoning, zones);
  const densities = fences.map(({ members }, zone) => {
    const fill = sum(members.map((cell) => draft.areaOf(instances[cell]))) / zoning.zones[zone].room;
    return clamp(Math.max(fill, task.utilisation) + PLACING.crowding, fill, Math.max(fill, PLACING.mostDensity));
  });
  const ground = {
    blocks: instances.map((instance, cell): Block => {
      const side = Math.sqrt(draft.areaOf(instance) / densities[zones[cell]]);
      return { kind: "hard", name: "", width: side, height: side };
    }),
    fixed: instances.map(() => undefined),
    obstacles: [],
    rules: Array.from(zones, (zone) => ({ edges: [[]], cage: zoning.zones[zone].rect })),
  };
  const pins = instances.map((_, index): Pin => ({ on: "block", index, dx: 0, dy: 0, output: false }));
  const netlist = {
    nets: nets.map(({ cells, pads, weight }) => ({ pins: cells.map((cell) => pins[cell]), pads, count: weight })),
    padsAreScaled: false,
    netOfWire: [],
  };
  const { centres } = placeAnalytically(ground, netlist, die, effort.globalSteps, random, {
    fences: fences.filter(({ members }) => members.length > 0),
    isOver: () => run.hasSpent(TIME_SHARES.globalPlacement),
    ...(progress === undefined
      ? { start: spectralPoints(netlist, instances.length, die, random) }
      : { resume: { centres: instances.map((instance) => draft.centres[instance]), progress } }),
  });
  instances.forEach((instance, cell) => (draft.centres[instance] = centres[cell]));
}

function fencesOf({ zones, tiles, grid }: Zoning, zoneOf: Uint8Array): Fence[] {
  const { cutOuts, obstacles, fixed } = grid.floor;
  return zones.map(({ rect }, zone) => {
    const inner = zone < tiles.length ? zones.slice(tiles.length).map((fence) => fence.rect) : [];
    const free = freeRects([...cutOuts, ...obstacles, ...fixed.values(), ...inner], rect);
    return {
      rect,
      members: [...zoneOf.keys()].filter((cell) => zoneOf[cell] === zone),
      obstacles: freeRects(free, rect),
    };
  });
}

export interface LegalSettings {
  readonly random: Random;
  /** Of the effort's detailed moves. */
  readonly share: number;
  /** Whether most cells are on their sites already, and are to stay near them. */
  readonly isNearlyLegal: boolean;
}

/** Puts the cells on sites, and shortens their wires there. Returns whether they fit. */
export function placeLegally(draft: Draft, zoning: Zoning, weightOf: Weights, how: LegalSettings): boolean {
  const { models, task, effort, progress: run } = draft.setting;
  const { site } = task;
  const { origin } = zoning.grid;
  const { instances, zones, nets } = new MovableCells(draft, zoning, weightOf);
  if (instances.length === 0) return true;
  const onGrid = <T extends Point>(thing: T): T => movedBy(thing, -origin.x, -origin.y);
  const sizes = instances.map((instance) => models.sizes[draft.delays.typeOf[instance]]);
  const cells: RowCells = {
    site,
    widths: Int32Array.from(sizes, ({ width }) => Math.ceil(width / site.width - NOISE)),
    heights: Uint8Array.from(sizes, ({ height }) => Math.ceil(height / site.height - NOISE)),
    classes: zones,
    nets: nets.map((net) => net.cells),
    netWeights: nets.map(({ weight }) => weight),
    pads: nets.map(({ pads }) => pads && onGrid(pads)),
    rowGroup: 2,
  };
  const core = zoning.core();
  // A cell that does not fill its last site has its centre to the left of that of its sites.
  const spareOf = (cell: number): number => cells.widths[cell] * site.width - sizes[cell].width;
  const centres = instances.map((instance, cell) => movedBy(onGrid(draft.centres[instance]), spareOf(cell) / 2, 0));
  const isOnSite = (length: number, step: number, extent: number): boolean =>
    Math.abs(length / step - extent / 2 - Math.round(length / step - extent / 2)) < NOISE;
  const isSettled = (cell: number): boolean =>
    isOnSite(centres[cell].x, site.width, cells.widths[cell]) &&
    isOnSite(centres[cell].y, site.height, cells.heights[cell]);
  const positions =
    (how.isNearlyLegal && legaliseRows(cells, core, centres, isSettled)) || legaliseRows(cells, core, centres);
  if (!positions) return false;

  const annealer = new RowAnnealer(cells, core, positions, how.random);
  const unit = how.isNearlyLegal ? 0 : Math.min(annealer.wires.meanLength(), PLACING.longestUnit * site.height);
  const moves = Math.ceil((how.share * effort.movesPerCell * instances.length) / PLACING.stages);
  for (let stage = 0; stage < PLACING.stages && !run.hasSpent(TIME_SHARES.detailedPlacement); stage++) {
    const progress = stage / (PLACING.stages - 1);
    const reach = geometric(PLACING.firstReach, PLACING.lastReach, progress);
    annealer.anneal(moves, unit * temperatureAt(PLACING, progress), reach);
  }
  // Where a gap is caught between two tall cells, the cells around it are stirred.
  for (let round = 0; round < PLACING.mostStirrings; round++) {
    const caught = closeSingleGaps(cells, core, positions);
    if (caught.length === 0) break;
    const stirrer = new RowAnnealer(cells, core, positions, how.random);
    stirrer.anneal(
      PLACING.stirsPerCell * caught.length,
      PLACING.stirringTemperature * site.height,
      PLACING.lastReach,
      caught,
    );
  }
  closeSingleGaps(cells, core, positions);
  instances.forEach((instance, cell) => {
    draft.centres[instance] = movedBy(centreAt(cells, positions, cell, origin), -spareOf(cell) / 2, 0);
  });
  return true;
}

function centreAt({ site, widths, heights }: RowCells, positions: Positions, cell: number, origin: Point): Point {
  return {
    x: origin.x + (positions.site[cell] + widths[cell] / 2) * site.width,
    y: origin.y + (positions.row[cell] + heights[cell] / 2) * site.height,
  };
}
