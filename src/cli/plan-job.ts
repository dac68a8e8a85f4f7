/**
 * The work of `plan` and `assign`, from the inputs to the files and the summary.
 *
 * Node hears a signal only between tasks, and one step of a large plan can take seconds. So a large one runs on another
 * thread, while the main one keeps the progress bar and is free to quit.
 */
import { type OutputKind, Outputs } from "../api/outputs.js";
import { assign, plan, type PlanOutcome } from "../api/plan.js";
import { clamp } from "../base/numbers.js";
import { type Link, reportingFaults, runOnThreads, type Supervision, supervisionOver } from "../base/threads.js";
import { exportWarnings } from "../export/index.js";
import type { PlanOptions } from "../floorplan/setup/options.js";
import { BLOCKS_WORTH_A_THREAD, shareWithin } from "../floorplan/setup/pace.js";
import type { Design } from "../model/design.js";
import type { PartialSpec } from "../model/spec.js";
import { uncheckedKey } from "../model/unchecked.js";
import { savingsOf } from "../report/savings.js";
import { formatSummary } from "../report/text.js";

export interface PlanJob {
  readonly command: "plan" | "assign";
  readonly design: Design;
  readonly given: PartialSpec;
  readonly options: PlanOptions;
  readonly folder: string;
  readonly write: readonly OutputKind[];
  /** Whether the metrics are wanted as JSON, in place of the summary. */
  readonly json: boolean | undefined;
}

export type JobReport = Pick<PlanOutcome, "warnings" | "hurried"> &
  (
    | { readonly status: "ok"; readonly files: string[]; readonly text: string }
    | { readonly status: "infeasible"; readonly message: string }
  );

/** The share of the progress bar that planning takes. The rest is for writing. */
const PLANNING_SHARE = 0.95;

/**
 * Verifying, and each output, take about as long as starting and reading did, on a machine of any speed. Reading gates
 * takes far longer, so these seconds for each block bound that estimate.
 */
const SECONDS_PER_BLOCK_AND_OUTPUT = { least: 1.2e-4, most: 5e-4 };
/** The share of a time limit that the search always gets. */
const LEAST_SEARCH_SHARE = 0.3;

export async function runJob(job: PlanJob, supervision: Supervision): Promise<JobReport> {
  if (job.design.blocks.length < BLOCKS_WORTH_A_THREAD) return work(job, supervision);
  const replies: JobReport[] = [];
  await runOnThreads<PlanJob, JobReport>({
    worker: "cli/plan-job.js",
    count: 1,
    threads: 1,
    ...supervision,
    taskAt: () => job,
    onReply: (_, reply) => void replies.push(reply),
  });
  return replies[0];
}

export default reportingFaults((job: PlanJob & Link) => work(job, supervisionOver(job)));

async function work(
  { command, design, given, options, folder, write, json }: PlanJob,
  supervision: Supervision,
): Promise<JobReport> {
  const { signal } = supervision;
  const timeLimit = searchSeconds(options.timeLimit, design.blocks.length, write.length);
  const onProgress = (done: number): void => supervision.onProgress(PLANNING_SHARE * done);
  const outcome = await { plan, assign }[command](design, given, { ...options, timeLimit, signal, onProgress });
  const { warnings, hurried } = outcome;
  if (outcome.status !== "ok") return { status: "infeasible", message: outcome.message, warnings, hurried };
  const outputs = new Outputs(outcome);
  const files = await outputs.write(folder, ["result", ...write], (done) =>
    supervision.onProgress(shareWithin([PLANNING_SHARE, 1], done)),
  );
  const { metrics, unchecked } = outcome.floorplan;
  const figures = { ...metrics, ...savingsOf(outputs.analysis), ...uncheckedKey(unchecked) };
  const text = json ? JSON.stringify(figures) : formatSummary(outputs.analysis);
  return { status: "ok", files, text, warnings: [...warnings, ...exportWarnings(outputs, write)], hurried };
}

/** What is left of the time limit after reading, and with enough set aside for verifying and writing. */
function searchSeconds(timeLimit: number | undefined, blocks: number, outputs: number): number | undefined {
  if (timeLimit === undefined || timeLimit <= 0) return timeLimit;
  const { least, most } = SECONDS_PER_BLOCK_AND_OUTPUT;
  const reading = process.uptime();
  const reserve = (1 + outputs) * clamp(reading, least * blocks, most * blocks);
  return Math.max(LEAST_SEARCH_SHARE * timeLimit, timeLimit - reading - reserve);
}
