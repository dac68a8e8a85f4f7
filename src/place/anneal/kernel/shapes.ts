/** The shapes and orientations that a block can take. Orientations are numbered as in the host: odd ones are turned. */
import { Block, Node } from "./records";

/** Keeps a rounding error in the area from adding a whole grid unit to a side. */
const ROUNDING_SLACK: f64 = 1e-9;
/** Longer than any block can be, and far from overflowing. */
const LONGEST_SIDE: f64 = 1e8;

/** The bits of the orientations that are not turned. */
const UPRIGHT = 0b01010101;

/** The sides of every slot are multiples of these. */
export let pitchX = 1;
export let pitchY = 1;

export function setPitch(x: i32, y: i32): void {
  pitchX = x;
  pitchY = y;
}

function roundUp(length: i32, pitch: i32): i32 {
  return pitch == 1 ? length : ((length + pitch - 1) / pitch) * pitch;
}

export function isSoft(block: Block): bool {
  return block.minWidth < block.maxWidth;
}

export function mayTurn(block: Block): bool {
  const allowed = block.rules.orientations;
  return (allowed & UPRIGHT) != 0 && (allowed & ~UPRIGHT) != 0;
}

/** This orientation if the block may have it, or else a mirror image of it, or else any. */
function nearestOrientation(block: Block, orientation: i32): i32 {
  const allowed = block.rules.orientations;
  if (allowed & (1 << orientation)) return orientation;
  const images = allowed & (UPRIGHT << (orientation & 1));
  return ctz(images != 0 ? images : allowed);
}

function padX(block: Block, turned: bool): i32 {
  return turned ? block.rules.turnedPadX : block.rules.padX;
}

/** The width of the block itself that comes nearest to filling a slot of this width. */
function bodyWidth(block: Block, turned: bool, slotWidth: i32): i32 {
  const wanted = slotWidth - padX(block, turned);
  return turned ? max(block.minHeight, min(block.maxHeight, wanted)) : max(block.minWidth, min(block.maxWidth, wanted));
}

function nearestWidth(block: Block, turned: bool, wanted: i32): i32 {
  return bodyWidth(block, turned, wanted) + padX(block, turned);
}

function otherBodySide(block: Block, side: i32): i32 {
  return <i32>Math.min(LONGEST_SIDE, Math.ceil(block.area / <f64>max(1, side) - ROUNDING_SLACK));
}

/** About the other side of the block's slot, given one side. */
export function otherSide(block: Block, side: i32): i32 {
  return block.rules.padY + otherBodySide(block, side - block.rules.padX);
}

/** Puts the block into the node, as near to this orientation and to the wanted width as it can get. */
export function shape(node: Node, block: Block, orientation: i32, wantedWidth: i32): void {
  node.block = block;
  node.orientation = nearestOrientation(block, orientation);
  const turned = (node.orientation & 1) == 1;
  node.width = roundUp(nearestWidth(block, turned, wantedWidth), pitchX);
  const height = otherBodySide(block, bodyWidth(block, turned, node.width));
  const padY = turned ? block.rules.turnedPadY : block.rules.padY;
  node.height = roundUp(max(turned ? block.minWidth : block.minHeight, height) + padY, pitchY);
}

/** Like `shape`, and turns the block if that brings it nearer to the wanted width. */
export function shapeOrTurn(node: Node, block: Block, wantedWidth: i32): void {
  const turned = (block.orientation & 1) == 1;
  const missAsIs = abs(nearestWidth(block, turned, wantedWidth) - wantedWidth);
  const missTurned = abs(nearestWidth(block, !turned, wantedWidth) - wantedWidth);
  shape(node, block, block.orientation ^ i32(missTurned < missAsIs && mayTurn(block)), wantedWidth);
}
