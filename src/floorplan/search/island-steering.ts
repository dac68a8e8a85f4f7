/**
 * Steering where any block may have any supply.
 *
 * The flow gives each wire and each block a price for time, and the kernel judges every move at those prices. A block's
 * supply is part of the move: where it lands, it takes the supply that is cheapest there. Some tens of times in a run,
 * the supplies are made to meet timing in few islands, and the kernel's fields are drawn anew from those.
 */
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
import { idealAreaFor, publishSupplyCosts, tryShifters } from "./feedback.js";
import type { Arrangement, Steering } from "./steering.js";
import { chooseSupplies } from "./supply-choice.js";
import { FEEDBACK, SEARCH, SUPPLY_CHOICE } from "./tuning.js";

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
  let known = first;
  let idealArea = 0;
  let shifterTrials = 0;

  /** With the supplies that the moves have left the blocks on. */
  function estimates(): Estimates {
    const { picks, isChosen } = known.supplies;
    const levels = annealer.levels();
    const moved = picks.map((pick, block) => {
      const { level } = problem.curves[block];
      return !isChosen || level[pick] === levels[block] ? pick : level.indexOf(levels[block]);
    });
    const supplies = { ...known.supplies, picks: moved };
    return { ...known, supplies, netWeights: (coupling ?? first).netWeights.slice() };
  }

  return {
    beforeBatch(progress): void {
      // Once few moves are kept, each is confirmed by solving the flow again. Gates take too long to time for that.
      annealer.host = essential.delayGraph && progress >= SEARCH.confirmsFrom ? coupling : undefined;
      if (annealer.host) coupling?.remeasure();
      else coupling?.reprice(essential.delayGraph ? SEARCH.repricingShare : SEARCH.pathPriceShare);
    },
    reprice: () => coupling?.reprice(SEARCH.repricingShare),
    feedBack(layout, triesShifters): void {
      if (!isInLoop || !hasChoices(problem)) return;
      const prices = coupling?.timePrices();
      const moved = estimates();
      const effort = SUPPLY_CHOICE[context.settings.maxIslands === undefined ? "whileAnnealing" : "underIslandLimit"];
      const chosen = chooseSupplies(run, moved, layout.blocks, { ...effort, prices }) ?? moved;
      const isTrial = triesShifters && shifterTrials++ % FEEDBACK.choicesPerTrial === 0;
      known = isTrial ? tryShifters(context, chosen, layout) : chosen;
      publishSupplyCosts(context, annealer, known, layout, prices);
      idealArea = idealAreaFor(problem, shiftersFor(problem, chosen.supplies.picks).length);
      if (!coupling) return;
      const wires = wireDelays(problem, essential, layout.blocks, known.detours);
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
