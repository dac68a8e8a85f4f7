/**
 * Feeds real supplies and real shifter positions back into the annealer, as fields over the die.
 *
 * The power network term has two parts. A block pays for its distance from the large islands of its supply, which draws
 * it towards them from afar, and is paid for the share of its supply around it, which rounds islands off. The shifter
 * term charges each block's shifters what shifters nearby paid, in detours and in finding no room at all.
 */
import { areaOf, centreOf } from "../../base/geometry.js";
import { indices, largest, raised } from "../../base/numbers.js";
import type { Layout } from "../../model/layout.js";
import { levelsOf, shiftedConnections } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import { shifterSlot } from "../../model/slots.js";
import type { Annealer } from "../../place/anneal/annealer.js";
import { distanceTo, localMean, type Sample } from "../../place/anneal/field.js";
import { findIslands } from "../../place/islands.js";
import { placeShifters } from "../../place/shifters/place.js";
import type { Context } from "../setup/context.js";
import { type Estimates, shifterDemand, withDetours } from "./estimates.js";
import { withDearerShifters } from "./supply-choice.js";
import { FEEDBACK } from "./tuning.js";

/** The least die that leaves so many shifters whitespace near their wires. */
export function idealAreaFor({ side, shifter }: Problem, shifterCount: number): number {
  const { whitespacePerShifter, ampleWhitespace } = FEEDBACK;
  const shifterArea = shifterCount * shifter.width * shifter.height;
  return side ** 2 + Math.min(whitespacePerShifter * shifterArea, shifterArea + ampleWhitespace * side ** 2);
}

export interface ShifterTrial {
  readonly estimates: Estimates;
  /** What each shifter cost, at both of its ends. */
  readonly costs: readonly Sample[];
}

/** Places the shifters that the present supplies need, to learn their detours and which find no room. */
export function tryShifters(context: Context, before: Estimates, layout: Layout): ShifterTrial {
  const { problem } = context;
  const { wanted, weights } = shifterDemand(context, before);
  const placed = placeShifters(problem, layout, wanted, weights);
  const estimates = withDetours(context, before, placed);
  const costs = wanted.flatMap((connection) => {
    const { driver, sink } = problem.connections[connection];
    const value = placed.shifters.has(connection)
      ? weights[connection] * estimates.detours[connection]
      : estimates.rates.unplacedShifter;
    return [driver, sink].map((pin) => ({ at: centreOf(layout.blocks[pin.index]), value }));
  });

  const { width, height } = shifterSlot(problem);
  const whitespace = problem.outline ? areaOf(problem.outline) - problem.side ** 2 : Infinity;
  const isCrowded = wanted.length * width * height > FEEDBACK.usableWhitespace * whitespace;
  return { estimates: isCrowded ? withDearerShifters(context, estimates) : estimates, costs };
}

export function publishFields({ problem }: Context, annealer: Annealer, trial: ShifterTrial, layout: Layout): void {
  const { rates, supplies } = trial.estimates;
  const { moveScale } = rates;
  const levels = levelsOf(problem, supplies.picks);
  const islands = findIslands(problem, layout.blocks, levels);
  const centres = layout.blocks.map(centreOf);
  const smoothed = (samples: readonly Sample[]): Float32Array =>
    localMean(samples, layout.die, annealer.binsPerSide, FEEDBACK.fieldRadius * moveScale.length);
  const pull =
    Math.min(rates.loneBlock, FEEDBACK.strongestPull * moveScale.cost) *
    Math.sqrt(Math.min(1, centres.length / FEEDBACK.fullPullBlocks));

  function supplyField(level: number): Float32Array {
    const { touching, distancePull, distanceExponent, sharePull } = FEEDBACK;
    const large = largeOnes(islands.filter(([block]) => levels[block] === level));
    const targets = large.flat().map((block) => centres[block]);
    const shares = smoothed(centres.map((at, block) => ({ at, value: Number(levels[block] === level) })));
    return distanceTo(targets, layout.die, annealer.binsPerSide).map((distance, bin) => {
      const away = Math.max(0, distance / moveScale.length - touching);
      return pull * (distancePull * raised(away, distanceExponent) - sharePull * shares[bin]);
    });
  }

  const shifterCounts = new Float64Array(layout.blocks.length);
  for (const connection of shiftedConnections(problem, levels)) {
    shifterCounts[problem.connections[connection].driver.index] += 0.5;
    shifterCounts[problem.connections[connection].sink.index] += 0.5;
  }
  annealer.setFields([...indices(problem.levelCount).map(supplyField), smoothed(trial.costs)], levels, shifterCounts);
}

/** Of one supply's islands, those that draw its other blocks. */
function largeOnes(islands: readonly number[][]): number[][] {
  const enough = Math.max(FEEDBACK.largeIslandBlocks, FEEDBACK.largeIslandShare * islands.flat().length);
  const least = Math.min(enough, largest(islands.map((island) => island.length)));
  return islands.filter((island) => island.length >= least);
}
