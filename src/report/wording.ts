/** Numbers as people read them. */
import type { Size } from "../base/geometry.js";
import { roundTo } from "../base/numbers.js";
import { ROUNDING } from "../check/violation.js";
import type { Design } from "../model/design.js";
import { GATE_UNITS } from "../model/gates.js";
import type { Spec } from "../model/spec.js";

const DIGITS = 5;

/** With thousands separators, and about five significant digits. */
export function figure(value: number): string {
  if (Math.abs(value) < 1000 || Math.abs(value) >= 1e15) return String(roundTo(value, DIGITS));
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** The verifier lets a path be late by a rounding error, so that much reads as no slack. Any greater miss stays negative. */
export function withoutRoundingError(slack: number, cycleTime: number): number {
  return slack < 0 && slack >= -ROUNDING * cycleTime ? 0 : slack;
}

export function percent(share: number, decimals = 1): string {
  return `${(100 * share).toFixed(decimals)}%`;
}

/** Whole volts get a decimal, so that 1.0 lines up with 1.2. */
export function volts(supply: number): string {
  return `${Number.isInteger(supply) ? supply.toFixed(1) : supply} V`;
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** The units to show. One that neither the spec nor the design's format gives is empty. */
export type Symbols = Readonly<Record<"length" | "area" | "time" | "power", string>>;

export const GATE_SYMBOLS: Symbols = { length: "µm", area: "µm²", time: "ps", power: "mW" };

export function symbolsOf({ def, gates }: Design, spec: Pick<Spec, "units">): Symbols {
  const units = gates ? GATE_UNITS : spec.units;
  const symbol = (unit = ""): string => unit.replace(/^u/, "µ");
  const length = symbol(def ? "um" : units?.length);
  return { length, area: length && `${length}²`, time: symbol(units?.time), power: symbol(units?.power) };
}

export function quantity(value: number, unit: string): string {
  return `${figure(value)} ${unit}`.trim();
}

export function dimensions({ width, height }: Size, unit: string): string {
  return `${figure(width)} x ${quantity(height, unit)}`;
}

/** For the head of a column or an axis. */
export function heading(name: string, unit: string): string {
  return unit ? `${name} (${unit})` : name;
}
