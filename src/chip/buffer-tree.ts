/**
 * The cheapest tree of buffers and shifters for one signal.
 *
 * Problem: the loads are split in two again and again, by supply, by criticality and by place. From the leaves up, each
 * part keeps a few ways to drive it: as it is, or behind a buffer of some strength that lies near its loads or near the
 * driver. A part on a higher supply must pass a shifter.
 *
 * Invariant: delay has a price at each load, so a way is described by its cost and by the load that it presents. One that
 * is worse in both is dropped.
 *
 * Cost: for each load, some hundred evaluations of a cell's linear model.
 *
 * Source: van Ginneken, Buffer placement in distributed RC-tree networks for minimal Elmore delay (1990), with delay
 * priced as in Liu, Aziz, Wong and Zhou, An efficient buffer insertion algorithm for large networks based on Lagrangian
 * relaxation (1999).
 */
import { areaOf, type Point } from "../base/geometry.js";
import { groupedBy } from "../base/grouping.js";
import { clamp, indices, leastBy, sum } from "../base/numbers.js";
import { type Branch, fork, lengthFrom, Repeater } from "./branches.js";
import { excessOver, type Prices } from "./prices.js";
import { REPEATERS } from "./tuning.js";

/** The nearest point at which a cell on some supply may lie. It is undefined if only macros have that supply. */
export type Home = (corner: number, near: Point) => Point | undefined;

/** The driver of a signal. Its slew is linear in its load. */
export interface Source {
  readonly net: number;
  readonly at: Point;
  /** Buffers and shifters before the loads' own supply are on this one. */
  readonly corner: number;
  readonly loadPrice: number;
  readonly slewBase: number;
  readonly slewPerLoad: number;
  readonly worstSlewPerLoad: number;
  /** With what its slew adds to the next cell. */
  readonly delayPerLoad: number;
  readonly slewLimit: number;
  readonly loadLimit: number;
}

export class TreeBuilder {
  private readonly wireCapacitance: number;
  /** By corner. */
  private readonly repeaters: Repeater[][] = [];
  private isWorthABuffer: (branch: Branch) => boolean = () => true;

  /** Without `buffers`, a tree has only the shifters that it needs. */
  constructor(
    private readonly prices: Prices,
    private readonly source: Source,
    private readonly home: Home,
    private readonly buffers: readonly number[],
  ) {
    this.wireCapacitance = prices.draft.setting.wireCapacitance;
  }

  /** The trees that are worth comparing. */
  treesFor(loads: readonly Branch[]): Branch[] {
    this.isWorthABuffer = this.testOfWorth(loads.reduce(fork));
    const bySupply = groupedBy(loads, ({ corner }) => corner).map((group) => {
      const options = this.optionsFor(group);
      return group[0].corner < this.source.corner ? this.shifted(options) : options;
    });
    const whole = bySupply.reduce((a, b) => this.joined(a, b));
    // A weak driver may need a small buffer before a large one.
    return this.withBuffers(whole);
  }

  /** Whether a signal that has no buffers could gain by one. Taking all its load off the driver is the most that one can do. */
  mayGainByBuffers(whole: Branch): boolean {
    const { at, net, loadPrice, slewPerLoad } = this.source;
    const ofTime = loadPrice - this.prices.chargingPrice(net) + whole.slewPrice * slewPerLoad;
    return this.excessAtSource(whole) > 0 || ofTime * this.loadOf(whole, at) > this.cheapestBuffer();
  }

  /** The latest that the driver may start with this tree. */
  dueAtSource(branch: Branch): number {
    return branch.due - this.source.delayPerLoad * this.loadOf(branch, this.source.at);
  }

  /** By how much a tree takes its driver beyond the aims for slew and load. */
  excessAtSource(branch: Branch): number {
    const { at, worstSlewPerLoad, slewLimit, loadLimit } = this.source;
    const load = this.loadOf(branch, at);
    return excessOver(worstSlewPerLoad * load, Math.min(slewLimit, branch.slewLimit)) + excessOver(load, loadLimit);
  }

  /** Of a whole tree, with what it does to the driver. */
  totalCost(branch: Branch): number {
    const { at, loadPrice, slewBase, slewPerLoad } = this.source;
    const { wire, fine } = this.prices.rates;
    const length = lengthFrom(at, branch);
    const load = branch.pinLoad + this.wireCapacitance * length;
    const slew = slewBase + slewPerLoad * load;
    return (
      branch.cost + wire * length + loadPrice * load + branch.slewPrice * slew + fine * this.excessAtSource(branch)
    );
  }

  private cheapestBuffer(): number {
    const { rates, draft } = this.prices;
    return this.buffers.length > 0 ? rates.area * areaOf(draft.setting.models.sizes[this.buffers[0]]) : Infinity;
  }

