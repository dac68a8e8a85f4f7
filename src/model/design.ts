/** What is to be floorplanned: blocks, pads and the nets between them. Lengths are in the design's own unit. */
import { areaOf, type Point, type Rect, type Size } from "../base/geometry.js";
import { sum } from "../base/numbers.js";
import type { CellGroups } from "./cell-groups.js";
import type { Constraints, FixedBlock } from "./constraints.js";
import type { Orientation } from "./floorplan.js";
import type { Gates } from "./gates.js";
import type { Originals } from "./originals.js";

/** Where a file puts a block's lower left corner. */
export interface Placement extends Point {
  readonly orientation: Orientation;
  /** As placed. A soft block needs it. */
  readonly size?: Size;
  /** Whether `plan` must leave it there. */
  readonly isFixed?: boolean;
}

export interface BlockTraits {
  readonly name: string;
  /** The library cell that it is an instance of. */
  readonly master?: string;
  /** Whether it may only be mirrored, and not turned on its side. */
  readonly upright?: boolean;
  readonly placement?: Placement;
}

/** A block of fixed size. It may be rotated and mirrored. */
export interface HardBlock extends BlockTraits {
  readonly kind: "hard";
  readonly width: number;
  readonly height: number;
  /** If it is no rectangle: disjoint rectangles that make it up, from the lower left corner of its unrotated box. */
  readonly shape?: readonly Rect[];
}

/** A block of fixed area whose width / height, before any rotation, lies within the aspect bounds. */
export interface SoftBlock extends BlockTraits {
  readonly kind: "soft";
  readonly area: number;
  readonly minAspect: number;
  readonly maxAspect: number;
}

/** Tell the two apart by `kind`. */
export type Block = HardBlock | SoftBlock;

/** A terminal of the chip. */
export interface Pad {
  readonly name: string;
  /** A pad without a position adds nothing to the length of its nets. */
  readonly position?: Point;
  /** The pad's size, if the file gives one. `position` is then its centre. */
  readonly size?: Size;
  /** Whether it is a pin of a pad cell, and no port of the design. */
  readonly isCellPin?: boolean;
}

/** Where a net ends. */
export interface Pin {
  readonly on: "block" | "pad";
  /** Index into the design's `blocks` or `pads`. */
  readonly index: number;
  /** Offset from the centre of the unrotated block, as fractions of its width and height. */
  readonly dx: number;
  readonly dy: number;
  /** Whether the file marks this pin as the one that drives its net. */
  readonly output: boolean;
  /** Its name on the block's master. */
  readonly name?: string;
  /** @internal Whether only the pad's own record in a DEF names the net. */
  readonly isImplied?: boolean;
}

/** Pins that are wired together. */
export interface Net {
  readonly name?: string;
  readonly pins: readonly Pin[];
  /** Why the file shows that it has no connections: it is a rail, or all its pins are inputs. */
  readonly untimed?: "power" | "undriven";
  /** How many times its length counts in the search. Default 1. */
  readonly weight?: number;
  /** Whether it stands for paths through standard cells, from its first pin to each of the others. */
  readonly isTraced?: boolean;
}

/** What is to be floorplanned. Lengths are in the design's own unit. */
export interface Design {
  readonly name: string;
  readonly blocks: readonly Block[];
  readonly pads: readonly Pad[];
  readonly nets: readonly Net[];
  /** The die that the file gives. It is the default outline. */
  readonly outline?: Size;
  /** The rules in the design's own files. They hold beside the spec's, for all but the blocks that those files fix. */
  readonly rules?: Constraints;
  /** Those that come from the file's rows and the shape of its die, and so hold only on a die of `outline`. */
  readonly dieRules?: Constraints;
  /** How many cells were left out for not being macros. */
  readonly cellsLeftOut?: number;
  /** If standard cells were grouped into its soft blocks. */
  readonly cells?: CellGroups;
  /** @internal If they came with libraries: all that their timing and power depend on. */
  readonly gates?: Gates;
  /** @internal If it came as DEF or Verilog. */
  readonly originals?: Originals;
  /** What is needed to write it back as the DEF that it came from. The origin is in database units. */
  readonly def?: {
    readonly name: string;
    readonly unitsPerMicron: number;
    readonly origin: Point;
    /** The two characters around the index of a bus bit. Default "[]". */
    readonly busBits?: string;
  };
}

/** The block's area. For one that is not a rectangle, this is the area of its bounding box. */
export function blockArea(block: Block): number {
  return block.kind === "hard" ? block.width * block.height : block.area;
}

export function totalBlockArea(design: Design): number {
  return design.blocks.reduce((total, block) => total + blockArea(block), 0);
}

/** The area that the blocks cover. It is less than `totalBlockArea` if some are no rectangles. */
export function coveredArea({ blocks }: Design): number {
  return sum(
    blocks.map((block) => (block.kind === "hard" && block.shape ? sum(block.shape.map(areaOf)) : blockArea(block))),
  );
}

/** The narrowest and the widest that a block can be before rotation. */
export function widthRange(block: Block): [number, number] {
  if (block.kind === "hard") return [block.width, block.width];
  return [Math.sqrt(block.area * block.minAspect), Math.sqrt(block.area * block.maxAspect)];
}

/** The lowest and the tallest that a block can be before rotation. */
export function heightRange(block: Block): [number, number] {
  if (block.kind === "hard") return [block.height, block.height];
  return [Math.sqrt(block.area / block.maxAspect), Math.sqrt(block.area / block.minAspect)];
}

export function blockIndexByName(design: Pick<Design, "blocks">): Map<string, number> {
  return new Map(design.blocks.map((block, index) => [block.name, index]));
}

/** The constraint that fixes a block at this placement. Only a soft block takes its size from the placement. */
export function fixedAt({ name, kind }: Block, { x, y, orientation, size }: Placement): FixedBlock {
  return { block: name, x, y, orientation, ...(kind === "soft" && size) };
}
