/** The floorplan in a DEF file, as constraints: blockages, fixed cells, halos, regions, rows and the shape of the die. */
import { freeRects } from "../../base/free-space.js";
import { areaOf, type Rect } from "../../base/geometry.js";
import { quote, suggestion } from "../../base/names.js";
import type { Constraints, Region } from "../../model/constraints.js";
import { isOnTicks } from "../../model/lattice.js";
import { type Margins, turnedMargins, withMargins } from "../../model/rules.js";
import { rowSpacing, rulesOfRows, type SiteRow } from "../core-rows.js";
import type { Place } from "../text/source.js";
import { cellAreaOf, type Component, type DefContext } from "./components.js";
import type { DefBlockage, DefRegion, DefRow } from "./def-records.js";

type Components = ReadonlyMap<string, Component>;

/** The constraints of a DEF file that hold on any die. */
export function rulesIn(context: DefContext, components: Components): Constraints {
  const all = [...components.values()];
  const cells = all.flatMap((cell) => keptFreeBy(context, cell));
  return {
    keepOuts: [...blockagesIn(context, components), ...cells],
    halos: all
      .filter(({ block, halo }) => block !== undefined && halo)
      .map((block) => ({ block: block.name, ...haloOf(context, block) })),
    regions: regionsIn(context, all),
    cellArea: cellAreaOf(all),
    ...manufacturingGridOf(context),
  };
}

function haloOf({ perMicron }: DefContext, { halo = [0, 0, 0, 0] }: Component): Margins {
  const [left, bottom, right, top] = halo.map((width) => Math.max(0, width) / perMicron);
  return { left, right, bottom, top };
}

/** What a fixed component that is no block covers, with its halo. */
export function keptFreeBy(context: DefContext, cell: Component): Rect[] {
  const margins = turnedMargins(haloOf(context, cell), cell.obstacle?.rect.orientation ?? 0);
  return cell.obstacle?.parts.map((part) => withMargins(part, margins)) ?? [];
}

export function notchesOf(context: DefContext): Rect[] {
  const { die } = context.def;
  return die?.parts ? freeRects(die.parts, die.box).map((notch) => rectInMicrons(context, notch)) : [];
}

/** The constraints that hold only on the file's own die: its notches and its rows. */
export function dieRulesIn(context: DefContext): Constraints {
  const { def, builder } = context;
  const rows = siteRows(context);
  const ofRows = rows.length > 0 ? rulesOfRows(rows, builder.placedRects(), def.rows[0], builder.faults) : {};
  return { ...ofRows, keepOuts: [...notchesOf(context), ...(ofRows.keepOuts ?? [])] };
}

function rectInMicrons({ inMicrons, perMicron }: DefContext, rect: Rect): Rect {
  return { ...inMicrons(rect), width: rect.width / perMicron, height: rect.height / perMicron };
}

/** The manufacturing grid is counted from the file's origin, which need not be the die's corner. */
function manufacturingGridOf({ library, inMicrons }: DefContext): Constraints {
  const grid = library.manufacturingGrid;
  if (!grid) return {};
  const origin = inMicrons({ x: 0, y: 0 });
  const isAligned = [origin.x, origin.y].every((position) =>
    isOnTicks(position, { origin: 0, pitch: grid }, 1e-6 * grid),
  );
  return { grid, ...(!isAligned && { gridOrigin: origin }) };
}

function blockagesIn(context: DefContext, components: Components): Rect[] {
  const { def, builder } = context;
  const movesAlong = ({ component = "" }: DefBlockage): boolean =>
    components.get(component)?.block !== undefined && !components.get(component)?.placement?.isFixed;
  const soft = def.blockages.filter(({ isSoft }) => isSoft);
  const tied = def.blockages.filter(movesAlong);
  if (soft.length > 0)
    builder.faults.warn(
      soft[0],
      `${context.isForPlacement ? "cells and macros" : "blocks"} may lie on SOFT and PARTIAL blockages, of which there are ${soft.length}`,
      'List them under "keepOuts" in the spec to forbid that',
    );
  if (tied.length > 0)
    builder.faults.warn(
      tied[0],
      `blockages that belong to a movable macro are not kept free, and there are ${tied.length}`,
      "Give the macro a HALO in their place, or fix it",
    );
  const hard = def.blockages.filter((blockage) => !blockage.isSoft && !movesAlong(blockage));
  return hard
    .flatMap(({ rects }) => rects.map((rect) => rectInMicrons(context, rect)))
    .filter((rect) => areaOf(rect) > 0);
}

