/** `voltplan info` */
import type { CommandModule, InferredOptionTypes } from "yargs";
import { describeDesign } from "../api/info.js";
import { printable } from "../base/names.js";
import { table } from "../report/figures.js";
import { uncheckedLines } from "../report/verdict.js";
import { dimensions, figure, heading, symbolsOf, volts } from "../report/wording.js";
import { DESIGN, INPUT_FLAGS, JSON_FLAG } from "./flags.js";
import { readInputs } from "./inputs.js";
import { warn } from "./terminal.js";

const FLAGS = { ...INPUT_FLAGS, json: { ...JSON_FLAG.json, describe: "Print the facts as JSON" } };

export const infoCommand: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { design: string }> = {
  command: "info <design>",
  describe: "Say what was read and what was assumed",
  builder: (yargs) => yargs.positional("design", DESIGN).options(FLAGS),

  async handler(args) {
    const { design, given, format, files } = await readInputs(args);
    const { warnings, ...facts } = await describeDesign(design, given);
    warn(warnings);
    if (args.json) return console.log(JSON.stringify({ name: design.name, format, files, ...facts }));
    const units = symbolsOf(design, given);
    // A row whose figure this design does not have is left out.
    const figures: [label: string, value: number | undefined][] = [
      ["Cells", facts.cells],
      ["Hard blocks", facts.hardBlocks],
      ["Soft blocks", facts.softBlocks],
      ["Fixed blocks", facts.fixedBlocks],
      [heading("Block area", units.area), facts.blockArea],
      ["Pads", facts.pads],
      ["Nets", facts.nets],
      ["Pins", facts.pins],
      ["Connections", facts.connections],
      ["Nets left out of timing", facts.untimedNets],
      ["Loops cut and registered pairs", facts.registeredPairs],
      ["Clocks", facts.clocks],
      [facts.singleSupplies ? "Registers" : "Pairs with a clocked register", facts.registers],
      ["Cells left out", facts.cellsLeftOut],
      ["Timing depth, in blocks", facts.timingDepth],
      [heading("Cycle time", units.time), facts.cycleTime],
      [heading("Fastest cycle time, without wires", units.time), facts.wireFreeCycleTime],
      [heading("Fastest cycle time, as placed", units.time), facts.fastestCycleTime],
    ];
    const rows = figures.flatMap(([label, value]) => (value === undefined ? [] : [[label, figure(value)]]));
    const die = design.outline ? dimensions(design.outline, units.length) : "free";
    console.log(printable(`${design.name}: ${format}, from ${files.join(", ")}`));
    console.log(table([["Die", die], ...rows]));
    const singles = facts.singleSupplies?.map(({ supply, wireFreeCycleTime, power }) => [
      volts(supply),
      figure(wireFreeCycleTime),
      figure(power),
    ]);
    if (singles)
      console.log(`\n${table([["All on", "Fastest cycle time (ps)", "Power at the cycle time (mW)"], ...singles])}\n`);
    for (const note of facts.assumptions) console.log(note);
    for (const line of uncheckedLines(facts.unchecked ?? [])) console.log(line);
  },
};
