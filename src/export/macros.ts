/** The places of the macros alone, for flows that bring their own netlist. */
import { unescaped } from "../formats/lefdef/cells.js";
import type { Orientation } from "../model/floorplan.js";
import { type Name, tclWord } from "./names.js";
import type { PlannedChip } from "./planned-chip.js";
import { unitsOf } from "./units.js";
import { paragraphs } from "./upf.js";

const OPEN_ACCESS = { N: "R0", W: "R90", S: "R180", E: "R270", FN: "MY", FW: "MXR90", FS: "MX", FE: "MYR90" };

/** With the lower left corners of their boxes as placed, in µm. */
function placedMacros(chip: PlannedChip): { name: Name; corner: string; orientation: Orientation }[] {
  const units = unitsOf(chip.analysis);
  return chip.instances.flatMap(({ name, place }) =>
    place ? { name, corner: units.box(place).slice(0, 2).join(" "), orientation: place.orientation } : [],
  );
}

export function formatPlaceMacros(chip: PlannedChip): string {
  const commands = placedMacros(chip).map(
    ({ name, corner, orientation }) =>
      `place_macro -macro_name ${tclWord(name.def)} -location {${corner}} -orientation ${OPEN_ACCESS[orientation]} -exact`,
  );
  return paragraphs([["# Macro placements from voltplan, for OpenROAD.", ...commands]]);
}

/** For OpenLane's MACRO_PLACEMENT_CFG. */
export function formatMacroConfiguration(chip: PlannedChip): string {
  return placedMacros(chip)
    .map(({ name, corner, orientation }) => `${unescaped(name.def)} ${corner} ${orientation}\n`)
    .join("");
}
