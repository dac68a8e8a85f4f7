/**
 * Where to add delay so that the hold checks pass.
 *
 * Invariant: the worst short path is padded on its wire with the most setup slack, until none is left that has a wire.
 * Whether the setup checks still pass is for the caller to see.
 *
 * Cost: a timing pass for each wire that is padded.
 *
 * Source: after the short-path repair of Teng and Anderson, Latch-based performance optimization for FPGAs (2013).
 */
import { leastBy, roundUpTo } from "../../base/numbers.js";
import type { Padding } from "../../model/clocking.js";
import type { Design } from "../../model/design.js";
import { CYCLE_END, NO_WIRE } from "../inequalities.js";
import type { ClockedArrivals } from "./arrivals.js";
import { failedHoldChecks } from "./hold.js";

const DIGITS = 3;

/** What to add to the padding that there is. It adds that to the timer's wire delays. */
export function paddingFor(design: Design, timer: ClockedArrivals, minDelay: ArrayLike<number>): Padding[] {
  const { arcs, nodes } = timer.clocked;
  const { driver, sink, blockCount } = timer.graph;
  const pairOf = (wire: number): number => driver[wire] * blockCount + sink[wire];
  function longestThrough(arc: number): number {
    const { from, to } = arcs[arc];
    return (
      timer.finish(from) +
      timer.lengthOf(arc) +
      (to === CYCLE_END ? 0 : timer.blockDelay[nodes[to].block] + timer.remaining[to])
    );
  }

  const added = new Map<number, Padding>();
  for (;;) {
    const race = failedHoldChecks(timer.updateExactly(), minDelay).find(({ path }) => arcs[path()[0]].wire !== NO_WIRE);
    const roomiest = leastBy(race?.path().filter((arc) => arcs[arc].wire !== NO_WIRE) ?? [], longestThrough);
    if (!race || roomiest === undefined) return [...added.values()];
    const { wire } = arcs[roomiest];
    const before = added.get(pairOf(wire))?.delay ?? 0;
    const delay = roundUpTo(before - race.slack, DIGITS);
    added.set(pairOf(wire), { driver: design.blocks[driver[wire]].name, sink: design.blocks[sink[wire]].name, delay });
    timer.wireDelay.forEach((_, other) => {
      if (pairOf(other) === pairOf(wire)) timer.wireDelay[other] += delay - before;
    });
  }
}
