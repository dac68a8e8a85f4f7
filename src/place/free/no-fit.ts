/**
 * No-fit rectangles: where the corner of one instance may not lie, and the best point among them along a line.
 *
 * Invariant: the penalty for lying inside one is concave along any line through it. So the least penalty on a line is
 * found at an edge of a rectangle or at an end of the line, and those are all the points that are tried.
 *
 * Cost: a pass over the rectangles, and then quadratic in the few that the line crosses.
 *
 * Source: Umetani and others, Solving the irregular strip packing problem via guided local search for overlap
 * minimization (2009).
 */
import type { Bounds, Point } from "../../base/geometry.js";
import { clamp } from "../../base/numbers.js";

/** Of two points with the same penalty, the nearer wins. No distance is worth any overlap. */
const PER_DISTANCE = 1e-9;

/** Numbers for each rectangle: min x, min y, max x, max y, and the most that the two can overlap along x and y.
 * An axis is 0 or 1; its far edge is 2 further on, and its longest overlap 4. */
const STRIDE = 6;

export class NoFit {
  /** The point that the last search ended at, as x and y, and its penalty. */
  readonly point = new Float64Array(2);
  penalty = 0;
  private count = 0;
  private readonly edges: number[] = [];
  private readonly owners: number[] = [];
  /** The rectangles that the present line crosses: where it enters and leaves, the overlap along and across it, and weights. */
  private readonly entries: number[] = [];
  private readonly exits: number[] = [];
  private readonly caps: number[] = [];
  private readonly depths: number[] = [];
  private readonly factors: number[] = [];
  private window: Bounds = { minX: 0, minY: 0, maxX: 0, maxY: 0 };

  /** `weights` is by owner. Any overlap counts as `threshold` wider and taller than it is, or near misses would stay. */
  constructor(
    private readonly pitch: Point,
    private readonly threshold: number,
    readonly weights: Float64Array,
  ) {}

  /** Starts afresh, for corners within this window. */
  open(window: Bounds): void {
    this.count = 0;
    this.window = window;
  }

  /** The edges themselves are free. `mostX` and `mostY` are the sides of the largest overlap that the two can have. */
  add(minX: number, minY: number, maxX: number, maxY: number, mostX: number, mostY: number, owner: number): void {
    const { edges, window, pitch } = this;
    if (maxX <= window.minX || minX >= window.maxX || maxY <= window.minY || minY >= window.maxY) return;
    const at = STRIDE * this.count;
    edges[at] = pitch.x * Math.floor(minX / pitch.x);
    edges[at + 1] = pitch.y * Math.floor(minY / pitch.y);
    edges[at + 2] = pitch.x * Math.ceil(maxX / pitch.x);
    edges[at + 3] = pitch.y * Math.ceil(maxY / pitch.y);
    edges[at + 4] = mostX;
    edges[at + 5] = mostY;
    this.owners[this.count++] = owner;
  }

  /** The owners of the rectangles that hold this point, each with the severity of that overlap. */
  *overlapsAt({ x, y }: Point): Generator<[owner: number, depth: number]> {
    const { edges } = this;
    for (let index = 0, at = 0; index < this.count; index++, at += STRIDE) {
      const alongX = Math.min(x - edges[at], edges[at + 2] - x, edges[at + 4]);
      const alongY = Math.min(y - edges[at + 1], edges[at + 3] - y, edges[at + 5]);
      if (alongX > 0 && alongY > 0) yield [this.owners[index], this.severity(alongX, alongY)];
    }
  }

  /** From the point of the window nearest to (x, y), goes along x and y in turn while the penalty falls. */
  descend(x: number, y: number, firstAxis: number): void {
    const { point, window, pitch } = this;
    point[0] = clamp(pitch.x * Math.round(x / pitch.x), window.minX, window.maxX);
    point[1] = clamp(pitch.y * Math.round(y / pitch.y), window.minY, window.maxY);
    this.searchLine(firstAxis);
    for (let axis = 1 - firstAxis, before = Infinity; this.penalty > 0 && this.penalty < before; axis = 1 - axis) {
      before = this.penalty;
      this.searchLine(axis);
    }
  }

  /** The length of the free stretch of the window around a point. Rectangles that hold the point do not count. */
  gapAround({ x, y }: Point, axis: number): number {
    const { entries, exits, window, point } = this;
    point.set([x, y]);
    let [low, high] = axis === 0 ? [window.minX, window.maxX] : [window.minY, window.maxY];
    for (let at = this.cross(axis) - 1; at >= 0; at--) {
      if (exits[at] <= point[axis]) low = Math.max(low, exits[at]);
      if (entries[at] >= point[axis]) high = Math.min(high, entries[at]);
    }
    return high - low;
  }

  private searchLine(axis: number): void {
    const { entries, exits, window, point } = this;
    const low = axis === 0 ? window.minX : window.minY;
    const high = axis === 0 ? window.maxX : window.maxY;
    const crossed = this.cross(axis);
    const start = point[axis];
    let least = this.penaltyAt(start, crossed, Infinity);
    this.penalty = least;
    for (let candidate = 0; candidate < 2 * crossed && least > 0; candidate++) {
      const position = clamp(candidate & 1 ? exits[candidate >> 1] : entries[candidate >> 1], low, high);
      const penalty = this.penaltyAt(position, crossed, least);
      const cost = penalty + PER_DISTANCE * Math.abs(position - start);
      if (cost >= least) continue;
      least = cost;
      this.penalty = penalty;
      point[axis] = position;
    }
  }

  /** Lists the rectangles that the line through the point crosses, and returns their number. */
  private cross(axis: number): number {
    const { edges, entries, exits, caps, depths, factors } = this;
    const other = 1 - axis;
    const level = this.point[other];
    let crossed = 0;
    for (let index = 0, at = 0; index < this.count; index++, at += STRIDE) {
      const depth = Math.min(level - edges[at + other], edges[at + other + 2] - level);
      if (depth <= 0) continue;
      entries[crossed] = edges[at + axis];
      exits[crossed] = edges[at + axis + 2];
      depths[crossed] = Math.min(depth, edges[at + other + 4]);
      caps[crossed] = edges[at + axis + 4];
      factors[crossed++] = this.weights[this.owners[index]];
    }
    return crossed;
  }

  /** About the side of the overlap's area. The area itself would let large instances rest on small overlaps. */
  private severity(along: number, across: number): number {
    return Math.sqrt((along + this.threshold) * (across + this.threshold));
  }

  /** Stops counting at `enough`. */
  private penaltyAt(position: number, crossed: number, enough: number): number {
    const { entries, exits, caps, depths, factors } = this;
    let penalty = 0;
    for (let at = 0; at < crossed && penalty < enough; at++) {
      const depth = Math.min(position - entries[at], exits[at] - position);
      if (depth > 0) penalty += factors[at] * this.severity(Math.min(depth, caps[at]), depths[at]);
    }
    return penalty;
  }
}
