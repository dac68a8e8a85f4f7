/** Tells how far a run has come, by the steps that it has made, and whether it must hurry. */
import type { Pace } from "../floorplan/setup/pace.js";
import { type CHIP_EFFORTS, PLACING, PROGRESS, SUPPLIES } from "./tuning.js";

export type Step = keyof typeof PROGRESS.work;

export class Progress {
  private done = 0;
  private readonly expected: number;

  /** `lowests` is the number of supplies that may be tried as the lowest of several. */
  constructor(
    private readonly pace: Pace,
    { rounds, supplyRounds }: (typeof CHIP_EFFORTS)["normal"],
    lowests: number,
  ) {
    const { global, legal, improving, supplies } = PROGRESS.work;
    const stage = global + rounds * improving;
    const ofSeveral = lowests * supplyRounds * supplies + (SUPPLIES.stages + 1) * stage + global + legal;
    this.expected = (PLACING.singleStages + 1) * stage + legal + (lowests > 0 ? ofSeveral : 0);
  }

  /** Waiting on it lets signals and timers through. Closing timing takes an unknown number of steps, so the end is only neared. */
  async made(step: Step): Promise<void> {
    this.done += PROGRESS.work[step];
    const share = this.done / this.expected;
    const { linearUpTo } = PROGRESS;
    this.pace.advance(share < linearUpTo ? share : 1 - (1 - linearUpTo) ** 2 / (share + 1 - 2 * linearUpTo));
    await new Promise((resume) => setImmediate(resume));
  }

  /** Whether this share of the time limit is gone, or of the short time for winding up after a signal. */
  hasSpent(share: number): boolean {
    return this.pace.hasSpent(share);
  }
}
