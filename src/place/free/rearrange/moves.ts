/**
 * The moves on a rearrangement. Some are random steps. The others end exactly on the edge of a neighbour, which is
 * what a full die and a group that must abut need, and what chance would never hit. A dot is whitespace:
 *
 *   snap a to b        stretch a to b       swap a and b       exchange a and b     recut a and b
 *
 *   aa.b -> .aab       aa..b -> ....b       acb -> bca         aaab -> baaa         aabb -> aaaa
 *   aa.b    .aab       aa..b    aaaab                                               aabb    bbbb
 */
import { allowedRise } from "../../../base/annealing.js";
import { across, areaOf, type Axis, endOf, type Rect, X_AXIS, Y_AXIS } from "../../../base/geometry.js";
import { indices } from "../../../base/numbers.js";
import { oneOf, type Random, randomBelow } from "../../../base/random.js";
import { gapAlong, withSpan } from "../../rects.js";
import { REARRANGING_MOVES } from "../tuning.js";
import type { Rearrangement } from "./placement.js";
import type { Shape } from "./shapes.js";

export class Moves {
  private readonly movable: readonly number[];

  constructor(
    private readonly placement: Rearrangement,
    private readonly random: Random,
  ) {
    const { fixed } = placement.problem;
    this.movable = indices(fixed.length).filter((block) => !fixed[block]);
  }

  /** Tries so many moves for each movable block. No random step is longer than `reach`. */
  anneal(sweeps: number, temperature: number, reach: number): void {
    const { placement, random, movable } = this;
    for (let move = sweeps * movable.length; move > 0; move--) {
      this.propose(oneOf(movable, random), reach);
      placement.judge(allowedRise(temperature, random));
    }
  }

  private propose(block: number, reach: number): void {
    const { random } = this;
    const isSoft = this.placement.problem.design.blocks[block].kind === "soft";
    const axis = random() < 0.5 ? X_AXIS : Y_AXIS;
    const neighbour = this.neighbourOf(block);
    let choice = random();
    if ((choice -= REARRANGING_MOVES.step) < 0) {
      const distance = reach * random() * (2 * random() - 1);
      if (isSoft && random() < 0.5) this.moveEdge(block, axis, random() < 0.5, distance);
      else this.shift(block, axis, distance);
    } else if ((choice -= REARRANGING_MOVES.snap) < 0)
      this.snap(block, neighbour, isSoft && random() < REARRANGING_MOVES.stretching);
    else if ((choice -= REARRANGING_MOVES.swap) < 0) this.swap(block, this.partnerOf(block, neighbour), axis);
    else if ((choice -= REARRANGING_MOVES.exchange) < 0) this.exchange(block, neighbour);
    else if ((choice -= REARRANGING_MOVES.recut) < 0) this.recut(block, neighbour, axis);
    else if (choice < REARRANGING_MOVES.turn) this.turn(block);
    else this.fill(block, this.placement.slots[this.partnerOf(block, neighbour)], axis, this.end(), this.end());
  }

  /** The low end of a side as 0, or the high end as 1. */
  private end(): number {
    return randomBelow(this.random, 2);
  }

  private isMovable(index: number): boolean {
    const { fixed } = this.placement.problem;
    return index < fixed.length && !fixed[index];
  }

  /** A slot or an obstacle. */
  private neighbourOf(index: number): number {
    const near = this.isMovable(index) ? this.placement.penalty.neighbours[index] : [];
    return oneOf(near.length > 0 ? near : this.movable, this.random);
  }

  /** The neighbour, one of its neighbours, or a block of about the same area anywhere. */
  private partnerOf(block: number, neighbour: number): number {
    const { random, movable } = this;
    if (random() >= REARRANGING_MOVES.farPartner) return random() < 0.5 ? neighbour : this.neighbourOf(neighbour);
    const { slots } = this.placement;
    const mismatch = (other: number): number => Math.abs(areaOf(slots[other]) - areaOf(slots[block])) || 1;
    let best = oneOf(movable, random);
    for (let tried = 1; tried < REARRANGING_MOVES.farCandidates; tried++) {
      const other = oneOf(movable, random);
      if (other !== block && (best === block || mismatch(other) < mismatch(best))) best = other;
    }
    return best;
  }

  private shift(block: number, axis: Axis, distance: number): void {
    const { x, y, shape } = this.placement.slots[block];
    this.placement.put(block, shape, axis === X_AXIS ? x + distance : x, axis === X_AXIS ? y : y + distance);
  }

  /** Moves one edge outwards, and leaves the opposite one where it is. */
  private moveEdge(block: number, axis: Axis, isHigh: boolean, distance: number): void {
    const { shapes, slots } = this.placement;
    const slot = slots[block];
    const extent = slot[axis.extent] + distance;
    if (shapes.twinsOf[block]) return this.reshapeTwins(block, axis, extent, isHigh ? 0 : 1);
    const shape = shapes.near(block, slot.orientation, axis, extent);
    if (shape) this.align(block, shape, slot, axis, isHigh ? 0 : 1, randomBelow(this.random, 3) / 2);
  }

