/** Builds the chip of a placement: the given netlist with its cells on their sites, rewired, and on the rails of their rows. */
import type { Diagnostic } from "../../base/errors.js";
import { listSome, quote } from "../../base/names.js";
import { largest } from "../../base/numbers.js";
import type { Gates } from "../../model/gates.js";
import type { Originals } from "../../model/originals.js";
import type { ChipNetlist, ChipPlacement } from "../../model/placed-chip.js";
import { addDef } from "../build/from-def.js";
import { addGates } from "../build/from-gates.js";
import { Chip } from "../chip.js";
import { DatabaseUnits } from "../units.js";
import type { HandOff } from "./hand-off.js";
import { keepOtherComponents } from "./other-components.js";
import { rewire } from "./rewire.js";
import { connectSupplies, domainsOf } from "./supplies.js";

export function buildHandOff(
  { design }: ChipNetlist,
  placement: ChipPlacement,
  warn: (warning: Diagnostic) => void,
): HandOff {
  const gates = design.gates as Gates;
  const originals = design.originals as Originals;
  const site = originals.site as HandOff["site"];
  const { coreSupply, domains, cells, cycleTime } = placement;
  const topSupply = largest([coreSupply, ...[...domains, ...cells].map(({ supply = 0 }) => supply)]);
  const chip = new Chip(design, cycleTime, topSupply);
  const def = originals.def === undefined ? undefined : addDef(chip, originals.def, coreSupply);
  if (!def) addGates(chip, gates, originals);

  const added = rewire(chip, gates, placement);
  const units = new DatabaseUnits(design);
  const handOff = { chip, placement, gates, originals, site, units, warn, ...domainsOf(chip, placement, site) };
  const unknown = [...chip.masters.values()].filter(({ isGenerated }) => isGenerated);
  if (unknown.length > 0)
    warn({
      cause: `no LEF file has ${listSome(unknown.map(({ name }) => quote(name.base)))}, so other tools cannot load placed.def`,
      remedy: "Add its LEF with --lef",
    });
  if (def) keepOtherComponents(handOff, def);
  connectSupplies(handOff, added);
  return handOff;
}
