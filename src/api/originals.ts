/** Keeps what it takes to write a DEF or a netlist back. */
import { resolve } from "node:path";
import { definedOnly } from "../base/objects.js";
import type { DesignReading } from "../formats/design-builder.js";
import { USUAL_BUS_BITS } from "../formats/lefdef/bus-bits.js";
import { directionIn } from "../formats/lefdef/def-records.js";
import type { Macro } from "../formats/lefdef/lef.js";
import { readLibrary } from "../formats/lefdef/library.js";
import type { LibraryCell } from "../formats/liberty/cell.js";
import type { Libraries } from "../formats/liberty/index.js";
import { Faults, type Source } from "../formats/text/source.js";
import { anyCell } from "../model/gates.js";
import type { MasterFacts, Originals, Rail } from "../model/originals.js";

export interface OriginalFiles extends Pick<Originals, "sdc" | "floor" | "untouchable"> {
  readonly def?: Source;
  readonly verilog?: readonly Source[];
  readonly lefs: readonly Source[];
  readonly libraries?: Libraries;
}

export function withOriginals(
  reading: DesignReading,
  { def, verilog, lefs, libraries, sdc, floor, untouchable }: OriginalFiles,
): DesignReading {
  const lef = readLibrary(lefs, reading.design.def?.busBits ?? USUAL_BUS_BITS, new Faults());
  const [site] = [...lef.sites]
    .flatMap(([name, size]) => (size === "pad" ? [] : { name, ...size }))
    .sort((a, b) => a.height - b.height);
  const inLibraries = libraries?.cells.map((_, type) => anyCell(libraries, type).name) ?? [];
  const names = new Set([...(def ? lef.macros.keys() : []), ...inLibraries]);
  const originals: Originals = {
    def: def?.text,
    verilog: verilog?.map(({ text }) => text),
    masters: [...names].map((name) =>
      masterFacts(name, lef.macros.get(name), inLibraries.includes(name) ? libraries?.cell(name) : undefined),
    ),
    sdc,
    site,
    rail: railOf([...lef.macros.values()].filter(({ box }) => box?.height === site?.height)),
    layers: lef.layers,
    manufacturingGrid: lef.manufacturingGrid,
    ...definedOnly({ floor, untouchable }),
    lefFiles: lefs.map(({ file }) => resolve(file)),
    libraries: libraries?.files.map(({ file, supply, cells }) => ({
      file: resolve(file),
      supply,
      cells: cells.filter((cell) => inLibraries.includes(cell)),
    })),
    units: libraries && { time: libraries.units.time, load: libraries.units.load },
  };
  return { ...reading, design: { ...reading.design, originals } };
}

/** The LEF file says which supply pins there are, and Liberty which of them is for a shifter's input. */
function masterFacts(name: string, macro: Macro | undefined, cell: LibraryCell | undefined): MasterFacts {
  const pins = new Map<string, MasterFacts["pins"][number]>();
  for (const [pin, { direction, use }] of macro?.pins ?? []) {
    const supply = use === "GROUND" ? "ground" : use === "POWER" ? "power" : undefined;
    pins.set(pin, {
      name: pin,
      direction: supply ? "inout" : directionIn(direction),
      use: cell?.powerPins.get(pin) === "low" ? "low" : supply,
    });
  }
  for (const [pin, use] of macro ? [] : (cell?.powerPins ?? [])) pins.set(pin, { name: pin, direction: "inout", use });
  for (const { name: pin, isInput, isOutput } of cell?.pins ?? [])
    pins.set(pin, { name: pin, direction: !isOutput ? "input" : isInput ? "inout" : "output" });
  const side = Math.sqrt(cell?.area ?? 0);
  const { width, height } = macro?.box ?? { width: side, height: side };
  return {
    name,
    width,
    height,
    isInLef: macro !== undefined,
    pins: [...pins.values()],
    buses: [...(cell?.buses ?? [])],
  };
}

function railOf(cells: readonly Macro[]): Rail | undefined {
  return cells.flatMap(({ pins }) => [...pins.values()]).find(({ use, rail }) => use === "GROUND" && rail)?.rail;
}
