/**
 * A placement without trees: instances at any positions, which may overlap, and what obstructs each of them.
 *
 * Two instances must be as far apart as the larger of their facing halos, and two blocks as far as the channel.
 * Keep-outs need no margin. Each obstruction has a number, called its owner: the instances come first, then the
 * keep-outs, and then the areas that are barred to the instance being moved.
 *
 * The blocks of a `together` group are linked in a tree. A block obstructs its partner in a link wherever the two would
 * not abut, so a placement in which nothing is obstructed keeps the groups too.
 *
 * Cost: a look into the bins around an instance for each list of obstructions. With domains, a pass over all instances.
 */
import { type Bounds, boundsOf, type Rect, type Size } from "../../base/geometry.js";
import { clamp, largest } from "../../base/numbers.js";
import { roundDown, roundUp } from "../../base/rounding.js";
import type { GridProblem } from "../../model/grid.js";
import { distanceToContact, shortestLinks } from "../../model/groups.js";
import type { OrientedRect } from "../../model/layout.js";
import { meanBlockSide } from "../../model/problem.js";
import { indexRects, type RectIndex } from "../rects.js";
import { Bins } from "./bins.js";
import type { DomainOrder } from "./domain-order.js";
import { NoFit } from "./no-fit.js";
import type { Instance, Footprint } from "./instances.js";
import { SEPARATION } from "./tuning.js";

/** Where an instance lies. Its size and orientation are those of its footprint. */
export interface Place extends OrientedRect {
  readonly footprint: Footprint;
  readonly domain: number;
}

/** Beyond any die. */
const FAR = 1e12;
/** With this many instances to a bin, a small design has a single bin, and a short move looks into only a few. */
const INSTANCES_PER_BIN = 12;

/** The place with its lower left corner as near to (x, y) as the footprint's range allows. */
export function placeAt(footprint: Footprint, x: number, y: number, domain: number): Place {
  const { width, height, orientation, range } = footprint;
  const { minX, minY, maxX, maxY } = range;
  return { x: clamp(x, minX, maxX), y: clamp(y, minY, maxY), width, height, orientation, footprint, domain };
}

/** The length of edge that two linked blocks share at least. */
function leastContact(a: Size, b: Size): number {
  return Math.ceil(SEPARATION.contactShare * Math.min(a.width, a.height, b.width, b.height));
}

/** How far two blocks are from abutting as a link needs. Two fixed ones abut as they are, or never. */
export function linkDistance({ fixed }: GridProblem, rects: readonly Rect[], a: number, b: number): number {
  if (fixed[a] && fixed[b]) return distanceToContact(rects[a], rects[b], 1) > 0 ? FAR : 0;
  return distanceToContact(rects[a], rects[b], leastContact(rects[a], rects[b]));
}

export class FreePlacement {
  /** The side of the mean block. */
  readonly length: number;
  readonly noFit: NoFit;
  private readonly bins: Bins;
  private readonly keepOuts: RectIndex;
  /** No two instances need be farther apart. */
  private readonly widestMargin: number;
  /** By block: those that it is linked to. */
  private readonly partners = new Map<number, number[]>();

  /** Without `order` there are no domains, and every place is in domain 0. */
  constructor(
    readonly problem: GridProblem,
    readonly die: Size,
    readonly instances: readonly Instance[],
    /** By instance. Change it only through `put`, which keeps the bins up to date. */
    readonly places: Place[],
    readonly order: DomainOrder | undefined,
    /** By instance: the domains that it may be in. */
    readonly domainsOf: readonly (readonly number[])[],
  ) {
    const { keepOuts, channel, rules, pitch } = problem;
    this.length = meanBlockSide(problem);
    const binsPerSide = Math.max(1, Math.floor(Math.sqrt(instances.length / INSTANCES_PER_BIN)));
    this.bins = new Bins(die, binsPerSide, instances.length);
    places.forEach((place, instance) => this.bins.add(instance, place));
    const ownerCount = instances.length + keepOuts.length + largest(instances.map(({ barred }) => barred.length));
    this.noFit = new NoFit(pitch, SEPARATION.threshold * this.length, new Float64Array(ownerCount).fill(1));
    this.keepOuts = indexRects(keepOuts);
    // A block of a group may have a halo of one unit beside those of the rules: see `movableFootprint`.
    const leastMargin = problem.together.length > 0 ? 1 : 0;
    this.widestMargin = Math.max(
      leastMargin,
      channel.x,
      channel.y,
      largest(rules.flatMap(({ halo }) => Object.values(halo))),
    );
    this.relink();
  }

  /** Links the blocks of each group anew, by the pairs that are nearest to abutting now. */
  relink(): void {
    const { problem, instances, places, partners } = this;
    const distance = (a: number, b: number): number => linkDistance(problem, places, a, b);
    partners.clear();
    for (const [a, b] of problem.together.flatMap((group) => shortestLinks(group, distance))) {
      if (instances[a].isFixed && instances[b].isFixed) continue;
      partners.set(a, [...(partners.get(a) ?? []), b]);
      partners.set(b, [...(partners.get(b) ?? []), a]);
    }
  }

  put(instance: number, place: Place): void {
    this.bins.remove(instance, this.places[instance]);
    this.bins.add(instance, place);
    this.places[instance] = place;
  }

