/**
 * Timing closure within domains, where supplies are given by the placement and cannot be traded for time.
 *
 * Invariant: while the layout is late, the wires of its critical path count for more, and everything slides again.
 */
import type { Layout } from "../../model/layout.js";
import { detoursIn } from "../../model/problem.js";
import { trueLayout } from "../../model/true-layout.js";
import { homeOf } from "../../model/zones.js";
import { insertShiftersNearWires } from "../../place/shifters/insert.js";
import { timeSolution, wireDelays } from "../../timing/delays.js";
import { assignSupplies } from "../../voltage/assign/assign.js";
import { squeezeIn } from "../fit/squeeze.js";
import { type Estimates, shifterDemand, withPicks } from "../search/estimates.js";
import { latenessOf } from "../setup/context.js";
import { dieCostOf } from "../setup/objective.js";
import type { Closed, Overflow } from "../setup/outcome.js";
import type { Run } from "../setup/run.js";
import { slide } from "./slide.js";
import { CLOSURE } from "./tuning.js";

/** Undefined if it stays late. */
export function closeInDomains(run: Run, annealed: Estimates, start: Layout): Closed | Overflow | undefined {
  const { context } = run;
  const { problem, timing, essential, netlist } = context;
  const rects = trueLayout(problem, start);
  const homes = rects.blocks.map((block) => homeOf({ ...start, die: rects.die }, block));
  const levels = homes.map((home) => start.domains?.[home]?.level ?? -1);
  const picks = Int32Array.from(levels, (level, block) => problem.curves[block].level.indexOf(level));
  if (picks.includes(-1) || problem.groups.some((group) => group.some((block) => levels[block] !== levels[group[0]])))
    return undefined;

  let estimates = withPicks(annealed, picks);
  const demand = shifterDemand(context, estimates);
  const inUse = { ...start, domains: start.domains?.filter((_, at) => homes.includes(at)) };
  const inserted = insertShiftersNearWires(problem, inUse, demand, dieCostOf(context, estimates.rates));
  const complete = inserted.shifters.size === demand.wanted.length ? inserted : squeezeIn(run, inserted, picks);
  if (!complete) return { kind: "overflow" };
  let layout = slide(run, estimates, complete);
  for (let round = 0; latenessOf(context, { layout, picks }) > 0; round++) {
    if (round === CLOSURE.mostTightenings) return undefined;
    const netWeights = estimates.netWeights.slice();
    for (const wire of timeSolution(problem, essential, { layout, picks }).criticalPath().wires) {
      netWeights[netlist.netOfWire[wire]] += estimates.rates.detour * 2 ** (round + 1);
    }
    estimates = { ...estimates, netWeights };
    layout = slide(run, estimates, layout);
  }

  // Variants on the same supplies change no shifter, so they can take up the slack that is left.
  const placed = trueLayout(problem, layout);
  const wires = wireDelays(problem, timing, placed.blocks, detoursIn(problem, { layout: placed, picks }));
  const task = {
    timing,
    wires,
    cycleTime: problem.cycleTime,
    from: picks,
    allows: (block: number, level: number): boolean => level === levels[block],
  };
  const cheapest = assignSupplies(problem, { ...task, ...run.workload.assignment }, run.random);
  return { kind: "closed", solution: { layout, picks: cheapest ?? picks } };
}
