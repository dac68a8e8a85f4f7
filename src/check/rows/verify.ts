/** Verifies a placement in rows from scratch. */
import type { Diagnostic } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import type { RowMetrics, RowNetlist, RowPlacement } from "../../model/rows.js";
import { spanOf } from "../pins.js";
import { forgiveOldGateModel } from "../release-0.2.js";
import { checkMetrics, ROUNDING, total, type Violation } from "../violation.js";
import { judgeBench } from "./bench.js";
import type { CellFacts } from "./facts.js";
import { judgeLibrary } from "./library.js";

/** What `verifyRows` found. */
export interface RowsVerdict {
  /** Empty if the placement is legal and its metrics are true. */
  readonly violations: readonly Violation[];
  /** Recomputed. Undefined if wrong cells leave nothing to compute them from. */
  readonly metrics: RowMetrics | undefined;
  /** Figures that differ only because the result was made with an older model of gates. */
  readonly warnings?: readonly Diagnostic[];
}

/**
 * Checks a placement against its netlist, with none of the placer's code.
 *
 * @param netlist - The cells, as `readCells` or `cellsOfBlock` gives them.
 * @param placement - The result to check.
 * @returns Every violation, and the metrics as they truly are.
 */
export function verifyRows(netlist: RowNetlist, placement: RowPlacement): RowsVerdict {
  const judged = netlist.kind === "bench" ? judgeBench(netlist, placement) : judgeLibrary(netlist, placement);
  if (!judged.facts) return { violations: judged.violations, metrics: undefined };
  const { site, sizes, nets, power, criticalDelay, cycleTime } = judged.facts;
  const { cells, rows, sites } = placement;
  const violations = [...judged.violations, ...checkPositions(placement, judged.facts)];
  const centres = cells.map(({ row, site: left }, at) => ({
    x: (left + sizes[at].width / 2) * site.width,
    y: (row + sizes[at].height / 2) * site.height,
  }));
  const metrics = {
    hpwl: total(nets.map((net) => spanOf(net.map((cell) => centres[cell])))),
    power,
    criticalDelay,
    utilisation: total(sizes.map(({ width, height }) => width * height)) / (rows.length * sites),
  };
  if (!(criticalDelay <= cycleTime * (1 + ROUNDING)))
    violations.push({ kind: "timing", message: `the cells need a cycle of ${criticalDelay}, and have ${cycleTime}` });
  const hasOldGates = netlist.kind === "library" && placement.gateModel === undefined;
  const { claimed, ...remarks } = hasOldGates
    ? forgiveOldGateModel(placement.metrics, metrics)
    : { claimed: placement.metrics };
  violations.push(...checkMetrics(claimed, metrics));
  return { violations, metrics, ...remarks };
}

function* checkPositions(
  { cells, rows, sites }: RowPlacement,
  { sizes, sharesRails }: CellFacts,
): Generator<Violation> {
  for (let row = 1; sharesRails && row < rows.length; row += 2)
    if (rows[row] !== rows[row - 1])
      yield { kind: "supply", message: `rows ${row - 1} and ${row} share a rail, and differ in supply` };
  const byRow = rows.map((): number[] => []);
  for (const [at, { name, row, site, supply }] of cells.entries()) {
    const { width, height } = sizes[at];
    if (row < 0 || row + height > rows.length || site < 0 || site + width > sites) {
      yield { kind: "outside", message: `${quote(name)} leaves the core` };
      continue;
    }
    const under = rows.slice(row, row + height);
    const isOnRails = under.every((rail) => rail === supply) && (!sharesRails || row % height === 0);
    if (supply === "converting" ? under[0] === under[1] : !isOnRails)
      yield { kind: "supply", message: `${quote(name)} is not on the rails of its supply` };
    for (const members of byRow.slice(row, row + height)) members.push(at);
  }
  const nameOf = (cell: number): string => quote(cells[cell].name);
  const endOf = (cell: number): number => cells[cell].site + sizes[cell].width;
  for (const [row, members] of byRow.entries()) {
    let [furthest] = members.sort((a, b) => cells[a].site - cells[b].site);
    for (const cell of members.slice(1)) {
      if (cells[cell].site < endOf(furthest))
        yield { kind: "overlap", message: `${nameOf(furthest)} and ${nameOf(cell)} overlap in row ${row}` };
      if (endOf(cell) > endOf(furthest)) furthest = cell;
    }
  }
}
