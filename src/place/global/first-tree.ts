/**
 * A first B*-tree for a region, whose packing resembles the global placement.
 *
 * Invariant: nodes are made in preorder while the contour is kept, so each block is chosen knowing where it will land:
 * the one that wants to be there most, with a bias to those that want to be low, so that none is left behind.
 *
 * Cost: quadratic in the blocks of the region.
 */
import type { Size } from "../../base/geometry.js";
import { clamp, leastBy } from "../../base/numbers.js";
import { ceilToGrid } from "../../base/rounding.js";
import { type Block, blockArea, heightRange, widthRange } from "../../model/design.js";
import { turnsOf } from "../../model/rules.js";
import type { Region, TreeInput } from "./regions.js";
import { FIRST_TREES } from "./tuning.js";

/** A node of a B*-tree in preorder. `depth` counts the blocks from the region's left wall up to this one. */
export interface TreeNode {
  readonly block: number;
  readonly depth: number;
  readonly orientation: number;
  readonly width: number;
}

interface Candidate extends Size {
  readonly block: number;
  readonly orientation: number;
}

/** A stretch of the contour, from the end of the one before it. */
interface ContourSegment {
  readonly end: number;
  readonly top: number;
}

export function firstTree({ blocks, centres, rules }: TreeInput, { rect, members }: Region): TreeNode[] {
  const tree: TreeNode[] = [];
  let waiting = members.flatMap((block) =>
    candidatesFor(blocks[block], block).filter((_, turn) => turnsOf(rules[block])[turn]),
  );
  let contour: ContourSegment[] = [{ end: Infinity, top: 0 }];

  /** The height at which a block would come to rest, and the mean gap under it. */
  function landing(x: number, width: number): { y: number; gap: number } {
    let y = 0;
    let covered = 0;
    let start = 0;
    for (const { end, top } of contour) {
      const overlap = Math.min(end, x + width) - Math.max(start, x);
      start = end;
      if (overlap <= 0) continue;
      y = Math.max(y, top);
      covered += overlap * top;
    }
    return { y, gap: y - covered / width };
  }

  function costAt({ block, width, height }: Candidate, x: number): number {
    const { y, gap } = landing(x, width);
    const sideways = Math.abs(centres[block].x - rect.x - x - width / 2);
    const outside = Math.max(0, x + width - rect.width) + Math.max(0, y + height - rect.height);
    return (
      sideways +
      FIRST_TREES.lowFirstWeight * (centres[block].y - Math.sqrt(width * height) / 2) +
      FIRST_TREES.gapWeight * (gap + outside)
    );
  }

  /** Stacks blocks against the edge at `x` until it is covered up to `enough`. */
  function stack(x: number, depth: number, enough: number): void {
    while (landing(x, 1).y < enough) {
      const fitting = depth === 1 ? waiting : waiting.filter(({ width }) => x + width <= rect.width);
      const chosen = leastBy(fitting, (candidate) => costAt(candidate, x));
      if (!chosen) return;
      const { block, orientation, width, height } = chosen;
      const top = landing(x, width).y + height;
      contour = [
        ...contour.filter(({ end }) => end <= x),
        { end: x + width, top },
        ...contour.filter(({ end }) => end > x + width),
      ];
      waiting = waiting.filter((other) => other.block !== block);
      tree.push({ block, depth, orientation, width });
      stack(x + width, depth + 1, top - FIRST_TREES.uncoveredShare * height);
    }
  }

  stack(0, 1, Infinity);
  return tree;
}

/** The block as it is and turned; a soft one in its squarest shape. */
function candidatesFor(shape: Block, block: number): Candidate[] {
  const area = blockArea(shape);
  return [widthRange(shape), heightRange(shape)].map((range, orientation) => {
    const width = ceilToGrid(clamp(Math.sqrt(area), ...range));
    return { block, orientation, width, height: area / width };
  });
}
