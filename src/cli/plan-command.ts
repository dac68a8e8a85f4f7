/** `voltplan plan` and `voltplan assign` */
import { availableParallelism } from "node:os";
import { checkWritable } from "../api/files.js";
import { DEFAULT_OUTPUTS } from "../api/outputs.js";
import { uncheckedIn } from "../model/unchecked.js";
import {
  DESIGN,
  INPUT_FLAGS,
  JSON_FLAG,
  OUTPUT_FLAGS,
  OVERRIDE_FLAGS,
  POWER_CAP_FLAG,
  SEARCH_FLAGS,
  STRICT_FLAG,
} from "./flags.js";
import { readInputs } from "./inputs.js";
import { type PlanJob, runJob } from "./plan-job.js";
import { enforceStrict } from "./strict.js";
import { reportHurried, reportInfeasible, reportWritten, supervise, warn } from "./terminal.js";
import { join } from "node:path";
import type { ArgumentsCamelCase, CommandModule, InferredOptionTypes } from "yargs";

const FLAGS = {
  ...INPUT_FLAGS,
  ...OVERRIDE_FLAGS,
  ...POWER_CAP_FLAG,
  ...SEARCH_FLAGS,
  ...OUTPUT_FLAGS,
  ...JSON_FLAG,
  ...STRICT_FLAG,
};
type Arguments = InferredOptionTypes<typeof FLAGS> & { design: string };

/** These shape a placement, and `assign` is given one. */
const PLACEMENT_FLAGS = ["domains", "domain-gap", "assign", "wirelength"];
const ASSIGN_FLAGS = Object.fromEntries(Object.entries(FLAGS).filter(([flag]) => !PLACEMENT_FLAGS.includes(flag)));

export const planCommand: CommandModule<object, Arguments> = {
  command: "plan <design>",
  describe: "Floorplan, assign supplies and place level shifters",
  builder: (yargs) => yargs.positional("design", DESIGN).options(FLAGS),
  handler: (args) => run("plan", "planning", args),
};

export const assignCommand: CommandModule<object, Arguments> = {
  command: "assign <design>",
  describe: "Give supplies and shifters to the design's own placement; no block moves",
  builder: (yargs) => yargs.positional("design", DESIGN).options(ASSIGN_FLAGS as typeof FLAGS),
  handler: (args) => run("assign", "assigning", args),
};

async function run(command: PlanJob["command"], activity: string, args: ArgumentsCamelCase<Arguments>): Promise<void> {
  const { design, given } = await readInputs(args);
  enforceStrict(args, uncheckedIn(design));
  const folder = args.out ?? join("out", design.name);
  await checkWritable(folder);
  const jobs = args.jobs ?? availableParallelism();
  const job = {
    command,
    design,
    given,
    options: { ...args, jobs },
    folder,
    write: args.write ?? DEFAULT_OUTPUTS,
    json: args.json,
  };
  const outcome = await supervise(activity, (supervision) => runJob(job, supervision));
  warn(outcome.warnings);
  reportHurried(outcome);
  if (outcome.status === "infeasible") return reportInfeasible(outcome);
  console.log(outcome.text);
  if (!args.json) reportWritten(folder, outcome.files, { withTime: true });
}
