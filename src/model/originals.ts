/** What a design was read from, as far as it takes to write it back. It is plain data that JSON can hold. */
import type { Point, Rect, Size } from "../base/geometry.js";
import type { Orientation } from "./floorplan.js";
import type { SdcStatement } from "./sdc-statements.js";

/** A `low` pin takes the supply of a shifter's input. */
export type SupplyUse = "power" | "ground" | "low";

export interface Rail {
  readonly layer: string;
  readonly width: number;
}

/** Lengths are in µm. `pitch` and `offset` are across the layer's own direction. */
export interface RoutingLayer {
  readonly name: string;
  readonly isHorizontal: boolean;
  readonly pitch: number;
  readonly width: number;
  /** Of the first track from the die's lower left corner. Without it, that is half the pitch. */
  readonly offset?: number;
  /** Between two wires of the least width. */
  readonly spacing?: number;
}

export interface MasterFacts extends Size {
  readonly name: string;
  /** Whether a LEF file has it. */
  readonly isInLef: boolean;
  readonly pins: readonly {
    readonly name: string;
    readonly direction: "input" | "output" | "inout";
    readonly use?: SupplyUse;
  }[];
  /** From Liberty: each bus with its pins, as Verilog lists them. */
  readonly buses: readonly (readonly [name: string, pins: readonly string[]])[];
}

/** The floor that a DEF file gives its cells. Lengths are in µm from the die's lower left corner. */
export interface DefFloor {
  readonly rows: readonly (Rect & { readonly isFlipped: boolean })[];
  /** The first track lies at `offset`, which is a height for horizontal ones. */
  readonly tracks: readonly {
    readonly layer: string;
    readonly isHorizontal: boolean;
    readonly offset: number;
    readonly pitch: number;
    readonly count: number;
  }[];
  /** What a die that is no rectangle lacks of its box. */
  readonly notches: readonly Rect[];
  /** The fixed cells in rows that have no signals, such as taps and end caps. They are among the design's keep-outs too. */
  readonly taps: readonly Rect[];
  /** Those that have signals, and so are instances of the netlist. */
  readonly fixedCells: readonly (Point & { readonly name: string; readonly orientation: Orientation })[];
}

export interface Originals {
  /** The text of the DEF file, or those of the Verilog files. */
  readonly def?: string;
  readonly verilog?: readonly string[];
  /** What the SDC file ran. It is missing in sweeps that release 0.2.0 stored. */
  readonly sdc?: readonly SdcStatement[];
  readonly masters: readonly MasterFacts[];
  /** The site of the core's rows. */
  readonly site?: Size & { readonly name: string };
  /** The one that cells have along their edge. */
  readonly rail?: Rail;
  /** From the bottom up. It is missing in sweeps that release 0.2.0 stored. */
  readonly layers?: readonly RoutingLayer[];
  readonly manufacturingGrid?: number;
  /** For placement: the floor of the DEF file, and the instances that the SDC file says are not to be touched. */
  readonly floor?: DefFloor;
  readonly untouchable?: readonly number[];
  /** Paths, for the scripts that load the files into other tools. */
  readonly lefFiles: readonly string[];
  readonly libraries?: readonly {
    readonly file: string;
    readonly supply: number;
    /** Those of its cells that are in use. */
    readonly cells?: readonly string[];
  }[];
  /** The ps and pF in one of the first library's units. */
  readonly units?: { readonly time: number; readonly load: number };
}
