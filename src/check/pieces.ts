/** What blocks and shifters cover, as rectangles with their owners. */
import type { Rect, Size } from "../base/geometry.js";
import { quote } from "../base/names.js";
import type { FixedBlock, Halo } from "../model/constraints.js";
import type { Design } from "../model/design.js";
import type { PlacedBlock, PlacedShifter } from "../model/floorplan.js";
import { turned } from "./pins.js";

/** A shifter, a block, or one rectangle of a block that is none. */
export interface Piece extends Rect {
  readonly owner: PlacedBlock | PlacedShifter;
  /** Whether the design's own file fixes its block, just where it lies. Such a block is a fact, not a choice. */
  readonly isGiven: boolean;
}

export const isBlock = (owner: Piece["owner"]): owner is PlacedBlock => "name" in owner;

export function labelOf(owner: Piece["owner"]): string {
  return isBlock(owner) ? quote(owner.name) : describeShifter(owner);
}

export function describeShifter({ net, driver, sink }: PlacedShifter): string {
  return `the shifter from ${quote(driver)} to ${quote(sink)} on net ${net}`;
}

/** `placed` holds the floorplan's blocks in the design's order. */
export function piecesOf(
  { blocks }: Design,
  placed: readonly PlacedBlock[],
  shifters: readonly PlacedShifter[],
  tolerance: number,
): Piece[] {
  const ofBlocks = placed.flatMap((owner, at) => {
    const block = blocks[at];
    const isGiven = block.placement?.isFixed === true && liesAt(owner, block.placement, tolerance);
    const parts = block.kind === "hard" && block.shape?.map((part) => partAsPlaced(part, block, owner));
    return (parts || [owner]).map(({ x, y, width, height }) => ({ x, y, width, height, owner, isGiven }));
  });
  return [...ofBlocks, ...shifters.map((owner) => ({ ...owner, owner, isGiven: false }))];
}

export function liesAt(
  placed: PlacedBlock,
  { x, y, orientation = "N" }: Omit<FixedBlock, "block">,
  tolerance: number,
): boolean {
  return (
    Math.abs(placed.x - x) <= tolerance && Math.abs(placed.y - y) <= tolerance && placed.orientation === orientation
  );
}

function partAsPlaced(part: Rect, block: Size, placed: PlacedBlock): Rect {
  const [a, b] = [0, 1].map((far) =>
    turned(
      { x: part.x + far * part.width - block.width / 2, y: part.y + far * part.height - block.height / 2 },
      placed,
    ),
  );
  return {
    x: placed.x + placed.width / 2 + Math.min(a.x, b.x),
    y: placed.y + placed.height / 2 + Math.min(a.y, b.y),
    width: Math.abs(a.x - b.x),
    height: Math.abs(a.y - b.y),
  };
}

/** A piece of a block with the block's halo around it. */
export function withHalo(piece: Rect, block: PlacedBlock, { left = 0, right = 0, bottom = 0, top = 0 }: Halo): Rect {
  const reaches = [turned({ x: -left, y: -bottom }, block), turned({ x: right, y: top }, block)];
  const xs = reaches.map(({ x }) => x);
  const ys = reaches.map(({ y }) => y);
  return {
    x: piece.x + Math.min(...xs),
    y: piece.y + Math.min(...ys),
    width: piece.width + Math.max(...xs) - Math.min(...xs),
    height: piece.height + Math.max(...ys) - Math.min(...ys),
  };
}