  /**
   * No buffer is tried for a sliver of the signal's loads, or for a load too small to pay for one, unless it nears a limit.
   * A load costs the most where it slows the whole signal, behind the driver or the weakest buffer.
   */
  private testOfWorth(whole: Branch): (branch: Branch) => boolean {
    if (this.buffers.length === 0) return () => false;
    const { loadPrice, slewPerLoad, worstSlewPerLoad, slewLimit, loadLimit, corner } = this.source;
    const { delay, slew } = this.prices.draft.setting.models.of(this.buffers[0], corner);
    const ofBuffer = whole.delayPrice * delay.perLoad + whole.slewPrice * slew.perLoad;
    const dearest = Math.max(loadPrice + whole.slewPrice * slewPerLoad, ofBuffer);
    const mostLoad = Math.min(loadLimit, Math.min(slewLimit, whole.slewLimit) / worstSlewPerLoad);
    const leastLoad = this.cheapestBuffer() / dearest;
    return (branch) => {
      const load = this.loadOf(branch, this.source.at);
      const isSliver = branch.pinLoad < REPEATERS.sliver * whole.pinLoad;
      return load > REPEATERS.leastShareOfLimit * mostLoad || (load > leastLoad && !isSliver);
    };
  }

  private loadOf(branch: Branch, from: Point): number {
    return branch.pinLoad + this.wireCapacitance * lengthFrom(from, branch);
  }

  private optionsFor(loads: readonly Branch[]): Branch[] {
    if (loads.length === 1) return this.withBuffers(loads);
    const [first, second] = halves(loads);
    return this.joined(this.optionsFor(first), this.optionsFor(second));
  }

  private joined(first: readonly Branch[], second: readonly Branch[]): Branch[] {
    const forks: Branch[] = [];
    for (const a of first) for (const b of second) forks.push(fork(a, b));
    return this.withBuffers(forks);
  }

  private withBuffers(given: readonly Branch[]): Branch[] {
    const { models } = this.prices.draft.setting;
    const options = this.pruned(given);
    if (!this.isWorthABuffer(options[options.length - 1])) return options;
    const wanted = Math.min(...options.map(({ corner }) => corner));
    const ownSupply = wanted < models.typicalSlew.length ? wanted : this.source.corner;
    // Loads on a lower supply can be driven from theirs or from the driver's. Those on a higher one need their own.
    const corners = ownSupply > this.source.corner ? [ownSupply, this.source.corner] : [ownSupply];
    const all = [...options];
    for (const corner of corners)
      for (const at of this.placesFor(options, corner))
        for (const buffer of this.buffersOn(corner)) all.push(buffer.before(options, at));
    return this.pruned(all);
  }

  private shifted(options: readonly Branch[]): Branch[] {
    const from = this.source.corner;
    const model = this.prices.draft.setting.models.shifter(from, options[0].corner);
    const at = this.home(model.corner, this.source.at) as Point;
    return this.withBuffers([new Repeater(this.prices, this.source.net, model, from).before(options, at)]);
  }

  private buffersOn(corner: number): Repeater[] {
    const { prices, source } = this;
    const { models } = prices.draft.setting;
    return (this.repeaters[corner] ??= this.buffers.map(
      (type) => new Repeater(prices, source.net, models.of(type, corner)),
    ));
  }

  /** Beside the driver, and where the wire from the driver meets the loads. */
  private placesFor(options: readonly Branch[], corner: number): Point[] {
    const { x, y } = this.source.at;
    const { minX, minY, maxX, maxY } = options[options.length - 1];
    const near = this.home(corner, this.source.at);
    const far = this.home(corner, { x: clamp(x, minX, maxX), y: clamp(y, minY, maxY) });
    if (!near || !far) return [];
    return near.x === far.x && near.y === far.y ? [near] : [near, far];
  }

  /** By rising load and falling cost. */
  private pruned(options: readonly Branch[]): Branch[] {
    const { prices, source } = this;
    if (options.length === 1) return [...options];
    const typicalSlew = prices.draft.setting.models.typicalSlew[source.corner];
    const rated = options.map((option) => {
      const length = lengthFrom(source.at, option);
      const cost = option.cost + prices.rates.wire * length + option.slewPrice * typicalSlew;
      return { option, load: option.pinLoad + this.wireCapacitance * length, cost };
    });
    const front: Branch[] = [];
    let least = Infinity;
    for (const { option, cost } of rated.sort((a, b) => a.load - b.load || a.cost - b.cost)) {
      if (cost >= least) continue;
      front.push(option);
      least = cost;
    }
    const most = REPEATERS.mostOptions;
    if (front.length <= most) return front;
    return indices(most).map((at) => front[Math.round((at * (front.length - 1)) / (most - 1))]);
  }
}

/** The critical loads and the rest, if a few have most of the price. Otherwise two halves, across the longer side. */
function halves(loads: readonly Branch[]): [Branch[], Branch[]] {
  const byPrice = loads.toSorted((a, b) => b.delayPrice - a.delayPrice);
  const whole = sum(loads.map(({ delayPrice }) => delayPrice));
  let share = 0;
  const surpluses = byPrice.map(({ delayPrice }, at) => (share += delayPrice / whole) - (at + 1) / loads.length);
  const last = leastBy(surpluses.keys(), (at) => -surpluses[at]) ?? 0;
  if (surpluses[last] > REPEATERS.criticalSurplus) return [byPrice.slice(0, last + 1), byPrice.slice(last + 1)];
  const { minX, minY, maxX, maxY } = loads.reduce(fork);
  const sorted = byPrice.sort(
    maxX - minX > maxY - minY ? (a, b): number => a.minX - b.minX : (a, b): number => a.minY - b.minY,
  );
  return [sorted.slice(0, loads.length >> 1), sorted.slice(loads.length >> 1)];
}
