/** A library's units, and its lookup tables in ps, pF and pJ. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import type { Table } from "../../model/cells.js";
import { parseDecimal } from "../text/source.js";
import { attributeOf, type Group } from "./groups.js";

/** What one of the library's units is, in ours. */
export interface Units {
  readonly time: number;
  readonly load: number;
  readonly volts: number;
  readonly energy: number;
  readonly leakage: number;
}

const PREFIXES: Readonly<Record<string, number>> = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3, "": 1 };
const PICO = 1e12;
const MILLI = 1e3;

/** "10ps" as 1e-11. Undefined if it is not a number, a prefix and this symbol. */
export function quantityIn(text: string, symbol: string): number | undefined {
  const [, figure, prefix] = new RegExp(`^([\\d.]*)\\s*([fpnum]?)${symbol}$`, "i").exec(text.trim()) ?? [];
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
    volts,
    energy: load * volts * volts,
    leakage: MILLI * unit("leakage_power_unit", "w", "1nW"),
  };
}

export function numberOf(group: Group, key: string): number | undefined {
  const text = attributeOf(group, key);
  const value = parseDecimal(text);
  if (text !== undefined && value === undefined)
    throw inputError(`the ${key} ${quote(text)} is no number`, "Correct it", group.file, group.line);
  return value;
}

/** The variables that we look a table up by. A third one, the load of another output, is taken at its least. */
const AXES: Readonly<Record<string, readonly [axis: "x" | "y", unit: "time" | "load"] | undefined>> = {
  input_net_transition: ["x", "time"],
  input_transition_time: ["x", "time"],
  related_pin_transition: ["x", "time"],
  total_output_net_capacitance: ["y", "load"],
  constrained_pin_transition: ["y", "time"],
};

/** `scale` turns its values into our unit. */
export function tableOf(group: Group, templates: ReadonlyMap<string, Group>, units: Units, scale: number): Table {
  const fail = (cause: string, remedy = "Correct the table"): never => {
    throw inputError(cause, remedy, group.file, group.line);
  };
  const numbers = (texts: readonly string[] = []): number[] =>
    texts
      .flatMap((text) => text.split(/[,\s]+/).filter(Boolean))
      .map((word) => parseDecimal(word) ?? fail(`${quote(word)} is no number`));
  const [name = "scalar"] = group.names;
  const template = templates.get(name);
  if (!template && name !== "scalar") fail(`there is no template ${quote(name)}`, "Declare it in this library");

  const values = numbers(group.attributes.get("values"));
  const index = { x: [0], y: [0] };
  const stride = { x: 0, y: 0 };
  let size = 1;
  for (const at of [3, 2, 1]) {
    const variable = template && attributeOf(template, `variable_${at}`);
    if (!template || !variable) continue;
    const points = numbers(group.attributes.get(`index_${at}`) ?? template.attributes.get(`index_${at}`));
    if (points.length === 0 || points.some((point, k) => k > 0 && point <= points[k - 1]))
      fail(`index_${at} of this table does not rise`);
    const known = AXES[variable];
    if (known) {
      index[known[0]] = points.map((point) => point * units[known[1]]);
      stride[known[0]] = size;
    }
    size *= points.length;
  }
  if (values.length !== size) fail(`this table has ${values.length} values, and its indices call for ${size}`);
  return {
    ...index,
    values: index.x.flatMap((_, i) => index.y.map((__, j) => scale * values[i * stride.x + j * stride.y])),
  };
}
