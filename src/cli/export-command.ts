/** `voltplan export` */
import { dirname } from "node:path";
import type { ArgumentsCamelCase, CommandModule, InferredOptionTypes } from "yargs";
import { CHIP_HAND_OFF_KINDS, parseChipOutputKinds, writeChipFiles } from "../api/chip-outputs.js";
import { type OutputKind, Outputs, parseOutputKinds } from "../api/outputs.js";
import type { Diagnostic } from "../base/errors.js";
import { verify } from "../check/verify.js";
import type { Violation } from "../check/violation.js";
import { exportWarnings } from "../export/index.js";
import { uncheckedIn } from "../model/unchecked.js";
import { counted } from "../report/wording.js";
import { EXIT } from "./exit-status.js";
import { wordList } from "./flag-values.js";
import { DESIGN, OUTPUT_FLAGS, RESULT, RESULT_INPUT_FLAGS, STRICT_FLAG } from "./flags.js";
import { readPlacedInputs, readResultInputs } from "./inputs.js";
import { resultAt } from "./result-kind.js";
import { enforceStrict } from "./strict.js";
import { reportWritten, warn } from "./terminal.js";

const DEFAULT_KINDS: readonly OutputKind[] = ["pl", "def", "verilog", "upf", "sdc"];
const FLAGS = {
  ...RESULT_INPUT_FLAGS,
  out: { ...OUTPUT_FLAGS.out, defaultDescription: "the result's folder" },
  // Which names are known depends on the kind of result.
  write: { ...OUTPUT_FLAGS.write, coerce: wordList, defaultDescription: DEFAULT_KINDS.join(",") },
  ...STRICT_FLAG,
};

type Given = InferredOptionTypes<typeof FLAGS> & { design: string; result: string };
type Arguments = ArgumentsCamelCase<Given>;

export const exportCommand: CommandModule<object, Given> = {
  command: "export <design> <result>",
  describe: "Write a result as Bookshelf, DEF, Verilog, UPF and SDC",
  builder: (yargs) =>
    yargs
      .positional("design", DESIGN)
      .positional("result", { ...RESULT, describe: "A result.json or placed.json, or its folder" })
      .options(FLAGS),

  async handler(args) {
    const [kind, file] = await resultAt(args.result);
    return kind === "placed" ? exportPlacedChip({ ...args, result: file }) : exportFloorplan(args);
  },
};

async function exportFloorplan(args: Arguments): Promise<void> {
  const asked = args.write && parseOutputKinds(args.write);
  const subject = await readResultInputs(args);
  const { violations } = verify(subject.design, subject.spec, subject.floorplan);
  if (violations.length > 0) return refuse(violations);
  enforceStrict(args, uncheckedIn(subject.design, subject.floorplan));
  const folder = args.out ?? subject.folder;
  const usual = DEFAULT_KINDS.filter((kind) => kind !== "sdc" || !subject.design.cells || subject.design.gates);
  const kinds = asked ?? usual;
  const outputs = new Outputs(subject);
  warn(exportWarnings(outputs, kinds));
  reportWritten(folder, await outputs.write(folder, kinds));
}

async function exportPlacedChip(args: Arguments): Promise<void> {
  const { verifyPlacement } = await import("../check/chip/verify.js");

  const kinds = parseChipOutputKinds(args.write ?? CHIP_HAND_OFF_KINDS);
  const subject = await readPlacedInputs(args);
  const { violations } = verifyPlacement(subject.netlist, subject.placement);
  if (violations.length > 0) return refuse(violations);
  enforceStrict(args, uncheckedIn(subject.netlist.design, subject.placement));
  const folder = args.out ?? dirname(args.result);
  const warnings: Diagnostic[] = [];
  const files = await writeChipFiles(folder, subject, kinds, (warning) => warnings.push(warning));
  warn(warnings);
  reportWritten(folder, files);
}

function refuse({ length }: readonly Violation[]): void {
  console.error(`Nothing is written: the result has ${counted(length, "violation")}, which voltplan check lists.`);
  process.exitCode = EXIT.violations;
}
