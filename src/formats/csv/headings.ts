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

export function columnsOf(fields: readonly string[]): (Column | undefined)[] {
  const plain = fields.map((field) =>
    field
      .toLowerCase()
      .replace(/[([].*/s, "")
      .replace(/[^a-z]/g, ""),
  );
  return plain.map((field) => COLUMNS.find((column) => HEADINGS[column].test(field)));
}

export function isUnitsRow(fields: readonly string[], columns: readonly (Column | undefined)[]): boolean {
  const [supply, delay, power] = (["supply", "delay", "power"] as const).map(
    (column) => fields[columns.indexOf(column)] ?? "",
  );
  return (
    /^[([]?(V|volts?)?[)\]]?$/i.test(supply) &&
    [delay, power].every((field) => !/\d/.test(field)) &&
    /\p{L}/u.test(supply + delay + power)
  );
}

/** From fields such as "Delay (ps)", "power_mW" or "[uW]". */
export function unitsIn(fields: readonly string[], columns: readonly (Column | undefined)[]): Units {
  function unitOf<T extends string>(column: Column, known: readonly T[]): T | undefined {
    const text = (fields[columns.indexOf(column)] ?? "")
      .replace(/[\u00B5\u03BC]/g, "u")
      .toLowerCase()
      .replace(column, "");
    return known.find((unit) => unit.toLowerCase() === text.replace(/[^a-z]/g, ""));
  }
  const time = unitOf("delay", TIME_UNITS);
  const power = unitOf("power", POWER_UNITS);
  return { ...(time && { time }), ...(power && { power }) };
}
