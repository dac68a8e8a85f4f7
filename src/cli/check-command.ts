/** `voltplan check` */
import { dirname, join } from "node:path";
import { kindOf } from "../api/files.js";
import { clockWarnings } from "../api/warnings.js";
import { type Diagnostic, inputError } from "../base/errors.js";
import { formatNumber } from "../base/numbers.js";
import { definedOnly } from "../base/objects.js";
import { verify } from "../check/verify.js";
import type { Violation } from "../check/violation.js";
import { DEFAULT_LIBRARY } from "../model/dataflow.js";
import { uncheckedIn, uncheckedKey } from "../model/unchecked.js";
import { uncheckedLines } from "../report/verdict.js";
import { counted } from "../report/wording.js";
import { EXIT } from "./exit-status.js";
import { CHIP_FLAG, DESIGN, JSON_FLAG, RESULT, RESULT_INPUT_FLAGS, SKEW_FLAG, STRICT_FLAG, VALUE } from "./flags.js";
import { readPlacedInputs, readResultInputs, readRowInputs } from "./inputs.js";
import { resultAt } from "./result-kind.js";
import { enforceStrict } from "./strict.js";
import { warn } from "./terminal.js";
import type { ArgumentsCamelCase, CommandModule, InferredOptionTypes } from "yargs";

const FLAGS = {
  ...RESULT_INPUT_FLAGS,
  skew: { ...SKEW_FLAG.skew, defaultDescription: "the result's own" },
  library: { ...VALUE, describe: "For a schedule: the functional units", defaultDescription: "library.json beside it" },
  ...CHIP_FLAG,
  ...JSON_FLAG,
  ...STRICT_FLAG,
};
type Given = InferredOptionTypes<typeof FLAGS> & { design: string; result: string };
type Arguments = ArgumentsCamelCase<Given>;
const MOST_SHOWN = 50;

interface Finding {
  readonly violations: readonly Violation[];
  readonly metrics: object | undefined;
  readonly remark?: string;
  /** About metrics that were true under an older model. */
  readonly warnings?: readonly Diagnostic[];
  readonly unchecked?: readonly string[];
}

const CHECKS = { result: checkFloorplan, schedule: checkSchedule, rows: checkRows, placed: checkPlacedChip };

export const checkCommand: CommandModule<object, Given> = {
  command: "check <design> <result>",
  describe: "Verify a floorplan, a placed chip, a schedule or rows from scratch",
  builder: (yargs) =>
    yargs
      .positional("design", DESIGN)
      .positional("result", {
        ...RESULT,
        describe: "A result.json, placed.json, schedule.json or rows.json, or its folder",
      })
      .options(FLAGS),

  async handler(args) {
    const [resultKind, file] = await resultAt(args.result);
    if (args.library !== undefined && resultKind !== "schedule")
      throw inputError("--library counts only for a schedule", "Leave it out");
    if (args.chip !== undefined && resultKind !== "rows")
      throw inputError("--chip counts only for rows", "Leave it out");
    const {
      violations,
      metrics,
      remark,
      warnings,
      unchecked = [],
    } = await CHECKS[resultKind]({ ...args, result: file });
    warn(warnings ?? []);
    const say = args.json ? console.error : console.log;
    for (const { kind, message } of violations.slice(0, MOST_SHOWN)) say(`${kind}: ${message}`);
    if (remark) say(remark);
    say(
      violations.length > 0
        ? `Not legal: ${counted(violations.length, "violation")}.`
        : `Legal${unchecked.length > 0 ? " as far as it was checked" : ""}, and its ${warnings ? "other " : ""}metrics are true.`,
    );
    if (args.json && metrics) console.log(JSON.stringify({ ...metrics, ...uncheckedKey(unchecked) }));
    if (violations.length > 0) process.exitCode = EXIT.violations;
    else enforceStrict(args, unchecked);
    for (const line of uncheckedLines(unchecked)) say(line);
  },
};

async function checkFloorplan(args: Arguments): Promise<Finding> {
  const { design, spec, floorplan } = await readResultInputs(args);
  const { violations, metrics, warnings } = verify(design, spec, floorplan, args.skew);
  warn(clockWarnings(spec, args));
  const skew = args.skew ?? floorplan.skew ?? "exact";
  const remark =
    spec.clocking &&
    metrics &&
    `The shortest cycle time is ${formatNumber(metrics.criticalDelay)}, by the ${skew} model of skew.`;
  return { violations, metrics, remark, warnings, unchecked: uncheckedIn(design, floorplan) };
}

/** If the schedule was floorplanned, this also checks the datapath beside it, and that its wires fit the schedule. */
async function checkSchedule(args: Arguments): Promise<Finding> {
  const { readDataflow, readSchedule, readUnitLibrary } = await import("../api/schedule.js");
  const { checkTransfers, verifySchedule } = await import("../check/schedule.js");

  const beside = (name: string): string => join(dirname(args.result), name);
  const schedule = await readSchedule(args.result);
  const { graph, warnings } = await readDataflow(args.design, args);
  warn(warnings);
  const libraryFile = args.library ?? ((await kindOf(beside("library.json"))) && beside("library.json"));
  const library = libraryFile ? await readUnitLibrary(libraryFile) : DEFAULT_LIBRARY;
  const { violations, metrics } = verifySchedule(graph, library, schedule);
  if (!metrics || !schedule.transfers) return { violations, metrics };
  const folder = beside("datapath");
  const datapath = await readResultInputs({ design: join(folder, "floorplan.blocks"), result: folder });
  const placed = verify(datapath.design, datapath.spec, datapath.floorplan);
  const late = placed.metrics ? checkTransfers(graph, schedule, datapath) : [];
  return {
    violations: [...violations, ...placed.violations, ...late],
    metrics,
    remark: "Its datapath was checked too.",
  };
}

async function checkPlacedChip(args: Arguments): Promise<Finding> {
  const { verifyPlacement } = await import("../check/chip/verify.js");

  const { netlist, placement } = await readPlacedInputs(args);
  return {
    ...verifyPlacement(netlist, placement),
    remark: placement.singleSupply && "Its figures for one supply come from another placement, and are not checked.",
    unchecked: uncheckedIn(netlist.design, placement),
  };
}

async function checkRows(args: Arguments): Promise<Finding> {
  const { readRows } = await import("../api/rows.js");
  const { verifyRows } = await import("../check/rows/verify.js");

  const placement = await readRows(args.result);
  const netlist = await readRowInputs({ ...placement.settings, ...definedOnly(args), block: placement.block });
  const design = netlist.kind === "library" ? netlist.design : undefined;
  return { ...verifyRows(netlist, placement), unchecked: uncheckedIn(design, placement) };
}
