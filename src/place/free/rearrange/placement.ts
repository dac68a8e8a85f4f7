/**
 * A rearrangement: slots at any positions, which may overlap at a price, and the trial of a move on them.
 *
 * Problem: in a nearly full die, a B*-tree cannot say that a block lies on the top edge or against another, and each
 * change to the tree shifts blocks far away. A search among legal placements has no room to move at all. Here each block
 * keeps its own rules (edge, cage, shape) at all times, and what it owes to other blocks is a penalty that rises as the
 * run cools. So the order of the blocks, their shapes and their legality settle together, and wires count to the end.
 *
 * Invariant: between trials, `slots`, the wires and the penalty all describe the kept placement.
 *
 * Cost: for each block of a move, its nets and a pass over all slots.
 *
 * Source: annealing with a penalty on overlap, as in Sechen and Sangiovanni-Vincentelli, The TimberWolf placement and
 * routing package (1985), with the weights of a guided local search.
 */
import { centreOf, type Rect, type Size } from "../../../base/geometry.js";
import { indices, leastBy } from "../../../base/numbers.js";
import type { GridProblem } from "../../../model/grid.js";
import type { Slot } from "../../../model/layout.js";
import type { Netlist } from "../../../model/netlist.js";
import { slotAround, takenSlots } from "../../../model/slots.js";
import type { FreePlacement } from "../placement.js";
import { PricedNets } from "../priced-nets.js";
import { Penalty } from "./penalty.js";
import { type ShapedSlot, type Shape, Shapes, slotOf } from "./shapes.js";

/** An image has a bit for the mirror along each axis, and then one for exchanging the axes. */
const TRANSPOSED = 4;
const IMAGES = 8;

export class Rearrangement {
  readonly problem: GridProblem;
  readonly shapes: Shapes;
  /** The blocks' slots, and after them the obstacles. */
  readonly slots: ShapedSlot[];
  readonly penalty: Penalty;
  readonly wires: PricedNets;
  private readonly die: Size;
  /** The move on trial: its blocks, where they were, and how much the cost of overlaps has risen. */
  private movers: number[] = [];
  private former: ShapedSlot[] = [];
  private rise = 0;

  /** `weights` is by net. */
  constructor({ problem, die, places }: FreePlacement, netlist: Netlist, weights: ArrayLike<number>) {
    const shapes = new Shapes(problem, die);
    const standing = ({ x, y, width, height }: Rect, orientation: number): ShapedSlot =>
      slotOf({ width, height, orientation, body: { width, height } }, x, y);
    const blocks = places.map((place, block) => {
      const slot = slotAround(problem, block, place);
      if (problem.fixed[block]) return standing(slot, place.orientation);
      const { width, height } = place.footprint.trueSize ?? place;
      return shapes.slotNear(block, shapes.around(block, { width, height }, place.orientation), slot.x, slot.y);
    });
    this.problem = problem;
    this.die = die;
    this.shapes = shapes;
    this.slots = [...blocks, ...takenSlots(problem).map((rect) => standing(rect, 0))];
    this.penalty = new Penalty(problem, this.slots);
    this.wires = new PricedNets(this.slots, netlist, weights, die);
  }

  /** Adds to the move on trial: the block takes this shape, as near to this corner as its rules allow. */
  put(block: number, shape: Shape, x: number, y: number): void {
    const from = this.slots[block];
    const to = this.shapes.slotNear(block, shape, x, y);
    if (to.x === from.x && to.y === from.y && shape === from.shape) return;
    if (shape !== from.shape && !this.shapes.fitsCage(block, shape)) this.rise = Infinity;
    this.rise += this.penalty.move(block, from, to);
    this.slots[block] = to;
    this.movers.push(block);
    this.former.push(from);
  }

  /** Keeps the move on trial if it raises the cost by at most `allowance`, and undoes it otherwise. */
  judge(allowance: number): void {
    const { movers, former, penalty, wires, slots } = this;
    if (movers.length === 0) return;
    if (penalty.keepsGroups(movers, allowance - this.rise - wires.change(movers))) wires.keep(movers);
    else {
      for (let at = movers.length - 1; at >= 0; at--) {
        slots[movers[at]] = former[at];
        penalty.record(movers[at], former[at]);
      }
    }
    this.movers = [];
    this.former = [];
    this.rise = 0;
  }

  /**
   * Mirrors or turns the whole placement, if that shortens the wires. Blocks that are wired mostly to each other find
   * their order in any of its eight images, and no move of a few blocks leads to the one that suits the pads.
   */
  takeBestImage(): void {
    const { slots, shapes, wires, die } = this;
    const movable = [...this.problem.fixed.keys()].filter((block) => !this.problem.fixed[block]);
    const present = [...slots];
    const imageOf = (block: number, image: number): ShapedSlot => {
      const { x, y } = centreOf(present[block]);
      const shares = [x / die.width, y / die.height].map((share, axis) => (image & (1 << axis) ? 1 - share : share));
      const [across, up] = image & TRANSPOSED ? shares.reverse() : shares;
      const { shape } = present[block];
      return shapes.slotNear(block, shape, across * die.width - shape.width / 2, up * die.height - shape.height / 2);
    };
    const best = leastBy(indices(IMAGES), (image) => {
      for (const block of movable) slots[block] = imageOf(block, image);
      return wires.change(movable);
    });
    for (const block of movable) slots[block] = present[block];
    if (!best) return;
    for (const block of movable) {
      const { shape, x, y } = imageOf(block, best);
      this.put(block, shape, x, y);
    }
    this.judge(Infinity);
  }

  /** The blocks as they lie now, for a layout. */
  blocks(): Slot[] {
    return this.slots.slice(0, this.problem.rules.length).map(({ shape, ...slot }, block) => {
      const { width, height } = shape.body;
      return this.problem.fixed[block] ? slot : { ...slot, body: { width, height, sides: [] } };
    });
  }
}
