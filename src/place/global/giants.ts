/**
 * Gives a block that takes a large part of the die a region of its own, in the corner nearest to where it wants to be.
 *
 * Problem: in a tree with other blocks, such a giant comes to lie on some of them and sticks out. It stays so, since it
 * comes down only when all beneath it have left, and no single move gains by that. Its region is also too large to
 * anneal quickly, and legalising then has hundreds of blocks to move out from under it.
 *
 *     +-----------+------+
 *     |   above   |      |
 *     +-----------+ rest |
 *     |   giant   |      |
 *     +-----------+------+
 *
 * Invariant: the giant's region is just its size, and its two cuts never move. The other two parts share all whitespace
 * equally, and are cut further as usual.
 */
import { across, areaOf, AXES, type Axis, centreOf, type Rect, type Size } from "../../base/geometry.js";
import { leastBy, sum } from "../../base/numbers.js";
import { ceilToGrid } from "../../base/rounding.js";
import { type Block, blockArea } from "../../model/design.js";
import { isTied, turnsOf } from "../../model/rules.js";
import { sizeNear } from "../../model/slots.js";
import { splitRect } from "../rects.js";
import { cutIntoRegions, type Cutting, type Region, type RegionCut, type TreeInput } from "./regions.js";
import { GIANTS } from "./tuning.js";

/** Two parts of a rectangle, of which `own` holds the giant. */
interface Halves {
  readonly axis: Axis;
  readonly own: Rect;
  readonly other: Rect;
}

/** Like `cutIntoRegions`, for a rectangle that keeps its size. */
export function cutAroundGiants(input: TreeInput, whole: Region, blocksPerRegion: number): Cutting {
  const { blocks, centres, rules, obstacles } = input;
  const { rect, members } = whole;
  const giant = leastBy(members, (block) => -blockArea(blocks[block])) ?? 0;
  const others = members.filter((block) => block !== giant);
  const isGiant = others.length >= GIANTS.fewestOthers && blockArea(blocks[giant]) >= GIANTS.leastShare * areaOf(rect);
  if (!isGiant || obstacles.length > 0 || isTied(rules[giant])) return cutIntoRegions(input, whole, blocksPerRegion);

  function cutOff(from: Rect, axis: Axis, size: Size): Halves {
    const isLow = centres[giant][axis.start] <= centreOf(rect)[axis.start];
    const [low, high] = splitRect(from, axis, isLow ? size[axis.extent] : from[axis.extent] - size[axis.extent]);
    return { axis, own: isLow ? low : high, other: isLow ? high : low };
  }
  const ways = [0, 1]
    .filter((turn) => turnsOf(rules[giant])[turn])
    .map((turn) => squarestSize(blocks[giant], turn))
    .filter(({ width, height }) => width < rect.width && height < rect.height)
    .flatMap((size) =>
      AXES.flatMap((axis) => {
        const strip = cutOff(rect, axis, size);
        const corner = cutOff(strip.own, across(axis), size);
        const shared = shareOut(input, others, corner, strip);
        return shared ? { strip, corner, ...shared } : [];
      }),
    );
  const way = leastBy(ways, ({ strip }) => -strip.other[strip.axis.extent]);
  if (!way) return cutIntoRegions(input, whole, blocksPerRegion);

  const { strip, corner, above, rest } = way;
  const further = (part: Rect, inIt: readonly number[]): Cutting =>
    cutAroundGiants(input, { rect: part, members: inIt }, blocksPerRegion);
  const inStrip = rigidCut(corner, { rect: corner.own, members: [giant] }, further(corner.other, above));
  return rigidCut(strip, inStrip, further(strip.other, rest));
}

function squarestSize(block: Block, turn: number): Size {
  const { width, height } = sizeNear(block, turn, Math.sqrt(blockArea(block)));
  return { width: ceilToGrid(width), height: ceilToGrid(height) };
}

/** The blocks for the part above the giant and for the rest. Undefined if some block fits neither, or one gets none. */
function shareOut(
  { blocks, centres }: TreeInput,
  members: readonly number[],
  corner: Halves,
  strip: Halves,
): { above: number[]; rest: number[] } | undefined {
  function fits(block: number, part: Rect): boolean {
    const { width, height } = squarestSize(blocks[block], 0);
    return Math.max(width, height) <= Math.min(part.width, part.height);
  }
  if (!members.every((block) => fits(block, corner.other) || fits(block, strip.other))) return undefined;
  const areaOfAll = (some: readonly number[]): number => sum(some.map((block) => blockArea(blocks[block])));
  /** How far a block lies from the giant's corner of the die along an axis, as a share of the die. */
  function depth(block: number, { axis, own, other }: Halves): number {
    const share =
      (centres[block][axis.start] - Math.min(own[axis.start], other[axis.start])) /
      (own[axis.extent] + other[axis.extent]);
    return own[axis.start] < other[axis.start] ? share : 1 - share;
  }
  const leaning = (block: number): number => depth(block, strip) - depth(block, corner);

  const above = members.filter((block) => !fits(block, strip.other));
  const free = members.filter((block) => fits(block, corner.other) && fits(block, strip.other));
  const share = areaOf(corner.other) / (areaOf(corner.other) + areaOf(strip.other));
  let room = share * areaOfAll(members) - areaOfAll(above);
  for (const block of free.sort((a, b) => leaning(a) - leaning(b))) {
    if (blockArea(blocks[block]) > room) continue;
    above.push(block);
    room -= blockArea(blocks[block]);
  }
  const taken = new Set(above);
  const rest = members.filter((block) => !taken.has(block));
  return above.length > 0 && rest.length > 0 ? { above, rest } : undefined;
}

function rigidCut({ axis, own, other }: Halves, withGiant: Cutting, without: Cutting): RegionCut {
  const isLow = own[axis.start] < other[axis.start];
  const share = (isLow ? own : other)[axis.extent] / (own[axis.extent] + other[axis.extent]);
  return { axis, share, firstShare: share, isRigid: true, parts: isLow ? [withGiant, without] : [without, withGiant] };
}
