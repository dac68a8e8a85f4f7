/**
 * The optimiser's grid. Its coordinates are whole numbers, so that "touches" and "overlaps" are exact.
 *
 * Sizes are rounded up and the core down, so whatever is legal on the grid is legal in the design's own unit. The
 * grid's origin is the core's first point on the placement grid, and its die is the core.
 */
import { freeRects } from "../base/free-space.js";
import { areaOf, type Point, type Rect } from "../base/geometry.js";
import { largest, powerOfTen, sum } from "../base/numbers.js";
import { coveredArea, heightRange, widthRange } from "./design.js";
import { commonMeasure, firstTickFrom } from "./lattice.js";
import type { Problem } from "./problem.js";
import { isTied, partsOf } from "./rules.js";

/** A problem in grid units. Its `core` is not rounded, and its `outline` is. */
export interface GridProblem extends Problem {
  /** The placement grid: corners lie on multiples of this. It is 1 along an axis that has none. */
  readonly pitch: Point;
  /** Where no slot may lie: the keep-outs and the fixed blocks' slots, in disjoint pieces. */
  readonly obstacles: readonly Rect[];
  /**
   * How many shifters fit beside the area kept for standard cells. It is negative if the blocks alone take too much.
   */
  readonly mostShifters: number;
}

/** A length of the design is `scale` grid units, and the grid's origin lies at `origin`. */
export interface GridFrame {
  readonly scale: number;
  readonly origin: Point;
}

/** The grid has at least this many units across the design, and under ten times more: exact in 32-bit floats. */
const MIN_GRID_UNITS = 1e5;
/** All blocks end to end may be this many times the grid's span before 32-bit coordinates overflow. */
const MAX_SPANS_END_TO_END = 1000;

/** Whether the search must place something by the die's own coordinates or in a group, so that the whole die is in play. */
export function hasPlacedRules({ keepOuts, fixed, rules }: Problem): boolean {
  return keepOuts.length > 0 || fixed.some(Boolean) || rules.some((each) => isTied(each) || each.isGrouped);
}

/**
 * The unit is a power of ten, so that decimal sizes are exact and come back as decimals. With a placement grid it is a
 * power of ten times what the two pitches have in common.
 */
export function gridFrame(problem: Problem): GridFrame {
  const { channel, core, lattice } = problem;
  const lengths = problem.design.blocks.map((block, at) => {
    const margins = Math.max(channel.x, channel.y) + sum(Object.values(problem.rules[at].halo));
    return margins + Math.max(widthRange(block)[0], heightRange(block)[0]);
  });
  const pitches = [lattice.x, lattice.y].flatMap((ticks) => ticks?.pitch ?? []);
  const reach = core && hasPlacedRules(problem) ? Math.max(core.width, core.height) : 0;
  const strides = sum(lengths) + lengths.length * Math.max(0, ...pitches);
  const span = Math.max(problem.side, largest(lengths), ...pitches, strides / MAX_SPANS_END_TO_END, reach / 10);
  const measure = pitches.length > 0 ? pitches.reduce(commonMeasure) : 1;
  return {
    scale: powerOfTen(Math.ceil(Math.log10((MIN_GRID_UNITS * measure) / span))) / measure,
    origin: { x: firstTickFrom(core?.x ?? 0, lattice.x), y: firstTickFrom(core?.y ?? 0, lattice.y) },
  };
}

/** What keep-outs and blocks leave of the core. */
export function freeArea({ core, keepOuts, fixed, design }: Problem): number {
  if (!core) return Infinity;
  const taken = [...keepOuts, ...fixed.flatMap((rect, at) => (rect ? partsOf(design.blocks[at], rect) : []))];
  const movable = { ...design, blocks: design.blocks.filter((_, at) => !fixed[at]) };
  return sum(freeRects(taken, core).map(areaOf)) - coveredArea(movable);
}
