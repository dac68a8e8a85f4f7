/** The spreading stage: moves blocks into the whitespace of a roomy or cluttered die, to shorten wires. */
import { temperatureAt } from "../../base/annealing.js";
import { areaOf } from "../../base/geometry.js";
import { hasPlacedRules } from "../../model/grid.js";
import { layoutOf } from "../../place/free/layouts.js";
import { Refinement } from "../../place/free/refine.js";
import type { Annealed } from "../search/estimates.js";
import type { Run } from "../setup/run.js";
import { freePlacement, startFrom } from "./free-placements.js";
import { SPREADING } from "./tuning.js";

/** Undefined if the die has no room to speak of, or if nothing was gained. */
export async function spread(run: Run, fitted: Annealed): Promise<Annealed | undefined> {
  const { context, workload, random, pace } = run;
  const { problem, settings, netlist } = context;
  const { layout, rates } = fitted;
  const isRoomy = areaOf(layout.die) > (1 + SPREADING.leastWhitespace) * problem.side ** 2;
  if (!problem.outline || settings.from || problem.fixed.every(Boolean)) return undefined;
  if (!isRoomy && !hasPlacedRules(problem)) return undefined;
  const placement = freePlacement(context, startFrom(context, layout));
  if (!placement || placement.instances.some((_, at) => placement.overlapsOf(at).length > 0)) return undefined;

  const refinement = new Refinement(placement, netlist, fitted.netWeights, random);
  const before = refinement.cost();
  const effort = 1 + refinement.pinsPerMove() / SPREADING.usualPins;
  const moves = Math.ceil((SPREADING.moveShare * workload.moves) / effort / SPREADING.batches);
  const { cost } = rates.moveScale;
  const firstTemperature = SPREADING.firstTemperature * (1 + SPREADING.meltingBlocks / placement.instances.length);
  for (let batch = 0; batch < SPREADING.batches; batch++) {
    pace.advance(batch / SPREADING.batches);
    if (await pace.isBehind(1)) break;
    const temperature = temperatureAt({ ...SPREADING, firstTemperature }, batch / (SPREADING.batches - 1));
    refinement.anneal(moves, temperature * cost, SPREADING.screeningMargin * cost);
  }
  return refinement.cost() < before ? { ...fitted, layout: layoutOf(placement) } : undefined;
}
