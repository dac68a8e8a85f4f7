/** Sums the leakage, internal and switching power of gates and shifters. */
import { total } from "../violation.js";
import { cellPower, type PinState } from "./cell-power.js";
import { valueOf } from "./constants.js";
import type { Signals } from "./signals.js";

/** In mW, at a cycle time in ps. By default, all cells and shifters count, and data toggles. */
export function gatePower(
  signals: Signals,
  cycleTime: number,
  { instances = signals.circuit.instances, shifters = signals.shifters, isDataStill = false } = {},
): number {
  const { gates, nets } = signals.circuit;
  const { activities, supplies, internalPower: rule } = gates;
  const isOpen = (net: number): boolean => net < 0 && valueOf(nets, net) === undefined;
  function stateOf(net: number): Pick<PinState, "rate" | "duty"> {
    const value = valueOf(nets, net);
    if (value !== undefined) return { rate: 0, duty: activities ? Number(value) : 0.5 };
    const periods = net >= 0 ? nets[net].clocks.map((clock) => gates.constraints.clocks[clock].period) : [];
    const assumed = periods.length > 0 ? 2 / Math.min(...periods) : gates.activity;
    const rate = isDataStill && periods.length === 0 ? 0 : (activities?.toggles[net] ?? assumed);
    return { rate, duty: activities?.high[net] ?? 0.5 };
  }

  const ofCells = instances.map((instance) => {
    const cell = signals.cellOf(instance);
    // Under recorded activities, an open output toggles as the first connected one does.
    const standIn = activities && instance.nets.find((net, pin) => net >= 0 && cell.pins[pin].isOutput);
    const states = instance.nets.map((net, pin) => ({
      rate: stateOf(isOpen(net) && cell.pins[pin].isOutput ? (standIn ?? net) : net).rate,
      duty: stateOf(net).duty,
      slews: [0, 1].map((edge) => signals.clockSlew(instance, pin, edge)),
      loads: net < 0 ? [0, 0] : signals.loads[net],
    }));
    return cellPower(cell, states, { rule, cycleTime, volts: supplies[signals.cornerOf(instance)] });
  });
  const ofShifters = shifters.map(({ net, cell, sinkCorner, load }) => {
    const states = cell.pins.map(() => ({ ...stateOf(net), slews: signals.slews[net], loads: load }));
    return cellPower(cell, states, { rule, cycleTime, volts: supplies[sinkCorner] });
  });
  return total(ofCells) + total(ofShifters);
}
