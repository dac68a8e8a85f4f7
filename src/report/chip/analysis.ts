/** What the report, the picture and the page tell of a placed chip. It is timed once, with the loads of its wires. */
import { groupOf } from "../../base/grouping.js";
import { indices } from "../../base/numbers.js";
import type { GateGraph } from "../../gates/graph.js";
import { powerIn } from "../../gates/power.js";
import { instanceSlacks, slacksOf } from "../../gates/slack.js";
import { PathTracer } from "../../gates/trace.js";
import { type CriticalPath, criticalPathOf, energyOf, type EnergyTotals, energyTotals } from "../gate-facts.js";
import { type ChipSubject, type ShownCell, shownCells } from "./cells.js";
import { placedTimer } from "./placed-timer.js";

export interface TimedCell extends ShownCell {
  /** The path of its module. An added cell is in the top one, "". */
  readonly module: string;
  /** It is Infinity if no timed path passes. */
  readonly slack: number;
  /** With that of the nets that it drives. */
  readonly power: number;
}

/** An end of a net or a path is the index of a cell of the placement, or `~index` for a pin. */
export interface ChipAnalysis extends ChipSubject, EnergyTotals, CriticalPath {
  readonly cells: readonly TimedCell[];
  readonly nets: readonly (readonly [drivers: readonly number[], sinks: readonly number[]])[];
  /** By step of the critical path. */
  readonly pathEnds: readonly number[];
}

export function analyseChip(subject: ChipSubject): ChipAnalysis {
  const { netlist, placement, rejected } = subject;
  const { cycleTime } = placement;
  const shown = shownCells(subject);
  const timer = placedTimer(subject, shown);
  const { circuit } = timer.graph;
  const critical = criticalPathOf(timer, new PathTracer(timer));
  timer.update(cycleTime);
  const slacks = instanceSlacks(timer, slacksOf(timer, cycleTime));

  const instanceByName = new Map(circuit.instances.map((name, instance) => [name, instance]));
  const instances = shown.map(({ name }) => instanceByName.get(name) as number);
  const cellOf = new Int32Array(circuit.instances.length);
  instances.forEach((instance, cell) => (cellOf[instance] = cell));
  const energies = instances.map((instance) => [instance, energyOf(timer.delays, instance)] as const);
  function addedKind(instance: number): "shifter" | "buffer" | undefined {
    const { role } = shown[cellOf[instance]];
    return role === "shifter" || role === "buffer" ? role : undefined;
  }

  return {
    netlist,
    placement,
    rejected,
    cells: energies.map(([instance, energy], cell) => ({
      ...shown[cell],
      module: circuit.modules[circuit.moduleOf[instance]],
      slack: slacks[instance],
      power: powerIn(energy, cycleTime),
    })),
    nets: netsOf(timer.graph, cellOf),
    ...energyTotals(timer.delays, energies, addedKind),
    ...critical,
    pathEnds: critical.path.map(({ instance, port = 0 }) => (instance === undefined ? ~port : cellOf[instance])),
  };
}

function netsOf({ circuit, driversOf, sinksOf, instanceOf }: GateGraph, cellOf: Int32Array): ChipAnalysis["nets"] {
  const cellsAt = (pins: Int32Array): number[] => Array.from(pins, (pin) => cellOf[instanceOf[pin]]);
  const nets = indices(circuit.netCount).map(
    (net) => [cellsAt(groupOf(driversOf, net)), cellsAt(groupOf(sinksOf, net))] as const,
  );
  circuit.ports.forEach(({ net, isInput, isOutput }, port) => {
    if (net >= 0 && isInput) nets[net][0].push(~port);
    if (net >= 0 && isOutput) nets[net][1].push(~port);
  });
  return nets.filter(([drivers, sinks]) => drivers.length > 0 && sinks.length > 0);
}
