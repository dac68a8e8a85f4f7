/** The report, the picture and the page of a placed chip. */
import type { Files } from "../export/index.js";
import { analyseChip } from "../report/chip/analysis.js";
import type { ChipSubject } from "../report/chip/cells.js";
import { drawChip } from "../report/chip/layout-svg.js";
import { pageChip } from "../report/chip/page-model.js";
import { formatChipReport } from "../report/chip/text.js";
import { htmlOf } from "./page.js";

export const CHIP_REPORT_KINDS = ["svg", "report", "html"] as const;

/** Those of `layout.svg`, `report.txt` and `report.html` that `kinds` names. Other kinds are passed over. */
export async function chipReportFiles(
  subject: ChipSubject,
  kinds: readonly string[] = CHIP_REPORT_KINDS,
): Promise<Files> {
  if (!CHIP_REPORT_KINDS.some((kind) => kinds.includes(kind))) return [];
  const { name } = subject.netlist.design;
  const analysis = analyseChip(subject);
  const chip = pageChip(analysis);
  const files: Files = [];
  if (kinds.includes("svg")) files.push(["layout.svg", await drawChip(name, chip)]);
  if (kinds.includes("report")) files.push(["report.txt", formatChipReport(analysis)]);
  if (kinds.includes("html")) files.push(["report.html", await htmlOf({ kind: "chip", title: name, chip })]);
  return files;
}
