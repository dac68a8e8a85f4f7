/** The figures of a draft, from the tables of its cells and the true loads of its wires. */
import { areaOf } from "../base/geometry.js";
import { sum } from "../base/numbers.js";
import { noEnergy } from "../gates/cell-energy.js";
import { addCellEnergy, powerIn } from "../gates/power.js";
import type { ChipMetrics } from "../model/placed-chip.js";
import { Draft } from "./draft.js";
import type { Floor } from "./task.js";

export type Powers = Pick<ChipMetrics, "power" | "clockPower">;

export function powersOf({ live, delays, setting }: Draft): Powers {
  const all = noEnergy();
  const ofClocks = noEnergy();
  delays.update();
  for (const instance of live) {
    addCellEnergy(delays, instance, all);
    const { netOf, firstPin } = delays.graph.circuit;
    const nets = netOf.slice(firstPin[instance], firstPin[instance + 1]);
    if (nets.some((net) => delays.graph.clockOf[net] >= 0))
      addCellEnergy(delays, instance, ofClocks, { onlyClocks: true });
  }
  const { cycleTime } = setting.task;
  return { power: powerIn(all, cycleTime), clockPower: powerIn({ ...ofClocks, leakage: 0 }, cycleTime) };
}

export function metricsOf(draft: Draft, { die }: Floor): ChipMetrics {
  const { live, delays, setting } = draft;
  const added = live.filter((instance) => draft.isAdded(instance));
  const shifters = added.filter((instance) => setting.models.isShifter(delays.typeOf[instance])).length;
  const inRows = live.filter((instance) => delays.cellAt(instance).kind !== "macro");
  return {
    criticalDelay: new Draft(setting, draft.cells, 0).timer.shortestPeriod(),
    ...powersOf(draft),
    hpwl: draft.wirelength(),
    area: areaOf(die),
    cellArea: sum(inRows.map((instance) => draft.areaOf(instance))),
    shifters,
    buffers: added.length - shifters,
  };
}
