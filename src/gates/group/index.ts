/** Groups the cells of a circuit into blocks, by hierarchy, by connectivity and by the supply that their slack allows. */
import { indices, sum } from "../../base/numbers.js";
import type { CellNets } from "../../model/cell-groups.js";
import { anyCell } from "../../model/gates.js";
import { mergedGroups } from "../../model/problem.js";
import { sharedNets } from "../connectivity.js";
import type { CharacterisedGates } from "../corners.js";
import type { GateGraph } from "../graph.js";
import { instanceSlacks, type Slacks, slacksOf } from "../slack.js";
import { GateTimer } from "../timer.js";
import { type BlockGoal, blockNames, firstClusters, intoBlocks } from "./blocks.js";
import { chooseCorners, type CornerTask, guessWires } from "./choose-corners.js";
import { CORNER_CHOICE, GROUPING } from "./tuning.js";

export interface GateGoal extends BlockGoal, Pick<CornerTask, "cycleTime" | "cornersOf" | "isOver"> {
  readonly wireDelay: number;
  readonly utilisation: number;
}

export interface GateGroups {
  /** By cell: the name of its block, and the corner that it was chosen for. */
  readonly names: readonly string[];
  readonly corners?: ArrayLike<number>;
}

export function groupGates(gates: CharacterisedGates, goal: GateGoal, topName: string): GateGroups {
  const { cycleTime, givenBlock, cornersOf } = goal;
  const { circuit } = gates.graph;
  const timer = new GateTimer(gates.graph);
  const graph = cellNetsOf(timer.graph);
  if (goal.count === 1 && givenBlock.every((block) => block === undefined))
    return { names: graph.instances.map(() => topName) };
  const area = sum(graph.areas) / goal.utilisation;
  const hopDelay = goal.wireDelay * GROUPING.hop * Math.sqrt(area / goal.count);

  guessWires(timer, (cell) => cornersOf(cell)[0], circuit.moduleOf, 0);
  timer.update(cycleTime);
  const slacks = slacksOf(timer, cycleTime);
  const slackOf = instanceSlacks(timer, slacks).map((slack) => Math.min(slack, cycleTime));
  const clusterCount = Math.min(GROUPING.mostClusters, graph.areas.length / GROUPING.clusterCells);
  const mostArea =
    (2 * GROUPING.largest * sum(graph.areas.filter((_, cell) => givenBlock[cell] === undefined))) /
    Math.max(clusterCount, 2 * goal.count);
  const clustering = firstClusters(graph, goal, busOf(gates.graph)).merged({
    familyOf: (cell) => (givenBlock[cell] === undefined ? `${graph.moduleOf[cell]}` : cell),
    count: Math.max(Math.ceil(clusterCount), GROUPING.clusterCells * goal.count),
    liking: (a, b) =>
      Number(a.area + b.area <= mostArea) /
      (1 + Math.abs(slackOf[a.leader] - slackOf[b.leader]) / (GROUPING.slackScale * cycleTime)),
  });

  const regionOf = intoBlocks(clustering, graph, goal, undefined, criticality(slacks, cycleTime)).clusterOf;
  const shifterShare =
    circuit.shifterType === null ? 0 : (CORNER_CHOICE.areaWeight * anyCell(circuit, circuit.shifterType).area) / area;
  const chosen = chooseCorners(timer, {
    ...goal,
    figures: gates.figures,
    limits: gates.limits,
    clustering,
    regionOf,
    hopDelay,
    shifterShare,
  });
  const corners = clustering.clusterOf.map((cluster) => chosen[cluster]);

  guessWires(timer, (cell) => corners[cell], regionOf, 0);
  timer.update(cycleTime);
  const blocks = intoBlocks(
    clustering,
    graph,
    goal,
    (cell) => corners[cell],
    criticality(slacksOf(timer, cycleTime), cycleTime),
  );
  return { names: blockNames(blocks, graph, goal, topName), corners };
}

/** By cell: a number that it shares with all that drive one of its nets, directly or by way of others. */
function busOf(graph: GateGraph): (cell: number) => number {
  const buses = mergedGroups(sharedNets(graph).map(({ drivers }) => drivers));
  const leaderOf = new Map(buses.flatMap((cells) => cells.map((cell) => [cell, cells[0]])));
  return (cell) => leaderOf.get(cell) ?? cell;
}

/** By net: its weight in clustering. A critical net had better stay within a block, where wires take no time. */
function criticality({ nodes, ends }: Slacks, cycleTime: number): (net: number) => number {
  const worst = ends.reduce((a, b) => Math.min(a, b), cycleTime);
  return (net) =>
    1 +
    GROUPING.criticalWeight *
      Math.exp((worst - Math.min(nodes[2 * net], nodes[2 * net + 1])) / (GROUPING.criticalBand * cycleTime));
}

export function cellNetsOf({ circuit, shapes, instanceOf }: GateGraph): CellNets {
  const nets = indices(circuit.netCount).map((): number[] => []);
  circuit.netOf.forEach((net, pin) => net >= 0 && nets[net].push(instanceOf[pin]));
  return {
    areas: circuit.typeOf.map((type) => shapes[type].area),
    moduleOf: circuit.moduleOf,
    modules: circuit.modules,
    instances: circuit.instances,
    macroNames: circuit.typeOf.map((type, at) => (shapes[type].kind === "macro" ? circuit.instances[at] : undefined)),
    nets,
  };
}
