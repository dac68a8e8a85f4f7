/** For gates: a script with which OpenSTA times the exported netlist. */
import { groupedBy } from "../base/grouping.js";
import { leastBy, roundTo } from "../base/numbers.js";
import type { Gates } from "../model/gates.js";
import { detoursOf, directLengths } from "../model/layout.js";
import { type Chip, type Instance, type WireEnd, wireEnds } from "./chip.js";
import { type CellNames, pinsAt } from "./gate-sdc.js";
import { SET_HERE, tclWord, voltsInName } from "./names.js";
import type { PlannedChip } from "./planned-chip.js";
import { paragraphs } from "./upf.js";

/** OpenSTA takes the last library that has a cell's name, so each supply's cells get a prefix. Its build of 2019 would load every net by a library's default model, so that is taken out. */
export const READ_RENAMED = String.raw`proc read_renamed {path prefix} {
  set input [open $path rb]
  set text [read $input]
  close $input
  if {[string range $text 0 1] eq "\x1f\x8b"} { set text [zlib gunzip $text] }
  regsub -all {\mdefault_wire_load(_selection)?\s*:[^;\n]*;?} $text {} text
  set output [file tempfile copy]
  fconfigure $output -translation binary
  puts $output [regsub -all {\m(?:cell|library)\s*\(\s*"?} $text &$prefix]
  close $output
  read_liberty $copy
  file delete $copy
}`;

export const prefixFor = (supply: number): string => `V${voltsInName(supply)}_`;

/** Those of the libraries that have a cell, from the highest down. A macro or a shifter may be in only one. */
function suppliesWith(chip: Chip, cell: string): number[] {
  const { libraries = [] } = chip.design.originals ?? {};
  const supplies = libraries.filter(({ cells }) => cells?.includes(cell) ?? true).map(({ supply }) => supply);
  return [...new Set(supplies)].sort((a, b) => b - a);
}

export function prefixedNames(chip: Chip): CellNames {
  return (cell) => {
    const supplies = suppliesWith(chip, cell);
    return (supplies.length > 0 ? supplies : [chip.topSupply]).map((supply) => prefixFor(supply) + cell);
  };
}

/** A shifter is timed by the library of its driver's supply, or else by the nearest that has it. */
export function supplyPrefix(chip: Chip): (instance: Instance) => string {
  const supplies = new Map<Instance, number>(chip.shifters.map((shifter) => [shifter, shifter.from]));
  const suppliesOfCell = new Map<string, number[]>();
  return (instance) => {
    const own = supplies.get(instance) ?? chip.supplyOf(instance) ?? chip.topSupply;
    const cell = instance.master.name.base;
    const offered = suppliesOfCell.get(cell) ?? suppliesWith(chip, cell);
    suppliesOfCell.set(cell, offered);
    return prefixFor(leastBy(offered, (other) => Math.abs(other - own)) ?? own);
  };
}

/** They need `READ_RENAMED`. */
export function libraryCommands({ design }: Chip): string[] {
  const { libraries = [] } = design.originals ?? {};
  return libraries.map(({ file, supply }) => `read_renamed ${tclWord(file)} ${prefixFor(supply)}`);
}

/** `wireCommands` give the wires their delays or their loads. */
export function formatGateScript(chip: Chip, gates: Gates, wireCommands: readonly string[]): string {
  return paragraphs([
    [
      "# Times a floorplan from voltplan, each cell on the library of its supply. In this folder: sta -exit timing.tcl",
      SET_HERE,
    ],
    [READ_RENAMED],
    [
      ...libraryCommands(chip),
      "read_verilog [file join $here timing.v]",
      `link_design ${tclWord(chip.name.base)}`,
      "source [file join $here timing.sdc]",
    ],
    wireCommands,
    [
      `set_power_activity -global -activity ${gates.activity} -duty 0.5`,
      "report_checks -digits 4",
      "report_worst_slack -digits 4",
      "report_power -digits 5",
    ],
  ]);
}

/**
 * The whole of a wire's delay is put on its last part, behind any shifter. A further driver of a bus also takes the wire
 * to the block of the first one.
 */
export function wireDelayCommands(chip: PlannedChip): string[] {
  const { problem, layout, servedBy, design } = chip.analysis;
  const lengths = directLengths(problem.connections, layout.blocks);
  const detours = detoursOf(problem.connections, { ...layout, shifters: servedBy });
  const delays = new Map(
    problem.connections.map(({ net, sink }, at) => [
      `${net} ${sink.index}`,
      (problem.wireDelay * (lengths[at] + detours[at])) / (design.originals?.units?.time ?? 1),
    ]),
  );
  return [...chip.wires].flatMap((wire) => {
    const ends = wire.net === undefined || wire.use ? [] : wireEnds(wire);
    const drivers = ends.filter(([, { direction }]) => direction !== "input");
    const readers = ends.filter(([, { direction }]) => direction !== "output");
    const delayAt = ([[{ block }]]: readonly WireEnd[]): number => delays.get(`${wire.net} ${block}`) ?? 0;
    const byBlock = (some: WireEnd[]): WireEnd[][] => groupedBy(some, ([{ block }]) => block);
    return byBlock(drivers).flatMap((sources) =>
      byBlock(readers).flatMap((sinks) => {
        const delay = delayAt(sources) + delayAt(sinks);
        return delay > 0
          ? `set_assigned_delay -net -from ${pinsAt(chip, sources)} -to ${pinsAt(chip, sinks)} ${roundTo(delay, 7)}`
          : [];
      }),
    );
  });
}
