/** The placement that a design comes with, as `assign` takes it. */
import { type Diagnostic, inputError } from "../base/errors.js";
import { distance, lengthTolerance } from "../base/geometry.js";
import { listSome, quote } from "../base/names.js";
import type { Constraints, FixedBlock } from "../model/constraints.js";
import { type Design, fixedAt, totalBlockArea } from "../model/design.js";
import { isOnTicks, latticeOf } from "../model/lattice.js";

export function placementsOf({ blocks }: Design): FixedBlock[] {
  const lacking = blocks
    .filter(({ placement, kind }) => !placement || (kind === "soft" && !placement.size))
    .map(({ name }) => quote(name));
  if (lacking.length > 0) {
    throw inputError(
      `the design does not place ${listSome(lacking)}`,
      "Give each block a position in the .pl or DEF file, and each soft one its DIMS; or use plan",
    );
  }
  return blocks.flatMap((block) => (block.placement ? [fixedAt(block, block.placement)] : []));
}

/**
 * The placement supersedes whatever the spec fixes. Macros that another tool left off the file's sites, or turned against
 * their symmetry, get a warning. The constraints then state them as they are, so that the result passes `check`.
 */
export function acceptPlacement(
  design: Design,
  given: Constraints,
  placed: readonly FixedBlock[],
): { constraints: Constraints; warnings: Diagnostic[] } {
  const tolerance = lengthTolerance(Math.sqrt(totalBlockArea(design)));
  const lattices = [design.rules, design.dieRules].map((set) => latticeOf(set ?? {}));
  const allowed = new Map(design.rules?.orientations?.map((entry) => [entry.block, entry.allowed]));
  for (const { block } of given.orientations ?? []) allowed.delete(block);
  const fixedInSpec = new Map(given.fixed?.map((entry) => [entry.block, entry]));
  const loose = placed.filter((_, at) => !design.blocks[at].placement?.isFixed);

  const offGrid = loose.filter(({ x, y }) =>
    lattices.some((lattice) => !isOnTicks(x, lattice.x, tolerance) || !isOnTicks(y, lattice.y, tolerance)),
  );
  const turned = loose.filter(({ block, orientation = "N" }) => allowed.get(block)?.includes(orientation) === false);
  const moved = placed.filter((entry) => distance(entry, fixedInSpec.get(entry.block) ?? entry) > tolerance);
  const warning = (blocks: readonly FixedBlock[], fault: string, remedy: string): Diagnostic[] =>
    blocks.length > 0
      ? [{ cause: `the design places ${listSome(blocks.map(({ block }) => quote(block)))} ${fault}`, remedy }]
      : [];
  const orientations = [
    ...(given.orientations ?? []),
    ...turned.map(({ block, orientation = "N" }) => ({ block, allowed: [orientation] })),
  ];
  return {
    constraints: {
      ...given,
      fixed: offGrid.length > 0 ? offGrid : undefined,
      orientations: orientations.length > 0 ? orientations : undefined,
    },
    warnings: [
      ...warning(
        offGrid,
        "off its sites or its manufacturing grid",
        "They stay, and the spec that is written fixes them; plan would align them",
      ),
      ...warning(
        turned,
        "in an orientation that their symmetry does not allow",
        "They stay, and the spec that is written allows it",
      ),
      ...warning(moved, "elsewhere than the spec fixes them", "The design's placement counts"),
    ],
  };
}
