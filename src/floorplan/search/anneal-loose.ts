/** The annealing stage for a large design: its blocks lie in no tree, and end with a trace of overlap for legalising. */
import { areaOf, type Rect } from "../../base/geometry.js";
import { sum } from "../../base/numbers.js";
import { blockArea } from "../../model/design.js";
import type { GridProblem } from "../../model/grid.js";
import { isTied } from "../../model/rules.js";
import { slotBlocks } from "../../model/slots.js";
import type { TraceSample } from "../../model/trace.js";
import type { LooseStart } from "../../place/anneal/load-kernel.js";
import { LooseAnnealer } from "../../place/anneal/loose-annealer.js";
import { GIANTS } from "../../place/global/tuning.js";
import { DEFAULT_WEIGHTS, type Weights } from "../setup/options.js";
import { mustRepack, type Run } from "../setup/run.js";
import { onDie, traceSample } from "./anneal.js";
import type { Overfull } from "./estimates.js";
import { inIslands } from "./island-steering.js";
import type { GlobalPlacement } from "./place-globally.js";
import { LOOSE_SEARCH, SEARCH } from "./tuning.js";

/**
 * Loose blocks know no domains, ties, groups or reshaping, and need whitespace to part. They would get caught under a
 * giant. Trees are surer to fit after a failure.
 */
export function suitsLooseAnnealing({ context, workload, failedTries }: Run, packingArea: Rect): boolean {
  const { problem, settings } = context;
  if (settings.domains || settings.from || failedTries.outline > 0) return false;
  const movable = slotBlocks(problem).filter((_, block) => !problem.fixed[block]);
  const isPlain =
    movable.every(({ kind }) => kind === "hard") && !problem.rules.some((rules) => isTied(rules) || rules.isGrouped);
  const hasGiant = movable.some((block) => blockArea(block) >= GIANTS.leastShare * areaOf(packingArea));
  if (!isPlain || hasGiant) return false;
  const isLarge = movable.length >= LOOSE_SEARCH.largeDesign;
  if (!problem.outline) return isLarge && !stressesArea(settings.weights);
  const isLongRun =
    movable.length >= LOOSE_SEARCH.fewestBlocks && workload.moves >= LOOSE_SEARCH.longRun * movable.length;
  const whitespace = (areaOf(packingArea) - sum(problem.obstacles.map(areaOf))) / sum(movable.map(blockArea)) - 1;
  return (isLarge || isLongRun) && whitespace >= LOOSE_SEARCH.leastWhitespace;
}

/** Only trees can press a free die tighter than usual. */
function stressesArea({ area, wirelength }: Weights): boolean {
  return area * DEFAULT_WEIGHTS.wirelength > DEFAULT_WEIGHTS.area * wirelength;
}

/** A free die starts with the whitespace that loose blocks need, and grows if the shifters need more. */
function startOf(problem: GridProblem, { packingArea, centres }: GlobalPlacement): LooseStart {
  const area = (1 + LOOSE_SEARCH.freeWhitespace) * sum(slotBlocks(problem).map(blockArea));
  const factor = problem.outline ? 1 : Math.sqrt(area / areaOf(packingArea));
  const die = { width: Math.ceil(factor * packingArea.width), height: Math.ceil(factor * packingArea.height) };
  return { die, centres: centres.map(({ x, y }) => ({ x: factor * x, y: factor * y })) };
}

export async function annealLoose(run: Run, initial: GlobalPlacement): Promise<Overfull> {
  const { context, workload, random, pace } = run;
  const { problem } = context;
  const { rates, packingArea, netlist, centres } = initial;
  const { rounds } = LOOSE_SEARCH;
  const movesPerBlock = workload.moves / centres.length;
  const roundsPerFeedback = Math.ceil(rounds / workload.reassignments);
  const trace: TraceSample[] = [];
  const annealer = new LooseAnnealer(problem, netlist, startOf(problem, initial), random, run.threads);
  try {
    netlist.nets.forEach((net, at) => annealer.setNetWeight(at, rates.wire * net.count));
    const steering = inIslands(run, initial).steer(annealer);
    for (let round = 0; round < rounds; round++) {
      const progress = round / rounds;
      pace.advance(progress);
      const isBehind = await pace.isBehind(progress);
      if (mustRepack(run, progress)) continue;
      if (!isBehind && round % roundsPerFeedback === roundsPerFeedback >> 1) {
        const layout = { die: annealer.die, blocks: annealer.placement(), shifters: new Map() };
        steering.feedBack(layout, progress >= SEARCH.shiftersFrom);
        if (!problem.outline && progress >= SEARCH.shiftersFrom) annealer.growTo(steering.idealArea());
      }
      if (!isBehind && round % SEARCH.batchesPerPricing === 0) steering.reprice?.();
      const moves = isBehind ? Math.min(movesPerBlock, SEARCH.hurriedMovesPerBlock) : movesPerBlock;
      annealer.annealLoose(moves / rounds, progress, rates.moveScale, random);
      if (round + 1 >= ((trace.length + 1) * rounds) / SEARCH.traceSamples)
        trace.push(traceSample(context, annealer, steering, (round + 1) / rounds, annealer.overlap()));
    }
    // Blocks that are still jammed get further rounds, in which the schedule goes on rising.
    const mostOverlap = LOOSE_SEARCH.overlapLeft * problem.side ** 2;
    for (let round = rounds; round < LOOSE_SEARCH.mostRounds && annealer.overlap() > mostOverlap; round++) {
      if (await pace.isBehind(1)) break;
      annealer.annealLoose(movesPerBlock / rounds, round / rounds, rates.moveScale, random);
    }
    const layout = onDie(problem, packingArea, annealer.placement(), undefined);
    return { kind: "overfull", layout, trace, ...steering.estimates() };
  } finally {
    await annealer.close();
  }
}
