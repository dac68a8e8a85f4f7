/**
 * Voltage islands: the connected groups of neighbouring blocks on one supply.
 *
 * Two blocks are neighbours if they face each other across a gap of at most a quarter of the mean block's side.
 *
 * Cost: an R-tree query for each block.
 */
import { AXES, boundsOf, boxAroundRects, halfPerimeter, lengthTolerance, type Rect } from "../base/geometry.js";
import { indices, sum } from "../base/numbers.js";
import type { Levels } from "../model/operating-points.js";
import { meanBlockSide, type Problem } from "../model/problem.js";
import { gapAlong, indexRects } from "./rects.js";

const GAP_IN_BLOCK_SIDES = 0.25;

export function islandGap(problem: Problem): number {
  return GAP_IN_BLOCK_SIDES * meanBlockSide(problem);
}

export type Pairs = readonly (readonly [number, number])[];

export function neighbourPairs(problem: Problem, blocks: readonly Rect[]): [number, number][] {
  const tolerance = lengthTolerance(problem.side);
  const tree = indexRects(blocks);
  const reach = islandGap(problem) + tolerance;
  const pairs: [number, number][] = [];
  blocks.forEach((rect, block) => {
    for (const { index } of tree.search(boundsOf(rect, reach))) {
      if (index > block && AXES.some((axis) => gapAlong(rect, blocks[index], axis) < -tolerance))
        pairs.push([block, index]);
    }
  });
  return pairs;
}

/** The blocks of each island. */
export function findIslands(problem: Problem, blocks: readonly Rect[], levels: Levels): number[][] {
  return islandsAmong(neighbourPairs(problem, blocks), levels);
}

export function islandsAmong(neighbours: Pairs, levels: Levels): number[][] {
  const leader = indices(levels.length);
  function leaderOf(block: number): number {
    while (leader[block] !== block) block = leader[block] = leader[leader[block]];
    return block;
  }
  for (const [a, b] of neighbours) if (levels[a] === levels[b]) leader[leaderOf(a)] = leaderOf(b);
  const members = leader.map((): number[] => []);
  levels.forEach((_, block) => members[leaderOf(block)].push(block));
  return members.filter((island) => island.length > 0);
}

/** An estimate of the wire that the power network needs: the sum of the half perimeters of the islands' boxes. */
export function powerNetworkOf(islands: readonly (readonly number[])[], blocks: readonly Rect[]): number {
  return sum(islands.map((island) => halfPerimeter(boxAroundRects(island.map((block) => blocks[block])))));
}
