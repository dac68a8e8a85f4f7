/** What the placer of a chip is given, and what it finds. Lengths are in µm from the die's lower left corner. */
import type { Point, Rect, Size } from "../base/geometry.js";
import type { Effort } from "../floorplan/setup/options.js";
import type { Orientation } from "../model/floorplan.js";
import type { Gates } from "../model/gates.js";
import type { ChipFence, ChipPin, ChipPlacement } from "../model/placed-chip.js";

/** A die, its grid of sites, and all on it that does not move. */
export interface Floor {
  readonly die: Size;
  /** The lower left corner of the first site. Rows are upright and flipped by turns. */
  readonly origin: Point;
  readonly rowCount: number;
  readonly sites: number;
  readonly isFirstRowFlipped: boolean;
  /** No row lies here: macros with their halos, keep-outs, and the gaps in a DEF's rows. */
  readonly cutOuts: readonly Rect[];
  /** Rows pass here, but no cell may be put on them: fixed taps and end caps, and the unused part of an exclusive region. */
  readonly obstacles: readonly Rect[];
  /** By instance: the macros, and the cells that a DEF fixes in its rows. */
  readonly fixed: ReadonlyMap<number, Rect & { readonly orientation: Orientation }>;
  /** Each with its instances. */
  readonly fences: readonly (ChipFence & { readonly cells: readonly number[] })[];
  /** By port: those that a DEF has placed. */
  readonly pins: ReadonlyMap<number, Point>;
  /** Where the other ports may lie, in order around the die. There are at least as many as those ports. */
  readonly pinSlots: readonly Omit<ChipPin, "name">[];
}

export interface ChipTask {
  /** With the spare cells of its libraries. */
  readonly gates: Gates;
  readonly site: Size;
  /** By the name of a master, from LEF. */
  readonly sizes: ReadonlyMap<string, Size>;
  /** A floor whose rows have at least this area. A die that is given, or that holds macros, is the same for any area. */
  readonly floorFor: (rowArea: number) => Floor;
  /** The share of the rows' area that cells take, if the die is free. */
  readonly utilisation: number;
  /** The corners that an instance may have, from the highest supply down. */
  readonly cornersOf: (instance: number) => readonly number[];
  /** The instances of each list share a supply. */
  readonly sameSupply: readonly (readonly number[])[];
  /** These are neither removed nor changed for another master. */
  readonly untouchable: ReadonlySet<number>;
  readonly cycleTime: number;
  readonly supplyUncertainty: number;
  /** In fF for each µm. */
  readonly wireCapacitance: number;
  /** The core is no domain, so there may be one supply more than `mostDomains`. */
  readonly mostDomains: number;
  readonly mostSupplies: number;
  readonly effort: Effort;
  readonly seed: number;
  /** In seconds. */
  readonly timeLimit?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (share: number) => void;
}

export interface FoundChip {
  readonly status: "ok";
  readonly placement: Omit<ChipPlacement, "settings" | "gateModel" | "unchecked">;
  /** If the chip has one supply although several were tried: the least power that they reached in time, if any. */
  readonly rejected?: { readonly power?: number };
  /** Whether the time limit or the signal cut the search short. */
  readonly hurried: boolean;
}

/** Why there is no placement, with what would work. */
export interface NoChip {
  readonly status: "infeasible";
  readonly message: string;
  readonly workableCycleTime?: number;
  /** Whether a larger die may help. */
  readonly lacksRoom?: boolean;
}
