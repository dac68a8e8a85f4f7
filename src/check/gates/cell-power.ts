/** The power of one cell or shifter, from what happens at its pins. */
import type { InternalPowerRule } from "../../model/cell-groups.js";
import type { Cell, CellEnergy, Condition } from "../../model/cells.js";
import { total } from "../violation.js";
import { interpolate } from "./signals.js";

export interface PinState {
  /** Toggles in a cycle, and the share of the time at 1. */
  readonly rate: number;
  readonly duty: number;
  /** Each for a rise and a fall. The load counts only at an output. */
  readonly slews: readonly number[];
  readonly loads: readonly number[];
}

export interface PowerSetting {
  readonly rule: InternalPowerRule;
  readonly volts: number;
  /** In ps. */
  readonly cycleTime: number;
}

const mean = (values: readonly number[]): number => total(values) / values.length;

/** In mW. */
export function cellPower(cell: Cell, states: readonly PinState[], { rule, volts, cycleTime }: PowerSetting): number {
  const loads = states.map((state, pin) =>
    !cell.pins[pin].isOutput ? 0 : rule === "liberty" ? Math.max(...state.loads) : mean(state.loads),
  );
  // A state inside the cell has a negative number in place of a pin.
  const dutyOf = (pin: number): number => (pin < 0 ? 0.5 : states[pin].duty);
  const chanceOf = (when: Condition = []): number =>
    total(
      when.map((product) =>
        product.reduce((chance, [pin, value]) => chance * (value ? dutyOf(pin) : 1 - dutyOf(pin)), 1),
      ),
    );
  const claimOf = ({ related, when }: CellEnergy): number => states[related].rate * chanceOf(when);
  const allClaims = new Map<string, number>();
  for (const energy of cell.energies) {
    const key = `${energy.pin} ${energy.rail}`;
    allClaims.set(key, (allClaims.get(key) ?? 0) + claimOf(energy));
  }

  function perToggle(energy: CellEnergy): number {
    const { pin, related, share, byEdge, when, rail, inverts } = energy;
    if (rule === "opensta" || !when) {
      const both = total(
        byEdge.map((table) =>
          interpolate(table, mean(states[related].slews), mean(cell.pins[pin].isOutput ? states[pin].loads : [0])),
        ),
      );
      return share * (rule === "opensta" ? both : both / 2);
    }
    const { slews } = states[rail === undefined ? pin : related];
    const either = mean(byEdge.map((table, edge) => interpolate(table, slews[inverts ? 1 - edge : edge], loads[pin])));
    if (rail === undefined) return chanceOf(when) * either;
    const claim = claimOf(energy);
    return claim > 0 ? (either * claim) / (allClaims.get(`${pin} ${rail}`) ?? claim) : 0;
  }

  const internal = total(cell.energies.map((energy) => states[energy.pin].rate * perToggle(energy)));
  const switching = total(
    cell.pins.map(({ swing = volts }, pin) => (states[pin].rate * loads[pin] * swing * swing) / 2),
  );
  const byState = rule === "liberty" ? cell.leakages : undefined;
  const leakage = byState ? total(byState.map(({ when, power }) => power * chanceOf(when))) : cell.leakage;
  return leakage + (1000 * (internal + switching)) / cycleTime;
}
