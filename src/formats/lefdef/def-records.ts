/** The records of a DEF file, each from its statement. Lengths are database units. */
import { inputError } from "../../base/errors.js";
import { areaOf, boxAround, type Point, type Rect } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import { type Orientation, ORIENTATIONS } from "../../model/floorplan.js";
import { type Outline, outlineOf, pointsOf } from "../text/corners.js";
import { type Faults, isWeight, parseDecimal, type Place } from "../text/source.js";
import { numbersIn, type Statement } from "../text/statements.js";

export interface Def {
  name?: string;
  unitsPerMicron?: number;
  die?: Outline;
  busBits: string;
  readonly rows: DefRow[];
  readonly tracks: DefTracks[];
  readonly blockages: DefBlockage[];
  readonly regions: DefRegion[];
  readonly groups: DefGroup[];
  readonly components: DefComponent[];
  readonly pins: DefPin[];
  readonly nets: DefNet[];
}

export interface DefPlacement extends Point {
  readonly orientation: Orientation;
  readonly isFixed: boolean;
}

export interface DefComponent extends Place {
  readonly name: string;
  readonly master: string;
  /** Left, bottom, right and top. */
  readonly halo?: readonly number[];
  readonly region?: string;
  readonly placement?: DefPlacement;
}

export interface DefPin extends Place {
  readonly name: string;
  readonly net?: string;
  readonly direction?: string;
  readonly placement?: DefPlacement;
}

export interface DefNet extends Place {
  readonly name: string;
  readonly isPower: boolean;
  readonly weight?: number;
  /** The component is `PIN` for a pad, and `*` for all that have such a pin. */
  readonly ends: readonly (readonly [component: string, pin: string])[];
}

export interface DefRow extends Place, Point {
  readonly site: string;
  readonly columns: number;
  readonly rows: number;
  readonly step: Point;
  /** Whether its sites are upside down. */
  readonly isFlipped: boolean;
}

export interface DefTracks {
  readonly isHorizontal: boolean;
  readonly start: number;
  readonly count: number;
  readonly step: number;
  readonly layers: readonly string[];
}

export interface DefBlockage extends Place {
  readonly rects: readonly Rect[];
  /** Whether it only thins out the standard cells. */
  readonly isSoft: boolean;
  readonly component?: string;
}

export interface DefRegion extends Place {
  readonly name: string;
  readonly rects: readonly Rect[];
  readonly type?: string;
}

export interface DefGroup extends Place {
  /** Names of components, in which `*` stands for any characters. */
  readonly patterns: readonly string[];
  /** A region's name, or a rectangle of its own. */
  readonly region?: string | Rect;
}

/** The words that follow `+ KEYWORD`, for the first of these keywords that the record has. */
function optionOf({ words }: Statement, ...keywords: string[]): string[] | undefined {
  const start = words.findIndex((word, at) => words[at - 1] === "+" && keywords.includes(word.toUpperCase()));
  const end = words.indexOf("+", start);
  return start < 0 ? undefined : words.slice(start, end < 0 ? undefined : end);
}

const withoutBrackets = (words: readonly string[]): string[] =>
  words.join(" ").replace(/[()]/g, " ").trim().split(/\s+/);

function placementOf(record: Statement): DefPlacement | undefined {
  const option = optionOf(record, "PLACED", "FIXED", "COVER");
  if (!option) return undefined;
  const [status, ...rest] = withoutBrackets(option).map((word) => word.toUpperCase());
  const orientation = ORIENTATIONS.find((known) => known === rest[2]);
  // Without a known orientation, no count of numbers will do, so the message shows the right form.
  const least = orientation ? 2 : Infinity;
  const [x, y] = numbersIn({ ...record, keyword: status }, rest.slice(0, least), least, `+ ${status} ( x y ) N`);
  return orientation && { x, y, orientation, isFixed: status !== "PLACED" };
}

export function dieOf(statement: Statement, faults: Faults): Outline | undefined {
  const corners = pointsOf(numbersIn(statement, withoutBrackets(statement.words), 4, "DIEAREA ( x1 y1 ) ( x2 y2 ) ;"));
  const die = corners.length === 2 ? { box: boxAround(corners) } : outlineOf(corners);
  if (die && areaOf(die.box) > 0) return die;
  return faults.error(
    statement,
    "the die has no area, or a slanted edge",
    "Give two opposite corners, or all corners in order",
  );
}

export function componentOf(record: Statement): DefComponent {
  const [name, master = ""] = record.words;
  const [keyword, ...widths] = optionOf(record, "HALO")?.filter((word) => !/^SOFT$/i.test(word)) ?? [];
  const halo = keyword ? numbersIn({ ...record, keyword }, widths, 4, "+ HALO left bottom right top") : undefined;
  const region = optionOf(record, "REGION")?.at(1);
  return { file: record.file, line: record.line, name, master, placement: placementOf(record), halo, region };
}

export function pinOf(record: Statement): DefPin {
  const { file, line, words } = record;
  const direction = optionOf(record, "DIRECTION")?.at(1)?.toUpperCase();
  return { file, line, name: words[0], net: optionOf(record, "NET")?.at(1), direction, placement: placementOf(record) };
}

