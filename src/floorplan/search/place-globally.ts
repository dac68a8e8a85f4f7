/** The stage before annealing: roughly where each block goes, and from that what each thing costs. */
import { boxAroundRects, movedBy, type Point, type Rect, scaledRect, type Size } from "../../base/geometry.js";
import { geometric, leastBy, raised } from "../../base/numbers.js";
import { ORIENTATIONS } from "../../model/floorplan.js";
import type { OrientedRect } from "../../model/layout.js";
import type { Netlist, WeightedNet } from "../../model/netlist.js";
import { slotAround, slotBlocks } from "../../model/slots.js";
import { type Sketch, sketchPlacement } from "../../place/global/analytical.js";
import { sketchFrom } from "../../place/global/from-placement.js";
import { spectralPoints } from "../../place/global/spectral.js";
import { type Context, nothingMoves } from "../setup/context.js";
import { type Rates, ratesFor } from "../setup/objective.js";
import type { Run, Strain } from "../setup/run.js";
import { PACE } from "../setup/tuning.js";
import { SEARCH } from "./tuning.js";
import { netlistIn, yardOf } from "./yard.js";

export interface GlobalPlacement extends Sketch {
  /** The part of the die to pack in. The centres and the nets' pads are relative to its corner. */
  readonly yard: Rect;
  /** The context's nets, and after them any that hold blocks near an earlier placement. */
  readonly netlist: Netlist;
  readonly rates: Rates;
}

/** By the analytical placer, or from the earlier placement that the settings hold. */
export function placeGlobally(run: Run): GlobalPlacement {
  const { context, strain } = run;
  const { problem } = context;
  const former = formerSlots(context);
  const known = former.filter((slot) => slot !== undefined);
  const box = known.length > 0 ? boxAroundRects(known) : undefined;
  const yard = yardOf(problem, context.netlist, box ? box.width / box.height : firstAspect(run), strain);
  const netlist = problem.outline ? netlistIn(yard, context.netlist, problem.outline) : context.netlist;
  const blocks = slotBlocks(problem);
  const die = { width: yard.width, height: yard.height };
  const sketch = box
    ? sketchFrom(blocks, former, problem.outline ? yard : box, netlist, die)
    : bestSketch(run, netlist, die);
  const rates = strained(ratesFor(context, sketch.wirelength), strain);
  const anchors = sketch.centres.flatMap((centre, block) =>
    former[block] ? anchor(block, centre, netlist, die, rates) : [],
  );
  return { ...sketch, yard, netlist: { ...netlist, nets: [...netlist.nets, ...anchors] }, rates };
}

/** From the netlist's own modes, and where pads or fixed blocks may give another order, from a clump too. */
function bestSketch({ context: { problem }, workload, random, pace }: Run, netlist: Netlist, die: Size): Sketch {
  const ground = { ...problem, blocks: slotBlocks(problem) };
  const count = ground.blocks.length;
  const isOver = (): boolean => pace.hasSpent(PACE.sketchShare);
  const clumped = (): Sketch => sketchPlacement(ground, netlist, die, workload.sketchSteps, random, { isOver });
  if (count < SEARCH.fewestForSpectral) return clumped();
  const ordered = sketchPlacement(ground, netlist, die, workload.sketchSteps, random, {
    start: spectralPoints(netlist, count, die, random, () => !pace.hasSpent(PACE.sketchShare / 2)),
    isOver,
  });
  const isHeld = problem.fixed.some(Boolean) || netlist.nets.some(({ pads }) => pads);
  return (
    leastBy(
      isHeld && workload.sketchSteps >= SEARCH.stepsForTwoSketches && !isOver() ? [ordered, clumped()] : [ordered],
      ({ wirelength }) => wirelength,
    ) ?? ordered
  );
}

/** A net from a block to where it lay. It weighs a share of what a block's own nets do. */
function anchor(block: number, centre: Point, netlist: Netlist, die: Size, { yardstick }: Rates): WeightedNet {
  const at = netlist.padsAreScaled ? { x: centre.x / die.width, y: centre.y / die.height } : centre;
  return {
    pins: [{ on: "block", index: block, dx: 0, dy: 0, output: false }],
    pads: { ...at, width: 0, height: 0 },
    count: (SEARCH.anchorShare * yardstick.cost) / yardstick.length,
  };
}

/** By block, in grid units: where it lay before, if it did. */
function formerSlots(context: Context): readonly (OrientedRect | undefined)[] {
  const { problem, settings, scale, origin } = context;
  if (nothingMoves(context)) return problem.fixed;
  const byName = new Map(settings.from?.map((place) => [place.name, place]));
  return problem.design.blocks.map(({ name }, block) => {
    const place = byName.get(name);
    if (!place) return undefined;
    const orientation = ORIENTATIONS.indexOf(place.orientation);
    return slotAround(problem, block, { ...scaledRect(movedBy(place, -origin.x, -origin.y), scale), orientation });
  });
}

function firstAspect({ context, random }: Run): number {
  const { widestFirstAspect, fewBlocks } = SEARCH;
  const drawn = geometric(1 / widestFirstAspect, widestFirstAspect, random());
  return raised(drawn, Math.min(1, fewBlocks / context.problem.curves.length));
}

/** Raising the yardstick heats the search and hardens the walls alike, which leaves wires with less of a say. */
function strained(rates: Rates, strain: Strain): Rates {
  const cost = rates.yardstick.cost * raised(SEARCH.strainFactor, strain.outline);
  return {
    ...rates,
    lateness: rates.lateness * raised(SEARCH.strainFactor, strain.timing),
    yardstick: { ...rates.yardstick, cost },
  };
}
