/** A finished floorplan, as `result.json` holds it. */
import type { Rect, Size } from "../base/geometry.js";
import type { PulsedLatches, SkewModel } from "./clocking.js";

/** DEF's eight orientations. The odd ones exchange width and height; those from index 4 on are mirrored. */
export const ORIENTATIONS = ["N", "W", "S", "E", "FN", "FW", "FS", "FE"] as const;
/** One of DEF's eight. */
export type Orientation = (typeof ORIENTATIONS)[number];

/** Pads are mapped onto the die, left where the design has them, or left out of the wirelength. */
export const PAD_MODES = ["scaled", "fixed", "ignore"] as const;
/** Where pads count: mapped onto the die, where the design has them, or nowhere. */
export type PadMode = (typeof PAD_MODES)[number];

/** Pins lie at the centre of their block, or at the offsets that the design gives. */
export const PIN_MODES = ["center", "offset"] as const;
/** Where pins count: at the centre of their block, or at their offsets. */
export type PinMode = (typeof PIN_MODES)[number];

/** A block as placed: its size is that after any turn. */
export interface PlacedBlock extends Rect {
  readonly name: string;
  readonly orientation: Orientation;
  readonly supply: number;
  /** The variant that it is built as, if not its usual one. */
  readonly variant?: string;
}

/** A rectangle in which all blocks run on one supply. */
export interface PlacedDomain extends Rect {
  readonly supply: number;
}

/** What the exact solver showed of the power of any legal assignment on this placement. */
export interface Proof {
  readonly lowerBound: number;
  /** Whether this floorplan reaches that bound. */
  readonly optimal: boolean;
}

/** The level shifter on one connection. `net` is an index into the nets of the design. */
export interface PlacedShifter extends Rect {
  readonly net: number;
  readonly driver: string;
  readonly sink: string;
  /** If one of the two is a pad: its index among the design's pads. */
  readonly pad?: number;
  /** Whether it is an isolation cell. It is a shifter too if its ends call for one. */
  readonly isolates?: boolean;
}

/** The figures by which floorplans are compared. */
export interface Metrics {
  /** Area of the die. */
  readonly area: number;
  /** The share of the die that no block covers. Shifters count as dead space. */
  readonly deadSpace: number;
  /** Half-perimeter wirelength of all nets. */
  readonly hpwl: number;
  /** Length of all connections, through their shifters. */
  readonly wirelength: number;
  /** Interconnect length overhead: the share that detours to shifters add to `wirelength`. */
  readonly ilo: number;
  /** Power of blocks and shifters. */
  readonly power: number;
  /** When the last block finishes. With clocks, the shortest cycle time at which every setup check passes. */
  readonly criticalDelay: number;
  readonly shifters: number;
  /** Connected groups of blocks on one supply. */
  readonly islands: number;
  /** The sum of the half perimeters of the islands. */
  readonly powerNetwork: number;
  /** `hpwl` with each net's length times its weight. It is there only if some net has a weight other than 1. */
  readonly weightedHpwl?: number;
}

export const METRIC_NAMES = [
  "area",
  "deadSpace",
  "hpwl",
  "wirelength",
  "ilo",
  "power",
  "criticalDelay",
  "shifters",
  "islands",
  "powerNetwork",
] as const satisfies readonly (keyof Metrics)[];

/** A finished floorplan, as `result.json` holds it. */
export interface Floorplan {
  readonly cycleTime: number;
  readonly supplies: readonly number[];
  readonly pads: PadMode;
  readonly pins: PinMode;
  readonly die: Size;
  readonly blocks: readonly PlacedBlock[];
  readonly shifters: readonly PlacedShifter[];
  readonly domains?: readonly PlacedDomain[];
  /** The least distance between two domains that was asked for. */
  readonly domainGap?: number;
  /** The limit on islands that was asked for. */
  readonly maxIslands?: number;
  /** The model of skew that it was timed by, if not the exact one. */
  readonly skew?: SkewModel;
  readonly pulsedLatches?: PulsedLatches;
  /**
   * For gates: the version of the timing and power model that gave its metrics. A result without one is from 0.2.0, whose
   * model left some clocks, arcs and loads out.
   */
  readonly gateModel?: number;
  /** For gates: what was dropped or guessed in reading them, and bears on setup timing or on shifters. It is never empty. */
  readonly unchecked?: readonly string[];
  readonly metrics: Metrics;
  readonly proof?: Proof;
}
