/**
 * Shapes soft blocks so that a nearly legal layout fits its die, with every block keeping its neighbours.
 *
 * Problem: in a full die the last overflow goes only if whole chains of blocks change their shapes together, which no
 * single move does. With the order of the blocks held, the die's width and height are longest paths, and convex in the
 * logarithms of the blocks' widths.
 *
 * Invariant: the longest paths are smoothed, so that each block has a share in each. A block gets narrower if it adds
 * more to the width than to the height, and wider otherwise. The smoothing fades. Between rounds the blocks are packed,
 * and the order of those that lie diagonally is chosen anew.
 *
 * Cost: for each step, two passes over the pairs of near blocks.
 *
 * Source: the shaping problem of Young, Chu, Luk and Wong, Handling soft modules in general nonslicing floorplan using
 * Lagrangian relaxation (2001).
 */
import { AXES, type Axis, boundsOf, centreOf, type Rect, type Size } from "../../base/geometry.js";
import { clamp, geometric, indices, largest } from "../../base/numbers.js";
import { ceilToGrid } from "../../base/rounding.js";
import { type Block, blockArea, heightRange, widthRange } from "../../model/design.js";
import { type GridProblem, hasPlacedRules } from "../../model/grid.js";
import type { OrientedRect } from "../../model/layout.js";
import { sizeNear, slotsAreExact } from "../../model/slots.js";
import { type ConstraintGraph, earliestStarts, latestStarts } from "../constraint-graph.js";
import { gapAlong, indexRects } from "../rects.js";
import { SHAPING } from "./tuning.js";

/** The order of the blocks along one axis, and their smoothed longest paths. */
class Chains implements ConstraintGraph {
  /** By block: how much of the smoothed longest path runs through it, from 0 to 1. */
  readonly shares: Float64Array;
  readonly order: number[];
  readonly before: number[][];
  private readonly ends: Float64Array;

  constructor(
    rects: readonly Rect[],
    private readonly axis: Axis,
  ) {
    this.order = indices(rects.length).sort((a, b) => centreOf(rects[a])[axis.start] - centreOf(rects[b])[axis.start]);
    this.before = rects.map(() => []);
    this.shares = new Float64Array(rects.length);
    this.ends = new Float64Array(rects.length);
  }

  /** Sets the shares, and returns the smoothed length. */
  smoothLength(extents: Float64Array, smoothing: number): number {
    const { order, before, ends, shares } = this;
    const softMax = (blocks: readonly number[]): number => {
      let most = 0;
      for (const block of blocks) most = Math.max(most, ends[block]);
      let total = blocks.length === 0 ? 1 : 0;
      for (const block of blocks) total += weightOf(ends[block] - most, smoothing);
      return most + smoothing * Math.log(total);
    };
    for (const block of order) ends[block] = softMax(before[block]) + extents[block];
    const length = softMax(order);
    for (const block of order) shares[block] = weightOf(ends[block] - length, smoothing);
    for (let at = order.length - 1; at >= 0; at--) {
      const block = order[at];
      const start = ends[block] - extents[block];
      for (const other of before[block]) shares[other] += shares[block] * weightOf(ends[other] - start, smoothing);
    }
    return length;
  }

  /** For new sizes: the starts nearest to the present ones that keep the order, inside the die if possible. */
  pack(rects: readonly Rect[], sizes: readonly Size[], die: Size): { starts: number[]; length: number } {
    const { axis } = this;
    const extents = sizes.map((size) => size[axis.extent]);
    const limits = sizes.map(() => die[axis.extent]);
    const latest = latestStarts(this, extents, limits);
    const least = rects.map((rect, block) => Math.max(0, Math.min(rect[axis.start], latest[block])));
    const starts = earliestStarts(this, extents, least);
    return { starts, length: largest(starts.map((start, block) => start + extents[block])) };
  }
}

/** A path that is shorter than the longest by 20 times the smoothing has no weight worth computing. */
const NEGLIGIBLE = -20;