  /** Each twin keeps one of its corners. A group is reshaped as often as a single block, since each member may ask. */
  private reshapeTwins(block: number, axis: Axis, extent: number, keptEnd: number): void {
    const { shapes, slots } = this.placement;
    const twins = shapes.twinsOf[block] ?? [];
    if (randomBelow(this.random, twins.length) > 0 || !twins.every((twin) => this.isMovable(twin))) return;
    const body = shapes.commonNear(block, slots[block].orientation, axis, extent);
    for (const twin of twins) {
      const shape = body && shapes.withBody(twin, body, slots[twin].orientation);
      if (shape) this.align(twin, shape, slots[twin], axis, twin === block ? keptEnd : this.end(), this.end());
    }
  }

  /** Closes the gap to the other, or backs out of it, by moving the whole block or only the edge that faces it. */
  private snap(block: number, other: number, stretches: boolean): void {
    const { slots } = this.placement;
    const axis = axisBetween(slots[block], slots[other]);
    const gap = gapAlong(slots[block], slots[other], axis);
    if (gap === 0 || other === block) return;
    const isBefore = liesBefore(slots[block], slots[other], axis);
    if (stretches) this.moveEdge(block, axis, isBefore, gap);
    else this.shift(block, axis, isBefore ? gap : -gap);
  }

  private swap(block: number, other: number, axis: Axis): void {
    if (other === block || !this.isMovable(other)) return;
    const { slots } = this.placement;
    const vacated = slots[block];
    this.fill(block, slots[other], axis, this.end(), this.end());
    this.fill(other, vacated, this.random() < 0.5 ? X_AXIS : Y_AXIS, this.end(), this.end());
  }

  /** Two neighbours pass each other. Unlike a swap, this suits blocks of any two sizes. */
  private exchange(block: number, other: number): void {
    if (other === block || !this.isMovable(other)) return;
    const { slots } = this.placement;
    const axis = axisBetween(slots[block], slots[other]);
    const [first, second] = liesBefore(slots[block], slots[other], axis) ? [block, other] : [other, block];
    const back = slots[first][axis.start] - slots[second][axis.start];
    this.shift(first, axis, endOf(slots[second], axis) - endOf(slots[first], axis));
    this.shift(second, axis, back);
  }

  /** Two neighbours share a rectangle of their joint area anew, so that both span it along `axis`. */
  private recut(block: number, other: number, axis: Axis): void {
    if (other === block || !this.isMovable(other)) return;
    const a = this.placement.slots[block];
    const b = this.placement.slots[other];
    const along = axisBetween(a, b);
    const start = Math.min(a[along.start], b[along.start]);
    const span = Math.max(endOf(a, along), endOf(b, along)) - start;
    const row = withSpan(this.random() < 0.5 ? a : b, along, start, span);
    const side = across(along);
    const thickness = (areaOf(a) + areaOf(b)) / span;
    const joint = withSpan(row, side, row[side.start] + this.end() * (row[side.extent] - thickness), thickness);
    this.fill(block, joint, axis, 0, 0);
    this.fill(other, joint, axis, 0, 1);
  }

  /** Gives the block any of its orientations. Twins turn all together, and are mirrored one by one. */
  private turn(block: number): void {
    const { shapes, slots, problem } = this.placement;
    const slot = slots[block];
    const orientation = oneOf(problem.rules[block].orientations, this.random);
    const isMirrored = (orientation - slot.orientation) % 2 === 0;
    if (!isMirrored && shapes.twinsOf[block]) return this.reshapeTwins(block, X_AXIS, slot.height, this.end());
    const shape = isMirrored
      ? shapes.around(block, slot.shape.body, orientation)
      : shapes.near(block, orientation, X_AXIS, slot.height);
    if (shape) this.align(block, shape, slot, X_AXIS, this.end(), this.end());
  }

  /** Puts the block into a place, in the shape that comes nearest to spanning it along the axis. */
  private fill(block: number, place: Rect, axis: Axis, endAlong: number, endAcross: number): void {
    const { shapes, slots, problem } = this.placement;
    const present = slots[block].shape;
    const extent = place[axis.extent];
    let shape: Shape | undefined;
    if (shapes.twinsOf[block]) shape = present;
    else if (problem.design.blocks[block].kind === "soft")
      shape = shapes.near(block, present.orientation, axis, extent);
    else if (Math.abs(present[across(axis).extent] - extent) < Math.abs(present[axis.extent] - extent))
      shape = shapes.near(block, oneOf(problem.rules[block].orientations, this.random), axis, extent);
    this.align(block, shape ?? present, place, axis, endAlong, endAcross);
  }

  /** Lines the shape up with a place: at the low end of each side for 0, at the high end for 1, and centred for a half. */
  private align(block: number, shape: Shape, place: Rect, axis: Axis, endAlong: number, endAcross: number): void {
    const x = place.x + (axis === X_AXIS ? endAlong : endAcross) * (place.width - shape.width);
    const y = place.y + (axis === X_AXIS ? endAcross : endAlong) * (place.height - shape.height);
    this.placement.put(block, shape, x, y);
  }
}

/** The axis along which two rectangles lie farther apart, or overlap less. */
function axisBetween(a: Rect, b: Rect): Axis {
  const gapX = Math.max(a.x - b.x - b.width, b.x - a.x - a.width);
  const gapY = Math.max(a.y - b.y - b.height, b.y - a.y - a.height);
  return gapX > gapY ? X_AXIS : Y_AXIS;
}

function liesBefore(a: Rect, b: Rect, axis: Axis): boolean {
  return 2 * a[axis.start] + a[axis.extent] < 2 * b[axis.start] + b[axis.extent];
}
