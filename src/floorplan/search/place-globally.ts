/** The stage before annealing: roughly where each block goes, and from that what each thing costs. */
import { boxAroundRects, movedBy, type Point, type Rect, scaledRect, type Size } from "../../base/geometry.js";
import { geometric, raised } from "../../base/numbers.js";
import type { Pin } from "../../model/design.js";
import { ORIENTATIONS } from "../../model/floorplan.js";
import type { OrientedRect } from "../../model/layout.js";
import type { Netlist, WeightedNet } from "../../model/netlist.js";
import { slotAround, slotBlocks } from "../../model/slots.js";
import { type InitialPlacement, placeAnalytically } from "../../place/global/analytical.js";
import { initialPlacementFrom } from "../../place/global/from-placement.js";
import { spectralPoints } from "../../place/global/spectral.js";
import { type Context, nothingMoves } from "../setup/context.js";
import { type Rates, ratesFor } from "../setup/objective.js";
import { overAfter } from "../setup/pace.js";
import type { Run, FailedTries } from "../setup/run.js";
import { PACE } from "../setup/tuning.js";
import { SEARCH } from "./tuning.js";
import { netlistIn, packingAreaOf } from "./packing-area.js";

export interface GlobalPlacement extends InitialPlacement {
  /** The part of the die to pack in. The centres and the nets' pads are relative to its corner. */
  readonly packingArea: Rect;
  /** The context's nets, and after them any that hold groups together, or blocks near an earlier placement. */
  readonly netlist: Netlist;
  readonly rates: Rates;
}

/** By the analytical placer, or from the earlier placement that the settings hold. */
export function placeGlobally(run: Run): GlobalPlacement {
  const { context, failedTries } = run;
  const { problem } = context;
  const former = formerSlots(context);
  const known = former.filter((slot) => slot !== undefined);
  const box = known.length > 0 ? boxAroundRects(known) : undefined;
  const aspect = box ? box.width / box.height : firstAspect(run);
  const packingArea = packingAreaOf(problem, context.netlist, aspect, failedTries);
  const wired = problem.outline ? netlistIn(packingArea, context.netlist, problem.outline) : context.netlist;
  const netlist = { ...wired, nets: [...wired.nets, ...groupNets(context)] };
  const blocks = slotBlocks(problem);
  const die = { width: packingArea.width, height: packingArea.height };
  const initial = box
    ? initialPlacementFrom(blocks, former, problem.outline ? packingArea : box, netlist, die)
    : bestInitialPlacement(run, netlist, die);
  const rates = afterFailedTries(ratesFor(context, initial.wirelength), failedTries);
  const anchors = initial.centres.flatMap((centre, block) =>
    former[block] ? anchor(block, centre, netlist, die, rates) : [],
  );
  return { ...initial, packingArea, netlist: { ...netlist, nets: [...netlist.nets, ...anchors] }, rates };
}

/** Places from a spectral start. If pads or fixed blocks may favour another order, a random start is tried too. */
function bestInitialPlacement(run: Run, netlist: Netlist, die: Size): InitialPlacement {
  const { workload, random, pace } = run;
  const { problem } = run.context;
  const input = { ...problem, blocks: slotBlocks(problem) };
  const count = input.blocks.length;
  const isOver = overAfter(pace, PACE.globalShare);
  const clumped = (): InitialPlacement =>
    placeAnalytically(input, netlist, die, workload.globalSteps, random, { isOver });
  if (count < SEARCH.fewestForSpectral) return clumped();
  const start = spectralPoints(netlist, count, die, random);
  const ordered = placeAnalytically(input, netlist, die, workload.globalSteps, random, { start, isOver });
  const isHeld = problem.fixed.some(Boolean) || netlist.nets.some(({ pads }) => pads);
  if (!isHeld || workload.globalSteps < SEARCH.stepsForTwoStarts || isOver(1)) return ordered;
  const other = clumped();
  return other.wirelength < ordered.wirelength ? other : ordered;
}

/** A net over each group that must abut, so that legalising finds its blocks near each other. */
function groupNets(context: Context): WeightedNet[] {
  return context.problem.together.map((group) => {
    const { cost, length } = ratesFor(context, 0).moveScale;
    const pins = group.map((index): Pin => ({ on: "block", index, dx: 0, dy: 0, output: false }));
    return { pins, pads: undefined, count: (SEARCH.groupShare * Math.sqrt(group.length) * cost) / length };
  });
}

/** A net from a block to where it lay. It weighs a share of what the block's real nets do. */
function anchor(block: number, centre: Point, netlist: Netlist, die: Size, { moveScale }: Rates): WeightedNet {
  const at = netlist.padsAreScaled ? { x: centre.x / die.width, y: centre.y / die.height } : centre;
  return {
    pins: [{ on: "block", index: block, dx: 0, dy: 0, output: false }],
    pads: { ...at, width: 0, height: 0 },
    count: (SEARCH.anchorShare * moveScale.cost) / moveScale.length,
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

/** A higher move cost raises both the temperature and the penalty on overflow, so wirelength counts for less. */
function afterFailedTries(rates: Rates, { outline, timing }: FailedTries): Rates {
  const cost = rates.moveScale.cost * raised(SEARCH.retryFactor, outline);
  const lateness = rates.lateness * raised(SEARCH.retryFactor, timing);
  return { ...rates, lateness, moveScale: { ...rates.moveScale, cost } };
}
