/** The last resort for shifters that must be there: they become instances like the blocks, and all make room for them. */
import { boxAround, centreOf } from "../../base/geometry.js";
import type { Layout } from "../../model/layout.js";
import { levelsOf, type Picks, shiftersFor } from "../../model/operating-points.js";
import { shifterSlot } from "../../model/slots.js";
import { layoutOf } from "../../place/free/layouts.js";
import { shifterInstance } from "../../place/free/instances.js";
import { Separation } from "../../place/free/separate.js";
import type { Run } from "../setup/run.js";
import {
  blockInstances,
  bodiesIn,
  nearestDomains,
  orderIn,
  separationTask,
  separationMoves,
} from "./free-placements.js";
import { FITTING } from "./tuning.js";

/** The layout with a shifter for each connection that these picks need one on, or undefined. No supply changes. */
export function squeezeIn(run: Run, layout: Layout, picks: Picks): Layout | undefined {
  const { context, random } = run;
  const { problem } = context;
  const { die } = layout;
  const wanted = shiftersFor(problem, picks);
  if (!problem.outline || wanted.length > problem.mostShifters) return undefined;
  const levels = levelsOf(problem, picks);
  const blocks = bodiesIn(context, layout);
  const ends = wanted.map((at) => [problem.connections[at].driver.index, problem.connections[at].sink.index]);
  const shifters = ends.map(([driver, sink]) => ({
    ...centreOf(boxAround([centreOf(blocks[driver]), centreOf(blocks[sink])])),
    ...shifterSlot(problem),
    orientation: 0,
  }));
  const bodies = [...blocks, ...shifters];
  const task = separationTask(context, die, {
    instances: [
      ...blockInstances(context, die),
      ...wanted.map((connection) => shifterInstance(problem, die, connection)),
    ],
    bodies,
    order: orderIn(context, layout),
    homes: nearestDomains(layout, bodies),
    allows: (instance, level) =>
      (ends[instance - blocks.length] ?? [instance]).some((block) => levels[block] === level),
  });
  if (!task) return undefined;
  const moves = Math.min(separationMoves(run, bodies.length), FITTING.movesPerAttempt * blocks.length);
  return new Separation(task.placement, task.domainsOf, random).run(moves)
    ? layoutOf(task.placement, wanted)
    : undefined;
}
