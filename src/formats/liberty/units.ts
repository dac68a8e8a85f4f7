/** A library's units, in ps, pF, V, pJ and mW. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { parseDecimal } from "../text/source.js";
import type { Group } from "./groups.js";

/** What one of the library's units is, in ours. */
export interface Units {
  readonly time: number;
  readonly load: number;
  /** In kΩ. */
  readonly resistance: number;
  readonly volts: number;
  readonly energy: number;
  readonly leakage: number;
}

const PREFIXES: Readonly<Record<string, number>> = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3, "": 1, k: 1e3 };
const PICO = 1e12;
const MILLI = 1e3;
const KILO = 1e3;

/** "10ps" as 1e-11. Undefined if it is not a number, a prefix and this symbol. */
export function quantityIn(text: string, symbol: string): number | undefined {
  const [, figure, prefix] = new RegExp(`^([\\d.]*)\\s*([fpnumk]?)${symbol}$`, "i").exec(text.trim()) ?? [];
  return prefix === undefined ? undefined : (parseDecimal(figure) ?? 1) * PREFIXES[prefix.toLowerCase()];
}

export function unitsOf(library: Group): Units {
  function unit(key: string, symbol: string, usual: string): number {
    const text = library.attributes.get(key)?.join("") ?? usual;
    const value = quantityIn(text, symbol);
    if (value) return value;
    throw inputError(`the ${key} ${quote(text)} is no unit`, `Write it as in ${usual}`, library.file, library.line);
  }
  const exact = (value: number): number => Number(value.toPrecision(12));
  const load = exact(PICO * unit("capacitive_load_unit", "f", "1pf"));
  const volts = unit("voltage_unit", "v", "1V");
  return {
    time: exact(PICO * unit("time_unit", "s", "1ns")),
    load,
    resistance: (quantityIn(library.attributes.get("pulling_resistance_unit")?.join("") ?? "", "ohm") ?? KILO) / KILO,
    volts,
    energy: load * volts * volts,
    leakage: MILLI * unit("leakage_power_unit", "w", "1nW"),
  };
}
