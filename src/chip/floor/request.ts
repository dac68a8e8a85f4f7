/** All that decides a chip's floor. Lengths are in µm from the die's lower left corner. */
import type { Rect, Size } from "../../base/geometry.js";
import type { Constraints, Halo, Region } from "../../model/constraints.js";
import type { Design } from "../../model/design.js";
import type { Gates } from "../../model/gates.js";
import type { DefFloor } from "../../model/originals.js";
import type { Margins } from "../../model/rules.js";
import type { Floor } from "../task.js";
import type { ChipOptions } from "./options.js";
import type { Process } from "./process.js";

export interface FloorRequest extends Pick<ChipOptions, "seed" | "jobs" | "timeLimit" | "signal" | "onProgress"> {
  readonly design: Design;
  readonly gates: Gates;
  /** Those of the spec, with the macros that a DEF fixes. */
  readonly constraints: Constraints;
  readonly def: DefFloor | undefined;
  readonly process: Process;
  /** By instance. */
  readonly cellSizes: readonly Size[];
  /** By instance: the cells that a DEF fixes. */
  readonly fixedCells: Floor["fixed"];
  /** It is missing if the die is free. */
  readonly outline: Size | undefined;
  /** How many times a free die around macros and fences has turned out too small for the domains. */
  readonly failedDies: number;
  readonly aspect: number;
  readonly utilisation: number;
}

export const evenMargins = (width: number): Margins => ({ left: width, right: width, bottom: width, top: width });

/** The keep-outs of the design's files that rows do not pass under. */
export function withoutTaps({ design: { rules }, def }: FloorRequest): Rect[] {
  const keyOf = ({ x, y, width, height }: Rect): string => `${x} ${y} ${width} ${height}`;
  const taps = new Set(def?.taps.map(keyOf));
  return (rules?.keepOuts ?? []).filter((rect) => !taps.has(keyOf(rect)));
}

/** The spec's halo takes the place of the design's. */
export function haloOf({ constraints, design }: FloorRequest, name: string): Halo | undefined {
  return [...(constraints.halos ?? []), ...(design.rules?.halos ?? [])].find(({ block }) => block === name);
}

/** Those of the spec, and those of a DEF. */
export function regionsOf({ constraints, design }: FloorRequest): Region[] {
  return [...(constraints.regions ?? []), ...(design.rules?.regions ?? [])];
}
