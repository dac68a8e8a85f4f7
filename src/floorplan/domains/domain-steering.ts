/**
 * Optimises supplies and domains together: a block's supply is that of the domain in which it lies.
 *
 * Problem: choosing supplies first and regions after, or the other way round, costs a third in wirelength. Here a move
 * that takes a block across a border changes its supply, and pays for the power and, at the flow's prices, for the
 * time.
 *
 * Invariant: the assignment mirrors the kept placement, and every move that passes the kernel is timed exactly, so
 * lateness is paid for in full. The share of its price that time is charged at is steered to keep the slack small but
 * there. The cuts between domains follow the blocks, by the same greedy steps as a free die.
 *
 * Cost: a timing pass for each move that passes, and a warm flow solve for each batch.
 */
import type { Rect } from "../../base/geometry.js";
import { clamp, raised, sum } from "../../base/numbers.js";
import { randomBelow } from "../../base/random.js";
import type { Domain, Layout } from "../../model/layout.js";
import { levelsOf, shifterGroups } from "../../model/operating-points.js";
import type { Annealer } from "../../place/anneal/annealer.js";
import { randomStep } from "../../place/anneal/free-outline.js";
import type { KernelHost } from "../../place/anneal/kernel-module.js";
import { wireDelays } from "../../timing/delays.js";
import type { Pricing, WireDelays } from "../../timing/model.js";
import { Assignment } from "../../voltage/assign/assignment.js";
import { NO_SURCHARGES } from "../../voltage/assign/tie-costs.js";
import { TimeCosts } from "../../voltage/assign/time-costs.js";
import { type Estimates, firstEstimates, withPicks } from "../search/estimates.js";
import { idealAreaFor, tryShifters } from "../search/feedback.js";
import type { Arrangement, Steering } from "../search/steering.js";
import { SEARCH } from "../search/tuning.js";
import type { Context } from "../setup/context.js";
import type { Rates } from "../setup/objective.js";
import type { Run } from "../setup/run.js";
import { firstDomains, fixedSlots } from "./first-domains.js";
import { type Tiling, withinBounds } from "./tiling.js";
import { DOMAINS } from "./tuning.js";

/** What a block pays in a domain that it may not be in. The kernel's floats hold it, and no gain comes near. */
const FORBIDDEN = 1e30;

export const inDomains: Arrangement = (run, initial) => {
  const { tiling, picks } = firstDomains(run, initial);
  const estimates = withPicks(firstEstimates(run.context, initial.rates), picks);
  return { partition: tiling, steer: (annealer) => new DomainSteering(run, annealer, estimates, tiling) };
};

class DomainSteering implements Steering, KernelHost {
  private readonly wires: WireDelays;
  private readonly assignment: Assignment;
  private readonly relaxation: Pricing;
  private readonly context: Context;
  private readonly rates: Rates;
  private readonly netWeights: Float64Array;
  private readonly fixedSlots: Rect[];
  private readonly keepsLevel: Set<number>;
  /** What the move on trial has changed, as pairs of an index and its former value. */
  private readonly formerDelays: number[] = [];
  private readonly formerPicks: number[] = [];
  private lateness = 0;
  private priceFactor = 1;
  private area = 0;

  constructor(
    private readonly run: Run,
    private readonly annealer: Annealer,
    /** As of the last trial of shifters. The picks and the weights have moved on since. */
    private lastTrial: Estimates,
    private readonly tiling: Tiling,
  ) {
    this.context = run.context;
    this.rates = lastTrial.rates;
    this.netWeights = lastTrial.netWeights.slice();
    const { problem, essential } = run.context;
    const caution = raised(SEARCH.retryFactor, run.failedTries.timing);
    const levels = tiling.parts.map(({ level }) => level);
    this.wires = wireDelays(problem, essential, annealer.placement(), lastTrial.detours);
    this.assignment = new Assignment(
      problem,
      essential,
      this.wires,
      NO_SURCHARGES,
      problem.cycleTime * (1 - DOMAINS.margin * caution),
    );
    this.assignment.options = problem.curves.map(({ level }) =>
      levels.map((domainLevel) => level.indexOf(domainLevel)).filter((pick) => pick >= 0),
    );
    this.assignment.load(
      levelsOf(problem, lastTrial.supplies.picks).map((level, block) => problem.curves[block].level.indexOf(level)),
    );
    this.relaxation = essential.pricing({
      curves: this.assignment.curves(),
      levels: this.assignment.levels,
      wireDelay: this.assignment.timer.wireDelay,
      wires: this.wires,
      cycleTime: this.assignment.deadline,
      latenessPrice: this.rates.lateness / this.rates.power,
    });
    this.fixedSlots = fixedSlots(run.context, annealer.die);
    // Without a flow, as for gates, moves take too long to time one by one, so blocks keep their first supplies.
    this.keepsLevel = new Set(essential.delayGraph ? problem.groups.flat() : problem.curves.keys());
    annealer.host = essential.delayGraph && this;
  }

