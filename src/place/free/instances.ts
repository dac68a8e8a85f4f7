/** Instances: blocks and shifters in their true shapes, in whole grid units, with their legal footprints. */
import {
  AXES,
  type Bounds,
  endOf,
  intersection,
  lengthTolerance,
  movedBy,
  type Rect,
  type Size,
  X_AXIS,
} from "../../base/geometry.js";
import { geometric } from "../../base/numbers.js";
import { ceilToGrid, roundDown, roundedInwards, roundedOutwards, roundUp } from "../../base/rounding.js";
import type { Side } from "../../model/constraints.js";
import { type Block, blockArea, heightRange, type SoftBlock, widthRange } from "../../model/design.js";
import type { GridProblem } from "../../model/grid.js";
import { growsToEdge, isShapeOf, wholeSize } from "../../model/groups.js";
import type { OrientedRect } from "../../model/layout.js";
import { type BlockRules, type Margins, NO_MARGINS, partsOf, sidesAlong, turnedMargins } from "../../model/rules.js";
import { sizeNear } from "../../model/slots.js";

/** One shape and orientation of an instance, with the positions that are legal for it on an empty die. */
export interface Footprint extends Size {
  readonly orientation: number;
  /** The size of the block itself, where the result is to have just that and not one worked out from the width. */
  readonly trueSize?: Size;
  /** The sides of the core that it touches. */
  readonly sides: readonly Side[];
  /** What it covers, from its lower left corner. */
  readonly parts: readonly Rect[];
  readonly halo: Margins;
  /** Where that corner may lie. The bounds are on the placement grid. */
  readonly range: Bounds;
}

export interface Instance {
  /** Channels lie between blocks, and shifters may use them. */
  readonly isBlock: boolean;
  readonly isFixed: boolean;
  /** One for each orientation and edge that it can have. There are none if it fits nowhere. */
  readonly footprints: readonly Footprint[];
  /** For a soft block: the same footprint as near to this width as can be. */
  readonly reshape?: (footprint: Footprint, width: number) => Footprint;
  readonly barred: readonly Rect[];
}

/** On a placement grid, only some widths let a soft block reach the far edge. So many are tried. */
const WIDTHS_TRIED = 24;

/** With `size`, the block has that size as placed, and no other. */
export function blockInstance(problem: GridProblem, die: Size, index: number, size?: Size): Instance {
  const block = problem.design.blocks[index];
  const rules = problem.rules[index];
  const fixed = problem.fixed[index];
  if (fixed) return { isBlock: true, isFixed: true, footprints: [fixedFootprint(block, rules, fixed)], barred: [] };
  const reshape = (footprint: Footprint, width: number): Footprint =>
    movableFootprint(problem, die, index, { orientation: footprint.orientation, sides: footprint.sides, width }) ??
    footprint;
  const orientations = rules.orientations.filter((orientation) => !size || isShapeOf(block, size, orientation));
  return {
    isBlock: true,
    isFixed: false,
    footprints: orientations.flatMap((orientation) =>
      rules.edges.flatMap((sides) => anyFootprint(problem, die, index, { orientation, sides, size }) ?? []),
    ),
    reshape: block.kind === "soft" && !size ? reshape : undefined,
    barred: rules.barred,
  };
}

/** What decides a footprint of a movable block. A soft block follows the width if it can, and the size always. */
type Wish = Pick<Footprint, "orientation" | "sides" | "width"> & { readonly size?: Size };

export function shifterInstance(problem: GridProblem, die: Size, connection: number): Instance {
  const { driver, sink } = problem.connections[connection];
  const size = { width: ceilToGrid(problem.shifter.width), height: ceilToGrid(problem.shifter.height) };
  const range = cornerRange(problem, { x: 0, y: 0, ...die }, size);
  const footprint = { ...size, orientation: 0, sides: [], parts: [{ x: 0, y: 0, ...size }], halo: NO_MARGINS, range };
  const foreign = problem.fences.filter(({ members }) => !members.has(driver.index) && !members.has(sink.index));
  return {
    isBlock: false,
    isFixed: false,
    footprints: isEmpty(range) ? [] : [footprint],
    barred: foreign.flatMap(({ rects }) => rects),
  };
}

function fixedFootprint(block: Block, { halo }: BlockRules, rect: OrientedRect): Footprint {
  const { x, y, width, height } = roundedOutwards(rect);
  const { orientation } = rect;
  return {
    width,
    height,
    orientation,
    sides: [],
    parts: partsOf(block, rect).map((part) => movedBy(roundedOutwards(part), -x, -y)),
    halo: turnedMargins(halo, orientation),
    range: { minX: x, minY: y, maxX: x, maxY: y },
  };
}

