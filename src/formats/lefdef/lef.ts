/** Reads what a floorplan needs of a LEF file: its grid, layers and sites, and its macros with their outlines and pins. Lengths are micrometres. */
import { boxAround, centreOf, overlap, type Point, type Rect, type Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { Rail, RoutingLayer } from "../../model/originals.js";
import { type Outline, outlineCovered, outlineOf, pointsOf } from "../text/corners.js";
import type { Faults, Place, Source } from "../text/source.js";
import { LEFDEF_WORDS, numbersIn, type Statement, Words } from "../text/statements.js";
import { busBitsIn, USUAL_BUS_BITS } from "./bus-bits.js";
import { routingLayerOf } from "./layers.js";

const RECT_FORM = "RECT x1 y1 x2 y2 ;";

export interface MacroPin {
  direction?: string;
  use?: string;
  /** The middle of its first port, if it has any shape. */
  at?: Point;
  /** The widest rail of this pin along the cell's lower edge. Its width includes the half in the next row. */
  rail?: Rail;
}

export interface Macro extends Place {
  readonly name: string;
  class?: string;
  /** In the frame of its pins. */
  box?: Rect;
  /** By layer: its `RECT` and `POLYGON` statements. Those on an overlap layer give the outline of a macro that is no rectangle. */
  readonly obstructions: Map<string, Statement[]>;
  symmetry?: readonly string[];
  readonly pins: Map<string, MacroPin>;
}

export interface Lef {
  readonly macros: Map<string, Macro>;
  readonly sites: Map<string, Size | "pad">;
  /** From the bottom up. */
  readonly layers: RoutingLayer[];
  manufacturingGrid?: number;
  /** The two characters around the index of a bus bit. */
  busBits: string;
}

/** `overlapLayers` gathers the layers of that type over all files, since one may declare what another uses. */
export function readLef(source: Source, faults: Faults, overlapLayers: Set<string>): Lef {
  const words = new Words(source, LEFDEF_WORDS);
  const lef: Lef = { macros: new Map(), sites: new Map(), layers: [], busBits: USUAL_BUS_BITS };
  let layer = "";
  for (let word = words.next(); word !== undefined; word = words.next()) {
    const keyword = word.toUpperCase();
    // Property definitions use the word MACRO too.
    if (keyword === "PROPERTYDEFINITIONS") words.skipSection(word);
    else if (keyword === "BEGINEXT") words.skipPast("ENDEXT");
    else if (keyword === "LAYER") layer = words.take("the layer's name");
    else if (keyword === "TYPE") {
      const type = words.take("a type").toUpperCase();
      if (type === "OVERLAP") overlapLayers.add(layer);
      if (type === "ROUTING") readRoutingLayer(words, layer, lef);
    } else if (keyword === "BUSBITCHARS") lef.busBits = busBitsIn(words.statementFrom(word));
    else if (keyword === "MANUFACTURINGGRID")
      [lef.manufacturingGrid] = coordinatesOf(words.statementFrom(word), 1, "MANUFACTURINGGRID 0.005 ;");
    else if (keyword === "SITE") readSite(words, lef);
    else if (keyword === "MACRO") {
      const macro = readMacro(words);
      const earlier = lef.macros.get(macro.name);
      if (earlier) faults.redeclared(macro, `the macro ${quote(macro.name)}`, earlier, "Rename or remove one");
      faults.limit(macro, "blocks", lef.macros.set(macro.name, macro).size);
    }
  }
  return lef;
}

function readRoutingLayer(words: Words, name: string, { layers }: Lef): void {
  const statements: Statement[] = [];
  for (const keyword of itemsUpTo(words)) statements.push(words.statementFrom(keyword));
  const layer = routingLayerOf(name, statements);
  if (layer) layers.push(layer);
}

function readSite(words: Words, { sites }: Lef): void {
  const name = words.take("the site's name");
  for (const keyword of itemsUpTo(words, name)) {
    const statement = words.statementFrom(keyword);
    if (keyword === "CLASS" && /^PAD$/i.test(statement.words[0])) sites.set(name, "pad");
    if (keyword === "SIZE" && sites.get(name) !== "pad") sites.set(name, sizeIn(statement));
  }
}

function sizeIn(statement: Statement): Size {
  const figures = statement.words.filter((word) => !/^BY$/i.test(word));
  const [width, height] = numbersIn(statement, figures, 2, "SIZE width BY height ;");
  return { width, height };
}

/** The first word of each item up to `END`, which is followed by `name` if one is given. */
function* itemsUpTo(words: Words, name?: string): Generator<string> {
  const awaited = `END ${name ?? ""}`.trim();
  for (let word = words.take(awaited); word.toUpperCase() !== "END"; word = words.take(awaited))
    yield word.toUpperCase();
  if (name !== undefined && words.take(awaited) !== name)
    words.fail(`this should be ${quote(awaited)}`, "Check for a missing END or semicolon");
}

function readMacro(words: Words): Macro {
  const macro: Macro = {
    ...words.place,
    name: words.take("the macro's name"),
    pins: new Map(),
    obstructions: new Map(),
  };
  let origin = [0, 0];
  let size: Size | undefined;
  for (const keyword of itemsUpTo(words, macro.name)) {
    if (keyword === "PIN") {
      const name = words.take("the pin's name");
      macro.pins.set(name, readPin(words, name));
    } else if (keyword === "OBS") readObstructions(words, macro);
    else if (keyword === "DENSITY") {
      for (const first of itemsUpTo(words)) words.statementFrom(first);
    } else {
      const statement = words.statementFrom(keyword);
      const capitals = statement.words.map((word) => word.toUpperCase());
      if (keyword === "CLASS") macro.class = capitals.at(0);
      if (keyword === "SYMMETRY") macro.symmetry = capitals;
      if (keyword === "ORIGIN") origin = coordinatesOf(statement, 2, "ORIGIN x y ;");
      if (keyword === "SIZE") size = sizeIn(statement);
    }
  }
  macro.box = size && { x: -origin[0], y: -origin[1], ...size };
  return macro;
}

function readObstructions(words: Words, { obstructions }: Macro): void {
  let shapes: Statement[] = [];
  for (const keyword of itemsUpTo(words)) {
    const statement = words.statementFrom(keyword);
    if (keyword === "LAYER")
      obstructions.set(statement.words[0], (shapes = obstructions.get(statement.words[0]) ?? []));
    if (keyword === "RECT" || keyword === "POLYGON") shapes.push(statement);
  }
}

/** What a macro covers of its box. A slanted polygon counts as the box around it. */
export function macroOutline({ obstructions }: Macro, box: Rect, overlapLayers: ReadonlySet<string>): Outline {
  const shapes = [...obstructions].flatMap(([layer, onLayer]) =>
    overlapLayers.has(layer) || /^OVERLAP$/i.test(layer) ? onLayer : [],
  );
  const rects = shapes.flatMap((shape) => {
    const corners = pointsOf(coordinatesOf(shape, 4, RECT_FORM));
    return (shape.keyword === "POLYGON" && outlineOf(corners)?.parts) || boxAround(corners);
  });
  return rects.some((rect) => overlap(rect, box)) ? outlineCovered(rects, box) : { box };
}

function readPin(words: Words, name: string): MacroPin {
  const pin: MacroPin = {};
  for (const keyword of itemsUpTo(words, name)) {
    if (keyword === "PORT") {
      const corners: Point[] = [];
      let layer = "";
      for (const first of itemsUpTo(words)) {
        const shape = words.statementFrom(first);
        if (first === "LAYER") [layer] = shape.words;
        if (first !== "RECT" && first !== "POLYGON") continue;
        const { x, y, width, height } = boxAround(pointsOf(coordinatesOf(shape, 4, RECT_FORM)));
        corners.push({ x, y }, { x: x + width, y: y + height });
        const railWidth = x <= 0 && y <= 0 && width > y + height ? 2 * (y + height) : 0;
        if (railWidth > (pin.rail?.width ?? 0)) pin.rail = { layer, width: railWidth };
      }
      if (corners.length > 0) pin.at ??= centreOf(boxAround(corners));
    } else {
      const value = words.statementFrom(keyword).words.at(0)?.toUpperCase();
      if (keyword === "DIRECTION") pin.direction = value;
      if (keyword === "USE") pin.use = value;
    }
  }
  return pin;
}

/** The numbers of a statement, without the brackets, the MASK and the ITERATE that may come with them. */
function coordinatesOf(statement: Statement, least: number, form: string): number[] {
  const text = statement.words.join(" ").replace(/^MASK \d+|ITERATE|[()]| DO .*/gi, " ");
  return numbersIn(statement, text.trim().split(/\s+/), least, form);
}
