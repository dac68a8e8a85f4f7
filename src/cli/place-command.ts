/** `voltplan place` */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { CommandModule, InferredOptionTypes } from "yargs";
import { CHIP_OUTPUT_KINDS, parseChipOutputKinds } from "../api/chip-outputs.js";
import { checkWritable } from "../api/files.js";
import type { Diagnostic } from "../base/errors.js";
import { pick } from "../base/objects.js";
import { CHIP_DEFAULTS, checkChipOptions } from "../chip/floor/options.js";
import { uncheckedIn } from "../model/unchecked.js";
import { wordList } from "./flag-values.js";
import {
  DESIGN,
  INPUT_FLAGS,
  JSON_FLAG,
  numeric,
  OUTPUT_FLAGS,
  OVERRIDE_FLAGS,
  SEARCH_FLAGS,
  STRICT_FLAG,
  VALUE,
} from "./flags.js";
import { checkPlanOnlyFlags, PLAN_ONLY_FLAGS } from "./plan-only-flags.js";
import { enforceStrict } from "./strict.js";
import { reportHurried, reportInfeasible, reportWritten, supervise, warn } from "./terminal.js";

export const FLAGS = {
  ...pick(INPUT_FLAGS, ["liberty", "sdc", "verilog", "top", "activity", "shifter-cell", "internal-power"]),
  lef: { ...INPUT_FLAGS.lef, describe: "The LEF files of the technology, the cells and the macros" },
  spec: { ...INPUT_FLAGS.spec, describe: "Constraints on placement, and the supplies of modules and macros" },
  "cycle-time": {
    ...OVERRIDE_FLAGS["cycle-time"],
    describe: "The cycle time to meet, in ps",
    defaultDescription: "the spec's, or the SDC file's",
  },
  domains: {
    ...SEARCH_FLAGS.domains,
    describe: "At most so many rectangular power domains; 0 for one supply",
    defaultDescription: `${CHIP_DEFAULTS.domains}`,
  },
  supplies: OVERRIDE_FLAGS.supplies,
  "max-supplies": SEARCH_FLAGS["max-supplies"],
  utilisation: { ...INPUT_FLAGS.utilisation, describe: "The share of the rows that cells take" },
  outline: { ...SEARCH_FLAGS.outline, describe: "A fixed die, WxH in µm", defaultDescription: "the DEF's, or free" },
  aspect: { ...SEARCH_FLAGS.aspect, describe: "A free die's width / height" },
  "wire-capacitance": {
    ...numeric("wire-capacitance", "0.17"),
    describe: "The fF of a µm of wire",
    defaultDescription: `the spec's, or ${CHIP_DEFAULTS.wireCapacitance}`,
  },
  "supply-uncertainty": {
    ...numeric("supply-uncertainty", "150"),
    describe: "The ps that a path loses between registers on different supplies",
    defaultDescription: `${100 * CHIP_DEFAULTS.uncertaintyShare}% of the cycle time`,
  },
  ...pick(SEARCH_FLAGS, ["effort", "seed", "time-limit"]),
  jobs: { ...SEARCH_FLAGS.jobs, describe: "Threads for placing macros; never changes the result" },
  encoding: INPUT_FLAGS.encoding,
  out: { ...OUTPUT_FLAGS.out, defaultDescription: "out/DESIGN-placed" },
  write: {
    ...VALUE,
    coerce: (text: string) => parseChipOutputKinds(wordList(text)),
    describe: `Outputs to write: ${CHIP_OUTPUT_KINDS.join(", ")}`,
    defaultDescription: "all",
  },
  ...JSON_FLAG,
  ...STRICT_FLAG,
} as const;

export const placeCommand: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { netlist: string }> = {
  command: "place <netlist>",
  describe: "Choose supplies for a gate netlist, and place its cells and pins",
  builder: (yargs) =>
    yargs
      .positional("netlist", { ...DESIGN, describe: "A Verilog netlist, or a DEF" })
      .options({ ...FLAGS, ...PLAN_ONLY_FLAGS }),

  async handler(args) {
    const { placeChip, readChip, writePlacement } = await import("../api/chip.js");
    const { chipFigures } = await import("../report/chip/savings.js");
    const { chipSummary } = await import("../report/chip/summary.js");

    warn(checkPlanOnlyFlags(args));
    checkChipOptions(args);
    const { netlist, warnings } = await readChip(args.netlist, args);
    warn(warnings);
    enforceStrict(args, uncheckedIn(netlist.design));
    const folder = args.out ?? join("out", `${netlist.design.name.replace(/[/\\]/g, "_")}-placed`);
    await checkWritable(folder);
    const options = { ...args, jobs: args.jobs ?? availableParallelism(), timeLimit: searchSeconds(args.timeLimit) };
    const outcome = await supervise("placing", (supervision) => placeChip(netlist, { ...options, ...supervision }));
    warn(outcome.warnings ?? []);
    if (outcome.status !== "ok") return reportInfeasible(outcome);
    reportHurried(outcome);
    const ofFiles: Diagnostic[] = [];
    const files = await writePlacement(folder, outcome, {
      write: args.write,
      onWarning: (warning) => ofFiles.push(warning),
    });
    warn(ofFiles);
    if (args.json) return console.log(JSON.stringify(chipFigures(outcome)));
    console.log(chipSummary(outcome));
    reportWritten(folder, files, { withTime: true });
  },
};

/** The share of a time limit that the search always gets. */
const LEAST_SEARCH_SHARE = 0.3;

/** What is left of the time limit after reading. Verifying and writing take about as long as that did. */
function searchSeconds(timeLimit: number | undefined): number | undefined {
  return timeLimit && Math.max(LEAST_SEARCH_SHARE * timeLimit, timeLimit - 2 * process.uptime());
}
