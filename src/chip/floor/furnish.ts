/** Puts on a die all that does not move while the cells are placed. */
import { inputError } from "../../base/errors.js";
import { freeRects } from "../../base/free-space.js";
import { areaOf, contains, distance, overlap, type Point, type Rect, type Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { Region } from "../../model/constraints.js";
import { blockIndexByName } from "../../model/design.js";
import { ORIENTATIONS, type PlacedBlock } from "../../model/floorplan.js";
import { isOnTicks } from "../../model/lattice.js";
import { type Margins, NO_MARGINS, partsOf, turnedMargins, withMargins } from "../../model/rules.js";
import type { Floor } from "../task.js";
import type { ChipBlocks } from "./blocks.js";
import { pinSlotsOf } from "./pin-slots.js";
import { clearanceOf, tidyRect, TOLERANCE } from "./process.js";
import { evenMargins, type FloorRequest, haloOf, regionsOf, withoutTaps } from "./request.js";
import { areaOfSites, boxOf, type RowGrid, sitesIn } from "./row-grid.js";

/** A die with its rows, before anything is on it. */
export interface Ground {
  readonly die: Size;
  readonly grid: RowGrid;
}

/** `placed` are the macros and the fences. */
export function furnished(
  request: FloorRequest,
  { fenced }: ChipBlocks,
  { die, grid }: Ground,
  placed: readonly PlacedBlock[],
): Floor {
  const { design, gates, constraints, def, process } = request;
  const indexOf = blockIndexByName(design);
  const cellsOf = new Map(fenced.map(({ name, cells }) => [name, cells]));
  const macros = placed
    .filter(({ name }) => !cellsOf.has(name))
    .map((macro) => {
      const block = indexOf.get(macro.name) ?? 0;
      const parts = partsOf(design.blocks[block], { ...macro, orientation: ORIENTATIONS.indexOf(macro.orientation) });
      return { ...macro, parts, instance: gates.blockOf.indexOf(block) };
    });
  const fences = placed.flatMap((fence) => {
    const cells = cellsOf.get(fence.name);
    return cells ? { block: fence.name, ...trimmed(request, grid, fence), cells } : [];
  });
  const cutOuts = [
    ...grid.cutOuts,
    ...(def?.notches ?? []),
    ...withoutTaps(request),
    ...(constraints.keepOuts ?? []),
    ...(constraints.core ? freeRects([constraints.core], boxOf(grid, process.site)) : []),
    ...macros.flatMap((macro) => macro.parts.map((part) => withMargins(part, roomAround(request, macro)))),
    ...fences.flatMap((fence) => freeRects([fence], withMargins(fence, marginsOf(request, fence.block)))),
  ];
  const obstacles = [
    ...(def?.taps ?? []),
    ...fences.flatMap((fence) => freeRects([sitesIn(fence, grid, process.site)], fence)),
    ...regionsOf(request).flatMap((region) => reservedIn(region, fences)),
  ];
  const rows = { ...grid, cutOuts: solid(cutOuts) };
  checkFixedCells(request, rows, fences);
  const pins = new Map(gates.ports.flatMap((_, port) => pinAt(request, port)));
  const covered = [...(def?.notches ?? []), ...macros.flatMap(({ parts }) => parts)];
  return {
    die,
    ...rows,
    obstacles: solid(obstacles),
    fixed: new Map([
      ...macros.map((macro) => [macro.instance, { ...tidyRect(macro), orientation: macro.orientation }] as const),
      ...request.fixedCells,
    ]),
    fences,
    pins,
    pinSlots: pinSlotsOf(die, process, def?.tracks).filter((slot) => isFree(request, slot, covered, pins)),
  };
}

/** A site on a fence's border is of use to no cell. So a fence keeps only whole sites, unless a constraint is on its edges. */
function trimmed({ constraints, process }: FloorRequest, rows: RowGrid, fence: PlacedBlock): Rect {
  const { fixed = [], onEdge = [], together = [], sameShape = [], grid, gridX, gridY } = constraints;
  const bound = [...[...fixed, ...onEdge].map(({ block }) => block), ...together.flat(), ...sameShape.flat()];
  return bound.includes(fence.name) || (grid ?? gridX ?? gridY) ? tidyRect(fence) : sitesIn(fence, rows, process.site);
}

const solid = (rects: readonly Rect[]): Rect[] =>
  rects.map(tidyRect).filter(({ width, height }) => Math.min(width, height) > TOLERANCE);

function marginsOf(request: FloorRequest, block: string): Margins {
  const { left = 0, right = 0, bottom = 0, top = 0 } = haloOf(request, block) ?? {};
  return { left, right, bottom, top };
}

/** A halo says how much room a macro wants, and so do a DEF's rows if they stop short of it. Otherwise it gets the clearance. */
function roomAround(request: FloorRequest, macro: PlacedBlock & { readonly parts: readonly Rect[] }): Margins {
  const { def, process } = request;
  if (haloOf(request, macro.name))
    return turnedMargins(marginsOf(request, macro.name), ORIENTATIONS.indexOf(macro.orientation));
  const isOnRows = (part: Rect): boolean => def?.rows.some((row) => overlap(row, part, TOLERANCE)) ?? false;
  if (def?.rows.length && !macro.parts.some(isOnRows)) return NO_MARGINS;
  return evenMargins(clearanceOf(process));
}

/** What the fences of an exclusive region leave of it. */
function reservedIn({ exclusive, blocks, rects }: Region, fences: Floor["fences"]): Rect[] {
  const own = fences.filter(({ block }) => blocks.includes(block));
  return exclusive ? rects.flatMap((rect) => freeRects(own, rect)) : [];
}

/** The ports are the design's first pads. */
function pinAt({ design }: FloorRequest, port: number): [number, Point][] {
  const { position } = design.pads[port];
  return position ? [[port, position]] : [];
}

/** The shapes of a DEF's pins are not read, so a slot keeps half a row's height from them. */
function isFree({ process }: FloorRequest, slot: Point, covered: readonly Rect[], pins: Floor["pins"]): boolean {
  const spot = { ...slot, width: 0, height: 0 };
  return (
    !covered.some((rect) => contains(rect, spot, TOLERANCE)) &&
    [...pins.values()].every((pin) => distance(pin, slot) >= process.site.height / 2)
  );
}

/** Throws an `InputError` for a cell that is fixed where no cell may be. */
function checkFixedCells(
  { fixedCells, gates, design, process }: FloorRequest,
  rows: RowGrid,
  fences: Floor["fences"],
): void {
  const { site } = process;
  for (const [instance, rect] of fixedCells) {
    const { x, y, orientation } = rect;
    const isOnSites =
      isOnTicks(x, { origin: rows.origin.x, pitch: site.width }, TOLERANCE) &&
      isOnTicks(y, { origin: rows.origin.y, pitch: site.height }, TOLERANCE) &&
      areaOfSites(rows, site, [], rect) > areaOf(rect) - TOLERANCE;
    const isRowFlipped = (Math.round((y - rows.origin.y) / site.height) % 2 === 1) !== rows.isFirstRowFlipped;
    const block = design.blocks[gates.blockOf[instance]].name;
    const fence = fences.find((each) =>
      each.block === block ? !contains(each, rect, TOLERANCE) : overlap(each, rect, TOLERANCE),
    );
    const refuse = (fault: string): never => {
      throw inputError(
        `the fixed cell ${quote(gates.instances[instance])} ${fault}`,
        "Move it, or make it PLACED in the DEF file",
      );
    };
    if (!isOnSites) refuse("does not lie on the sites of a free row");
    if (!(isRowFlipped ? ["FS", "S"] : ["N", "FN"]).includes(orientation)) refuse("is not its row's way up");
    if (fence) refuse(`lies on the wrong side of the fence of ${quote(fence.block)}`);
  }
}
