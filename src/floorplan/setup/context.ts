/** What every restart of a plan shares: the problem on the grid, its timing graphs and its nets. */
import { type Block, type Design, heightRange, widthRange } from "../../model/design.js";
import { type GridFrame, gridFrame, type GridProblem } from "../../model/grid.js";
import { makeNetlist, type Netlist } from "../../model/netlist.js";
import { onGrid } from "../../model/on-grid.js";
import { levelsOf, shiftersFor } from "../../model/operating-points.js";
import { checksHold, makeProblem, type Problem, type Solution } from "../../model/problem.js";
import type { Spec } from "../../model/spec.js";
import { trueLayout } from "../../model/true-layout.js";
import { findIslands } from "../../place/islands.js";
import { timeAsPlaced } from "../../place/skew-zones.js";
import { ClockedTimer, timerFor, type Timing } from "../../timing/clocked-timer.js";
import { exactly, minDelaysOf } from "../../timing/delays.js";
import { essentialOf, fastestDelays } from "../../timing/essential.js";
import { type TimingGraph, timingGraph, withLeastSkew } from "../../timing/graph.js";
import { failedHoldChecks, type HoldCheck } from "../../timing/hold.js";
import { latestAllowed } from "../../timing/timer.js";
import type { Settings } from "./options.js";

export interface Context extends GridFrame {
  readonly design: Design;
  readonly spec: Spec;
  readonly settings: Settings;
  /** In the design's own unit. */
  readonly unscaled: Problem;
  /** In grid units. */
  readonly problem: GridProblem;
  readonly graph: TimingGraph;
  /** The wires that can be critical. Each has a net in the netlist. */
  readonly essential: TimingGraph;
  readonly netlist: Netlist;
}

export function makeContext(design: Design, spec: Spec, settings: Settings): Context {
  const unscaled = makeProblem(design, spec, settings);
  const frame = gridFrame(unscaled);
  const problem = onGrid(unscaled, frame);
  const graph = timingGraph(problem);
  const essential = essentialOf(problem, graph);
  const wireEnds = essential.wires.map(({ driver, sink }) => [driver, sink]);
  return {
    design,
    spec,
    settings,
    unscaled,
    problem,
    ...frame,
    graph,
    essential,
    netlist: makeNetlist(problem, settings.weights.wirelength > 0 ? settings.wirelength : undefined, wireEnds),
  };
}

/** Whether any block has more than one way to run. */
export function hasChoices({ curves }: Problem): boolean {
  return curves.some(({ level }) => level.length > 1);
}

/** The true timing of a solution on the grid. */
export function timingOf({ problem, graph }: Context, { layout, picks }: Solution): Timing {
  return timeAsPlaced(problem, graph, { layout: trueLayout(problem, layout), picks });
}

/** By how much a solution on the grid misses timing. It is 0 or less if it meets it. */
export function latenessOf(context: Context, solution: Solution): number {
  return timingOf(context, solution).criticalDelay - latestAllowed(context.problem.cycleTime);
}

export function islandsOf({ problem }: Context, { layout, picks }: Solution): number {
  return findIslands(problem, trueLayout(problem, layout).blocks, levelsOf(problem, picks)).length;
}

export function hasFewEnoughIslands(context: Context, solution: Solution): boolean {
  const { maxIslands } = context.settings;
  return maxIslands === undefined || islandsOf(context, solution) <= maxIslands;
}

/** The hold checks that a solution fails, from the worst. */
export function racesOf(context: Context, solution: Solution): HoldCheck[] {
  const timer = checksHold(context.problem) && timingOf(context, solution);
  return timer instanceof ClockedTimer ? failedHoldChecks(timer, minDelaysOf(context.problem, solution.picks)) : [];
}

/** What a solution that is in time must still meet: the hold checks, and the limit on islands. */
export function keepsLimits(context: Context, solution: Solution): boolean {
  return hasFewEnoughIslands(context, solution) && racesOf(context, solution).length === 0;
}

/** No placement is faster than this: every block at its fastest, and touching the blocks that it drives. */
export function fastestConceivable({ problem, graph, settings }: Context): Timing {
  const timer = timerFor(withLeastSkew(graph), problem.cycleTime);
  const halfWidth = (block: Block): number => Math.min(widthRange(block)[0], heightRange(block)[0]) / 2;
  timer.blockDelay.set(fastestDelays(problem));
  graph.wires.forEach(({ driver, sink }, wire) => {
    const apart = halfWidth(problem.design.blocks[driver.index]) + halfWidth(problem.design.blocks[sink.index]);
    timer.wireDelay[wire] = settings.pins === "center" ? problem.wireDelay * apart : 0;
  });
  return graph.paths ? exactly(timer) : timer.update();
}

/** With every block fixed there is nothing to search for. */
export function nothingMoves({ problem, settings }: Context): boolean {
  return problem.fixed.every(Boolean) && !settings.domains;
}

export function hasAllShifters({ problem }: Context, { layout, picks }: Solution): boolean {
  return layout.shifters.size === shiftersFor(problem, picks).length;
}
