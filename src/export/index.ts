/** The files for other tools. */
import type { Diagnostic } from "../base/errors.js";
import { listSome } from "../base/names.js";
import type { Gates } from "../model/gates.js";
import type { RowPlacement } from "../model/rows.js";
import type { Analysis } from "../report/analysis.js";
import { counted } from "../report/wording.js";
import { formatBookshelf } from "./bookshelf.js";
import { placeOnSites } from "./build/from-rows.js";
import { buildChip } from "./build/index.js";
import { formatDef } from "./def.js";
import { type Files, gateTimingFiles, netlistText } from "./files.js";
import { formatGateSdc } from "./gate-sdc.js";
import { wireDelayCommands } from "./gate-timing.js";
import { formatLef } from "./lef.js";
import { formatMacroConfiguration, formatPlaceMacros } from "./macros.js";
import { areaOfDomain, formatOpenRoadScript, formatOpenRoadUpf } from "./openroad.js";
import type { PlannedChip } from "./planned-chip.js";
import { powerDomainsOf } from "./power-domains.js";
import { formatRowsDef } from "./rows-def.js";
import { formatBlockSdcs, formatChipSdc } from "./sdc.js";
import { staModel } from "./sta-model.js";
import { formatUpf, unshiftedOutputs } from "./upf.js";
import { formatStubs } from "./verilog.js";

export type { Files };

/** What the writers work from. Building the chip is slow for large netlists, so a writer asks for it only if it needs it. */
export interface ExportSource {
  readonly analysis: Analysis;
  readonly chip: PlannedChip;
}

/** Tools that take cells from Liberty know no supply pins, so gates have those in a second netlist. */
function verilogFiles({ chip }: ExportSource): Files {
  const { gates } = chip.analysis.design;
  return [
    ["floorplan.v", netlistText(chip, { isPowered: !gates })],
    ...(gates ? [["floorplan.pg.v", netlistText(chip, { isPowered: true })] as const] : []),
    ["stubs.v", formatStubs(chip)],
  ];
}

function sdcFiles({ chip }: ExportSource): Files {
  const { gates } = chip.analysis.design;
  if (gates) return [["floorplan.sdc", formatGateSdc(chip, gates)]];
  return [
    ["floorplan.sdc", formatChipSdc(chip)],
    ...[...formatBlockSdcs(chip)].map(([file, text]) => [`sdc/${file}`, text] as const),
  ];
}

function timingFiles(source: ExportSource): Files {
  const { gates } = source.analysis.design;
  return gates ? gateTimingFiles(source.chip, gates, wireDelayCommands(source.chip)) : staModel(source.analysis);
}

export const EXPORTS = {
  pl: ({ analysis }): Files =>
    Object.entries(formatBookshelf(analysis)).map(([extension, text]) => [`floorplan.${extension}`, text]),
  def: ({ chip }): Files => [
    ["floorplan.def", formatDef(chip)],
    ["floorplan.lef", formatLef(chip)],
  ],
  verilog: verilogFiles,
  upf: ({ chip }): Files => [["floorplan.upf", formatUpf(chip, powerDomainsOf(chip))]],
  "upf-openroad": ({ chip }): Files => [
    ["openroad.upf", formatOpenRoadUpf(chip)],
    ["openroad.tcl", formatOpenRoadScript(chip)],
  ],
  macros: ({ chip }): Files => [
    ["place_macros.tcl", formatPlaceMacros(chip)],
    ["macro_placement.cfg", formatMacroConfiguration(chip)],
  ],
  sdc: sdcFiles,
  sta: timingFiles,
} satisfies Record<string, (source: ExportSource) => Files>;

/** For cells in rows. The netlists and the timing are those of the whole chip, if the cells are one block of it. */
export function rowFiles(analysis: Analysis, placement: RowPlacement): Files {
  const chip = buildChip(analysis);
  const members = placeOnSites(chip, placement);
  return [
    ["rows.def", formatRowsDef(chip, placement, members)],
    ["rows.v", netlistText(chip, { isPowered: false })],
    ["rows.pg.v", netlistText(chip, { isPowered: true })],
    ...gateTimingFiles(chip, analysis.design.gates as Gates, wireDelayCommands(chip)),
  ];
}

/** What a user should know of these files. */
export function exportWarnings(source: ExportSource, kinds: readonly string[]): Diagnostic[] {
  if (!kinds.some((kind) => kind.startsWith("upf"))) return [];
  const { chip } = source;
  const warnings: Diagnostic[] = [];
  const negative = powerDomainsOf(chip).filter((domain) => domain.region && !areaOfDomain(chip, domain));
  if (kinds.includes("upf-openroad") && negative.length > 0)
    warnings.push({
      cause: `OpenROAD refuses the negative coordinates of ${listSome(negative.map(({ name }) => name))}, so openroad.upf gives no area there`,
      remedy: "The regions in the DEF still hold; or move the die to the origin",
    });
  const toCells = unshiftedOutputs(chip).filter(({ reachesCell }) => reachesCell);
  if (kinds.includes("upf") && toCells.length > 0)
    warnings.push({
      cause: `standard cells that were not planned are on the highest supply, and ${counted(toCells.length, "output")} of a lower one reach them with no shifter`,
      remedy: "The UPF exempts those; plan with --blocks to give the cells supplies and shifters",
    });
  return warnings;
}
