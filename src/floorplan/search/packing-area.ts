/**
 * The packing area: the part of the die in which the B*-trees are packed. A tree packs towards a corner, so in a roomy
 * die it gets only a part, centred on the pads. The later stages use the whole die, and so does a try after one that
 * failed.
 */
import { boxAround, boxAroundRects, centreOf, type Rect, type Size } from "../../base/geometry.js";
import { clamp, largest, sum } from "../../base/numbers.js";
import { roundDown } from "../../base/rounding.js";
import { blockArea, heightRange, widthRange } from "../../model/design.js";
import { type GridProblem, hasPlacedRules } from "../../model/grid.js";
import { type Netlist, padBoxOn } from "../../model/netlist.js";
import { roomForSlots, slotBlocks } from "../../model/slots.js";
import type { FailedTries } from "../setup/run.js";
import { SEARCH } from "./tuning.js";

/** `aspect` is the width / height to start from if the outline is free. */
export function packingAreaOf(problem: GridProblem, netlist: Netlist, aspect: number, failedTries: FailedTries): Rect {
  const outline = problem.outline && roomForSlots(problem, problem.outline);
  if (outline && (hasPlacedRules(problem) || failedTries.outline > 0)) return outline;
  const blocks = slotBlocks(problem);
  const side = Math.sqrt(sum(blocks.map(blockArea)));
  const shortest = blocks.map((block) => [widthRange(block)[0], heightRange(block)[0]]);
  const longSide = Math.ceil(largest(shortest.map((sides) => Math.max(...sides))));
  const shortSide = Math.ceil(largest(shortest.map((sides) => Math.min(...sides))));
  if (!outline) {
    const area = (1 + SEARCH.firstWhitespace) * side ** 2;
    const width = Math.ceil(Math.max(longSide, Math.sqrt(area * aspect)));
    return { x: 0, y: 0, width, height: Math.ceil(Math.max(shortSide, area / width)) };
  }
  const area = (1 + SEARCH.packingWhitespace) * side ** 2;
  const span = Math.max(Math.sqrt(area), longSide + shortSide);
  const width = Math.min(outline.width, Math.ceil(Math.max(span, area / outline.height)));
  const height = Math.min(outline.height, Math.ceil(Math.max(span, area / outline.width)));
  const padBoxes = netlist.nets.flatMap((net) => padBoxOn(netlist, net, outline) ?? []);
  const centre = centreOf(padBoxes.length > 0 ? boxAroundRects(padBoxes) : outline);
  const x = roundDown(clamp(Math.round(centre.x - width / 2), 0, outline.width - width), problem.pitch.x);
  const y = roundDown(clamp(Math.round(centre.y - height / 2), 0, outline.height - height), problem.pitch.y);
  return { x, y, width, height };
}

/** The nets as seen from a packing area inside a fixed outline. A pad beyond it pulls like one on its edge. */
export function netlistIn(packingArea: Rect, netlist: Netlist, outline: Size): Netlist {
  const inside = (x: number, y: number): { x: number; y: number } => ({
    x: clamp(x - packingArea.x, 0, packingArea.width),
    y: clamp(y - packingArea.y, 0, packingArea.height),
  });
  const nets = netlist.nets.map((net) => {
    const box = padBoxOn(netlist, net, outline);
    return { ...net, pads: box && boxAround([inside(box.x, box.y), inside(box.x + box.width, box.y + box.height)]) };
  });
  return { ...netlist, nets, padsAreScaled: false };
}
