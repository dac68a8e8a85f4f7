/** `voltplan sweep` and `voltplan merge` */
import { availableParallelism } from "node:os";
import { inputError } from "../base/errors.js";
import { printable } from "../base/names.js";
import { uncheckedIn } from "../model/unchecked.js";
import { table } from "../report/figures.js";
import { uncheckedLines } from "../report/verdict.js";
import { counted, figure } from "../report/wording.js";
import type { CycleTime, RunOptions, SweepInput } from "../sweep/options.js";
import type { SweepRow } from "../sweep/rows.js";
import type { SweepOutcome } from "../sweep/sweep.js";
import { EXIT } from "./exit-status.js";
import {
  DESIGN,
  INPUT_FLAGS,
  numeric,
  OUTPUT_FLAGS,
  OVERRIDE_FLAGS,
  SEARCH_FLAGS,
  STRICT_FLAG,
  VALUE,
} from "./flags.js";
import { readInputs } from "./inputs.js";
import { parseCycleTimes, parseShard, rangeFlag } from "./ranges.js";
import { enforceStrict } from "./strict.js";
import { supervise, warn } from "./terminal.js";
import { basename, join } from "node:path";
import type { ArgumentsCamelCase, CommandModule, InferredOptionTypes } from "yargs";

const REPORT_FLAGS = {
  write: {
    ...OUTPUT_FLAGS.write,
    describe: "svg is the plot and html the page; others are for each point",
    defaultDescription: "svg,html",
  },
  json: { type: "boolean", describe: "Print the rows as JSON, and nothing else, on standard output" },
} as const;

/** The flags that decide what the points are. */
const GRID_FLAGS = {
  ...INPUT_FLAGS,
  spec: { ...INPUT_FLAGS.spec, describe: "Power and timing data. {design} in the path stands for each design's name" },
  ...OVERRIDE_FLAGS,
  ...SEARCH_FLAGS,
  "cycle-time": {
    ...VALUE,
    coerce: parseCycleTimes,
    describe: "a,b,c or from:to:step; 1.5x is relative to the fastest",
    defaultDescription: "fastest to slowest",
  },
  "max-supplies": { ...VALUE, coerce: rangeFlag("max-supplies", "2,3 or 1:4", 1), describe: "Numbers of supplies" },
  "max-islands": { ...VALUE, coerce: rangeFlag("max-islands", "5,10 or 4:12:2", 1), describe: "Limits on islands" },
  whitespace: {
    ...VALUE,
    coerce: rangeFlag("whitespace", "0.1,0.2 or 0.1:0.3:0.05"),
    describe: "Fixed dies, by their whitespace",
  },
  seed: { ...VALUE, coerce: rangeFlag("seed", "1,2 or 1:5", 1), describe: "Seeds", defaultDescription: "1" },
  "time-limit": { ...SEARCH_FLAGS["time-limit"], describe: "Seconds for each point" },
} as const;

const FLAGS = {
  ...GRID_FLAGS,
  out: { ...OUTPUT_FLAGS.out, defaultDescription: "out/DESIGN-sweep" },
  ...REPORT_FLAGS,
  ...STRICT_FLAG,
  replace: { type: "boolean", describe: "Take over a folder that holds a different sweep" },
  resume: { ...VALUE, describe: "Go on with the sweep in this folder, in place of designs and their flags" },
  shard: { ...VALUE, coerce: parseShard, describe: "i/n: do only the i-th of n shares, from 1, and do not merge" },
  executor: {
    ...VALUE,
    choices: ["local", "slurm"],
    describe: "Where to run; what follows -- goes to sbatch",
    defaultDescription: "local",
  },
  tasks: { ...numeric("tasks", "50"), describe: "The most tasks in the Slurm array", defaultDescription: "1000" },
} as const;

type SweepArgs = InferredOptionTypes<typeof FLAGS> & { designs?: string[] };

/** More rows than this are left to the table on disk. */
const MOST_ROWS_SHOWN = 40;

export const sweepCommand: CommandModule<object, SweepArgs> = {
  command: "sweep [designs..]",
  describe: "Plan over lists or ranges of cycle times, supplies, dies and seeds",
  builder: (yargs) =>
    yargs.positional("designs", { type: "string", array: true, describe: DESIGN.describe }).options(FLAGS),

  async handler(args) {
    const { sweep, resumeSweep } = await import("../sweep/sweep.js");
    const inputs = await inputsOf(args);
    enforceStrict(
      args,
      inputs.flatMap(({ design }) => uncheckedIn(design)),
    );
    const out =
      args.resume ?? args.out ?? join("out", inputs.length === 1 ? `${inputs[0].design.name}-sweep` : "sweep");
    const options = { ...args, out, jobs: args.jobs ?? availableParallelism(), slurm: slurmOf(args) };
    let signal: AbortSignal | undefined;
    const outcome = await supervise("sweeping", (supervision) => {
      ({ signal } = supervision);
      const supervised = { ...options, ...supervision };
      return args.resume === undefined ? sweep(inputs, supervised) : resumeSweep(supervised);
    });
    report(outcome, out, args.json);
    if (signal?.aborted && outcome.missing > 0) process.exitCode = EXIT.interrupted;
    // A sweep that is resumed reads no files, so only its rows can tell.
    if (outcome.missing === 0) enforceStrict(args, uncheckedInRows(outcome.rows));
  },
};

