/** The header of a table of power data, and the row of units that may follow it. */
import { POWER_UNITS, TIME_UNITS, type Units } from "../../model/spec.js";

/** What each column may be headed, once units in brackets, case and blanks are gone. */
const HEADINGS = {
  block: /^(block|blockname|name|module|instance)$/,
  supply: /^(supply|voltage|vdd)v?$/,
  delay: /^delay([munp]?s)?$/,
  power: /^power([munp]?w)?$/,
  leakage: /^leakage([munp]?w)?$/,
  variant: /^variant$/,
};
export type Column = keyof typeof HEADINGS;
export const COLUMNS = Object.keys(HEADINGS) as Column[];

export function columnsOf(cells: readonly string[]): (Column | undefined)[] {
  const plain = cells.map((cell) =>
    cell
      .toLowerCase()
      .replace(/[([].*/s, "")
      .replace(/[^a-z]/g, ""),
  );
  return plain.map((cell) => COLUMNS.find((column) => HEADINGS[column].test(cell)));
}

export function isUnitsRow(cells: readonly string[], columns: readonly (Column | undefined)[]): boolean {
  const [supply, delay, power] = (["supply", "delay", "power"] as const).map(
    (column) => cells[columns.indexOf(column)] ?? "",
  );
  return (
    /^[([]?(V|volts?)?[)\]]?$/i.test(supply) &&
    [delay, power].every((cell) => !/\d/.test(cell)) &&
    /\p{L}/u.test(supply + delay + power)
  );
}

/** From cells such as "Delay (ps)", "power_mW" or "[uW]". */
export function unitsIn(cells: readonly string[], columns: readonly (Column | undefined)[]): Units {
  function unitOf<T extends string>(column: Column, known: readonly T[]): T | undefined {
    const text = (cells[columns.indexOf(column)] ?? "")
      .replace(/[\u00B5\u03BC]/g, "u")
      .toLowerCase()
      .replace(column, "");
    return known.find((unit) => unit.toLowerCase() === text.replace(/[^a-z]/g, ""));
  }
  const time = unitOf("delay", TIME_UNITS);
  const power = unitOf("power", POWER_UNITS);
  return { ...(time && { time }), ...(power && { power }) };
}
