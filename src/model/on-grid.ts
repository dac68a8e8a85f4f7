/** Converts a problem from the design's unit of length to the optimiser's grid, which `grid.ts` describes. */
import { coveredRects } from "../base/free-space.js";
import {
  areaOf,
  boundsOf,
  endOf,
  movedBy,
  overlap,
  type Rect,
  rectOf,
  scaledRect,
  type Size,
  X_AXIS,
  Y_AXIS,
} from "../base/geometry.js";
import { roundDown, roundedOutwards, ROUNDING_SLACK, roundUp } from "../base/rounding.js";
import type { Block } from "./design.js";
import { freeArea, type GridFrame, type GridProblem } from "./grid.js";
import { commonMeasure, type Ticks } from "./lattice.js";
import { padPositions } from "./layout.js";
import type { Problem } from "./problem.js";
import { roomForSlots, takenSlots } from "./slots.js";

/** The same problem in grid units. */
export function onGrid(problem: Problem, { scale, origin }: GridFrame): GridProblem {
  const { shifter, lattice } = problem;
  const scaled = ({ width, height }: Size): Size => ({ width: width * scale, height: height * scale });
  const placed = <T extends Rect>(rect: T): T => scaledRect(movedBy(rect, -origin.x, -origin.y), scale);
  const core = problem.core && placed(problem.core);
  const outline = core && { width: roundDown(endOf(core, X_AXIS)), height: roundDown(endOf(core, Y_AXIS)) };
  const barred = (rect: Rect): Rect => reachingBack(roundedOutwards(placed(rect)), placed(rect), core, outline);
  const whole = (length: number): number => roundUp(length * scale);

  const bare = {
    ...problem,
    ...designOnGrid(problem, { scale, origin }),
    side: problem.side * scale,
    core,
    outline,
    shifter: { ...shifter, ...scaled(shifter) },
    wireDelay: problem.wireDelay / scale,
    fixed: problem.fixed.map((rect) => rect && placed(rect)),
    rules: problem.rules.map(({ halo, cage, ...rules }) => ({
      ...rules,
      halo: { left: whole(halo.left), right: whole(halo.right), bottom: whole(halo.bottom), top: whole(halo.top) },
      cage: cage && placed(cage),
      barred: rules.barred.map(barred),
    })),
    keepOuts: problem.keepOuts.map(barred),
    fences: problem.fences.map(({ rects, members }) => ({ rects: rects.map(barred), members })),
    channel: { x: whole(problem.channel.x), y: whole(problem.channel.y) },
    pitch: { x: wholePitch(lattice.x, scale), y: wholePitch(lattice.y, scale) },
    cellArea: problem.cellArea * scale * scale,
    obstacles: [],
    mostShifters:
      problem.cellArea > 0 ? Math.floor((freeArea(problem) - problem.cellArea) / areaOf(shifter)) : Infinity,
  };
  const taken = takenSlots(bare);
  return outline && taken.length > 0 ? { ...bare, obstacles: coveredRects(taken, roomForSlots(bare, outline)) } : bare;
}

function scaledBlock(block: Block, scale: number): Block {
  if (block.kind === "soft") return { ...block, area: block.area * scale * scale };
  const shape = block.shape?.map((part) => scaledRect(part, scale));
  return { ...block, width: block.width * scale, height: block.height * scale, shape };
}

/** Scaled pads stretch over the die. Where the core is less than that, they are fixed at their places on the die. */
function designOnGrid(problem: Problem, { scale, origin }: GridFrame): Pick<Problem, "design" | "pads"> {
  const { design, outline, core } = problem;
  const isInset = outline && core && (origin.x !== 0 || origin.y !== 0 || areaOf(core) < areaOf(outline));
  const positions = isInset ? padPositions(design, problem.pads, outline) : design.pads.map(({ position }) => position);
  const pads = positions.map((at, pad) => ({
    name: design.pads[pad].name,
    position: at && { x: (at.x - origin.x) * scale, y: (at.y - origin.y) * scale },
  }));
  const blocks = design.blocks.map((block) => scaledBlock(block, scale));
  return { design: { ...design, blocks, pads }, pads: isInset ? "fixed" : problem.pads };
}

/**
 * Rounding cuts a fraction of a unit off the core, which a block on its edge still covers. This pulls an obstacle
 * there onto the grid.
 */
function reachingBack(rounded: Rect, rect: Rect, core: Rect | undefined, outline: Size | undefined): Rect {
  if (!core || !outline || !overlap(rect, core, ROUNDING_SLACK)) return rounded;
  const bounds = boundsOf(rounded);
  return rectOf({
    ...bounds,
    minX: Math.min(bounds.minX, outline.width - 1),
    minY: Math.min(bounds.minY, outline.height - 1),
  });
}

/** The least multiple of the pitch that is a whole number of units. */
function wholePitch(ticks: Ticks | undefined, scale: number): number {
  return ticks ? Math.round((ticks.pitch * scale) / commonMeasure(ticks.pitch * scale, 1)) : 1;
}
