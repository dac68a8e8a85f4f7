/** The LEF files of a design, taken together. Where several declare a macro, a site or a layer, the first counts. */
import type { Outline } from "../text/corners.js";
import type { Faults, Source } from "../text/source.js";
import { respelt } from "./bus-bits.js";
import { type Lef, type Macro, macroOutline, readLef } from "./lef.js";

export interface Library extends Omit<Lef, "busBits"> {
  readonly outlineOf: (macro: Macro) => Outline | undefined;
}

/** Pins are named with `busBits`, which are those of the DEF file. */
export function readLibrary(sources: readonly Source[], busBits: string, faults: Faults): Library {
  const overlapLayers = new Set<string>();
  const lefs = sources.map((source) => readLef(source, faults, overlapLayers)).reverse();
  const renamed = (macro: Macro, { busBits: lefBusBits }: Lef): Macro => ({
    ...macro,
    pins: new Map([...macro.pins].map(([name, pin]) => [respelt(name, lefBusBits, busBits), pin])),
  });
  const layers = lefs.toReversed().flatMap((lef) => lef.layers);
  const outlines = new Map<Macro, Outline>();
  return {
    macros: new Map(
      lefs.flatMap((lef) => [...lef.macros].map(([name, macro]) => [name, renamed(macro, lef)] as const)),
    ),
    sites: new Map(lefs.flatMap(({ sites }) => [...sites])),
    layers: layers.filter((layer) => layers.find(({ name }) => name === layer.name) === layer),
    manufacturingGrid: lefs.findLast(({ manufacturingGrid = 0 }) => manufacturingGrid > 0)?.manufacturingGrid,
    outlineOf(macro): Outline | undefined {
      const { box } = macro;
      if (!box || !(box.width > 0 && box.height > 0)) return undefined;
      if (!outlines.has(macro)) outlines.set(macro, macroOutline(macro, box, overlapLayers));
      return outlines.get(macro);
    },
  };
}
