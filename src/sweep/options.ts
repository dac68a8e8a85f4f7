/** What a sweep varies, and how it runs. */
import type { ChipOutputKind } from "../api/chip-outputs.js";
import type { OutputKind } from "../api/outputs.js";
import type { ChipOptions } from "../chip/floor/options.js";
import type { PlanOptions } from "../floorplan/setup/options.js";
import type { Design } from "../model/design.js";
import type { PartialSpec } from "../model/spec.js";

/** A design to sweep, with any part of a spec. */
export interface SweepInput {
  readonly design: Design;
  readonly spec?: PartialSpec;
}

/** A cycle time, or a multiple of the fastest that is sure to work for the design and die. */
export type CycleTime = number | { readonly timesFastest: number };

/** The options of a plan that are the same at every point. The time limit is for each point. */
export type FixedOptions = Omit<
  PlanOptions,
  "cycleTime" | "maxPower" | "maxSupplies" | "maxIslands" | "whitespace" | "seed" | "jobs" | "signal" | "onProgress"
>;

/** The options that decide what the points are. Every combination of the lists is one. */
export interface GridOptions extends FixedOptions {
  /** By default, even steps from the fastest cycle time to where every block can be at the lowest supply. */
  readonly cycleTime?: readonly CycleTime[];
  readonly maxSupplies?: readonly number[];
  readonly maxIslands?: readonly number[];
  readonly whitespace?: readonly number[];
  readonly seed?: readonly number[];
}

/** The options that never change a result. */
export interface RunOptions {
  /** The sweep's folder. Finished points that it holds are not done again. */
  readonly out: string;
  /** Threads on this machine. Default 1. */
  readonly jobs?: number;
  /** Do only every `count`-th point, from the `index`-th on, counted from 1, and leave the merging for later. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Run the points as a Slurm job array, of at most so many tasks, with these further options for `sbatch`. */
  readonly slurm?: { readonly tasks?: number; readonly sbatchOptions?: readonly string[] };
  /** `svg` is the plot and `html` the page; any other is written for each point. Default: result, svg and html. */
  readonly write?: readonly OutputKind[];
  /** Aborting drops the points in progress, and merges those that are finished. */
  readonly signal?: AbortSignal;
  /** Called often, with the share that is done of the work that was left. */
  readonly onProgress?: (share: number) => void;
}

/** What a sweep varies, and how it runs. */
export interface SweepOptions extends GridOptions, RunOptions {
  /** Whether to take over a folder that holds a different sweep. */
  readonly replace?: boolean;
}

/** The options of `placeChip` that are the same at every point. The time limit is for each point. */
export type FixedChipOptions = Pick<
  ChipOptions,
  "supplies" | "wireCapacitance" | "supplyUncertainty" | "outline" | "aspect" | "effort" | "timeLimit"
>;

/** The options of a sweep of placed chips that never change a result. */
export interface ChipRunOptions extends Omit<RunOptions, "write"> {
  /** `svg` is the plot and `html` the page; any other is written for each point. Default: result, svg and html. */
  readonly write?: readonly ChipOutputKind[];
}

/** What a sweep of placed chips varies, and how it runs. Every combination of the lists is a point. */
export interface ChipSweepOptions extends FixedChipOptions, ChipRunOptions, Pick<SweepOptions, "replace"> {
  /** Makes each point a placed chip, and not a floorplan of blocks. */
  readonly place: true;
  /** The fastest is that of the placed chip, with its wires. By default, even steps from there to where the lowest supply would do. */
  readonly cycleTime?: readonly CycleTime[];
  readonly maxSupplies?: readonly number[];
  /** Limits on the number of domains. */
  readonly domains?: readonly number[];
  readonly utilisation?: readonly number[];
  readonly seed?: readonly number[];
}

export type AnyRunOptions = RunOptions | ChipRunOptions;
