/** From a layout to the delays of its wires, and the timing of a whole solution. */
import { distance } from "../base/geometry.js";
import { largest } from "../base/numbers.js";
import { type OrientedRect, pinPosition } from "../model/layout.js";
import { type Levels, levelsOf, type Picks } from "../model/operating-points.js";
import { detoursIn, type Problem, type Solution } from "../model/problem.js";
import { fastestDelays } from "./essential.js";
import type { HoldFailure, Timer, TimingModel, WireDelays } from "./model.js";
import type { WireGraph } from "./wire-graph.js";

/** By wire: its delay without a shifter. */
export function directDelays(problem: Problem, graph: WireGraph, blocks: readonly OrientedRect[]): Float64Array {
  return Float64Array.from(
    graph.wires,
    ({ driver, sink }) => problem.wireDelay * distance(pinPosition(blocks, driver), pinPosition(blocks, sink)),
  );
}

/** `detours` holds a length for each connection. */
export function wireDelays(
  problem: Problem,
  graph: WireGraph,
  blocks: readonly OrientedRect[],
  detours: ArrayLike<number>,
): WireDelays {
  const longestDetours = graph.wires.map(({ connections }) => largest(connections.map((at) => detours[at])));
  return {
    direct: directDelays(problem, graph, blocks),
    detour: Float64Array.from(longestDetours, (length) => problem.wireDelay * length),
    detourOf: (connection) => problem.wireDelay * detours[connection],
  };
}

/** Times a solution as placed. Its layout has the blocks' true rectangles. */
export function timeSolution<T extends Timer>(problem: Problem, timing: TimingModel<T>, solution: Solution): T {
  return timerFor(problem, timing, solution).updateExactly();
}

/** A timer with the delays of a solution. It is yet to be updated. */
export function timerFor<T extends Timer>(problem: Problem, timing: TimingModel<T>, solution: Solution): T {
  const wires = wireDelays(problem, timing, solution.layout.blocks, detoursIn(problem, solution));
  return timerWith(problem, timing, wires, solution.picks);
}

/** The same for given wires and picks. */
export function timerWith<T extends Timer>(
  problem: Problem,
  timing: TimingModel<T>,
  wires: WireDelays,
  picks: Picks,
): T {
  const levels = levelsOf(problem, picks);
  const timer = timing.newTimer(problem.cycleTime, wires);
  problem.curves.forEach(({ delay }, block) => timer.setPoint(block, levels[block], delay[picks[block]]));
  shiftDelays(problem, timing, wires, levels).forEach((shift, wire) => {
    timer.wireDelay[wire] = wires.direct[wire] + shift;
  });
  return timer;
}

/** By wire: the delay that its shifter adds. */
export function shiftDelays(problem: Problem, timing: TimingModel, wires: WireDelays, levels: Levels): Float64Array {
  const { driver, sink } = timing;
  return wires.detour.map((detour, wire) =>
    timing.shiftDelay(problem, timing.wires[wire], levels[driver[wire]], levels[sink[wire]], detour),
  );
}

/** A timer with every block at its fastest, and no delay yet on any wire. */
export function fastestTimer(problem: Problem, timing: TimingModel, cycleTime = problem.cycleTime): Timer {
  const timer = timing.newTimer(cycleTime);
  timer.blockDelay.set(fastestDelays(problem));
  return timer;
}

/** For bounds: no floorplan has less skew than one of a single island. */
export function withLeastSkew<Model extends TimingModel>(timing: Model): Model {
  return timing.inSkewZones?.(new Int32Array(timing.blockCount)) ?? timing;
}

/** The hold checks that fail with these picks, from the worst. The timer must have their delays. */
export function holdFailures(problem: Problem, timer: Timer, picks: Picks): HoldFailure[] {
  return timer.holdFailures?.(minDelaysOf(problem, picks)) ?? [];
}

/** By block. */
export function minDelaysOf({ curves }: Problem, picks: Picks): number[] {
  return curves.map(({ minDelay }, block) => minDelay[picks[block]]);
}
