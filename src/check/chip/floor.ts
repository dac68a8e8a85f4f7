/** Checks that rows and cells keep off what is in their way, and that they honour the floor of a user's DEF. */
import type { Rect, Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { Constraints } from "../../model/constraints.js";
import type { Design } from "../../model/design.js";
import type { PlacedBlock } from "../../model/floorplan.js";
import type { Gates } from "../../model/gates.js";
import { holds, intersection, overlaps, uncoveredArea } from "../boxes.js";
import { describe, isDieOfFiles, rulesOfFiles } from "../constraints.js";
import { byName } from "../lookup.js";
import { labelOf, liesAt, type Piece, withHalo } from "../pieces.js";
import type { Violation } from "../violation.js";
import type { BlockPieces } from "./blocks.js";
import type { Roster } from "./roster.js";
import { isOnGrid, type Row, rowName } from "./rows.js";
import type { Sites } from "./sites.js";

const broken = (message: string): Violation => ({ kind: "constraint", message });

/** Rows lie in the core, and off macros, keep-outs, and the halos of macros and fences. They pass under the taps of a DEF. */
export function* checkRowsAreClear(
  design: Design,
  constraints: Constraints,
  die: Size,
  rows: readonly Row[],
  { macros, fences }: BlockPieces,
  tolerance: number,
): Generator<Violation> {
  const ofFiles = rulesOfFiles(design, constraints, die);
  const sets = [constraints, ...ofFiles];
  const taps = new Set(design.originals?.floor?.taps.map(describe));
  const keepOuts = [
    ...(constraints.keepOuts ?? []),
    ...ofFiles.flatMap((set) => set.keepOuts ?? []).filter((area) => !taps.has(describe(area))),
  ];
  const haloOf = new Map(sets.flatMap(({ halos = [] }) => halos.map((halo) => [halo.block, halo] as const)));
  const barriers: { box: Rect; hole?: Piece; label: string }[] = [
    ...macros.map((piece) => ({ box: piece, label: `the macro ${labelOf(piece.owner)}` })),
    ...[...macros, ...fences].map((piece) => {
      const owner = piece.owner as PlacedBlock;
      return {
        box: withHalo(piece, owner, haloOf.get(owner.name)),
        hole: piece,
        label: `the halo of ${labelOf(owner)}`,
      };
    }),
    ...keepOuts.map((box) => ({ box, label: `the keep-out area of ${describe(box)}` })),
  ];
  for (const row of rows) {
    const barrier = barriers.find(
      ({ box, hole }) => overlaps(box, row, tolerance) && !(hole && holds(hole, intersection(box, row), tolerance)),
    );
    if (barrier) yield broken(`${rowName(row)} runs into ${barrier.label}`);
    for (const { core } of sets)
      if (core && !holds(core, row, tolerance))
        yield broken(`${rowName(row)} is not inside the core, ${describe(core)}`);
  }
}

/** The die is that of the DEF, if it has one. Each row is a stretch of that file's rows, on their sites and the same way up. */
export function* checkGivenFloor(
  design: Design,
  die: Size,
  rows: readonly Row[],
  site: Size,
  tolerance: number,
): Generator<Violation> {
  const { outline, originals } = design;
  if (outline && !isDieOfFiles(design, die))
    yield broken(
      `the die is ${die.width} x ${die.height}, and that of the DEF is ${outline.width} x ${outline.height}`,
    );
  const given = originals?.floor?.rows ?? [];
  if (given.length === 0) return;
  for (const row of rows) {
    const under = given.filter(
      (other) => overlaps(other, row, tolerance) && isOnGrid(row.y - other.y, site.height, tolerance),
    );
    if (uncoveredArea(row, under) > 2 * tolerance * (row.width + row.height))
      yield broken(`${rowName(row)} does not lie within the rows of the DEF`);
    else if (under.some(({ x }) => !isOnGrid(row.x - x, site.width, tolerance)))
      yield broken(`${rowName(row)} is off the sites of the DEF's row`);
    else if (under.some(({ isFlipped }) => isFlipped !== row.isFlipped))
      yield broken(`${rowName(row)} is not the same way up as the DEF's row`);
  }
}

/** No cell lies on a tap or an end cap that a DEF fixes. */
export function* checkTaps(taps: readonly Rect[], { cellsOn }: Sites, tolerance: number): Generator<Violation> {
  const messages = new Set<string>();
  for (const [row, cells] of cellsOn)
    for (const tap of taps.filter(({ y, height }) => y < row.y + row.height && row.y < y + height))
      for (const cell of cells.filter((other) => overlaps(other, tap, tolerance)))
        messages.add(`${quote(cell.name)} overlaps the fixed cell at (${tap.x}, ${tap.y})`);
  for (const message of messages) yield { kind: "overlap", message };
}

/** A cell that a DEF fixes stays where it is. Neither it, nor one that the SDC file marks, is removed or changed. */
export function* checkUntouched(
  { originals }: Design,
  gates: Gates,
  { kept, members }: Roster,
  tolerance: number,
): Generator<Violation> {
  const fixed = byName(originals?.floor?.fixedCells ?? []);
  const marked = new Set(originals?.untouchable);
  for (const [instance, name] of gates.instances.entries()) {
    if (!fixed.has(name) && !marked.has(instance)) continue;
    const member = kept[instance];
    const why = fixed.has(name) ? "the DEF fixes it" : "the SDC file says not to touch it";
    if (member?.type !== gates.typeOf[instance])
      yield broken(`${quote(name)} ${member ? "has another master" : "was removed"}, but ${why}`);
  }
  for (const { name, cell } of members) {
    const place = fixed.get(name);
    if (place && !liesAt(cell, place, tolerance))
      yield broken(`${quote(name)} is not as it is fixed, at (${place.x}, ${place.y}) in ${place.orientation}`);
  }
}
