/**
 * From the points' own outcomes to the rows of a sweep.
 *
 * Invariant: each point gets the floorplan of least power among all of its design, die and seed that meet its cycle
 * time with no more than its numbers of supplies and islands. A looser limit only adds to that choice, so
 * power can never rise with one, unless a latch that is open for longer fails its hold check. It depends on the finished points alone, not on their order or who ran them.
 */
import type { Found } from "../floorplan/setup/outcome.js";
import type { Floorplan, Metrics } from "../model/floorplan.js";
import { latestAllowed } from "../timing/model.js";
import type { PointOutcome } from "./folder.js";
import type { Grid, GridPoint } from "./grid.js";

/** One point of a sweep, as `sweep.json` holds it. */
export interface SweepRow {
  readonly design: string;
  readonly cycleTime: number;
  readonly maxSupplies: number;
  readonly maxIslands?: number;
  readonly whitespace?: number;
  readonly seed: number;
  /** "missing" is a point that was never finished. */
  readonly status: "ok" | "infeasible" | "missing";
  /** Why there is no result: "timing" or "outline", and the whole explanation. */
  readonly cause?: string;
  readonly message?: string;
  readonly metrics?: Metrics;
  /** The supplies that blocks run on. */
  readonly supplies?: readonly number[];
  /** With the best single supply that meets timing on the same placement. */
  readonly singleSupplyPower?: number;
  /** One supply trimmed to just meet timing on the same placement, its power, and the share of that which is saved. */
  readonly trimmedSupply?: number;
  readonly trimmedSupplyPower?: number;
  readonly trimmedSupplySaving?: number;
  /** Whether no other row of the design is as fast and as frugal, and better in one of the two. */
  readonly pareto: boolean;
  /** The path of its `result.json` within the sweep's folder. */
  readonly result?: string;
  /** The `result` of the row whose search found this floorplan, if it is another's. */
  readonly takenFrom?: string;
  /** The build of voltplan whose search gave this row, as in "0.2.0+3f9a1c20be". */
  readonly plannedBy?: string;
  /** For gates: what was dropped or guessed in reading them, and bears on setup timing or on shifters. It is never empty. */
  readonly unchecked?: readonly string[];
}

/** A floorplan for a point, and the point whose search found it. */
export interface Choice extends Pick<Found, "floorplan" | "trace"> {
  readonly source: GridPoint;
  readonly plannedBy: string;
}

export const NEVER_FINISHED = "This point was never finished. Run the sweep again to pick it up.";

export function usedSupplies({ supplies, blocks }: Floorplan): number[] {
  const used = new Set(blocks.map((block) => block.supply));
  return supplies.filter((supply) => used.has(supply));
}

/** By point. A point that was never finished gets nothing, since its own search might yet do better. */
export function chooseFloorplans(
  { points }: Grid,
  outcomes: readonly (PointOutcome | undefined)[],
  holdsAt: (floorplan: Floorplan, point: GridPoint) => boolean = (): boolean => true,
  powerAt: (floorplan: Floorplan, point: GridPoint) => number = ({ metrics }): number => metrics.power,
): (Choice | undefined)[] {
  const familyOf = ({ input, whitespace, seed }: GridPoint): string => `${input} ${whitespace} ${seed}`;
  const families = new Map<string, (Choice & { used: number[] })[]>(points.map((point) => [familyOf(point), []]));
  outcomes.forEach((outcome, at) => {
    if (outcome?.status !== "ok") return;
    const { floorplan, trace, plannedBy } = outcome;
    families
      .get(familyOf(points[at]))
      ?.push({ floorplan, trace, plannedBy, source: points[at], used: usedSupplies(floorplan) });
  });

  return points.map((point, at) => {
    const family = outcomes[at] ? (families.get(familyOf(point)) ?? []) : [];
    const foundHere = family.filter(({ source }) => source === point);
    const usable = family.filter(
      ({ floorplan, used }) =>
        used.length <= point.maxSupplies &&
        floorplan.metrics.islands <= (point.maxIslands ?? Infinity) &&
        floorplan.metrics.criticalDelay <= latestAllowed(point.cycleTime),
    );
    const best = [...foundHere, ...usable]
      .sort((a, b) => powerAt(a.floorplan, point) - powerAt(b.floorplan, point))
      .find(({ floorplan, source }) => source === point || holdsAt(floorplan, point));
    if (!best || best.source === point) return best;
    return {
      ...best,
      floorplan: {
        ...best.floorplan,
        cycleTime: point.cycleTime,
        supplies: best.used,
        metrics: { ...best.floorplan.metrics, power: powerAt(best.floorplan, point) },
        maxIslands: point.maxIslands,
        proof: undefined,
      },
    };
  });
}

/** By point: whether it is on its design's Pareto front of cycle time and power. */
export function paretoFront({ points }: Grid, choices: readonly (Choice | undefined)[]): boolean[] {
  return frontOf(
    points,
    choices.map((choice) => choice?.floorplan.metrics.power),
  );
}

/** The same, from the powers of those points that have one. */
export function frontOf(points: readonly GridPoint[], powers: readonly (number | undefined)[]): boolean[] {
  const powerAt = (at: number): number => powers[at] ?? Infinity;
  const order = [...points.keys()]
    .filter((at) => powers[at] !== undefined)
    .sort((a, b) => points[a].cycleTime - points[b].cycleTime || powerAt(a) - powerAt(b));
  const isOnFront = points.map(() => false);
  const lastOnFront = new Map<number, number>();
  for (const at of order) {
    const last = lastOnFront.get(points[at].input);
    isOnFront[at] =
      last === undefined ||
      powerAt(at) < powerAt(last) ||
      (powerAt(at) === powerAt(last) && points[at].cycleTime === points[last].cycleTime);
    if (isOnFront[at]) lastOnFront.set(points[at].input, at);
  }
  return isOnFront;
}
