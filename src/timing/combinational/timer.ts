/**
 * Static timing analysis without clocks.
 *
 * Problem: given the delay of each block and wire, find when each block starts and how long the rest takes after it.
 *
 * Invariant: after `update`, start + delay + remaining is the length of the longest path through a block.
 *
 * Cost: one pass over the wires in each direction.
 */
import { groupOf } from "../../base/grouping.js";
import { indices, largest, leastBy } from "../../base/numbers.js";
import type { CriticalPath, DelayTimer, ShiftedWires } from "../model.js";
import type { WireGraph } from "../wire-graph.js";

export class CombinationalTimer implements DelayTimer {
  readonly blockDelay: Float64Array;
  readonly wireDelay: Float64Array;
  /** By block: when its last input arrives, and the longest path from its finish on. */
  private readonly arrival: Float64Array;
  private readonly remaining: Float64Array;
  /** A block with a required time counts as finishing that much later. */
  criticalDelay = 0;
  readonly viewCount = 1;

  constructor(readonly graph: WireGraph) {
    this.blockDelay = new Float64Array(graph.blockCount);
    this.wireDelay = new Float64Array(graph.wires.length);
    this.arrival = new Float64Array(graph.blockCount);
    this.remaining = new Float64Array(graph.blockCount);
  }

  setPoint(block: number, _level: number, delay: number): void {
    this.blockDelay[block] = delay;
  }

  update(): this {
    this.updateStarts();
    this.updateRemaining();
    return this;
  }

  updateExactly(): this {
    return this.update();
  }

  confirm(): boolean {
    return true;
  }

  updateStarts(): number {
    const { order } = this.graph;
    this.criticalDelay = 0;
    for (let at = 0; at < order.length; at++) {
      this.updateStart(order[at]);
      this.criticalDelay = Math.max(this.criticalDelay, this.finish(order[at]) + this.graph.requiredMargin[order[at]]);
    }
    return this.criticalDelay;
  }

  updateStart(block: number): void {
    const { driver, fanIn } = this.graph;
    let latest = this.graph.release[block];
    for (let slot = fanIn.first[block]; slot < fanIn.first[block + 1]; slot++) {
      const wire = fanIn.items[slot];
      const arrival = this.finish(driver[wire]) + this.wireDelay[wire];
      if (arrival > latest) latest = arrival;
    }
    this.arrival[block] = latest;
  }

  updateRemaining(): void {
    const { blockDelay, wireDelay, remaining } = this;
    const { order, sink, fanOut } = this.graph;
    for (let at = order.length - 1; at >= 0; at--) {
      const block = order[at];
      let longest = this.graph.requiredMargin[block];
      for (let slot = fanOut.first[block]; slot < fanOut.first[block + 1]; slot++) {
        const wire = fanOut.items[slot];
        const path = wireDelay[wire] + blockDelay[sink[wire]] + remaining[sink[wire]];
        if (path > longest) longest = path;
      }
      remaining[block] = longest;
    }
  }

  start(block: number): number {
    return this.arrival[block];
  }

  finish(block: number): number {
    return this.arrival[block] + this.blockDelay[block];
  }

  shortestPeriod(): number {
    return largest(this.arrival.map((_, block) => this.finish(block)));
  }

  longestThrough(block: number): number {
    return this.arrival[block] + this.blockDelay[block] + this.remaining[block];
  }

  longestWith(block: number, level: number, delay: number, wires: ShiftedWires): number {
    const { driver, sink, fanIn, fanOut, release, requiredMargin } = this.graph;
    const { levels } = wires;
    let before = release[block];
    let after = requiredMargin[block];
    for (let slot = fanIn.first[block]; slot < fanIn.first[block + 1]; slot++) {
      const wire = fanIn.items[slot];
      const path = this.finish(driver[wire]) + wires.wireDelayAt(wire, levels[driver[wire]], level);
      if (path > before) before = path;
    }
    for (let slot = fanOut.first[block]; slot < fanOut.first[block + 1]; slot++) {
      const wire = fanOut.items[slot];
      const next = sink[wire];
      const path = wires.wireDelayAt(wire, level, levels[next]) + this.blockDelay[next] + this.remaining[next];
      if (path > after) after = path;
    }
    return before + delay + after;
  }

  criticalPath(): CriticalPath {
    const { driver, fanIn, blockCount, release, requiredMargin } = this.graph;
    const path = { blocks: [] as number[], wires: [] as number[] };
    let block = leastBy(indices(blockCount), (candidate) => -this.finish(candidate) - requiredMargin[candidate]);
    while (block !== undefined) {
      path.blocks.push(block);
      const inputs: Iterable<number> =
        this.arrival[block] > release[block] || release[block] === 0 ? groupOf(fanIn, block) : [];
      const wire = leastBy(inputs, (input) => -(this.finish(driver[input]) + this.wireDelay[input]));
      if (wire !== undefined) path.wires.push(wire);
      block = wire === undefined ? undefined : driver[wire];
    }
    return { blocks: path.blocks.reverse(), wires: path.wires.reverse(), isLoop: false };
  }
}
