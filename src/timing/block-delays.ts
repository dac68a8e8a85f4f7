/** What the models with one delay a block have in common, with clocks or without. */
import { type CrossingKind, needsShifter, shifterFigure } from "../model/crossings.js";
import { powerOf } from "../model/operating-points.js";
import type { Problem } from "../model/problem.js";
import type { BlockModel, DelayGraph, DelayTimer } from "./model.js";
import { Relaxation } from "./relaxation.js";

/** The delay that its shifter adds to a wire between blocks on these levels. */
export function shiftDelay(
  { shifter }: Problem,
  wire: CrossingKind,
  driverLevel: number,
  sinkLevel: number,
  detourDelay: number,
): number {
  if (!needsShifter(shifter, wire, driverLevel, sinkLevel)) return 0;
  return shifterFigure(shifter, "delay", wire, driverLevel, sinkLevel) + detourDelay;
}

export function withBlockDelays<T extends DelayTimer>(
  delayGraph: DelayGraph<T>,
): Pick<BlockModel<T>, "delayGraph" | "shiftDelay" | "pricing" | "power"> {
  return {
    delayGraph,
    shiftDelay,
    pricing: ({ curves, wireDelay, cycleTime, latenessPrice }) =>
      new Relaxation(delayGraph, curves, wireDelay, cycleTime, latenessPrice),
    power:
      (problem, { picks }) =>
      () =>
        powerOf(problem, picks),
  };
}
