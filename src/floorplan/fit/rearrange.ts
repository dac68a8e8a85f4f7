/**
 * The rearranging stage: anneals a die with rules in a form that knows all those rules.
 *
 * If the cooling ends with faults, it goes on cold while their penalty rises. Legalising then checks the true shapes,
 * and mends what slots cannot express.
 */
import { temperatureAt } from "../../base/annealing.js";
import { halfPerimeter } from "../../base/geometry.js";
import { clamp, geometric } from "../../base/numbers.js";
import { blockArea } from "../../model/design.js";
import { hasPlacedRules } from "../../model/grid.js";
import type { Slot } from "../../model/layout.js";
import { sizeNear, slotAround, takenSlots } from "../../model/slots.js";
import { Moves } from "../../place/free/rearrange/moves.js";
import type { Severity } from "../../place/free/rearrange/penalty.js";
import { Rearrangement } from "../../place/free/rearrange/placement.js";
import { isMostlySoft } from "../../place/free/shaping.js";
import { fastestTimer } from "../../timing/delays.js";
import { type Annealed, firstEstimates, type Overfull } from "../search/estimates.js";
import type { GlobalPlacement } from "../search/place-globally.js";
import { type Context, hasChoices } from "../setup/context.js";
import type { Run } from "../setup/run.js";
import { WORKLOAD } from "../setup/tuning.js";
import { freePlacement, startFrom } from "./free-placements.js";
import { legalise } from "./legalise.js";
import { REARRANGING } from "./tuning.js";

/**
 * Trees do as well among hard blocks without groups, unless they have failed to fit. A rearrangement knows no domains,
 * forgets the placement that it starts from, and looks at every slot in each move.
 */
export function isRearranged({ context: { problem, settings }, failedTries }: Run): boolean {
  if (!hasPlacedRules(problem) || settings.domains || settings.from || problem.fixed.every(Boolean)) return false;
  if (problem.fixed.length + takenSlots(problem).length > REARRANGING.mostSlots) return false;
  return problem.rules.some(({ isGrouped }) => isGrouped) || isMostlySoft(problem) || failedTries.outline > 0;
}

/** Where wires are all that counts, trees have no supplies or prices to find, and would only melt the global order. */
export function needsNoTrees({ context: { problem, essential }, failedTries }: Run): boolean {
  if (!problem.outline || !essential.delayGraph || hasChoices(problem)) return false;
  if (failedTries.outline + failedTries.timing > 0) return false;
  // Timing does not count if it is met even with every wire running from corner to corner.
  const timer = fastestTimer(problem, essential);
  timer.wireDelay.fill(problem.wireDelay * halfPerimeter(problem.outline));
  return timer.update().criticalDelay <= problem.cycleTime;
}

/** The blocks as squares around their centres in a global placement, which spans the whole of a die with rules. */
export function startAround(context: Context, { centres, rates, packingArea }: GlobalPlacement): Overfull {
  const { problem } = context;
  const blocks = centres.map(({ x, y }, block) => {
    const { width, height } = sizeNear(
      problem.design.blocks[block],
      0,
      Math.sqrt(blockArea(problem.design.blocks[block])),
    );
    return slotAround(problem, block, { x: x - width / 2, y: y - height / 2, width, height, orientation: 0 });
  });
  const layout = { die: problem.outline ?? packingArea, blocks, shifters: new Map() };
  return { kind: "overfull", layout, trace: [], ...firstEstimates(context, rates) };
}

/** Undefined if the stage does not suit the run, has no time, or finds nothing legal. */
export async function rearrange(run: Run, annealed: Annealed | Overfull): Promise<Annealed | undefined> {
  const { context, workload, random, pace } = run;
  const { layout, rates, netWeights } = annealed;
  const start = isRearranged(run) && freePlacement(context, startFrom(context, layout));
  if (!start || (await pace.isBehind(1))) return undefined;
  const placement = new Rearrangement(start, context.netlist, netWeights);
  const moves = new Moves(placement, random);
  const { cost, length } = rates.moveScale;
  // The extra moves that annealing gives a small design would gain nothing here.
  const sweeps = (REARRANGING.moveShare * workload.moves) / Math.max(layout.blocks.length, WORKLOAD.usual.runBlocks);
  const steps = Math.max(REARRANGING.fewestSteps, Math.round(sweeps / REARRANGING.sweepsPerStep));

  let best: { readonly blocks: Slot[]; readonly cost: number } | undefined;
  for (let step = 0; step < (best ? 1 : REARRANGING.longestRun) * steps; step++) {
    const progress = Math.min(1, step / steps);
    pace.advance(progress);
    // The last faults need their moves, so only the cooling before them is hurried.
    const isHurried = (await pace.isBehind(progress)) && (progress < REARRANGING.strictFrom || best !== undefined);
    if (pace.hasSpent(REARRANGING.timeShare)) break;
    if (progress < REARRANGING.imagesUntil && step % REARRANGING.stepsPerImage === 0) placement.takeBestImage();
    const isLegal = placement.penalty.reweigh(severityAt(step / steps, cost, length));
    if (isLegal && placement.wires.cost() < (best?.cost ?? Infinity))
      best = { blocks: placement.blocks(), cost: placement.wires.cost() };
    const reach = length * geometric(REARRANGING.firstReach, REARRANGING.lastReach, progress);
    moves.anneal(isHurried ? 1 : REARRANGING.sweepsPerStep, cost * temperatureAt(REARRANGING, progress), reach);
  }
  const blocks = best?.blocks ?? placement.blocks();
  const fitted = await legalise(run, { ...annealed, kind: "overfull", layout: { ...layout, blocks } }, "gently");
  return fitted.kind === "fitted" ? fitted : undefined;
}

/** `progress` is 1 at the end of the cooling, and may go beyond. `cost` and `length` are those of a mean block's move. */
function severityAt(progress: number, cost: number, length: number): Severity {
  const { firstPenalty, lastPenalty, overtimeFactor, firstThreshold, lastThreshold, strictFrom } = REARRANGING;
  const cooled = Math.min(1, progress);
  const penalty = geometric(firstPenalty, lastPenalty, cooled) * geometric(1, overtimeFactor, progress - cooled);
  return {
    rate: (penalty * cost) / length ** 2,
    threshold: length * geometric(firstThreshold, lastThreshold, cooled),
    intolerance: clamp((progress - strictFrom) / (1 - strictFrom), 0, 1),
  };
}
