/**
 * A lower bound where nearly all blocks are in a few groups, as they are with domains.
 *
 * Problem: the relaxation lets each block have its own supply, and so lies far too low. But a few groups have few ways
 * to take supplies, and those can be searched.
 *
 * Invariant: a depth-first search gives the groups their levels, the largest first. Blocks without one yet count at
 * their fastest and at their least power, and only shifters between decided blocks count. So a branch that is late, or
 * no better than the best, holds nothing better. Of a block's variants, the least delay and the least power count.
 *
 * Cost: a timing pass for each node.
 */
import { indices, sum } from "../../base/numbers.js";
import { shifterShares } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import { shiftDelay } from "../../timing/block-delays.js";
import { type DelayGraph, latestAllowed } from "../../timing/model.js";
import { BOUND } from "../tuning.js";

/** The least power, if the search ends within its nodes. `known` is the power of a legal assignment. */
export function groupBound(
  problem: Problem,
  graph: DelayGraph,
  direct: Float64Array,
  known: number,
): number | undefined {
  const { curves, shifter, connections, levelCount } = problem;
  const grouped = new Set(problem.groups.flat());
  const units = [
    ...problem.groups,
    ...indices(curves.length)
      .filter((block) => !grouped.has(block))
      .map((block) => [block]),
  ];
  if (units.length > BOUND.mostGroups) return undefined;
  units.sort((a, b) => b.length - a.length);
  const unitOf = new Map(units.flatMap((blocks, unit) => blocks.map((block) => [block, unit])));
  const least = (block: number, key: "delay" | "power", level?: number): number =>
    Math.min(...curves[block][key].filter((_, pick) => level === undefined || curves[block].level[pick] === level));
  const powers = units.map((blocks) =>
    indices(levelCount).map((level) => sum(blocks.map((block) => least(block, "power", level)))),
  );
  const delays = curves.map((_, block) =>
    [...indices(levelCount), undefined].map((level) => least(block, "delay", level)),
  );
  const links = units.map(() => units.map(() => 0));
  const shares = shifterShares(problem);
  connections.forEach(
    ({ driver, sink }, at) => (links[unitOf.get(driver.index) ?? 0][unitOf.get(sink.index) ?? 0] += shares[at]),
  );

  const timer = graph.newTimer(problem.cycleTime);
  /** By block. `levelCount` stands for none yet. */
  const levels = new Int32Array(curves.length).fill(levelCount);
  function isLate(): boolean {
    levels.forEach((level, block) => (timer.blockDelay[block] = delays[block][level]));
    direct.forEach((delay, wire) => {
      const from = levels[graph.driver[wire]];
      const to = levels[graph.sink[wire]];
      timer.wireDelay[wire] =
        delay + (from < levelCount && to < levelCount ? shiftDelay(problem, graph.wires[wire], from, to, 0) : 0);
    });
    return timer.updateStarts() > latestAllowed(problem.cycleTime);
  }
  let best = known;
  let nodesLeft = BOUND.groupWork / (curves.length + direct.length);
  function descend(unit: number, power: number): void {
    if (unit === units.length) return void (best = power);
    const rest = sum(powers.slice(unit + 1).map((byLevel) => Math.min(...byLevel)));
    for (let level = levelCount - 1; level >= 0 && nodesLeft > 0; level--) {
      const shifts = indices(unit).map((other) => {
        const theirs = levels[units[other][0]];
        return level === theirs
          ? 0
          : shifter.power[Math.max(level, theirs)] * (level > theirs ? links[unit][other] : links[other][unit]);
      });
      const total = power + powers[unit][level] + sum(shifts);
      if (total + rest >= best) continue;
      nodesLeft--;
      for (const block of units[unit]) levels[block] = level;
      if (!isLate()) descend(unit + 1, total);
    }
    for (const block of units[unit]) levels[block] = levelCount;
  }
  descend(0, 0);
  return nodesLeft > 0 ? best : undefined;
}
