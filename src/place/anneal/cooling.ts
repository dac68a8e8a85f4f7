/** The cooling of an annealing run. `progress` runs from 0 to 1. */
import { temperatureAt } from "../../base/annealing.js";
import { geometric } from "../../base/numbers.js";
import type { AnnealStage } from "./annealer.js";
import { COOLING, type Regime, REGIMES } from "./tuning.js";

/** What the cooling needs to know of a design, so that it suits any size and unit. */
export interface Yardstick {
  /** The side of the mean block. */
  readonly length: number;
  /** What it costs, roughly, to move a block that far from its best place. */
  readonly cost: number;
}

/** For a run from the analytical placement. */
export function stageAt(regime: Regime, progress: number, yardstick: Yardstick, blockCount: number): AnnealStage {
  return stageFrom(regime, regime.firstTemperature * (1 + COOLING.meltingBlocks / blockCount), progress, yardstick);
}

/** For a run that is to stay near an earlier floorplan. */
export function gentleStageAt(progress: number, yardstick: Yardstick): AnnealStage {
  return stageFrom(REGIMES.firm, COOLING.gentleTemperature, progress, yardstick);
}

function stageFrom(regime: Regime, firstTemperature: number, progress: number, yardstick: Yardstick): AnnealStage {
  const quench = progress < COOLING.quenchFrom ? 1 : COOLING.quenchFactor;
  return {
    temperature: yardstick.cost * quench * temperatureAt({ ...regime, firstTemperature }, progress),
    reach: yardstick.length * geometric(regime.firstReach, regime.lastReach, progress),
    screeningMargin: yardstick.cost * regime.screeningMargin,
  };
}
