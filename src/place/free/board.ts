/**
 * The board: pieces at free positions, which may overlap, and what stands in the way of each.
 *
 * Two pieces must be as far apart as the larger of their facing halos, and two blocks as far as the channel. Keep-outs
 * need no margin. Whatever can be in the way has a number, its owner's: pieces first, then keep-outs, and then the areas
 * that are barred to the piece at hand.
 *
 * Cost: a look into the bins around a piece for each list of obstructions. With domains, a pass over all pieces.
 */
import RBush from "rbush";
import { type Bounds, boundsOf, type Rect, type Size } from "../../base/geometry.js";
import { clamp, largest } from "../../base/numbers.js";
import { roundDown, roundUp } from "../../base/rounding.js";
import type { GridProblem } from "../../model/grid.js";
import type { OrientedRect } from "../../model/layout.js";
import { meanBlockSide } from "../../model/problem.js";
import { Bins } from "./bins.js";
import type { DomainOrder } from "./domain-order.js";
import { NoFit } from "./no-fit.js";
import type { Piece, Pose } from "./pieces.js";
import { SEPARATION } from "./tuning.js";

/** Where a piece lies. Its size and orientation are those of its pose. */
export interface Place extends OrientedRect {
  readonly pose: Pose;
  readonly domain: number;
}

/** Beyond any die. */
const FAR = 1e12;
/** So that a small design has a single bin, and a nudge looks into a few. */
const PIECES_PER_BIN = 12;

export function placeAt(pose: Pose, x: number, y: number, domain: number): Place {
  return { x, y, width: pose.width, height: pose.height, orientation: pose.orientation, pose, domain };
}

export class Board {
  /** The side of the mean block. */
  readonly length: number;
  readonly noFit: NoFit;
  /** By piece. */
  readonly places: readonly Place[];
  private readonly bins: Bins;
  private readonly keepOuts: RBush<Bounds & { readonly owner: number }>;
  /** No two pieces need be farther apart. */
  private readonly widestMargin: number;

  /** Without `order` there are no domains, and every place is in domain 0. */
  constructor(
    readonly problem: GridProblem,
    readonly die: Size,
    readonly pieces: readonly Piece[],
    private readonly current: Place[],
    readonly order: DomainOrder | undefined,
  ) {
    const { keepOuts, channel, rules, pitch } = problem;
    this.length = meanBlockSide(problem);
    this.places = current;
    this.bins = new Bins(die, Math.max(1, Math.floor(Math.sqrt(pieces.length / PIECES_PER_BIN))), pieces.length);
    current.forEach((place, piece) => this.bins.add(piece, place));
    const ownerCount = pieces.length + keepOuts.length + largest(pieces.map(({ barred }) => barred.length));
    this.noFit = new NoFit(pitch, SEPARATION.threshold * this.length, new Float64Array(ownerCount).fill(1));
    this.keepOuts = new RBush<Bounds & { readonly owner: number }>().load(
      keepOuts.map((rect, at) => ({ ...boundsOf(rect), owner: pieces.length + at })),
    );
    this.widestMargin = Math.max(channel.x, channel.y, largest(rules.flatMap(({ halo }) => Object.values(halo))));
  }

  put(piece: number, place: Place): void {
    this.bins.remove(piece, this.current[piece]);
    this.bins.add(piece, place);
    this.current[piece] = place;
  }

  /** The part of a pose's range within `reach` of the corner nearest to (x, y). */
  windowAround({ range }: Pose, x: number, y: number, reach: number): Bounds {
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

  /** What the piece overlaps where it is, with how deep. */
  overlapsOf(piece: number): [owner: number, depth: number][] {
    const place = this.places[piece];
    this.obstruct(piece, place.pose, place.domain, { minX: place.x, minY: place.y, maxX: place.x, maxY: place.y });
    return [...this.noFit.overlapsAt(place)];
  }

  /** Fills `noFit` with all that is in the way of the piece, in this pose and domain, with its corner in the window. */
  obstruct(piece: number, pose: Pose, domain: number, window: Bounds, ignored = piece): void {
    const { pieces, places, widestMargin, noFit } = this;
    const { isFixed, barred } = pieces[piece];
    const minX = window.minX - widestMargin;
    const minY = window.minY - widestMargin;
    const maxX = window.maxX + pose.width + widestMargin;
    const maxY = window.maxY + pose.height + widestMargin;
    noFit.open(window);
    for (let other = 0; this.order && other < places.length; other++)
      if (places[other].domain !== domain && other !== piece && other !== ignored) this.keepOrder(pose, domain, other);
    for (const other of this.bins.near({ minX, minY, maxX, maxY })) {
      const place = places[other];
      if (other === piece || other === ignored) continue;
      const isNear = place.x < maxX && place.x + place.width > minX && place.y < maxY && place.y + place.height > minY;
      if (isNear && !(isFixed && pieces[other].isFixed)) this.keepApart(piece, pose, other);
    }
    if (isFixed) return;
    const { keepOuts } = this.problem;
    if (keepOuts.length > 0)
      for (const { owner } of this.keepOuts.search({ minX, minY, maxX, maxY }))
        this.keepOff(pose, keepOuts[owner - pieces.length], owner);
    for (let at = 0; at < barred.length; at++) this.keepOff(pose, barred[at], pieces.length + keepOuts.length + at);
  }

  private keepOff({ parts }: Pose, { x, y, width, height }: Rect, owner: number): void {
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

  private keepApart(piece: number, { parts, halo }: Pose, other: number): void {
    const place = this.places[other];
    const theirs = place.pose.halo;
    const { channel } = this.problem;
    const areBlocks = this.pieces[piece].isBlock && this.pieces[other].isBlock;
    const gapX = areBlocks ? channel.x : 0;
    const gapY = areBlocks ? channel.y : 0;
    const left = place.x - Math.max(gapX, halo.right, theirs.left);
    const right = place.x + Math.max(gapX, halo.left, theirs.right);
    const bottom = place.y - Math.max(gapY, halo.top, theirs.bottom);
    const top = place.y + Math.max(gapY, halo.bottom, theirs.top);
    for (const { x, y, width, height } of place.pose.parts) {
      for (const own of parts) {
        const dx = x - own.x;
        const dy = y - own.y;
        this.noFit.add(
          left + dx - own.width,
          bottom + dy - own.height,
          right + dx + width,
          top + dy + height,
          Math.min(width, own.width),
          Math.min(height, own.height),
          other,
        );
      }
    }
  }

  /** A piece of another domain bars a whole half of the plane. */
  private keepOrder({ width, height }: Pose, domain: number, other: number): void {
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
