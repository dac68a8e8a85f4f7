/** How a run learns that it must hurry, and tells how far it has come. */
import { PACE } from "./tuning.js";

/** A part of some work, by the shares of it that are done before and after. */
export type Span = readonly [from: number, to: number];

export interface Pace {
  /** Tells that this share of the work in hand is done. It costs next to nothing, so call it often. */
  advance(done: number): void;
  /** Whether the run, having annealed this far, is short of time. Waiting on it lets signals and timers through. */
  isBehind(progress: number): Promise<boolean>;
  /** Whether this share of the run's time is gone. A stage that asks then does only what a legal result needs. */
  hasSpent(share: number): boolean;
}

export class Pacer implements Pace {
  /** Whether the run was ever told to hurry, so that its result depends on the clock. */
  hurried = false;
  private readonly began = Date.now();
  private lastYield = this.began;
  private lastReport = -Infinity;
  private done = 0;
  /** When the run first learnt that it should stop. */
  private stoppedAt: number | undefined;

  /** `deadline` is in milliseconds, like `Date.now()`. The time until then is shared by `turns` runs, this one included. */
  constructor(
    private readonly deadline: number,
    private readonly turns: number,
    private readonly isStopped: () => boolean,
    private readonly report: (done: number) => void,
  ) {}

  advance(done: number): void {
    this.done = Math.max(this.done, done);
    this.look();
  }

  async isBehind(progress: number): Promise<boolean> {
    const now = this.look();
    if (now - this.lastYield >= PACE.yieldInterval || progress === 0) {
      this.lastYield = now;
      await new Promise((resume) => setImmediate(resume));
    }
    const isBehind = this.hasSpent(shareDueAt(progress)) || this.isStopped();
    this.hurried ||= isBehind;
    return isBehind;
  }

  /** After a signal, the shares are also those of a short time for winding up. */
  hasSpent(share: number): boolean {
    const now = this.look();
    const { began, stoppedAt = Infinity } = this;
    const windUp = PACE.leastWindUp + PACE.windUpShare * (stoppedAt - began);
    const hasSpent = now - began >= (share * (this.deadline - began)) / this.turns || now - stoppedAt >= share * windUp;
    this.hurried ||= hasSpent;
    return hasSpent;
  }

  /** Returns the time. It reports even if no progress was made, since a worker thread learns of a signal by reporting. */
  private look(): number {
    const now = Date.now();
    if (now - this.lastReport >= PACE.yieldInterval) {
      this.lastReport = now;
      this.report(this.done);
    }
    if (this.isStopped()) this.stoppedAt ??= now;
    return now;
  }
}

export const UNHURRIED: Pace = {
  advance: () => undefined,
  isBehind: () => Promise.resolve(false),
  hasSpent: () => false,
};

/** The share of the whole work that is done, when this share of a part of it is. */
export function shareWithin([from, to]: Span, done: number): number {
  return from + done * (to - from);
}

/** The share of a run's time that may be gone when it has annealed this far. */
export function shareDueAt(progress: number): number {
  return shareWithin([PACE.firstShare, PACE.lastShare], progress);
}

/** The run, for a step that counts its own progress from 0 to 1 and takes this part of the work in hand. */
export function during<Paced extends { readonly pace: Pace }>(run: Paced, span: Span): Paced {
  const whole = run.pace;
  const pace: Pace = {
    advance: (done) => whole.advance(shareWithin(span, done)),
    isBehind: (progress) => whole.isBehind(progress),
    hasSpent: (share) => whole.hasSpent(share),
  };
  return { ...run, pace };
}

/** For an algorithm that says how far it has come, and asks whether this share of the run's time is gone. */
export function overAfter(pace: Pace, share: number): (done: number) => boolean {
  return (done) => {
    pace.advance(done);
    return pace.hasSpent(share);
  };
}

/** With fewer blocks no step of a plan takes longer than a thread takes to start. */
export const BLOCKS_WORTH_A_THREAD = 400;
