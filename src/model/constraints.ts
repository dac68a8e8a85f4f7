/** What a floorplan must respect besides timing. Blocks and pads are given by name. */
import type { Point, Rect, Size } from "../base/geometry.js";
import type { Orientation } from "./floorplan.js";

export const SIDES = ["left", "right", "bottom", "top"] as const;
/** An edge of the die, or of a block. */
export type Side = (typeof SIDES)[number];

/** A pre-placed block, by its lower left corner. A soft block is as square as it can be unless its size is given. */
export interface FixedBlock extends Point, Partial<Size> {
  readonly block: string;
  /** Default "N". */
  readonly orientation?: Orientation;
}

/** Pad wires take no time. */
export interface PadTime {
  readonly pad: string;
  /** No block on a net that this pad drives starts before this. */
  readonly arrival?: number;
  /** The block that drives this pad finishes by this. */
  readonly required?: number;
}

/**
 * Widths around a block that no other block and no shifter enters. They are those of the unrotated block, and turn with
 * it. Halos may overlap each other and keep-outs, and may leave the die.
 */
export interface Halo extends Partial<Record<Side, number>> {
  readonly block: string;
}

/** An area that holds some blocks. */
export interface Region {
  readonly blocks: readonly string[];
  /** The area is all of these together. */
  readonly rects: readonly Rect[];
  /** Whether it is a fence: other blocks stay out, and so do shifters that serve none of its own. */
  readonly exclusive?: boolean;
}

/** The voltage of a pad's signal. An entry without a pad is for all that have none of their own. */
export interface PadSupply {
  readonly pad?: string;
  readonly supply: number;
}

/** Blocks on one supply that can be switched off together. Their outputs get isolation cells. */
export interface SwitchableDomain {
  readonly name: string;
  readonly blocks: readonly string[];
  /** What their outputs are held at while they are off. Default 0. */
  readonly clamp?: 0 | 1;
}

/** What a floorplan must respect besides timing. */
export interface Constraints {
  readonly fixed?: readonly FixedBlock[];
  /** No block and no shifter overlaps these. */
  readonly keepOuts?: readonly Rect[];
  /** These blocks may be mirrored, but not turned on their side. */
  readonly upright?: readonly string[];
  /** The only orientations that these blocks may have. */
  readonly orientations?: readonly { readonly block: string; readonly allowed: readonly Orientation[] }[];
  /** The part of the die that blocks and shifters lie in. Default: all of it. */
  readonly core?: Rect;
  readonly halos?: readonly Halo[];
  readonly regions?: readonly Region[];
  /** The area that blocks, shifters and keep-outs must leave of the core, for standard cells. */
  readonly cellArea?: number;
  /** These blocks touch that side of the core, or any side. A block that is listed with two sides lies in a corner. */
  readonly onEdge?: readonly { readonly block: string; readonly side?: Side }[];
  /** The least gap between two blocks. */
  readonly channel?: number;
  /** In place of `channel`, for blocks side by side and for blocks one above the other. */
  readonly channelX?: number;
  readonly channelY?: number;
  /** The lower left corners of blocks and shifters lie on multiples of this. */
  readonly grid?: number;
  /** In place of `grid`, along one axis. */
  readonly gridX?: number;
  readonly gridY?: number;
  /** Where the multiples are counted from. Default (0, 0). */
  readonly gridOrigin?: Point;
  /** The blocks of each list run on one supply. */
  readonly sameSupply?: readonly (readonly string[])[];
  /** The blocks of each list abut in one piece, along stretches of edge and not only at corners. */
  readonly together?: readonly (readonly string[])[];
  /** The blocks of each list have one width and one height, as placed. */
  readonly sameShape?: readonly (readonly string[])[];
  readonly padTimes?: readonly PadTime[];
  readonly padSupplies?: readonly PadSupply[];
  readonly switchable?: readonly SwitchableDomain[];
}
