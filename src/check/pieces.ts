/** What blocks and shifters cover, as rectangles with their owners. */
import type { Point, Rect, Size } from "../base/geometry.js";
import { quote } from "../base/names.js";
import type { FixedBlock, Halo } from "../model/constraints.js";
import type { Design } from "../model/design.js";
import type { PlacedBlock, PlacedShifter } from "../model/floorplan.js";
import { turned } from "./pins.js";

/** A shifter, a rectangular block, or one of the rectangles that make up a block of another shape. */
export interface Piece extends Rect {
  readonly owner: PlacedBlock | PlacedShifter;
  /** Whether the design's file fixes its block just where it lies. The die's edge and the file's rules do not bind it then. */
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
  { blocks }: Pick<Design, "blocks">,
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
  placed: Pick<PlacedBlock, "x" | "y" | "orientation">,
  { x, y, orientation = "N" }: Omit<FixedBlock, "block">,
  tolerance: number,
): boolean {
  return (
    Math.abs(placed.x - x) <= tolerance && Math.abs(placed.y - y) <= tolerance && placed.orientation === orientation
  );
}

/** The rectangle between two opposite corners, after both have turned with a block. */
function turnedBox(corner: Point, opposite: Point, block: PlacedBlock): Rect {
  const a = turned(corner, block);
  const b = turned(opposite, block);
  return { x: Math.min(a.x, b.x), y: Math.min(a.y, b.y), width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
}

function partAsPlaced(part: Rect, block: Size, placed: PlacedBlock): Rect {
  const fromCentre = { x: part.x - block.width / 2, y: part.y - block.height / 2 };
  const box = turnedBox(fromCentre, { x: fromCentre.x + part.width, y: fromCentre.y + part.height }, placed);
  return { ...box, x: placed.x + placed.width / 2 + box.x, y: placed.y + placed.height / 2 + box.y };
}

/** A piece of a block with the block's halo around it. */
export function withHalo(piece: Rect, block: PlacedBlock, halo: Partial<Halo> = {}): Rect {
  const { left = 0, right = 0, bottom = 0, top = 0 } = halo;
  const { x, y, width, height } = turnedBox({ x: -left, y: -bottom }, { x: right, y: top }, block);
  return { x: piece.x + x, y: piece.y + y, width: piece.width + width, height: piece.height + height };
}
