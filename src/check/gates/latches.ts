/**
 * Lets data pass the open latches at a cycle time.
 *
 * Data that comes after a latch has opened goes on as if that edge had launched it, only later. Each pass takes it through
 * one more latch, until no departure grows. Source: time borrowing as in OpenSTA (search/Latches.cc).
 */
import { type Step, takeStep, type Times } from "./arrivals.js";

/** A time that depends on the cycle time. */
export interface Deadline {
  readonly cycles: number;
  readonly time: number;
}

export const timeOf = ({ cycles, time }: Deadline, cycleTime: number): number => cycles * cycleTime + time;

/** The way of one arrival through a latch. All times but `departure` count from the edge that launched the data. */
export interface Passage {
  readonly source: Times;
  /** From `source` to the data pin. */
  readonly delay: number;
  /** Data borrows if it comes to the pin after `opens`, and goes on no later than `closes`. */
  readonly opens: Deadline;
  readonly closes: Deadline;
  /** What `-ignore_clock_latency` leaves out of the opening clock. */
  readonly latency: number;
  readonly departure: Times;
}

/** A departure that grows by less than this, in ps, has settled. */
const SETTLED = 1e-9;

export class Latches {
  constructor(
    private readonly passages: readonly Passage[],
    private readonly steps: readonly Step[],
  ) {}

  /** Forgets all borrowed data. */
  clear(): void {
    for (const { from, to } of this.steps) {
      from.time = from.bareTime = -Infinity;
      to.time = to.bareTime = -Infinity;
    }
    for (const { departure } of this.passages) departure.time = -Infinity;
  }

  /** Sets the times of all borrowed data, unless it `givesUp` first. Returns whether they have settled within so many passes. */
  borrow(cycleTime: number, mostPasses: number, givesUp = (): boolean => false): boolean {
    this.clear();
    for (let pass = 0; pass < mostPasses && !givesUp(); pass++) {
      if (!this.depart(cycleTime)) return true;
      for (const step of this.steps) if (step.from.time > -Infinity) takeStep(step);
    }
    return false;
  }

  /** Returns whether any departure has grown. */
  private depart(cycleTime: number): boolean {
    let hasGrown = false;
    for (const { source, delay, opens, closes, latency, departure } of this.passages) {
      const time = Math.min(source.time + delay, timeOf(closes, cycleTime));
      const afterOpening = time - opens.cycles * cycleTime;
      if (afterOpening <= opens.time || afterOpening <= departure.time + SETTLED) continue;
      departure.time = afterOpening;
      departure.bareTime = afterOpening - latency;
      hasGrown = true;
    }
    return hasGrown;
  }
}
