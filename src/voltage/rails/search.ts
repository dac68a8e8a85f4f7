/**
 * Chooses rails: the few voltages to build.
 *
 * Problem: rounding the continuous optimum up to rails leaves slack unused, and rails chosen for that rounding are not
 * the best once the slack is spent. So slack is redistributed by sweeps at the flow's prices, and the rails are moved
 * by a pattern search around that.
 *
 * Invariant: every assignment starts from one that meets the cycle time, and a sweep checks each change exactly.
 *
 * Cost: some tens of trials for each number of rails, each of a few timing passes.
 *
 * Source: it starts from the dynamic programme of Tarzia, Zhou and Dick (2009), who stop there.
 */
import { leastBy, roundTo, sum } from "../../base/numbers.js";
import { latestAllowed, type Timer } from "../../timing/model.js";
import { RAILS } from "../tuning.js";
import type { ContinuousAnswer } from "./continuous.js";
import { partitionIntoRails } from "./partition.js";
import type { ScalableDesign } from "./scaling.js";

export interface RailChoice {
  /** From the highest down. */
  readonly rails: readonly number[];
  /** By block: the index of its rail. */
  readonly railOf: Int32Array;
  /** Drawn from the highest rail, with the losses of those derived from it. */
  readonly power: number;
}

/** Rails are whole millivolts. */
const RESOLUTION = 0.001;

export class RailSearch {
  private readonly timer: Timer;
  private readonly deadline: number;

  /** `efficiency` is that of the regulators which derive the lower rails from the highest. */
  constructor(
    private readonly design: ScalableDesign,
    private readonly ideal: ContinuousAnswer,
    private readonly efficiency: number,
  ) {
    this.timer = design.graph.newTimer(design.cycleTime);
    this.timer.wireDelay.set(design.wireDelay);
    this.deadline = latestAllowed(design.cycleTime);
  }

  /** For 1 to `most` rails: the dynamic programme's answer as it is, and the refined one. */
  choose(most: number): { rounded: RailChoice; refined: RailChoice }[] {
    const weights = new Map<number, number>();
    this.ideal.volts.forEach((volts, block) => {
      const rail = this.onResolution(volts);
      weights.set(rail, (weights.get(rail) ?? 0) + this.design.power[block]);
    });
    const top = Math.max(...weights.keys());
    const shareOf = (volts: number): number => this.design.powerShare(volts) / (volts < top ? this.efficiency : 1);
    let fewer: RailChoice | undefined;
    return partitionIntoRails(weights, shareOf, most).map((rails) => {
      const rounded = this.roundedUpTo(rails);
      const found = this.lowered(this.refined(rails));
      fewer = fewer && fewer.power <= found.power ? fewer : found;
      return { rounded, refined: fewer };
    });
  }

  private onResolution(volts: number): number {
    return Math.min(this.design.highest, roundTo(Math.ceil(volts / RESOLUTION - 1e-6) * RESOLUTION, 9));
  }

  private shares(rails: readonly number[]): number[] {
    return rails.map((volts, rail) => this.design.powerShare(volts) / (rail > 0 ? this.efficiency : 1));
  }

  private choiceOf(rails: readonly number[], railOf: Int32Array): RailChoice {
    const shares = this.shares(rails);
    return { rails, railOf, power: sum(this.design.power.map((power, block) => power * shares[railOf[block]])) };
  }

  private roundedUpTo(rails: readonly number[]): RailChoice {
    const railOf = Int32Array.from(this.ideal.volts, (volts) =>
      Math.max(
        0,
        rails.findLastIndex((rail) => rail >= volts - 1e-9),
      ),
    );
    return this.choiceOf(rails, railOf);
  }

  private load({ rails, railOf }: Omit<RailChoice, "power">): void {
    const slowdowns = rails.map(this.design.slowdown);
    for (let block = 0; block < railOf.length; block++)
      this.timer.blockDelay[block] = this.design.delay[block] * slowdowns[railOf[block]];
  }

  /** Rounds up to the rails, and gives the slack that this frees to the blocks that gain most by it. */
  private redistributed(rails: readonly number[]): RailChoice {
    const { timer, design, deadline } = this;
    const { railOf } = this.roundedUpTo(rails);
    const slowdowns = rails.map(design.slowdown);
    const shares = this.shares(rails);
    this.load({ rails, railOf });
    for (const pay of RAILS.pays) {
      timer.updateRemaining();
      for (const block of design.graph.order) {
        timer.updateStart(block);
        const room = deadline - timer.longestThrough(block) + timer.blockDelay[block];
        const timeRate = pay * this.ideal.prices[block] * design.delay[block];
        let least = Infinity;
        for (
          let rail = 0;
          rail < rails.length && (rail === 0 || design.delay[block] * slowdowns[rail] <= room);
          rail++
        ) {
          const cost = design.power[block] * shares[rail] + timeRate * slowdowns[rail];
          if (cost >= least) continue;
          least = cost;
          railOf[block] = rail;
        }
        timer.blockDelay[block] = design.delay[block] * slowdowns[railOf[block]];
      }
    }
    return this.choiceOf(rails, railOf);
  }

  /** The highest rail stays, since rounding up needs it. */
  private refined(first: readonly number[]): RailChoice {
    const { lowest, highest } = this.design;
    let best = this.redistributed(first);
    for (const step of RAILS.searchSteps) {
      for (
        let moves = 0, previous: RailChoice | undefined;
        previous !== best && moves < RAILS.mostMovesAStep;
        moves++
      ) {
        previous = best;
        for (let rail = 1; rail < first.length; rail++) {
          const { rails } = best;
          const near = [-step, step].map((by) =>
            this.onResolution(Math.max(lowest, rails[rail] + by * (highest - lowest))),
          );
          const trials = near.filter(
            (volts) => volts !== rails[rail] && volts < rails[rail - 1] && volts > (rails.at(rail + 1) ?? 0),
          );
          best =
            leastBy(
              [best, ...trials.map((volts) => this.redistributed(rails.with(rail, volts)))],
              ({ power }) => power,
            ) ?? best;
        }
      }
    }
    return best;
  }

  /** Lowers each rail in turn as far as timing allows, with every block staying on its own, and drops the unused. */
  private lowered({ rails: given, railOf: givenRailOf }: RailChoice): RailChoice {
    const used = [...given.keys()].filter((rail) => rail === 0 || givenRailOf.includes(rail));
    const railOf = givenRailOf.map((rail) => used.indexOf(rail));
    let rails = used.map((rail) => given[rail]);
    for (const rail of rails.keys()) {
      let tooLow = rail + 1 < rails.length ? rails[rail + 1] : this.design.lowest - RESOLUTION;
      while (rails[rail] - tooLow > 1.5 * RESOLUTION) {
        const middle = this.onResolution(Math.max(this.design.lowest, (rails[rail] + tooLow - RESOLUTION) / 2));
        if (middle >= rails[rail] || middle <= tooLow) break;
        this.load({ rails: rails.with(rail, middle), railOf });
        if (this.timer.updateStarts() <= this.deadline) rails = rails.with(rail, middle);
        else tooLow = middle;
      }
    }
    return this.choiceOf(rails, railOf);
  }
}
