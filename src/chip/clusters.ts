/** The clusters of cells that change their supply together. */
import { distance } from "../base/geometry.js";
import { groupOf } from "../base/grouping.js";
import { indices, sum } from "../base/numbers.js";
import { sharedNets } from "../gates/connectivity.js";
import { Clustering } from "../gates/group/clusters.js";
import { GROUPING } from "../gates/group/tuning.js";
import { instanceSlacks, slacksOf } from "../gates/slack.js";
import { mergedGroups } from "../model/problem.js";
import type { Draft } from "./draft.js";
import { instancesOn, type Setting } from "./setting.js";
import { SUPPLIES } from "./tuning.js";

export interface SupplyClusters {
  /** By given instance. It is -1 for a buffer that was taken out. */
  readonly clusterOf: Int32Array;
  /** By cluster: its instances, and the corners that they may all have, from the highest supply down. */
  readonly members: readonly (readonly number[])[];
  readonly allowed: readonly (readonly number[])[];
}

/** Cells cluster if they are in one module, share nets, lie near each other and have about the same slack. */
export function supplyClusters(draft: Draft): SupplyClusters {
  const { setting, centres, timer } = draft;
  const { gates, cycleTime, cornersOf } = setting.task;
  const { isRemoved, all } = setting.signals;
  timer.update(cycleTime);
  const slackOf = instanceSlacks(timer, slacksOf(timer, cycleTime)).map((slack) => Math.min(slack, cycleTime));
  const areas = indices(gates.typeOf.length).map((instance) => draft.areaOf(instance));
  const removed = sum(isRemoved);
  const count = Math.ceil(Math.min(SUPPLIES.mostClusters, (areas.length - removed) / SUPPLIES.clusterCells));
  const movableArea = sum(draft.movable().map((instance) => draft.areaOf(instance)));
  const mostArea = (2 * GROUPING.largest * movableArea) / count;
  const standsAlone = (cell: number): boolean => isRemoved[cell] === 1 || setting.firstFloor.fixed.has(cell);
  const nets = all.map((signal) => instancesOn(setting, signal));
  const clustering = Clustering.of({ ...gates, areas, nets }).merged({
    familyOf: (cell) =>
      standsAlone(cell) ? cell : `${gates.moduleOf[cell]} ${setting.fenceOf[cell]} ${cornersOf(cell).join()}`,
    count: count + removed,
    liking: (a, b) =>
      Number(a.area + b.area <= mostArea) /
      (1 +
        Math.abs(slackOf[a.leader] - slackOf[b.leader]) / (SUPPLIES.slackScale * cycleTime) +
        distance(centres[a.leader], centres[b.leader]) / (SUPPLIES.distanceScale * Math.sqrt(movableArea))),
  });

  const leaderOf = Int32Array.from(clustering.clusters.keys());
  const ties = tiedInstances(setting).map((cells) => cells.map((cell) => clustering.clusterOf[cell]));
  for (const group of mergedGroups(ties)) for (const cluster of group) leaderOf[cluster] = group[0];
  const numbers = new Map<number, number>();
  const members: number[][] = [];
  const clusterOf = clustering.clusterOf.map((cluster, cell) => {
    if (isRemoved[cell] === 1) return -1;
    const number = numbers.get(leaderOf[cluster]) ?? members.push([]) - 1;
    numbers.set(leaderOf[cluster], number);
    members[number].push(cell);
    return number;
  });
  const timed = timedClockCells(setting);
  const allowed = members.map((cells) => {
    const common = cornersOf(cells[0]).filter((corner) => cells.every((cell) => cornersOf(cell).includes(corner)));
    // The multipliers do not see the delays of clocks, so a clock tree that is timed stays on its highest supply.
    return cells.some((cell) => timed.has(cell)) ? common.slice(0, 1) : common;
  });
  return { clusterOf, members, allowed };
}

/** The lists of instances that must share a supply: by the spec, as the drivers of one net, or in one fence. */
export function tiedInstances({ task, graph, firstFloor, signals }: Setting): number[][] {
  const lists = [
    ...task.sameSupply,
    ...sharedNets(graph).map(({ drivers }) => drivers),
    ...firstFloor.fences.map(({ cells }) => cells),
  ];
  return lists.map((cells) => cells.filter((cell) => signals.isRemoved[cell] === 0));
}

function timedClockCells({ graph }: Setting): Set<number> {
  const { vertices } = graph.clocks;
  const nets = vertices.filter((vertex) => graph.clocks.isPropagated(vertex)).map(({ node }) => node >> 1);
  return new Set(nets.flatMap((net) => [...groupOf(graph.driversOf, net)].map((pin) => graph.instanceOf[pin])));
}
