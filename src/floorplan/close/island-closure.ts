/**
 * Timing closure where any block may have any supply.
 *
 * Invariant: each round chooses supplies with the detours that the last round measured, gives the shifters places, and
 * times the outcome exactly. Only outcomes that pass are candidates. A late round holds back more time, and a round
 * whose shifters do not all fit makes them dearer, so the rounds tend to a single supply, which needs neither time nor
 * room.
 */
import type { Layout } from "../../model/layout.js";
import { powerOf } from "../../model/operating-points.js";
import { meanBlockSide, type Solution } from "../../model/problem.js";
import { trueLayout } from "../../model/true-layout.js";
import { insertShifters, insertShiftersNearWires } from "../../place/shifters/insert.js";
import { type Estimates, shifterDemand, withDetours } from "../search/estimates.js";
import { chooseSupplies, withDearerShifters } from "../search/supply-choice.js";
import { type Context, islandsOf, keepsLimits, latenessOf } from "../setup/context.js";
import { dieCostOf } from "../setup/objective.js";
import type { Run } from "../setup/run.js";
import { PACE } from "../setup/tuning.js";
import { slide } from "./slide.js";
import { CLOSURE } from "./tuning.js";

/** What one round hands to the next. */
interface ClosureState {
  readonly layout: Layout;
  readonly estimates: Estimates;
  /** The rounds so far. */
  readonly rounds: number;
  /** The time that is held back from the cycle. */
  readonly margin: number;
  /** The solution of the last round that met timing. */
  readonly legal?: Solution;
}

export function closeInIslands(run: Run, annealed: Estimates, start: Layout): Solution | undefined {
  const estimates = withDetours(run.context, annealed, start);
  const settled = settleLayout(run, { layout: start, estimates, rounds: 0, margin: 0 });
  const repaired = settled && repairTiming(run, settled, start);
  const first = settled?.legal;
  if (!first || !repaired) return repaired;
  const { context } = run;
  const isBetter =
    powerOf(context.problem, repaired.picks) < powerOf(context.problem, first.picks) ||
    islandsOf(context, repaired) < islandsOf(context, first);
  return isBetter ? repaired : first;
}

/** Finds supplies whose shifters all get places, and slides blocks and shifters to where they will stay. */
function settleLayout(run: Run, first: ClosureState): ClosureState | undefined {
  const { context } = run;
  for (let state = first; state.rounds < CLOSURE.mostRounds && !run.pace.hasSpent(PACE.mixingShare);) {
    const estimates = suppliesFor(run, state);
    if (!estimates) return undefined;
    const demand = shifterDemand(context, estimates);
    const inserted = insertShiftersNearWires(
      context.problem,
      state.layout,
      demand,
      dieCostOf(context, estimates.rates),
    );
    if (inserted.shifters.size === demand.wanted.length)
      return afterTiming(context, state, estimates, slide(run, estimates, inserted));
    state = afterUnplaced(context, state, estimates);
  }
  return undefined;
}

/** Chooses supplies again with the real detours, and only adds and removes shifters, until a round meets timing. */
function repairTiming(run: Run, settled: ClosureState, start: Layout): Solution | undefined {
  const { context } = run;
  let state = settled;
  while (state.rounds < CLOSURE.mostRounds && state.legal === settled.legal) {
    if (run.pace.hasSpent(state.legal ? PACE.lastShare : PACE.mixingShare)) break;
    const estimates = suppliesFor(run, state);
    if (!estimates) {
      if (state.layout === start) break;
      // Pushing blocks apart has used up time that there was not.
      state = { ...state, layout: start, rounds: state.rounds + 1 };
      continue;
    }
    const demand = shifterDemand(context, estimates);
    const inserted = insertShifters(context.problem, state.layout, demand);
    state =
      inserted.shifters.size === demand.wanted.length
        ? afterTiming(context, state, estimates, inserted)
        : afterUnplaced(context, state, estimates);
  }
  return state.legal;
}

function suppliesFor(run: Run, { layout, estimates, rounds, margin }: ClosureState): Estimates | undefined {
  const { assignment } = run.workload;
  const light = { rounds: 1, sweeps: Math.floor(CLOSURE.lateSweepShare * assignment.sweeps) };
  const { blocks } = trueLayout(run.context.problem, layout);
  return chooseSupplies(run, estimates, blocks, { ...(rounds < CLOSURE.fullRounds ? assignment : light), margin });
}

function afterUnplaced(context: Context, state: ClosureState, estimates: Estimates): ClosureState {
  return { ...state, estimates: withDearerShifters(context, estimates), rounds: state.rounds + 1 };
}

/** After a round in which every shifter found a place in `layout`. */
function afterTiming(context: Context, state: ClosureState, chosen: Estimates, layout: Layout): ClosureState {
  const { rounds, margin, legal } = state;
  const { problem } = context;

  const newShifterDetour = CLOSURE.newShifterDetour * meanBlockSide(problem);
  const solution = { layout, picks: chosen.supplies.picks };
  const lateness = latenessOf(context, solution);
  const needsMargin = lateness > 0 && rounds >= CLOSURE.roundsWithoutMargin;
  return {
    layout,
    estimates: withDetours(context, chosen, trueLayout(problem, layout), newShifterDetour),
    rounds: rounds + 1,
    margin: needsMargin ? Math.min(problem.cycleTime / 2, 2 * margin + lateness) : margin,
    legal: lateness <= 0 && keepsLimits(context, solution) ? solution : legal,
  };
}
