/**
 * Arranges equal blocks in the columns and rows of an array, so that a mesh comes out as the plain grid.
 *
 * Problem: a first order knows roughly where each block of a mesh belongs, but one block in the wrong column shifts a
 * whole row, and no search that moves a block at a time mends that.
 *
 * Invariant: in a perfect mesh each block lies amid its neighbours. So averaging the sites with those of the neighbours
 * and sorting them into columns again leaves the plain grid as it is, and wears the faults of any other down.
 *
 * Cost: a sort for each shape of array, and some tens of sorts for each of the best few.
 */
import type { Point } from "../../base/geometry.js";
import { geometric, indices, sum } from "../../base/numbers.js";
import type { Random } from "../../base/random.js";
import type { Netlist } from "../../model/netlist.js";
import { average, type Hypergraph, hypergraphOf } from "./hypergraph.js";
import { firstOrders } from "./spectral.js";
import { ARRAYS } from "./tuning.js";

export interface ArrayShape {
  readonly columns: number;
  readonly rows: number;
}

export interface ArraySites extends ArrayShape {
  /** By block: its column and its row. */
  readonly sites: readonly Point[];
}

/** The arrangements with the shortest wires, among arrays of these shapes. Each shape must have a site for every block. */
export function arraySites(
  netlist: Netlist,
  count: number,
  shapes: readonly ArrayShape[],
  random: Random,
): ArraySites[] {
  const graph = hypergraphOf(netlist, count);
  return firstOrders(graph, random)
    .flatMap(([xs, ys]) => shapes.flatMap((shape) => [sortedInto(shape, xs, ys), sortedInto(shape, ys, xs)]))
    .map((array) => ({ array, length: lengthOf(graph, array) }))
    .sort((a, b) => a.length - b.length)
    .slice(0, ARRAYS.shapesStraightened)
    .map(({ array }) => straightened(graph, array));
}

/** Cuts the blocks into columns by x, and each column into rows by y. */
function sortedInto({ columns, rows }: ArrayShape, xs: ArrayLike<number>, ys: ArrayLike<number>): ArraySites {
  const byX = indices(xs.length).sort((a, b) => xs[a] - xs[b]);
  const sites = new Array<Point>(xs.length);
  for (let x = 0; x < columns; x++) {
    const column = byX.slice(x * rows, (x + 1) * rows).sort((a, b) => ys[a] - ys[b]);
    column.forEach((block, y) => (sites[block] = { x, y }));
  }
  return { columns, rows, sites };
}

function straightened(graph: Hypergraph, first: ArraySites): ArraySites {
  let best = first;
  let array = first;
  for (let round = 0; round < ARRAYS.rounds; round++) {
    // Wide averaging removes long faults, and narrow averaging then sharpens the rim.
    const steps = geometric(ARRAYS.firstStepsPerColumn * first.columns, 1, round / (ARRAYS.rounds - 1));
    const xs = averaged(
      graph,
      array.sites.map(({ x }) => x),
      steps,
    );
    const ys = averaged(
      graph,
      array.sites.map(({ y }) => y),
      steps,
    );
    array = sortedInto(first, xs, ys);
    if (lengthOf(graph, array) < lengthOf(graph, best)) best = array;
  }
  return best;
}

/** A block on the rim has fewer neighbours, and goes less of the way to their mean. Straight columns then stay straight. */
function averaged(graph: Hypergraph, start: readonly number[], steps: number): Float64Array {
  const { degree } = graph;
  const usualDegree = degree.toSorted()[degree.length >> 1] || 1;
  const values = Float64Array.from(start);
  const means = new Float64Array(values.length);
  for (let step = 0; step < steps; step++) {
    average(graph, values, means);
    for (let block = 0; block < values.length; block++)
      values[block] += Math.min(1, degree[block] / usualDegree) * (means[block] - values[block]);
  }
  return values;
}

/** Each block's distance from the first of its net, in sites. */
function lengthOf({ members, weights }: Hypergraph, { sites }: ArraySites): number {
  const apart = (a: Point, b: Point): number => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
  return sum(members.map((net, at) => weights[at] * sum(net.map((block) => apart(sites[block], sites[net[0]])))));
}
