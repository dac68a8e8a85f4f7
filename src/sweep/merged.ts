/** Where the outputs of a merged sweep go, whether its points are floorplans or placed chips. */
import { join, posix } from "node:path";
import { namesIn, writeAtomically } from "../api/files.js";
import { removeOutputs } from "../api/stale.js";
import { drawCharts } from "../report/chart-svg.js";
import type { PlotPoint } from "../report/page-data.js";
import { tradeOffChart } from "../report/trade-off.js";
import type { Symbols } from "../report/wording.js";
import type { SweepFolder } from "./folder.js";
import type { GridPoint } from "./grid.js";

/** The plot and the page. */
export const DEFAULT_KINDS = ["svg", "html"] as const;
const PLOT_SIZE = { width: 720, height: 420 };

export interface Merged<Row> {
  readonly rows: readonly Row[];
  /** The tables, the plot and the page. */
  readonly files: readonly string[];
}

/**
 * The folder of a point's outputs. Unsafe characters of the design's name are replaced, and the key keeps the folders
 * distinct.
 */
export function runFolder(
  { inputs }: { readonly inputs: readonly { readonly label: string }[] },
  { input, cycleTime, seed, key }: GridPoint,
): string {
  const name = inputs[input].label.replace(/[^\w]+/g, "_").slice(0, 40);
  return `runs/${name}-t${cycleTime}-s${seed}-${key.slice(0, 8)}`;
}

export function plotOf(
  designs: readonly { readonly label: string; readonly units: Symbols }[],
  points: readonly PlotPoint[],
): Promise<string> {
  return drawCharts(
    "Power against cycle time",
    designs.map(({ label, units }, at) => ({ heading: label, chart: tradeOffChart(points, at, PLOT_SIZE, units) })),
  );
}

/** Writes those of the files that have a text, and removes the outputs of points that the table no longer has. The cache keeps the points themselves. */
export async function writeMerged<Row extends { readonly result?: string }>(
  { path }: SweepFolder,
  rows: readonly Row[],
  texts: Readonly<Record<string, string | false>>,
): Promise<Merged<Row>> {
  const files = new Map(Object.entries(texts).flatMap(([name, text]) => (text ? [[join(path, name), text]] : [])));
  await writeAtomically(files);
  const kept = new Set(rows.flatMap(({ result }) => (result ? posix.dirname(result) : [])));
  for (const name of await namesIn(join(path, "runs"))) {
    const isOurs = /^\w*-t[\d.e+-]+-s-?\d+-[0-9a-f]{8}$/.test(name);
    if (isOurs && !kept.has(`runs/${name}`)) await removeOutputs(join(path, "runs", name));
  }
  return { rows, files: [...files.keys()].reverse() };
}
