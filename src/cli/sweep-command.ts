/** `voltplan sweep` and `voltplan merge` */
import { availableParallelism } from "node:os";
import type { ChipOutputKind } from "../api/chip-outputs.js";
import type { OutputKind } from "../api/outputs.js";
import { inputError } from "../base/errors.js";
import { pick } from "../base/objects.js";
import type { ChipNetlist } from "../model/placed-chip.js";
import { uncheckedIn } from "../model/unchecked.js";
import { uncheckedLines } from "../report/verdict.js";
import { counted } from "../report/wording.js";
import type { CycleTime, RunOptions, SweepInput } from "../sweep/options.js";
import type { SweepOutcome } from "../sweep/sweep.js";
import { EXIT } from "./exit-status.js";
import { wordList } from "./flag-values.js";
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
import { FLAGS as PLACE_FLAGS } from "./place-command.js";
import { checkPlanOnlyFlags } from "./plan-only-flags.js";
import { parseCycleTimes, parseShard, rangeFlag } from "./ranges.js";
import { enforceStrict } from "./strict.js";
import { type AnyRow, sweepTable } from "./sweep-table.js";
import { supervise, warn } from "./terminal.js";
import { basename, join } from "node:path";
import type { ArgumentsCamelCase, CommandModule, InferredOptionTypes } from "yargs";

const REPORT_FLAGS = {
  write: {
    ...OUTPUT_FLAGS.write,
    // Which outputs there are depends on the kind of sweep, which may stand only in its folder. So the sweep checks them.
    coerce: (text: string) => wordList(text) as (OutputKind & ChipOutputKind)[],
    describe: "svg is the plot and html the page; others are for each point",
    defaultDescription: "svg,html",
  },
  json: { type: "boolean", describe: "Print the rows as JSON, and nothing else, on standard output" },
} as const;

const PLACE_ONLY_FLAGS = pick(PLACE_FLAGS, ["wire-capacitance", "supply-uncertainty"]);

/** The flags that decide what the points are. */
const GRID_FLAGS = {
  place: { type: "boolean", describe: "Make each point a placed chip, as the command place does" },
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
  domains: {
    ...VALUE,
    coerce: rangeFlag("domains", "4, or with --place 0,2,4 or 0:4", 1),
    describe: `${SEARCH_FLAGS.domains.describe}; with --place, a list`,
  },
  utilisation: {
    ...INPUT_FLAGS.utilisation,
    coerce: rangeFlag("utilisation", "0.7, or with --place 0.6,0.7 or 0.5:0.8:0.1"),
    describe: "The share of a block, or of the rows, that cells fill; with --place, a list",
  },
  ...PLACE_ONLY_FLAGS,
  seed: { ...VALUE, coerce: rangeFlag("seed", "1,2 or 1:5", 1), describe: "Seeds", defaultDescription: "1" },
  "time-limit": { ...SEARCH_FLAGS["time-limit"], describe: "Seconds for each point" },
} as const;

const FLAGS = {
  ...GRID_FLAGS,
  out: { ...OUTPUT_FLAGS.out, defaultDescription: "out/DESIGN-sweep, or out/DESIGN-placed-sweep" },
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
  describe: "Plan or place over lists or ranges of cycle times, supplies, dies and seeds",
  builder: (yargs) =>
    yargs.positional("designs", { type: "string", array: true, describe: DESIGN.describe }).options(FLAGS),

  async handler(args) {
    const { sweep, resumeSweep } = await import("../sweep/sweep.js");
    checkSource(args);
    const netlists = args.place ? await readNetlists(args) : undefined;
    const inputs = netlists ?? (await readDesigns(args));
    enforceStrict(
      args,
      inputs.flatMap(({ design }) => uncheckedIn(design)),
    );
    const name = [...(inputs.length === 1 ? [inputs[0].design.name] : []), ...(args.place ? ["placed"] : []), "sweep"];
    const out = args.resume ?? args.out ?? join("out", name.join("-"));
    const options = { ...args, out, jobs: args.jobs ?? availableParallelism(), slurm: slurmOf(args) };
    let signal: AbortSignal | undefined;
    const outcome = await supervise("sweeping", (supervision): Promise<SweepOutcome<AnyRow>> => {
      ({ signal } = supervision);
      const supervised = { ...options, ...supervision };
      if (args.resume !== undefined) return resumeSweep(supervised);
      if (netlists) return sweep(netlists, { ...supervised, place: true });
      return sweep(inputs, { ...supervised, domains: oneValue(args, "domains") });
    });
    report(outcome, out, args.json, args.shard !== undefined);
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

/** The points come either from designs and their flags, or from a folder. */
function checkSource(args: ArgumentsCamelCase<SweepArgs>): void {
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
}

async function readNetlists(args: ArgumentsCamelCase<SweepArgs>): Promise<ChipNetlist[]> {
  const { readChip } = await import("../api/chip.js");
  warn(checkPlanOnlyFlags(args));
  const netlists: ChipNetlist[] = [];
  for (const path of args.designs ?? []) {
    // Each point sets its own, so a wider list leaves the netlist, and with it the finished points, as they are.
    const { netlist, warnings } = await readChip(path, { ...args, cycleTime: undefined, utilisation: undefined });
    warn(warnings);
    netlists.push(netlist);
  }
  return netlists;
}

async function readDesigns(args: ArgumentsCamelCase<SweepArgs>): Promise<SweepInput[]> {
  const forPlace = Object.keys(PLACE_ONLY_FLAGS).find((flag) => args[flag] !== undefined);
  if (forPlace) throw inputError(`--${forPlace} is for placed chips`, "Add --place, or leave it out");
  const inputs: SweepInput[] = [];
  for (const path of args.designs ?? []) {
    const { design, given } = await readInputs({
      ...args,
      design: path,
      cycleTime: middleOf(args.cycleTime),
      utilisation: oneValue(args, "utilisation"),
      timeLimit: undefined,
    });
    inputs.push({ design, spec: given });
  }
  return inputs;
}

function oneValue(args: SweepArgs, flag: "domains" | "utilisation"): number | undefined {
  const values = args[flag] ?? [];
  if (values.length > 1)
    throw inputError(`only a sweep of placed chips takes a list for --${flag}`, "Give one value, or add --place");
  return values.at(0);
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

function report(outcome: SweepOutcome<AnyRow>, folder: string, json: boolean | undefined, isShard = false): void {
  const { rows, files, planned, reused, missing, warnings } = outcome;
  warn(warnings);
  if (json) console.log(JSON.stringify(rows));
  else {
    if (rows.length > 0 && rows.length <= MOST_ROWS_SHOWN) console.log(sweepTable(rows));
    for (const line of uncheckedLines(uncheckedInRows(rows))) console.log(line);
    const withoutFiles = isShard ? `When all shards are done: voltplan merge ${folder}` : "Nothing was written.";
    const wrote =
      files.length > 0 ? `Wrote ${files.map((file) => basename(file)).join(", ")} to ${folder}` : withoutFiles;
    console.log(`${counted(planned, "point")} planned, ${reused} found finished. ${wrote}`);
  }
  if (missing === 0) return;
  console.error(`Not finished: ${counted(missing, "point")}. Run the sweep again to pick up just those.`);
  process.exitCode = EXIT.incomplete;
}

function uncheckedInRows(rows: readonly AnyRow[]): string[] {
  return [...new Set(rows.flatMap(({ unchecked = [] }) => unchecked))];
}
