/**
 * The moves: swap two blocks, move one beside another, reshape or turn one, or let one lean on another neighbour.
 *
 * Each picture shows the packing before and after, with the tree beneath it. L is a left child, which lies against its
 * parent's right edge; R is a right child, which lies above its parent.
 *
 *   swap b and c          relocate c to b's right      lean c on b
 *
 *   c        b            c                            c              c
 *   a b  ->  a c          a b  ->  a b c               a b   ->     a b
 *
 *     a        a            a        a                   a            a
 *   L/ \R    L/ \R        L/ \R     L|                 L/ \R         L|
 *   b   c    c   b        b   c      b -L- c           b   c          b -R- c
 *
 * Most swaps and relocations would lengthen the wires of the chosen blocks themselves by more than the move is
 * allowed. That shows without packing, in time that does not depend on the size of the tree, so it is tested first.
 */
import { blockNear } from "./maps";
import { overflowCost } from "./pack";
import { randomBelow, randomFraction, randomSigned } from "./random";
import { Block } from "./records";
import { isSoft, mayTurn, otherSide, shape, shapeOrTurn } from "./shapes";
import { edit, endOfLeftSubtree, insert, keptNodeAt, nodeAt, remove, shiftDepths } from "./tree";
import { domainCostChange, judge, shiftTerminals } from "./trial";
import { restoreTerminals, startVisit, wireCostChange } from "./wires";

// The shares and factors below come from a random search over hard and soft designs. The optimum is flat: a third
// more or less of any one of them changes the wirelength by less than its spread over seeds.

/** Shares of all moves; swaps take the rest. Turning and leaning rarely succeed, but nothing else does their job. */
const RELOCATION_SHARE: f32 = 0.35;
const TURN_SHARE: f32 = 0.02;
const LEAN_SHARE: f32 = 0.008;
const DODGE_SHARE: f32 = 0.03;
const RESHAPE_SHARE: f32 = 0.15;
/** Of the reshapes: those that take up the block's own slack, and those that line it up with a neighbour. */
const FILL_SHARE: f32 = 0.3;
const ALIGN_SHARE: f32 = 0.45;
/** The others change the width by up to this share. */
const LARGEST_STRETCH: f32 = 0.45;
/** A swap takes the best match in size among one to this many neighbours. */
const MOST_CANDIDATES = 3;
/** A few swaps match the height of the place rather than its width, and a few relocations match nothing. */
const BY_HEIGHT_SHARE: f32 = 0.1;
const UNMATCHED_SHARE: f32 = 0.2;
/** In screening margins: how much a move may be hoped to save in overflow, and in wires while it is being packed. */
const MOST_RELIEF: f32 = 30;
const PACKING_MARGIN: f32 = 1.4;

/** How far from a block its partner in a move may lie, beyond the block's own size. */
let reach: f32 = 0;
/** What the blocks that a move shifts along the way may be hoped to save. */
let screeningMargin: f32 = 0;
/** Whether any pin lies off the centre of its block, so that mirror images differ. */
let pinsHaveOffsets = false;

export function allowMirroring(): void {
  pinsHaveOffsets = true;
}

export function setMoveRules(newReach: f32, newMargin: f32): void {
  reach = newReach;
  screeningMargin = newMargin;
}

/** Tries one random move of the block, which may raise the cost by `allowance`. Returns whether it was kept. */
export function tryMove(block: Block, allowance: f32): bool {
  let choice = randomFraction();
  if ((choice -= RELOCATION_SHARE) < 0) return tryRelocation(block, allowance);
  if ((choice -= TURN_SHARE) < 0) return tryTurn(block, allowance);
  if ((choice -= LEAN_SHARE) < 0) return tryLean(block, allowance);
  if (block.region.hasRules && (choice -= DODGE_SHARE) < 0) return tryDodge(block, allowance);
  if (isSoft(block) && choice < RESHAPE_SHARE) return tryReshape(block, allowance);
  return trySwap(block, allowance);
}

