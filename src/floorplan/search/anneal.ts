/** The annealing stage: from a global placement to a layout that fits, with supplies and shifters in the loop. */
import { areaOf, boxAroundRects, movedBy, type Point, type Rect, type Size } from "../../base/geometry.js";
import { clamp, sum } from "../../base/numbers.js";
import { blockArea } from "../../model/design.js";
import type { GridProblem } from "../../model/grid.js";
import type { Layout, OrientedRect } from "../../model/layout.js";
import { powerOf } from "../../model/operating-points.js";
import { slotAround, slotBlocks } from "../../model/slots.js";
import type { TraceSample } from "../../model/trace.js";
import { Annealer } from "../../place/anneal/annealer.js";
import { stageAt } from "../../place/anneal/cooling.js";
import { adjustDie, growToFit } from "../../place/anneal/free-outline.js";
import { Pressure } from "../../place/anneal/pressure.js";
import { laneCountFor } from "../../place/anneal/tree-lanes.js";
import { COOLING, COOLING_SCHEDULES, type CoolingSchedule } from "../../place/anneal/tuning.js";
import { canBeShaped } from "../../place/free/shaping.js";
import { buildForest } from "../../place/global/forest.js";
import { type Context, hasChoices, nothingMoves } from "../setup/context.js";
import { usualArea, weighedArea } from "../setup/objective.js";
import { mustRepack, type Run } from "../setup/run.js";
import { type Annealed, asPlaced, type Overfull } from "./estimates.js";
import { inIslands } from "./island-steering.js";
import { type GlobalPlacement, placeGlobally } from "./place-globally.js";
import type { Arrangement, Steering } from "./steering.js";
import { SEARCH } from "./tuning.js";

export async function anneal(
  run: Run,
  initial: GlobalPlacement,
  arrangement: Arrangement,
): Promise<Annealed | Overfull> {
  const { context, workload, random, pace } = run;
  const { problem, settings } = context;
  if (problem.outline && nothingMoves(context)) return asPlaced(context, fixedLayout(problem, problem.outline));
  const { rates, packingArea, netlist, centres, slots } = initial;
  const count = problem.curves.length;
  const chosen = scheduleFor(run, packingArea);
  const melting = chosen.firstTemperature * (1 + COOLING.meltingBlocks / count);
  const schedule = { ...chosen, firstTemperature: settings.from ? COOLING.gentleTemperature : melting };

  const { partition, steer } = arrangement(run, initial);
  const forest = buildForest(
    { ...problem, blocks: slotBlocks(problem), centres, slots },
    partition,
    { width: packingArea.width, height: packingArea.height },
    SEARCH.blocksPerRegion * 2 ** run.failedTries.outline,
  );
  const annealer = new Annealer(problem, netlist, forest, random);
  netlist.nets.forEach((net, at) => annealer.setNetWeight(at, rates.wire * net.count));
  const steering = steer(annealer);
  const pressure = new Pressure(annealer, forest, rates.moveScale, schedule);
  const costNow = (): number => annealer.wireCost() + pressure.cost();
  const areaCost = (area: number): number => rates.area * weighedArea(problem, (1 + SEARCH.shifterRoom) * area);

  const leavesOverflow =
    count >= SEARCH.fewestToLeaveOverflow && !settings.domains && chosen === COOLING_SCHEDULES.fitLate;

  /**
   * Once the blocks are to fit, no step may add overflow: a region that has long fitted has too low a weight to resist.
   * Nor does a large die then grow for a trace of overflow, which legalising removes at less cost.
   */
  function stepDie(progress: number): void {
    const mustFit = progress >= schedule.fitFrom;
    const mostOverflow = mustFit ? pressure.overflow() : Infinity;
    const isTrace = mostOverflow < SEARCH.traceOfOverflow * rates.moveScale.length ** 2;
    const mostArea =
      leavesOverflow && isTrace ? Math.max(areaOf(annealer.die), steering.idealArea(), usualArea(problem)) : Infinity;
    const ideal = areaCost(steering.idealArea());
    function cost(): number {
      const area = areaOf(annealer.die);
      return pressure.overflow() > mostOverflow || area > mostArea
        ? Infinity
        : costNow() + Math.abs(areaCost(area) - ideal);
    }
    adjustDie(annealer, cost, random);
  }

  const trace: TraceSample[] = [];
  let lastFit: (Pick<Layout, "domains"> & { readonly progress: number }) | undefined;
  const lanes =
    steering.reprice && laneCountFor(annealer.regionCount) > 1 ? annealer.openLanes(run.threads) : undefined;
  const mostBatches = lanes ? SEARCH.fewestBatches : SEARCH.mostBatches;
  const batches = clamp(Math.round(workload.moves / SEARCH.movesPerBatch), SEARCH.fewestBatches, mostBatches);
  const hurriedMoves = Math.min(workload.moves, SEARCH.hurriedMovesPerBlock * count);
  const batchesPerFeedback = Math.ceil(batches / workload.reassignments);
  try {
    for (let batch = 0; batch < batches; batch++) {
      const progress = batch / batches;
      pace.advance(progress);
      const isBehind = await pace.isBehind(progress);
      if (mustRepack(run, progress)) continue;
      if (!isBehind && batch % batchesPerFeedback === batchesPerFeedback >> 1) {
        const blocks = annealer.placement();
        const layout = { die: annealer.die, blocks, shifters: new Map(), domains: steering.domains() };
        steering.feedBack(layout, progress >= SEARCH.shiftersFrom);
      }
      pressure.adjust(progress, 1 / batches);
      if (!problem.outline) stepDie(progress);
      if (progress < schedule.balanceUntil && !isBehind && annealer.regionCount > 1) annealer.balance();
      if (!lanes) steering.beforeBatch(progress, costNow);
      else if (!isBehind && batch % SEARCH.batchesPerPricing === 0) steering.reprice?.();
      // Each round of lanes copies the whole memory, so in a hurry there are fewer and longer ones.
      const stride = lanes && isBehind ? SEARCH.hurriedStride : 1;
      if ((batches - 1 - batch) % stride !== 0) continue;
      const moves = stride * Math.ceil((isBehind ? hurriedMoves : workload.moves) / batches);
      const stage = stageAt(schedule, progress, rates.moveScale);
      const fits = lanes ? annealer.annealInLanes(lanes, moves, stage, random) : annealer.anneal(moves, stage);
      if (fits) lastFit = { domains: steering.domains(), progress };
      // Legalising the last placement costs the wires less than going back to a warm one that fitted.
      else if (
        problem.outline &&
        chosen !== COOLING_SCHEDULES.fitEarly &&
        progress - (lastFit?.progress ?? 0) > SEARCH.oldestFit
      )
        lastFit = undefined;
      if (batch + 1 >= ((trace.length + 1) * batches) / SEARCH.traceSamples)
        trace.push(traceSample(context, annealer, steering, (batch + 1) / batches, pressure.overflow()));
    }
  } finally {
    await lanes?.close();
  }
  const found = { trace, ...steering.estimates() };
  if (lastFit)
    return { ...found, kind: "fitted", layout: onDie(problem, packingArea, annealer.bestFit(), lastFit.domains) };
  const present = (): Layout => onDie(problem, packingArea, annealer.placement(), steering.domains());
  const layout = present();
  const grown = !problem.outline && growToFit(annealer, () => pressure.overflow()) ? present() : undefined;
  return grown && !leavesOverflow
    ? { ...found, kind: "fitted", layout: grown }
    : { ...found, kind: "overfull", layout, grown };
}

