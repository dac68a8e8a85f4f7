/** The rows of a sweep of placed chips, and `sweep.csv` and `sweep.json` that hold them. */
import { CHIP_DEFAULTS } from "../../chip/floor/options.js";
import { type CsvValue, formatCsv } from "../../formats/csv/writer.js";
import { formatJson } from "../../formats/json/text.js";
import type { ChipMetrics } from "../../model/placed-chip.js";
import { uncheckedKey } from "../../model/unchecked.js";
import { suppliesInUse } from "../../report/chip/cells.js";
import { type ChipSavings, chipSavings } from "../../report/chip/savings.js";
import type { GridPoint } from "../grid.js";
import { runFolder } from "../merged.js";
import type { FixedChipOptions } from "../options.js";
import { NEVER_FINISHED, type SweepRow } from "../rows.js";
import { SWEEP_FORMAT } from "../tables.js";
import type { ChipGrid } from "./grid.js";
import type { ChipPointOutcome } from "./store.js";

/** One point of a sweep of placed chips, as `sweep.json` holds it. */
export interface ChipSweepRow
  extends
    Pick<SweepRow, "design" | "cycleTime" | "maxSupplies" | "seed" | "status" | "pareto" | "plannedBy" | "unchecked">,
    ChipSavings {
  readonly maxDomains: number;
  /** It is missing if the sweep gives none. */
  readonly utilisation?: number;
  /** Why there is no result, and a cycle time that would work if the placer found one. */
  readonly message?: string;
  readonly workableCycleTime?: number;
  readonly metrics?: ChipMetrics;
  /** The supplies in use, and the number of domains. */
  readonly supplies?: readonly number[];
  readonly domains?: number;
  /** Present if several supplies were tried and did not pay, with the least power that they reached in time. */
  readonly rejected?: { readonly power?: number };
  /** The path of its `placed.json` within the sweep's folder. */
  readonly result?: string;
}

/** It is not yet on the Pareto front, which takes all rows to find. */
export function chipRow(grid: ChipGrid, point: GridPoint, outcome: ChipPointOutcome | undefined): ChipSweepRow {
  const { cycleTime, maxSupplies, maxDomains = CHIP_DEFAULTS.domains, utilisation, seed } = point;
  const row = { design: grid.inputs[point.input].label, cycleTime, maxSupplies, maxDomains, utilisation, seed };
  if (!outcome) return { ...row, status: "missing", message: NEVER_FINISHED, pareto: false };
  if (outcome.status !== "ok") {
    const { status, message, workableCycleTime, plannedBy } = outcome;
    return { ...row, status, message, workableCycleTime, pareto: false, plannedBy };
  }
  const { status, placement, rejected, plannedBy } = outcome;
  return {
    ...row,
    status,
    metrics: placement.metrics,
    supplies: suppliesInUse(placement),
    domains: placement.domains.length,
    ...chipSavings(placement),
    rejected,
    pareto: false,
    result: `${runFolder(grid, point)}/placed.json`,
    plannedBy,
    ...uncheckedKey(placement.unchecked),
  };
}

const LEADING = ["design", "cycleTime", "maxSupplies", "maxDomains", "utilisation", "seed", "status"] as const;
const METRICS = ["power", "clockPower", "criticalDelay", "hpwl", "area", "cellArea", "shifters", "buffers"] as const;
const SAVINGS = [
  "trimmedSupply",
  "trimmedSupplyPower",
  "trimmedSupplySaving",
  "clockSaving",
  "dataSaving",
  "singleSupply",
  "singleSupplyPower",
  "singleSupplySaving",
  "extraArea",
  "extraHpwl",
] as const;
const TRAILING = ["pareto", "result", "workableCycleTime", "plannedBy"] as const;

export function formatChipCsv(rows: readonly ChipSweepRow[]): string {
  const valuesOf = (row: ChipSweepRow): CsvValue[] => [
    ...LEADING.map((key) => row[key]),
    ...METRICS.map((key) => row.metrics?.[key]),
    row.supplies?.join(" "),
    row.domains,
    ...SAVINGS.map((key) => row[key]),
    row.metrics && row.rejected !== undefined,
    row.rejected?.power,
    ...TRAILING.map((key) => row[key]),
    row.message?.replaceAll("\n", " "),
    row.unchecked?.join("; "),
  ];
  return formatCsv([
    [
      ...LEADING,
      ...METRICS,
      "supplies",
      "domains",
      ...SAVINGS,
      "rejected",
      "rejectedPower",
      ...TRAILING,
      "message",
      "unchecked",
    ],
    ...rows.map(valuesOf),
  ]);
}

export function formatChipJson(options: FixedChipOptions, rows: readonly ChipSweepRow[]): string {
  return formatJson({ format: SWEEP_FORMAT, version: 1, place: true, options, rows });
}
