/** A chip whose cells all have their sites, as `placed.json` holds it. Lengths are in µm, times in ps and powers in mW. */
import type { Point, Rect, Size } from "../base/geometry.js";
import type { CellSettings } from "./cell-groups.js";
import type { Design } from "./design.js";
import type { Orientation } from "./floorplan.js";
import type { PartialSpec } from "./spec.js";

/** A netlist that is ready to be placed, as `readChip` gives it. */
export interface ChipNetlist {
  /** Its blocks are the macros, the modules that the spec names, and one block for all other cells. */
  readonly design: Design;
  /** The constraints and the pinned supplies. It is empty if no spec was given. */
  readonly spec: PartialSpec;
}

/** A rectangle whose rows have a supply of their own. */
export interface ChipDomain extends Rect {
  readonly name: string;
  readonly supply: number;
}

/** A row of sites, by its lower left corner. It lies wholly inside one domain, or outside all. */
export interface ChipRow extends Point {
  readonly sites: number;
  /** An upright row has ground along its lower edge, and a flipped one has power there. */
  readonly isFlipped: boolean;
}

/** A cell or a macro, by its lower left corner. */
export interface ChipCell extends Point {
  /** Its path, joined by "/". */
  readonly name: string;
  readonly master: string;
  readonly orientation: Orientation;
  /** Only a macro has this. A cell runs on the supply of its row. */
  readonly supply?: number;
  /**
   * Only a buffer or a shifter that was added has these: the inputs that it drives, as "instance/A", and the outputs of the
   * chip. An input that no added cell lists is driven by the source of its signal. That is its driver in the given
   * netlist, or if that buffer has been removed, whatever drove the buffer.
   */
  readonly drives?: readonly string[];
  readonly drivesPorts?: readonly string[];
}

/** One bit of a port, by the point on the die's edge where it lies. */
export interface ChipPin extends Point {
  readonly name: string;
  /** It is missing if the user's DEF has placed the pin, or no LEF file has a routing layer. */
  readonly layer?: string;
}

/** The rectangle that holds the cells of a module which the constraints name. No other cell of the input lies in it. */
export interface ChipFence extends Rect {
  readonly block: string;
}

/** The figures by which placed chips are compared. */
export interface ChipMetrics {
  /** The shortest period with the wires' loads. It leaves out the uncertainty between supplies. */
  readonly criticalDelay: number;
  readonly power: number;
  /** The part of the power that the clock takes: what is left of the dynamic power if no data toggles. */
  readonly clockPower: number;
  /** Without the nets of clocks. */
  readonly hpwl: number;
  /** Of the die. */
  readonly area: number;
  /** Of all cells in rows. Macros do not count. */
  readonly cellArea: number;
  /** The cells that were added. */
  readonly shifters: number;
  readonly buffers: number;
}

/** The same chip, placed in the same way on one supply. */
export interface SingleSupplyChip {
  /** The lowest of the given supplies that meets the cycle time, and the power there. */
  readonly supply: number;
  readonly power: number;
  /** The voltage that just meets it, and the powers there. They are interpolated between two of the given supplies. */
  readonly trimmedSupply: number;
  readonly trimmedPower: number;
  readonly trimmedClockPower: number;
  readonly area: number;
  readonly hpwl: number;
}

/** A finished placement. */
export interface ChipPlacement {
  readonly cycleTime: number;
  /** That of the rows outside all domains. */
  readonly coreSupply: number;
  readonly domains: readonly ChipDomain[];
  readonly metrics: ChipMetrics;
  /** It is missing if pinned supplies rule a single one out. */
  readonly singleSupply?: SingleSupplyChip;
  /** In fF for each µm of a net's half perimeter. */
  readonly wireCapacitance: number;
  /** What a path loses if it starts at a register on one supply, and ends at a register on another. */
  readonly supplyUncertainty: number;
  /** How the cells were read. */
  readonly settings: CellSettings;
  /** The version of the timing and power model that gave the metrics, as in a floorplan. */
  readonly gateModel: number;
  /** What was dropped or guessed in reading the design, and bears on setup timing or on shifters. It is never empty. */
  readonly unchecked?: readonly string[];
  /** Its lower left corner is the origin. */
  readonly die: Size;
  readonly rows: readonly ChipRow[];
  readonly fences?: readonly ChipFence[];
  /** In the order of the netlist's ports. */
  readonly pins: readonly ChipPin[];
  /** Those of the netlist in its order, without the buffers that were removed, and then those that were added. */
  readonly cells: readonly ChipCell[];
}

/** Rows on different supplies are at least so many row heights apart, in x or in y, which keeps their wells and rails apart. */
export const GAP_ROWS = 2;
