/** Standard cells that have been grouped into soft blocks. */

export const INTERNAL_POWER_RULES = ["opensta", "liberty"] as const;
/**
 * What a toggle takes inside a cell. With "opensta" it is a rise's and a fall's energy, as OpenSTA 2.0 counts. With
 * "liberty" it is their mean, and each state of the cell counts by its probability, as in later versions of OpenSTA.
 */
export type InternalPowerRule = (typeof INTERNAL_POWER_RULES)[number];

/** How cells are read. A result's spec holds these, so that the result is checked as it was planned. */
export interface CellSettings {
  /** The top module. By default, the one that no other holds. */
  readonly top?: string;
  /** By default, the smallest level shifter that is made for each pair of supplies. */
  readonly shifterCell?: string;
  /** Toggles of a data net in a cycle. Default 0.1. */
  readonly activity?: number;
  /** A SAIF or a VCD file. The nets that it lacks go by `activity`. In a spec, a relative path starts at the spec's folder. */
  readonly activityFile?: string;
  /** The share of a soft block that its cells fill. Default 0.7. */
  readonly utilisation?: number;
  /** Default "liberty". */
  readonly internalPower?: InternalPowerRule;
}

/** The cells of a design, and the block that each is in. */
export interface CellGroups {
  /** Their paths, joined by "/". */
  readonly instances: readonly string[];
  /** By instance: an index into the design's blocks. */
  readonly blockOf: readonly number[];
  readonly settings: CellSettings;
}

/** Cells that are yet to be grouped. All but `modules` and `nets` are by instance. */
export interface CellNets {
  readonly instances: readonly string[];
  readonly areas: readonly number[];
  /** The paths of the modules, in the order of the hierarchy, and an index into those. */
  readonly modules: readonly string[];
  readonly moduleOf: readonly number[];
  /** The instances on each net. */
  readonly nets: readonly (readonly number[])[];
  /** A macro is a block by itself, and the cells of one region are one block. */
  readonly macroNames: readonly (string | undefined)[];
  readonly regionNames?: readonly (string | undefined)[];
}

/** A block of cells is at most three times as long as it is wide, so that the wires within it stay short. */
export const CELL_BLOCK_ASPECTS = [1 / 3, 3] as const;
