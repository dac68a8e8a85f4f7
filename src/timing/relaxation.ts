/**
 * Supply assignment, relaxed: each block may take any delay along the lower convex hull of its delay-power points.
 *
 * Problem: choose start and finish times for the blocks, within the cycle time, at the least total power. Power is a
 * convex function of finish - start, so this is a program on differences, and the dual of a flow.
 *
 * Invariant: wire delays are only gaps of that program. It stays feasible when they change, and is solved warm. The
 * flow on a wire is the power that a unit of its delay costs. Missing the cycle time has a high but finite price, so a
 * placement that is too slow still has prices, and they pull its critical wires shorter.
 *
 * With clocks the graph has loops, and the way through a latch has that price too, so no slow loop stops the flow. A
 * block with several nodes has a delay for each, and each answers for a share of its power. That only relaxes further.
 *
 * Cost: two nodes a block; an arc for each wire and each point of a hull.
 *
 * Source: Yu, Dong and Goto, Multi-voltage and level-shifter assignment driven floorplanning (2009), section III-A.
 */
import { groupByKey, groupOf } from "../base/grouping.js";
import { indices, sum } from "../base/numbers.js";
import type { Curve } from "../model/spec.js";
import { DifferenceProgram, type Hinge } from "../solvers/difference-program.js";
import { CYCLE_END, CYCLE_START, type Inequalities, NO_WIRE } from "./inequalities.js";
import type { DelayGraph, Pricing, TimePrices } from "./model.js";
import { RESHARING } from "./tuning.js";

/** A block may use a delay that exceeds its share of the time by this factor, which is only rounding. */
const BUDGET_TOLERANCE = 1 + 1e-9;

/** The points worth using, from the fastest to the cheapest, between which power falls ever more slowly. */
export function lowerHull({ delay, power }: Curve): number[] {
  const byDelay = indices(delay.length).sort((a, b) => delay[a] - delay[b] || power[a] - power[b]);
  const saving = (fast: number, slow: number): number => (power[fast] - power[slow]) / (delay[slow] - delay[fast]);
  const hull = [byDelay[0]];
  for (const point of byDelay) {
    let last = hull.length - 1;
    if (power[point] >= power[hull[last]]) continue;
    while (last > 0 && saving(hull[last - 1], hull[last]) <= saving(hull[last], point)) last--;
    hull.splice(last + 1, Infinity, point);
  }
  return hull;
}

/** Lateness is never worth its price if a millionth of the cycle costs as much as all the power. */
const PROHIBITIVE_SHARES = 1e6;

/** A price for lateness that makes the cycle time as good as a hard limit. `power` is at least all that can be saved. */
export function prohibitivePrice(power: number, cycleTime: number): number {
  return (PROHIBITIVE_SHARES * power) / cycleTime;
}

/** The program's variables. The first two are the start and the end of the cycle. */
const startOf = (node: number): number => (node === CYCLE_END ? 1 : 2 + 2 * node);
const finishOf = (node: number): number => (node === CYCLE_START ? 0 : 3 + 2 * node);

export class Relaxation implements Pricing {
  private program: DifferenceProgram;
  private readonly hulls: number[][];
  /** The first hinges are its rows. */
  private readonly timing: Inequalities;
  /** By wire, and one more: where its rows begin. */
  private readonly firstRow: Int32Array;
  /** By node: where the hinges of its hull begin, and its share of its block's power. */
  private readonly firstHinge: number[] = [];
  private shares: number[];

  /** `latenessPrice` is the power that each unit of delay beyond the cycle time counts as. */
  constructor(
    private readonly graph: DelayGraph,
    private readonly curves: readonly Curve[],
    wireDelay: ArrayLike<number>,
    cycleTime: number,
    latenessPrice: number,
  ) {
    this.hulls = curves.map(lowerHull);
    this.timing = graph.inequalities(cycleTime);
    const { rows, blockOf, nodesOf } = this.timing;
    const wired = rows.map(({ wire }) => wire).filter((wire) => wire !== NO_WIRE);
    this.firstRow = groupByKey(wired, graph.wires.length).first;
    const hinges = rows.map(({ from, to, wire, gap, passesLatch }): Hinge => ({
      earlier: finishOf(from),
      later: startOf(to),
      gap: wire === NO_WIRE ? gap : gap + wireDelay[wire],
      penalty: passesLatch ? latenessPrice : Infinity,
    }));
    hinges.push({ earlier: startOf(CYCLE_END), later: finishOf(CYCLE_START), gap: -cycleTime, penalty: latenessPrice });
    this.shares = blockOf.map((block) => 1 / (nodesOf.first[block + 1] - nodesOf.first[block]));
    this.program = this.solvedWith(hinges);
    for (let round = 0; round < RESHARING.rounds && blockOf.length > graph.blockCount; round++) {
      this.shares = this.shares.map((share, node) => {
        const whole = this.blockPrice(blockOf[node]);
        return whole > 0 ? share + RESHARING.step * (this.nodePrice(node) / whole - share) : share;
      });
      this.program = this.solvedWith(hinges);
    }
  }

