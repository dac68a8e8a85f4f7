/**
 * Hold checks: new data must not reach a register before it has closed on the old.
 *
 * Invariant: only neighbouring registers count, so the earliest times follow plain wires alone, and have no loop. A block
 * whose least delay is Infinity ends the paths through it.
 *
 * Cost: one pass over the arcs.
 */
import { groupOf } from "../../base/grouping.js";
import { NO_WIRE } from "../inequalities.js";
import type { ClockedArrivals } from "./arrivals.js";

/** A check may fail by this share of the cycle, which is only rounding. */
const HOLD_TOLERANCE = 1e-11;

export interface HoldCheck {
  /** The arc of the same register's setup check. */
  readonly arc: number;
  readonly slack: number;
  /** The arcs of the shortest path, from its launch to `arc`. */
  readonly path: () => number[];
}

/** With the timer's wire delays and cycle. Checks that no known path reaches are left out. */
export function holdChecks(timer: ClockedArrivals, minDelay: ArrayLike<number>): HoldCheck[] {
  const { arcs, nodes, nodesOf, arcsIn, model } = timer.clocked;
  const earliest = Float64Array.from(nodes, (node) => node.earliest);
  const cameBy = new Int32Array(nodes.length).fill(-1);
  function arrivalBy(arc: number): number {
    const { from, wire } = arcs[arc];
    const along = wire === NO_WIRE ? 0 : timer.wireDelay[wire] + model.padding[timer.graph.wires[wire].connections[0]];
    return earliest[from] + minDelay[nodes[from].block] + along;
  }
  for (const block of timer.graph.order) {
    for (const node of groupOf(nodesOf, block)) {
      for (const arc of groupOf(arcsIn, node)) {
        if (arcs[arc].kind === "wire" && arrivalBy(arc) < earliest[node]) {
          earliest[node] = arrivalBy(arc);
          cameBy[node] = arc;
        }
      }
    }
  }
  function pathTo(last: number): number[] {
    const path = [];
    for (let arc = last; arc >= 0; arc = cameBy[arcs[arc].from]) path.push(arc);
    return path.reverse();
  }
  return arcs.flatMap(({ kind, wire, clock, periods, skew }, arc) => {
    if (kind !== "register" || arrivalBy(arc) === Infinity) return [];
    const closes = periods * timer.deadline + (wire === NO_WIRE ? 0 : model.clocks[clock].pulse);
    return { arc, slack: arrivalBy(arc) - closes - model.hold - skew, path: () => pathTo(arc) };
  });
}

/** The checks that fail, from the worst. */
export function failedHoldChecks(timer: ClockedArrivals, minDelay: ArrayLike<number>): HoldCheck[] {
  return holdChecks(timer, minDelay)
    .filter(({ slack }) => slack < -HOLD_TOLERANCE * timer.deadline)
    .sort((a, b) => a.slack - b.slack);
}
