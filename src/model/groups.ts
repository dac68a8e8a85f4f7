/**
 * The sizes that blocks of `together` and `sameShape` groups may have, and what it takes for two blocks to abut.
 *
 * Other soft blocks end a fraction of a unit inside their slots. One that must abut cannot, so a soft block of any
 * group is rounded up to whole steps of the grid, and keeps that size in the result.
 */
import type { Rect, Size } from "../base/geometry.js";
import { clamp, leastBy } from "../base/numbers.js";
import { roundDown, roundUp } from "../base/rounding.js";
import { type Block, heightRange, type SoftBlock, widthRange } from "./design.js";
import type { GridProblem } from "./grid.js";

/** Sizes that another tool printed with fewer digits may be off by this share, as the verifier allows. */
const SIZE_TOLERANCE = 9e-7;

export function atMost(a: number, b: number): boolean {
  return a <= b * (1 + SIZE_TOLERANCE);
}

function isSameSize(a: Size, b: Size): boolean {
  return (["width", "height"] as const).every((side) => atMost(a[side], b[side]) && atMost(b[side], a[side]));
}

/** Whether the block can have this size as placed, in this orientation. */
export function isShapeOf(block: Block, { width, height }: Size, orientation: number): boolean {
  const drawn = orientation % 2 === 1 ? { width: height, height: width } : { width, height };
  if (block.kind === "hard") return isSameSize(block, drawn);
  const aspect = drawn.width / drawn.height;
  return atMost(block.area, width * height) && atMost(block.minAspect, aspect) && atMost(aspect, block.maxAspect);
}

/** The size in whole steps of the grid that is about so wide, if the block's aspect bounds allow one. */
export function wholeSize(
  { pitch }: GridProblem,
  block: SoftBlock,
  orientation: number,
  wantedWidth: number,
): Size | undefined {
  const isTurned = orientation % 2 === 1;
  const [narrowest, widest] = isTurned ? heightRange(block) : widthRange(block);
  const leastWidth = Math.max(pitch.x, roundDown(Math.round(clamp(wantedWidth, narrowest, widest)), pitch.x));
  const [minAspect, maxAspect] = isTurned
    ? [1 / block.maxAspect, 1 / block.minAspect]
    : [block.minAspect, block.maxAspect];
  const height = roundUp(Math.max(block.area / Math.max(leastWidth, narrowest), leastWidth / maxAspect), pitch.y);
  const width = roundUp(Math.max(leastWidth, block.area / height, minAspect * height), pitch.x);
  return isShapeOf(block, { width, height }, orientation) ? { width, height } : undefined;
}

/**
 * Whether a block of a group, on a far edge that lies between two grid lines, grows by the last fraction of a unit. If
 * not, it must move by that, away from whatever abuts it from behind.
 */
export function growsToEdge(
  { design, sameShape }: GridProblem,
  member: number,
  size: Size,
  orientation: number,
): boolean {
  const block = design.blocks[member];
  const { width, height } = size;
  return (
    block.kind === "soft" &&
    !sameShape.some((group) => group.includes(member)) &&
    isShapeOf(block, { width: width + 1, height }, orientation) &&
    isShapeOf(block, { width, height: height + 1 }, orientation)
  );
}

/** The size that all blocks of a group can have as placed, and that comes nearest to the wanted width. */
export function commonSize(problem: GridProblem, group: readonly number[], wantedWidth: number): Size | undefined {
  const { design, fixed, rules } = problem;
  function proposalsOf(member: number): Size[] {
    const block = design.blocks[member];
    if (fixed[member]) return [fixed[member]];
    if (block.kind === "hard") return [block, { width: block.height, height: block.width }];
    return [0, 1].flatMap((turn) => wholeSize(problem, block, turn, wantedWidth) ?? []);
  }
  const suits = (size: Size, member: number): boolean =>
    fixed[member]
      ? isSameSize(fixed[member], size)
      : rules[member].orientations.some((orientation) => isShapeOf(design.blocks[member], size, orientation));
  const sizes = group.flatMap(proposalsOf).filter((size) => group.every((member) => suits(size, member)));
  const nearest = leastBy(sizes, ({ width }) => Math.abs(width - wantedWidth));
  return nearest && { width: nearest.width, height: nearest.height };
}

/** How far two rectangles must move to share `stretch` of an edge. It is 0 if they do, or overlap by that much. */
export function distanceToContact(a: Rect, b: Rect, stretch: number): number {
  const gapX = Math.max(a.x - b.x - b.width, b.x - a.x - a.width);
  const gapY = Math.max(a.y - b.y - b.height, b.y - a.y - a.height);
  return Math.max(0, Math.max(gapX, gapY)) + Math.max(0, Math.min(gapX, gapY) + stretch);
}

/** The pairs that join all members at the least total distance: a minimum spanning tree, by Prim's method. */
export function shortestLinks(
  members: readonly number[],
  distance: (a: number, b: number) => number,
): [number, number][] {
  const links: [number, number][] = [];
  const rest = members.slice(1).map((member) => ({ member, nearest: members[0], away: distance(members[0], member) }));
  for (let next = leastBy(rest, ({ away }) => away); next; next = leastBy(rest, ({ away }) => away)) {
    rest.splice(rest.indexOf(next), 1);
    links.push([next.nearest, next.member]);
    for (const other of rest) {
      const away = distance(next.member, other.member);
      if (away >= other.away) continue;
      other.away = away;
      other.nearest = next.member;
    }
  }
  return links;
}