  wireChanged(wire: number, length: number): void {
    this.formerDelays.push(wire, this.wires.direct[wire]);
    this.setWireDelay(wire, this.context.problem.wireDelay * length);
  }

  levelChanged(block: number, level: number): void {
    this.formerPicks.push(block, this.assignment.picks[block]);
    this.assignment.setPick(block, this.context.problem.curves[block].level.indexOf(level));
  }

  confirm(margin: number): boolean {
    const { formerDelays, formerPicks, assignment } = this;
    if (formerDelays.length + formerPicks.length === 0) return true;
    const lateness = Math.max(0, assignment.timer.updateStarts() - assignment.deadline);
    const stands = this.rates.lateness * (lateness - this.lateness) <= margin;
    if (stands) this.lateness = lateness;
    for (let at = 0; !stands && at < formerDelays.length; at += 2)
      this.setWireDelay(formerDelays[at], formerDelays[at + 1]);
    for (let at = 0; !stands && at < formerPicks.length; at += 2)
      assignment.setPick(formerPicks[at], formerPicks[at + 1]);
    formerDelays.length = formerPicks.length = 0;
    return stands;
  }

  beforeBatch(_progress: number, costNow: () => number): void {
    const { assignment, relaxation, annealer } = this;
    const { problem, netlist } = this.context;
    for (let step = 0; step < DOMAINS.cutSteps && this.tiling.cuts.length > 0; step++) this.tryMovingCut(costNow);
    netlist.netOfWire.forEach((net, wire) => {
      this.setWireDelay(wire, problem.wireDelay * annealer.netLength(net));
      relaxation.setWireDelay(wire, assignment.timer.wireDelay[wire]);
    });
    relaxation.solve();
    const slack = assignment.deadline - assignment.timer.updateStarts();
    this.lateness = Math.max(0, -slack);
    const isTight = slack < DOMAINS.wantedSlack * problem.cycleTime;
    const step = isTight ? DOMAINS.priceFactorStep : 1 / DOMAINS.priceFactorStep;
    this.priceFactor = clamp(this.priceFactor * step, DOMAINS.leastPriceFactor, DOMAINS.mostPriceFactor);
    this.publishPrices();
  }

  feedBack(layout: Layout, triesShifters: boolean): void {
    const { problem, essential } = this.context;
    const groups = shifterGroups(problem, this.assignment.levels);
    const shifted = new Set(groups.flat());
    this.area = idealAreaFor(problem, groups.length);
    if (!triesShifters) return;
    this.lastTrial = tryShifters(this.context, this.estimates(), layout);
    // A shifter that a later move calls for is expected to fare like the others.
    const mean = sum(this.lastTrial.detours) / (shifted.size || 1);
    const expected = this.lastTrial.detours.map((detour, at) => (shifted.has(at) ? detour : mean));
    this.wires.detour.set(wireDelays(problem, essential, layout.blocks, expected).detour);
  }

  estimates(): Estimates {
    return withPicks({ ...this.lastTrial, netWeights: this.netWeights.slice() }, this.assignment.picks.slice());
  }

  idealArea(): number {
    return this.area;
  }

  domains(): Domain[] {
    return this.tiling.rectsOn(this.annealer.die);
  }

  private setWireDelay(wire: number, delay: number): void {
    this.wires.direct[wire] = delay;
    this.assignment.refreshWire(wire);
  }

  /** No cut may cross a fixed block, or pass one. */
  private tryMovingCut(costNow: () => number): void {
    const { tiling, annealer, fixedSlots } = this;
    const cut = tiling.cuts[randomBelow(this.run.random, tiling.cuts.length)];
    const share = cut.share;
    const cost = costNow();
    const homes = tiling.levelsAt(fixedSlots, annealer.die).join();
    cut.share = withinBounds(share + randomStep(this.run.random) - 1);
    annealer.resize(annealer.die);
    if (costNow() < cost && tiling.levelsAt(fixedSlots, annealer.die).join() === homes) return;
    cut.share = share;
    annealer.resize(annealer.die);
  }

  private publishPrices(): void {
    const { assignment, annealer, rates, netWeights, priceFactor } = this;
    const { problem, netlist } = this.context;
    const prices = this.relaxation.timePrices();
    const timeCosts = new TimeCosts(assignment, prices);
    netlist.netOfWire.forEach((net, wire) => {
      netWeights[net] =
        rates.wire * netlist.nets[net].count + rates.power * priceFactor * prices.wires[wire] * problem.wireDelay;
      annealer.setNetWeight(net, netWeights[net]);
    });
    problem.curves.forEach((points, block) => {
      for (const { level } of this.tiling.parts) {
        const pick = points.level.indexOf(level);
        const isOpen = pick >= 0 && (!this.keepsLevel.has(block) || level === assignment.levels[block]);
        const cost = isOpen
          ? rates.power * (assignment.costChange(block, pick) + priceFactor * timeCosts.change(block, pick))
          : FORBIDDEN;
        annealer.setLevelCost(block, level, cost);
      }
    });
  }
}
