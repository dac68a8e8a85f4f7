/** Has the floorplanner place a chip's macros and fences on one die, on one supply and without timing. */
import { areaOf, intersection, type Rect, type Size } from "../../base/geometry.js";
import { indices, leastBy, sum } from "../../base/numbers.js";
import { runPipeline } from "../../floorplan/pipeline.js";
import type { Constraints, FixedBlock, Halo } from "../../model/constraints.js";
import { type Block, blockArea, type Design } from "../../model/design.js";
import type { PlacedBlock } from "../../model/floorplan.js";
import { withMargins } from "../../model/rules.js";
import { completeSpec } from "../../spec/complete.js";
import type { NoChip } from "../task.js";
import type { ChipBlocks } from "./blocks.js";
import { clearanceOf, tidyRect } from "./process.js";
import { evenMargins, type FloorRequest, haloOf, regionsOf, withoutTaps } from "./request.js";
import { areaOfSites, boxOf, type RowGrid } from "./row-grid.js";
import { FLOOR } from "./tuning.js";

/** How generous a try is. */
export interface Comfort {
  /** The share of a fence that its cells take. */
  readonly fill: number;
  /** Whether the free cells are placed along, and so pull on the blocks. */
  readonly hasLooseCells: boolean;
  /** Whether movable macros keep their clearance from other blocks too, and not only from the rows. */
  readonly hasClearance: boolean;
  /** Whether no other try will follow, so that a long search for a fit is worth its time. */
  readonly isLast?: boolean;
}

export interface Arranged {
  readonly status: "ok";
  readonly blocks: readonly PlacedBlock[];
  readonly hurried: boolean;
}

/** Throws an `InputError` for constraints that contradict each other. */
export async function arrange(
  request: FloorRequest,
  chipBlocks: ChipBlocks,
  { die, grid }: { readonly die: Size; readonly grid: RowGrid },
  comfort: Comfort,
): Promise<Arranged | NoChip> {
  const { design, process, seed, jobs, timeLimit, signal, onProgress } = request;
  const rows = boxOf(grid, process.site);
  const roomy = chipBlocks.sized(comfort.fill);
  const claims = roomy.flatMap((block) => claimOf(request, block, rows) ?? []);
  const blocks = roomy.map((block): Block => {
    const claim = claims.find((each) => each.block === block.name);
    return claim ? { kind: "hard", name: block.name, width: claim.width, height: claim.height } : block;
  });
  const constraints = constraintsFor(request, chipBlocks, comfort, rows, claims);
  const keepOuts = keepOutsFor(request, chipBlocks);
  const room =
    areaOfSites(grid, process.site, [...keepOuts, ...(constraints.keepOuts ?? [])]) -
    areaWithClearance(request, blocks);
  const looseArea = FLOOR.looseShare * Math.min(room, chipBlocks.freeArea / comfort.fill);
  const isAllFixed = blocks.every(({ name }) => constraints.fixed?.some(({ block }) => block === name));
  const plain: Design = {
    name: design.name,
    ...(isAllFixed ? { blocks, nets: [] } : chipBlocks.joined(blocks, comfort.hasLooseCells ? looseArea : 0)),
    pads: design.pads,
    outline: design.outline,
    rules: { grid: process.grid, ...design.rules, keepOuts, cellArea: undefined },
    dieRules: design.dieRules,
  };
  const { spec } = completeSpec(plain, { constraints, untimedNets: indices(plain.nets.length) }, { supplies: [1] });
  const options = {
    outline: die,
    pads: "fixed",
    effort: "quick",
    withoutAdvice: true,
    isTrialDie: !comfort.isLast,
  } as const;
  const outcome = await runPipeline(plain, spec, { ...options, seed, jobs, timeLimit, signal, onProgress });
  if (outcome.status !== "ok") return { status: "infeasible", message: noRoom(request, outcome.message) };
  const own = new Set(blocks.map(({ name }) => name));
  return {
    status: "ok",
    blocks: outcome.floorplan.blocks.filter(({ name }) => own.has(name)),
    hurried: outcome.hurried,
  };
}

/** The floorplanner's advice, after its first line, knows nothing of the free cells. */
function noRoom({ outline }: FloorRequest, message: string): string {
  const remedy = outline ? "Give a larger die, or loosen the constraints" : "Loosen the constraints";
  return `The macros and the fences find no room. ${message.split("\n")[0]}\n${remedy}.`;
}

