/**
 * The cost of the search: area + wirelength + power + power network + unplaced shifters.
 *
 * Each term is divided by its typical size for the design and multiplied by its weight. So with equal weights, 1% of
 * area is worth 1% of wirelength or of power, in any design and any unit.
 *
 * Source: the five terms are those of Yu, Dong and Goto (2009), section IV.
 */
import { areaOf, type Size } from "../../base/geometry.js";
import { clamp, sum } from "../../base/numbers.js";
import type { Metrics } from "../../model/floorplan.js";
import { levelsOf, picksNear, powerOf } from "../../model/operating-points.js";
import { meanBlockSide, type Problem } from "../../model/problem.js";
import type { MoveScale } from "../../place/anneal/cooling.js";
import { fastestTimer } from "../../timing/delays.js";
import type { Pricing } from "../../timing/model.js";
import { startingPicks } from "../../voltage/assign/assign.js";
import type { Context } from "./context.js";
import { DEFAULT_WEIGHTS, type Weights } from "./options.js";
import { OBJECTIVE } from "./tuning.js";

/** What one unit of each thing costs the search. */
export interface Rates {
  readonly wire: number;
  readonly area: number;
  readonly power: number;
  /** A block with no neighbour on its own supply. */
  readonly loneBlock: number;
  readonly unplacedShifter: number;
  /** A unit of the way to a shifter: wire, and a step towards not being placed at all. */
  readonly detour: number;
  /** A unit of delay beyond the cycle time. */
  readonly lateness: number;
  readonly moveScale: MoveScale;
}

/** `wirelength` is that of a good placement, roughly. */
export function ratesFor(context: Context, wirelength: number): Rates {
  const { problem, netlist, settings } = context;
  const count = problem.curves.length;
  const length = meanBlockSide(problem);
  // Moving a block stretches each of its nets, except that a large net mostly has other pins at its ends.
  // It counts as having at least one net, in whatever unit the nets are weighted.
  const meanWeight = sum(problem.netWeights) / problem.netWeights.length || 1;
  const pull = Math.max(meanWeight, sum(netlist.nets.map((net) => net.count * Math.min(2, net.pins.length))) / count);
  const whole = Math.max(wirelength, count * pull * length);
  const weights = normalised(settings.weights);
  const topPower = powerOf(problem, picksNear(problem, 0)) || 1;
  const power = (Math.max(OBJECTIVE.leastWeight, weights.power) * whole) / (OBJECTIVE.typicalPowerShare * topPower);

  const unplacedShifter = (weights.shifters * whole) / count;

  const { period, depth } = timeScaleOf(context);
  const shortestWires = problem.wireDelay * length * depth;
  return {
    wire: weights.wirelength,
    area: (weights.area * whole) / problem.side ** 2,
    power,
    loneBlock: (weights.network * whole) / count,
    unplacedShifter,
    detour: Math.max(
      OBJECTIVE.leastWeight,
      weights.wirelength + unplacedShifter / (OBJECTIVE.detourLikeUnplaced * length),
    ),
    lateness: Math.max(
      (OBJECTIVE.latenessInPower * power * topPower) / (period || 1),
      shortestWires > 0 ? (OBJECTIVE.latenessInWires * whole) / shortestWires : 0,
    ),
    moveScale: { length, cost: pull * length },
  };
}

/** The shortest cycle without wires, and the blocks on the path that decides it. Blocks that were formed for a cycle time give that. */
function timeScaleOf({ problem, essential }: Context): { period: number; depth: number } {
  if (essential.groupedFor) return { period: problem.cycleTime, depth: 0 };
  const timer = fastestTimer(problem, essential).update();
  const period = essential.hasClockEdges ? timer.shortestPeriod() : timer.criticalDelay;
  return { period, depth: timer.criticalPath().blocks.length };
}

/** The prices of these wire delays. They and the power are in units of cost. */
export function pricedRelaxation(
  { problem, essential }: Context,
  rates: Rates,
  wireDelays: ArrayLike<number>,
): Pricing {
  const curves = problem.curves.map(({ delay, power }) => ({
    delay,
    power: power.map((figure) => rates.power * figure),
  }));
  const pricing = essential.pricing({
    curves,
    levels: levelsOf(problem, startingPicks(problem, essential)),
    wireDelay: wireDelays,
    cycleTime: problem.cycleTime,
    latenessPrice: rates.lateness,
  });
  pricing.solve();
  return pricing;
}

function normalised(weights: Weights): Weights {
  const stiffness = ({ wirelength, ...others }: Weights): number =>
    wirelength + OBJECTIVE.otherTermsStiffness * sum(Object.values(others));
  const factor = stiffness(DEFAULT_WEIGHTS) / stiffness(weights);
  const { area, wirelength, power, network, shifters } = weights;
  return {
    area: area * factor,
    wirelength: wirelength * factor,
    power: power * factor,
    network: network * factor,
    shifters: shifters * factor,
  };
}

/**
 * A die's area, with the first few percent of dead space beyond the usual counted several times. So a design that can be
 * packed as tightly as usual is packed so on every seed, and one that cannot pays the plain rate for what it needs.
 */
export function weighedArea(problem: Problem, area: number): number {
  const usual = usualArea(problem);
  return area + OBJECTIVE.excessEmphasis * clamp(area - usual, 0, OBJECTIVE.excessWidth * usual);
}

/** The die that so many blocks can usually be packed into. */
export function usualArea({ side, curves }: Problem): number {
  return side ** 2 / (1 - OBJECTIVE.usualDeadSpace - OBJECTIVE.fewBlocksDeadSpace / Math.max(1, curves.length));
}

export function dieCostOf({ problem }: Context, rates: Rates): (die: Size) => number {
  return (die) => rates.area * weighedArea(problem, areaOf(die));
}

/** The same cost for finished floorplans, to choose between them. Logarithms make each term relative to itself. */
export function scoreOf({ settings, unscaled }: Context, metrics: Metrics): number {
  const { weights } = settings;
  const wirelength = settings.wirelength === "hpwl" ? (metrics.weightedHpwl ?? metrics.hpwl) : metrics.wirelength;
  // Few large islands have long perimeters too, so their number counts as well. Both are 1 with every block alone.
  const scatter =
    (metrics.powerNetwork / (2 * meanBlockSide(unscaled)) + metrics.islands) / (2 * unscaled.curves.length);
  return (
    weights.area * Math.log(weighedArea(unscaled, metrics.area)) +
    weights.wirelength * Math.log(wirelength || 1) +
    Math.max(OBJECTIVE.leastWeight, weights.power) * Math.log(metrics.power || 1) +
    weights.shifters * OBJECTIVE.iloEmphasis * metrics.ilo +
    weights.network * OBJECTIVE.scatterEmphasis * scatter
  );
}
