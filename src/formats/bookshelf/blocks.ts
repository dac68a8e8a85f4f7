/** Reads the blocks and terminals of a Bookshelf `.blocks` or `.nodes` file, or of one of the course dialects. */
import type { Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { DesignBuilder } from "../design-builder.js";
import { orientationsBy } from "../symmetry.js";
import { outlineOf, pointsOf, shapeOf } from "../text/corners.js";
import { type Line, parseDecimal, type Source } from "../text/source.js";
import { Headers } from "./headers.js";

const HARD_FORM = "Write: name hardrectilinear 4 (0, 0) (0, h) (w, h) (w, 0)";
const SOFT_FORM = "Write: name softrectangular area minAspect maxAspect";
const OUTLINE = /^Outline\s*:(.*)$/i;
/** A list of allowed turns and mirror images may end a line. */
const SYMMETRY = /\s:([\sXYR\d,]*)$/i;
/** In characters. Joining lines stops here, far beyond any real outline. */
const LONGEST_CORNER_LIST = 10_000;

/** Returns the outline, if the file gives one. */
export function readBlocks(source: Source, builder: DesignBuilder): Size | undefined {
  const { faults } = builder;
  const headers = new Headers();
  let outline: Size | undefined;
  for (const line of joinCorners(headers.bodyOf(source))) {
    const [, size] = OUTLINE.exec(line.text) ?? [];
    if (size !== undefined) outline = readOutline(line, size, builder);
    else {
      readMember(line, builder);
      readSymmetry(line, builder);
    }
  }
  faults.throwIfAny();
  if (builder.blocks.length === 0) faults.error(source, "the file declares no block", HARD_FORM);
  faults.throwIfAny();

  const { blocks, pads } = builder;
  const hard = blocks.filter((block) => block.kind === "hard").length;
  headers.compare("NumHardRectilinearBlocks", hard, faults);
  for (const key of ["NumSoftRectangularBlocks", "NumSoftBlocks"]) headers.compare(key, blocks.length - hard, faults);
  headers.compare("NumBlocks", blocks.length, faults);
  headers.compare("NumNodes", blocks.length + pads.length, faults);
  headers.compare("NumTerminals", pads.length, faults);
  return outline;
}

/** A block's corners may go on over further lines. */
function* joinCorners(lines: Iterable<Line>): Generator<Line> {
  let open: Line | undefined;
  for (const line of lines) {
    if (open && /^\(\s*[-+.\d]/.test(line.text) && open.text.length < LONGEST_CORNER_LIST) {
      open = { ...open, text: `${open.text} ${line.text}` };
      continue;
    }
    if (open) yield open;
    open = line;
  }
  if (open) yield open;
}

function readOutline(line: Line, text: string, { faults }: DesignBuilder): Size | undefined {
  const [width = 0, height = 0, ...rest] = parseAll(text.split(/\s+/)) ?? [];
  if (width > 0 && height > 0 && rest.length === 0) return { width, height };
  return faults.error(
    line,
    `${quote(line.text)} is not an outline`,
    "Write two numbers above 0: Outline: width height",
  );
}

function readMember(line: Line, builder: DesignBuilder): void {
  const [name, ...words] = line.text.replace(SYMMETRY, "").trim().split(/\s+/);
  const [kind = "", ...rest] = words;
  const after = parseAll(rest);
  const all = parseAll(words);
  if (/^hardrectilinear$/i.test(kind)) readHardBlock(line, name, rest.join(" "), builder);
  else if (/^soft(rectangular|rectilinear)$/i.test(kind)) {
    if (after?.length === 3) builder.addSoftBlock(line, name, after[0], [after[1], after[2]]);
    else builder.faults.error(line, `${quote(name)} needs three numbers`, SOFT_FORM);
  } else if (/^terminal$/i.test(kind) && after?.length === 2) builder.addPad(line, name, { x: after[0], y: after[1] });
  else if (/^terminal(_NI)?$/i.test(words.at(-1) ?? "")) builder.addPad(line, name, undefined, obstacleSize(words));
  else if (all?.length === 2) builder.addHardBlock(line, name, all[0], all[1]);
  else {
    const remedy = "After the name, write hardrectilinear, softrectangular, terminal, or a width and a height";
    builder.faults.error(line, `${quote(line.text)} declares no block or terminal`, remedy);
  }
}

/** From `width height terminal`. A `terminal_NI` is on another layer, and in the way of nothing. */
function obstacleSize(words: readonly string[]): Size | undefined {
  const [width = 0, height = 0] = parseAll(words.slice(0, -1)) ?? [];
  return words.length === 3 && width > 0 && height > 0 && /^terminal$/i.test(words[2]) ? { width, height } : undefined;
}

function readSymmetry(line: Line, builder: DesignBuilder): void {
  const symmetries = SYMMETRY.exec(line.text)?.[1]
    .toUpperCase()
    .match(/[^\s,]+/g);
  const [name] = line.text.split(/\s/, 1);
  if (!symmetries || builder.blocks.at(-1)?.name !== name) return;
  if (symmetries.every((word) => /^(X|Y|R90)$/.test(word))) builder.allowOrientations(name, orientationsBy(symmetries));
  else
    builder.faults.warn(
      line,
      `the symmetries of ${quote(name)} are not understood, so it may turn freely`,
      "List any of X, Y and R90",
    );
}

function readHardBlock(line: Line, name: string, text: string, builder: DesignBuilder): void {
  const numbers = parseAll(text.split(/[\s(),]+/));
  if (!numbers || numbers.length !== 1 + 2 * numbers[0] || !text.endsWith(")")) {
    return builder.faults.error(line, `the corners of ${quote(name)} are incomplete or not numbers`, HARD_FORM);
  }
  const outline = outlineOf(pointsOf(numbers.slice(1)));
  if (!outline)
    return builder.faults.error(
      line,
      `${quote(name)} is not a rectangle, nor made of rectangles`,
      "Give its corners in order, with level and upright edges",
    );
  builder.addHardBlock(line, name, outline.box.width, outline.box.height, shapeOf(outline));
}

function parseAll(words: readonly string[]): number[] | undefined {
  const numbers = words.filter((word) => word !== "").map(parseDecimal);
  return numbers.every((number) => number !== undefined) ? numbers : undefined;
}
