/**
 * Lanes: groups of regions that anneal side by side, on as many threads as there are.
 *
 * Invariant: in a round, every lane starts from the same copy of the kernel's memory, with a random stream of its own,
 * and sees all other blocks and all prices as they were. Only its trees come back. So the outcome does not depend on
 * which thread ran which lane, or on how many threads there are.
 *
 * Cost: for each lane and round, a copy of the memory.
 */
import { Worker } from "node:worker_threads";
import { across, AXES, type Axis, centreOf, type Rect, type Size } from "../../base/geometry.js";
import { clamp, indices } from "../../base/numbers.js";
import { packageFile } from "../../base/package-files.js";
import { oneOf, type Random } from "../../base/random.js";
import type { KernelExports } from "./kernel-module.js";
import type { KernelInput } from "./load-kernel.js";
import { LANES } from "./tuning.js";

/** What all lanes of a round share. */
const ROUND_KEYS = ["temperature", "reach", "screeningMargin", "movesPerBlock", "width", "height", "seed"] as const;
export type Round = Readonly<Record<(typeof ROUND_KEYS)[number], number>>;

/** The places in `control`: the round's number, the next lane to take, those that are done, and whether one failed. */
const ROUND = 0;
const NEXT = 1;
const DONE = 2;
const FAILED = 3;

/** Memory that all threads see. */
export interface Exchange {
  readonly control: Int32Array;
  readonly round: Float64Array;
  /** The lanes in the order in which they are taken: the largest first, so that the threads end together. */
  readonly order: Int32Array;
  /** By region: its lane, and the length of its tree after the round. */
  readonly laneOf: Int32Array;
  readonly treeBytes: Int32Array;
  /** The kernel's memory before the round, and the trees after it, at their own addresses. */
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

/** A power of 2. It depends on the design alone. With 1 there is nothing to run side by side. */
export function laneCountFor(regionCount: number): number {
  return 2 ** clamp(Math.floor(Math.log2(regionCount / LANES.fewestRegions)), 0, LANES.mostHalvings);
}

/** By region: its lane. The cuts lie elsewhere each time, so that no two neighbours are always apart. */
export function groupRegions(regions: readonly Rect[], die: Size, laneCount: number, random: Random): number[] {
  const offset = { x: random() * die.width, y: random() * die.height };
  const centres = regions
    .map(centreOf)
    .map(({ x, y }) => ({ x: (x + offset.x) % die.width, y: (y + offset.y) % die.height }));
  const laneOf = regions.map(() => 0);
  function halve(members: number[], first: number, count: number, axis: Axis): void {
    if (count === 1) return members.forEach((region) => (laneOf[region] = first));
    members.sort((a, b) => centres[a][axis.start] - centres[b][axis.start]);
    halve(members.slice(0, members.length >> 1), first, count / 2, across(axis));
    halve(members.slice(members.length >> 1), first + count / 2, count / 2, across(axis));
  }
  halve(indices(regions.length), 0, laneCount, oneOf(AXES, random));
  return laneOf;
}

export class Lanes {
  readonly count: number;
  private readonly exchange: Exchange;
  private readonly workers: Worker[];

  constructor(
    private readonly kernel: KernelExports,
    input: KernelInput,
    threads: number,
  ) {
    const shared = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);
    const words = (count: number): Int32Array => new Int32Array(shared(count * Int32Array.BYTES_PER_ELEMENT));
    const regionCount = input.trees.length;
    const { byteLength } = kernel.memory.buffer;
    this.count = laneCountFor(regionCount);
    this.exchange = {
      control: words(FAILED + 1).fill(this.count, NEXT, NEXT + 1),
      round: new Float64Array(shared(ROUND_KEYS.length * Float64Array.BYTES_PER_ELEMENT)),
      order: words(this.count),
      laneOf: words(regionCount),
      treeBytes: words(regionCount),
      before: new Uint8Array(shared(byteLength)),
      after: new Uint8Array(shared(byteLength)),
    };

    // A worker that cannot start takes no lane, and this thread does its share.
    const file = packageFile("dist/place/anneal/lane-worker.js");
    const options = { workerData: { input, exchange: this.exchange } };
    this.workers = indices(Math.min(threads, this.count) - 1).map(() =>
      new Worker(file, options).on("error", () => {}),
    );
  }

  /** Leaves the new trees in the kernel, which has yet to pack them. */
  run(round: Round, laneOf: readonly number[]): void {
    const { kernel, exchange } = this;
    const { control, before, after, treeBytes } = exchange;
    const memory = new Uint8Array(kernel.memory.buffer);
    before.set(memory);
    exchange.round.set(ROUND_KEYS.map((key) => round[key]));
    exchange.laneOf.set(laneOf);
    const sizes = indices(this.count).map((lane) => laneOf.filter((itsLane) => itsLane === lane).length);
    exchange.order.set(indices(this.count).sort((a, b) => sizes[b] - sizes[a]));
    Atomics.store(control, DONE, 0);
    Atomics.store(control, NEXT, 0);
    Atomics.add(control, ROUND, 1);
    Atomics.notify(control, ROUND);
    takeLanes(kernel, exchange);
    for (let done = Atomics.load(control, DONE); done < this.count; done = Atomics.load(control, DONE))
      Atomics.wait(control, DONE, done);
    if (Atomics.load(control, FAILED) === 1) throw new Error("A lane failed on another thread.");
    memory.set(before);
    treeBytes.forEach((bytes, region) => {
      const address = kernel.treeAddress(region);
      memory.set(after.subarray(address, address + bytes), address);
      kernel.adoptTree(region, bytes);
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}

/** Runs the lanes of round after round on a worker thread, until `close` terminates it. */
export function serveLanes(kernel: KernelExports, exchange: Exchange): never {
  for (;;) {
    const round = Atomics.load(exchange.control, ROUND);
    takeLanes(kernel, exchange);
    Atomics.wait(exchange.control, ROUND, round);
  }
}

function takeLanes(kernel: KernelExports, exchange: Exchange): void {
  const { control, order } = exchange;
  for (let turn = Atomics.add(control, NEXT, 1); turn < order.length; turn = Atomics.add(control, NEXT, 1)) {
    try {
      annealLane(kernel, exchange, order[turn]);
    } catch (error) {
      Atomics.store(control, FAILED, 1);
      throw error;
    } finally {
      Atomics.add(control, DONE, 1);
      Atomics.notify(control, DONE);
    }
  }
}

function annealLane(kernel: KernelExports, exchange: Exchange, lane: number): void {
  const { round: figures, laneOf, before, after, treeBytes } = exchange;
  const round = Object.fromEntries(ROUND_KEYS.map((key, at) => [key, figures[at]])) as Round;
  const memory = new Uint8Array(kernel.memory.buffer);
  memory.set(before);
  laneOf.forEach((itsLane, region) => kernel.setFrozen(region, itsLane !== lane));
  kernel.seedRandom(round.seed, 2 * lane);
  kernel.setMoveRules(round.reach, round.screeningMargin);
  kernel.setHostConfirms(false);
  kernel.annealLane(round.movesPerBlock, round.temperature, round.width, round.height);
  laneOf.forEach((itsLane, region) => {
    if (itsLane !== lane) return;
    const address = kernel.treeAddress(region);
    treeBytes[region] = kernel.treeBytes(region);
    after.set(memory.subarray(address, address + treeBytes[region]), address);
  });
}
