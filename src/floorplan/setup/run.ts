/** One pass through the stages, and what tells it from the other passes of a plan. */
import { areaOf } from "../../base/geometry.js";
import { type Random, randomStream } from "../../base/random.js";
import type { Context } from "./context.js";
import { type Workload, workloadFor } from "./effort.js";
import { type Pace, shareDueAt, UNHURRIED } from "./pace.js";
import { PACE } from "./tuning.js";

/** How many earlier tries failed to fit, or were late. Each failure gives up some wirelength for that goal. */
export interface FailedTries {
  readonly outline: number;
  readonly timing: number;
}

export const NO_FAILED_TRIES: FailedTries = { outline: 0, timing: 0 };

/** The instructions for one pass. It is plain data, so it can go to a thread. */
export interface Restart {
  /** Selects the stream of random numbers. */
  readonly index: number;
  readonly workload: Workload;
  readonly failedTries: FailedTries;
}

/** A restart under way: what every stage is given. */
export interface Run extends Restart {
  readonly context: Context;
  readonly random: Random;
  readonly pace: Pace;
  /** How many threads it may use. The outcome does not depend on that. */
  readonly threads: number;
}

export function beginRun(context: Context, restart: Restart, pace: Pace, threads = 1): Run {
  const timing = context.timing.forRestart();
  const essential = context.essential === context.timing ? timing : context.essential.forRestart();
  return {
    ...restart,
    context: { ...context, timing, essential },
    pace,
    threads,
    random: randomStream(context.settings.seed, `start ${restart.index}`),
  };
}

/**
 * Whether a run that has annealed this far should give up making the blocks fit, and leave that to packing them anew.
 * It must be far behind, and its blocks must be free to lie anywhere in a die with some room.
 */
export function mustRepack({ context, pace, failedTries }: Run, progress: number): boolean {
  const { problem, settings } = context;
  if (!problem.outline || problem.curves.length < PACE.fewestToRepack || failedTries.outline > 0) return false;
  const hasRoom = areaOf(problem.outline) >= (1 + PACE.whitespaceToRepack) * problem.side ** 2;
  return (
    hasRoom && context.isUnconstrained && !settings.domains && pace.hasSpent(shareDueAt(progress) + PACE.hopelessLag)
  );
}

/** A run at quick effort, for a placement that need only be roughly right. */
export function quickRun(context: Context, random: Random, pace: Pace = UNHURRIED): Run {
  return {
    context,
    index: 0,
    workload: workloadFor("quick", context),
    failedTries: NO_FAILED_TRIES,
    random,
    pace,
    threads: 1,
  };
}
