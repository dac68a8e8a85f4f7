/** Places shifters into the whitespace that a layout has. No block and no shifter already placed moves. */
import { AXES, type Rect } from "../../base/geometry.js";
import type { GridProblem } from "../../model/grid.js";
import type { Layout } from "../../model/layout.js";
import { shifterSlot, snapped } from "../../model/slots.js";
import { zonesOf } from "../../model/zones.js";
import { requestFor } from "../whitespace/request.js";
import { assignRooms } from "./assign-rooms.js";
import { findRooms } from "./rooms.js";
import { SiteGrid } from "./sites.js";
import { SHIFTERS } from "./tuning.js";

/**
 * Returns the layout with a shifter for as many of the `wanted` connections as there is room for. `weights` gives each
 * connection's cost for a unit of detour. Rounds cut the whitespace along x and y in turn, which finds other rooms.
 */
export function placeShifters(
  problem: GridProblem,
  layout: Layout,
  wanted: readonly number[],
  weights: ArrayLike<number>,
): Layout {
  if (wanted.length > problem.mostShifters) return layout;
  const size = shifterSlot(problem);
  const shifters = new Map<number, Rect>(layout.shifters);
  for (const [round, candidates] of SHIFTERS.candidatesByRound.entries()) {
    const requests = wanted
      .filter((connection) => !shifters.has(connection))
      .map((connection) => requestFor(problem, layout, connection, weights[connection]))
      .sort((a, b) => b.weight - a.weight);
    if (requests.length === 0) break;
    const rooms = findRooms(
      [...layout.blocks.filter((_, block) => !problem.fixed[block]), ...shifters.values(), ...problem.obstacles],
      zonesOf(problem, layout),
      size,
      AXES[round % AXES.length],
    );
    const siteGrids = rooms.map((room) => new SiteGrid(room, size));
    assignRooms(requests, rooms, size, candidates).forEach((room, at) => {
      if (room !== undefined)
        shifters.set(requests[at].connection, snapped(problem, siteGrids[room].take(requests[at])));
    });
  }
  return { ...layout, shifters };
}
