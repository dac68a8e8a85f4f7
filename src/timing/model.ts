/**
 * What the planner asks of timing. There are three answers: blocks with one delay each (`combinational/`), the same with
 * registers between them (`clocked/`), and blocks of gates (`gates/`). `choose-model.ts` picks one for a problem.
 */
import type { Padding } from "../model/clocking.js";
import type { CrossingKind } from "../model/crossings.js";
import type { Design } from "../model/design.js";
import type { Levels } from "../model/operating-points.js";
import type { Problem, Solution } from "../model/problem.js";
import type { Curve } from "../model/spec.js";
import type { Inequalities } from "./inequalities.js";
import type { Wire, WireGraph } from "./wire-graph.js";

/** Sums in another order differ by rounding. This is far above that, and far below what the verifier allows. */
const TIMING_TOLERANCE = 1e-12;

/** The longest delay that meets a cycle time. */
export function latestAllowed(cycleTime: number): number {
  return cycleTime * (1 + TIMING_TOLERANCE);
}

/** The wires of a problem, and how they and its blocks are timed. */
export interface TimingModel<T extends Timer = Timer> extends WireGraph {
  /** Offered if one delay describes a block. A flow can then price every move, and bound the power from below. */
  readonly delayGraph?: DelayGraph;
  /** Offered if the blocks were formed for a cycle time, and each for a level. Searches start from these. */
  readonly groupedFor?: { readonly cycleTime: number; readonly levels: Levels };
  /** Whether clock edges lie within the cycle, so that the paths which fail depend on the cycle time. */
  readonly hasClockEdges?: boolean;
  /** Whether a shorter cycle takes more power on the same supplies. */
  readonly powerFollowsClock?: boolean;
  /** Offered if skew follows the floorplan: the model with each block in the given island or domain. */
  readonly inSkewZones?: (zones: ArrayLike<number>) => this;

  /** Its delays are still to be set, but for the detours that `wires` gives. */
  newTimer(cycleTime: number, wires?: WireDelays): T;
  /** What a wire's shifter, if it needs one, adds to the `wireDelay` of a timer. */
  shiftDelay(problem: Problem, wire: CrossingKind, driverLevel: number, sinkLevel: number, detourDelay: number): number;
  pricing(task: PricingTask): Pricing;
  /** The power of a solution, at any cycle time that it meets. */
  power(problem: Problem, solution: Solution): (cycleTime: number) => number;

  /** The model without the wires that cannot be critical in any placement. */
  essential(problem: Problem): this;
  /** The model without the required times of pads, where those are stated against one cycle time. */
  forAnyCycleTime(): this;
  /** The model without what it has learnt. Restarts must not learn from each other, or results would depend on threads. */
  forRestart(): this;
  /** The model of the same design under another spec or on another die. It keeps what follows from the design alone. */
  forProblem?(problem: Problem): this;
}

/** A model whose blocks are known to have one delay each. */
export interface BlockModel<T extends DelayTimer = DelayTimer> extends TimingModel<T> {
  readonly delayGraph: DelayGraph<T>;
}

/** Times blocks and wires. Set their delays, call an update, and then ask. */
export interface Timer {
  readonly graph: WireGraph;
  readonly blockDelay: Float64Array;
  readonly wireDelay: Float64Array;
  /** The cycle time less the worst slack. Timing is met if this is no more than `latestAllowed`. */
  readonly criticalDelay: number;
  /** Round a loop, each update shares the slack out in another way. The first way comes again after so many. */
  readonly viewCount: number;

  /** Puts a block on the operating point with this level and delay. */
  setPoint(block: number, level: number, delay: number): void;

  /** Brings all times up to date, with the short cuts that a search may take. */
  update(): this;
  /** The same without short cuts, for a result. */
  updateExactly(): this;
  /** The forward half of `update`. It returns the critical delay. */
  updateStarts(): number;
  /** The same for one block, whose drivers must be up to date. */
  updateStart(block: number): void;
  /** The backward half of `update`. */
  updateRemaining(): void;
  /** Whether a deadline that `update` found to be met truly is. If not, later updates know why. */
  confirm(deadline: number): boolean;

