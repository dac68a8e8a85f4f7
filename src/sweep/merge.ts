/** Gathers the finished points of a sweep of floorplans into its results, tables, plot and page. */
import { join } from "node:path";
import { type OutputKind, Outputs, type Subject } from "../api/outputs.js";
import { htmlOf } from "../api/page.js";
import { printable } from "../base/names.js";
import { pick } from "../base/objects.js";
import { assertLegal, verify } from "../check/verify.js";
import type { Floorplan } from "../model/floorplan.js";
import { makeProblem } from "../model/problem.js";
import { specInForce, withCycleTime } from "../model/spec.js";
import { uncheckedKey } from "../model/unchecked.js";
import { analyse, powerByCycleTime } from "../report/analysis.js";
import type { PageLayout, PagePoint } from "../report/page-data.js";
import { pageDesign, pageLayout } from "../report/page-model.js";
import { savingsOf } from "../report/savings.js";
import { symbolsOf } from "../report/wording.js";
import type { PointOutcome, SweepFolder } from "./folder.js";
import type { Grid, GridPoint } from "./grid.js";
import { DEFAULT_KINDS, type Merged, plotOf, runFolder, writeMerged } from "./merged.js";
import { chooseFloorplans, NEVER_FINISHED, paretoFront, type SweepRow, usedSupplies } from "./rows.js";
import { formatSweepCsv, formatSweepJson } from "./tables.js";

/** The page holds layouts up to this many blocks and shifters in all, some 60 MB: browsers open that with ease. */
const PAGE_CAPACITY = 400_000;

export async function merge(
  folder: SweepFolder,
  grid: Grid,
  kinds: readonly OutputKind[] = DEFAULT_KINDS,
): Promise<Merged<SweepRow>> {
  const outcomes: (PointOutcome | undefined)[] = [];
  for (const point of grid.points) outcomes.push(await folder.loadPoint(grid, point));
  const choices = chooseFloorplans(
    grid,
    outcomes,
    (floorplan, { input, cycleTime }) => {
      const { design, spec } = grid.inputs[input];
      // In a shorter cycle, gates may miss a maximum delay to a latch, or a path that an older model left out.
      if (design.gates && cycleTime < floorplan.cycleTime)
        return verify(design, spec, { ...floorplan, cycleTime }).violations.every(({ kind }) => kind === "metric");
      return !spec.clocking || verify(design, spec, { ...floorplan, cycleTime }).violations.length === 0;
    },
    powerFinder(grid),
  );
  const front = paretoFront(grid, choices);
  const rows: SweepRow[] = [];
  const subjects = new Map<number, Subject>();

  for (const [at, point] of grid.points.entries()) {
    const { label, design, spec } = grid.inputs[point.input];
    const { cycleTime, maxSupplies, maxIslands, whitespace, seed } = point;
    const choice = choices[at];
    const outcome = outcomes[at];
    const row = { design: label, cycleTime, maxSupplies, maxIslands, whitespace, seed };
    if (!choice) {
      rows.push({
        ...row,
        ...(outcome?.status === "infeasible" ? outcome : { status: "missing", message: NEVER_FINISHED }),
        pareto: false,
      });
      continue;
    }
    const { floorplan, trace, source, plannedBy } = choice;
    const subject = {
      design,
      spec: specInForce(withCycleTime(spec, cycleTime), floorplan),
      floorplan,
      trace,
    };
    if (source !== point) assertLegal(design, spec, floorplan, plannedBy);
    const outputs = new Outputs(subject);
    const ownKinds = kinds.filter((kind) => kind !== "svg" && kind !== "html");
    await outputs.write(join(folder.path, runFolder(grid, point)), ["result", ...ownKinds]);
    const savings = savingsOf(outputs.analysis);
    subjects.set(at, subject);
    rows.push({
      ...row,
      status: "ok",
      metrics: floorplan.metrics,
      supplies: usedSupplies(floorplan),
      ...pick(savings, ["singleSupplyPower", "trimmedSupply", "trimmedSupplyPower", "trimmedSupplySaving"]),
      pareto: front[at],
      result: `${runFolder(grid, point)}/result.json`,
      takenFrom: source === point ? undefined : `${runFolder(grid, source)}/result.json`,
      plannedBy,
      ...uncheckedKey(floorplan.unchecked),
    });
  }

  const points = rows.map((row, at): PagePoint => ({ ...row, design: grid.points[at].input }));
  const designs = grid.inputs.map(({ label, design, spec }) => ({ label, units: symbolsOf(design, spec) }));
  return writeMerged(folder, rows, {
    "sweep.svg": kinds.includes("svg") && (await plotOf(designs, points)),
    "sweep.html": kinds.includes("html") && (await pageOf(grid, points, subjects)),
    "sweep.json": formatSweepJson(grid.options, rows),
    "sweep.csv": formatSweepCsv(rows),
  });
}

/** Gates take less power in a longer cycle, so a floorplan that another point borrows is priced again. */
function powerFinder({ inputs }: Grid): (floorplan: Floorplan, point: GridPoint) => number {
  const known = new Map<Floorplan, (cycleTime: number) => number>();
  return (floorplan, { input, cycleTime }) => {
    if (cycleTime === floorplan.cycleTime) return floorplan.metrics.power;
    const powerAt = known.get(floorplan) ?? powerByCycleTime(inputs[input].design, inputs[input].spec, floorplan);
    known.set(floorplan, powerAt);
    return powerAt(cycleTime);
  };
}

/** If not all layouts fit, those on the Pareto front go first. */
function pageOf(
  { inputs }: Grid,
  points: readonly PagePoint[],
  subjects: ReadonlyMap<number, Subject>,
): Promise<string> {
  const layouts = new Map<number, PageLayout>();
  let room = PAGE_CAPACITY;
  for (const [at, { design, spec, floorplan, trace = [] }] of [...subjects].sort(
    ([a], [b]) => Number(points[b].pareto) - Number(points[a].pareto),
  )) {
    room -= floorplan.blocks.length + floorplan.shifters.length + design.pads.length + trace.length;
    if (room >= 0) layouts.set(at, pageLayout(analyse(design, spec, floorplan), trace));
  }
  const designs = inputs.map(({ label, design, spec }) => {
    const swept = withCycleTime(spec, spec.cycleTime);
    return {
      ...pageDesign({ problem: makeProblem(design, spec, { pads: "ignore", pins: "center" }), spec: swept }),
      name: printable(label),
    };
  });
  const title = designs.map(({ name }) => name).join(", ");
  return htmlOf({
    kind: "sweep",
    title,
    designs,
    points: points.map((point, at) => ({ ...point, layout: layouts.get(at) })),
  });
}
