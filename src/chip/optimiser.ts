/**
 * Improves a draft step by step: its drive strengths, its buffers and its placement.
 *
 * Problem: the least power that meets the cycle time. Timing is relaxed into a price on the delay of each arc, so that all
 * steps lower one cost, and each can decide locally. After a step the chip is timed, and the prices rise where it is late.
 *
 * Cost: a timing for each step, and a new timing graph whenever buffers change.
 *
 * Source: Chen, Chu and Wong, Fast and exact simultaneous gate and wire sizing by Lagrangian relaxation (1999).
 */
import { groupOf } from "../base/grouping.js";
import { smallest } from "../base/numbers.js";
import type { Random } from "../base/random.js";
import { Multipliers } from "../gates/group/multipliers.js";
import { type Slacks, slacksOf } from "../gates/slack.js";
import { rearrange, wireWeight } from "./arrange.js";
import { Draft } from "./draft.js";
import { placePins } from "./pins.js";
import { type LegalSettings, placeGlobally, placeLegally, type Weights } from "./placing.js";
import { Prices } from "./prices.js";
import { type Rates, ratesFor, withAreaOf } from "./rates.js";
import { rebuffered } from "./rebuffer.js";
import { resize } from "./sizing.js";
import { MULTIPLIERS, PLACING, REPEATERS, SIZING } from "./tuning.js";
import type { Zoning } from "./zoning.js";

export interface Goal {
  readonly deadline: number;
  /** The least and the most that time is worth, as multiples of `Rates.speed`. With a least, the chip gets faster than it must. */
  readonly leastWorth: number;
  readonly mostWorth: number;
}

export class Optimiser {
  readonly rates: Rates;
  /** In repair no price falls, so what has come into time stays so. */
  isRepair = false;
  private multipliers!: Multipliers;

  constructor(
    public draft: Draft,
    public zoning: Zoning,
    public goal: Goal,
    readonly random: Random,
  ) {
    draft.delays.update();
    this.rates = ratesFor(draft);
    this.startAnew(draft);
  }

  /** Goes on with another draft, and with multipliers that know only its own timing. */
  startAnew(draft: Draft): void {
    this.draft = draft;
    this.multipliers = new Multipliers(draft.timer, this.rates.speed, MULTIPLIERS);
    this.followTiming(MULTIPLIERS.step, MULTIPLIERS.firstUpdates);
    this.multipliers.keepWithin(this.rates.speed, this.rates.speed);
  }

  /** Times the draft, moves the multipliers, and gives the prices that follow. */
  prices(step = MULTIPLIERS.step): Prices {
    const slacks = this.followTiming(step, 1);
    return new Prices(this.draft, this.multipliers, slacks, withAreaOf(this.draft, this.rates));
  }

  /** New buffer trees, and then drive strengths. After this share of the time limit, there is only one round. */
  async improve(rounds: number, timeShare: number): Promise<void> {
    const { progress } = this.draft.setting;
    for (let round = 0; round < rounds && !(round > 0 && progress.hasSpent(timeShare)); round++) {
      this.rebuffer(REPEATERS.inertia);
      this.resize(SIZING.inertia);
      await progress.made("improving");
    }
  }

  resize(inertia: number): void {
    resize(this.prices(), inertia);
  }

  /** Right after cells have gone to their domains, their timing says little. `keepsPrices` then leaves the multipliers alone. */
  rebuffer(inertia: number, { keepsPrices = false } = {}): void {
    const prices = this.prices(keepsPrices ? 0 : undefined);
    this.goOnWith(new Draft(this.draft.setting, rebuffered(prices, this.zoning.home, inertia)));
  }

  /** The draft must differ from the present one only in its added cells and its uncertainty. */
  goOnWith(draft: Draft): void {
    const earlier = this.multipliers;
    this.draft = draft;
    this.multipliers = new Multipliers(draft.timer, this.rates.speed, MULTIPLIERS);
    this.multipliers.adopt(earlier, draft.setting.task.gates.typeOf.length);
  }

  /** Fits the die and the domains to the cells, and places cells and pins again, from this far into the placer's steps. */
  async placeGlobally(progress: number, { keepsPrices = false } = {}): Promise<void> {
    const weights = this.weights(keepsPrices ? 0 : undefined);
    const { draft } = this;
    this.zoning = rearrange(draft, this.zoning);
    const { floor } = this.zoning.grid;
    placePins(draft, floor, weights);
    placeGlobally(draft, this.zoning, weights, this.random, progress);
    placePins(draft, floor, weights);
    draft.loadWires();
    await draft.setting.progress.made("global");
  }

  /** Returns whether the cells fit. */
  placeLegally(how: Omit<LegalSettings, "random">): boolean {
    const fits = placeLegally(this.draft, this.zoning, this.weights(), { ...how, random: this.random });
    this.draft.loadWires();
    return fits;
  }

  private weights(step?: number): Weights {
    const prices = this.prices(step);
    const { graph, delays, setting } = this.draft;
    // A shifter needs the lower supply's rail too, so the net before it is kept short, which draws it to the border.
    const feedsShifter = (net: number): boolean =>
      groupOf(graph.sinksOf, net).some((pin) => setting.models.isShifter(delays.typeOf[graph.instanceOf[pin]]));
    return ({ net }) => wireWeight(prices, net) + (feedsShifter(net) ? PLACING.shifterPull : 0);
  }

  /** Returns the slacks against the period that the chip aims at. */
  private followTiming(step: number, updates: number): Slacks {
    const { timer } = this.draft;
    const { deadline, leastWorth, mostWorth } = this.goal;
    timer.update(deadline);
    const slacks = slacksOf(timer, deadline);
    const worst = smallest(slacks.ends);
    // A chip that is to be faster than it must be aims at a little less than it takes.
    const period = worst < deadline ? deadline - worst : deadline;
    const aim = leastWorth > 0 ? Math.min(deadline, (1 - MULTIPLIERS.ambition) * period) : deadline;
    const gain = deadline - aim;
    for (const values of [slacks.ends, slacks.arcs, slacks.nodes])
      for (let at = 0; at < values.length; at++) values[at] -= gain;
    // If all ends were late enough for the largest change, none would gain on the others.
    const rate = Math.min(step / aim, MULTIPLIERS.mostChange / Math.max(0, -worst));
    for (let update = 0; update < updates; update++) this.multipliers.follow(slacks, rate, this.isRepair);
    const isAhead = leastWorth > 0 && worst >= 0;
    this.multipliers.keepWithin(leastWorth * this.rates.speed, (isAhead ? leastWorth : mostWorth) * this.rates.speed);
    return slacks;
  }
}
