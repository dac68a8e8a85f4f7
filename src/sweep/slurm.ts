/** Runs points as a Slurm job array. Each task is one shard; all of them must see the sweep's folder and this program. */
import { execFile } from "node:child_process";
import { writeAtomically } from "../api/files.js";
import { type Diagnostic, inputError } from "../base/errors.js";
import { listSome } from "../base/names.js";
import { sortedDistinct } from "../base/numbers.js";
import { packageFile } from "../base/package-files.js";
import type { SweepFolder } from "./folder.js";
import type { GridPoint } from "./grid.js";
import type { RunOptions } from "./options.js";
import { type SweepWork, unfinishedOf } from "./work.js";
import { join, resolve } from "node:path";
import { env, execPath } from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const COMMAND = fileURLToPath(packageFile("dist/cli/main.js"));
/** Slurm's default MaxArraySize allows indices up to this. */
const MOST_TASKS = 1000;
/** The queue is asked often at first, and then more rarely, to spare the controller. */
const FIRST_POLL_MILLISECONDS = 500;
const LAST_POLL_MILLISECONDS = 15_000;
const POLL_GROWTH = 1.15;
/** A controller that is restarting fails to answer for a while. */
const MOST_FAILED_POLLS = 20;

const execute = promisify(execFile);

/** `pending` lists the points to run. Returns a warning if tasks were lost. */
export async function runOnSlurm(
  folder: SweepFolder,
  work: SweepWork<unknown>,
  pending: readonly GridPoint[],
  options: Omit<RunOptions, "write">,
): Promise<Diagnostic[]> {
  const { tasks = MOST_TASKS, sbatchOptions = [] } = options.slurm ?? {};
  const count = Math.min(tasks, work.points.length);
  const taskOf = new Map(work.points.map((point, at) => [point, (at % count) + 1]));
  const tasksOf = (points: readonly GridPoint[]): number[] =>
    sortedDistinct(points.flatMap((point) => taskOf.get(point) ?? []));

  const directory = resolve(folder.path, "slurm");
  const script = join(directory, "task.sh");
  await writeAtomically(new Map([[script, taskScript(resolve(folder.path), count)]]));
  // Slurm expands % in the name of a log, even in the part that comes from its folder.
  const log = join(directory.replaceAll("%", "%%"), "%A_%a.log");
  const job = await submit([
    "--job-name=voltplan",
    `--output=${log}`,
    ...sbatchOptions,
    "--parsable",
    `--array=${rangesOf(tasksOf(pending))}`,
    script,
  ]);

  await waitFor(job, options.signal, async () =>
    options.onProgress?.((await folder.countStored(pending)) / pending.length),
  );
  const lost = tasksOf(await unfinishedOf(work, pending)).map((task) => `${job.id}_${task}`);
  if (lost.length === 0 || options.signal?.aborted) return [];
  return [
    {
      cause: `these Slurm tasks were lost: ${listSome(lost, 20)}`,
      remedy: `Their logs, if they started, are in ${directory}`,
    },
  ];
}

export function shellQuote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** 1, 2, 3, 7 becomes "1-3,7". */
export function rangesOf(sorted: readonly number[]): string {
  const starts = sorted.filter((value, at) => sorted[at - 1] !== value - 1);
  const ends = sorted.filter((value, at) => sorted[at + 1] !== value + 1);
  return starts.map((start, at) => (start === ends[at] ? `${start}` : `${start}-${ends[at]}`)).join();
}

function taskScript(folder: string, count: number): string {
  const command = [execPath, COMMAND, "sweep", "--resume", folder].map(shellQuote).join(" ");
  return `#!/bin/sh\nexec ${command} --shard "$SLURM_ARRAY_TASK_ID/${count}" --jobs "\${SLURM_CPUS_PER_TASK:-1}"\n`;
}

function complaintOf(error: unknown): string {
  const { stderr, message } = error as Error & { stderr?: string };
  return (stderr || message).trim().replace(/\s*\n\s*/g, "; ");
}

/** A job's number means something only on its cluster, which is named if the job went to another than the usual one. */
interface Job {
  readonly id: string;
  readonly cluster: string | undefined;
}

/** Runs a command about one job, without the user's own filters, which could hide it. */
async function ask(command: "squeue" | "scancel", { cluster }: Job, args: readonly string[]): Promise<string> {
  const unfiltered = Object.fromEntries(Object.entries(env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
  return (await execute(command, [...(cluster ? [`--clusters=${cluster}`] : []), ...args], { env: unfiltered })).stdout;
}

async function submit(args: readonly string[]): Promise<Job> {
  const { stdout } = await execute("sbatch", args).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === "ENOENT")
      throw inputError("there is no sbatch here", "Run this on a login node, or use --shard");
    throw inputError(`Slurm refused the job (${complaintOf(error)})`, "Check the options after --");
  });
  const [, id, cluster] = /^(\d+)(?:;(.*))?$/m.exec(stdout) ?? [];
  if (!id) throw inputError("sbatch gave no job number", "Check the options after --");
  return { id, cluster };
}

/** Returns once no task of the job is queued or running. On a signal, it cancels the job. */
async function waitFor(job: Job, signal: AbortSignal | undefined, onPoll: () => Promise<void>): Promise<void> {
  let failures = 0;
  for (let pause = FIRST_POLL_MILLISECONDS; ; pause = Math.min(LAST_POLL_MILLISECONDS, pause * POLL_GROWTH)) {
    await sleep(pause, undefined, { signal }).catch(() => undefined);
    await onPoll();
    try {
      if (signal?.aborted) return void (await ask("scancel", job, [job.id]));
      const listed = await ask("squeue", job, ["--noheader", "--all", "--format=%i", `--jobs=${job.id}`]);
      // With --clusters, a heading comes first even if there is no task.
      if (!/^\s*\d/m.test(listed)) return;
      failures = 0;
    } catch (error) {
      // Slurm forgets a job some minutes after it ends.
      if (/Invalid job id/i.test(complaintOf(error))) return;
      if (++failures < MOST_FAILED_POLLS) continue;
      throw inputError(
        `Slurm does not answer about job ${job.id} (${complaintOf(error)})`,
        "When the job has ended, run voltplan merge",
      );
    }
  }
}