/** A soft block is square if it can be. */
function anyFootprint(
  problem: GridProblem,
  die: Size,
  index: number,
  wish: Omit<Wish, "width">,
): Footprint | undefined {
  const block = problem.design.blocks[index];
  const [narrowest, widest] = wish.orientation % 2 === 1 ? heightRange(block) : widthRange(block);
  const footprintAt = (width: number): Footprint | undefined =>
    movableFootprint(problem, die, index, { ...wish, width });
  let footprint = footprintAt(Math.sqrt(blockArea(block)));
  for (let step = 0; !footprint && block.kind === "soft" && step <= WIDTHS_TRIED; step++)
    footprint = footprintAt(geometric(narrowest, widest, step / WIDTHS_TRIED));
  return footprint;
}

/** Undefined if the block cannot lie so, whatever else is on the die. */
function movableFootprint(problem: GridProblem, die: Size, index: number, wish: Wish): Footprint | undefined {
  const { orientation, sides } = wish;
  const block = problem.design.blocks[index];
  const rules = problem.rules[index];
  const whole = { x: 0, y: 0, ...die };
  const { core = whole } = problem;
  const cage = roundedInwards(intersection(rules.cage ?? whole, whole));
  const width = Math.min(cage.width, Math.max(Math.round(wish.width), roundUp(blockArea(block) / cage.height)));
  const exact =
    block.kind === "soft" ? softSize(problem, die, index, block, { ...wish, width }) : sizeNear(block, orientation, 0);
  if (!exact) return undefined;
  const size = { width: ceilToGrid(exact.width), height: ceilToGrid(exact.height) };
  const range = { ...cornerRange(problem, cage, size) };
  // A block on the far edge is moved there in the end, by the fraction of a unit that rounding left.
  const shift = { x: 0, y: 0 };
  const tolerance = lengthTolerance(problem.side);
  for (const axis of AXES) {
    const [low, high] = axis === X_AXIS ? (["minX", "maxX"] as const) : (["minY", "maxY"] as const);
    const [onLow, onHigh] = sidesAlong(axis).map((side) => sides.includes(side));
    if (onLow && Math.abs(core[axis.start]) > tolerance) return undefined;
    if (onLow) range[high] = Math.min(range[high], 0);
    if (!onHigh) continue;
    range[low] = Math.max(range[low], die[axis.extent] - size[axis.extent]);
    shift[axis.start] = endOf(core, axis) - exact[axis.extent] - range[low];
    if (problem.lattice[axis.start] && (block.kind === "hard" || rules.isGrouped) && shift[axis.start] > tolerance)
      return undefined;
    if (rules.cage && endOf(rules.cage, axis) < endOf(core, axis) - tolerance) return undefined;
  }
  if (isEmpty(range)) return undefined;
  const box = { x: 0, y: 0, ...size };
  const parts =
    block.kind === "hard" && block.shape
      ? partsOf(block, { ...shift, width: exact.width, height: exact.height, orientation }).map((part) =>
          intersection(roundedOutwards(part), box),
        )
      : [box];
  const halo = { ...turnedMargins(rules.halo, orientation) };
  if (!rules.isGrouped) return { ...size, orientation, sides, parts, halo, range };
  // That last move would open a gap to a block that abuts this one from behind, so none may.
  const moves = !growsToEdge(problem, index, size, orientation);
  if (moves && shift.x > tolerance) halo.left ||= 1;
  if (moves && shift.y > tolerance) halo.bottom ||= 1;
  const trueSize = { width: exact.width, height: exact.height };
  return { ...size, trueSize, orientation, sides, parts, halo, range };
}

/** On the far edge and a placement grid, a soft block grows until its corner is on the grid, if its aspect allows. */
function softSize(problem: GridProblem, die: Size, index: number, block: SoftBlock, wish: Wish): Size | undefined {
  const { lattice, pitch, rules } = problem;
  const { orientation, sides } = wish;
  if (rules[index].isGrouped) return wish.size ?? wholeSize(problem, block, orientation, wish.width);
  const wider = lattice.x && sides.includes("right");
  const taller = lattice.y && sides.includes("top");
  const least = sizeNear(block, orientation, wish.width);
  if (!wider && !taller) return least;
  const width = wider ? die.width - roundDown(die.width - least.width, pitch.x) : ceilToGrid(least.width);
  const height = taller ? die.height - roundDown(die.height - block.area / width, pitch.y) : block.area / width;
  // Either side may yet grow by the last fraction of a unit.
  const aspects = [(width + 1) / height, width / (height + 1)].map((ratio) => (orientation % 2 ? 1 / ratio : ratio));
  const isInBounds = aspects.every((aspect) => aspect >= block.minAspect && aspect <= block.maxAspect);
  return isInBounds && sizeNear(block, orientation, width).width === width ? { width, height } : undefined;
}

function cornerRange({ pitch }: GridProblem, cage: Rect, { width, height }: Size): Bounds {
  return {
    minX: roundUp(cage.x, pitch.x),
    minY: roundUp(cage.y, pitch.y),
    maxX: roundDown(cage.x + cage.width - width, pitch.x),
    maxY: roundDown(cage.y + cage.height - height, pitch.y),
  };
}

function isEmpty({ minX, minY, maxX, maxY }: Bounds): boolean {
  return !(minX <= maxX && minY <= maxY);
}
