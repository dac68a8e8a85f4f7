/** `voltplan export` */
import type { CommandModule, InferredOptionTypes } from "yargs";
import { type OutputKind, Outputs } from "../api/outputs.js";
import { verify } from "../check/verify.js";
import { exportWarnings } from "../export/index.js";
import { uncheckedIn } from "../model/unchecked.js";
import { counted } from "../report/wording.js";
import { EXIT } from "./exit-status.js";
import { DESIGN, OUTPUT_FLAGS, RESULT, RESULT_INPUT_FLAGS, STRICT_FLAG } from "./flags.js";
import { readResultInputs } from "./inputs.js";
import { enforceStrict } from "./strict.js";
import { reportWritten, warn } from "./terminal.js";

const DEFAULT_KINDS: readonly OutputKind[] = ["pl", "def", "verilog", "upf", "sdc"];
const FLAGS = {
  ...RESULT_INPUT_FLAGS,
  out: { ...OUTPUT_FLAGS.out, defaultDescription: "the result's folder" },
  write: { ...OUTPUT_FLAGS.write, defaultDescription: DEFAULT_KINDS.join(",") },
  ...STRICT_FLAG,
};

type Arguments = InferredOptionTypes<typeof FLAGS> & { design: string; result: string };

export const exportCommand: CommandModule<object, Arguments> = {
  command: "export <design> <result>",
  describe: "Write a result as Bookshelf, DEF, Verilog, UPF and SDC",
  builder: (yargs) => yargs.positional("design", DESIGN).positional("result", RESULT).options(FLAGS),

  async handler(args) {
    const subject = await readResultInputs(args);
    const { violations } = verify(subject.design, subject.spec, subject.floorplan);
    if (violations.length > 0) {
      console.error(
        `Nothing is written: the result has ${counted(violations.length, "violation")}, which voltplan check lists.`,
      );
      process.exitCode = EXIT.violations;
      return;
    }
    enforceStrict(args, uncheckedIn(subject.design, subject.floorplan));
    const folder = args.out ?? subject.folder;
    const usual = DEFAULT_KINDS.filter((kind) => kind !== "sdc" || !subject.design.cells || subject.design.gates);
    const kinds = args.write ?? usual;
    const outputs = new Outputs(subject);
    warn(exportWarnings(outputs, kinds));
    reportWritten(folder, await outputs.write(folder, kinds));
  },
};
