/**
 * Separation: moves the instances of a placement until none overlaps anything.
 *
 * Problem: find footprints and positions with no overlap. A B*-tree reaches only packings that lean left and down, and
 * among fixed blocks, edges and fences there may be no such packing. Here every legal floorplan can be reached.
 *
 * Invariant: in each sweep, every instance that overlaps goes to the place with the least weighted overlap. Then the
 * weights of the pairs that still overlap rise, and all others decay. So a deadlock grows dearer until some instance
 * gives way, and an instance that overlaps nothing stays where it is.
 *
 * Cost: for each move, a few lists of obstructions and some dozens of line searches.
 *
 * Source: guided local search, after Umetani and others (2009), but with weights that grow by factors and decay.
 */
import { across, type Bounds, boundsOf, intersection, type Point, X_AXIS, Y_AXIS } from "../../base/geometry.js";
import { largest, raised } from "../../base/numbers.js";
import { oneOf, type Random, shuffled } from "../../base/random.js";
import { blockArea } from "../../model/design.js";
import { type FreePlacement, type Place, placeAt } from "./placement.js";
import type { Footprint } from "./instances.js";
import { SEPARATION } from "./tuning.js";

export class Separation {
  /** The instances that overlap anything. */
  private overlapping: number[];
  /** By instance, then by owner: the weights that are above 1. */
  private readonly weights: Map<number, number>[];
  private readonly weighted = new Set<number>();

  /** A gentle search starts with short moves, to keep good wirelength. */
  constructor(
    private readonly placement: FreePlacement,
    private readonly random: Random,
    private readonly isGentle = false,
  ) {
    this.weights = placement.instances.map(() => new Map());
    this.overlapping = [...placement.instances.keys()].filter((instance) => placement.overlapsOf(instance).length > 0);
  }

  /** Makes about so many moves, or fewer if that is enough. Returns whether the placement is legal. */
  run(moves: number, afterSweep?: (made: number) => void): boolean {
    for (let made = 0; made < moves && this.overlapping.length > 0;) {
      for (const instance of shuffled(this.overlapping, this.random)) {
        if (this.placement.overlapsOf(instance).length === 0) continue;
        this.move(instance);
        made++;
      }
      this.reweigh();
      afterSweep?.(made);
    }
    return this.overlapping.length === 0;
  }

  private move(instance: number): void {
    const { placement, random } = this;
    const { noFit, length } = placement;
    const { isFixed } = placement.instances[instance];
    const from = placement.places[instance];
    for (const [owner, weight] of this.weights[instance]) noFit.weights[owner] = weight;
    // In a gentle search an instance only nudges its neighbours, until its weights show that this leads nowhere.
    const heaviest = Math.max(1, ...this.weights[instance].values());
    const reachShare = this.isGentle ? Math.min(1, heaviest / SEPARATION.fullReachWeight) : 1;
    const reach = length * Math.max(SEPARATION.leastReach, reachShare * SEPARATION.reach);
    let best = from;
    let least = Infinity;
    for (let tried = 0; tried < SEPARATION.footprintsTried && least > 0; tried++) {
      const footprint = tried === 0 ? from.footprint : this.anotherFootprint(instance, best);
      const domain = tried === 0 ? from.domain : oneOf(placement.domainsOf[instance], random);
      const { range } = footprint;
      const centre = reachShare === 1 && tried > 0 && random() < SEPARATION.jumpShare ? this.pointIn(range) : best;
      const window = placement.windowAround(footprint, centre.x, centre.y, reach);
      placement.obstruct(instance, footprint, domain, window);
      const nearX = best.x + (best.width - footprint.width) * random();
      const nearY = best.y + (best.height - footprint.height) * random();
      for (let start = 0; start < (isFixed ? 1 : SEPARATION.startsTried) && least > 0; start++) {
        const { x, y } = start < 2 ? { x: nearX, y: nearY } : this.pointIn(window);
        noFit.descend(x, y, start & 1);
        if (noFit.penalty < least) {
          best = placeAt(footprint, noFit.point[0], noFit.point[1], domain);
          least = noFit.penalty;
        }
      }
    }
    for (const owner of this.weights[instance].keys()) noFit.weights[owner] = 1;
    placement.put(instance, best);
  }

  private pointIn({ minX, minY, maxX, maxY }: Bounds): Point {
    return { x: minX + this.random() * (maxX - minX), y: minY + this.random() * (maxY - minY) };
  }

  private anotherFootprint(instance: number, place: Place): Footprint {
    const { random, placement } = this;
    const { footprints, reshape } = placement.instances[instance];
    if (!reshape) return oneOf(footprints, random);
    const choice = random();
    if (choice < SEPARATION.gapShare) return reshape(place.footprint, this.widthOfGap(instance, place));
    const stretch = raised(1 + SEPARATION.widestStretch * raised(random(), 3), random() < 0.5 ? 1 : -1);
    return reshape(random() < 0.5 ? place.footprint : oneOf(footprints, random), place.width * stretch);
  }

  /** The width at which a soft block would just span the gap, across or upwards, around a point of its place. */
  private widthOfGap(instance: number, place: Place): number {
    const { placement, random } = this;
    const axis = random() < 0.5 ? X_AXIS : Y_AXIS;
    const point = this.pointIn(boundsOf(place));
    const dot = { ...place.footprint, width: 0, height: 0, parts: [{ x: 0, y: 0, width: 0, height: 0 }] };
    const die = { x: 0, y: 0, ...placement.die };
    const cage = intersection(placement.problem.rules[instance].cage ?? die, die);
    // Only what lies on the line through the point matters, and obstructions grow by up to a pitch in rounding.
    const { start, extent } = across(axis);
    const pitch = placement.problem.pitch[start];
    const line = { ...cage, [start]: point[start] - pitch, [extent]: 2 * pitch };
    placement.obstruct(instance, dot, place.domain, boundsOf(line));
    const gap = placement.noFit.gapAround(point, axis === X_AXIS ? 0 : 1);
    return axis === X_AXIS ? gap : Math.ceil(blockArea(placement.problem.design.blocks[instance]) / gap);
  }

  private reweigh(): void {
    const { placement, weights, weighted } = this;
    placement.relink();
    const overlaps = [...new Set([...this.overlapping, ...placement.problem.together.flat()])].flatMap((instance) =>
      placement.overlapsOf(instance).map(([owner, depth]) => ({ instance, owner, depth })),
    );
    const deepest = largest(overlaps.map(({ depth }) => depth));
    const grown = overlaps.map(({ instance, owner, depth }) => {
      const growth = SEPARATION.leastGrowth + ((SEPARATION.mostGrowth - SEPARATION.leastGrowth) * depth) / deepest;
      return Math.min(SEPARATION.heaviest, growth * (weights[instance].get(owner) ?? 1));
    });
    for (const instance of weighted) {
      for (const [owner, weight] of weights[instance]) {
        if (weight * SEPARATION.decay > 1) weights[instance].set(owner, weight * SEPARATION.decay);
        else weights[instance].delete(owner);
      }
      if (weights[instance].size === 0) weighted.delete(instance);
    }
    const overlapping = new Set<number>();
    const raise = (instance: number, owner: number, weight: number): void => {
      weights[instance].set(owner, weight);
      weighted.add(instance);
      overlapping.add(instance);
    };
    overlaps.forEach(({ instance, owner }, at) => {
      raise(instance, owner, grown[at]);
      if (owner < placement.instances.length) raise(owner, instance, grown[at]);
    });
    this.overlapping = [...overlapping];
  }
}
