/** Runs points on this machine, and stores each as soon as it is finished. */
import { runOnThreads } from "../base/threads.js";
import type { GridPoint } from "./grid.js";
import type { RunOptions } from "./options.js";

/** The runner adds its threads, its signal and its progress to these options. */
interface PointJob {
  readonly options: Pick<RunOptions, "jobs" | "signal" | "onProgress">;
}

/** How the points of one kind of sweep are worked out and stored. */
export interface PointRunner<Task extends PointJob, Outcome> {
  /** It gives undefined if a signal cut it short. `worker` is the module that does the same on another thread. */
  readonly solve: (task: Task) => Promise<Outcome | undefined>;
  readonly worker: string;
  /** Whether one step of a point may take so long that a signal would have to wait. */
  readonly isLarge: boolean;
  readonly taskOf: (point: GridPoint) => Task;
  readonly save: (point: GridPoint, outcome: Outcome) => Promise<void>;
}

export async function runLocally<Task extends PointJob, Outcome>(
  { solve, worker, isLarge, taskOf, save }: PointRunner<Task, Outcome>,
  points: readonly GridPoint[],
  options: PointJob["options"],
): Promise<void> {
  const { signal, jobs = 1, onProgress = (): void => undefined } = options;
  const threads = Math.min(jobs, points.length);

  function taskAt(index: number): Task | undefined {
    if (signal?.aborted) return undefined;
    const task = taskOf(points[index]);
    return { ...task, options: { ...task.options, jobs: Math.floor(jobs / threads) } };
  }
  async function onReply(index: number, outcome: Outcome | undefined): Promise<void> {
    if (outcome) await save(points[index], outcome);
  }

  // Node hears a signal only between tasks, so a large point runs on a worker even if only one thread is asked for.
  if (threads > 1 || (threads > 0 && signal && isLarge))
    return runOnThreads({ worker, count: points.length, threads, taskAt, onReply, signal, onProgress });
  for (const index of points.keys()) {
    const task = taskAt(index);
    if (!task) return;
    const supervision = {
      jobs,
      signal,
      onProgress: (share: number): void => onProgress((index + share) / points.length),
    };
    await onReply(index, await solve({ ...task, options: { ...task.options, ...supervision } }));
  }
}
