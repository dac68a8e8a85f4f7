/** Timing without clocks: every path has one cycle, and a block starts when its last input arrives. */
import { groupByKey, groupOf } from "../../base/grouping.js";
import { indices } from "../../base/numbers.js";
import { withBlockDelays } from "../block-delays.js";
import { essentialWires } from "../essential.js";
import { bound, CYCLE_END, CYCLE_START, type Inequalities } from "../inequalities.js";
import type { BlockModel, DelayTimer } from "../model.js";
import { type WireGraph, wireGraph } from "../wire-graph.js";
import { CombinationalTimer } from "./timer.js";

export function combinationalModel(graph: WireGraph): BlockModel {
  const newTimer = (): DelayTimer => new CombinationalTimer(graph);
  const model: BlockModel = {
    ...graph,
    ...withBlockDelays({
      ...graph,
      newTimer,
      inequalities: () => inequalitiesOf(graph),
      onwardWires: () => graph.wires,
    }),
    newTimer,
    essential: (problem) => combinationalModel(wireGraph(essentialWires(problem, graph), graph)),
    forAnyCycleTime: () => combinationalModel({ ...graph, requiredMargin: graph.requiredMargin.map(() => 0) }),
    forRestart: () => model,
  };
  return model;
}

function inequalitiesOf(graph: WireGraph): Inequalities {
  const { driver, sink, fanIn, fanOut, release, requiredMargin, blockCount } = graph;
  const rows = graph.wires.map((_, wire) => ({ ...bound(driver[wire], sink[wire], 0), wire }));
  for (const block of graph.order) {
    if (release[block] > 0 || groupOf(fanIn, block).length === 0) rows.push(bound(CYCLE_START, block, release[block]));
    if (requiredMargin[block] > 0 || groupOf(fanOut, block).length === 0)
      rows.push(bound(block, CYCLE_END, requiredMargin[block]));
  }
  const blockOf = indices(blockCount);
  return { blockOf, nodesOf: groupByKey(blockOf, blockCount), rows, mayStartEarly: false };
}
