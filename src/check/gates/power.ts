/** Sums the leakage, internal and switching power of gates and shifters. */
import type { Cell } from "../../model/cells.js";
import { total } from "../violation.js";
import { valueOf } from "./constants.js";
import { interpolate, Signals } from "./signals.js";

const mean = ([rise, fall]: readonly number[]): number => (rise + fall) / 2;

/** In mW, at a cycle time in ps. By default, all cells and shifters count. */
export function gatePower(
  signals: Signals,
  cycleTime: number,
  { instances = signals.circuit.instances, shifters = signals.shifters } = {},
): number {
  const { gates, nets } = signals.circuit;
  function toggles(net: number): number {
    const periods = net >= 0 ? nets[net].clocks.map((clock) => gates.constraints.clocks[clock].period) : [];
    if (periods.length > 0) return 2 / Math.min(...periods);
    return valueOf(nets, net) === undefined ? gates.activity : 0;
  }
  /** `rates`, `slews` and `loads` have an entry for each pin of the cell. */
  function powerOf(cell: Cell, corner: number, rates: number[], slews: number[], loads: number[]): number {
    const outputLoad = (pin: number): number => (cell.pins[pin].isOutput ? loads[pin] : 0);
    const internal = cell.energies.map(
      ({ pin, related, share, byEdge }) =>
        share * rates[pin] * total(byEdge.map((table) => interpolate(table, slews[related], outputLoad(pin)))),
    );
    const charged = total(cell.pins.map((_, pin) => rates[pin] * outputLoad(pin)));
    const picojoules =
      total(internal) / (gates.internalPower === "liberty" ? 2 : 1) + (charged * gates.supplies[corner] ** 2) / 2;
    return cell.leakage + (1000 * picojoules) / cycleTime;
  }

  const ofCells = instances.map((instance) =>
    powerOf(
      signals.cellOf(instance),
      signals.cornerOf(instance),
      instance.nets.map(toggles),
      instance.nets.map((_, pin) => mean([0, 1].map((edge) => signals.clockSlew(instance, pin, edge)))),
      instance.nets.map((net) => (net < 0 ? 0 : mean(signals.loads[net]))),
    ),
  );
  const ofShifters = shifters.map(({ net, cell, corner, load }) => {
    const atBoth = (value: number): number[] => cell.pins.map(() => value);
    return powerOf(cell, corner, atBoth(toggles(net)), atBoth(mean(signals.slews[net])), atBoth(mean(load)));
  });
  return total(ofCells) + total(ofShifters);
}
