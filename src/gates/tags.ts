/** Paths that every end treats alike share a tag, so that at each node only the latest of them need be kept. */
import { NONE } from "./connectivity.js";
import type { Exceptions, Progress } from "./exceptions.js";

export interface Tag {
  /** The clock that launched it, or `NO_GATE_CLOCK`, and the edge at that clock's source. */
  readonly clock: number;
  readonly edge: number;
  readonly progress: Progress;
  /** If the clock is propagated: the vertex of the clock tree that it was launched from. Otherwise `NONE`. */
  readonly launchedAt: number;
  /** If there is skew between supplies: the corner of the register that launched it. */
  readonly corner?: number;
  /** Whether the signal is the clock itself, used as data. */
  readonly isClock?: boolean;
  /** Whether its times leave the clock's latency out. It then serves only the maximum delays that ask for that. */
  readonly ignoresLatency?: boolean;
}

/** Gives each distinct tag a number. */
export class Tags {
  readonly all: Tag[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(readonly exceptions: Exceptions) {}

  /** `NONE` if the path is false wherever it ends. */
  numberOf(tag: Tag): number {
    const { clock, edge, launchedAt, corner, isClock = false, ignoresLatency = false, progress } = tag;
    const key = `${clock} ${edge} ${launchedAt} ${corner} ${isClock} ${ignoresLatency} ${[...progress].sort().join(";")}`;
    const number = this.numbers.get(key) ?? (this.exceptions.isFalse(progress) ? NONE : this.all.push(tag) - 1);
    this.numbers.set(key, number);
    return number;
  }

  /** The tag of the same path once it has passed a pin, given as twice the pin plus the edge there. */
  beyond(number: number, input: number): number {
    if (number === NONE || !this.exceptions.throughPins.has(input >> 1)) return number;
    const tag = this.all[number];
    const progress = this.exceptions.through(tag.progress, { pin: input >> 1, signalEdge: input & 1 });
    return progress === tag.progress ? number : this.numberOf({ ...tag, progress });
  }
}
