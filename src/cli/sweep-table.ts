/** The table of a sweep's points, for the terminal. */
import { printable } from "../base/names.js";
import { table } from "../report/figures.js";
import { counted, figure, percent } from "../report/wording.js";
import type { ChipSweepRow } from "../sweep/chips/rows.js";
import type { SweepRow } from "../sweep/rows.js";

export type AnyRow = SweepRow | ChipSweepRow;

const isChipRow = (row: AnyRow): row is ChipSweepRow => "maxDomains" in row;

export function sweepTable(rows: readonly AnyRow[]): string {
  return table([
    rows.some(isChipRow) ? CHIP_HEADINGS : HEADINGS,
    ...rows.map((row) => (isChipRow(row) ? chipValuesOf(row) : valuesOf(row))),
  ]);
}

const HEADINGS = ["Design", "Cycle time", "Supplies", "Whitespace", "Seed", "Power", "Islands", "Shifters", "HPWL"];

function valuesOf(row: SweepRow): string[] {
  const { design, cycleTime, maxSupplies, maxIslands, whitespace, seed, metrics, status, cause } = row;
  const outcome = metrics
    ? [metrics.power, metrics.islands, metrics.shifters, metrics.hpwl].map(figure)
    : [cause ? `${status}: ${cause}` : status, "", "", ""];
  return [
    printable(design),
    figure(cycleTime),
    maxIslands ? `${maxSupplies}, in ${counted(maxIslands, "island")}` : String(maxSupplies),
    whitespace === undefined ? "free" : `${figure(100 * whitespace)}%`,
    String(seed),
    ...outcome,
  ];
}

const CHIP_HEADINGS = ["Design", "Cycle time", "Supplies", "Domains", "Seed", "Power", "Saving", "Shifters", "HPWL"];

/** Supplies and domains are given as those in use, of the most that the point allows. */
function chipValuesOf(row: ChipSweepRow): string[] {
  const { design, cycleTime, maxSupplies, maxDomains, utilisation, seed, metrics, trimmedSupplySaving: saving } = row;
  const ofMost = (used: number | undefined, most: number): string => `${used ?? "-"} of ${most}`;
  const outcome = metrics
    ? [
        figure(metrics.power),
        saving === undefined ? "" : percent(saving),
        figure(metrics.shifters),
        figure(metrics.hpwl),
      ]
    : [row.status, "", "", ""];
  return [
    `${printable(design)}${utilisation === undefined ? "" : `, ${figure(100 * utilisation)}% full`}`,
    figure(cycleTime),
    ofMost(row.supplies?.length, maxSupplies),
    ofMost(row.domains, maxDomains),
    String(seed),
    ...outcome,
  ];
}
