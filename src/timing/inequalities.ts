/** Timing at one cycle time as inequalities between starts and finishes, alike with clocks and without. Solvers take these. */
import type { Grouping } from "../base/grouping.js";

/** In place of a node or a wire. */
export const CYCLE_START = -1;
export const CYCLE_END = -1;
export const NO_WIRE = -1;

/** start(to) >= finish(from) + the wire's delay + gap. `CYCLE_START` finishes at 0, and `CYCLE_END` starts at the cycle time. */
export interface Inequality {
  readonly from: number;
  readonly to: number;
  readonly wire: number;
  readonly gap: number;
  /** Only those that pass a latch can form a loop. */
  readonly passesLatch: boolean;
}

export interface Inequalities {
  /** By node. Without clocks, the nodes are the blocks. */
  readonly blockOf: readonly number[];
  readonly nodesOf: Grouping;
  /** Those with a wire come first, in the order of the wires. */
  readonly rows: readonly Inequality[];
  /** Whether a node may start before time 0, as one does behind a latch that is not yet open. */
  readonly mayStartEarly: boolean;
}

/** One without a wire. */
export function bound(from: number, to: number, gap: number): Inequality {
  return { from, to, wire: NO_WIRE, gap, passesLatch: false };
}
