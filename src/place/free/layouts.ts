/** Conversions between a layout of slots and a free placement. */
import { distance, type Point } from "../../base/geometry.js";
import { leastBy } from "../../base/numbers.js";
import { roundDown } from "../../base/rounding.js";
import type { Layout, OrientedRect, Slot } from "../../model/layout.js";
import { roomForSlots, shifterSlot, slotAround } from "../../model/slots.js";
import { clampedInto } from "../../model/zones.js";
import { type FreePlacement, type Place, placeAt } from "./placement.js";
import { drawDomains } from "./domain-order.js";
import type { Instance } from "./instances.js";

/** The footprint and the place in its range that come nearest to a rectangle. The instance must have a footprint. */
export function placeNear({ footprints, reshape }: Instance, pitch: Point, body: OrientedRect, domain: number): Place {
  const places = footprints.map((first) => {
    const footprint = reshape?.(first, body.width) ?? first;
    return placeAt(footprint, roundDown(body.x, pitch.x), roundDown(body.y, pitch.y), domain);
  });
  const change = (place: Place): number =>
    distance(place, body) + Math.abs(place.width - body.width) + Number(place.orientation !== body.orientation);
  return leastBy(places, change) ?? places[0];
}

/** The instances after the blocks are the shifters of these connections. */
export function layoutOf({ problem, die, places, order }: FreePlacement, connections: readonly number[] = []): Layout {
  const blockCount = problem.design.blocks.length;
  const blocks = places.slice(0, blockCount).map((place, block): Slot => {
    const slot = slotAround(problem, block, place);
    const { width, height } = place.footprint.trueSize ?? place;
    return problem.fixed[block] ? slot : { ...slot, body: { width, height, sides: place.footprint.sides } };
  });
  const shifters = new Map(
    connections.map((connection, at) => {
      const { x, y } = places[blockCount + at];
      return [connection, { x, y, ...shifterSlot(problem) }];
    }),
  );
  if (!order) return { die, blocks, shifters };
  const members = order.levels.map((_, domain) =>
    places.filter((place) => place.domain === domain).map((place) => clampedInto(place, die)),
  );
  return { die, blocks, shifters, domains: drawDomains(order, members, roomForSlots(problem, die)) };
}
