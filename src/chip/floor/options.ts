/** What a caller may ask of a placed chip. */
import { type Diagnostic, InputError } from "../../base/errors.js";
import type { Size } from "../../base/geometry.js";
import { checkOptions, type PlanOptions } from "../../floorplan/setup/options.js";
import { LEAST_UTILISATION } from "../../rows/options.js";

/** All may be left out. `jobs` counts only while macros and fenced modules are placed. */
export interface ChipOptions extends Pick<
  PlanOptions,
  "effort" | "seed" | "jobs" | "timeLimit" | "signal" | "onProgress"
> {
  /** In ps. Default: that of the spec, or else of the SDC file. */
  readonly cycleTime?: number;
  /** At most so many rectangles with a supply of their own, besides the core. With 0 there is one supply. Default 4. */
  readonly domains?: number;
  /** Use only these of the libraries' supplies. */
  readonly supplies?: readonly number[];
  /** Use at most so many of them. */
  readonly maxSupplies?: number;
  /** The share of a free die's rows that cells take. Default: the one that the netlist was read with, which is 0.7. */
  readonly utilisation?: number;
  /** In fF for each µm of a net's half perimeter. Default: that of the spec, or else 0.17. */
  readonly wireCapacitance?: number;
  /** In ps: what a path loses between registers on different supplies. Default: 2% of the cycle time. */
  readonly supplyUncertainty?: number;
  /** A fixed die, in µm. Default: that of the DEF file, or else a free one. */
  readonly outline?: Size | "free";
  /** A free die's width / height. Default 1. */
  readonly aspect?: number;
}

export const CHIP_DEFAULTS = {
  domains: 4,
  /** About that of a routed wire in a 130 nm process. */
  wireCapacitance: 0.17,
  /** Of the cycle time. */
  uncertaintyShare: 0.02,
} as const;

/** Throws an `InputError` that says what is wrong. */
export function checkChipOptions(options: ChipOptions): void {
  const { cycleTime, supplies, maxSupplies, outline, effort, seed, jobs, timeLimit } = options;
  checkOptions({ cycleTime, supplies, maxSupplies, outline, effort, seed, jobs, timeLimit });
  const faults: Diagnostic[] = [];
  function require(name: string, value: number | undefined, holds: (value: number) => boolean, wanted: string): void {
    if (value !== undefined && !(Number.isFinite(value) && holds(value)))
      faults.push({ cause: `${name} is ${value}`, remedy: `Give ${wanted}` });
  }
  const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;
  const isShare = (value: number): boolean => value >= LEAST_UTILISATION && value <= 1;
  require("the number of domains", options.domains, isCount, "a whole number, or 0 for one supply");
  require("the utilisation", options.utilisation, isShare, `a share from ${LEAST_UTILISATION} to 1, as in 0.7`);
  require("the wires' capacitance", options.wireCapacitance, (value) => value >= 0, "the fF of a µm, 0 or more");
  require("the uncertainty between supplies", options.supplyUncertainty, (value) => value >= 0, "the ps, 0 or more");
  require("the aspect", options.aspect, (value) => value > 0, "a number above 0");
  if (typeof outline === "object" && options.aspect !== undefined)
    faults.push({ cause: "both an outline and an aspect are given", remedy: "Give one of them" });
  if (faults.length > 0) throw new InputError(faults);
}