/** A module that is alone in a region, and would all but fill it, gets all of its rows. No search could pack it so tightly. */
function claimOf(request: FloorRequest, block: Block, rows: Rect): (Rect & FixedBlock) | undefined {
  const { fixed = [], onEdge = [] } = request.constraints;
  const isOwn = (entry: { readonly block: string }): boolean => entry.block === block.name;
  const [region, ...others] = regionsOf(request).filter(({ blocks }) => blocks.includes(block.name));
  if (block.kind === "hard" || !region || others.length > 0 || region.blocks.length > 1 || fixed.some(isOwn))
    return undefined;
  const parts = region.rects.map((rect) => (onEdge.some(isOwn) ? rect : intersection(rect, rows)));
  const rect = leastBy(parts, (part) => -areaOf(part)) as Rect;
  const isTight = areaOf(rect) > 0 && block.area > FLOOR.tightFill * areaOf(rect);
  return isTight ? { block: block.name, ...tidyRect(rect) } : undefined;
}

export function areaWithClearance({ process }: FloorRequest, blocks: readonly Block[]): number {
  const more = 2 * clearanceOf(process);
  return sum(
    blocks.map((block) =>
      block.master && block.kind === "hard"
        ? areaOf({ width: block.width + more, height: block.height + more })
        : blockArea(block),
    ),
  );
}

/**
 * A fence may hold taps, and a macro may not cover them. So they count only if a macro is yet to find its place. Blocks
 * keep off the fixed cells too, unless those are their own.
 */
function keepOutsFor(request: FloorRequest, { macros, fenced }: ChipBlocks): readonly Rect[] {
  const { design, constraints, process } = request;
  const staysPut = ({ name, placement }: Block): boolean =>
    constraints.fixed?.some(({ block, x, y }) => block === name && x === placement?.x && y === placement.y) ?? false;
  const isSettled = macros.every((macro) => macro.placement?.isFixed && staysPut(macro));
  const inFences = new Set(fenced.flatMap(({ cells }) => cells));
  const room = evenMargins(isSettled ? 0 : clearanceOf(process));
  const cells = [...request.fixedCells].flatMap(([cell, rect]) => (inFences.has(cell) ? [] : withMargins(rect, room)));
  return [...(isSettled ? withoutTaps(request) : (design.rules?.keepOuts ?? [])), ...cells];
}

/** Blocks keep out of the pins' margin, unless the constraints put some of them there. A fence is never turned. */
function constraintsFor(
  request: FloorRequest,
  chipBlocks: ChipBlocks,
  comfort: Comfort,
  rows: Rect,
  claims: readonly FixedBlock[],
): Constraints {
  const { constraints: given, def } = request;
  const fences = new Set(chipBlocks.fenced.map(({ name }) => name));
  const isOnMargin = Boolean(given.onEdge?.length || given.fixed?.length || def?.rows.length);
  return {
    ...given,
    core: given.core ?? (isOnMargin || !comfort.hasClearance ? undefined : rows),
    fixed: [...(given.fixed ?? []), ...claims].map((entry) =>
      fences.has(entry.block) ? { ...entry, orientation: "N" } : entry,
    ),
    orientations: [
      ...(given.orientations ?? []).filter(({ block }) => !fences.has(block)),
      ...[...fences].map((block) => ({ block, allowed: ["N"] as const })),
    ],
    halos: comfort.hasClearance ? halosWithClearance(request, chipBlocks) : given.halos,
    sameSupply: undefined,
    cellArea: undefined,
  };
}

/** A macro that is fixed, or that must abut others, may lie nearer to them than the clearance. */
function halosWithClearance(request: FloorRequest, { macros }: ChipBlocks): Halo[] {
  const { halos = [], fixed = [], together = [] } = request.constraints;
  const exempt = new Set([...fixed.map(({ block }) => block), ...together.flat()]);
  const clearance = clearanceOf(request.process);
  const added = macros
    .filter(({ name }) => !exempt.has(name) && !haloOf(request, name))
    .map(({ name }) => ({ block: name, ...evenMargins(clearance) }));
  return [...halos, ...added];
}
