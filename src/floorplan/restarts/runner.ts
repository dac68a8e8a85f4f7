/** Runs restarts within the time limit: in turn on this thread, or side by side on worker threads. */
import { sum } from "../../base/numbers.js";
import { runOnThreads } from "../../base/threads.js";
import type { Design } from "../../model/design.js";
import type { Spec } from "../../model/spec.js";
import type { Context } from "../setup/context.js";
import type { PlanOptions, Settings } from "../setup/options.js";
import type { RestartOutcome } from "../setup/outcome.js";
import { Pacer, shareWithin, type Span } from "../setup/pace.js";
import { beginRun, type Restart } from "../setup/run.js";
import { PROGRESS } from "../setup/tuning.js";
import { runStages } from "../stages.js";
import { RESTARTS } from "./tuning.js";

export interface RestartTask {
  readonly design: Design;
  readonly spec: Spec;
  readonly settings: Settings;
  readonly restart: Restart;
  /** Milliseconds, like `Date.now()`, and how many restarts must still run in turn on this thread by then. */
  readonly deadline: number;
  readonly turns: number;
}

export interface RestartReply {
  readonly outcome: RestartOutcome;
  readonly hurried: boolean;
}

type Report = (done: number) => void;

export class Runner {
  private readonly deadline: number;
  private readonly pacers: { readonly hurried: boolean }[] = [];
  private shown = 0;

  constructor(
    private readonly options: PlanOptions,
    began = Date.now(),
  ) {
    this.deadline = began + 1000 * (options.timeLimit ?? Infinity);
  }

  /** Whether a signal or the time limit has cut any work short. */
  get hurried(): boolean {
    return this.pacers.some((pacer) => pacer.hurried);
  }

  /** Whether a signal has come, or the time is up. */
  isOver(): boolean {
    return this.options.signal?.aborted === true || Date.now() >= this.deadline;
  }

  pace(turns = 1, report: Report = (): void => this.report(0)): Pacer {
    const pacer = new Pacer(this.deadline, turns, () => this.options.signal?.aborted === true, report);
    this.pacers.push(pacer);
    return pacer;
  }

  /** Outcomes come in the order of the restarts. A hurried plan may skip some. */
  run(context: Context, restarts: readonly Restart[]): Promise<RestartOutcome[]> {
    const threads = Math.min(this.options.jobs ?? 1, restarts.length);
    const isWorthThreads =
      threads > 1 && sum(restarts.map(({ workload }) => workload.moves)) >= RESTARTS.movesWorthThreads;
    const span: Span = [this.shown, shareWithin([this.shown, 1], PROGRESS.round)];
    const report = (done: number): void => this.report(shareWithin(span, done));
    return isWorthThreads
      ? this.runSideBySide(context, restarts, threads, report)
      : this.runInTurn(context, restarts, report);
  }

  private async runInTurn(context: Context, restarts: readonly Restart[], report: Report): Promise<RestartOutcome[]> {
    const outcomes: RestartOutcome[] = [];
    for (const [at, restart] of restarts.entries()) {
      if (this.maySkip(outcomes)) break;
      const pacer = this.pace(restarts.length - at, (done) => report((at + done) / restarts.length));
      outcomes.push(await runStages(beginRun(context, restart, pacer, this.options.jobs)));
    }
    return outcomes;
  }

  private async runSideBySide(
    context: Context,
    restarts: readonly Restart[],
    threads: number,
    report: Report,
  ): Promise<RestartOutcome[]> {
    const { design, spec, settings } = context;
    const outcomes: RestartOutcome[] = [];
    await runOnThreads<RestartTask, RestartReply>({
      worker: "floorplan/restart-worker.js",
      count: restarts.length,
      threads,
      taskAt: (at) => {
        const turns = Math.ceil((restarts.length - at) / threads);
        return this.maySkip(outcomes)
          ? undefined
          : { design, spec, settings, restart: restarts[at], deadline: this.deadline, turns };
      },
      onReply: (at, reply) => {
        this.pacers.push(reply);
        outcomes[at] = reply.outcome;
      },
      signal: this.options.signal,
      onProgress: report,
    });
    return outcomes;
  }

  /** Further restarts are skipped once there is a legal result and no time. */
  private maySkip(outcomes: readonly RestartOutcome[]): boolean {
    const skips = this.isOver() && outcomes.some((outcome) => outcome.kind === "legal");
    if (skips) this.pacers.push({ hurried: true });
    return skips;
  }

  /** The share that is shown never falls. */
  private report(share: number): void {
    this.shown = Math.max(this.shown, share);
    this.options.onProgress?.(this.shown);
  }
}
