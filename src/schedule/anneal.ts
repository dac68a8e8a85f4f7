/**
 * Local search over supplies, units and order together, for any goal under any constraints.
 *
 * Problem: with few units, a lower supply for one operation holds up all that share its unit, so no flow applies. Annealing
 * moves operations between units and in time, and changes the supplies of units. Breaking a constraint has a penalty, which rises while one is broken.
 *
 * Invariant: only feasible schedules are returned. The first runs are from scratch, and the later ones from the best so far.
 *
 * Cost: a timing of the whole schedule for each move.
 *
 * Source: after the annealing of Wang, Multiple-voltage scheduling and partitioning (2003), with binding in the state.
 */
import { accepts, temperatureAt } from "../base/annealing.js";
import { clamp, raised } from "../base/numbers.js";
import type { ScheduleMetrics } from "../model/schedule.js";
import { goalValue } from "./metrics.js";
import { Mover } from "./moves.js";
import type { Search } from "./search.js";
import type { Draft, Task } from "./task.js";
import { type Placed, ScheduleTrial } from "./trial.js";
import { SCHEDULE_ANNEALING } from "./tuning.js";

/** The temperature, the penalty and the time limit are looked at once in so many moves. */
const MOVES_PER_STAGE = 256;
/** Timing with a profile of power takes about so many times as long. */
const PROFILE_COST = 6;

/** `first` must keep to the limits on units. Undefined if no feasible schedule was found. */
export function annealSchedule(task: Task, first: Draft, search: Search, placed?: Placed): Draft | undefined {
  const { random, share, isOver } = search;
  const { work, fewestStages, movesPerPair, mostRuns, exploringShare, leastSkip, mostSkip } = SCHEDULE_ANNEALING;
  const { tieWeight, rebindCost, firstPenalty, leastPenalty, mostPenalty, penaltyRange } = SCHEDULE_ANNEALING;
  const trial = new ScheduleTrial(task, first, placed);
  const count = task.order.length;
  const allMoves = (share * work) / count / (trial.needsProfile ? PROFILE_COST : 1);
  const movesPerRun = Math.min(allMoves, Math.max(fewestStages * MOVES_PER_STAGE, movesPerPair * count ** 2));
  const runs = Math.min(Math.ceil(mostRuns * Math.min(1, Math.sqrt(share))), Math.round(allMoves / movesPerRun));
  const stages = Math.ceil(movesPerRun / MOVES_PER_STAGE);
  const mover = new Mover(trial, random, placed === undefined);

  const initial = { ...trial.time() };
  const scale = count / (goalValue(task.goal, initial) || 1);
  const secondGoal = task.goal === "energy" ? "area" : "energy";
  function costOf(metrics: ScheduleMetrics): number {
    const second = metrics[secondGoal] / (initial[secondGoal] || 1);
    let moved = 0;
    for (let operation = 0; placed && operation < count; operation++)
      moved += Number(trial.unit[operation] !== placed.earlier.unit[operation]);
    return scale * goalValue(task.goal, metrics) + tieWeight * second + rebindCost * moved;
  }
  const origin = trial.state.slice();
  const kept = trial.state.slice();
  const best = { state: trial.state.slice(), cost: Infinity };
  function evaluate(): number {
    const cost = costOf(trial.time());
    if (trial.excess === 0 && cost < best.cost) {
      best.state.set(trial.state);
      best.cost = cost;
    }
    return cost;
  }

  evaluate();
  for (let run = 0; run < runs && !isOver(); run++) {
    const isRefining = best.cost < Infinity && (run > exploringShare * runs || movesPerRun === allMoves);
    const from = isRefining ? leastSkip + (mostSkip - leastSkip) * random() : 0;
    trial.state.set(isRefining ? best.state : origin);
    let cost = evaluate();
    let excess = trial.excess;
    let penalty = firstPenalty;
    kept.set(trial.state);
    for (let stage = 0; stage < stages && !isOver(); stage++) {
      const progress = from + ((1 - from) * stage) / stages;
      const temperature = temperatureAt(SCHEDULE_ANNEALING, progress);
      penalty = clamp(penalty * raised(penaltyRange, (excess > 0 ? 1 : -1) / stages), leastPenalty, mostPenalty);
      for (let move = 0; move < MOVES_PER_STAGE; move++) {
        if (!mover.move()) continue;
        const next = evaluate();
        const rise = next - cost + penalty * (trial.excess - excess);
        if (!accepts(rise, temperature, random)) {
          trial.state.set(kept);
          continue;
        }
        cost = next;
        excess = trial.excess;
        trial.sortOrder();
        kept.set(trial.state);
      }
    }
  }
  if (best.cost === Infinity) return undefined;
  trial.state.set(best.state);
  return { level: trial.level.slice(), start: trial.start.slice(), unit: trial.unit.slice() };
}
