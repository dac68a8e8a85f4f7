/**
 * The lower bound on power that reports give: the Lagrangian bound, tightened by branching where that is quick.
 *
 * Problem: the relaxation may give a block a delay between two of its points. In a design of few blocks each such block
 * is worth a percent or more.
 *
 * Invariant: the open nodes cover all assignments, so the least of their bounds is a bound. That node is split next: the
 * block that gains most from lying between two points gets either only the faster points or only the slower.
 *
 * Cost: a Lagrangian bound for each node. The number of nodes falls with the square of the design's size.
 */
import { indices, leastBy } from "../../base/numbers.js";
import { type Picks, type Points, pointsAt, powerOf } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import type { DelayGraph } from "../../timing/model.js";
import { BOUND } from "../tuning.js";
import { groupBound } from "./group-bound.js";
import { type LagrangianBound, lagrangianBound } from "./lower-bound.js";
import { withoutRounding } from "./rounding.js";

interface Node extends LagrangianBound {
  readonly curves: readonly Points[];
}

/** `direct` holds the wires' delays without shifters. `known` is a legal assignment. Throws if the bound is above it. */
export function powerLowerBound(problem: Problem, graph: DelayGraph, direct: Float64Array, known: Picks): number {
  const knownPower = powerOf(problem, known);
  if (problem.curves.every(({ level }) => level.length === 1)) return knownPower;
  const ofGroups = groupBound(problem, graph, direct, knownPower) ?? 0;
  return withoutRounding(
    Math.max(ofGroups, ofGroups < knownPower ? branchedBound(problem, graph, direct, known) : 0),
    knownPower,
  );
}

/** The bound as it is computed. `known` only serves as a hint. */
export function branchedBound(problem: Problem, graph: DelayGraph, direct: Float64Array, known: Picks): number {
  const count = problem.curves.length;
  const rounds = Math.ceil(BOUND.rounds * Math.min(1, BOUND.largeDesign / count));
  const enough = powerOf(problem, known) * (1 - BOUND.closeEnough);
  const open: Node[] = [{ ...lagrangianBound(problem, graph, direct, known, rounds), curves: problem.curves }];
  for (
    let splits = Math.floor(Math.min(BOUND.mostSplits, BOUND.splitWork / (count + problem.connections.length) ** 2));
    splits > 0;
    splits--
  ) {
    const [lowest] = open;
    const halves = lowest.power < enough ? split(lowest) : [];
    if (halves.length === 0) break;
    const children = halves.map((curves): Node => {
      const hint = known.map((pick, block) =>
        Math.max(0, curves[block].level.indexOf(problem.curves[block].level[pick])),
      );
      const bound = lagrangianBound({ ...problem, curves }, graph, direct, hint, BOUND.nodeRounds);
      return { curves, budgets: bound.budgets, power: Math.max(lowest.power, bound.power) };
    });
    open.splice(0, 1, ...children);
    open.sort((a, b) => a.power - b.power);
  }
  return open[0].power;
}

/** Where no block lies between two points, the one with the most at stake is split, which settles its shifters. */
function split({ curves, budgets }: Node): (readonly Points[])[] {
  const cuts = curves.flatMap(({ delay, power }, block) => {
    const order = indices(delay.length).sort((a, b) => delay[a] - delay[b]);
    return order.slice(1).map((slow, at) => {
      const share = (budgets[block] - delay[order[at]]) / (delay[slow] - delay[order[at]] || 1);
      const stake = Math.abs(power[order[at]] - power[slow]);
      return {
        block,
        faster: order.slice(0, at + 1),
        gain: stake * (share > 0 && share < 1 ? Math.min(share, 1 - share) : 0) + BOUND.settledShare * stake,
      };
    });
  });
  const best = leastBy(cuts, ({ gain }) => -gain);
  if (!best) return [];
  const slower = indices(curves[best.block].level.length).filter((pick) => !best.faster.includes(pick));
  return [best.faster.toSorted((a, b) => a - b), slower].map((picks) =>
    curves.with(best.block, pointsAt(curves[best.block], picks)),
  );
}
