/** One restart: the stages that lead from the problem to a legal floorplan. Each takes the result of the one before. */
import { leastBy } from "../base/numbers.js";
import { closeTiming } from "./close/closure.js";
import { inDomains } from "./domains/domain-steering.js";
import { legalise } from "./fit/legalise.js";
import { isRearranged, needsNoTrees, rearrange, startAround } from "./fit/rearrange.js";
import { spread } from "./fit/spread.js";
import { anneal } from "./search/anneal.js";
import { annealLoose, suitsLooseAnnealing } from "./search/anneal-loose.js";
import { asArray } from "./search/as-array.js";
import { type Annealed, asPlaced } from "./search/estimates.js";
import { inIslands } from "./search/island-steering.js";
import { type GlobalPlacement, placeGlobally } from "./search/place-globally.js";
import { workloadFor } from "./setup/effort.js";
import { toFloorplan } from "./setup/measure.js";
import { scoreOf } from "./setup/objective.js";
import type { Overflow, RestartOutcome } from "./setup/outcome.js";
import { during, shareWithin } from "./setup/pace.js";
import type { Run } from "./setup/run.js";
import { PROGRESS } from "./setup/tuning.js";

export async function runStages(run: Run): Promise<RestartOutcome> {
  const { context, pace } = run;
  const initial = placeGlobally(during(run, [0, PROGRESS.placed]));
  // Shorter wires may break up islands or make a path late, so timing is closed on each layout and the best is kept.
  const layouts = await (isRearranged(run) ? annealAndRearrange(run, initial) : annealAndSpread(run, initial));
  if (layouts.length === 0) return { kind: "overflow" };
  const workload = (await pace.isBehind(1)) ? workloadFor("quick", context) : run.workload;
  const closing = during({ ...run, workload }, [PROGRESS.spread, 1]);
  const outcomes = layouts.map((placed, at) =>
    closeAndMeasure(during(closing, [at / layouts.length, (at + 1) / layouts.length]), placed),
  );
  const legal = outcomes.filter((outcome) => outcome.kind === "legal");
  return leastBy(legal, ({ floorplan }) => scoreOf(context, floorplan.metrics)) ?? outcomes[0];
}

/** The annealed layout and an array, each as it is legalised and as it is spread. */
async function annealAndSpread(run: Run, initial: GlobalPlacement): Promise<Annealed[]> {
  const fitted = await annealAndLegalise(run, initial);
  const array = await legalArray(during(run, [PROGRESS.legalised, PROGRESS.legalised]), fitted);
  const layouts: Annealed[] = [];
  for (const placed of [fitted, array]) {
    if (placed?.kind !== "fitted") continue;
    const spreadOut = await spread(during(run, [PROGRESS.legalised, PROGRESS.spread]), placed);
    layouts.push(...(spreadOut ? [placed, spreadOut] : [placed]));
  }
  return layouts;
}

/** The rearranged layout and an array, and the layout of the trees too if they are needed. */
async function annealAndRearrange(run: Run, initial: GlobalPlacement): Promise<Annealed[]> {
  const isStart = needsNoTrees(run);
  const halfway = shareWithin([PROGRESS.placed, PROGRESS.annealed], isStart ? 0 : 1 / 2);
  const annealed = isStart
    ? startAround(run.context, initial)
    : await anneal(during(run, [PROGRESS.placed, halfway]), initial, inIslands);
  const rearranged = await rearrange(during(run, [halfway, PROGRESS.annealed]), annealed);
  const legalising = during(run, [PROGRESS.annealed, PROGRESS.legalised]);
  const fitted = rearranged && isStart ? undefined : await legalise(legalising, annealed, rearranged && "gently");
  const array = await legalArray(legalising, rearranged ?? fitted);
  return [fitted, rearranged, array].filter((placed) => placed?.kind === "fitted");
}

/** Loose blocks give shorter wires sooner, but may jam. Trees then take over. */
async function annealAndLegalise(run: Run, initial: GlobalPlacement): Promise<Annealed | Overflow> {
  const annealing = during(run, [PROGRESS.placed, PROGRESS.annealed]);
  const legalising = during(run, [PROGRESS.annealed, PROGRESS.legalised]);
  if (suitsLooseAnnealing(run, initial.packingArea)) {
    const fitted = await legalise(legalising, await annealLoose(annealing, initial));
    if (fitted.kind === "fitted") return fitted;
  }
  return legalise(legalising, await anneal(annealing, initial, run.context.settings.domains ? inDomains : inIslands));
}

/** Only the first restart tries an array, since all would find the same. */
async function legalArray(run: Run, rival: Annealed | Overflow | undefined): Promise<Annealed | Overflow | undefined> {
  const annealed = rival?.kind === "fitted" ? rival : undefined;
  const layout = run.index === 0 ? asArray(run, annealed?.layout) : undefined;
  return layout && legalise(run, { ...asPlaced(run.context, layout), kind: "overfull", trace: annealed?.trace ?? [] });
}

function closeAndMeasure(run: Run, placed: Annealed): RestartOutcome {
  const closed = closeTiming(run, placed);
  if (closed.kind !== "closed") return closed;
  return { ...closed, kind: "legal", floorplan: toFloorplan(run.context, closed.solution), trace: placed.trace };
}
