/** A layout as rectangles that may slide along one axis. The cage of each is the area that it may not leave. */
import { coveredRects } from "../../base/free-space.js";
import {
  across,
  type Axis,
  boundsOf,
  boxAroundRects,
  contains,
  endOf,
  intersection,
  overlap,
  type Rect,
} from "../../base/geometry.js";
import { roundedInwards } from "../../base/rounding.js";
import type { GridProblem } from "../../model/grid.js";
import type { Layout, Slot } from "../../model/layout.js";
import { isTied, sidesAlong } from "../../model/rules.js";
import { bodyOf, roomForSlots, slotsAreExact, snapped, takenSlots } from "../../model/slots.js";
import { homeOf, zonesOf } from "../../model/zones.js";
import { indexRects, withSpan } from "../rects.js";

export interface Body extends Rect {
  /** Only its extent along the axis counts. */
  readonly cage: Rect;
  /** It cannot slide. An obstacle covers its place, so it needs no constraints of its own. */
  readonly isInObstacle?: boolean;
}

/** The blocks, then the shifters, then the obstacles. */
export function bodiesOf(problem: GridProblem, layout: Layout, axis: Axis): Body[] {
  const slots = [...layout.blocks, ...layout.shifters.values()];
  const { isHeld, obstacles } = heldPlaces(problem, slots);
  const zones = zonesOf(problem, layout);
  const homes = (layout.domains ?? [roomForSlots(problem, layout.die)]).map((home) =>
    roundedInwards(home, problem.pitch),
  );
  const abutting = new Set(problem.together.flat());

  function cageOf(slot: Slot, block: number): Rect {
    if (abutting.has(block)) return slot;
    if (slot.body?.sides.some((side) => sidesAlong(axis).includes(side))) return slot;
    const home = homes[layout.domains ? homeOf(layout, bodyOf(problem, block, slot)) : 0] ?? slot;
    const cage = isTied(problem.rules[block]) ? narrowed(problem, block, slot, home, axis) : home;
    // A halo may stick out, but no farther than it does.
    return contains(cage, slot) ? cage : boxAroundRects([cage, slot]);
  }
  const sliding = slots.map((slot, at): Body => {
    if (isHeld[at]) return { ...slot, cage: slot, isInObstacle: true };
    const cage = at < layout.blocks.length ? cageOf(layout.blocks[at], at) : zones.find((zone) => contains(zone, slot));
    return { ...slot, cage: cage ?? slot };
  });
  return [...sliding, ...obstacles.map((obstacle) => ({ ...obstacle, cage: obstacle }))];
}

/** The stretch of `home` that the block can slide over without leaving its region or entering a fence. */
function narrowed(problem: GridProblem, block: number, slot: Slot, home: Rect, axis: Axis): Rect {
  const { cage = home, barred } = problem.rules[block];
  const body = bodyOf(problem, block, slot);
  let low = Math.max(home[axis.start], cage[axis.start]);
  let high = Math.min(endOf(home, axis), endOf(cage, axis));
  for (const rect of barred.filter((rect) => intersection(rect, body)[across(axis).extent] > 0)) {
    if (overlap(rect, body)) return slot;
    if (rect[axis.start] < body[axis.start]) low = Math.max(low, endOf(rect, axis));
    else high = Math.min(high, rect[axis.start]);
  }
  return roundedInwards(withSpan(slot, axis, low, high - low), problem.pitch);
}

/** Fixed blocks cannot slide. Nor can slots that overlap, as those with halos may: order means nothing among them. */
function heldPlaces(problem: GridProblem, slots: readonly Rect[]): { isHeld: boolean[]; obstacles: readonly Rect[] } {
  const isFixed = slots.map((_, at) => problem.fixed[at] !== undefined);
  if (slotsAreExact(problem)) return { isHeld: isFixed, obstacles: problem.obstacles };
  const taken = takenSlots(problem);
  const all = [...slots.filter((_, at) => !isFixed[at]), ...taken];
  const tree = indexRects(all);
  const collides = (slot: Rect): boolean =>
    tree.search(boundsOf(slot)).some(({ index }) => all[index] !== slot && overlap(all[index], slot));
  const isHeld = slots.map((slot, at) => isFixed[at] || collides(slot));
  const held = [...taken, ...slots.filter((_, at) => isHeld[at] && !isFixed[at])];
  return { isHeld, obstacles: held.length > 0 ? coveredRects(held, boxAroundRects(held)) : [] };
}

/** The layout with its blocks, and then its shifters, at about these positions along the axis: on the placement grid. */
export function withStarts(problem: GridProblem, layout: Layout, axis: Axis, starts: readonly number[]): Layout {
  const moved = <T extends Rect>(slot: T, at: number): T => snapped(problem, { ...slot, [axis.start]: starts[at] });
  const blocks = layout.blocks.map(moved);
  const shifters = new Map([...layout.shifters].map(([key, rect], at) => [key, moved(rect, blocks.length + at)]));
  return { ...layout, blocks, shifters };
}
