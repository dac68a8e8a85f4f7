/** What a caller may ask of a placement in rows. */
import { inputError } from "../base/errors.js";
import { checkOptions, type Effort } from "../floorplan/setup/options.js";

/** All may be left out. */
export interface RowOptions {
  /** The share of the core's sites that cells take. Default 0.8; the block of a chip keeps its outline. */
  readonly utilisation?: number;
  /** 1 or 2. Default 2. */
  readonly maxSupplies?: number;
  /** Default: that of the SDC file or the chip, or else the longest path on the high supply. */
  readonly cycleTime?: number;
  /** The high and the low voltage. Default: the highest library's, or the block's own, and the next. */
  readonly supplies?: readonly number[];
  /** Keeps every signal that leaves the cells on the high supply, so that they can be a variant of a block on that supply. */
  readonly highOutputs?: boolean;
  /** Default "normal". */
  readonly effort?: Effort;
  /** Default 1. */
  readonly seed?: number;
  /** Seconds. The search hurries so as to end, with a legal result, in about this time. */
  readonly timeLimit?: number;
  /** Aborting does not throw: the search ends with a legal result at once. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (share: number) => void;
}

/** Below this, the core would be all but empty, and its sites too many. */
export const LEAST_UTILISATION = 0.05;

export function checkRowOptions(options: RowOptions): void {
  const { utilisation, maxSupplies, cycleTime, supplies, effort, seed, timeLimit } = options;
  checkOptions({ maxSupplies, cycleTime, supplies, effort, seed, timeLimit });
  if (utilisation !== undefined && !(utilisation >= LEAST_UTILISATION && utilisation <= 1))
    throw inputError(`the utilisation is ${utilisation}`, `Give a share from ${LEAST_UTILISATION} to 1, as in 0.8`);
  const count = Math.max(maxSupplies ?? 0, supplies?.length ?? 0);
  if (count > 2) throw inputError(`rows have one or two supplies, and ${count} are asked for`, "Give at most two");
}
