/**
 * Prices for time in a design of gates, whose paths are no flow.
 *
 * Problem: say which wires should be short, so that the supplies which the cells were grouped for meet the cycle time.
 * The prices are the slopes of a soft maximum over the known paths: each path has a share that falls off with its slack.
 *
 * Cost: a pass over the pool for each solve, and now and then a timing of the gates.
 */
import { sum } from "../../base/numbers.js";
import type { Pricing, TimePrices } from "../model.js";
import { PATH_PRICES } from "../tuning.js";
import type { PathTimer } from "./timer.js";

export class PathPrices implements Pricing {
  private readonly prices: Float64Array;
  private solves = 0;

  /** The timer's levels are those to price for. `latenessPrice` is what a unit of the cycle time is worth. */
  constructor(
    private readonly timer: PathTimer,
    private readonly latenessPrice: number,
  ) {
    this.prices = new Float64Array(timer.wireDelay.length);
  }

  setWireDelay(wire: number, delay: number): void {
    this.timer.wireDelay[wire] = delay;
  }

  solve(): number {
    const { timer, prices } = this;
    if (this.solves++ % PATH_PRICES.solvesPerSurvey === 0) timer.survey(PATH_PRICES.surveyBand);
    const worst = timer.updateStarts();
    const shares = timer.periods.map((period) => Math.exp((period - worst) / (PATH_PRICES.band * worst)));
    const unit = this.latenessPrice / sum(shares);
    prices.fill(0);
    timer.pool.paths.forEach(({ hops, cycles }, path) => {
      for (const { wire, sign } of hops) if (sign > 0) prices[wire] += (unit * shares[path]) / (cycles || 1);
    });
    return 0;
  }

  price(wire: number): number {
    return this.prices[wire];
  }

  timePrices(): TimePrices {
    return { blocks: new Float64Array(this.timer.levels.length), wires: this.prices };
  }

  /** What the longest known path costs. */
  power(): number {
    return this.latenessPrice * this.timer.criticalDelay;
  }

  forEachRepriced(visit: (wire: number) => void): void {
    this.prices.forEach((_, wire) => visit(wire));
  }
}
