/** Joins a DEF file and its LEF files into a design of macros, in micrometres from the die's lower left corner. */
import type { Point } from "../../base/geometry.js";
import type { DefFloor } from "../../model/originals.js";
import { DesignBuilder, type DesignReading } from "../design-builder.js";
import { Faults, type Source } from "../text/source.js";
import { USUAL_BUS_BITS } from "./bus-bits.js";
import { addCellBlocks, type Grouper } from "./cells.js";
import { addComponents } from "./components.js";
import { readDef } from "./def.js";
import { floorIn } from "./floor.js";
import { readLibrary } from "./library.js";
import { addNets } from "./nets.js";
import { dieRulesIn, rulesIn } from "./rules.js";

/** With `group`, the standard cells become soft blocks. If they are to be placed, the reading has their floor too. */
export function parseLefDef(
  name: string,
  source: Source,
  lefSources: readonly Source[],
  group?: Grouper,
  isForPlacement = false,
): DesignReading & { readonly floor?: DefFloor } {
  const faults = new Faults();
  const builder = new DesignBuilder(faults);
  const def = readDef(source, faults);
  const { unitsPerMicron: perMicron = 1, busBits } = def;
  const die = def.die?.box;
  const origin = { x: die?.x ?? 0, y: die?.y ?? 0 };
  const inMicrons = ({ x, y }: Point): Point => ({ x: (x - origin.x) / perMicron, y: (y - origin.y) / perMicron });
  const library = readLibrary(lefSources, busBits, faults);
  const context = { def, source, builder, inMicrons, perMicron, library, isForPlacement };

  const components = addComponents(context, !group);
  const cellRules = group && addCellBlocks(context, components, group);
  addNets(context, components);
  const floor = isForPlacement ? floorIn(context, components) : undefined;
  const reading = builder.build(name, "LEF/DEF", {
    outline: die && { width: die.width / perMicron, height: die.height / perMicron },
    rules: cellRules ?? rulesIn(context, components),
    dieRules: dieRulesIn(context),
    cellsLeftOut: [...components.values()].filter(({ block }) => block === undefined).length,
    def: { name: def.name ?? name, unitsPerMicron: perMicron, origin, ...(busBits !== USUAL_BUS_BITS && { busBits }) },
  });
  return { ...reading, ...(floor && { floor }) };
}
