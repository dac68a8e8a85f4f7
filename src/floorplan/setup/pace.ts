/** How a run learns that it must hurry, and tells how far it has come. */
import { PACE } from "./tuning.js";

export interface Pace {
  /** Whether the run, having come this far, is short of time. Waiting on it lets signals and timers through. */
  isBehind(progress: number): Promise<boolean>;
  /** Whether this share of the run's time is gone. A stage that asks then does only what a legal result needs. */
  hasSpent(share: number): boolean;
}

export class Pacer implements Pace {
  /** Whether the run was ever told to hurry, so that its result depends on the clock. */
  hurried = false;
  private readonly began = Date.now();
  private lastYield = this.began;

  /** `deadline` is in milliseconds, like `Date.now()`. The time until then is shared by `turns` runs, this one included. */
  constructor(
    private readonly deadline: number,
    private readonly turns: number,
    private readonly isStopped: () => boolean,
    private readonly report: (progress: number) => void,
  ) {}

  async isBehind(progress: number): Promise<boolean> {
    const now = Date.now();
    if (now - this.lastYield >= PACE.yieldInterval || progress === 0) {
      this.lastYield = now;
      this.report(progress);
      await new Promise((resume) => setImmediate(resume));
    }
    const allowed =
      ((this.deadline - this.began) / this.turns) * (PACE.firstShare + (PACE.lastShare - PACE.firstShare) * progress);
    const isBehind = this.isStopped() || now - this.began >= allowed;
    this.hurried ||= isBehind;
    return isBehind;
  }

  hasSpent(share: number): boolean {
    const hasSpent = Date.now() - this.began >= (share * (this.deadline - this.began)) / this.turns;
    this.hurried ||= hasSpent;
    return hasSpent;
  }
}

export const UNHURRIED: Pace = { isBehind: () => Promise.resolve(false), hasSpent: () => false };

/** With fewer blocks no step of a plan takes longer than a thread takes to start. */
export const BLOCKS_WORTH_A_THREAD = 400;
