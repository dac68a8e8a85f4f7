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
  const wiresOf = units.map((_, unit) =>
    indices(direct.length).filter((wire) => [graph.driver, graph.sink].some((ends) => unitOf.get(ends[wire]) === unit)),
  );
  /** Gives a unit a level, and the timer the delays that change with it. */
  function setLevel(unit: number, level: number): void {
    const blocks = units[unit];
    const wires = wiresOf[unit];
    for (let at = 0; at < blocks.length; at++) {
      levels[blocks[at]] = level;
      timer.blockDelay[blocks[at]] = delays[blocks[at]][level];
    }
    for (let at = 0; at < wires.length; at++) {
      const wire = wires[at];
      const from = levels[graph.driver[wire]];
      const to = levels[graph.sink[wire]];
      timer.wireDelay[wire] =
        direct[wire] + (from < levelCount && to < levelCount ? shiftDelay(problem, graph.wires[wire], from, to, 0) : 0);
    }
  }

  /** The power of the shifters between a unit on this level and those before it. */
  function shifterPower(unit: number, level: number): number {
    let power = 0;
    for (let other = 0; other < unit; other++) {
      const theirs = levels[units[other][0]];
      if (level > theirs) power += shifter.power[level] * links[unit][other];
      else if (level < theirs) power += shifter.power[theirs] * links[other][unit];
    }
    return power;
  }

  /** By unit: the least power of those after it. */
  const rests = units.map((_, unit) => sum(powers.slice(unit + 1).map((byLevel) => Math.min(...byLevel))));
  const deadline = latestAllowed(problem.cycleTime);
  let best = known;
  let nodesLeft = BOUND.groupWork / (curves.length + direct.length);
  function descend(unit: number, power: number): void {
    if (unit === units.length) return void (best = power);
    for (let level = levelCount - 1; level >= 0 && nodesLeft > 0; level--) {
      const total = power + powers[unit][level] + shifterPower(unit, level);
      if (total + rests[unit] >= best) continue;
      nodesLeft--;
      setLevel(unit, level);
      if (timer.updateStarts() <= deadline) descend(unit + 1, total);
    }
    setLevel(unit, levelCount);
  }
  for (const unit of units.keys()) setLevel(unit, levelCount);
  descend(0, 0);
  return nodesLeft > 0 ? best : undefined;
}
