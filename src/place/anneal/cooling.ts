/** The temperature and the range of moves during an annealing run. `progress` runs from 0 to 1. */
import { temperatureAt } from "../../base/annealing.js";
import { geometric } from "../../base/numbers.js";
import type { AnnealStage } from "./annealer.js";
import { COOLING, type CoolingSchedule } from "./tuning.js";

/** A typical move in this design. Schedules are stated in its length and its cost, so they suit any size and unit. */
export interface MoveScale {
  /** The side of the mean block. */
  readonly length: number;
  /** The move cost: what it costs, roughly, to move a block that far from its best place. */
  readonly cost: number;
}

export function stageAt(schedule: CoolingSchedule, progress: number, moveScale: MoveScale): AnnealStage {
  const quench = progress < COOLING.quenchFrom ? 1 : COOLING.quenchFactor;
  return {
    temperature: moveScale.cost * quench * temperatureAt(schedule, progress),
    reach: moveScale.length * geometric(schedule.firstReach, schedule.lastReach, progress),
    screeningMargin: moveScale.cost * schedule.screeningMargin,
  };
}