  /** The part of a footprint's range within `reach` of the corner nearest to (x, y). */
  windowAround({ range }: Footprint, x: number, y: number, reach: number): Bounds {
    const { pitch } = this.problem;
    const nearX = clamp(x, range.minX, range.maxX);
    const nearY = clamp(y, range.minY, range.maxY);
    return {
      minX: Math.max(range.minX, roundDown(nearX - reach, pitch.x)),
      minY: Math.max(range.minY, roundDown(nearY - reach, pitch.y)),
      maxX: Math.min(range.maxX, roundUp(nearX + reach, pitch.x)),
      maxY: Math.min(range.maxY, roundUp(nearY + reach, pitch.y)),
    };
  }

  /** What the instance overlaps where it is, with how deep. */
  overlapsOf(instance: number): [owner: number, depth: number][] {
    const place = this.places[instance];
    this.obstruct(instance, place.footprint, place.domain, boundsOf({ x: place.x, y: place.y, width: 0, height: 0 }));
    return [...this.noFit.overlapsAt(place)];
  }

  /** Fills `noFit` with all that obstructs the instance in this footprint and domain, within the window. */
  obstruct(instance: number, footprint: Footprint, domain: number, window: Bounds, ignored = instance): void {
    const { instances, places, widestMargin, noFit } = this;
    const { isFixed, barred } = instances[instance];
    const minX = window.minX - widestMargin;
    const minY = window.minY - widestMargin;
    const maxX = window.maxX + footprint.width + widestMargin;
    const maxY = window.maxY + footprint.height + widestMargin;
    noFit.open(window);
    for (let other = 0; this.order && other < places.length; other++)
      if (places[other].domain !== domain && other !== instance && other !== ignored)
        this.keepOrder(footprint, domain, other);
    for (const other of this.bins.near({ minX, minY, maxX, maxY })) {
      const place = places[other];
      if (other === instance || other === ignored) continue;
      const isNear = place.x < maxX && place.x + place.width > minX && place.y < maxY && place.y + place.height > minY;
      if (isNear && !(isFixed && instances[other].isFixed)) this.keepApart(instance, footprint, other);
    }
    for (const other of this.partners.get(instance) ?? []) if (other !== ignored) this.keepInTouch(footprint, other);
    if (isFixed) return;
    const { keepOuts } = this.problem;
    if (keepOuts.length > 0)
      for (const { index } of this.keepOuts.search({ minX, minY, maxX, maxY }))
        this.keepOff(footprint, keepOuts[index], instances.length + index);
    for (let at = 0; at < barred.length; at++)
      this.keepOff(footprint, barred[at], instances.length + keepOuts.length + at);
  }

  private keepOff({ parts }: Footprint, { x, y, width, height }: Rect, owner: number): void {
    for (const part of parts)
      this.noFit.add(
        x - part.x - part.width,
        y - part.y - part.height,
        x + width - part.x,
        y + height - part.y,
        Math.min(width, part.width),
        Math.min(height, part.height),
        owner,
      );
  }

  private keepApart(instance: number, { parts, halo }: Footprint, other: number): void {
    const place = this.places[other];
    const theirs = place.footprint.halo;
    const { channel } = this.problem;
    const areBlocks = this.instances[instance].isBlock && this.instances[other].isBlock;
    const gapX = areBlocks ? channel.x : 0;
    const gapY = areBlocks ? channel.y : 0;
    const left = place.x - Math.max(gapX, halo.right, theirs.left);
    const right = place.x + Math.max(gapX, halo.left, theirs.right);
    const bottom = place.y - Math.max(gapY, halo.top, theirs.bottom);
    const top = place.y + Math.max(gapY, halo.bottom, theirs.top);
    for (const { x, y, width, height } of place.footprint.parts) {
      for (const part of parts) {
        const dx = x - part.x;
        const dy = y - part.y;
        this.noFit.add(
          left + dx - part.width,
          bottom + dy - part.height,
          right + dx + width,
          top + dy + height,
          Math.min(width, part.width),
          Math.min(height, part.height),
          other,
        );
      }
    }
  }

  /** A partner bars the four half planes that lie clear of it, and the places at which only corners would meet. */
  private keepInTouch(footprint: Footprint, other: number): void {
    const { noFit, length } = this;
    const place = this.places[other];
    const left = place.x - footprint.width;
    const right = place.x + place.width;
    const bottom = place.y - footprint.height;
    const top = place.y + place.height;
    noFit.add(-FAR, -FAR, left, FAR, FAR, length, other);
    noFit.add(right, -FAR, FAR, FAR, FAR, length, other);
    noFit.add(-FAR, -FAR, FAR, bottom, length, FAR, other);
    noFit.add(-FAR, top, FAR, FAR, length, FAR, other);
    const stretch = leastContact(footprint, place);
    for (const x of [left, right]) {
      for (const y of [bottom, top]) noFit.add(x - stretch, y - stretch, x + stretch, y + stretch, FAR, FAR, other);
    }
  }

  /** An instance of another domain bars a whole half of the plane. */
  private keepOrder({ width, height }: Footprint, domain: number, other: number): void {
    if (!this.order) return;
    const { x, y, width: across, height: up } = this.places[other];
    const { sides, gap } = this.order;
    const side = sides[domain][this.places[other].domain];
    const isBeside = side === "left" || side === "right";
    this.noFit.add(
      side === "left" ? x - gap - width : -FAR,
      side === "bottom" ? y - gap - height : -FAR,
      side === "right" ? x + across + gap : FAR,
      side === "top" ? y + up + gap : FAR,
      isBeside ? FAR : this.length,
      isBeside ? this.length : FAR,
      other,
    );
  }
}
