/** `voltplan spec` */
import { join } from "node:path";
import { kindOf, readSource, writeAtomically } from "../api/files.js";
import { optionWarnings } from "../api/warnings.js";
import { inputError } from "../base/errors.js";
import { checkOptions } from "../floorplan/setup/options.js";
import { formatPowerCsv } from "../formats/csv/power-writer.js";
import { formatSpec } from "../formats/json/spec-writer.js";
import { completeSpec } from "../spec/complete.js";
import { pipelinedSpec } from "../spec/stages.js";
import { DESIGN, INPUT_FLAGS, numeric, OUTPUT_FLAGS, OVERRIDE_FLAGS } from "./flags.js";
import { readInputs } from "./inputs.js";
import { warn } from "./terminal.js";
import type { CommandModule, InferredOptionTypes } from "yargs";

const FLAGS = {
  ...INPUT_FLAGS,
  ...OVERRIDE_FLAGS,
  stages: { ...numeric("stages", "4"), describe: "Make up a pipeline of so many stages" },
  out: {
    ...OUTPUT_FLAGS.out,
    describe: "A folder, a .json file, a .csv file for just the blocks, or - for standard output",
  },
  force: { type: "boolean", describe: "Replace a spec that is there already" },
} as const;

export const specCommand: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { design: string }> = {
  command: "spec <design>",
  describe: "Write a full spec to start from",
  builder: (yargs) => yargs.positional("design", DESIGN).options(FLAGS),

  async handler(args) {
    checkOptions(args);
    const { design, given } = await readInputs(args);
    const { spec, warnings } =
      args.stages === undefined ? completeSpec(design, given, args) : pipelinedSpec(design, given, args.stages, args);
    warn([...warnings, ...optionWarnings(args)]);
    const isCsv = /\.csv$/i.test(args.out ?? "");
    if (isCsv && args.stages !== undefined)
      throw inputError("a CSV file cannot hold the stages", "Give --out a .json file");
    if (isCsv && [...spec.blocks.values()].some(({ variants }) => variants?.some(({ rails }) => rails)))
      throw inputError("a CSV file cannot hold the rails of a variant", "Give --out a .json file");
    const text = isCsv ? formatPowerCsv(spec) : formatSpec(spec, design);
    if (args.out === "-") return void process.stdout.write(text);

    const file =
      args.out && (isCsv || /\.json$/i.test(args.out))
        ? args.out
        : join(args.out ?? join("out", design.name), `${design.name}.spec.json`);
    if (!args.force && (await kindOf(file)) && (await readSource(file)).text !== text) {
      throw inputError(
        "a different spec is there already, perhaps with your edits",
        "Choose another --out, or add --force",
        file,
      );
    }
    await writeAtomically(new Map([[file, text]]));
    console.log(`Wrote ${file}. Edit it, and give it to plan with ${isCsv ? "--power" : "--spec"}.`);
  },
};
