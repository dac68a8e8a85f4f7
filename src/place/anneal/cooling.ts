/** The cooling of an annealing run. `progress` runs from 0 to 1. */
import { temperatureAt } from "../../base/annealing.js";
import { geometric } from "../../base/numbers.js";
import type { AnnealStage } from "./annealer.js";
import { COOLING, type CoolingSchedule, COOLING_SCHEDULES } from "./tuning.js";

/** What the cooling needs to know of a design, so that it suits any size and unit. */
export interface MoveScale {
  /** The side of the mean block. */
  readonly length: number;
  /** What it costs, roughly, to move a block that far from its best place. */
  readonly cost: number;
}

/** For a run from the analytical placement. */
export function stageAt(
  schedule: CoolingSchedule,
  progress: number,
  moveScale: MoveScale,
  blockCount: number,
): AnnealStage {
  return stageFrom(schedule, schedule.firstTemperature * (1 + COOLING.meltingBlocks / blockCount), progress, moveScale);
}

/** For a run that is to stay near an earlier floorplan. */
export function gentleStageAt(progress: number, moveScale: MoveScale): AnnealStage {
  return stageFrom(COOLING_SCHEDULES.fitEarly, COOLING.gentleTemperature, progress, moveScale);
}

function stageFrom(
  schedule: CoolingSchedule,
  firstTemperature: number,
  progress: number,
  moveScale: MoveScale,
): AnnealStage {
  const quench = progress < COOLING.quenchFrom ? 1 : COOLING.quenchFactor;
  return {
    temperature: moveScale.cost * quench * temperatureAt({ ...schedule, firstTemperature }, progress),
    reach: moveScale.length * geometric(schedule.firstReach, schedule.lastReach, progress),
    screeningMargin: moveScale.cost * schedule.screeningMargin,
  };
}
