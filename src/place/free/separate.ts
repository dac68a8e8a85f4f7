/**
 * Separation: moves the pieces of a board until none overlaps anything.
 *
 * Problem: find poses and positions with no overlap. A B*-tree reaches only packings that lean left and down, and
 * among fixed blocks, edges and fences there may be no such packing. Here every legal floorplan can be reached.
 *
 * Invariant: in each sweep, every piece that overlaps goes to the place with the least weighted overlap. Then the
 * weights of the pairs that still overlap rise, and all others decay. So a deadlock grows dearer until some piece gives
 * way, and a piece that overlaps nothing stays where it is.
 *
 * Cost: for each move, a few lists of obstructions and some dozens of line searches.
 *
 * Source: guided local search, after Umetani and others (2009), but with weights that grow by factors and decay.
 */
import { type Bounds, boundsOf, intersection, type Point, X_AXIS, Y_AXIS } from "../../base/geometry.js";
import { largest, raised } from "../../base/numbers.js";
import { oneOf, type Random, shuffled } from "../../base/random.js";
import { blockArea } from "../../model/design.js";
import { type Board, type Place, placeAt } from "./board.js";
import type { Pose } from "./pieces.js";
import { SEPARATION } from "./tuning.js";

export class Separation {
  /** The pieces that overlap anything. */
  private crowded: number[];
  /** By piece, then by owner: the weights that are above 1. */
  private readonly weights: Map<number, number>[];
  private readonly weighted = new Set<number>();

  /** `domainsOf` is by piece: the domains that it may be in. A gentle search is for a board whose wires are good. */
  constructor(
    private readonly board: Board,
    private readonly domainsOf: readonly (readonly number[])[],
    private readonly random: Random,
    private readonly isGentle = false,
  ) {
    this.weights = board.pieces.map(() => new Map());
    this.crowded = [...board.pieces.keys()].filter((piece) => board.overlapsOf(piece).length > 0);
  }

  /** Makes about so many moves, or fewer if that is enough. Returns whether the board is legal. */
  run(moves: number): boolean {
    for (let made = 0; made < moves && this.crowded.length > 0;) {
      for (const piece of shuffled(this.crowded, this.random)) {
        if (this.board.overlapsOf(piece).length === 0) continue;
        this.move(piece);
        made++;
      }
      this.reweigh();
    }
    return this.crowded.length === 0;
  }

  private move(piece: number): void {
    const { board, random } = this;
    const { noFit, length } = board;
    const { isFixed } = board.pieces[piece];
    const from = board.places[piece];
    for (const [owner, weight] of this.weights[piece]) noFit.weights[owner] = weight;
    // In a gentle search a piece only nudges its neighbours, until its weights show that this leads nowhere.
    const boldness = this.isGentle
      ? Math.min(1, Math.max(1, ...this.weights[piece].values()) / SEPARATION.boldWeight)
      : 1;
    const reach = length * Math.max(SEPARATION.leastReach, boldness * SEPARATION.reach);
    let best = from;
    let least = Infinity;
    for (let tried = 0; tried < SEPARATION.posesTried && least > 0; tried++) {
      const pose = tried === 0 ? from.pose : this.anotherPose(piece, best);
      const domain = tried === 0 ? from.domain : oneOf(this.domainsOf[piece], random);
      const { range } = pose;
      const centre = boldness === 1 && tried > 0 && random() < SEPARATION.leapShare ? this.pointIn(range) : best;
      const window = board.windowAround(pose, centre.x, centre.y, reach);
      board.obstruct(piece, pose, domain, window);
      const near = {
        x: best.x + (best.width - pose.width) * random(),
        y: best.y + (best.height - pose.height) * random(),
      };
      for (let start = 0; start < (isFixed ? 1 : SEPARATION.startsTried) && least > 0; start++) {
        const { x, y } = start < 2 ? near : this.pointIn(window);
        noFit.descend(x, y, start & 1);
        if (noFit.penalty < least) {
          best = placeAt(pose, noFit.point[0], noFit.point[1], domain);
          least = noFit.penalty;
        }
      }
    }
    for (const owner of this.weights[piece].keys()) noFit.weights[owner] = 1;
    board.put(piece, best);
  }

  private pointIn({ minX, minY, maxX, maxY }: Bounds): Point {
    return { x: minX + this.random() * (maxX - minX), y: minY + this.random() * (maxY - minY) };
  }

  private anotherPose(piece: number, place: Place): Pose {
    const { random, board } = this;
    const { poses, reshape } = board.pieces[piece];
    if (!reshape) return oneOf(poses, random);
    const choice = random();
    if (choice < SEPARATION.gapShare) return reshape(place.pose, this.widthOfGap(piece, place));
    const stretch = raised(1 + SEPARATION.widestStretch * raised(random(), 3), random() < 0.5 ? 1 : -1);
    return reshape(random() < 0.5 ? place.pose : oneOf(poses, random), place.width * stretch);
  }

  /** The width at which a soft block would just span the gap, across or upwards, around a point of its place. */
  private widthOfGap(piece: number, place: Place): number {
    const { board, random } = this;
    const axis = random() < 0.5 ? X_AXIS : Y_AXIS;
    const point = this.pointIn(boundsOf(place));
    const dot = { ...place.pose, width: 0, height: 0, parts: [{ x: 0, y: 0, width: 0, height: 0 }] };
    const die = { x: 0, y: 0, ...board.die };
    board.obstruct(piece, dot, place.domain, boundsOf(intersection(board.problem.rules[piece].cage ?? die, die)));
    const gap = board.noFit.gapAround(point, axis === X_AXIS ? 0 : 1);
    return axis === X_AXIS ? gap : Math.ceil(blockArea(board.problem.design.blocks[piece]) / gap);
  }

  private reweigh(): void {
    const { board, weights, weighted } = this;
    const overlaps = this.crowded.flatMap((piece) =>
      board.overlapsOf(piece).map(([owner, depth]) => ({ piece, owner, depth })),
    );
    const deepest = largest(overlaps.map(({ depth }) => depth));
    const raised = overlaps.map(({ piece, owner, depth }) => {
      const growth = SEPARATION.leastGrowth + ((SEPARATION.mostGrowth - SEPARATION.leastGrowth) * depth) / deepest;
      return Math.min(SEPARATION.heaviest, growth * (weights[piece].get(owner) ?? 1));
    });
    for (const piece of weighted) {
      for (const [owner, weight] of weights[piece]) {
        if (weight * SEPARATION.decay > 1) weights[piece].set(owner, weight * SEPARATION.decay);
        else weights[piece].delete(owner);
      }
      if (weights[piece].size === 0) weighted.delete(piece);
    }
    const crowded = new Set<number>();
    const raise = (piece: number, owner: number, weight: number): void => {
      weights[piece].set(owner, weight);
      weighted.add(piece);
      crowded.add(piece);
    };
    overlaps.forEach(({ piece, owner }, at) => {
      raise(piece, owner, raised[at]);
      if (owner < board.pieces.length) raise(owner, piece, raised[at]);
    });
    this.crowded = [...crowded];
  }
}
