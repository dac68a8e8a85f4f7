/** `voltplan schedule` */
import { join } from "node:path";
import { checkWritable } from "../api/files.js";
import { parseDecimal } from "../formats/text/source.js";
import { SCHEDULE_GOALS } from "../model/schedule.js";
import type { ScheduleOptions } from "../schedule/options.js";
import { rejectFlag, wordList } from "./flag-values.js";
import { JSON_FLAG, numeric, ONE_THREAD_FLAGS, OUTPUT_FLAGS, SEARCH_FLAGS, VALUE, VOLTAGE_FLAGS } from "./flags.js";
import { reportInfeasible, reportWritten, warn } from "./terminal.js";
import type { CommandModule, InferredOptionTypes } from "yargs";

function parseLatency(text: string): NonNullable<ScheduleOptions["latency"]> {
  const value = parseDecimal(text.replace(/x$/i, "")) ?? rejectFlag("latency", text, "18 or 1.5x");
  return /x$/i.test(text) ? { timesFastest: value } : value;
}

function parseUnits(text: string): Record<string, number> {
  const pairs = wordList(text).map((pair) => pair.split("="));
  const isEachOnce = new Set(pairs.map(([type]) => type)).size === pairs.length;
  return Object.fromEntries(
    pairs.map(([type, count, more]) => [
      type.trim(),
      (isEachOnce && more === undefined ? parseDecimal(count?.trim()) : undefined) ??
        rejectFlag("units", text, "mul=2,alu=3"),
    ]),
  );
}

const FLAGS = {
  library: { ...VALUE, describe: "The functional units, as JSON", defaultDescription: "a multiplier and an ALU" },
  latency: {
    ...VALUE,
    coerce: parseLatency,
    describe: "The most cycles; 1.5x is relative to the fastest",
    defaultDescription: "1.5x",
  },
  units: { ...VALUE, coerce: parseUnits, describe: "The most units of each type, as in mul=2,alu=3" },
  minimise: {
    ...VALUE,
    alias: "minimize",
    choices: SCHEDULE_GOALS,
    describe: "The goal",
    defaultDescription: "energy",
  },
  "max-peak": { ...numeric("max-peak", "900"), describe: "The most energy in one cycle" },
  "max-area": { ...numeric("max-area", "50"), describe: "The most area of all units" },
  exact: { type: "boolean", describe: "Prove the schedule optimal, or improve it" },
  "max-supplies": { ...SEARCH_FLAGS["max-supplies"], defaultDescription: "all, or 3 of a range" },
  ...VOLTAGE_FLAGS,
  switching: { type: "boolean", describe: "Units may change their supply between operations" },
  "divided-clock": { type: "boolean", describe: "Each step is as long as its slowest operation needs" },
  latches: { type: "boolean", describe: "Registers are latches, and steps half-cycles" },
  "duty-cycle": {
    ...numeric("duty-cycle", "0.3"),
    describe: "The share of a cycle in which latches are open",
    defaultDescription: "the best",
  },
  front: { type: "boolean", describe: "Also find the Pareto front of latency, area and energy" },
  floorplan: { type: "boolean", describe: "Place the datapath, and schedule again until its wires fit" },
  ...ONE_THREAD_FLAGS,
  out: OUTPUT_FLAGS.out,
  ...JSON_FLAG,
} as const;

export const scheduleCommand: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { graph: string }> = {
  command: "schedule <graph>",
  describe: "Give each operation of a data-flow graph a step, a supply and a unit",
  builder: (yargs) =>
    yargs.positional("graph", { type: "string", demandOption: true, describe: "A Graphviz DOT file" }).options(FLAGS),

  async handler(args) {
    const { readDataflow, readUnitLibrary, schedule, writeSchedule } = await import("../api/schedule.js");
    const { scheduleFacts } = await import("../report/schedule-pictures.js");
    const { scheduleSummary } = await import("../report/schedule-tables.js");

    const { graph, warnings } = await readDataflow(args.graph, { encoding: args.encoding });
    warn(warnings);
    const library = args.library === undefined ? undefined : await readUnitLibrary(args.library);
    const folder = args.out ?? join("out", graph.name);
    await checkWritable(folder);
    const outcome = await schedule(graph, library, args);
    if (outcome.status !== "ok") return reportInfeasible(outcome);
    warn(outcome.warnings);
    const files = await writeSchedule(folder, outcome);
    if (args.json) return console.log(JSON.stringify(outcome.schedule.metrics));
    console.log(scheduleSummary(scheduleFacts(graph, outcome.library, outcome.schedule), outcome));
    reportWritten(folder, files, { withTime: true });
  },
};
