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
import { during } from "./setup/pace.js";
import type { Run } from "./setup/run.js";
import { PROGRESS } from "./setup/tuning.js";

export async function runStages(run: Run): Promise<RestartOutcome> {
  const { context, pace } = run;
  const initial = placeGlobally(during(run, [0, PROGRESS.placed]));
  const arrangement = context.settings.domains ? inDomains : inIslands;
  const annealed = await anneal(during(run, [PROGRESS.placed, PROGRESS.annealed]), initial, arrangement);
  const fitted = await legalise(during(run, [PROGRESS.annealed, PROGRESS.legalised]), annealed);
  if (fitted.kind === "overflow") return fitted;
  const spreadOut = await spread(during(run, [PROGRESS.legalised, PROGRESS.spread]), fitted);

  // Spreading shortens wires but may break up islands, so timing is closed on both layouts and the better one is kept.
  const layouts = spreadOut ? [fitted, spreadOut] : [fitted];
  const workload = (await pace.isBehind(1)) ? workloadFor("quick", context) : run.workload;
  const closing = during({ ...run, workload }, [PROGRESS.spread, 1]);
  const outcomes = layouts.map((placed, at) =>
    closeAndMeasure(during(closing, [at / layouts.length, (at + 1) / layouts.length]), placed),
  );
  const legal = outcomes.filter((outcome) => outcome.kind === "legal");
  return leastBy(legal, ({ floorplan }) => scoreOf(context, floorplan.metrics)) ?? outcomes[0];
}

function closeAndMeasure(run: Run, placed: Annealed): RestartOutcome {
  const closed = closeTiming(run, placed);
  if (closed.kind !== "closed") return closed;
  return { ...closed, kind: "legal", floorplan: toFloorplan(run.context, closed.solution), trace: placed.trace };
}