function centreX(block: Block): i32 {
  return block.x + (block.width >> 1);
}

function centreY(block: Block): i32 {
  return block.y + (block.height >> 1);
}

function pickPartner(block: Block): Block {
  const scale = reach * randomFraction();
  const dx = randomSigned() * (scale + <f32>block.width);
  const dy = randomSigned() * (scale + <f32>block.height);
  const partner = blockNear(centreX(block) + <i32>dx, centreY(block) + <i32>dy);
  return partner.isFixed || partner.region.isFrozen ? block : partner;
}

/** How badly two blocks would fill each other's places. */
function mismatch(a: Block, b: Block): i32 {
  if (isSoft(a) || isSoft(b)) return abs(otherSide(b, a.width) - a.height);
  return abs(max(a.width, a.height) - max(b.width, b.height)) + abs(min(a.width, a.height) - min(b.width, b.height));
}

/** The most that a move's estimate may be, for it to be worth packing. Now and then it is hoped to end an overflow. */
function screeningLimit(a: Block, b: Block, allowance: f32): f32 {
  const relief = overflowCost(a.region) + overflowCost(b.region);
  const share = randomFraction();
  return allowance + screeningMargin + min<f32>(relief, MOST_RELIEF * screeningMargin) * share * share * share;
}

/** The most that a move's overflow may cost, for its packing to be worth finishing. */
function packingLimit(allowance: f32, estimate: f32): f32 {
  return allowance + PACKING_MARGIN * screeningMargin - min<f32>(0, estimate);
}

function trySwap(a: Block, allowance: f32): bool {
  let b = pickPartner(a);
  for (let candidate = randomBelow(MOST_CANDIDATES); candidate > 0; candidate--) {
    const other = pickPartner(a);
    if (other != a && (b == a || mismatch(a, other) < mismatch(a, b))) b = other;
  }
  if (a == b) return false;

  let estimate = shiftTerminals(a, centreX(b), centreY(b)) + shiftTerminals(b, centreX(a), centreY(a));
  estimate += domainCostChange(a, b.region) + domainCostChange(b, a.region);
  startVisit();
  estimate += wireCostChange(a) + wireCostChange(b);
  restoreTerminals(a);
  restoreTerminals(b);
  if (estimate > screeningLimit(a, b, allowance)) return false;

  fillPlaceOf(a, b);
  fillPlaceOf(b, a);
  return judge(a.region, b.region, allowance, packingLimit(allowance, estimate));
}

/** Keeping the old width leaves every x as it is, which disturbs the packing least. */
function fillPlaceOf(leaving: Block, arriving: Block): void {
  const node = edit(leaving.region, leaving.slot);
  const byHeight = randomFraction() < BY_HEIGHT_SHARE;
  shapeOrTurn(node, arriving, byHeight ? otherSide(arriving, leaving.height) : leaving.width);
}

/** Where a block is put, relative to its host. To the left or below, it takes the host's place and pushes it away. */
enum Side {
  Left,
  Below,
  Above,
  Right,
}

function tryRelocation(block: Block, allowance: f32): bool {
  const host = pickPartner(block);
  const from = block.region;
  const to = host.region;
  if (host == block || (to != from && to.count == to.capacity)) return false;

  const side = randomBelow(4);
  const x = host.x + (side == Side.Right ? host.width : 0) + (block.width >> 1);
  const y = host.y + (side == Side.Above ? host.height : 0) + (block.height >> 1);
  startVisit();
  const estimate = shiftTerminals(block, x, y) + domainCostChange(block, to) + wireCostChange(block);
  restoreTerminals(block);
  if (estimate > screeningLimit(block, host, allowance)) return false;

  remove(from, block.slot);
  const hostSlot = host.slot - i32(to == from && host.slot > block.slot);
  const hostEnd = endOfLeftSubtree(to, hostSlot);
  const slot = side == Side.Above ? hostEnd : side == Side.Right ? hostSlot + 1 : hostSlot;
  const pushesRight = side == Side.Left || (side == Side.Right && randomBelow(2) == 0);
  const node = insert(to, slot, nodeAt(to, hostSlot).depth + i32(side == Side.Right), pushesRight ? hostEnd : slot);
  if (randomFraction() < UNMATCHED_SHARE)
    shape(node, block, block.orientation ^ (mayTurn(block) ? randomBelow(2) : 0), block.width);
  else shapeOrTurn(node, block, side == Side.Below || side == Side.Above ? host.width : otherSide(block, host.height));
  return judge(from, to, allowance, packingLimit(allowance, estimate));
}

