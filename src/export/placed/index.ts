/** The files with which other tools take over a placed chip. */
import type { Diagnostic } from "../../base/errors.js";
import type { ChipNetlist, ChipPlacement } from "../../model/placed-chip.js";
import { type Files, gateTimingFiles, netlistText } from "../files.js";
import { formatGateSdc } from "../gate-sdc.js";
import { formatUpf } from "../upf.js";
import { formatStubs } from "../verilog.js";
import { buildHandOff } from "./build.js";
import { formatPlacedDef } from "./def.js";
import type { HandOff } from "./hand-off.js";
import { formatDomainScript, formatLoadScript } from "./openroad.js";
import { formatPdnScript } from "./pdn-script.js";
import { shifterConstraints, wireLoadCommands } from "./timing.js";

const WRITERS = {
  def: (handOff): Files => [["placed.def", formatPlacedDef(handOff)]],
  verilog: ({ chip }): Files => [
    ["placed.v", netlistText(chip, { isPowered: false })],
    ["placed.pg.v", netlistText(chip, { isPowered: true })],
    ["stubs.v", formatStubs(chip)],
  ],
  upf: ({ chip, core, fenced, macroDomains }): Files => {
    const domains = [core, ...fenced, ...macroDomains].filter(({ members }) => members.length > 0);
    return [["placed.upf", formatUpf(chip, domains)]];
  },
  sdc: ({ chip, gates, warn }): Files => [
    ["placed.sdc", formatGateSdc(chip, gates, undefined, warn) + shifterConstraints(chip)],
  ],
  sta: (handOff): Files =>
    gateTimingFiles(handOff.chip, handOff.gates, wireLoadCommands(handOff), shifterConstraints(handOff.chip)),
  openroad: (handOff): Files => [
    ["openroad.tcl", formatLoadScript(handOff)],
    ["openroad-domains.tcl", formatDomainScript(handOff)],
    ["openroad-pdn.tcl", formatPdnScript(handOff)],
  ],
} satisfies Record<string, (handOff: HandOff) => Files>;

export interface HandOffOptions {
  /** By default, all. The scripts for OpenROAD bring the files that they read. */
  readonly kinds?: readonly (keyof typeof WRITERS)[];
  /** It is told what the files lack of the user's own. */
  readonly warn?: (warning: Diagnostic) => void;
}

/** The placement must be a legal one of this netlist. */
export function placementFiles(
  netlist: ChipNetlist,
  placement: ChipPlacement,
  { kinds, warn = (): void => undefined }: HandOffOptions = {},
): Files {
  const wanted = new Set<string>(kinds ?? Object.keys(WRITERS));
  if (wanted.has("openroad")) wanted.add("def").add("sta");
  const handOff = buildHandOff(netlist, placement, warn);
  return Object.entries(WRITERS).flatMap(([kind, write]) => (wanted.has(kind) ? write(handOff) : []));
}
