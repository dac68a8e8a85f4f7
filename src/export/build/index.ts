/** Builds the chip that all files for other tools describe. */
import type { Analysis } from "../../report/analysis.js";
import { Chip } from "../chip.js";
import { addBlocks } from "./from-blocks.js";
import { addDef } from "./from-def.js";
import { addGates } from "./from-gates.js";
import { connectRails } from "./rails.js";
import { addShifterCells } from "./shifters.js";

export function buildChip(analysis: Analysis): Chip {
  const chip = new Chip(analysis);
  const { originals, gates } = analysis.design;
  if (originals?.def !== undefined) addDef(chip, originals.def);
  else if (originals && gates) addGates(chip, gates, originals);
  else addBlocks(chip);
  connectRails(chip);
  addShifterCells(chip);
  return chip;
}
