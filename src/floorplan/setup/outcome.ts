/** What a restart, and a whole plan, can end in. A restart's outcome is plain data, so it can come from a thread. */
import type { Padding } from "../../model/clocking.js";
import type { Floorplan } from "../../model/floorplan.js";
import type { Solution } from "../../model/problem.js";
import type { Trace } from "../../model/trace.js";
import type { Context } from "./context.js";

/** A legal solution, on the grid and in the design's own unit. */
export interface Found {
  readonly solution: Solution;
  readonly floorplan: Floorplan;
  readonly trace: Trace;
}

/** The blocks, or their shifters, did not fit into the die. */
export interface Overflow {
  readonly kind: "overflow";
  /** If they did fit, but not in few enough islands: in how many. */
  readonly islands?: number;
}

/** Everything fits, but no supplies meet the cycle time. */
export interface Late {
  readonly kind: "late";
  /** With every block at its fastest. */
  readonly fastest: Solution;
  /** If some supplies did meet it, but none passed the hold checks: those that came nearest. */
  readonly racing?: Solution;
}

/** Timing is met with real shifters. */
export interface Closed {
  readonly kind: "closed";
  readonly solution: Solution;
  /** The annealed domains could not be closed, and a single supply stands in. Another search may do far better. */
  readonly isFallback?: boolean;
}

export type Legal = { readonly kind: "legal" } & Found & Pick<Closed, "isFallback">;

export type RestartOutcome = Legal | Late | Overflow;

/** The context is the one that the solution's indices refer to: it may have fewer supplies than the spec. */
export type Success = { readonly status: "ok"; readonly context: Context } & Found;

/** No restart was legal. There is at least one miss. */
export interface Missed {
  readonly status: "missed";
  readonly context: Context;
  readonly misses: readonly (Late | Overflow)[];
}

export interface TimingFailure {
  readonly cause: "timing";
  readonly message: string;
  /** Block names, from the first to the last. */
  readonly criticalPath: readonly string[];
  /** A cycle time that the same design meets with the same options, unless the message calls it an estimate. NaN if hold fails. */
  readonly workableCycleTime: number;
  /** The blocks of a loop through latches that is too slow, if there is one. */
  readonly loop?: readonly string[];
  /** If it is hold checks that fail: what would mend them in the floorplan that came nearest. */
  readonly padding?: readonly Padding[];
}

export interface OutlineFailure {
  readonly cause: "outline";
  readonly message: string;
  /** The block that does not fit, if the fault is one block's. */
  readonly block?: string;
  /** If the blocks fit, but not within the limit on islands: the fewest that were reached. */
  readonly fewestIslands?: number;
}

export interface PowerFailure {
  readonly cause: "power";
  readonly message: string;
  /** A power budget that the same design meets with the same options. */
  readonly workablePower: number;
}

export type Failure = TimingFailure | OutlineFailure | PowerFailure;

export type Refusal = { readonly status: "infeasible" } & Failure;

export type Outcome = Success | Refusal;
