/**
 * The penalty on overflow, which is the block area that sticks out of a region. It rises until all blocks fit.
 *
 * Invariant: each region's overflow weight is an integral controller. It rises while the region overflows by more than
 * a target that shrinks to nothing, and otherwise sinks, since a needlessly high weight only freezes the search.
 * Past a point a higher weight no longer helps, and the region's temperature is raised as well.
 */
import { areaOf } from "../../base/geometry.js";
import { clamp, geometric, sum } from "../../base/numbers.js";
import type { Forest } from "../global/forest.js";
import type { Annealer } from "./annealer.js";
import type { MoveScale } from "./cooling.js";
import { PRESSURE, type CoolingSchedule } from "./tuning.js";

export class Pressure {
  /** By region: its share of the die, and its weight. */
  private readonly shares: number[];
  private readonly weights: number[];

  constructor(
    private readonly annealer: Annealer,
    forest: Forest,
    private readonly moveScale: MoveScale,
    private readonly schedule: CoolingSchedule,
  ) {
    this.shares = forest.regionsOn(forest.die).map((rect) => areaOf(rect) / areaOf(forest.die));
    this.weights = forest.trees.map(() => schedule.firstWeight);
  }

  /** `step` is the progress since the last adjustment. */
  adjust(progress: number, step: number): void {
    const { annealer, weights, schedule } = this;
    const tolerated =
      schedule.firstTarget *
      Math.max(0, 1 - progress / schedule.fitFrom) ** 2 *
      annealer.die.width *
      annealer.die.height;
    const floor = geometric(schedule.firstFloor, schedule.lastFloor, progress);

    this.shares.forEach((share, region) => {
      const overflows = annealer.overflow(region) > share * tolerated;
      const factor = Math.exp(step * (overflows || progress >= PRESSURE.holdFrom ? PRESSURE.tighten : PRESSURE.relax));
      weights[region] = clamp(weights[region] * factor, floor, schedule.ceiling);
      const heat = overflows ? Math.max(1, weights[region] / PRESSURE.heatingFrom) : 1;
      annealer.setPressure(region, this.unitCost(region), heat);
    });
  }

  /** The block area that sticks out of all regions. */
  overflow(): number {
    return sum(this.weights.map((_, region) => this.annealer.overflow(region)));
  }

  /** What the present overflow costs. */
  cost(): number {
    return this.weights.reduce((total, _, region) => total + this.unitCost(region) * this.annealer.overflow(region), 0);
  }

  private unitCost(region: number): number {
    return (this.weights[region] * this.moveScale.cost) / this.moveScale.length ** 2;
  }
}
