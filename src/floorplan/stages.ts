/** One restart: the stages that lead from the problem to a legal floorplan. Each takes the result of the one before. */
import { leastBy } from "../base/numbers.js";
import { closeTiming } from "./close/closure.js";
import { inDomains } from "./domains/domain-steering.js";
import { legalise } from "./fit/legalise.js";
import { spread } from "./fit/spread.js";
import { anneal } from "./search/anneal.js";
import type { Annealed } from "./search/estimates.js";
import { inIslands } from "./search/island-steering.js";
import { placeGlobally } from "./search/place-globally.js";
import { workloadFor } from "./setup/effort.js";
import { toFloorplan } from "./setup/measure.js";
import { scoreOf } from "./setup/objective.js";
import type { RestartOutcome } from "./setup/outcome.js";
import type { Run } from "./setup/run.js";

export async function runStages(run: Run): Promise<RestartOutcome> {
  const { context, pace } = run;
  const initial = placeGlobally(run);
  const annealed = await anneal(run, initial, context.settings.domains ? inDomains : inIslands);
  const fitted = await legalise(run, annealed);
  if (fitted.kind === "overflow") return fitted;
  const spreadOut = await spread(run, fitted);

  // Spreading shortens wires but may break up islands, so timing is closed on both layouts and the better one is kept.
  const layouts = spreadOut ? [fitted, spreadOut] : [fitted];
  const workload = (await pace.isBehind(1)) ? workloadFor("quick", context) : run.workload;
  const outcomes = layouts.map((placed) => closeAndMeasure({ ...run, workload }, placed));
  const legal = outcomes.filter((outcome) => outcome.kind === "legal");
  return leastBy(legal, ({ floorplan }) => scoreOf(context, floorplan.metrics)) ?? outcomes[0];
}

function closeAndMeasure(run: Run, placed: Annealed): RestartOutcome {
  const closed = closeTiming(run, placed);
  if (closed.kind !== "closed") return closed;
  return { ...closed, kind: "legal", floorplan: toFloorplan(run.context, closed.solution), trace: placed.trace };
}