  setWireDelay(wire: number, delay: number): void {
    for (let row = this.firstRow[wire]; row < this.firstRow[wire + 1]; row++)
      this.program.setGap(row, this.timing.rows[row].gap + delay);
  }

  solve(): number {
    return this.program.solve();
  }

  price(wire: number): number {
    let price = 0;
    for (let row = this.firstRow[wire]; row < this.firstRow[wire + 1]; row++) price += this.program.price(row);
    return price;
  }

  timePrices(): TimePrices {
    return {
      blocks: Float64Array.from(this.hulls, (_, block) => this.blockPrice(block)),
      wires: Float64Array.from(this.graph.wires, (_, wire) => this.price(wire)),
    };
  }

  forEachRepriced(visit: (wire: number) => void): void {
    const { repriced } = this.program;
    const wiredRows = this.firstRow[this.graph.wires.length];
    for (let at = 0; at < repriced.size; at++)
      if (repriced.items[at] < wiredRows) visit(this.timing.rows[repriced.items[at]].wire);
    repriced.clear();
  }

  /** A lower bound on the power of every assignment that meets the cycle time. */
  power(): number {
    const cheapest = this.hulls.map((hull, block) => this.curves[block].power[hull[hull.length - 1]]);
    return this.program.optimum() + sum(cheapest) + sum(this.hulls.map((_, block) => this.costOfOneDelay(block)));
  }

  /** The time that the relaxation gives a block. */
  budget(block: number): number {
    const { first, items } = this.timing.nodesOf;
    let least = Infinity;
    for (let slot = first[block]; slot < first[block + 1]; slot++)
      least = Math.min(least, this.program.difference(startOf(items[slot]), finishOf(items[slot])));
    return least;
  }

  /** For each block, the cheapest point of its curve that fits into its budget. */
  roundedPoints(): Int32Array {
    return Int32Array.from(this.hulls, (hull, block) => {
      const budget = BUDGET_TOLERANCE * this.budget(block);
      return hull.findLast((point) => this.curves[block].delay[point] <= budget) ?? hull[0];
    });
  }

  private solvedWith(timingHinges: readonly Hinge[]): DifferenceProgram {
    const { first, items } = this.timing.nodesOf;
    const hinges = [...timingHinges];
    for (const block of this.graph.order) {
      for (let slot = first[block]; slot < first[block + 1]; slot++) {
        this.firstHinge[items[slot]] = hinges.length;
        hinges.push(...this.hingesOf(block, items[slot]));
      }
    }
    const program = new DifferenceProgram(startOf(items.length), hinges);
    program.solve();
    return program;
  }

  /** Each point of the hull adds the rise in slope that taking less time than its delay brings. */
  private hingesOf(block: number, node: number): Hinge[] {
    const { delay, power } = this.curves[block];
    const hull = this.hulls[block];
    const slopeAfter = (at: number): number =>
      at + 1 < hull.length ? (power[hull[at]] - power[hull[at + 1]]) / (delay[hull[at + 1]] - delay[hull[at]]) : 0;
    return hull.map((point, at) => ({
      earlier: startOf(node),
      later: finishOf(node),
      gap: delay[point],
      penalty: at === 0 ? Infinity : this.shares[node] * (slopeAfter(at - 1) - slopeAfter(at)),
    }));
  }

  private nodePrice(node: number): number {
    return sum(this.hulls[this.timing.blockOf[node]].map((_, at) => this.program.price(this.firstHinge[node] + at)));
  }

  private blockPrice(block: number): number {
    const { first, items } = this.timing.nodesOf;
    let price = 0;
    for (let slot = first[block]; slot < first[block + 1]; slot++) price += this.nodePrice(items[slot]);
    return price;
  }

  /** What it adds to the bound, at these prices, that all of a block's nodes must take the same point. */
  private costOfOneDelay(block: number): number {
    const { nodesOf } = this.timing;
    if (nodesOf.first[block + 1] - nodesOf.first[block] === 1) return 0;
    const { delay, power } = this.curves[block];
    const least = (share: number, price: number): number =>
      Math.min(...power.map((figure, point) => share * figure + price * delay[point]));
    return (
      least(1, this.blockPrice(block)) -
      sum([...groupOf(nodesOf, block)].map((node) => least(this.shares[node], this.nodePrice(node))))
    );
  }
}