export const mergeCommand: CommandModule<object, InferredOptionTypes<typeof REPORT_FLAGS> & { folder: string }> = {
  command: "merge <folder>",
  describe: "Write a sweep's outputs from the points that its shards have finished",
  builder: (yargs) =>
    yargs
      .positional("folder", { type: "string", demandOption: true, describe: "The sweep's --out" })
      .options(REPORT_FLAGS),

  async handler({ folder, write, json }) {
    const { mergeSweep } = await import("../sweep/sweep.js");
    report(await mergeSweep({ out: folder, write }), folder, json);
  },
};

async function inputsOf(args: ArgumentsCamelCase<SweepArgs>): Promise<SweepInput[]> {
  const { designs = [], resume } = args;
  const clash = [...Object.keys(GRID_FLAGS), "out"].find((flag) => flag !== "jobs" && args[flag] !== undefined);
  if (resume === undefined && designs.length === 0)
    throw inputError("no design is given", "Give one or more, or --resume a sweep's folder");
  if (resume !== undefined && (designs.length > 0 || clash)) {
    throw inputError(
      `--resume cannot be combined with ${clash ? `--${clash}` : "a design"}`,
      "To change a sweep, run it with the same --out instead",
    );
  }
  const inputs: SweepInput[] = [];
  for (const path of designs) {
    const { design, given } = await readInputs({
      ...args,
      design: path,
      cycleTime: middleOf(args.cycleTime),
      timeLimit: undefined,
    });
    inputs.push({ design, spec: given });
  }
  return inputs;
}

/** Cells are grouped once for all points, so that their floorplans can be compared. */
function middleOf(cycleTimes: readonly CycleTime[] = []): number | undefined {
  const absolute = cycleTimes.filter((time) => typeof time === "number").sort((a, b) => a - b);
  return absolute.at((absolute.length - 1) >> 1);
}

function slurmOf(args: ArgumentsCamelCase<SweepArgs>): RunOptions["slurm"] {
  const sbatchOptions = ((args["--"] ?? []) as unknown[]).map(String);
  if (args.executor === "slurm") return { tasks: args.tasks, sbatchOptions };
  if (sbatchOptions.length === 0 && args.tasks === undefined) return undefined;
  throw inputError("--tasks and options after -- are for Slurm", "Add --executor slurm, or leave them out");
}

function report(outcome: SweepOutcome, folder: string, json: boolean | undefined): void {
  const { rows, files, planned, reused, missing, warnings } = outcome;
  warn(warnings);
  if (json) console.log(JSON.stringify(rows));
  else {
    if (rows.length > 0 && rows.length <= MOST_ROWS_SHOWN) console.log(table([HEADINGS, ...rows.map(valuesOf)]));
    for (const line of uncheckedLines(uncheckedInRows(rows))) console.log(line);
    const wrote =
      files.length > 0
        ? `Wrote ${files.map((file) => basename(file)).join(", ")} to ${folder}`
        : `When all shards are done: voltplan merge ${folder}`;
    console.log(`${counted(planned, "point")} planned, ${reused} found finished. ${wrote}`);
  }
  if (missing === 0) return;
  console.error(`Not finished: ${counted(missing, "point")}. Run the sweep again to pick up just those.`);
  process.exitCode = EXIT.incomplete;
}

function uncheckedInRows(rows: readonly SweepRow[]): string[] {
  return [...new Set(rows.flatMap(({ unchecked = [] }) => unchecked))];
}

const HEADINGS = ["Design", "Cycle time", "Supplies", "Whitespace", "Seed", "Power", "Islands", "Shifters", "HPWL"];

function valuesOf(row: SweepRow): string[] {
  const { design, cycleTime, maxSupplies, maxIslands, whitespace, seed, metrics, status, cause } = row;
  const outcome = metrics
    ? [metrics.power, metrics.islands, metrics.shifters, metrics.hpwl].map(figure)
    : [cause ? `${status}: ${cause}` : status, "", "", ""];
  return [
    printable(design),
    figure(cycleTime),
    maxIslands ? `${maxSupplies}, in ${counted(maxIslands, "island")}` : String(maxSupplies),
    whitespace === undefined ? "free" : `${figure(100 * whitespace)}%`,
    String(seed),
    ...outcome,
  ];
}
