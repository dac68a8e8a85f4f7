/**
 * The energy that one cell takes in a cycle, and its leakage.
 *
 * Problem: a library gives energies and leakage for each state of a cell's pins, and we know only how often each pin
 * toggles and how long it is high. The pins are taken to be independent, which gives each state a probability.
 *
 * Invariant: on each rail, the energies of an output share out its toggles exactly once.
 *
 * Cost: two table lookups for each of the cell's energies.
 *
 * Source: Liberty's power model, with Najm's transition densities (1993) as the weights of an output's causes.
 */
import type { InternalPowerRule } from "../model/cell-groups.js";
import { type ByEdge, type Cell, type CellEnergy, type Condition, FALL, HIDDEN_STATE, RISE } from "../model/cells.js";
import { lookUp } from "./lookup.js";

/** In pJ a cycle, and the leakage in mW. */
export interface Energy {
  internal: number;
  switching: number;
  leakage: number;
}

export const noEnergy = (): Energy => ({ internal: 0, switching: 0, leakage: 0 });

export interface PinSignal {
  /** In a cycle. */
  readonly toggles: number;
  /** The share of the time for which it is high. */
  readonly high: number;
  readonly slew: ByEdge;
  /** Only an output has one. */
  readonly load: ByEdge;
}

const mean = (pair: ByEdge): number => (pair[RISE] + pair[FALL]) / 2;
const larger = (pair: ByEdge): number => Math.max(pair[RISE], pair[FALL]);

/** `signals` are by pin. A toggle of an output charges half of its load, to `volts` unless the pin has a swing of its own. */
export function addEnergy(
  total: Energy,
  cell: Cell,
  signals: readonly PinSignal[],
  volts: number,
  rule: InternalPowerRule,
): void {
  const isByState = rule === "liberty" && cell.energies.every(({ when }) => when);
  total.internal += isByState
    ? internalByState(cell, signals)
    : internalByShare(cell, signals) / (rule === "liberty" ? 2 : 1);
  if (rule === "liberty" && cell.leakages)
    for (const { when, power } of cell.leakages) total.leakage += power * probabilityOf(when, signals);
  else total.leakage += cell.leakage;
  signals.forEach(({ toggles, load }, pin) => {
    const charged = rule === "liberty" ? larger(load) : mean(load);
    total.switching += (toggles * charged * (cell.pins[pin].swing ?? volts) ** 2) / 2;
  });
}

/** Every toggle takes a rise's and a fall's energy. */
function internalByShare({ energies }: Cell, signals: readonly PinSignal[]): number {
  let energy = 0;
  for (const { pin, related, share, byEdge } of energies)
    for (const table of byEdge)
      energy += share * signals[pin].toggles * lookUp(table, mean(signals[related].slew), mean(signals[pin].load));
  return energy;
}

function internalByState({ energies }: Cell, signals: readonly PinSignal[]): number {
  let energy = 0;
  // By output and rail: the sum of its causes' weights, and that of their weighted energies.
  const causes = new Map<number, { weights: number; energy: number }>();
  for (const own of energies) {
    const { pin, related, rail, when = [] } = own;
    const { toggles } = signals[pin];
    const probability = toggles > 0 ? probabilityOf(when, signals) : 0;
    if (probability === 0) continue;
    if (rail === undefined) {
      energy += toggles * probability * ofToggle(own, signals[pin], signals[pin]);
      continue;
    }
    const key = rail * signals.length + pin;
    const sums = causes.get(key) ?? { weights: 0, energy: 0 };
    const weight = signals[related].toggles * probability;
    sums.weights += weight;
    sums.energy += weight * toggles * ofToggle(own, signals[related], signals[pin]);
    causes.set(key, sums);
  }
  for (const sums of causes.values()) if (sums.weights > 0) energy += sums.energy / sums.weights;
  return energy;
}

/** The mean of a rise and a fall. */
function ofToggle({ byEdge, inverts }: CellEnergy, { slew }: PinSignal, { load }: PinSignal): number {
  const rise = lookUp(byEdge[RISE], slew[inverts ? FALL : RISE], larger(load));
  const fall = lookUp(byEdge[FALL], slew[inverts ? RISE : FALL], larger(load));
  return (rise + fall) / 2;
}

function probabilityOf(condition: Condition, signals: readonly PinSignal[]): number {
  let probability = 0;
  for (const product of condition) {
    let share = 1;
    for (const [pin, value] of product) {
      const high = pin === HIDDEN_STATE ? 0.5 : signals[pin].high;
      share *= value === 1 ? high : 1 - high;
    }
    probability += share;
  }
  return probability;
}