function judgeAlone(block: Block, allowance: f32): bool {
  return judge(block.region, block.region, allowance, packingLimit(allowance, 0));
}

/** The bits of its orientation that a turn changes, or 0. Mirror images differ only in where the pins lie. */
export function randomTurn(block: Block): i32 {
  return (pinsHaveOffsets ? 1 + randomBelow(7) : 1) & (mayTurn(block) ? ~0 : ~1);
}

function tryTurn(block: Block, allowance: f32): bool {
  const change = randomTurn(block);
  if (change == 0) return false;
  shape(edit(block.region, block.slot), block, block.orientation ^ change, change & 1 ? block.height : block.width);
  return judgeAlone(block, allowance);
}

/** Moves the block and its left subtree one step along the row beneath it, to the right or the left. See the picture above. */
function tryLean(block: Block, allowance: f32): bool {
  const region = block.region;
  const depth = nodeAt(region, block.slot).depth;
  const end = endOfLeftSubtree(region, block.slot);
  const canGoRight = nodeAt(region, block.slot - 1).depth >= depth;
  const canGoLeft = depth > 1 && (end > region.count || nodeAt(region, end).depth < depth);
  const goesRight = randomBelow(2) == 0;
  if (!(goesRight ? canGoRight : canGoLeft)) return false;
  shiftDepths(region, block.slot, end, goesRight ? 1 : -1);
  return judgeAlone(block, allowance);
}

/** Changes whether the block passes an obstacle on the right or on top. */
function tryDodge(block: Block, allowance: f32): bool {
  const node = edit(block.region, block.slot);
  node.dodges = !node.dodges;
  return judgeAlone(block, allowance);
}

function tryReshape(block: Block, allowance: f32): bool {
  const choice = randomFraction();
  let width: i32;
  if (choice < FILL_SHARE) width = widthWithoutSlack(block);
  else if (choice < FILL_SHARE + ALIGN_SHARE) width = widthInLineWith(block, pickPartner(block));
  else width = <i32>(<f32>block.width * (1 + LARGEST_STRETCH * randomSigned() * randomFraction()));
  if (width <= 0 || width == block.width) return false;
  shapeOrTurn(edit(block.region, block.slot), block, width);
  return judgeAlone(block, allowance);
}

/**
 * The width that uses up a soft block's slack, or cures the lack of it. A block that sticks out of its region draws
 * back inside. Any other widens to the end of the contour segment that it stands on, and so gets lower.
 */
function widthWithoutSlack(block: Block): i32 {
  const region = block.region;
  const node = keptNodeAt(region, block.slot);
  const roomAbove = region.height - (node.top - node.height);
  if (node.top > region.height && roomAbove > 0) return otherSide(block, roomAbove);
  return min(node.firstNext.right, region.width) - node.leftNeighbour.right;
}

/** The width at which the block's right or top edge meets an edge of the other block, closing the gap to it. */
function widthInLineWith(block: Block, other: Block): i32 {
  const farEdge = randomBelow(2);
  if (randomBelow(2) == 0) return other.x + farEdge * other.width - block.x;
  return otherSide(block, max(1, other.y + farEdge * other.height - block.y));
}
