/**
 * The floor of a chip: its die, its rows, and what does not move.
 *
 * Without macros and fences, a free die is made to measure for any area of rows. With them, the floorplanner places
 * those blocks once, and the die stays as it is. Its tries go from generous to tight, and a free die grows within each.
 */
import { type Diagnostic, InputError, inputError } from "../../base/errors.js";
import { areaOf, contains, intersection, type Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import { formatNumber, indices, raised } from "../../base/numbers.js";
import type { ChipTask, Floor, NoChip } from "../task.js";
import { areaWithClearance, arrange, type Comfort } from "./arrange.js";
import { ChipBlocks } from "./blocks.js";
import { dieAround, dieAroundCore, leastExtent } from "./free-die.js";
import { furnished, type Ground } from "./furnish.js";
import { marginOf, TOLERANCE } from "./process.js";
import type { FloorRequest } from "./request.js";
import { areaOfSites, gridOfRows, gridWithin } from "./row-grid.js";
import { FLOOR } from "./tuning.js";

export interface Floors extends Pick<ChipTask, "floorFor"> {
  readonly status: "ok";
  readonly hurried: boolean;
}

/** Throws an `InputError` for constraints that contradict each other. */
export async function floorsFor(request: FloorRequest): Promise<Floors | NoChip> {
  const { constraints, process } = request;
  const blocks = new ChipBlocks(request);
  const die = request.outline ?? (constraints.core && dieAroundCore(constraints.core, process));
  if (!blocks.isEmpty) return withBlocks(request, blocks, die);
  if (!die) return { status: "ok", floorFor: (rowArea) => madeToMeasure(request, blocks, rowArea), hurried: false };
  const floor = furnished(request, blocks, groundOn(request, die), []);
  return shortfallOf(request, blocks, floor, 1) ?? { status: "ok", floorFor: () => floor, hurried: false };
}

export function rowWarnings({ def, process }: FloorRequest): Diagnostic[] {
  const strays = (def && gridOfRows(def.rows, process.site)?.strays) ?? 0;
  if (strays === 0) return [];
  const cause = `of the DEF's rows, ${strays} are left empty, since they do not lie on the grid of the others`;
  return [{ cause, remedy: "Give all rows one site and one grid, and flip every other one" }];
}

function groundOn({ def, constraints, process }: FloorRequest, die: Size): Ground {
  const { site } = process;
  if (def?.rows.length) {
    const outside = def.rows.find((row) => !contains({ x: 0, y: 0, ...die }, row, TOLERANCE));
    if (outside)
      throw inputError(
        `the DEF's row at (${formatNumber(outside.x)}, ${formatNumber(outside.y)}) µm from the die's corner is not inside the die`,
        "Shorten it, or enlarge the DIEAREA",
      );
    const grid = gridOfRows(def.rows, site)?.grid;
    if (grid) return { die, grid };
    throw inputError(
      `none of the DEF's rows is as tall as the cells, which is ${site.height} µm`,
      "Give the LEF files that go with it, or remove its rows",
    );
  }
  const { x, y } = marginOf(process);
  const inside = { x, y, width: die.width - 2 * x, height: die.height - 2 * y };
  const core = constraints.core ? intersection(constraints.core, { x: 0, y: 0, ...die }) : inside;
  return { die, grid: gridWithin(core, site) };
}

function madeToMeasure(request: FloorRequest, blocks: ChipBlocks, rowArea: number): Floor {
  const { site } = request.process;
  const least = leastExtent(request, []);
  for (let area = Math.max(rowArea, areaOf(least)); ; area *= FLOOR.fineGrowth) {
    const floor = furnished(request, blocks, groundOn(request, dieAround(area, least, request)), []);
    if (missingSlots(request, floor) <= 0 && areaOfSites(floor, site, floor.obstacles) >= rowArea) return floor;
  }
}

async function withBlocks(request: FloorRequest, blocks: ChipBlocks, die: Size | undefined): Promise<Floors | NoChip> {
  const fill = Math.min(request.utilisation / FLOOR.allowance, FLOOR.tightFill);
  const comforts: Comfort[] = [
    { fill, hasLooseCells: true, hasClearance: true },
    { fill: FLOOR.tightFill, hasLooseCells: true, hasClearance: true },
    { fill: FLOOR.tightFill, hasLooseCells: false, hasClearance: true },
    { fill: FLOOR.fullestFill, hasLooseCells: false, hasClearance: false },
  ];
  const dies = die ? [die] : growingDies(request, blocks, fill);
  // A free die grows until the free cells have the utilisation too, and a fixed one need only hold them.
  const freeFill = die ? 1 : request.utilisation;
  let failure: NoChip | InputError | undefined;
  for (const comfort of comforts)
    for (const size of dies) {
      const isLast = comfort === comforts.at(-1) && size === dies.at(-1);
      const outcome = await tryOn(request, blocks, groundOn(request, size), { ...comfort, isLast }, freeFill);
      if (!(outcome instanceof InputError) && outcome.status === "ok") return outcome;
      failure = outcome;
    }
  if (failure instanceof InputError) throw failure;
  return failure as NoChip;
}

/** Constraints that contradict each other may no longer do so with less room around the cells, so the error is returned. */
async function tryOn(
  request: FloorRequest,
  blocks: ChipBlocks,
  ground: Ground,
  comfort: Comfort,
  freeFill: number,
): Promise<Floors | NoChip | InputError> {
  try {
    const arranged = await arrange(request, blocks, ground, comfort);
    if (arranged.status !== "ok") return arranged;
    const floor = furnished(request, blocks, ground, arranged.blocks);
    const { hurried } = arranged;
    return shortfallOf(request, blocks, floor, freeFill) ?? { status: "ok", floorFor: () => floor, hurried };
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The first has room for the blocks and the free cells, beside the keep-outs, and slots for all pins. */
function growingDies(request: FloorRequest, blocks: ChipBlocks, fill: number): Size[] {
  const sized = blocks.sized(fill);
  const least = leastExtent(request, sized);
  const bare = madeToMeasure(request, blocks, areaWithClearance(request, sized) + blocks.freeArea / fill);
  const area = bare.rowCount * bare.sites * areaOf(request.process.site);
  return indices(1 + FLOOR.mostGrowths).map((step) => {
    const ratio = raised(FLOOR.growth, step) * raised(FLOOR.growthAfterFailure, request.failedDies);
    const extent = { width: least.width * Math.sqrt(ratio), height: least.height * Math.sqrt(ratio) };
    return dieAround(area * ratio, extent, request);
  });
}

const missingSlots = ({ gates }: FloorRequest, { pins, pinSlots }: Floor): number =>
  gates.ports.length - pins.size - pinSlots.length;

/** What a floor has no room for, if anything. The free cells may take the share `freeFill` of their rows. */
function shortfallOf(request: FloorRequest, blocks: ChipBlocks, floor: Floor, freeFill: number): NoChip | undefined {
  const { site } = request.process;
  const lack = (who: string, area: number, room: number, remedy: string): NoChip => ({
    status: "infeasible",
    message: `${who} take ${formatNumber(area)} µm², and their rows have only ${formatNumber(room)} µm². ${remedy}.`,
  });
  for (const fence of floor.fences) {
    const area = blocks.fenced.find(({ name }) => name === fence.block)?.area ?? 0;
    const room = areaOfSites(floor, site, floor.obstacles, fence);
    if (room * FLOOR.fullestFill < area)
      return lack(`The cells of ${quote(fence.block)}`, area, room, "Give it a larger place");
  }
  const room = areaOfSites(floor, site, [...floor.obstacles, ...floor.fences]);
  if (room * freeFill < blocks.freeArea) return lack("The cells", blocks.freeArea, room, "Give a larger die or core");
  if (missingSlots(request, floor) <= 0) return undefined;
  const wanted = request.gates.ports.length - floor.pins.size;
  return {
    status: "infeasible",
    message: `The die's edge has room for ${floor.pinSlots.length} pins, and ${wanted} are to be placed. Give a larger die, or place the pins in a DEF file.`,
  };
}
