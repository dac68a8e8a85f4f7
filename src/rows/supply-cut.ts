/**
 * Chooses the cells that go on the low supply, by a minimum cut.
 *
 * Problem: a low cell drives only low logic, so each path has a high part and then a low one. It is in time just if, at the
 * first low cell, the arrival with all before it high leaves room for all after it low. Which cells may be low is thus known
 * beforehand. What is left is to choose a closed set of them (one that holds the logic after each of its cells) with
 * the greatest saving, less a price for each converter. That is a minimum-weight closed set, and so a minimum cut.
 *
 * Invariant: the choice is optimal, where the usual backward pass takes every cell that it can, even one that saves less
 * than the converter that it calls for.
 *
 * Cost: one maximum flow.
 *
 * Source: Picard, Maximal closure of a graph (1976), for the clustered voltage scaling of Usami and Horowitz (1995).
 */
import { sum } from "../base/numbers.js";
import { expand } from "../gates/group/expansion.js";

/** A driver with some of its sinks. If it is low and one of those is not, that costs `price`, or is forbidden without one. */
export interface Fanout {
  readonly driver: number;
  readonly sinks: readonly number[];
  readonly price?: number;
}

/** `gains` is by cell, and undefined for one that must stay high. Returns 1 for each low cell. */
export function lowCellsByMinCut(gains: readonly (number | undefined)[], fanouts: readonly Fanout[]): Uint8Array {
  const forbidden = 1 + sum(gains.map((gain = 0) => Math.abs(gain)));
  const isLow = new Uint8Array(gains.length);
  const crossings = fanouts
    .filter(({ driver, sinks }) => gains[driver] !== undefined && sinks.length > 0)
    .map(({ driver, sinks, price = forbidden }) => ({ driver, sinks, price: [0, price] }));
  expand(isLow, 1, (cell) => -(gains[cell] ?? -Infinity), crossings);
  return isLow;
}
