/** Builds the chip that all files for other tools describe. */
import { padPositions } from "../../model/layout.js";
import type { Analysis } from "../../report/analysis.js";
import { PlannedChip } from "../planned-chip.js";
import { addBlocks } from "./from-blocks.js";
import { addDef } from "./from-def.js";
import { addGates } from "./from-gates.js";
import { connectRails } from "./rails.js";
import { addShifterCells } from "./shifters.js";

export function buildChip(analysis: Analysis): PlannedChip {
  const chip = new PlannedChip(analysis);
  const { design, floorplan, spec } = analysis;
  const { originals, gates } = design;
  if (originals?.def !== undefined) addDef(chip, originals.def, chip.topSupply);
  else if (originals && gates) addGates(chip, gates, originals);
  else addBlocks(chip);
  chip.blocks.forEach((instance, block) => (instance.place ??= chip.placeOf(block)));
  if (chip.isFromDef && floorplan.pads === "scaled") {
    const positions = padPositions(design, "scaled", floorplan.die);
    chip.ports.forEach((port, pad) => (port.position = positions[pad]));
  }
  connectRails(chip);
  addShifterCells(chip);
  if (!design.cells)
    for (const wire of chip.wires) wire.isUntimed = wire.net === undefined || spec.untimedNets.includes(wire.net);
  return chip;
}
