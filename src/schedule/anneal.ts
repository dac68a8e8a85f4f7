/**
 * Local search over supplies, units and order together, for any goal under any demands.
 *
 * Problem: with few units, a lower supply for one operation holds up all that share its unit, so no flow applies. Annealing
 * moves operations between units and in time, and changes the supplies of units. Missing a demand has a price, which rises while one is missed.
 *
 * Invariant: only schedules that meet every demand are returned. The first runs are from scratch, and the later ones from the best so far.
 *
 * Cost: a timing of the whole schedule for each move.
 *
 * Source: after the annealing of Wang, Multiple-voltage scheduling and partitioning (2003), with binding in the state.
 */
import { accepts, temperatureAt } from "../base/annealing.js";
import { clamp, raised } from "../base/numbers.js";
import type { Random } from "../base/random.js";
import type { ScheduleMetrics } from "../model/schedule.js";
import { goalValue } from "./figures.js";
import { Mover } from "./moves.js";
import type { Draft, Task } from "./task.js";
import { type Placed, ScheduleTrial } from "./trial.js";
import { SCHEDULE_ANNEALING } from "./tuning.js";

/** What a search may spend, as a share of the usual work, and whether it must end now. */
export interface Budget {
  readonly random: Random;
  /** That stream from its start. */
  readonly afresh: () => Random;
  readonly share: number;
  readonly isOver: () => boolean;
}

/** The clock is looked at once in so many moves. */
const MOVES_PER_STAGE = 256;
/** Timing with a profile of power takes about so many times as long. */
const PROFILE_COST = 6;

/** `first` must keep to the limits on units. Undefined if no schedule met the demands. */
export function annealSchedule(
  task: Task,
  first: Draft,
  { random, share, isOver }: Budget,
  placed?: Placed,
): Draft | undefined {
  const { annealingWork: work, movesPerPair, mostRuns, coldShare, leastSkip, mostSkip, tie, stay } = SCHEDULE_ANNEALING;
  const { firstPenalty, leastPenalty, mostPenalty, penaltyRange } = SCHEDULE_ANNEALING;
  const trial = new ScheduleTrial(task, first, placed);
  const count = task.order.length;
  const allMoves = (share * work) / count / (trial.mayWait ? PROFILE_COST : 1);
  const movesPerRun = Math.min(
    allMoves,
    Math.max(SCHEDULE_ANNEALING.fewestStages * MOVES_PER_STAGE, movesPerPair * count ** 2),
  );
  const runs = Math.min(Math.ceil(mostRuns * Math.min(1, Math.sqrt(share))), Math.round(allMoves / movesPerRun));
  const stages = Math.ceil(movesPerRun / MOVES_PER_STAGE);
  const mover = new Mover(trial, random, placed === undefined);

  const { energy: firstEnergy, area: firstArea, ...others } = trial.time();
  const scale = count / (goalValue(task.goal, { ...others, energy: firstEnergy, area: firstArea }) || 1);
  function costOf(metrics: ScheduleMetrics): number {
    const second = task.goal === "energy" ? metrics.area / (firstArea || 1) : metrics.energy / (firstEnergy || 1);
    let moved = 0;
    for (let operation = 0; placed && operation < count; operation++)
      moved += Number(trial.unit[operation] !== placed.earlier.unit[operation]);
    return scale * goalValue(task.goal, metrics) + tie * second + stay * moved;
  }
  const origin = trial.state.slice();
  const kept = trial.state.slice();
  const best = { state: trial.state.slice(), cost: Infinity };
  function judge(): number {
    const cost = costOf(trial.time());
    if (trial.excess === 0 && cost < best.cost) {
      best.state.set(trial.state);
      best.cost = cost;
    }
    return cost;
  }

  judge();
  for (let run = 0; run < runs && !isOver(); run++) {
    const isWarm = best.cost < Infinity && (run > coldShare * runs || movesPerRun === allMoves);
    const from = isWarm ? leastSkip + (mostSkip - leastSkip) * random() : 0;
    trial.state.set(isWarm ? best.state : origin);
    let cost = judge();
    let excess = trial.excess;
    let penalty = firstPenalty;
    kept.set(trial.state);
    for (let stage = 0; stage < stages && !isOver(); stage++) {
      const progress = from + ((1 - from) * stage) / stages;
      const temperature = temperatureAt(SCHEDULE_ANNEALING, progress);
      penalty = clamp(penalty * raised(penaltyRange, (excess > 0 ? 1 : -1) / stages), leastPenalty, mostPenalty);
      for (let move = 0; move < MOVES_PER_STAGE; move++) {
        if (!mover.move()) continue;
        const next = judge();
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
