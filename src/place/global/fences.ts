/**
 * A density field for only some of the blocks, in a rectangle of their own.
 *
 * Source: Gu, Jiang, Lin and Pan, DREAMPlace 3.0: multi-electrostatics based robust VLSI placement with region
 * constraints (2020).
 */
import { areaOf, centreOf, intersection, type Rect, type Size } from "../../base/geometry.js";
import { DensityField } from "./density.js";

export interface Fence {
  readonly rect: Rect;
  readonly members: readonly number[];
  /** They must not overlap each other. */
  readonly obstacles: readonly Rect[];
}

export class FencedField {
  readonly binArea: number;
  private readonly field: DensityField;
  /** For the members, and then the obstacles: x and y by turns, from the fence's corner. */
  private readonly centres: Float64Array;
  private readonly gradient: Float64Array;

  /** `sizes` are those of all blocks. */
  constructor(
    private readonly fence: Fence,
    sizes: readonly Size[],
    bins: number,
    isBanded = false,
  ) {
    const { rect, members } = fence;
    const obstacles = fence.obstacles.map((other) => intersection(other, rect)).filter((part) => areaOf(part) > 0);
    this.binArea = areaOf(rect) / (bins * bins);
    this.field = new DensityField(rect, bins, [...members.map((block) => sizes[block]), ...obstacles], isBanded);
    this.centres = new Float64Array(2 * (members.length + obstacles.length));
    this.gradient = this.centres.slice();
    obstacles
      .map(centreOf)
      .forEach(({ x, y }, at) => this.centres.set([x - rect.x, y - rect.y], 2 * (members.length + at)));
  }

  /** Takes the centres of all blocks, and adds to their gradient. Returns the area that lies in overfull bins. */
  addGradient(allCentres: Float64Array, allGradient: Float64Array, factor: number): number {
    const { centres, gradient } = this;
    const { rect, members } = this.fence;
    for (let at = 0; at < members.length; at++) {
      centres[2 * at] = allCentres[2 * members[at]] - rect.x;
      centres[2 * at + 1] = allCentres[2 * members[at] + 1] - rect.y;
    }
    const excess = this.field.evaluate(centres, gradient);
    for (let at = 0; at < members.length; at++) {
      allGradient[2 * members[at]] += factor * gradient[2 * at];
      allGradient[2 * members[at] + 1] += factor * gradient[2 * at + 1];
    }
    return excess;
  }
}
