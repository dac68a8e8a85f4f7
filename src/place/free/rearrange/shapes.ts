/** The slots that a block may have in a rearrangement: their sizes, and the places that its own rules leave them. */
import { type Axis, type Rect, type Size, X_AXIS } from "../../../base/geometry.js";
import { clamp, indices, leastBy } from "../../../base/numbers.js";
import { ceilToGrid, roundDown, roundUp } from "../../../base/rounding.js";
import type { Side } from "../../../model/constraints.js";
import { blockArea } from "../../../model/design.js";
import type { GridProblem } from "../../../model/grid.js";
import { commonSize, isShapeOf, wholeSize } from "../../../model/groups.js";
import type { OrientedRect } from "../../../model/layout.js";
import { sizeNear, slotCage, slotPadding } from "../../../model/slots.js";

/** The size of a slot, with the orientation and the size of the block in it. */
export interface Shape extends Size {
  readonly orientation: number;
  readonly body: Size;
}

export interface ShapedSlot extends OrientedRect {
  readonly shape: Shape;
}

export function slotOf(shape: Shape, x: number, y: number): ShapedSlot {
  return { x, y, width: shape.width, height: shape.height, orientation: shape.orientation, shape };
}

export class Shapes {
  /** By block: its `sameShape` group, if it has one. */
  readonly twinsOf: readonly (readonly number[] | undefined)[];
  /** By block: where its slot must lie, and what the slot adds to its size, upright and on its side. */
  private readonly cages: readonly Rect[];
  private readonly paddings: readonly (readonly Size[])[];

  constructor(
    private readonly problem: GridProblem,
    die: Size,
  ) {
    const blocks = indices(problem.rules.length);
    this.twinsOf = blocks.map((block) => problem.sameShape.find((group) => group.includes(block)));
    this.cages = blocks.map((block) => slotCage(problem, block, die));
    this.paddings = blocks.map((block) => [0, 1].map((turn) => slotPadding(problem, block, turn)));
  }

  around(block: number, body: Size, orientation: number): Shape {
    const { pitch } = this.problem;
    const padding = this.paddings[block][orientation % 2];
    const width = roundUp(ceilToGrid(body.width) + padding.width, pitch.x);
    const height = roundUp(ceilToGrid(body.height) + padding.height, pitch.y);
    return { width, height, orientation, body };
  }

  /** The shape in this orientation whose extent along the axis is nearest to the wanted one. */
  near(block: number, orientation: number, axis: Axis, extent: number): Shape | undefined {
    const { problem } = this;
    const master = problem.design.blocks[block];
    const width = this.bodyWidth(block, orientation, axis, extent);
    const body =
      master.kind === "soft" && problem.rules[block].isGrouped
        ? wholeSize(problem, master, orientation, width)
        : sizeNear(master, orientation, width);
    return body && this.around(block, body, orientation);
  }

  /** Like `near`, but the size that the block's twins can all have too. */
  commonNear(block: number, orientation: number, axis: Axis, extent: number): Size | undefined {
    return commonSize(this.problem, this.twinsOf[block] ?? [block], this.bodyWidth(block, orientation, axis, extent));
  }

  /** The shape around a block of this size, in the present orientation if that allows it. */
  withBody(block: number, body: Size, present: number): Shape | undefined {
    const { design, rules } = this.problem;
    const orientation = [present, ...rules[block].orientations].find((each) =>
      isShapeOf(design.blocks[block], body, each),
    );
    return orientation === undefined ? undefined : this.around(block, body, orientation);
  }

  /** The slot nearest to this corner that lies in the block's cage, on its edge and on the placement grid. */
  slotNear(block: number, shape: Shape, x: number, y: number): ShapedSlot {
    const { pitch, rules } = this.problem;
    const cage = this.cages[block];
    const lastX = Math.max(cage.x, roundDown(cage.x + cage.width - shape.width, pitch.x));
    const lastY = Math.max(cage.y, roundDown(cage.y + cage.height - shape.height, pitch.y));
    const nearX = clamp(pitch.x * Math.round(x / pitch.x), cage.x, lastX);
    const nearY = clamp(pitch.y * Math.round(y / pitch.y), cage.y, lastY);
    const { edges } = rules[block];
    if (edges[0].length === 0) return slotOf(shape, nearX, nearY);
    const touching = (sides: readonly Side[]): ShapedSlot =>
      slotOf(
        shape,
        sides.includes("left") ? cage.x : sides.includes("right") ? lastX : nearX,
        sides.includes("bottom") ? cage.y : sides.includes("top") ? lastY : nearY,
      );
    if (edges.length === 1) return touching(edges[0]);
    const slots = edges.map(touching);
    return leastBy(slots, (slot) => Math.abs(slot.x - nearX) + Math.abs(slot.y - nearY)) ?? slots[0];
  }

  fitsCage(block: number, { width, height }: Size): boolean {
    return width <= this.cages[block].width && height <= this.cages[block].height;
  }

  /** The width of a block whose slot has this extent. It is rounded so that the slot gets no longer than that. */
  private bodyWidth(block: number, orientation: number, axis: Axis, extent: number): number {
    const { width, height } = this.paddings[block][orientation % 2];
    if (axis === X_AXIS) return Math.floor(extent - width);
    return Math.ceil(blockArea(this.problem.design.blocks[block]) / Math.max(1, Math.floor(extent - height)));
  }
}