export function netOf(record: Statement, isSpecial: boolean): DefNet {
  const { file, line, words } = record;
  const ends: [string, string][] = [];
  for (let at = 1; words[at] === "("; at = words.indexOf(")", at) + 1 || words.length)
    ends.push([words[at + 1] ?? "", words[at + 2] ?? ""]);
  const use = optionOf(record, "USE")?.at(1) ?? (isSpecial ? "POWER" : "");
  const given = optionOf(record, "WEIGHT")?.slice(1);
  const weight = given && (parseDecimal(given[0]) ?? NaN);
  if (weight !== undefined && !isWeight(weight))
    throw inputError(`the weight of ${quote(words[0])} is not a number of 0 or more`, "Write: + WEIGHT 2", file, line);
  return { file, line, name: words[0], isPower: /^(POWER|GROUND)$/i.test(use), weight, ends };
}

export function rowOf(statement: Statement): DefRow {
  const { file, line, words } = statement;
  const form = "ROW name site x y N DO columns BY rows STEP dx dy ;";
  const [x, y] = numbersIn(statement, words.slice(2, 4), 2, form);
  const end = words.indexOf("+");
  const figures = words.slice(5, end < 0 ? undefined : end).filter((word) => !/^(DO|BY|STEP)$/i.test(word));
  const [columns = 1, rows = 1, dx = 0, dy = 0] = numbersIn(statement, figures, 0, form);
  return {
    file,
    line,
    site: words[1],
    x,
    y,
    columns,
    rows,
    step: { x: dx, y: dy },
    isFlipped: /^F?S$/i.test(words[4]),
  };
}

/** Only a placer needs tracks, and it has the LEF's to fall back on. So a statement that makes no sense gives none. */
export function tracksOf({ words }: Statement): DefTracks[] {
  const [start, count = 0, step = 0] = [words[1], words[3], words[5]].map(parseDecimal);
  const layersAt = words.findIndex((word) => /^LAYER$/i.test(word));
  if (start === undefined || count < 1 || step <= 0 || layersAt < 0) return [];
  return [{ isHorizontal: /^Y$/i.test(words[0]), start, count, step, layers: words.slice(layersAt + 1) }];
}

/** Rectangles from pairs of corners. */
function rectsIn(record: Statement, words: readonly string[], form: string): Rect[] {
  const figures = withoutBrackets(words);
  const corners = pointsOf(numbersIn(record, figures, 4 * Math.max(1, Math.ceil(figures.length / 4)), form));
  return corners.flatMap((corner, at) => (at % 2 === 0 ? boxAround([corner, corners[at + 1]]) : []));
}

/** The placement blockage in a record. A routing blockage gives an empty list. */
export function blockageOf(record: Statement): DefBlockage[] {
  const { file, line, words } = record;
  if (!/^PLACEMENT$/i.test(words[0])) return [];
  const shapes = words
    .join(" ")
    .split(/\s(?=(?:RECT|POLYGON)\b)/i)
    .slice(1);
  const rects = shapes.flatMap((shape) => {
    const [keyword, ...rest] = shape.split("+")[0].replace("(", " (").trim().split(/\s+/);
    if (/^RECT$/i.test(keyword)) return rectsIn({ ...record, keyword }, rest, "RECT ( x1 y1 ) ( x2 y2 )");
    const corners = pointsOf(
      numbersIn({ ...record, keyword }, withoutBrackets(rest), 6, "POLYGON ( x1 y1 ) ( x2 y2 ) ( x3 y3 ) ..."),
    );
    return outlineOf(corners)?.parts ?? boxAround(corners);
  });
  if (rects.length === 0) throw inputError("this blockage has no shape", "Add: RECT ( x1 y1 ) ( x2 y2 )", file, line);
  const isSoft = optionOf(record, "SOFT", "PARTIAL") !== undefined;
  return [{ file, line, rects, isSoft, component: optionOf(record, "COMPONENT")?.at(1) }];
}

function beforeOptions({ words }: Statement): readonly string[] {
  return words.slice(1, words.includes("+") ? words.indexOf("+") : undefined);
}

export function regionOf(record: Statement): DefRegion {
  const { file, line, words } = record;
  const rects = rectsIn(record, beforeOptions(record), "- name ( x1 y1 ) ( x2 y2 ) + TYPE FENCE ;");
  return { file, line, name: words[0], rects, type: optionOf(record, "TYPE")?.at(1)?.toUpperCase() };
}

export function groupOf(record: Statement): DefGroup {
  const given = optionOf(record, "REGION")?.slice(1);
  const region = given?.[0]?.startsWith("(") ? rectsIn(record, given, "+ REGION name")[0] : given?.[0];
  return { file: record.file, line: record.line, patterns: beforeOptions(record), region };
}

/** From the DIRECTION of a pin in LEF or DEF. */
export function directionIn(word: string | undefined): "input" | "output" | "inout" {
  return word === "INPUT" ? "input" : word === "OUTPUT" ? "output" : "inout";
}
