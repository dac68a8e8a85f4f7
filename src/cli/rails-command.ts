/** `voltplan rails` */
import { join } from "node:path";
import { writeInto } from "../api/files.js";
import { chooseRails } from "../api/rails.js";
import { printable } from "../base/names.js";
import { formatSpec } from "../formats/json/spec-writer.js";
import { drawRails, railsTable } from "../report/rails.js";
import { quantity, symbolsOf } from "../report/wording.js";
import { DESIGN, INPUT_FLAGS, JSON_FLAG, numeric, OUTPUT_FLAGS, OVERRIDE_FLAGS, VOLTAGE_FLAGS } from "./flags.js";
import { readInputs } from "./inputs.js";
import { reportInfeasible, reportWritten, warn } from "./terminal.js";
import type { CommandModule, InferredOptionTypes } from "yargs";

const FLAGS = {
  ...INPUT_FLAGS,
  ...VOLTAGE_FLAGS,
  "max-rails": { ...numeric("max-rails", "3"), describe: "The most rails to consider", defaultDescription: "4" },
  "cycle-time": { ...OVERRIDE_FLAGS["cycle-time"], defaultDescription: "the spec's, or halfway" },
  out: OUTPUT_FLAGS.out,
  json: { ...JSON_FLAG.json, describe: "Print the table as JSON" },
} as const;

export const railsCommand: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { design: string }> = {
  command: "rails <design>",
  describe: "Choose supply voltages, and show what each further rail saves",
  builder: (yargs) => yargs.positional("design", DESIGN).options(FLAGS),

  async handler(args) {
    const { design, given, format } = await readInputs(args);
    // Gates have no real size, so their wires have no real length.
    const outcome = await chooseRails(design, given, { ...args, wires: !format.includes("ISCAS") });
    warn(outcome.warnings);
    if (outcome.status === "infeasible") return reportInfeasible(outcome);
    const { rows, continuous, cycleTime } = outcome;
    const units = symbolsOf(design, given);
    const folder = args.out ?? join("out", design.name);
    const files = await writeInto(folder, [
      ["rails.svg", await drawRails(design.name, rows, continuous.bound, units.power)],
      ["rails.spec.json", formatSpec(rows[rows.length - 1].spec(), design)],
    ]);
    if (args.json) return console.log(JSON.stringify({ cycleTime, continuous, rows }));
    console.log(`${printable(design.name)} at a cycle time of ${quantity(cycleTime, units.time)}`);
    console.log(railsTable(rows, continuous.bound, units.power));
    reportWritten(folder, files);
  },
};
