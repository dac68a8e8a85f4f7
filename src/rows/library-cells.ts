/** Cells that have libraries, with their supplies, their sizes from LEF, and the shifters that flip-flops need. */
import type { Size } from "../base/geometry.js";
import { groupedBy } from "../base/grouping.js";
import { indices } from "../base/numbers.js";
import { noEnergy } from "../gates/cell-energy.js";
import { pinName } from "../gates/connectivity.js";
import type { GateGraph } from "../gates/graph.js";
import { addCellEnergy, addShifters, powerIn } from "../gates/power.js";
import { anyCell } from "../model/gates.js";
import type { Originals } from "../model/originals.js";
import { CONVERTING, HIGH, LOW, NOISE, type SuppliedCells, type SupplyGoal } from "./cells.js";
import { type CellContext, chooseLow, timerWithLow, withConverters } from "./low-gates.js";

/** Every master must be in a LEF file, and at most two rows tall. */
export function suppliedGates(
  context: CellContext,
  originals: Originals,
  { cycleTime, isMixed, highOutputs }: SupplyGoal,
): SuppliedCells {
  const { members, high, low } = context;
  const deadline = cycleTime ?? context.timer().shortestPeriod();
  const isLow =
    isMixed && low !== high ? chooseLow(context, deadline, highOutputs) : new Uint8Array(context.gates.typeOf.length);
  const timer = withConverters(timerWithLow(context, isLow), context, isLow, deadline);
  const criticalDelay = timer.shortestPeriod();
  const { circuit } = timer.graph;
  const converting = new Set(circuit.converting);
  const { nets, shifts } = netsOf(
    timer.graph,
    members,
    (driver, sink) => isLow[driver] === 1 && isLow[sink] === 0 && !converting.has(sink),
  );

  const energy = noEnergy();
  for (const instance of members) addCellEnergy(timer.delays, instance, energy);
  addShifters(timer.delays, (driver) => (isLow[driver] ? energy : noEnergy()));

  const site = originals.site as Size;
  const masterOf = new Map(originals.masters.map((master) => [master.name, master]));
  const masters = [
    ...members.map((instance) => anyCell(circuit, circuit.typeOf[instance]).name),
    ...shifts.map(() => circuit.shifters[low][high]?.name ?? ""),
  ];
  const steps = (master: string, extent: keyof Size): number =>
    Math.ceil((masterOf.get(master)?.[extent] ?? 0) / site[extent] - NOISE);
  const classes = Uint8Array.from(masters, (_, cell) =>
    isLow[members[cell]] ? LOW : converting.has(members[cell]) ? CONVERTING : HIGH,
  );
  return {
    site,
    classes,
    nets,
    criticalDelay,
    rowGroup: 2,
    power: powerIn(energy, deadline),
    names: [...members.map((instance) => circuit.instances[instance]), ...shifts.map((pin) => `${pin}/shifter`)],
    shifts: [...members.map(() => undefined), ...shifts],
    widths: Int32Array.from(masters, (master) => steps(master, "width")),
    heights: Uint8Array.from(masters, (master, cell) => (classes[cell] === CONVERTING ? 2 : steps(master, "height"))),
  };
}

/** A shifter cuts its net in two. The shifters follow the members, and each is named by the pin that drives it. */
function netsOf(
  graph: GateGraph,
  members: readonly number[],
  isShifted: (driver: number, sink: number) => boolean,
): { nets: number[][]; shifts: string[] } {
  const { netOf } = graph.circuit;
  const cellOf = new Map(members.map((instance, cell) => [instance, cell]));
  const pins = indices(netOf.length).filter((pin) => netOf[pin] >= 0 && cellOf.has(graph.instanceOf[pin]));
  const shifts: string[] = [];
  const nets = groupedBy(pins, (pin) => netOf[pin]).flatMap((netPins) => {
    const source = graph.driverOf[netOf[netPins[0]]];
    const sides = groupedBy([...new Set(netPins.map((pin) => graph.instanceOf[pin]))], (sink) =>
      isShifted(graph.instanceOf[source], sink),
    );
    const shifter = sides.length > 1 ? [members.length + shifts.push(pinName(graph, source)) - 1] : [];
    return sides.map((side) => [...side.map((instance) => cellOf.get(instance) ?? 0), ...shifter]);
  });
  return { nets: nets.filter(({ length }) => length > 1), shifts };
}
