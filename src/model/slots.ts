/**
 * Slots: blocks and shifters as the annealer and the sliding see them.
 *
 * A slot is a block with its halo, and with the channel to its right and above it, rounded up to the placement grid.
 * Blocks whose slots are disjoint therefore keep all those rules. The converse does not hold, since halos may overlap:
 * `place/free` works on the true shapes, and may leave slots that overlap.
 *
 *     +--------------------+
 *     |    halo, channel   |
 *     |   +-----------+    |
 *     |   |   body    |    |
 *     |   +-----------+    |
 *     +--------------------+
 */
import { intersection, type Rect, type Size } from "../base/geometry.js";
import { clamp, largest } from "../base/numbers.js";
import { ceilToGrid, roundedInwards, roundedOutwards, roundUp } from "../base/rounding.js";
import { type Block, heightRange, widthRange } from "./design.js";
import type { GridProblem } from "./grid.js";
import type { OrientedRect, Slot } from "./layout.js";
import type { Problem } from "./problem.js";
import { hasHalo, type Margins, partsOf, turnedMargins, withMargins } from "./rules.js";

export function shifterSlot({ shifter, pitch }: GridProblem): Size {
  return { width: roundUp(ceilToGrid(shifter.width), pitch.x), height: roundUp(ceilToGrid(shifter.height), pitch.y) };
}

/** What a slot adds around its block in this orientation. The left and the bottom are multiples of the pitch. */
export function slotMargins({ rules, channel, pitch }: GridProblem, block: number, orientation: number): Margins {
  const { left, right, bottom, top } = turnedMargins(rules[block].halo, orientation);
  return {
    left: roundUp(left, pitch.x),
    bottom: roundUp(bottom, pitch.y),
    right: Math.max(right, channel.x),
    top: Math.max(top, channel.y),
  };
}

/** What the annealer adds to the size of a block that is turned or not: enough for each of its mirror images. */
export function slotPadding(problem: GridProblem, block: number, turn: number): Size {
  const images = [0, 2, 4, 6].map((mirror) => slotMargins(problem, block, mirror + turn));
  return {
    width: largest(images.map(({ left, right }) => left + right)),
    height: largest(images.map(({ bottom, top }) => bottom + top)),
  };
}

/** The slot of a block, or of a part of one, that lies anywhere. */
export function slotAround(problem: GridProblem, block: number, body: OrientedRect): Slot {
  const { orientation } = body;
  const padded = withMargins(roundedOutwards(body), slotMargins(problem, block, orientation));
  return { ...roundedOutwards(padded, problem.pitch), orientation };
}

/** The keep-outs, and the slots around all parts of the fixed blocks. */
export function takenSlots(problem: GridProblem): Rect[] {
  const fixed = problem.fixed.flatMap((rect, block) =>
    rect
      ? partsOf(problem.design.blocks[block], rect).map((part) => slotAround(problem, block, { ...rect, ...part }))
      : [],
  );
  return [...problem.keepOuts.map((rect) => roundedOutwards(rect, problem.pitch)), ...fixed];
}

/** Where blocks' slots may lie. Their channels may stick out of the die. */
export function roomForSlots({ channel }: Problem, die: Size): Rect {
  return { x: 0, y: 0, width: die.width + channel.x, height: die.height + channel.y };
}

/** The part of that room which is open to this block's slot. */
export function slotCage(problem: GridProblem, block: number, die: Size): Rect {
  const { cage } = problem.rules[block];
  const room = roomForSlots(problem, die);
  const open = cage ? intersection(room, { ...roomForSlots(problem, cage), x: cage.x, y: cage.y }) : room;
  return roundedInwards(open, problem.pitch);
}

/** Whether every slot is just its block, so that slots overlap or stick out only if blocks do. */
export function slotsAreExact({ design, rules, channel, pitch }: GridProblem): boolean {
  const isShaped = design.blocks.some((block) => block.kind === "hard" && block.shape);
  return !isShaped && !rules.some(hasHalo) && channel.x + channel.y === 0 && pitch.x * pitch.y === 1;
}

/** The block within its slot, in whole grid units. */
export function bodyOf(problem: GridProblem, block: number, slot: Slot): OrientedRect {
  const { orientation } = slot;
  const { left, bottom } = slotMargins(problem, block, orientation);
  const size =
    slot.body ??
    sizeNear(
      problem.design.blocks[block],
      orientation,
      slot.width - slotPadding(problem, block, orientation % 2).width,
    );
  return {
    x: slot.x + left,
    y: slot.y + bottom,
    width: ceilToGrid(size.width),
    height: ceilToGrid(size.height),
    orientation,
  };
}

/** The size of a block in this orientation whose width comes nearest to the wanted one. */
export function sizeNear(block: Block, orientation: number, wantedWidth: number): Size {
  const isTurned = orientation % 2 === 1;
  if (block.kind === "hard") return isTurned ? { width: block.height, height: block.width } : block;
  const width = clamp(wantedWidth, ...(isTurned ? heightRange(block) : widthRange(block)));
  return { width, height: block.area / width };
}

/** The blocks at about the size of their slots. */
export function slotBlocks(problem: GridProblem): Block[] {
  const { pitch } = problem;
  return problem.design.blocks.map((block, at) => {
    const { width, height } = slotPadding(problem, at, 0);
    if (block.kind === "soft")
      return { ...block, area: block.area + Math.sqrt(block.area) * (width + height) + width * height };
    const along = (length: number, step: number): number => (step > 1 ? roundUp(length, step) : length);
    return { ...block, width: along(block.width + width, pitch.x), height: along(block.height + height, pitch.y) };
  });
}

/** The same rectangle at the nearest point of the placement grid. Slots that were disjoint stay so. */
export function snapped<T extends Rect>({ pitch }: GridProblem, rect: T): T {
  return { ...rect, x: pitch.x * Math.round(rect.x / pitch.x), y: pitch.y * Math.round(rect.y / pitch.y) };
}
