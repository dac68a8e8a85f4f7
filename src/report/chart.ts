/** Line charts as plain lists of SVG shapes, so that the page and the files on disk draw the same picture. */
import type { Point, Size } from "../base/geometry.js";
import { largest, powerOfTen, roundTo, smallest } from "../base/numbers.js";
import { emsOf } from "./labels.js";
import { figure } from "./wording.js";

export interface Shape {
  readonly tag: "path" | "circle" | "text";
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly text?: string;
  readonly tooltip?: string;
  /** The caller's number for the point that a dot stands for. */
  readonly key?: number;
}

export interface Picture extends Size {
  readonly shapes: readonly Shape[];
}

export interface ChartPoint extends Point {
  /** A point with a tooltip gets a dot. */
  readonly tooltip?: string;
  readonly key?: number;
  readonly isHollow?: boolean;
}

export interface Series {
  /** Series with the same label share an entry of the key. */
  readonly label?: string;
  readonly colour: string;
  readonly line: "solid" | "dashed" | "dotted" | "band" | "none";
  readonly points: readonly ChartPoint[];
}

export interface Chart extends Size {
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly Series[];
  /** Places along x that have no value. They are marked on the axis. */
  readonly gaps?: { readonly label: string; readonly points: readonly Omit<ChartPoint, "y">[] };
  readonly formatX?: (value: number) => string;
  readonly formatY?: (value: number) => string;
}

/** Okabe and Ito's colours, which stay apart for colour-blind readers, on light and on dark. */
export const SERIES_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];

/** In pixels. */
const FONT = 12;
const LINE_HEIGHT = 18;
const KEY_SAMPLE = 22;
const PIXELS_PER_TICK = { x: 95, y: 48 };
const DOT_RADIUS = 4.5;
const LINE_STYLES = {
  solid: { "stroke-width": 2 },
  dashed: { "stroke-width": 1.5, "stroke-dasharray": "5 4" },
  dotted: { "stroke-width": 1.8, "stroke-dasharray": "0.1 4", "stroke-linecap": "round" },
  band: { "stroke-width": 13, opacity: 0.14, "stroke-linecap": "round" },
  none: { stroke: "none" },
};

/** Round values that enclose the range, at least two of them. */
export function ticksFor(low: number, high: number, wanted: number): number[] {
  const rough = (high - low || Math.abs(high) || 1) / Math.max(1, wanted);
  const decade = powerOfTen(Math.floor(Math.log10(rough)));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step) - first);
  return Array.from({ length: count + 1 }, (_, at) => roundTo((first + at) * step, 12));
}

/** Text and grid use the current colour. */
export function chartPicture(chart: Chart): Picture {
  const { width, height, series, gaps, formatX = figure, formatY = figure } = chart;
  const points = series.flatMap((one) => one.points);
  const xs = [...points, ...(gaps?.points ?? [])].map(({ x }) => x);
  const ys = points.map(({ y }) => y);
  const ticksOf = (values: number[], wanted: number): number[] =>
    values.length > 0 ? ticksFor(smallest(values), largest(values), wanted) : [0, 1];
  const xTicks = ticksOf(xs, width / PIXELS_PER_TICK.x);
  const yTicks = ticksOf(ys, height / PIXELS_PER_TICK.y);

  const key = keyShapes(chart);
  const left = FONT * (1 + largest(yTicks.map((tick) => emsOf(formatY(tick)))));
  const right = width - (FONT / 2) * (1 + emsOf(formatX(xTicks[xTicks.length - 1])));
  const top = key.bottom + 0.8 * LINE_HEIGHT;
  const bottom = height - 2.2 * LINE_HEIGHT;
  const scale =
    (ticks: number[], from: number, to: number) =>
    (value: number): number =>
      roundTo(from + ((to - from) * (value - ticks[0])) / (ticks[ticks.length - 1] - ticks[0]), 5);
  const toX = scale(xTicks, left, right);
  const toY = scale(yTicks, bottom, top);
  const dot = ({ x, tooltip, key }: Omit<ChartPoint, "y">, cy: number, style: object): Shape => ({
    tag: "circle",
    attributes: { cx: toX(x), cy, r: DOT_RADIUS, "stroke-width": 1.6, ...style },
    tooltip,
    key,
  });

  const shapes = [
    ...key.shapes,
    path(yTicks.map((tick) => `M${left} ${toY(tick)}H${right}`).join(""), { stroke: "currentColor", opacity: 0.13 }),
    path(`M${left} ${bottom}H${right}${xTicks.map((tick) => `M${toX(tick)} ${bottom}v4`).join("")}`, {
      stroke: "currentColor",
      opacity: 0.5,
    }),
    ...yTicks.map((tick) => text(formatY(tick), left - FONT / 2, toY(tick) + FONT / 3, "end")),
    ...xTicks.map((tick) => text(formatX(tick), toX(tick), bottom + LINE_HEIGHT, "middle")),
    text(chart.xLabel, (left + right) / 2, height - 4, "middle"),
    ...series.map(({ points, colour, line }) =>
      path(points.map(({ x, y }, at) => `${at === 0 ? "M" : "L"}${toX(x)} ${toY(y)}`).join(""), {
        stroke: colour,
        ...LINE_STYLES[line],
      }),
    ),
    ...series.flatMap(({ points, colour }) =>
      points
        .filter((point) => point.tooltip)
        .map((point) =>
          dot(point, toY(point.y), { stroke: colour, fill: colour, "fill-opacity": point.isHollow ? 0.1 : 1 }),
        ),
    ),
    ...(gaps?.points ?? []).flatMap((gap) => [cross(toX(gap.x), bottom), dot(gap, bottom, { fill: "transparent" })]),
  ];
  return { ...chart, shapes };
}

/** The name of the y axis, and after it a sample of each series, in as many lines as they take. */
function keyShapes({ width, yLabel, series, gaps }: Chart): { shapes: Shape[]; bottom: number } {
  let x = FONT * (emsOf(yLabel) + 2.5);
  let y = FONT;
  const shapes = [text(yLabel, 0, y, "start", { "font-weight": "bold" })];
  function add(label: string, sample: (x: number, y: number) => Shape): void {
    const length = KEY_SAMPLE + FONT * (emsOf(label) + 1.5);
    if (x + length - FONT > width) {
      x = 0;
      y += LINE_HEIGHT;
    }
    shapes.push(sample(x, y - FONT / 3), text(label, x + KEY_SAMPLE + FONT / 2, y, "start"));
    x += length;
  }
  for (const [label, { colour, line }] of new Map(series.map((one) => [one.label, one]))) {
    if (label) add(label, (x, y) => path(`M${x + 3} ${y}h${KEY_SAMPLE - 6}`, { stroke: colour, ...LINE_STYLES[line] }));
  }
  if (gaps?.points.length) add(gaps.label, (x, y) => cross(x + KEY_SAMPLE / 2, y));
  return { shapes, bottom: y };
}

function path(d: string, style: object): Shape {
  return { tag: "path", attributes: { d, fill: "none", "stroke-linejoin": "round", ...style } };
}

function cross(x: number, y: number): Shape {
  return path(`M${x - 4} ${y - 4}l8 8m0 -8l-8 8`, { stroke: "#d55e00", "stroke-width": 2 });
}

function text(content: string, x: number, y: number, anchor: string, style: object = {}): Shape {
  const attributes = {
    x: roundTo(x, 5),
    y: roundTo(y, 5),
    "text-anchor": anchor,
    "font-size": FONT,
    fill: "currentColor",
    ...style,
  };
  return { tag: "text", attributes, text: content };
}
