/** `sweep.csv` and `sweep.json`. Neither holds times or absolute paths, so equal sweeps give equal bytes. */
import { type CsvValue, formatCsv } from "../formats/csv/writer.js";
import { formatJson } from "../formats/json/text.js";
import { METRIC_NAMES } from "../model/floorplan.js";
import type { FixedOptions } from "./options.js";
import type { SweepRow } from "./rows.js";

export const SWEEP_FORMAT = "voltplan-sweep";
const LEADING = ["design", "cycleTime", "maxSupplies", "whitespace", "seed", "status"] as const;
const TRAILING = ["singleSupplyPower", "pareto", "result", "takenFrom", "cause"] as const;
const TRIMMED = ["trimmedSupply", "trimmedSupplyPower", "trimmedSupplySaving"] as const;

export function formatSweepCsv(rows: readonly SweepRow[]): string {
  const hasUnchecked = rows.some(({ unchecked }) => unchecked);
  const valuesOf = (row: SweepRow): CsvValue[] => [
    ...LEADING.map((key) => row[key]),
    ...METRIC_NAMES.map((key) => row.metrics?.[key]),
    row.supplies?.join(" "),
    ...TRAILING.map((key) => row[key]),
    row.message?.replaceAll("\n", " "),
    row.plannedBy,
    row.maxIslands,
    row.metrics?.weightedHpwl,
    ...TRIMMED.map((key) => row[key]),
    ...(hasUnchecked ? [row.unchecked?.join("; ")] : []),
  ];
  return formatCsv([
    [
      ...LEADING,
      ...METRIC_NAMES,
      "supplies",
      ...TRAILING,
      "message",
      "plannedBy",
      "maxIslands",
      "weightedHpwl",
      ...TRIMMED,
      ...(hasUnchecked ? ["unchecked"] : []),
    ],
    ...rows.map(valuesOf),
  ]);
}

export function formatSweepJson(options: FixedOptions, rows: readonly SweepRow[]): string {
  return formatJson({ format: SWEEP_FORMAT, version: 1, options, rows });
}
