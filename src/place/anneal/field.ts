/** Smooth maps over the die, from which the kernel reads what a block's position costs. */
import type { Point, Size } from "../../base/geometry.js";
import { clamp } from "../../base/numbers.js";

export interface Sample {
  readonly at: Point;
  readonly value: number;
}

/** The Gaussian is cut off at this many standard deviations. */
const CUT_OFF = 2.5;
/** Far from every sample the mean fades to 0, as if a sample of this weight and value 0 lay everywhere. */
const BACKGROUND_WEIGHT = 0.05;

/** For each bin, row by row: the mean of the samples' values, weighted by a Gaussian of the distance to them. */
export function localMean(samples: readonly Sample[], die: Size, binsPerSide: number, radius: number): Float32Array {
  const totals = new Float32Array(binsPerSide ** 2);
  const weights = new Float32Array(binsPerSide ** 2).fill(BACKGROUND_WEIGHT);

  const [columns, rows] = [die.width, die.height].map((extent) => new Gaussian(extent, binsPerSide, radius));
  for (const { at, value } of samples) {
    columns.centreOn(at.x);
    rows.centreOn(at.y);
    for (let row = rows.first; row <= rows.last; row++) {
      for (let column = columns.first; column <= columns.last; column++) {
        const weight = rows.height[row] * columns.height[column];
        weights[row * binsPerSide + column] += weight;
        totals[row * binsPerSide + column] += weight * value;
      }
    }
  }
  return totals.map((total, bin) => total / weights[bin]);
}

/** A Gaussian along one axis: the bins within its reach, and by bin its height. */
class Gaussian {
  first = 0;
  last = 0;
  readonly height: Float64Array;

  constructor(
    private readonly extent: number,
    private readonly bins: number,
    private readonly radius: number,
  ) {
    this.height = new Float64Array(bins);
  }

  centreOn(position: number): void {
    const { bins, radius } = this;
    const bin = this.extent / bins;
    this.first = clamp(Math.floor((position - CUT_OFF * radius) / bin), 0, bins - 1);
    this.last = clamp(Math.floor((position + CUT_OFF * radius) / bin), 0, bins - 1);
    for (let at = this.first; at <= this.last; at++)
      this.height[at] = Math.exp(-0.5 * (((at + 0.5) * bin - position) / radius) ** 2);
  }
}

/** For each bin, row by row: the Manhattan distance to the nearest of the points, or 0 if there are none. */
export function distanceTo(points: readonly Point[], die: Size, binsPerSide: number): Float32Array {
  const binWidth = die.width / binsPerSide;
  const binHeight = die.height / binsPerSide;
  const distances = new Float32Array(binsPerSide ** 2).fill(points.length > 0 ? Infinity : 0);
  const indexOf = (position: number, bin: number): number => clamp(Math.floor(position / bin), 0, binsPerSide - 1);
  for (const { x, y } of points) distances[indexOf(y, binHeight) * binsPerSide + indexOf(x, binWidth)] = 0;
  // One pass carries distances up and to the right; reversing the bins lets the same pass carry them back.
  for (let pass = 0; pass < 2; pass++) {
    for (let bin = 0; bin < distances.length; bin++) {
      if (bin % binsPerSide > 0) distances[bin] = Math.min(distances[bin], distances[bin - 1] + binWidth);
      if (bin >= binsPerSide) distances[bin] = Math.min(distances[bin], distances[bin - binsPerSide] + binHeight);
    }
    distances.reverse();
  }
  return distances;
}
