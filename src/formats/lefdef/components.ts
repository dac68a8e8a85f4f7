/** Sorts the components of a DEF file into blocks, cells that are in the way, and cells that are yet to be placed. */
import { areaOf, type Point, type Rect } from "../../base/geometry.js";
import { listSome, quote } from "../../base/names.js";
import { roundTo, sum } from "../../base/numbers.js";
import type { Placement } from "../../model/design.js";
import type { OrientedRect } from "../../model/layout.js";
import { fixedRect } from "../../model/problem.js";
import { partsOf } from "../../model/rules.js";
import type { DesignBuilder } from "../design-builder.js";
import { orientationsBy } from "../symmetry.js";
import { type Outline, shapeOf } from "../text/corners.js";
import type { Source } from "../text/source.js";
import type { Def, DefComponent } from "./def-records.js";
import type { Macro } from "./lef.js";
import type { Library } from "./library.js";

/** A DEF file and its library on the way to a design, in micrometres from the die's lower left corner. */
export interface DefContext {
  readonly def: Def;
  readonly source: Source;
  readonly library: Library;
  readonly builder: DesignBuilder;
  readonly inMicrons: (at: Point) => Point;
  readonly perMicron: number;
  /** Whether the standard cells are to be placed one by one. */
  readonly isForPlacement: boolean;
}

export interface Component extends DefComponent {
  /** Undefined if no LEF file declares it. */
  readonly macro?: Macro;
  /** Its index, if it is a block. */
  readonly block?: number;
  /** Whether that is a soft block, of which it is one cell. */
  readonly isGrouped?: boolean;
  /** For a fixed component that is no block: where it lies, and the rectangles that blocks must avoid. */
  readonly obstacle?: { readonly rect: OrientedRect; readonly parts: readonly Rect[] };
}

/** These lie above the cells, or around them, and take no room. */
const TAKES_NO_ROOM = /^(COVER|RING)$/;

/** Adds the macros of class BLOCK to the design. */
export function addComponents(context: DefContext, needsMacros: boolean): Map<string, Component> {
  const { def, library, builder, inMicrons } = context;
  const components = new Map<string, Component>();
  for (const component of def.components) {
    const { name, master, placement } = component;
    const macro = library.macros.get(master);
    const outline = macro && library.outlineOf(macro);
    const where = placement && { ...placement, ...inMicrons(placement) };
    if (macro?.class !== "BLOCK") {
      if (components.has(name))
        builder.faults.error(component, `${quote(name)} is declared twice`, "Rename or remove one of the two");
      const kind = macro?.class ?? "CORE";
      const isObstacle = where && outline && !TAKES_NO_ROOM.test(kind) && (where.isFixed || kind !== "CORE");
      components.set(name, { ...component, macro, obstacle: isObstacle ? placed(outline, where) : undefined });
    } else if (!outline) {
      builder.faults.error(macro, `the macro ${quote(master)} has no SIZE above 0`, "Write: SIZE width BY height ;");
      builder.faults.throwIfAny();
    } else {
      components.set(name, { ...component, macro, block: builder.blocks.length });
      const traits = { master, upright: !macro.symmetry?.includes("R90"), placement: where, ...shapeOf(outline) };
      builder.addHardBlock(component, name, outline.box.width, outline.box.height, traits);
      builder.allowOrientations(name, orientationsBy(macro.symmetry ?? []));
    }
  }
  builder.faults.throwIfAny();
  if (needsMacros) reportMissing(context, [...components.values()]);
  return components;
}

function placed(outline: Outline, placement: Placement): Component["obstacle"] {
  const { width, height } = outline.box;
  const block = { kind: "hard", name: "", width, height, ...shapeOf(outline) } as const;
  const rect = fixedRect(block, placement);
  return { rect, parts: partsOf(block, rect) };
}

export function reportMissing(
  { builder: { blocks, faults }, source }: DefContext,
  components: readonly Component[],
): void {
  const mastersOf = (some: readonly Component[]): string =>
    listSome([...new Set(some.map(({ master }) => master))].map(quote), 5);
  const unknown = components.filter(({ macro, block }) => !macro && block === undefined);
  const classless = components.filter(({ macro }) => macro && !macro.class);
  if (blocks.length === 0) {
    const remedy =
      classless.length > 0
        ? `Give CLASS BLOCK to the macros among ${mastersOf(classless)}`
        : "Put the macros' LEF files beside it, or name them with --lef. To plan its standard cells, add --blocks N";
    faults.error(source, "none of its components is a macro of CLASS BLOCK", remedy);
    faults.throwIfAny();
  }
  if (unknown.length === 0) return;
  const fixed = unknown.filter(({ placement }) => placement?.isFixed).length;
  const unseen = fixed > 0 ? `, and blocks may come to lie on the ${fixed} that are fixed` : "";
  faults.warn(
    source,
    `no LEF file declares ${mastersOf(unknown)}`,
    `Their cells are left out, no area is kept for them${unseen}; add their LEF with --lef`,
  );
}

/** The area of the standard cells that the next tool has to place. */
export function cellAreaOf(components: Iterable<Component>): number {
  const cells = [...components].filter(
    ({ macro, obstacle, block }) => !obstacle && block === undefined && (macro?.class ?? "CORE") === "CORE",
  );
  return roundTo(sum(cells.map(({ macro }) => (macro?.box ? Math.max(0, areaOf(macro.box)) : 0))), 12);
}
