/**
 * What a rearrangement pays for the rules that it breaks: for each overlap, and for each group that does not abut.
 *
 * Invariant: each pair and each group has a weight of its own, which grows while it is at fault and decays all the
 * time. So the penalty is high only where the wires press hard or a block is trapped, and elsewhere blocks can still
 * pass through each other.
 *
 * Cost: a pass over all slots and obstacles for each block that moves, and one over all pairs to set the weights.
 */
import { areaOf, intersection, type Rect } from "../../../base/geometry.js";
import { indices } from "../../../base/numbers.js";
import type { GridProblem } from "../../../model/grid.js";
import { shortestLinks } from "../../../model/groups.js";
import { meanBlockSide } from "../../../model/problem.js";
import { linkDistance } from "../placement.js";
import { PENALTY } from "../tuning.js";

/** How hard faults are punished at one stage of the cooling. */
export interface Severity {
  /** The cost of a unit of overlapping area, at a weight of 1. */
  readonly rate: number;
  /** Any overlap counts as this much wider and taller than it is, and any gap as this much wider. */
  readonly threshold: number;
  /** A fault's weight grows as if the fault were worse by this share of a block. At 1, the least counts in full. */
  readonly intolerance: number;
}

interface Group {
  readonly members: readonly number[];
  weight: number;
  /** How far its blocks are from abutting: as of the last move that was kept, and as last measured. */
  gap: number;
  trialGap: number;
}

/** Left, bottom, right and top. */
const STRIDE = 4;

export class Penalty {
  /** By block: the slots and obstacles that faced it when the weights were last set. */
  readonly neighbours: number[][];
  private severity: Severity = { rate: 0, threshold: 0, intolerance: 0 };
  private readonly length: number;
  /** The edges of all that takes up room, for a quick pass. A fixed block's are empty, since obstacles cover it. */
  private readonly edges: Int32Array;
  /** By block, then by slot or obstacle. A block's entry for itself is for the areas that are barred to it. */
  private readonly weights: Float64Array[];
  private readonly groups: readonly Group[];
  private readonly groupsOf: readonly (readonly Group[])[];

  /** `rects` holds the blocks' slots and then the obstacles. The caller changes it, and tells of that through `move`. */
  constructor(
    private readonly problem: GridProblem,
    private readonly rects: readonly Rect[],
  ) {
    const blocks = indices(problem.rules.length);
    this.length = meanBlockSide(problem);
    this.neighbours = blocks.map(() => []);
    this.edges = new Int32Array(STRIDE * rects.length);
    for (const [at, rect] of rects.entries()) if (!problem.fixed[at]) this.record(at, rect);
    this.weights = blocks.map(() => new Float64Array(rects.length).fill(1));
    this.groups = problem.together
      .filter((members) => members.some((member) => !problem.fixed[member]))
      .map((members) => ({ members, weight: 1, gap: 0, trialGap: 0 }));
    this.groupsOf = blocks.map((block) => this.groups.filter(({ members }) => members.includes(block)));
  }

  /** Notes that a block has moved, and returns how much the cost of overlaps has risen by that. */
  move(block: number, from: Rect, to: Rect): number {
    const { edges, rects } = this;
    const weights = this.weights[block];
    const left = Math.min(from.x, to.x);
    const bottom = Math.min(from.y, to.y);
    const right = Math.max(from.x + from.width, to.x + to.width);
    const top = Math.max(from.y + from.height, to.y + to.height);
    let change = 0;
    for (let other = 0, at = 0; at < edges.length; other++, at += STRIDE) {
      // All four differences are negative just if the two overlap. One test of the sign is far quicker than four.
      const sign = (edges[at] - right) & (edges[at + 1] - top) & (left - edges[at + 2]) & (bottom - edges[at + 3]);
      if (sign < 0 && other !== block)
        change += weights[other] * (this.overlap(to, rects[other]) - this.overlap(from, rects[other]));
    }
    for (const area of this.problem.rules[block].barred)
      change += weights[block] * (this.overlap(to, area) - this.overlap(from, area));
    this.record(block, to);
    return this.severity.rate * change;
  }

