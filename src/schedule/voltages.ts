/**
 * Chooses the voltages themselves.
 *
 * Problem: steps are whole, so of all voltages at which the units take the same cycles, only the lowest is worth having. A
 * range thus comes down to a few candidates. From those, a set of rails grows greedily, and trades members while that helps.
 *
 * Cost: a quick schedule for each set that is tried.
 *
 * Source: the problem of Johnson and Roy (1996), with their regulators' loss.
 */
import { clamp, indices, leastBy, raised, roundTo, sum } from "../base/numbers.js";
import type { UnitLibrary } from "../model/dataflow.js";
import { ALPHA, defaultThreshold, slowness } from "../spec/default-model.js";
import { cyclesOf } from "./delays.js";
import type { ScheduleOptions } from "./options.js";
import { SCHEDULING } from "./tuning.js";

/** Voltages are multiples of one over this. */
const STEPS_PER_VOLT = 100;

/** The library on the voltages of a range that are worth having, scaled from its highest supply by the alpha-power law. */
export function libraryOver(library: UnitLibrary, range: readonly number[], options: ScheduleOptions): UnitLibrary {
  const [lowest, highest] = range;
  const { alpha = ALPHA, threshold = fittedThreshold(library, range, alpha) } = options;
  const top = library.supplies.indexOf(Math.max(...library.supplies));
  const clock = library.clock ?? 1;
  const nominal = library.supplies[top];
  const slownessAt = (volts: number): number => slowness(volts, threshold, alpha);
  const on = (supplies: readonly number[]): UnitLibrary => ({
    ...library,
    supplies,
    clock,
    units: mapValues(library.units, ({ operations, area, energy, delay, cycles = [] }) => ({
      operations,
      area,
      energy: supplies.map((volts) => roundTo(energy[top] * (volts / nominal) ** 2, 12)),
      delay: supplies.map((volts) =>
        roundTo(((delay?.[top] ?? cycles[top] * clock) * slownessAt(volts)) / slownessAt(nominal), 12),
      ),
    })),
  });
  const grid = indices(Math.floor(highest * STEPS_PER_VOLT + 1e-9) + 1).map((step) => step / STEPS_PER_VOLT);
  const all = [lowest, ...grid.filter((volts) => volts > lowest), highest];
  const cycles = Object.values(on(all).units).map((type) => cyclesOf(type, clock));
  const candidates = all.filter((_, at) => at === 0 || cycles.some((unit) => unit[at] < unit[at - 1])).reverse();
  const stride = Math.max(1, candidates.length / SCHEDULING.mostVoltages);
  // The highest ones lie furthest apart, and are all kept.
  const kept = indices(SCHEDULING.mostVoltages).map((at) =>
    Math.round(at * raised(stride, at / SCHEDULING.mostVoltages)),
  );
  return on(candidates.filter((_, at) => kept.includes(at)));
}

/** The threshold with which the law slows the units as the library does, from its highest supply to its lowest. It stays below the range. */
function fittedThreshold(library: UnitLibrary, [lowest, highest]: readonly number[], alpha: number): number {
  const { supplies, units, clock = 1 } = library;
  const low = Math.min(...supplies);
  const high = Math.max(...supplies);
  if (low === high) return defaultThreshold(lowest, highest);
  const delayOn = (supply: number): number =>
    sum(Object.values(units).map(({ delay, cycles = [] }) => delay?.[supply] ?? clock * cycles[supply]));
  const slowdown = delayOn(supplies.indexOf(low)) / delayOn(supplies.indexOf(high));
  // The slowdown is (low / high) ((high - t) / (low - t)) ^ alpha.
  const ratio = raised(slowdown * (high / low), 1 / alpha);
  return ratio > 1 ? clamp((ratio * low - high) / (ratio - 1), 0, SCHEDULING.mostThresholdShare * lowest) : 0;
}

/** With only these supplies. All but the highest come from it through regulators of this efficiency. */
export function libraryOn(library: UnitLibrary, rails: readonly number[], efficiency: number): UnitLibrary {
  const supplies = rails.toSorted((a, b) => b - a);
  const only = (figures: readonly number[]): number[] =>
    supplies.map((volts) => figures[library.supplies.indexOf(volts)]);
  return {
    ...library,
    supplies,
    units: mapValues(library.units, ({ energy, cycles, delay, ...rest }) => ({
      ...rest,
      energy: only(energy).map((drawn, rail) => (rail > 0 ? roundTo(drawn / efficiency, 12) : drawn)),
      ...(cycles && { cycles: only(cycles) }),
      ...(delay && { delay: only(delay) }),
    })),
  };
}

/** The best set of 1, 2 and so on up to `most` rails, with its cost. That is Infinity if they allow no feasible schedule. */
export function bestRailSets(
  candidates: readonly number[],
  most: number,
  costOf: (rails: readonly number[]) => number,
): { rails: number[]; cost: number }[] {
  const known = new Map<string, number>();
  function cached(rails: readonly number[]): number {
    const key = rails.toSorted((a, b) => b - a).join();
    if (!known.has(key)) known.set(key, costOf(rails));
    return known.get(key) ?? Infinity;
  }
  const withOneMore = (rails: readonly number[]): number[][] =>
    candidates.filter((volts) => !rails.includes(volts)).map((volts) => [...rails, volts]);
  let rails: number[] = [];
  return indices(Math.min(most, candidates.length)).map(() => {
    rails = leastBy(withOneMore(rails), cached) ?? rails;
    for (let previous: number[] = []; previous !== rails;) {
      previous = rails;
      rails = leastBy([rails, ...rails.flatMap((_, at) => withOneMore(previous.toSpliced(at, 1)))], cached) ?? rails;
    }
    return { rails: rails.toSorted((a, b) => b - a), cost: cached(rails) };
  });
}

function mapValues<T, U>(record: Readonly<Record<string, T>>, change: (value: T) => U): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}
