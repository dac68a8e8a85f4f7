/**
 * The spectral start: a first order of the blocks that has no folds.
 *
 * Problem: descent from a random clump untangles each neighbourhood by itself, and in a large design leaves them
 * twisted against each other. The two smoothest modes of the netlist's Laplacian lay the whole design out at once.
 *
 * The modes emerge slowly from a random start, and a trace of the third bends the whole order. So they start from the
 * hop map, whose errors are rough and fade at once. In a long design the second mode only folds the first, and the hop
 * map itself, a little smoothed, is the better order.
 *
 * Invariant: the two vectors stay orthogonal to each other and to a constant, by the blocks' degrees. Each step
 * averages a block with its nets, with momentum, which damps the rough modes as a Chebyshev filter does.
 *
 * Cost: some multiple of the root of the number of blocks in steps, each linear in the pins.
 *
 * Source: Hall, An r-dimensional quadratic placement algorithm (1970); Xu and others, Accelerated stochastic power
 * iteration (2018).
 */
import type { Point, Size } from "../../base/geometry.js";
import { indices, largest, leastBy } from "../../base/numbers.js";
import type { Random } from "../../base/random.js";
import type { Netlist } from "../../model/netlist.js";
import { hopMap } from "./hop-map.js";
import { average, type Hypergraph, hypergraphOf } from "./hypergraph.js";
import { SmoothWires } from "./smooth-wires.js";
import { SPECTRAL } from "./tuning.js";

/** The modes and the hop map, each as two coordinates by block. */
export function firstOrders(graph: Hypergraph, random: Random): Float64Array[][] {
  const noisy = hopMap(graph, random).map((axis) => {
    const noise = SPECTRAL.noise * (largest(axis) || 1);
    return axis.map((value) => value + noise * (random() - 0.5));
  });
  const map = smoothed(graph, noisy, SPECTRAL.mapSteps, 0);
  const root = Math.sqrt(graph.degree.length);
  const modes = smoothed(graph, map, SPECTRAL.stepsPerRoot * root, 1 - Math.min(1, SPECTRAL.damping / root));
  return [modes, map].map(squared);
}

/** By block, in fractions of the die, evenly spread along each axis. */
export function spectralPoints(netlist: Netlist, blockCount: number, die: Size, random: Random): Point[] {
  const wires = new SmoothWires(netlist, blockCount, die);
  const coordinates = new Float64Array(2 * blockCount);
  function lengthOf(points: readonly Point[]): number {
    points.forEach(({ x, y }, block) => {
      coordinates[2 * block] = x * die.width;
      coordinates[2 * block + 1] = y * die.height;
    });
    return wires.length(coordinates);
  }
  const hasPads = netlist.nets.some(({ pads }) => pads);
  const orders = firstOrders(hypergraphOf(netlist, blockCount), random).flatMap((axes) => imagesOf(axes, hasPads));
  return leastBy(orders, lengthOf) ?? orders[0];
}

/**
 * In a square design the two modes are equally smooth, so any turn of them comes out, and one that stands on its corner
 * would be wrung into the die. This turns the cloud of blocks until its corners lie on the diagonals. As complex numbers,
 * the fourth powers of four corners all point the same way, and for corners on the diagonals that is to the left.
 */
function squared([first, second]: readonly Float64Array[]): Float64Array[] {
  let real = 0;
  let imaginary = 0;
  first.forEach((x, block) => {
    const y = second[block];
    real += (x * x - y * y) * (x * x - y * y) - 4 * x * x * y * y;
    imaginary += 4 * x * y * (x * x - y * y);
  });
  const angle = -Math.atan2(-imaginary, -real) / 4;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return [
    first.map((x, block) => cos * x - sin * second[block]),
    first.map((x, block) => sin * x + cos * second[block]),
  ];
}

/** Either axis may lie along the die's width. Mirror images differ only if there are pads. */
function imagesOf([first, second]: readonly Float64Array[], hasPads: boolean): Point[][] {
  const orders = [evenlySpread(first, second), evenlySpread(second, first)];
  if (!hasPads) return orders;
  return orders
    .flatMap((points) => [points, points.map(({ x, y }) => ({ x: 1 - x, y }))])
    .flatMap((points) => [points, points.map(({ x, y }) => ({ x, y: 1 - y }))]);
}

/** The two vectors after so many steps towards the smoothest modes. */
function smoothed(graph: Hypergraph, start: readonly Float64Array[], steps: number, momentum: number): Float64Array[] {
  const { degree } = graph;
  const count = degree.length;
  const modes = start.map((mode) => mode.slice());
  const previous = modes.map((mode) => mode.slice());
  const ones = degree.map(() => 1);

  const averaged = new Float64Array(count);
  const dot = (a: Float64Array, b: Float64Array): number => {
    let total = 0;
    for (let block = 0; block < count; block++) total += degree[block] * a[block] * b[block];
    return total;
  };
  /** Makes `mode` orthogonal to `other`. Its former value changes alike, so that the momentum stays true. */
  function projectOut(mode: Float64Array, former: Float64Array, other: Float64Array, itsFormer: Float64Array): void {
    const share = dot(mode, other) / (dot(other, other) || 1);
    for (let block = 0; block < count; block++) {
      mode[block] -= share * other[block];
      former[block] -= share * itsFormer[block];
    }
  }
  for (let step = 0; step < steps; step++) {
    modes.forEach((mode, at) => {
      const former = previous[at];
      average(graph, mode, averaged);
      for (let block = 0; block < count; block++) {
        const next = (1 + momentum) * averaged[block] - momentum * former[block];
        former[block] = mode[block];
        mode[block] = next;
      }
      projectOut(mode, former, ones, ones);
      if (at > 0) projectOut(mode, former, modes[0], previous[0]);
      const norm = Math.sqrt(dot(mode, mode)) || 1;
      for (let block = 0; block < count; block++) {
        mode[block] /= norm;
        former[block] /= norm;
      }
    });
  }
  return modes;
}

/** Cuts the blocks into columns by x, and spaces each column by y. */
export function evenlySpread(xs: Float64Array, ys: Float64Array): Point[] {
  const count = xs.length;
  const perColumn = Math.ceil(Math.sqrt(count));
  const byX = indices(count).sort((a, b) => xs[a] - xs[b]);
  const points: { x: number; y: number }[] = byX.map(() => ({ x: 0, y: 0 }));
  byX.forEach((block, rank) => (points[block].x = (rank + 0.5) / count));
  for (let start = 0; start < count; start += perColumn) {
    const column = byX.slice(start, start + perColumn).sort((a, b) => ys[a] - ys[b]);
    column.forEach((block, rank) => (points[block].y = (rank + 0.5) / column.length));
  }
  return points;
}