/** `excess` is the block area that sticks out of its region, or overlaps. */
export function traceSample(
  { problem, netlist, scale }: Context,
  annealer: Annealer,
  steering: Steering,
  progress: number,
  excess: number,
): TraceSample {
  const wirelength = sum(netlist.nets.map((net, at) => net.count * annealer.netLength(at))) / scale;
  const { picks, isChosen } = steering.estimates().supplies;
  const overflow = excess / problem.side ** 2;
  return { progress, wirelength, overflow, power: isChosen ? powerOf(problem, picks) : undefined };
}

/** Global placement and annealing alone, for those who need a placement but no legal result. */
export async function roughPlacement(run: Run): Promise<Annealed | Overfull> {
  const rough = await anneal(run, placeGlobally(run), inIslands);
  return rough.kind === "overfull" && rough.grown ? { ...rough, kind: "fitted", layout: rough.grown } : rough;
}

/** Schedules that fit late give shorter wires, but need many blocks, enough moves and some whitespace to succeed. */
function scheduleFor({ context, failedTries, workload }: Run, packingArea: Rect): CoolingSchedule {
  const { problem, settings } = context;
  const count = problem.curves.length;
  if (failedTries.outline > 0 || settings.from || settings.isTrialDie) return COOLING_SCHEDULES.fitEarly;
  if (count < SEARCH.fewestToFitLate && (problem.outline ?? settings.domains)) return COOLING_SCHEDULES.fitEarly;
  if (settings.domains) return COOLING_SCHEDULES.withDomains;
  // A free die shrinks less if its blocks fit late. That pays only where shorter wires can save power.
  if (!problem.outline) return hasChoices(problem) ? COOLING_SCHEDULES.fitLate : COOLING_SCHEDULES.fitEarly;
  if (canBeShaped(problem)) return COOLING_SCHEDULES.softBlocks;
  if (workload.moves < SEARCH.movesToFitLate * count) return COOLING_SCHEDULES.fitEarly;
  // Legalising can remove the last overflow only if there is whitespace to push blocks into.
  const movable = slotBlocks(problem).filter((_, block) => !problem.fixed[block]);
  const whitespace = (areaOf(packingArea) - sum(problem.obstacles.map(areaOf))) / sum(movable.map(blockArea)) - 1;
  const mayLeaveOverflow = count >= SEARCH.fewestToLeaveOverflow && whitespace >= SEARCH.whitespaceToLeaveOverflow;
  return mayLeaveOverflow ? COOLING_SCHEDULES.leaveOverflow : COOLING_SCHEDULES.fitLate;
}

/** From the packing area's coordinates to the die's. A free die ends where its blocks do. */
export function onDie(problem: GridProblem, corner: Point, packed: OrientedRect[], domains: Layout["domains"]): Layout {
  const moved = <T extends Rect>(rect: T): T => movedBy(rect, corner.x, corner.y);
  const blocks = packed.map(moved);
  const { x, y, width, height } = boxAroundRects(blocks);
  const die = problem.outline ?? { width: x + width - problem.channel.x, height: y + height - problem.channel.y };
  return { die, blocks, shifters: new Map(), domains: domains?.map(moved) };
}

function fixedLayout(problem: GridProblem, die: Size): Layout {
  const blocks = problem.fixed.flatMap((rect, block) => (rect ? slotAround(problem, block, rect) : []));
  return { die, blocks, shifters: new Map() };
}
