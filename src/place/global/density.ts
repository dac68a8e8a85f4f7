/**
 * Block density as electric charge: the field pushes blocks from crowded bins to empty ones, however far those are.
 *
 * Problem: solve Poisson's equation for the density on a grid of bins, with no field through the die's edge.
 *
 * Invariant: cosines are the eigenvectors of that equation, so two cosine transforms solve it exactly.
 *
 * Cost: 4 m^3 for m x m bins, plus the bins that the blocks cover.
 *
 * Source: Lu et al., ePlace: electrostatics-based placement using fast Fourier transform and Nesterov's method (2015).
 */
import type { Size } from "../../base/geometry.js";
import { clamp } from "../../base/numbers.js";

export class DensityField {
  private readonly binWidth: number;
  private readonly binHeight: number;
  /** cosines[frequency * bins + position], and its transpose. */
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  private readonly density: Float64Array;
  private readonly potential: Float64Array;
  private readonly scratch: Float64Array;
  /** How much of each column and row the block at hand covers. */
  private readonly columns: Cover;
  private readonly rows: Cover;

  constructor(
    private readonly die: Size,
    private readonly bins: number,
    private readonly sizes: readonly Size[],
    /** Whether only differences from left to right count, so that each height may have a density of its own. */
    private readonly isBanded = false,
  ) {
    this.binWidth = die.width / bins;
    this.binHeight = die.height / bins;
    const cosine = (frequency: number, position: number): number =>
      Math.sqrt((frequency === 0 ? 1 : 2) / bins) * Math.cos((Math.PI * frequency * (position + 0.5)) / bins);
    const grid = { length: bins * bins };
    this.forward = Float64Array.from(grid, (_, at) => cosine(Math.floor(at / bins), at % bins));
    this.backward = Float64Array.from(grid, (_, at) => cosine(at % bins, Math.floor(at / bins)));
    this.density = new Float64Array(grid.length);
    this.potential = new Float64Array(grid.length);
    this.scratch = new Float64Array(grid.length);
    this.columns = new Cover(bins, this.binWidth);
    this.rows = new Cover(bins, this.binHeight);
  }

  /**
   * Takes block centres (x0, y0, x1, ...) and writes the energy's gradient in the same order. Returns the area that
   * lies in bins beyond their capacity.
   */
  evaluate(centres: Float64Array, gradient: Float64Array): number {
    const excess = this.deposit(centres);
    this.solvePoisson();
    for (let block = 0; block < this.sizes.length; block++) this.readGradient(block, centres, gradient);
    return excess;
  }

  /** Returns the block's area, in bins. */
  private cover(block: number, centres: Float64Array): number {
    const { width, height } = this.sizes[block];
    this.columns.set(centres[2 * block], width);
    this.rows.set(centres[2 * block + 1], height);
    return (width * height) / (this.binWidth * this.binHeight);
  }

  private deposit(centres: Float64Array): number {
    const { density, columns, rows, bins } = this;
    density.fill(0);
    for (let block = 0; block < this.sizes.length; block++) {
      const charge = this.cover(block, centres);
      for (let row = rows.first; row <= rows.last; row++) {
        for (let column = columns.first; column <= columns.last; column++) {
          density[row * bins + column] += charge * rows.share[row] * columns.share[column];
        }
      }
    }
    let excess = 0;
    for (let bin = 0; bin < density.length; bin++) excess += Math.max(0, density[bin] - 1);
    return excess * this.binWidth * this.binHeight;
  }

  private solvePoisson(): void {
    const { potential, scratch, bins, die } = this;
    transformRows(this.forward, this.density, scratch, bins);
    transformRows(this.forward, scratch, potential, bins);
    for (let row = 0; row < bins; row++) {
      for (let column = 0; column < bins; column++) {
        const alongX = (Math.PI * column) / die.width;
        const alongY = (Math.PI * row) / die.height;
        const isLevel = column === 0 && (row === 0 || this.isBanded);
        potential[row * bins + column] *= isLevel ? 0 : 1 / (alongX * alongX + alongY * alongY);
      }
    }
    transformRows(this.backward, potential, scratch, bins);
    transformRows(this.backward, scratch, potential, bins);
  }

  private readGradient(block: number, centres: Float64Array, gradient: Float64Array): void {
    const { potential, columns, rows, bins } = this;
    const charge = this.cover(block, centres);
    let alongX = 0;
    let alongY = 0;
    for (let row = rows.first; row <= rows.last; row++) {
      for (let column = columns.first; column <= columns.last; column++) {
        const bin = row * bins + column;
        const share = rows.share[row] * columns.share[column];
        alongX += share * (potential[column + 1 < bins ? bin + 1 : bin] - potential[column > 0 ? bin - 1 : bin]);
        alongY += share * (potential[row + 1 < bins ? bin + bins : bin] - potential[row > 0 ? bin - bins : bin]);
      }
    }
    gradient[2 * block] = (charge * alongX) / (2 * this.binWidth);
    gradient[2 * block + 1] = (charge * alongY) / (2 * this.binHeight);
  }
}

/** The shares of an interval that fall into the bins along one axis. */
class Cover {
  first = 0;
  last = 0;
  readonly share: Float64Array;

  constructor(
    private readonly bins: number,
    private readonly binSize: number,
  ) {
    this.share = new Float64Array(bins);
  }

  /** An interval shorter than a bin is stretched to one, so that its shares change smoothly as it moves. */
  set(centre: number, length: number): void {
    const span = clamp(length / this.binSize, 1, this.bins);
    const start = clamp(centre / this.binSize - span / 2, 0, this.bins - span);
    this.first = Math.floor(start);
    this.last = Math.min(this.bins - 1, Math.floor(start + span));
    for (let bin = this.first; bin <= this.last; bin++) {
      this.share[bin] = (Math.min(bin + 1, start + span) - Math.max(bin, start)) / span;
    }
  }
}

/**
 * Multiplies each row of `input` by `matrix` and stores it as a column, so two calls transform both axes. Two rows meet
 * four lines of the matrix at a time: the eight sums share what is read, and none waits for another. At the ends, the
 * last row or line may be worked out more than once.
 */
function transformRows(matrix: Float64Array, input: Float64Array, output: Float64Array, size: number): void {
  const lastLine = (size - 1) * size;
  for (let row = 0; row < size; row += 2) {
    const next = Math.min(row + 1, size - 1);
    for (let a = 0; a <= lastLine; a += 4 * size) {
      const b = Math.min(a + size, lastLine);
      const c = Math.min(b + size, lastLine);
      const d = Math.min(c + size, lastLine);
      let rowA = 0;
      let rowB = 0;
      let rowC = 0;
      let rowD = 0;
      let nextA = 0;
      let nextB = 0;
      let nextC = 0;
      let nextD = 0;
      for (let at = 0; at < size; at++) {
        const inRow = input[row * size + at];
        const inNext = input[next * size + at];
        rowA += matrix[a + at] * inRow;
        nextA += matrix[a + at] * inNext;
        rowB += matrix[b + at] * inRow;
        nextB += matrix[b + at] * inNext;
        rowC += matrix[c + at] * inRow;
        nextC += matrix[c + at] * inNext;
        rowD += matrix[d + at] * inRow;
        nextD += matrix[d + at] * inNext;
      }
      output[a + row] = rowA;
      output[b + row] = rowB;
      output[c + row] = rowC;
      output[d + row] = rowD;
      output[a + next] = nextA;
      output[b + next] = nextB;
      output[c + next] = nextC;
      output[d + next] = nextD;
    }
  }
}
