/**
 * Draws isolated blocks to the others. A block that faces no other across a small gap is an island whatever its supply,
 * so under a limit on islands, each such group is slid towards the nearest block of the rest.
 */
import { centreOf, distance } from "../../base/geometry.js";
import { leastBy, sum } from "../../base/numbers.js";
import type { Pin } from "../../model/design.js";
import type { Layout } from "../../model/layout.js";
import type { WeightedNet } from "../../model/netlist.js";
import { trueLayout } from "../../model/true-layout.js";
import { findIslands } from "../../place/islands.js";
import { redistribute } from "../../place/whitespace/redistribute.js";
import type { Estimates } from "../search/estimates.js";
import type { Run } from "../setup/run.js";
import { CLOSURE } from "./tuning.js";

export function gathered({ context, workload, pace }: Run, estimates: Estimates, start: Layout): Layout {
  const { problem, netlist } = context;
  const pull = 1 + sum(estimates.netWeights);
  const pinOn = (index: number): Pin => ({ on: "block", index, dx: 0, dy: 0, output: false });
  const pseudoNets: WeightedNet[] = [];
  let layout = start;
  for (let round = 0; round < CLOSURE.mostGatherings; round++) {
    pace.advance(round / CLOSURE.mostGatherings);
    const { blocks } = trueLayout(problem, layout);
    const groups = findIslands(problem, blocks, new Int32Array(blocks.length)).sort((a, b) => b.length - a.length);
    if (groups.length === 1) break;
    groups.slice(1).forEach((group, at) => {
      const larger = groups.slice(0, at + 1).flat();
      const apart = (a: number, b: number): number => distance(centreOf(blocks[a]), centreOf(blocks[b]));
      const pairs = group.map((block) => [block, leastBy(larger, (other) => apart(block, other)) ?? 0]);
      pseudoNets.push({ pins: (leastBy(pairs, ([a, b]) => apart(a, b)) ?? []).map(pinOn), pads: undefined, count: 0 });
    });
    const weights = { nets: [...estimates.netWeights, ...pseudoNets.map(() => pull)], detours: [] };
    const nets = [...netlist.nets, ...pseudoNets];
    layout = redistribute(problem, { ...netlist, nets }, weights, layout, workload.slides + 1);
  }
  return layout;
}
