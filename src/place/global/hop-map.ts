/**
 * A map of the blocks on which their distances resemble the numbers of nets between them.
 *
 * Problem: where nets are local, as in a mesh, the number of hops between two blocks tells how far apart they belong.
 * The hops to a few pivots on the rim then locate every block, as beacons do. The map is rough in detail, but has no
 * fold or twist, and shows a long design as long.
 *
 * Cost: a breadth-first search for each pivot.
 *
 * Source: Brandes and Pich, Eigensolver methods for progressive multidimensional scaling of large data (2006).
 */
import { indices, leastBy, sum } from "../../base/numbers.js";
import type { Random } from "../../base/random.js";
import type { Hypergraph } from "./hypergraph.js";
import { HOP_MAP } from "./tuning.js";

/** Two coordinates by block, the longer axis first. Blocks that the pivots cannot reach all lie in one place. */
export function hopMap(graph: Hypergraph, random: Random): Float64Array[] {
  const columns = doublyCentred(hopsFromPivots(graph).map((hops) => hops.map((count) => count * count)));
  const products = columns.map((a) => columns.map((b) => dot(a, b)));
  const axes: number[][] = [];
  while (axes.length < 2) axes.push(leadingEigenvector(products, axes, random));
  return axes.map((axis) =>
    graph.degree.map((_, block) => axis.reduce((total, share, pivot) => total + share * columns[pivot][block], 0)),
  );
}

/** By pivot, then by block. Each pivot is the block farthest from those before it. */
function hopsFromPivots({ members, degree }: Hypergraph): Float64Array[] {
  const blocks = indices(degree.length);
  const netsOf = blocks.map((): (readonly number[])[] => []);
  for (const net of members) if (net.length <= HOP_MAP.largestNet) for (const block of net) netsOf[block].push(net);

  function hopsFrom(pivot: number): Float64Array {
    const hops = new Float64Array(blocks.length);
    const queue = [pivot];
    for (const block of queue) {
      for (const net of netsOf[block]) {
        for (const other of net) {
          if (other === pivot || hops[other] > 0) continue;
          hops[other] = hops[block] + 1;
          queue.push(other);
        }
      }
    }
    return hops;
  }

  let nearest = hopsFrom(leastBy(blocks, (block) => -netsOf[block].length) ?? 0);
  return indices(HOP_MAP.pivots).map((at) => {
    const hops = hopsFrom(leastBy(blocks, (block) => -nearest[block]) ?? 0);
    nearest = at === 0 ? hops : nearest.map((count, block) => Math.min(count, hops[block]));
    return hops;
  });
}

/** The same table, with a mean of 0 in each column and each row. */
function doublyCentred(columns: readonly Float64Array[]): Float64Array[] {
  const rowMeans = columns[0].map((_, row) => sum(columns.map((column) => column[row])) / columns.length);
  return columns.map((column) => {
    const mean = (sum(column) - sum(rowMeans)) / column.length;
    return column.map((value, row) => value - rowMeans[row] - mean);
  });
}

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

/** By power iteration, among the vectors that are orthogonal to the `known` ones. */
function leadingEigenvector(matrix: readonly number[][], known: readonly number[][], random: Random): number[] {
  let vector = matrix.map(() => random() - 0.5);
  for (let step = 0; step < HOP_MAP.powerSteps; step++) {
    vector = matrix.map((row) => dot(row, vector));
    for (const other of known) {
      const share = dot(vector, other);
      vector = vector.map((value, at) => value - share * other[at]);
    }
    const norm = Math.sqrt(dot(vector, vector)) || 1;
    vector = vector.map((value) => value / norm);
  }
  return vector;
}
