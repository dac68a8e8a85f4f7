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

  for (const { at, value } of samples) {
    const columns = gaussian(at.x, radius, die.width / binsPerSide, binsPerSide);
    const rows = gaussian(at.y, radius, die.height / binsPerSide, binsPerSide);
    for (const row of rows) {
      for (const column of columns) {
        const weight = row.height * column.height;
        weights[row.bin * binsPerSide + column.bin] += weight;
        totals[row.bin * binsPerSide + column.bin] += weight * value;
      }
    }
  }
  return totals.map((total, bin) => total / weights[bin]);
}

/** A Gaussian along one axis: its height in each bin that it reaches. */
function gaussian(centre: number, radius: number, binSize: number, bins: number): { bin: number; height: number }[] {
  const last = binAt(centre + CUT_OFF * radius, binSize, bins);
  const heights = [];
  for (let bin = binAt(centre - CUT_OFF * radius, binSize, bins); bin <= last; bin++)
    heights.push({ bin, height: Math.exp(-0.5 * (((bin + 0.5) * binSize - centre) / radius) ** 2) });
  return heights;
}

function binAt(position: number, binSize: number, bins: number): number {
  return clamp(Math.floor(position / binSize), 0, bins - 1);
}

/** For each bin, row by row: the Manhattan distance to the nearest of the points, or 0 if there are none. */
export function distanceTo(points: readonly Point[], die: Size, binsPerSide: number): Float32Array {
  const binWidth = die.width / binsPerSide;
  const binHeight = die.height / binsPerSide;
  const distances = new Float32Array(binsPerSide ** 2).fill(points.length > 0 ? Infinity : 0);
  for (const { x, y } of points)
    distances[binAt(y, binHeight, binsPerSide) * binsPerSide + binAt(x, binWidth, binsPerSide)] = 0;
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
