/** One set of drawing calls for the screen and for files, and the marks that all layouts share. Coordinates are pixels, with y down. */
import type { Rect } from "../base/geometry.js";
import { INK, PAPER, SELECTED, type Theme } from "./palette.js";
import { pixels } from "./shapes.js";

export interface Stroke {
  readonly colour: string;
  readonly width: number;
  readonly opacity?: number;
}

export interface Lettering {
  readonly size: number;
  readonly colour: string;
  readonly anchor: "start" | "middle";
  readonly halo?: string;
  readonly isTurned?: boolean;
}

export interface Painter {
  rects(rects: readonly Rect[], fill: string | undefined, stroke?: Stroke): void;
  /** Each line is x, y, x, y, ... */
  lines(lines: readonly (readonly number[])[], stroke: Stroke): void;
  /** `y` is the middle of the letters. */
  text(text: string, x: number, y: number, lettering: Lettering): void;
}

/** One entry in the key to a layout's colours. */
export interface KeyEntry {
  readonly label: string;
  readonly fill: string;
  /** By default it is a filled square. */
  readonly mark?: "frame" | "line" | "dot";
}

/** In ems. */
export const BASELINE = 0.35;
export const HALO = 0.25;
/** In pixels. */
const PAD_SIZE = 5;

type Attributes = Record<string, string | number>;

/** As SVG has them. */
export function strokeAttributes(stroke: Stroke | undefined): Attributes {
  if (!stroke) return {};
  const { colour, width, opacity } = stroke;
  return { stroke: colour, "stroke-width": pixels(width), ...(opacity !== undefined && { "stroke-opacity": opacity }) };
}

/** For SVG text that begins at x = 0, with its baseline at y = `BASELINE` ems. */
export function letteringAttributes(
  x: number,
  y: number,
  { size, colour, anchor, halo, isTurned }: Lettering,
): Attributes {
  return {
    transform: `translate(${pixels(x)} ${pixels(y)})${isTurned ? " rotate(-90)" : ""}`,
    "font-size": pixels(size),
    fill: colour,
    "text-anchor": anchor,
    ...(halo && { "paint-order": "stroke", ...strokeAttributes({ colour: halo, width: HALO * size }) }),
  };
}

export function paintKeyMark(painter: Painter, { fill, mark }: KeyEntry, square: Rect): void {
  if (mark === "frame") painter.rects([inset(square, 1)], undefined, { colour: fill, width: 2 });
  else if (mark === "line") painter.rects([{ ...square, y: square.y + square.height / 2 - 1, height: 2 }], fill);
  else if (mark === "dot") painter.rects([inset(square, square.width / 4)], undefined, { colour: fill, width: 1 });
  else painter.rects([square], fill);
}

/** The mark of a pad or a pin. */
export function squareAt([x, y]: readonly number[]): Rect {
  return { x: x - PAD_SIZE / 2, y: y - PAD_SIZE / 2, width: PAD_SIZE, height: PAD_SIZE };
}

export function paintCriticalLines(painter: Painter, lines: readonly (readonly number[])[], theme: Theme): void {
  painter.lines(lines, { colour: PAPER, width: 4.4, opacity: 0.6 });
  painter.lines(lines, { colour: theme.critical, width: 2 });
}

/** A white casing keeps a frame apart from every fill. */
export function paintFrames(painter: Painter, rects: readonly Rect[], colour: string, width: number): void {
  painter.rects(rects, undefined, { colour: PAPER, width: width + 2 });
  painter.rects(rects, undefined, { colour, width });
}

/** The frame of what is selected, over its wires. */
export function paintSelection(painter: Painter, rect: Rect, wires: readonly (readonly number[])[]): void {
  painter.lines(wires, { colour: PAPER, width: 3.5, opacity: 0.85 });
  painter.lines(wires, { colour: INK, width: 1.4 });
  paintFrames(painter, [rect], SELECTED, 3);
}

export function inset({ x, y, width, height }: Rect, wanted: number): Rect {
  const by = Math.min(wanted, width / 2, height / 2);
  return { x: x + by, y: y + by, width: width - 2 * by, height: height - 2 * by };
}
