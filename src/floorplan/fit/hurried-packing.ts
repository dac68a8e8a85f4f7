/** Legalising for a run that is out of time. */
import { boxAroundRects, intersection } from "../../base/geometry.js";
import type { Layout } from "../../model/layout.js";
import { roomForSlots } from "../../model/slots.js";
import { packOnSkyline } from "../../place/free/skyline.js";
import type { Context } from "../setup/context.js";

/** The blocks are packed into the box around them if they can be, so that they stay together in a roomy die. */
export function packInHurry({ problem }: Context, layout: Layout): Layout | undefined {
  const room = roomForSlots(problem, layout.die);
  const box = intersection(boxAroundRects(layout.blocks), room);
  const blocks = packOnSkyline(layout.blocks, box) ?? packOnSkyline(layout.blocks, room);
  return blocks && { ...layout, blocks };
}
