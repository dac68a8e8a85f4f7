/** Checks the macros and the fences, which are a chip's blocks as far as the constraints on placement go. */
import type { Rect } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { Constraints } from "../../model/constraints.js";
import type { Block, Design } from "../../model/design.js";
import type { PlacedBlock } from "../../model/floorplan.js";
import type { ChipPlacement } from "../../model/placed-chip.js";
import { holds, overlaps, uncoveredArea } from "../boxes.js";
import { checkConstraints, describe, rulesOfFiles } from "../constraints.js";
import { checkPlacement } from "../geometry.js";
import { checkNames } from "../lookup.js";
import { type Piece, piecesOf } from "../pieces.js";
import type { Violation } from "../violation.js";
import { isMacro, type Member, type Roster } from "./roster.js";

const broken = (message: string): Violation => ({ kind: "constraint", message });

export interface BlockPieces {
  readonly macros: readonly Piece[];
  readonly fences: readonly Piece[];
}

/** The names of the blocks of cells. */
const modulesOf = (blocks: readonly Block[]): Set<string> =>
  new Set(blocks.flatMap(({ kind, name }) => (kind === "soft" ? name : [])));

/**
 * The spec's constraints, with the macros that the design's files fix or keep upright, unless the spec frees them. A fence
 * has no orientation, so those of modules are left out.
 */
export function constraintsOf({ blocks }: Design, given: Constraints = {}): Constraints {
  const isIn = (entries: readonly { block: string }[] = [], name: string): boolean =>
    entries.some(({ block }) => block === name);
  const fixed = blocks.flatMap(({ name, placement }) =>
    placement?.isFixed && !isIn(given.fixed, name) ? { block: name, ...placement } : [],
  );
  const upright = blocks.filter(
    (block) =>
      block.upright && !isIn(given.orientations, block.name) && !/[WE]$/.test(block.placement?.orientation ?? ""),
  );
  const modules = modulesOf(blocks);
  const ofSpec = (given.fixed ?? []).map((entry) =>
    modules.has(entry.block) ? { ...entry, orientation: undefined } : entry,
  );
  return {
    ...given,
    orientations: given.orientations?.filter(({ block }) => !modules.has(block)),
    upright: given.upright ?? upright.map(({ name }) => name),
    fixed: given.fixed?.length === 0 ? [] : [...ofSpec, ...fixed],
  };
}

/** What the macros cover, and the fences. Only a block of cells can have a fence. */
export function blockPieces(
  { blocks }: Design,
  { fences = [] }: ChipPlacement,
  { members }: Roster,
  tolerance: number,
): BlockPieces {
  const macros = members.filter(isMacro);
  const placed = macros.map(({ block, cell, width, height }): PlacedBlock => {
    return { ...cell, name: (block as Block).name, width, height, supply: cell.supply ?? NaN };
  });
  const modules = modulesOf(blocks);
  const ofFences = fences.flatMap(({ block: name, ...box }): Piece[] =>
    modules.has(name) ? [{ ...box, owner: { ...box, name, orientation: "N", supply: NaN }, isGiven: false }] : [],
  );
  return {
    macros: piecesOf({ blocks: macros.map(({ block }) => block as Block) }, placed, [], tolerance),
    fences: ofFences,
  };
}

export function* checkBlocks(
  design: Design,
  constraints: Constraints,
  placement: ChipPlacement,
  { macros, fences }: BlockPieces,
  tolerance: number,
): Generator<Violation> {
  yield* checkFenceNames(design, constraints, placement);
  const { die } = placement;
  yield* checkPlacement({ die, shifters: [] }, [...macros, ...fences], die, tolerance);
  // The files' rules bind a module's cells, and not its fence, which may hold taps. Rows take the place of `cellArea`, and
  // supplies are checked cell by cell.
  const pieces = [...macros, ...fences.map((fence) => ({ ...fence, isGiven: true }))];
  yield* checkConstraints(design, { ...constraints, cellArea: 0, sameSupply: [] }, placement, pieces, tolerance);
}

/** A constraint on a module's rectangle needs a fence to be checked on. */
function* checkFenceNames(
  { blocks }: Design,
  { fixed = [], onEdge = [], halos = [], together = [], sameShape = [] }: Constraints,
  { fences = [] }: ChipPlacement,
): Generator<Violation> {
  const modules = modulesOf(blocks);
  const names = fences.map(({ block }) => block);
  yield* checkNames([...new Set(names.filter((name) => modules.has(name)))], names, "a module that can have a fence");
  const named = [...[...fixed, ...onEdge, ...halos].map(({ block }) => block), ...together.flat(), ...sameShape.flat()];
  for (const name of new Set(named))
    if (modules.has(name) && !names.includes(name))
      yield broken(`the constraints place ${quote(name)}, but it has no fence`);
}

/** A fence or a region holds its own cells. A fence, or a region that is exclusive, holds no others but added ones. */
export function* checkCellsInAreas(
  design: Design,
  constraints: Constraints,
  { fences = [], die }: ChipPlacement,
  cells: readonly Member[],
  tolerance: number,
): Generator<Violation> {
  const regions = [constraints, ...rulesOfFiles(design, constraints, die)].flatMap((set) => set.regions ?? []);
  const areas = [
    ...fences.map((fence) => ({
      blocks: [fence.block],
      rects: [fence],
      exclusive: true,
      label: `the fence of ${quote(fence.block)}`,
    })),
    ...regions.map((region) => ({ ...region, label: `the region of ${describe(region.rects[0])}` })),
  ];
  const isInside = (cell: Rect, rects: readonly Rect[]): boolean =>
    rects.some((rect) => holds(rect, cell, tolerance)) ||
    uncoveredArea(cell, rects) <= 2 * tolerance * (cell.width + cell.height);
  for (const { blocks, rects, exclusive, label } of areas) {
    const own = new Set(blocks);
    for (const cell of cells) {
      if (!cell.block) continue;
      if (own.has(cell.block.name)) {
        if (!isInside(cell, rects)) yield broken(`${quote(cell.name)} is not inside ${label}`);
      } else if (exclusive && rects.some((rect) => overlaps(rect, cell, tolerance))) {
        yield broken(`${quote(cell.name)} lies in ${label}, and does not belong there`);
      }
    }
  }
}