function weightOf(shortfall: number, smoothing: number): number {
  return shortfall < NEGLIGIBLE * smoothing ? 0 : Math.exp(shortfall / smoothing);
}

/** Each two near blocks keep their order along the axis on which they are farther apart. */
function chainsOf(rects: readonly Rect[], reach: number): Chains[] {
  const chains = AXES.map((axis) => new Chains(rects, axis));
  const tree = indexRects(rects);
  rects.forEach((rect, block) => {
    for (const { index } of tree.search(boundsOf(rect, reach))) {
      if (index <= block) continue;
      const [gapX, gapY] = AXES.map((axis) => gapAlong(rect, rects[index], axis));
      const along = gapX >= gapY ? 0 : 1;
      const isFirst = centreOf(rect)[AXES[along].start] <= centreOf(rects[index])[AXES[along].start];
      chains[along].before[isFirst ? index : block].push(isFirst ? block : index);
    }
  });
  return chains;
}

/** The blocks in whole units, inside the die if that was reached. `length` is the side of the mean block. */
export function shapeToFit(
  blocks: readonly Block[],
  first: readonly OrientedRect[],
  die: Size,
  length: number,
  isOver?: (done: number) => boolean,
): readonly OrientedRect[] {
  const [widths, heights] = AXES.map((axis) => Float64Array.from(first, (rect) => rect[axis.extent]));
  const ranges = blocks.map((block, at) => (first[at].orientation % 2 === 1 ? heightRange(block) : widthRange(block)));
  const areas = blocks.map(blockArea);
  let rects = first;
  /** What a unit of width costs, over a unit of height. */
  let widthCost = 1;
  for (let round = 0; round < SHAPING.rounds && !isOver?.(round / SHAPING.rounds); round++) {
    const [across, up] = chainsOf(rects, SHAPING.reach * length);
    const smoothing = length * geometric(SHAPING.firstSmoothing, SHAPING.lastSmoothing, round / (SHAPING.rounds - 1));
    const stepSize = (SHAPING.stepShare * smoothing) / length;
    for (let step = 0; step < SHAPING.stepsPerRound; step++) {
      const excess =
        across.smoothLength(widths, smoothing) / die.width - up.smoothLength(heights, smoothing) / die.height;
      widthCost = clamp(widthCost * Math.exp(SHAPING.widthCostRate * excess), 1 / 2, 2);
      for (let block = 0; block < blocks.length; block++) {
        const inWidth = (widthCost * across.shares[block] * widths[block]) / die.width;
        const inHeight = (up.shares[block] * heights[block]) / die.height;
        const widening = (inHeight - inWidth) / (inHeight + inWidth + SHAPING.idleShare / blocks.length);
        const change = stepSize * (widening - SHAPING.commonShare * Math.tanh(excess / stepSize));
        widths[block] = clamp(widths[block] * (1 + change), ranges[block][0], ranges[block][1]);
        heights[block] = areas[block] / widths[block];
      }
    }
    const exact = blocks.map((block, at) => sizeNear(block, first[at].orientation, Math.round(widths[at])));
    const sizes = exact.map(({ width, height }) => ({ width: ceilToGrid(width), height: ceilToGrid(height) }));
    const x = across.pack(rects, sizes, die);
    const y = up.pack(rects, sizes, die);
    rects = rects.map(({ orientation }, at) => ({ x: x.starts[at], y: y.starts[at], ...sizes[at], orientation }));
    if (x.length <= die.width && y.length <= die.height) break;
  }
  return rects;
}

export function isMostlySoft({ design: { blocks } }: GridProblem): boolean {
  return 2 * blocks.filter(({ kind }) => kind === "soft").length > blocks.length;
}

/** Shaping knows only the die's walls and the order of the blocks, and needs enough soft ones in every chain. */
export function canBeShaped(problem: GridProblem): boolean {
  return isMostlySoft(problem) && problem.outline !== undefined && slotsAreExact(problem) && !hasPlacedRules(problem);
}
