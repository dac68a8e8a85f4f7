/** Standard cells on two supplies, in rows that have one each. */
import type { CellSettings } from "./cell-groups.js";
import type { Design } from "./design.js";
import type { Floorplan } from "./floorplan.js";
import type { Spec } from "./spec.js";

/** A gate or flip-flop of an ISCAS netlist. */
export interface BenchCell {
  readonly name: string;
  readonly isRegister: boolean;
  /** The signals that it reads. A cell's own signal has its name. */
  readonly inputs: readonly string[];
}

/** A netlist that has no library, so that its figures are made up. */
export interface BenchNetlist {
  readonly kind: "bench";
  readonly name: string;
  readonly cells: readonly BenchCell[];
  /** The signals that leave it. */
  readonly outputs: readonly string[];
}

/** A netlist with Liberty and LEF: all of it, or one block of its floorplan. */
export interface LibraryNetlist {
  readonly kind: "library";
  readonly name: string;
  readonly design: Design;
  readonly chip?: { readonly spec: Spec; readonly floorplan: Floorplan; readonly block: string };
}

/** Tell the two apart by `kind`. */
export type RowNetlist = BenchNetlist | LibraryNetlist;

export const ROW_SUPPLIES = ["high", "low"] as const;
/** That of a row. */
export type RowSupply = (typeof ROW_SUPPLIES)[number];

/** A cell by its lower left corner. A converting one lies on a high and a low row that touch. */
export interface RowCell {
  readonly name: string;
  readonly row: number;
  readonly site: number;
  readonly supply: RowSupply | "converting";
  /** Of a shifter that was added before flip-flops: the pin that drives it, as "instance/Y". */
  readonly shifts?: string;
}

/** The figures by which placements in rows are compared. */
export interface RowMetrics {
  readonly hpwl: number;
  readonly power: number;
  readonly criticalDelay: number;
  readonly utilisation: number;
}

/** A finished placement, as `rows.json` holds it. */
export interface RowPlacement {
  /** In each row. */
  readonly sites: number;
  /** From the bottom up. */
  readonly rows: readonly RowSupply[];
  readonly metrics: RowMetrics;
  readonly cells: readonly RowCell[];
  /** By default, the longest path on the high supply. */
  readonly cycleTime?: number;
  /** With libraries: the high and the low voltage, how the cells were read, and the block that they are. */
  readonly supplies?: readonly number[];
  readonly settings?: CellSettings;
  readonly block?: string;
  /** Whether every signal that leaves the cells is on the high supply. */
  readonly highOutputs?: boolean;
  /** With libraries: the version of the timing and power model that gave its metrics, as in a floorplan. */
  readonly gateModel?: number;
  /** For gates: what was dropped or guessed in reading them, and bears on setup timing or on shifters. It is never empty. */
  readonly unchecked?: readonly string[];
}

/** The made-up figures of an ISCAS netlist. Sizes are in sites, and a low cell takes this share of a high one's power. */
export const BENCH_CELLS = {
  site: { width: 1, height: 4 },
  registerWidth: 8,
  convertingWidth: 5,
  lowDelay: 1.5,
  lowPower: 0.5,
} as const;
