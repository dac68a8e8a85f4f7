/** The last resort for shifters that found no room: they are put on their wires, and legalised together with the blocks. */
import { boxAround, centreOf } from "../../base/geometry.js";
import type { Layout } from "../../model/layout.js";
import { levelsOf, type Picks, shiftersFor } from "../../model/operating-points.js";
import { shifterSlot } from "../../model/slots.js";
import { layoutOf } from "../../place/free/layouts.js";
import { shifterInstance } from "../../place/free/instances.js";
import { Separation } from "../../place/free/separate.js";
import type { Run } from "../setup/run.js";
import { freePlacement, nearestDomains, separationMoves, startFrom } from "./free-placements.js";
import { FITTING } from "./tuning.js";

/** The layout with a shifter for each connection that these picks need one on, or undefined. No supply changes. */
export function squeezeIn(run: Run, layout: Layout, picks: Picks): Layout | undefined {
  const { context, random, pace } = run;
  const { problem } = context;
  const wanted = shiftersFor(problem, picks);
  if (!problem.outline || wanted.length > problem.mostShifters) return undefined;
  const levels = levelsOf(problem, picks);
  const start = startFrom(context, layout);
  const blocks = start.bodies;
  const ends = wanted.map((at) => [problem.connections[at].driver.index, problem.connections[at].sink.index]);
  const shifters = ends.map(([driver, sink]) => ({
    ...centreOf(boxAround([centreOf(blocks[driver]), centreOf(blocks[sink])])),
    ...shifterSlot(problem),
    orientation: 0,
  }));
  const bodies = [...blocks, ...shifters];
  const instances = [...start.instances, ...wanted.map((at) => shifterInstance(problem, layout.die, at))];
  const allows = (instance: number, level: number): boolean =>
    (ends[instance - blocks.length] ?? [instance]).some((block) => levels[block] === level);
  const homes = nearestDomains(layout, bodies);
  const placement = freePlacement(context, { ...start, instances, bodies, homes, allows });
  const moves = Math.min(separationMoves(run, bodies.length), FITTING.movesPerAttempt * blocks.length);
  if (!placement) return undefined;
  const separation = new Separation(placement, random);
  const isLegal = separation.run(moves, (made) => pace.advance(made / moves));
  return isLegal ? layoutOf(placement, wanted) : undefined;
}