function regionsIn(context: DefContext, components: readonly Component[]): Region[] {
  const { def, builder } = context;
  const { faults } = builder;
  const blocks = components.filter(({ block }) => block !== undefined);
  const regions = new Map<string | Rect, DefRegion & { readonly members: Set<string> }>(
    def.regions.map((region) => [region.name, { ...region, members: new Set() }]),
  );
  const declared = def.regions.map(({ name }) => name);
  function join(place: Place, key: string | Rect, members: readonly Component[]): void {
    if (typeof key !== "string") regions.set(key, { ...place, name: "", rects: [key], members: new Set() });
    else if (!regions.has(key))
      faults.error(place, `there is no region ${quote(key)}`, `${suggestion(key, declared)}Declare it under REGIONS`);
    for (const { name } of members) regions.get(key)?.members.add(name);
  }
  for (const group of def.groups) {
    const isMember = matcherOf(group.patterns);
    const members = blocks.filter(({ name }) => isMember(name));
    if (group.region) join(group, group.region, members);
  }
  for (const block of blocks) if (block.region) join(block, block.region, [block]);

  return [...regions.values()].flatMap(({ members, rects, type, ...place }) => {
    if (type === "GUIDE" && members.size > 0)
      faults.warn(
        place,
        `the region ${quote(place.name)} is only a guide, and its ${context.isForPlacement ? "cells and macros" : "macros"} may lie anywhere`,
        "Remove its TYPE to hold them inside",
      );
    if (type === "GUIDE" || (type !== "FENCE" && members.size === 0)) return [];
    return {
      blocks: [...members],
      rects: rects.map((rect) => rectInMicrons(context, rect)),
      exclusive: type === "FENCE",
    };
  });
}

/** Tells whether a name is among the members of a DEF group, in which `*` stands for any characters. */
export function matcherOf(patterns: readonly string[]): (name: string) => boolean {
  const names = new Set(patterns);
  const wild = patterns.filter((pattern) => pattern.includes("*"));
  return (name) => names.has(name) || wild.some((pattern) => matches(pattern, name));
}

/** The pieces between the stars must come in order, the first at the start and the last at the end. */
function matches(pattern: string, name: string): boolean {
  const [first, ...middle] = pattern.split("*");
  const last = middle.pop() ?? "";
  let end = name.startsWith(first) ? first.length : Infinity;
  for (const piece of middle) end = name.includes(piece, end) ? name.indexOf(piece, end) + piece.length : Infinity;
  return end <= name.length - last.length && name.endsWith(last);
}

/** Where no LEF file has the site, it is as wide as the step, and as tall as the rows are apart. */
export function siteRows({
  def,
  library,
  builder,
  inMicrons,
  perMicron,
}: DefContext): (SiteRow & Pick<DefRow, "isFlipped">)[] {
  const rows = def.rows.filter(({ site }) => library.sites.get(site) !== "pad");
  const spacing = rowSpacing(rows) < Infinity ? rowSpacing(rows) : 0;
  const sized = rows.map((row) => {
    const site = library.sites.get(row.site);
    const { width, height } =
      typeof site === "object" ? site : { width: row.step.x / perMicron, height: (row.step.y || spacing) / perMicron };
    const dx = row.step.x / perMicron || width;
    const dy = row.step.y / perMicron || height;
    return {
      ...inMicrons(row),
      width: (row.columns - 1) * dx + width,
      height: (row.rows - 1) * dy + height,
      step: row.columns > 1 ? dx : undefined,
      isFlipped: row.isFlipped,
    };
  });
  const sizeless = rows[sized.findIndex(({ width, height }) => !(width > 0 && height > 0))];
  if (!sizeless) return sized;
  builder.faults.warn(
    sizeless,
    `the site ${quote(sizeless.site)} has no known size, so the rows are not used`,
    "Add the LEF file that declares it with --lef",
  );
  return [];
}
