/** Counts the cycles that a path has between two clocks. */
import type { GateClock, PathException } from "../../model/gate-constraints.js";

/** One edge of a clock, at its source. */
export interface ClockEdge {
  readonly clock: number;
  readonly clockEdge: number;
}

/** Two clocks are compared over this many launching edges. */
const MOST_LAUNCHES = 1000;
const SAME_TIME = 1e-9;

export class CycleCounter {
  private readonly gaps = new Map<string, number>();

  constructor(private readonly clocks: readonly GateClock[]) {}

  between(launch: ClockEdge, capture: ClockEdge, multicycle?: PathException): number {
    const gap = this.gap(launch, capture);
    if (!multicycle) return gap;
    return gap + (multicycle.cycles - 1) * this.clocks[(multicycle.countsLaunches ? launch : capture).clock].period;
  }

  /** For how long a latch is open before this edge closes it. */
  windowBefore(closing: ClockEdge): number {
    return this.gap({ clock: closing.clock, clockEdge: 1 - closing.clockEdge }, closing);
  }

  /** The least time, in cycles, from an edge of one clock to the next later edge of another. */
  private gap(from: ClockEdge, to: ClockEdge): number {
    const key = `${from.clock} ${from.clockEdge} ${to.clock} ${to.clockEdge}`;
    const known = this.gaps.get(key);
    if (known !== undefined) return known;
    const launch = this.clocks[from.clock];
    const capture = this.clocks[to.clock];
    let least = capture.period;
    for (let count = 0; count < MOST_LAUNCHES; count++) {
      const time = launch.edges[from.clockEdge] + count * launch.period;
      const passed = Math.floor((time - capture.edges[to.clockEdge]) / capture.period + SAME_TIME);
      least = Math.min(least, capture.edges[to.clockEdge] + (passed + 1) * capture.period - time);
    }
    this.gaps.set(key, least);
    return least;
  }
}
