/**
 * Assigns shifters to rooms by min-cost flow.
 *
 * Problem: place as many shifters as the rooms hold, and among such assignments find the one with the least weighted
 * detour. Flow runs from a hub to each shifter, on to one of its candidate rooms, and back within the room's capacity.
 *
 * Invariant: placing one more shifter earns more than any chain of displacements can cost.
 *
 * Cost: an R-tree query for each shifter, and a flow with a few arcs a shifter.
 *
 * Source: Yu, Dong and Goto, Multi-voltage and level-shifter assignment driven floorplanning (2009), section III-B.
 */
import { halfPerimeter, type Size } from "../../base/geometry.js";
import { NetworkSimplex } from "../../solvers/network-simplex.js";
import type { Arc } from "../../solvers/network.js";
import { indexRects } from "../rects.js";
import { costOfPlace, mayLieIn, type Request } from "../whitespace/request.js";
import type { Room } from "./rooms.js";
import { SHIFTERS } from "./tuning.js";

/** Spreads ties between rooms over the shifters, so that they do not all name the same few. */
const TIE_BREAKER = 0x9e3779b1;

/** For each request, the index of its room, or undefined. Each request considers its best `candidates` rooms. */
export function assignRooms(
  requests: readonly Request[],
  rooms: readonly Room[],
  shifter: Size,
  candidates: number,
): (number | undefined)[] {
  const tree = indexRects(rooms);

  function bestRooms(request: Request): { room: number; cost: number }[] {
    const { minX, minY, maxX, maxY } = request.span;
    for (let reach = halfPerimeter(shifter); ; reach *= SHIFTERS.searchGrowth) {
      const near = tree.search({ minX: minX - reach, minY: minY - reach, maxX: maxX + reach, maxY: maxY + reach });
      const found = near.filter(({ index }) => mayLieIn(request, rooms[index]));
      if (found.length < candidates && near.length < rooms.length) continue;
      const offers = found.map(({ index }) => ({
        room: index,
        cost: request.weight * costOfPlace(request, rooms[index], shifter),
        tie: Math.imul(Math.imul(index + 1, TIE_BREAKER) ^ (request.connection * 65537), TIE_BREAKER),
      }));
      return offers.sort((a, b) => a.cost - b.cost || a.tie - b.tie).slice(0, candidates);
    }
  }

  const hub = requests.length + rooms.length;
  const arcs: Arc[] = requests.flatMap((request, from) =>
    bestRooms(request).map(({ room, cost }) => ({ from, to: requests.length + room, capacity: 1, cost })),
  );
  const offerCount = arcs.length;
  const dearest = new Float64Array(requests.length);
  for (const { from, cost } of arcs) dearest[from] = Math.max(dearest[from], cost);
  const reward = dearest.reduce((total, cost) => total + cost, 1);
  requests.forEach((_, to) => arcs.push({ from: hub, to, capacity: 1, cost: -reward }));
  rooms.forEach((room, index) => {
    const capacity = Math.min(requests.length, room.columns * room.rows);
    arcs.push({ from: requests.length + index, to: hub, capacity, cost: 0 });
  });

  const network = new NetworkSimplex(hub + 1, arcs);
  network.solve();
  const roomOf = requests.map((): number | undefined => undefined);
  for (let arc = 0; arc < offerCount; arc++) {
    if (network.flow[arc] > 0) roomOf[arcs[arc].from] = arcs[arc].to - requests.length;
  }
  return roomOf;
}
