/** `report.txt` of a placed chip. */
import type { ChipSubject } from "./cells.js";
import { chipSummary } from "./summary.js";

export function formatChipReport(subject: ChipSubject): string {
  return `${chipSummary(subject)}\n`;
}
