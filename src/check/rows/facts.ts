/** What the verifier works out of a netlist whose cells have their supplies, whatever its format. */
import type { Size } from "../../base/geometry.js";
import { quote } from "../../base/names.js";
import type { Violation } from "../violation.js";

export interface CellFacts {
  readonly site: Size;
  /** By cell of the placement: in sites and rows. The nets hold such indices too. */
  readonly sizes: readonly Size[];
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

export function* checkNames(wanted: readonly string[], given: readonly string[]): Generator<Violation> {
  const known = new Set(wanted);
  const missing = new Set(wanted);
  for (const name of given)
    if (!missing.delete(name))
      yield {
        kind: "blocks",
        message: `${quote(name)} is ${known.has(name) ? "placed twice" : "not one of the cells"}`,
      };
  for (const name of missing) yield { kind: "blocks", message: `${quote(name)} is not placed` };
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