  /** Notes where a slot lies, without a look at the cost. */
  record(at: number, { x, y, width, height }: Rect): void {
    const { edges } = this;
    edges[STRIDE * at] = x;
    edges[STRIDE * at + 1] = y;
    edges[STRIDE * at + 2] = x + width;
    edges[STRIDE * at + 3] = y + height;
  }

  /** Whether the cost of gaps in these blocks' groups has risen by at most `allowance`. If so, the move is kept. */
  keepsGroups(movers: readonly number[], allowance: number): boolean {
    const groups: Group[] = [];
    for (const block of movers)
      for (const group of this.groupsOf[block]) if (!groups.includes(group)) groups.push(group);
    const rate = this.severity.rate * PENALTY.gapShare * this.length;
    let left = allowance;
    for (const { weight, gap } of groups) left += rate * weight * gap;
    for (const group of groups) {
      if (left < 0) break;
      group.trialGap = this.gapIn(group);
      left -= rate * group.weight * group.trialGap;
    }
    if (left >= 0) for (const group of groups) group.gap = group.trialGap;
    return left >= 0;
  }

  /** Sets the weights and the neighbours for the next moves. Returns whether the placement is without fault. */
  reweigh(severity: Severity): boolean {
    const { problem, rects, weights, neighbours, length } = this;
    this.severity = severity;
    let faults = 0;
    const next = (weight: number, fault: number): number => {
      if (fault > 0) faults++;
      const growth = fault > 0 ? PENALTY.growth * Math.min(1, fault + severity.intolerance) : 0;
      return 1 + (Math.min(PENALTY.heaviest, weight * (1 + growth)) - 1) * (1 - PENALTY.decay);
    };
    const buried = (a: Rect, b: Rect): number =>
      this.overlap(a, b) && areaOf(intersection(a, b)) / Math.min(areaOf(a), areaOf(b)) / PENALTY.grossOverlap;
    for (const [block, { barred }] of problem.rules.entries()) {
      if (problem.fixed[block]) continue;
      const slot = rects[block];
      neighbours[block].length = 0;
      for (let other = 0; other < rects.length; other++) {
        if (other === block || problem.fixed[other]) continue;
        const isNear = faces(slot, rects[other], PENALTY.neighbourGap * length);
        if (isNear) neighbours[block].push(other);
        if (isNear || weights[block][other] > 1)
          weights[block][other] = next(weights[block][other], buried(slot, rects[other]));
      }
      weights[block][block] = next(weights[block][block], Math.max(0, ...barred.map((area) => buried(slot, area))));
    }
    for (const group of this.groups) {
      group.gap = this.gapIn(group);
      group.weight = next(group.weight, group.gap / length);
    }
    return faults === 0;
  }

  private overlap(a: Rect, b: Rect): number {
    const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
    const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
    const { threshold } = this.severity;
    return width > 0 && height > 0 ? (width + threshold) * (height + threshold) : 0;
  }

  private gapIn({ members }: Group): number {
    const distance = (a: number, b: number): number => linkDistance(this.problem, this.rects, a, b);
    let total = 0;
    for (const [a, b] of shortestLinks(members, distance)) {
      const gap = distance(a, b);
      if (gap > 0) total += gap + this.severity.threshold;
    }
    return total;
  }
}

/** Whether two rectangles overlap, or face each other across less than this gap. */
function faces(a: Rect, b: Rect, gap: number): boolean {
  const gapX = Math.max(a.x - b.x - b.width, b.x - a.x - a.width);
  const gapY = Math.max(a.y - b.y - b.height, b.y - a.y - a.height);
  return Math.min(gapX, gapY) < 0 && Math.max(gapX, gapY) < gap;
}
