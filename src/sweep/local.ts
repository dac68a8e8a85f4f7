/** Runs points on this machine, and stores each as soon as it is finished. */
import { runOnThreads } from "../base/threads.js";
import { BLOCKS_WORTH_A_THREAD } from "../floorplan/setup/pace.js";
import type { PointOutcome, SweepFolder } from "./folder.js";
import { coordinatesOf, type Grid, type GridPoint } from "./grid.js";
import type { RunOptions } from "./options.js";
import { planPoint, type PointTask } from "./point-worker.js";

export async function runLocally(
  folder: SweepFolder,
  grid: Grid,
  points: readonly GridPoint[],
  options: RunOptions,
): Promise<void> {
  const { signal, jobs = 1, onProgress = (): void => undefined } = options;
  const threads = Math.min(jobs, points.length);

  function taskAt(index: number): PointTask | undefined {
    const { design, spec } = grid.inputs[points[index].input];
    return signal?.aborted
      ? undefined
      : {
          design,
          spec,
          options: { ...grid.options, ...coordinatesOf(points[index]), jobs: Math.floor(jobs / threads) },
        };
  }
  async function onReply(index: number, outcome: PointOutcome | undefined): Promise<void> {
    if (outcome) await folder.savePoint(points[index], outcome);
  }

  // Node hears a signal only between tasks, so a large point runs on a worker even if only one thread is asked for.
  const isLarge = grid.inputs.some(({ design }) => design.blocks.length >= BLOCKS_WORTH_A_THREAD);
  if (threads > 1 || (threads > 0 && signal && isLarge)) {
    const worker = "sweep/point-worker.js";
    return runOnThreads({ worker, count: points.length, threads, taskAt, onReply, signal, onProgress });
  }
  for (const index of points.keys()) {
    const task = taskAt(index);
    if (!task) return;
    const supervision = {
      jobs,
      signal,
      onProgress: (share: number): void => onProgress((index + share) / points.length),
    };
    await onReply(index, await planPoint({ ...task, options: { ...task.options, ...supervision } }));
  }
}
