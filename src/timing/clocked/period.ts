/**
 * The shortest cycle time, and the path or the loop that decides it.
 *
 * Invariant: every arc is met more easily in a longer cycle, so bisection finds the shortest. Just below that, what
 * fails is what decides it: following the latest arrivals back from there ends at a launch, or goes round a loop.
 *
 * Cost: some fifty runs of the timer.
 */
import { groupOf } from "../../base/grouping.js";
import { indices, leastBy, roundTo } from "../../base/numbers.js";
import { CYCLE_END, NO_WIRE } from "../inequalities.js";
import type { CriticalPath } from "../model.js";
import { ClockedArrivals } from "./arrivals.js";

/** Enough to bring the cycle time to the last of these digits. */
const BISECTIONS = 48;
const DIGITS = 12;
/** Far enough below the shortest cycle time that rounding cannot hide what fails. */
const JUST_BELOW = 1 - 1e-7;

export interface ClockedPath extends CriticalPath {
  /** The arc after each block. */
  readonly arcs: readonly number[];
}

/** The timer's delays must be set. Its times need not be up to date. */
export function shortestCycleTime(timer: ClockedArrivals): number {
  const trial = copyOf(timer);
  function meets(cycleTime: number): boolean {
    trial.setDeadline(cycleTime, false);
    return trial.updateStarts() <= cycleTime;
  }
  // Any cycle time is met if nothing takes any.
  if (meets(Number.MIN_VALUE)) return 0;
  let enough = 1;
  while (!meets(enough) && enough < Infinity) enough *= 2;
  while (meets(enough / 2)) enough /= 2;
  let tooShort = enough / 2;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (tooShort + enough) / 2;
    if (meets(middle)) enough = middle;
    else tooShort = middle;
  }
  return roundTo(enough, DIGITS);
}

/** What decides the shortest cycle time, unless the timer is late only at a pad: then the path to that. */
export function criticalPathOf(timer: ClockedArrivals): ClockedPath {
  const trial = copyOf(timer);
  const shortest = shortestCycleTime(timer);
  if (shortest > timer.deadline || trial.updateStarts() <= timer.deadline)
    trial.setDeadline(JUST_BELOW * shortest, false);
  trial.updateStarts(Infinity);
  const { arcs } = timer.clocked;
  const checks = indices(arcs.length).filter((arc) => arcs[arc].to === CYCLE_END);
  const worst = leastBy(checks, (arc) => -trial.finish(arcs[arc].from) - trial.lengthOf(arc)) ?? 0;
  return loopIn(trial) ?? traceBack(trial, arcs[worst].from, [worst]);
}

/** A loop through latches that takes longer than its cycles at the timer's deadline, if there is one. */
export function slowLoopOf(timer: ClockedArrivals): ClockedPath | undefined {
  const trial = copyOf(timer);
  trial.updateStarts(Infinity);
  return loopIn(trial);
}

function loopIn(timer: ClockedArrivals): ClockedPath | undefined {
  const path = timer.unsettled === undefined ? undefined : traceBack(timer, timer.unsettled, []);
  return path?.isLoop ? path : undefined;
}

/** `taken` holds the arcs that are known already, from the last to the first. */
function traceBack(timer: ClockedArrivals, last: number, taken: number[]): ClockedPath {
  const { arcs, nodes, arcsIn } = timer.clocked;
  const seenAt = new Map<number, number>();
  let node = last;
  while (!seenAt.has(node)) {
    seenAt.set(node, taken.length);
    const arc = leastBy(groupOf(arcsIn, node), (input) => -timer.arrivalBy(input));
    if (arc === undefined || timer.arrivalBy(arc) <= nodes[node].release) break;
    taken.push(arc);
    node = arcs[arc].from;
  }
  const loop = taken.slice(seenAt.get(node)).reverse();
  // A loop is told from just after one of its latches.
  const first = loop.findLastIndex((arc) => arcs[arc].kind === "latch") + 1;
  const path = loop.length > 0 ? [...loop.slice(first), ...loop.slice(0, first)] : taken.reverse();
  return {
    blocks: path.map((arc) => nodes[arcs[arc].from].block),
    wires: path.map((arc) => arcs[arc].wire).filter((wire) => wire !== NO_WIRE),
    arcs: path,
    isLoop: loop.length > 0,
  };
}

function copyOf({ graph, clocked, deadline, blockDelay, wireDelay }: ClockedArrivals): ClockedArrivals {
  const copy = new ClockedArrivals(graph, clocked, deadline);
  copy.blockDelay.set(blockDelay);
  copy.wireDelay.set(wireDelay);
  return copy;
}
