/**
 * What the levels of blocks cost in relation to each other, in units of power: shifters, and borders between islands.
 *
 * Invariant: `costAt(block, level)` is all such cost that involves the block if it alone took that level, so the change
 * from any single move is one subtraction.
 *
 * Cost: changing a level takes time in the block's connections and neighbours, times the number of levels.
 */
import { groupByKey } from "../../base/grouping.js";
import { hasSpecialShifters } from "../../model/crossings.js";
import type { Levels } from "../../model/operating-points.js";
import type { Problem } from "../../model/problem.js";
import { SharedCosts } from "./shared-costs.js";

/** What assignments pay beyond the spec's power. */
export interface Surcharges {
  /** For each shifter: the room that it takes. */
  readonly shifter: number;
  /** For each pair of `neighbours` on different supplies: the power network. */
  readonly border: number;
  readonly neighbours: readonly (readonly [number, number])[];
}

export const NO_SURCHARGES: Surcharges = { shifter: 0, border: 0, neighbours: [] };

/** All that joins two blocks, seen from each. A block's ties are those from `first[block]` up to `first[block + 1]`. */
interface Ties {
  readonly first: Int32Array;
  readonly other: Int32Array;
  /** The connections to the other block and from it, and the cost of their border. */
  readonly drives: Int32Array;
  readonly isDriven: Int32Array;
  readonly border: Float64Array;
}

export class TieCosts {
  readonly levels: Levels;
  total: number;

  private readonly levelCount: number;
  private readonly table: Float64Array;
  private readonly shifterCost: Float64Array;
  private readonly ties: Ties;
  private readonly shared: SharedCosts | undefined;

  /** Starts with every block on level 0, where there are no borders. */
  constructor(problem: Problem, surcharges: Surcharges) {
    const { curves, levelCount } = problem;
    this.levelCount = levelCount;
    this.levels = new Int32Array(curves.length);
    this.shifterCost = Float64Array.from(problem.shifter.power, (power) => power + surcharges.shifter);
    this.table = new Float64Array(curves.length * levelCount);
    this.shared =
      problem.shifter.shared || hasSpecialShifters(problem)
        ? new SharedCosts(problem, this.levels, surcharges.shifter)
        : undefined;
    this.total = this.shared?.total() ?? 0;
    this.ties = tiesBetween(this.shared ? { ...problem, connections: [] } : problem, surcharges);
    for (let tie = 0; tie < this.ties.first[curves.length]; tie++) {
      for (let level = 0; level < levelCount; level++)
        this.table[this.ties.other[tie] * levelCount + level] += this.tieCost(tie, 0, level);
    }
  }

  costAt(block: number, level: number): number {
    return this.table[block * this.levelCount + level] + (this.shared?.costAt(block, level) ?? 0);
  }

  setLevel(block: number, level: number): void {
    const { levels, levelCount, table, ties } = this;
    const old = levels[block];
    if (level === old) return;
    this.total += this.costAt(block, level) - this.costAt(block, old);
    levels[block] = level;
    for (let tie = ties.first[block]; tie < ties.first[block + 1]; tie++) {
      const row = ties.other[tie] * levelCount;
      for (let otherLevel = 0; otherLevel < levelCount; otherLevel++)
        table[row + otherLevel] += this.tieCost(tie, level, otherLevel) - this.tieCost(tie, old, otherLevel);
    }
  }

  private tieCost(tie: number, level: number, otherLevel: number): number {
    const { border, drives, isDriven } = this.ties;
    if (level > otherLevel) return border[tie] + drives[tie] * this.shifterCost[level];
    if (level < otherLevel) return border[tie] + isDriven[tie] * this.shifterCost[otherLevel];
    return 0;
  }
}

function tiesBetween({ connections, curves }: Problem, surcharges: Surcharges): Ties {
  // Both ends of each connection, and then of each border. An end's partner differs from it in the lowest bit.
  const ends: number[] = [];
  for (const { driver, sink } of connections) ends.push(driver.index, sink.index);
  for (const pair of surcharges.border > 0 ? surcharges.neighbours : []) ends.push(pair[0], pair[1]);
  const endsOf = groupByKey(ends, curves.length);
  const first = new Int32Array(curves.length + 1);
  const [other, drives, isDriven] = [0, 1, 2].map(() => new Int32Array(ends.length));
  const border = new Float64Array(ends.length);
  const lastTieTo = new Int32Array(curves.length).fill(-1);
  for (let block = 0, count = 0; block < curves.length; first[++block] = count) {
    for (let slot = endsOf.first[block]; slot < endsOf.first[block + 1]; slot++) {
      const end = endsOf.items[slot];
      const partner = ends[end ^ 1];
      if (lastTieTo[partner] < first[block]) lastTieTo[partner] = count++;
      const tie = lastTieTo[partner];
      other[tie] = partner;
      if (end >= 2 * connections.length) border[tie] = surcharges.border;
      else (end % 2 === 0 ? drives : isDriven)[tie]++;
    }
  }
  return { first, other, drives, isDriven, border };
}