  longestThrough(block: number): number;
  /** The same if this block alone took another operating point. Its neighbours' times must be up to date. */
  longestWith(block: number, level: number, delay: number, wires: ShiftedWires): number;
  /** The shortest cycle time, apart from the required times of pads. */
  shortestPeriod(): number;
  criticalPath(): CriticalPath;
  /** Offered by a timer that lists its paths: the sum of the times by which they miss the deadline. */
  totalLateness?(deadline: number): number;
  /** Offered where something can fail at any cycle time: after `updateExactly`, what does, in words. */
  obstacle?(): string | undefined;
  /** Offered where there are latches: a loop that takes longer than its cycles, if there is one. */
  slowLoop?(): CriticalPath | undefined;
  /** Offered where there are hold checks: those that fail, from the worst. `minDelay` is by block. */
  holdFailures?(minDelay: ArrayLike<number>): HoldFailure[];
  /** The delays to add to connections so that the hold checks pass. It adds them to the timer's wires. */
  holdPadding?(design: Design, minDelay: ArrayLike<number>): Padding[];
}

/** The timing of blocks that have one delay each, which is a set of inequalities. Solvers and budgets work on this. */
export interface DelayGraph<T extends DelayTimer = DelayTimer> extends WireGraph {
  /** `shares` says how the slack round a loop is shared out, update by update. */
  newTimer(cycleTime: number, shares?: readonly number[]): T;
  inequalities(cycleTime: number): Inequalities;
  /** The wires along which one block's delay adds to the next one's. A flip-flop ends that, and so does a loop. */
  onwardWires(): readonly Wire[];
}

/** A timer that also gives the times of the nodes of the inequalities. Node `b` belongs to block `b`. */
export interface DelayTimer extends Timer {
  start(node: number): number;
  finish(node: number): number;
}

/** By wire, unless stated otherwise. */
export interface WireDelays {
  /** Without a shifter. */
  readonly direct: Float64Array;
  /** What the way to a shifter adds, if the wire has one. Of parallel connections, the longest counts. */
  readonly detour: Float64Array;
  /** The same for a single connection. */
  readonly detourOf?: (connection: number) => number;
}

/** The blocks' present levels, and the delay that a wire would have between any two levels. */
export interface ShiftedWires {
  readonly levels: Levels;
  wireDelayAt(wire: number, driverLevel: number, sinkLevel: number): number;
}

export interface CriticalPath {
  /** In order. The wires are those after each block: the last one may lead into a register, or close the loop. */
  readonly blocks: readonly number[];
  readonly wires: readonly number[];
  readonly isLoop: boolean;
}

export interface HoldFailure {
  readonly slack: number;
  /** The blocks of the shortest path, and the block at whose register it ends, unless it ends with the cycle. */
  readonly blocks: () => number[];
  readonly capturedAt: number | undefined;
}

export interface PricingTask {
  /** By block: the operating points that it may take, and the level that it has now. */
  readonly curves: readonly Curve[];
  readonly levels?: Levels;
  /** By wire, with its shifter. `wires` holds the detours. */
  readonly wireDelay: ArrayLike<number>;
  readonly wires?: WireDelays;
  readonly cycleTime: number;
  /** The power that each unit of delay beyond the cycle time counts as. */
  readonly latenessPrice: number;
}

/** What a unit of delay costs in power, by block and by wire. */
export interface TimePrices {
  readonly blocks: Float64Array;
  readonly wires: Float64Array;
}

/** Prices for the wires of a placement, as their delays change. */
export interface Pricing {
  setWireDelay(wire: number, delay: number): void;
  /** Renews the prices. It returns the power by which the optimum exceeds what the old prices predicted. */
  solve(): number;
  price(wire: number): number;
  timePrices(): TimePrices;
  /** Visits the wires whose price has changed since the last call. */
  forEachRepriced(visit: (wire: number) => void): void;
  /** What the present delays cost, in power. */
  power(): number;
}
