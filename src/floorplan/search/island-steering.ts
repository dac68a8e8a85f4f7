/** Any block may have any supply: the flow prices every move, and fields gather the blocks into islands. */
import { halfPerimeter } from "../../base/geometry.js";
import { indices } from "../../base/numbers.js";
import { slowestShifter } from "../../model/crossings.js";
import { levelsOf, shiftersFor } from "../../model/operating-points.js";
import type { Annealer } from "../../place/anneal/annealer.js";
import { wholeDie } from "../../place/global/forest.js";
import { shiftDelays, wireDelays } from "../../timing/delays.js";
import { latestAllowed } from "../../timing/model.js";
import { type Context, hasChoices } from "../setup/context.js";
import type { Run } from "../setup/run.js";
import { Coupling } from "./coupling.js";
import { type Estimates, firstEstimates } from "./estimates.js";
import { idealAreaFor, publishFields, type ShifterTrial, tryShifters } from "./feedback.js";
import type { Arrangement, Steering } from "./steering.js";
import { chooseInLoop } from "./supply-choice.js";
import { SEARCH } from "./tuning.js";

export const inIslands: Arrangement = (run, { rates }) => {
  const { fixed } = run.context.problem;
  return {
    partition: wholeDie(indices(fixed.length).filter((block) => !fixed[block])),
    steer: (annealer) => islandSteering(run, annealer, firstEstimates(run.context, rates)),
  };
};

function islandSteering(run: Run, annealer: Annealer, first: Estimates): Steering {
  const { context } = run;
  const { problem, essential } = context;
  const isInLoop = context.settings.assign === "during";
  const coupling =
    isInLoop && wiresCanCostPower(context, annealer) ? new Coupling(context, first.rates, annealer) : undefined;
  // Without a flow, as for gates, prices take too long to renew move by move.
  const pricesMoves = essential.delayGraph !== undefined;
  annealer.host = pricesMoves ? coupling : undefined;
  let trial: ShifterTrial = { estimates: first, costs: [] };
  let idealArea = 0;
  const estimates = (): Estimates => ({ ...trial.estimates, netWeights: (coupling ?? first).netWeights.slice() });

  return {
    beforeBatch(): void {
      if (pricesMoves) coupling?.remeasure();
      else coupling?.reprice(SEARCH.pathPriceShare);
    },
    reprice: () => coupling?.reprice(SEARCH.repricingShare),
    feedBack(layout, triesShifters): void {
      if (!isInLoop || !hasChoices(problem)) return;
      const chosen = chooseInLoop(run, estimates(), layout.blocks);
      trial = triesShifters ? tryShifters(context, chosen, layout) : { ...trial, estimates: chosen };
      publishFields(context, annealer, trial, layout);
      idealArea = idealAreaFor(problem, shiftersFor(problem, chosen.supplies.picks).length);
      if (!coupling) return;
      const wires = wireDelays(problem, essential, layout.blocks, trial.estimates.detours);
      coupling.setShiftDelays(shiftDelays(problem, essential, wires, levelsOf(problem, chosen.supplies.picks)));
    },
    idealArea: () => idealArea,
    domains: () => undefined,
    estimates,
  };
}

/** False if even the slowest supplies meet timing with every wire twice across the die: all prices are then 0. */
function wiresCanCostPower({ problem, essential }: Context, { die }: Annealer): boolean {
  if (problem.wireDelay === 0 || !essential.delayGraph) return problem.wireDelay > 0;
  const timer = essential.newTimer(problem.cycleTime);
  timer.blockDelay.set(problem.curves.map((curve) => Math.max(...curve.delay)));
  timer.wireDelay.fill(2 * problem.wireDelay * halfPerimeter(die) + slowestShifter(problem.shifter));
  return timer.updateStarts() > latestAllowed(problem.cycleTime);
}
