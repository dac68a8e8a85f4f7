/**
 * Lanes: parts of the die that anneal side by side, on as many threads as there are.
 *
 * Invariant: in a round, every lane starts from the same copy of the kernel's memory, with a random stream of its own,
 * and sees all other blocks and all prices as they were. Only the places of its own blocks come back. So the outcome
 * does not depend on which thread ran which lane, or on how many threads there are.
 *
 * Cost: for each lane and round, a copy of the memory.
 */
import { Worker } from "node:worker_threads";
import { indices } from "../../base/numbers.js";
import { packageFile } from "../../base/package-files.js";
import type { KernelExports } from "./kernel-module.js";
import type { KernelInput } from "./load-kernel.js";

/** What all lanes of a round share. */
type Figures = Readonly<Record<string, number>>;

/** What the lanes do. `after` is laid out like the kernel's memory, and addresses are the same in all its copies. */
export interface LaneWork<Round extends Figures> {
  readonly keys: readonly (keyof Round)[];
  /** It depends on the design alone. */
  laneCount(input: KernelInput): number;
  /** Anneals one lane, and copies what it hands back to `after`. */
  anneal(kernel: KernelExports, input: KernelInput, round: Round, lane: number, after: Int32Array): void;
  /** Takes up what all lanes handed back. It takes effect with the next `setDie`. */
  adopt(kernel: KernelExports, input: KernelInput, after: Int32Array): void;
}

/** The places in `control`: the round's number and seed, the next lane to take, those that are done, and whether one failed. */
const ROUND = 0;
const SEED = 1;
const NEXT = 2;
const DONE = 3;
const FAILED = 4;

/** Memory that all threads see. */
export interface Exchange {
  readonly laneCount: number;
  readonly control: Int32Array;
  readonly figures: Float64Array;
  /** The kernel's memory before the round, and what the lanes hand back. */
  readonly before: Int32Array;
  readonly after: Int32Array;
}

/** What one thread needs to take lanes. */
interface Station<Round extends Figures> {
  readonly kernel: KernelExports;
  readonly input: KernelInput;
  readonly work: LaneWork<Round>;
  readonly exchange: Exchange;
}

export class Lanes<Round extends Figures> {
  readonly count: number;
  private readonly station: Station<Round>;
  private readonly workers: Worker[];

  constructor(kernel: KernelExports, input: KernelInput, work: LaneWork<Round>, threads: number) {
    const words = (bytes: number): Int32Array => new Int32Array(new SharedArrayBuffer(bytes));
    const { byteLength } = kernel.memory.buffer;
    this.count = work.laneCount(input);
    const exchange = {
      laneCount: this.count,
      control: words((FAILED + 1) * Int32Array.BYTES_PER_ELEMENT).fill(this.count, NEXT, NEXT + 1),
      figures: new Float64Array(new SharedArrayBuffer(work.keys.length * Float64Array.BYTES_PER_ELEMENT)),
      before: words(byteLength),
      after: words(byteLength),
    };
    this.station = { kernel, input, work, exchange };

    // A worker that cannot start takes no lane, and this thread does its share.
    const file = packageFile("dist/place/anneal/lane-worker.js");
    const options = { workerData: { input, exchange } };
    this.workers = indices(Math.min(threads, this.count) - 1).map(() =>
      new Worker(file, options).on("error", () => {}),
    );
  }

  /** Leaves the new places in the kernel, which has yet to measure them. */
  run(round: Round, seed: number): void {
    const { kernel, input, work, exchange } = this.station;
    const { control, before, after } = exchange;
    const memory = new Int32Array(kernel.memory.buffer);
    before.set(memory);
    exchange.figures.set(work.keys.map((key) => round[key]));
    Atomics.store(control, SEED, seed);
    Atomics.store(control, DONE, 0);
    Atomics.store(control, NEXT, 0);
    Atomics.add(control, ROUND, 1);
    Atomics.notify(control, ROUND);
    takeLanes(this.station);
    for (let done = Atomics.load(control, DONE); done < this.count; done = Atomics.load(control, DONE))
      Atomics.wait(control, DONE, done);
    if (Atomics.load(control, FAILED) === 1) throw new Error("A lane failed on another thread.");
    memory.set(before);
    work.adopt(kernel, input, after);
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}

/** Runs the lanes of round after round on a worker thread, until `close` terminates it. */
export function serveLanes<Round extends Figures>(station: Station<Round>): never {
  const { control } = station.exchange;
  for (;;) {
    const round = Atomics.load(control, ROUND);
    takeLanes(station);
    Atomics.wait(control, ROUND, round);
  }
}

function takeLanes<Round extends Figures>({ kernel, input, work, exchange }: Station<Round>): void {
  const { control, laneCount, figures, before, after } = exchange;
  for (let lane = Atomics.add(control, NEXT, 1); lane < laneCount; lane = Atomics.add(control, NEXT, 1)) {
    try {
      const round = Object.fromEntries(work.keys.map((key, at) => [key, figures[at]])) as Round;
      new Int32Array(kernel.memory.buffer).set(before);
      kernel.seedRandom(Atomics.load(control, SEED), 2 * lane);
      work.anneal(kernel, input, round, lane, after);
    } catch (error) {
      Atomics.store(control, FAILED, 1);
      throw error;
    } finally {
      Atomics.add(control, DONE, 1);
      Atomics.notify(control, DONE);
    }
  }
}
