/** Inserts level shifters: first into existing whitespace, then into gaps that are pushed open, then into a larger die. */
import { areaOf, AXES, type Axis, halfPerimeter, type Size } from "../../base/geometry.js";
import { leastBy, sum } from "../../base/numbers.js";
import type { GridProblem } from "../../model/grid.js";
import { detoursOf, type Layout } from "../../model/layout.js";
import { shifterSlot } from "../../model/slots.js";
import { makeRoom } from "../whitespace/make-room.js";
import { placeShifters } from "./place.js";
import { SHIFTERS } from "./tuning.js";

/** The connections that need a shifter, and the cost of a unit of detour on each connection. */
export interface Demand {
  readonly wanted: readonly number[];
  readonly weights: ArrayLike<number>;
}

/**
 * Keeps the layout's shifters that are still wanted, and adds the others. Blocks move only where nothing else helps.
 * Shifters are missing from the result only if a fixed die has no room for them.
 */
export function insertShifters(problem: GridProblem, layout: Layout, { wanted, weights }: Demand): Layout {
  const isWanted = new Set(wanted);
  const settle = (from: Layout): Layout => {
    const pushed = makeRoom(problem, placeShifters(problem, from, wanted, weights), wanted, Infinity);
    return placeShifters(problem, pushed, wanted, weights);
  };
  let inserted = settle({ ...layout, shifters: new Map([...layout.shifters].filter(([at]) => isWanted.has(at))) });
  while (!problem.outline && inserted.shifters.size < wanted.length) {
    const larger = AXES.map((axis) => widened(problem, inserted.die, axis)).sort((a, b) => areaOf(a) - areaOf(b));
    inserted = settle({ ...inserted, die: larger[0] });
  }
  return inserted;
}

/**
 * Like `insertShifters`, from scratch, but pushes blocks apart to shorten detours too. A free die grows for that if the
 * detours cost more than the area.
 */
export function insertShiftersNearWires(
  problem: GridProblem,
  layout: Layout,
  demand: Demand,
  dieCost: (die: Size) => number,
): Layout {
  const { wanted, weights } = demand;
  const tolerated = SHIFTERS.toleratedDetour * halfPerimeter(shifterSlot(problem));
  const detourCost = (of: Layout): number =>
    sum(detoursOf(problem.connections, of).map((detour, at) => detour * weights[at]));
  const costOf = (of: Layout): number =>
    of.shifters.size < wanted.length ? Infinity : dieCost(of.die) + detourCost(of);

  function improved(from: Layout, die: Size): Layout {
    // Shifters far from their wires are lifted first, or they would hold the very slack that their gaps need.
    const detours = detoursOf(problem.connections, from);
    const shifters = new Map([...from.shifters].filter(([at]) => detours[at] <= tolerated));
    const opened = makeRoom(problem, { ...from, die, shifters }, wanted, tolerated);
    const pushed = placeShifters(problem, opened, wanted, weights);
    const placedAfresh = placeShifters(problem, { ...pushed, shifters: new Map() }, wanted, weights);
    return leastBy([from, pushed, placedAfresh], costOf) ?? from;
  }

  let best = insertShifters(problem, { ...layout, shifters: new Map() }, demand);
  for (let round = 0; round < SHIFTERS.openingRounds; round++) best = improved(best, best.die);
  for (const axis of problem.outline ? [] : [...AXES, ...AXES]) {
    const die = widened(problem, best.die, axis);
    if (dieCost(die) - dieCost(best.die) < detourCost(best)) best = improved(best, die);
  }
  return best;
}

/** The die with one more row or column of shifters. */
function widened(problem: GridProblem, die: Size, axis: Axis): Size {
  const size = shifterSlot(problem);
  const atLeastOne = { width: Math.max(die.width, size.width), height: Math.max(die.height, size.height) };
  return { ...atLeastOne, [axis.extent]: die[axis.extent] + size[axis.extent] };
}
