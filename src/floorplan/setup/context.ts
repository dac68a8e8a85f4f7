/** What every restart of a plan shares: the problem on the grid, its timing model and its nets. */
import { type Block, type Design, heightRange, widthRange } from "../../model/design.js";
import { type GridFrame, gridFrame, type GridProblem, hasPlacedRules } from "../../model/grid.js";
import { makeNetlist, type Netlist } from "../../model/netlist.js";
import { onGrid } from "../../model/on-grid.js";
import { levelsOf, shiftersFor } from "../../model/operating-points.js";
import { checksHold, makeProblem, type Problem, type Solution } from "../../model/problem.js";
import type { Spec } from "../../model/spec.js";
import { trueLayout } from "../../model/true-layout.js";
import { findIslands } from "../../place/islands.js";
import { timeAsPlaced } from "../../place/skew-zones.js";
import { timingModel } from "../../timing/choose-model.js";
import { holdFailures, withLeastSkew } from "../../timing/delays.js";
import { fastestDelays } from "../../timing/essential.js";
import { type HoldFailure, latestAllowed, type Timer, type TimingModel } from "../../timing/model.js";
import type { Settings } from "./options.js";

export interface Context extends GridFrame {
  readonly design: Design;
  readonly spec: Spec;
  readonly settings: Settings;
  /** In the design's own unit. */
  readonly unscaled: Problem;
  /** In grid units. */
  readonly problem: GridProblem;
  readonly timing: TimingModel;
  /** The same with only the wires that can be critical. Each has a net in the netlist. */
  readonly essential: TimingModel;
  readonly netlist: Netlist;
  /** Whether no rule says where any block may lie. */
  readonly isUnconstrained: boolean;
}

/** `known` is the timing of the same design in another context, of which some work may be kept. */
export function makeContext(design: Design, spec: Spec, settings: Settings, known?: TimingModel): Context {
  const unscaled = makeProblem(design, spec, settings);
  const frame = gridFrame(unscaled);
  const problem = onGrid(unscaled, frame);
  const timing = known?.forProblem?.(problem) ?? timingModel(problem);
  const essential = timing.essential(problem);
  const wireEnds = essential.wires.map(({ driver, sink }) => [driver, sink]);
  return {
    design,
    spec,
    settings,
    unscaled,
    problem,
    ...frame,
    timing,
    essential,
    netlist: makeNetlist(problem, settings.weights.wirelength > 0 ? settings.wirelength : undefined, wireEnds),
    isUnconstrained: !hasPlacedRules(problem),
  };
}

/** The same design with some changes to its spec and its settings. */
export function varied(context: Context, spec: Partial<Spec>, settings: Partial<Settings> = {}): Context {
  return makeContext(
    context.design,
    { ...context.spec, ...spec },
    { ...context.settings, ...settings },
    context.timing,
  );
}

/** Whether any block has more than one way to run. */
export function hasChoices({ curves }: Problem): boolean {
  return curves.some(({ level }) => level.length > 1);
}

/** The true timing of a solution on the grid. */
export function timingOf({ problem, timing }: Context, { layout, picks }: Solution): Timer {
  return timeAsPlaced(problem, timing, { layout: trueLayout(problem, layout), picks });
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
export function racesOf(context: Context, solution: Solution): HoldFailure[] {
  const { problem } = context;
  return checksHold(problem) ? holdFailures(problem, timingOf(context, solution), solution.picks) : [];
}

/** What a solution that is in time must still meet: the hold checks, and the limit on islands. */
export function keepsLimits(context: Context, solution: Solution): boolean {
  return hasFewEnoughIslands(context, solution) && racesOf(context, solution).length === 0;
}

/** No placement is faster than this: every block at its fastest, and touching the blocks that it drives. */
export function fastestConceivable(context: Context): Timer {
  return atFastest(context, withLeastSkew(context.timing).newTimer(context.problem.cycleTime));
}

/** Gives a timer those delays, and updates it. */
export function atFastest<T extends Timer>({ problem, timing, settings }: Context, timer: T): T {
  timer.blockDelay.set(fastestDelays(problem));
  const halfWidth = (block: Block): number => Math.min(widthRange(block)[0], heightRange(block)[0]) / 2;
  timing.wires.forEach(({ driver, sink }, wire) => {
    const apart = halfWidth(problem.design.blocks[driver.index]) + halfWidth(problem.design.blocks[sink.index]);
    timer.wireDelay[wire] = settings.pins === "center" ? problem.wireDelay * apart : 0;
  });
  return timer.updateExactly();
}

/** With every block fixed there is nothing to search for. */
export function nothingMoves({ problem, settings }: Context): boolean {
  return problem.fixed.every(Boolean) && !settings.domains;
}

export function hasAllShifters({ problem }: Context, { layout, picks }: Solution): boolean {
  return layout.shifters.size === shiftersFor(problem, picks).length;
}
