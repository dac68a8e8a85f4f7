/** The netlist as the first orders of the blocks see it: which blocks each net ties together, and how strongly. */
import type { Netlist } from "../../model/netlist.js";

export interface Hypergraph {
  /** By net: its distinct blocks, and the weight of each one's tie to the net's middle. */
  readonly members: readonly (readonly number[])[];
  readonly weights: readonly number[];
  /** By block. */
  readonly degree: Float64Array;
}

export function hypergraphOf(netlist: Netlist, blockCount: number): Hypergraph {
  const nets = netlist.nets.filter(({ count, pins }) => count > 0 && pins.length > 1);
  const members = nets.map(({ pins }) => [...new Set(pins.map(({ index }) => index))]);
  const weights = nets.map(({ count }, net) => count / Math.max(1, members[net].length - 1));
  const degree = new Float64Array(blockCount);
  members.forEach((blocks, net) => blocks.forEach((block) => (degree[block] += weights[net])));
  return { members, weights, degree };
}

/** Gives each block the weighted mean of the middles of its nets. */
export function average({ members, weights, degree }: Hypergraph, values: Float64Array, means: Float64Array): void {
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
