/** `report.txt` of a placed chip. */
import { printable } from "../../base/names.js";
import { uncheckedIn } from "../../model/unchecked.js";
import { formatSection } from "../text.js";
import { uncheckedSections, verdictOn } from "../verdict.js";
import { counted } from "../wording.js";
import type { ChipAnalysis } from "./analysis.js";
import * as tables from "./tables.js";

export function formatChipReport(analysis: ChipAnalysis): string {
  const { netlist, placement } = analysis;
  const unchecked = uncheckedIn(netlist.design, placement);
  const counts = [
    counted(placement.cells.length, "cell"),
    counted(placement.pins.length, "pin"),
    counted(placement.rows.length, "row"),
  ];
  const sections = [
    ...uncheckedSections(unchecked),
    { title: "Figures", notes: [], rows: tables.chipFigureRows(analysis) },
    tables.savingSection(analysis),
    ...tables.baselineSections(analysis),
    tables.supplySection(analysis),
    ...tables.domainSections(analysis),
    ...tables.powerSections(analysis),
    tables.chipPathSection(analysis),
    tables.assumptionSection(analysis),
  ];
  const head = `Placement of ${printable(netlist.design.name)}\n${counts.join(", ")}; ${verdictOn(unchecked)}`;
  return `${[head, ...sections.map(formatSection)].join("\n\n")}\n`;
}
