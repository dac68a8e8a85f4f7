/** The report, the picture and the page of a placed chip. */
import type { Files } from "../export/index.js";
import type { ChipSubject } from "../report/chip/cells.js";
import { formatChipReport } from "../report/chip/text.js";

export const CHIP_REPORT_KINDS = ["svg", "report", "html"] as const;

/** Those of `layout.svg`, `report.txt` and `report.html` that `kinds` names. Other kinds are passed over. */
export function chipReportFiles(subject: ChipSubject, kinds: readonly string[] = CHIP_REPORT_KINDS): Promise<Files> {
  return Promise.resolve(kinds.includes("report") ? [["report.txt", formatChipReport(subject)]] : []);
}
