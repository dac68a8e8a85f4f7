/** The files that a floorplan and a placed chip have in common. */
import type { Gates } from "../model/gates.js";
import type { Chip } from "./chip.js";
import { formatGateSdc } from "./gate-sdc.js";
import { formatGateScript, prefixedNames, supplyPrefix } from "./gate-timing.js";
import { formatHierarchy } from "./verilog-hierarchy.js";
import { formatVerilog, type VerilogStyle } from "./verilog.js";

/** Texts, each with its path inside the output folder. */
export type Files = (readonly [path: string, text: string])[];

export function netlistText(chip: Chip, style: VerilogStyle): string {
  return chip.hierarchy ? formatHierarchy(chip, chip.hierarchy, style) : formatVerilog(chip, style);
}

/** `wireCommands` give the wires their delays or their loads, and `constraints` follow the user's own. */
export function gateTimingFiles(chip: Chip, gates: Gates, wireCommands: readonly string[], constraints = ""): Files {
  return [
    ["timing.v", netlistText(chip, { isPowered: false, prefixOf: supplyPrefix(chip) })],
    ["timing.sdc", formatGateSdc(chip, gates, prefixedNames(chip)) + constraints],
    ["timing.tcl", formatGateScript(chip, gates, wireCommands)],
  ];
}
