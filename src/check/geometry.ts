/** Checks shapes, the die's edge and overlaps. */
import type { Size } from "../base/geometry.js";
import { quote } from "../base/names.js";
import type { Block } from "../model/design.js";
import type { Floorplan, PlacedBlock } from "../model/floorplan.js";
import { closePairs, holds } from "./boxes.js";
import { describeShifter, labelOf, type Piece } from "./pieces.js";
import { agree, type Violation } from "./violation.js";

export function* checkShape(block: Block, placed: PlacedBlock): Generator<Violation> {
  const isTurned = /[WE]$/.test(placed.orientation);
  const [width, height] = isTurned ? [placed.height, placed.width] : [placed.width, placed.height];
  const found = `${quote(block.name)} is ${placed.width} x ${placed.height} in orientation ${placed.orientation}`;
  if (block.kind === "hard") {
    if (agree(width, block.width) && agree(height, block.height)) return;
    yield { kind: "shape", message: `${found}, but the block is ${block.width} x ${block.height}` };
    return;
  }
  const atMost = (a: number, b: number): boolean => a <= b || agree(a, b);
  if (!(width > 0 && atMost(block.area, width * height))) {
    yield { kind: "shape", message: `${found}, less than its area of ${block.area}` };
  } else if (!(atMost(block.minAspect, width / height) && atMost(width / height, block.maxAspect))) {
    yield { kind: "shape", message: `${found}, outside its aspect bounds of ${block.minAspect} to ${block.maxAspect}` };
  }
}

export function* checkPlacement(
  { shifters, die }: Pick<Floorplan, "shifters" | "die">,
  pieces: readonly Piece[],
  shifterSize: Size,
  tolerance: number,
): Generator<Violation> {
  for (const shifter of shifters) {
    if (agree(shifter.width, shifterSize.width) && agree(shifter.height, shifterSize.height)) continue;
    const sizes = `${shifter.width} x ${shifter.height}, not ${shifterSize.width} x ${shifterSize.height}`;
    yield { kind: "shape", message: `${describeShifter(shifter)} is ${sizes}` };
  }
  for (const piece of pieces) {
    if (!piece.isGiven && !holds({ x: 0, y: 0, ...die }, piece, tolerance))
      yield { kind: "outside", message: `${labelOf(piece.owner)} is not inside the die` };
  }
  for (const { a, b, sharedX, sharedY } of closePairs(pieces, 0)) {
    if (sharedX > tolerance && sharedY > tolerance)
      yield { kind: "overlap", message: `${labelOf(pieces[a].owner)} overlaps ${labelOf(pieces[b].owner)}` };
  }
}
