/**
 * The spectral start: a first order of the blocks that has no folds.
 *
 * Problem: descent from a random clump untangles each neighbourhood by itself, and in a large design leaves them
 * twisted against each other. The two smoothest modes of the netlist's Laplacian lay the whole design out at once.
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
import { clamp, indices, leastBy } from "../../base/numbers.js";
import type { Random } from "../../base/random.js";
import type { Netlist } from "../../model/netlist.js";
import { SmoothWires } from "./smooth-wires.js";
import { SPECTRAL } from "./tuning.js";

interface Hypergraph {
  /** By net: its distinct blocks, and the weight of each one's tie to the net's middle. */
  readonly members: readonly (readonly number[])[];
  readonly weights: readonly number[];
  /** By block. */
  readonly degree: Float64Array;
}

/** By block, in fractions of the die, evenly spread along each axis. While `hasTime`, a large design gets further steps. */
export function spectralPoints(
  netlist: Netlist,
  blockCount: number,
  die: Size,
  random: Random,
  hasTime = (): boolean => false,
): Point[] {
  const nets = netlist.nets.filter(({ count, pins }) => count > 0 && pins.length > 1);
  const members = nets.map(({ pins }) => [...new Set(pins.map(({ index }) => index))]);
  const weights = nets.map(({ count }, net) => count / Math.max(1, members[net].length - 1));
  const degree = new Float64Array(blockCount);
  members.forEach((blocks, net) => blocks.forEach((block) => (degree[block] += weights[net])));
  const [first, second] = smoothestModes({ members, weights, degree }, random, hasTime);
  // In a square the two modes are equally smooth, so any turn of them comes out. The right one has the shortest wires.
  const wires = new SmoothWires(netlist, blockCount, die);
  // Without pads, half a turn or a mirror image changes nothing.
  const hasPads = netlist.nets.some(({ pads }) => pads);
  function turned(at: number): Point[] {
    const angle = (2 * Math.PI * at) / SPECTRAL.turnsTried;
    const mirror = at < SPECTRAL.turnsTried ? 1 : -1;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const xs = first.map((value, block) => mirror * (cos * value - sin * second[block]));
    const ys = first.map((value, block) => sin * value + cos * second[block]);
    return evenlySpread(xs, ys);
  }
  const lengthOf = (points: readonly Point[]): number =>
    wires.length(Float64Array.from(points.flatMap(({ x, y }) => [x * die.width, y * die.height])));
  const turns = indices(hasPads ? 2 * SPECTRAL.turnsTried : SPECTRAL.turnsTried / 2);
  return turned(leastBy(turns, (at) => lengthOf(turned(at))) ?? 0);
}

function smoothestModes(graph: Hypergraph, random: Random, hasTime: () => boolean): Float64Array[] {
  const { degree } = graph;
  const count = degree.length;
  const modes = [0, 1].map(() => degree.map(() => random() - 0.5));
  const previous = modes.map((mode) => mode.slice());
  const ones = degree.map(() => 1);

  const averaged = new Float64Array(count);
  const momentum = 1 - Math.min(1, SPECTRAL.damping / Math.sqrt(count));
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
  const steps = SPECTRAL.stepsPerRoot * Math.sqrt(count);
  const mostSteps = steps * clamp(count / SPECTRAL.settlingBlocks, 1, SPECTRAL.mostStepFactor);
  for (let step = 0; step < steps || (step < mostSteps && hasTime()); step++) {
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

/** Gives each block the weighted mean of the middles of its nets. */
function average({ members, weights, degree }: Hypergraph, values: Float64Array, means: Float64Array): void {
  means.fill(0);
  for (let net = 0; net < members.length; net++) {
    const blocks = members[net];
    let total = 0;
    for (let at = 0; at < blocks.length; at++) total += values[blocks[at]];
    const pull = (weights[net] * total) / blocks.length;
    for (let at = 0; at < blocks.length; at++) means[blocks[at]] += pull;
  }
  for (let block = 0; block < means.length; block++)
    means[block] = degree[block] > 0 ? means[block] / degree[block] : 0;
}

/** Cuts the blocks into columns by x, and spaces each column by y. */
function evenlySpread(xs: Float64Array, ys: Float64Array): Point[] {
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
