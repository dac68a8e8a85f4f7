/** Gathers the finished points of a sweep of placed chips into its results, tables, plot and page. It holds one placement at a time. */
import { join } from "node:path";
import { type ChipOutputKind, writeChipFiles } from "../../api/chip-outputs.js";
import { htmlOf } from "../../api/page.js";
import { printable } from "../../base/names.js";
import { analyseChip } from "../../report/chip/analysis.js";
import { pageChip } from "../../report/chip/page-model.js";
import type { PageChip, PlotPoint } from "../../report/page-data.js";
import { GATE_SYMBOLS } from "../../report/wording.js";
import type { SweepFolder } from "../folder.js";
import { DEFAULT_KINDS, type Merged, plotOf, runFolder, writeMerged } from "../merged.js";
import { frontOf } from "../rows.js";
import type { ChipGrid } from "./grid.js";
import { chipRow, type ChipSweepRow, formatChipCsv, formatChipJson } from "./rows.js";
import type { ChipStore } from "./store.js";

/** The page holds chips up to this many cells in all, some 20 MB. It unpacks only those that it shows. */
const PAGE_CAPACITY = 300_000;

export async function mergeChips(
  folder: SweepFolder,
  grid: ChipGrid,
  store: ChipStore,
  kinds: readonly ChipOutputKind[] = DEFAULT_KINDS,
): Promise<Merged<ChipSweepRow>> {
  const ownKinds = ["result" as const, ...kinds.filter((kind) => kind !== "svg" && kind !== "html")];
  const unranked: ChipSweepRow[] = [];
  for (const point of grid.points) {
    const outcome = await store.load(point);
    unranked.push(chipRow(grid, point, outcome));
    if (outcome?.status !== "ok") continue;
    const subject = { ...outcome, netlist: grid.inputs[point.input] };
    await writeChipFiles(join(folder.path, runFolder(grid, point)), subject, ownKinds, (warning) =>
      store.warn(warning),
    );
  }
  const front = frontOf(
    grid.points,
    unranked.map(({ metrics }) => metrics?.power),
  );
  const rows = unranked.map((row, at) => ({ ...row, pareto: front[at] }));
  const points = rows.map((row, at) => ({ ...row, design: grid.points[at].input }));
  const designs = grid.inputs.map(({ label }) => ({ label, units: GATE_SYMBOLS }));
  return writeMerged(folder, rows, {
    "sweep.svg": kinds.includes("svg") && (await plotOf(designs, points)),
    "sweep.html": kinds.includes("html") && (await pageOf(grid, store, points)),
    "sweep.json": formatChipJson(grid.options, rows),
    "sweep.csv": formatChipCsv(rows),
  });
}

/** If not all chips fit, those on the Pareto front go first. The first always gets in. */
async function pageOf(grid: ChipGrid, store: ChipStore, points: readonly PlotPoint[]): Promise<string> {
  const chips = new Map<number, PageChip>();
  let room = PAGE_CAPACITY;
  for (const at of [...points.keys()].sort((a, b) => Number(points[b].pareto) - Number(points[a].pareto))) {
    const point = grid.points[at];
    const outcome = await store.load(point);
    if (outcome?.status !== "ok") continue;
    room -= outcome.placement.cells.length;
    if (room < 0 && chips.size > 0) break;
    chips.set(at, pageChip(analyseChip({ ...outcome, netlist: grid.inputs[point.input] })));
  }
  const designs = grid.inputs.map(({ label }) => ({ name: printable(label), units: GATE_SYMBOLS }));
  return htmlOf({
    kind: "chips",
    title: designs.map(({ name }) => name).join(", "),
    designs,
    points: points.map((point, at) => ({ ...point, layout: chips.get(at) })),
  });
}
