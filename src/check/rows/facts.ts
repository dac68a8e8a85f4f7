/** What the verifier works out of a netlist whose cells have their supplies, whatever its format. */
import type { Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { Violation } from "../violation.js";

export interface CellFacts {
  readonly site: Size;
  /** The size of each cell of the placement, in sites and rows. */
  readonly sizes: readonly Size[];
  /** The cells on each net, as indices into those of the placement. */
  readonly nets: readonly (readonly number[])[];
  /** Whether every other row is flipped, so that rows 0 and 1 have one power rail, and so on. */
  readonly sharesRails: boolean;
  readonly power: number;
  readonly criticalDelay: number;
  readonly cycleTime: number;
}

export interface JudgedCells {
  readonly violations: Violation[];
  readonly facts?: CellFacts;
}

export const lowDrivesHigh = (driver: string, sink: string): Violation => ({
  kind: "shifter",
  message: `${quote(driver)} on the low supply drives ${quote(sink)} on a higher one`,
});

export const lowOutput = (driver: string): Violation => ({
  kind: "constraint",
  message: `${quote(driver)} drives an output from the low supply`,
});

export const cannotConvert = (name: string): Violation => ({
  kind: "supply",
  message: `${quote(name)} is no flip-flop that can convert`,
});
