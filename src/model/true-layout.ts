/** From slots on the grid back to the true rectangles of blocks, shifters and domains. */
import { endOf, intersection, type Rect, X_AXIS, Y_AXIS } from "../base/geometry.js";
import { roundTo } from "../base/numbers.js";
import type { GridFrame, GridProblem } from "./grid.js";
import { growsToEdge } from "./groups.js";
import type { Layout, OrientedRect, Slot } from "./layout.js";
import type { Problem } from "./problem.js";
import { sizeNear, slotMargins, slotPadding } from "./slots.js";

/** A problem in the unit that the result is to have, and how the grid lies in it. */
export interface Target extends GridFrame {
  readonly unscaled: Problem;
}

/** Positions on a placement grid are rounded to so many digits, so that they print as decimals. */
const DIGITS = 14;

/** Converts a layout of slots to true rectangles. Without a `target`, the result stays in grid units. */
export function trueLayout(problem: GridProblem, slots: Layout, target?: Target): Layout {
  const { unscaled = problem, scale = 1, origin = { x: 0, y: 0 } } = target ?? {};
  const { design, fixed, core, lattice, shifter } = unscaled;
  const along = (axis: "x" | "y", position: number): number => {
    const exact = origin[axis] + position / scale;
    return lattice[axis] ? roundTo(exact, DIGITS) : exact;
  };

  function trueBlock({ x, y, width, orientation, body }: Slot, index: number): OrientedRect {
    const block = design.blocks[index];
    const { left, bottom } = slotMargins(problem, index, orientation);
    const bodyWidth = body?.width ?? width - slotPadding(problem, index, orientation % 2).width;
    const keepsBody = block.kind === "soft" && problem.rules[index].isGrouped;
    const size =
      keepsBody && body
        ? { width: body.width / scale, height: body.height / scale }
        : sizeNear(block, orientation, bodyWidth / scale);
    let rect = {
      x: along("x", x + left),
      y: along("y", y + bottom),
      width: size.width,
      height: size.height,
      orientation,
    };
    for (const [side, axis] of [
      ["right", X_AXIS],
      ["top", Y_AXIS],
    ] as const) {
      if (!core || !body?.sides.includes(side)) continue;
      // A block closes the fraction that rounding left. On a placement grid its corner must stay, so a soft one grows.
      const grows = keepsBody
        ? growsToEdge(problem, index, body, orientation)
        : block.kind === "soft" && lattice[axis.start];
      const key = grows ? axis.extent : axis.start;
      rect = { ...rect, [key]: endOf(core, axis) - rect[grows ? axis.start : axis.extent] };
    }
    return rect;
  }

  const blocks = slots.blocks.map((slot, index) => fixed[index] ?? trueBlock(slot, index));
  const shifters = new Map<number, Rect>();
  for (const [connection, { x, y }] of slots.shifters)
    shifters.set(connection, { x: along("x", x), y: along("y", y), width: shifter.width, height: shifter.height });
  const die = unscaled.outline ?? { width: slots.die.width / scale, height: slots.die.height / scale };
  const domains = slots.domains?.map(({ x, y, width, height, level }) => {
    // A domain that reaches the core's edge reaches the die's, since a fixed block may lie between the two.
    const left = x <= 0 ? 0 : origin.x + x / scale;
    const bottom = y <= 0 ? 0 : origin.y + y / scale;
    const rect = {
      x: left,
      y: bottom,
      width: x + width >= slots.die.width ? die.width : (x <= 0 ? origin.x : 0) + width / scale,
      height: y + height >= slots.die.height ? die.height : (y <= 0 ? origin.y : 0) + height / scale,
    };
    return { ...intersection(rect, { x: 0, y: 0, ...die }), level };
  });
  return { die, blocks, shifters, domains };
}
