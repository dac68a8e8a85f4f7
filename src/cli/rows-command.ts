/** `voltplan rows` */
import { join } from "node:path";
import { checkWritable } from "../api/files.js";
import { pick } from "../base/objects.js";
import { uncheckedIn, uncheckedKey } from "../model/unchecked.js";
import { checkRowOptions } from "../rows/options.js";
import {
  CHIP_FLAG,
  DESIGN,
  INPUT_FLAGS,
  JSON_FLAG,
  ONE_THREAD_FLAGS,
  OUTPUT_FLAGS,
  OVERRIDE_FLAGS,
  SEARCH_FLAGS,
  STRICT_FLAG,
  VALUE,
} from "./flags.js";
import { readRowInputs } from "./inputs.js";
import { enforceStrict } from "./strict.js";
import { reportHurried, reportInfeasible, reportWritten, supervise, warn } from "./terminal.js";
import type { CommandModule, InferredOptionTypes } from "yargs";

const FLAGS = {
  utilisation: {
    ...INPUT_FLAGS.utilisation,
    describe: "The share of the core's sites that cells take",
    defaultDescription: "0.8, or a block's own outline",
  },
  "max-supplies": { ...SEARCH_FLAGS["max-supplies"], describe: "1 or 2", defaultDescription: "2" },
  supplies: {
    ...OVERRIDE_FLAGS.supplies,
    describe: "The high and the low voltage",
    defaultDescription: "the two highest",
  },
  "cycle-time": {
    ...OVERRIDE_FLAGS["cycle-time"],
    describe: "The cycle time to meet",
    defaultDescription: "the SDC file's, or the longest path",
  },
  "high-outputs": { type: "boolean", describe: "Keep the outputs on the high supply, and write variant.json" },
  pads: { ...VALUE, choices: ["ignore"], describe: "Ports do not pull on cells", defaultDescription: "ignore" },
  ...CHIP_FLAG,
  block: { ...VALUE, describe: "The block of that chip to place" },
  ...pick(INPUT_FLAGS, ["liberty", "sdc", "verilog", "top", "activity", "shifter-cell", "internal-power"]),
  lef: { ...INPUT_FLAGS.lef, describe: "For Verilog: the LEF files of the technology and the cells" },
  ...ONE_THREAD_FLAGS,
  out: { ...OUTPUT_FLAGS.out, defaultDescription: "out/NETLIST-rows" },
  ...JSON_FLAG,
  ...STRICT_FLAG,
} as const;

export const rowsCommand: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { netlist: string }> = {
  command: "rows <netlist>",
  describe: "Place standard cells in rows of a high and a low supply",
  builder: (yargs) => yargs.positional("netlist", { ...DESIGN, describe: "A .bench file, or Verilog" }).options(FLAGS),

  async handler(args) {
    const { placeRows, rowFacts, writeRows } = await import("../api/rows.js");
    const { rowsSummary } = await import("../report/rows.js");

    checkRowOptions(args);
    const netlist = await readRowInputs({
      ...args,
      design: args.netlist,
      utilisation: undefined,
      supplies: undefined,
      cycleTime: undefined,
    });
    if (netlist.kind === "library") enforceStrict(args, uncheckedIn(netlist.design, netlist.chip?.floorplan));
    if (args.highOutputs && netlist.kind === "bench" && args.supplies?.length !== 2)
      warn([
        {
          cause: "a variant needs the voltages of its rails, so variant.json is not written",
          remedy: "Add them, as in --supplies 1.5,1.0",
        },
      ]);
    if (netlist.kind === "library" && !netlist.design.originals?.rail)
      warn([
        {
          cause: "no cell in the LEF files has a ground pin along its lower edge, so rows.def draws no rails",
          remedy: "Its special nets still join the pins",
        },
      ]);
    const folder = args.out ?? join("out", `${netlist.name.replace(/[/\\]/g, "_")}-rows`);
    await checkWritable(folder);
    const outcome = await supervise("placing", (supervision) => placeRows(netlist, { ...args, ...supervision }));
    if (outcome.status !== "ok") return reportInfeasible(outcome);
    reportHurried(outcome);
    const files = await writeRows(folder, outcome);
    const { metrics, unchecked } = outcome.placement;
    if (args.json) return console.log(JSON.stringify({ ...metrics, ...uncheckedKey(unchecked) }));
    console.log(rowsSummary(rowFacts(outcome)));
    reportWritten(folder, files, { withTime: true });
  },
};
