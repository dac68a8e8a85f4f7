/**
 * Library cells, as far as timing and power need them. All slews are measured between the same
 * thresholds, whatever their libraries used. Times are in ps, loads in pF, energies in pJ, leakage in mW.
 */

/** An edge of a signal. Figures that differ by edge are pairs in this order. */
export const RISE = 0;
export const FALL = 1;
export const EDGES = [RISE, FALL] as const;
export const EDGE_NAMES = ["rise", "fall"] as const;
export type ByEdge = readonly [rise: number, fall: number];

/** A figure by the slew at a pin (x), and by a load or a second slew (y). The values run through y first. */
export interface Table {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly values: readonly number[];
}

export interface CellPin {
  readonly name: string;
  readonly isInput: boolean;
  readonly isOutput: boolean;
  /** An output has one too, which loads its net. Where the library gives a range, this is its upper end. */
  readonly capacitance: ByEdge;
  /** The lower end of that range, for early timing. */
  readonly leastCapacitance?: ByEdge;
  /**
   * Of an output of plain logic: "0" or "1" for each setting of the inputs. Bit k of the index is the cell's k-th pin
   * that is an input and no output.
   */
  readonly truth?: string;
  /** Whether the output can float. `enable` is then, if it is known, a truth table with "1" where it drives. */
  readonly isTristate?: boolean;
  readonly enable?: string;
  /** The most slew at the pin, and the most load on an output, with the library's defaults. */
  readonly maxTransition?: number;
  readonly maxCapacitance?: number;
  /** Of a clock pin: the shortest period that it works at. */
  readonly minPeriod?: number;
  /** Of an output of a macro or a pad with a library of its own: the voltage that it drives, whatever its block's supply. */
  readonly swing?: number;
}

/** From one edge at a pin to one at another. Of several tables, which hold in different states, the worst counts. */
export interface CellArc {
  /** Through logic, from a register's clock, through an open latch, or from the enable of a tristate output. */
  readonly kind: "logic" | "launch" | "latch" | "tristate";
  /**
   * A truth table like a pin's: the states in which it holds. Constants switch it off if they leave no such state. They
   * switch off the arcs without one between the same pins if they leave no other state.
   */
  readonly when?: string;
  readonly from: number;
  readonly fromEdge: number;
  readonly to: number;
  readonly toEdge: number;
  readonly delay: readonly Table[];
  readonly slew: readonly Table[];
}

/** A setup or recovery time, by the clock's slew and the data's. */
export interface CellCheck {
  readonly pin: number;
  readonly edge: number;
  readonly clock: number;
  readonly clockEdge: number;
  /** As for an arc. */
  readonly when?: string;
  readonly setup: readonly Table[];
}

/** In place of a pin: a state inside the cell, which is taken to be high half of the time. */
export const HIDDEN_STATE = -1;

/** Some states of a cell's pins, as products that exclude each other. `[[[0, 1], [2, 0]]]` is "pin 0 high and pin 2 low". */
export type Condition = readonly (readonly (readonly [pin: number, value: number])[])[];

/** What one edge at a pin takes within the cell. The tables go by the slew at the `related` pin, and by an output's load. */
export interface CellEnergy {
  readonly pin: number;
  readonly related: number;
  readonly byEdge: readonly Table[];
  /** The share of the pin's toggles that take it, if all its energies on a rail count evenly. */
  readonly share: number;
  /** The states in which it counts. Cells that release 0.2 stored lack this, and have only even shares. */
  readonly when?: Condition;
  /**
   * Of an output that `related` causes to toggle. Its energies on one rail divide its toggles among them, by how often
   * their related pins toggle while their conditions hold.
   */
  readonly rail?: number;
  /** Whether the related pin has the opposite edge. */
  readonly inverts?: boolean;
}

/** What a cell leaks in some states, on top of its other entries. */
export interface CellLeakage {
  readonly when: Condition;
  readonly power: number;
}

export const CELL_KINDS = ["logic", "flip-flop", "latch", "macro", "shifter"] as const;
export type CellKind = (typeof CELL_KINDS)[number];

/** Pins, arcs and checks are sorted, so that a cell has them in the same order at every supply. */
export interface Cell {
  readonly name: string;
  readonly kind: CellKind;
  /** In µm². */
  readonly area: number;
  /** One figure for all states, and the figures by state if the library has them. */
  readonly leakage: number;
  readonly leakages?: readonly CellLeakage[];
  readonly pins: readonly CellPin[];
  readonly arcs: readonly CellArc[];
  readonly checks: readonly CellCheck[];
  readonly energies: readonly CellEnergy[];
}
