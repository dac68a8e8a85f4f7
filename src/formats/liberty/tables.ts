/** A library's lookup tables, in ps, pF and pJ. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import type { Table } from "../../model/cells.js";
import { attributeOf, type Group, numbersOf } from "./groups.js";
import type { Library } from "./library.js";

/** The variables that we look a table up by. Any other, such as the load of a second output, is taken at its least. */
const AXES = new Map<string, readonly [axis: "x" | "y", unit: "slew" | "dataSlew" | "load"]>([
  ["input_net_transition", ["x", "slew"]],
  ["input_transition_time", ["x", "slew"]],
  ["related_pin_transition", ["x", "slew"]],
  ["total_output_net_capacitance", ["y", "load"]],
  ["constrained_pin_transition", ["y", "dataSlew"]],
]);

/** What turns a table's values into our unit, and the edges whose slews it goes by. */
export interface TableUse {
  readonly unit: number;
  readonly edge: number;
  readonly dataEdge?: number;
}

export function tableOf(group: Group, library: Library, { unit, edge, dataEdge = edge }: TableUse): Table {
  const fail = (cause: string): never => {
    throw inputError(cause, "Correct the table", group.file, group.line);
  };
  const units = { slew: library.slewUnit[edge], dataSlew: library.slewUnit[dataEdge], load: library.units.load };
  const values = numbersOf(group, group.attributes.get("values"));
  const index = { x: [0], y: [0] };
  const stride = { x: 0, y: 0 };
  let size = 1;
  for (const { variable, points, at } of axesOf(group, library).toReversed()) {
    if (points.length === 0 || points.some((point, k) => k > 0 && point <= points[k - 1]))
      fail(`index_${at} of this table does not rise`);
    const known = AXES.get(variable);
    if (known) {
      index[known[0]] = points.map((point) => point * units[known[1]]);
      stride[known[0]] = size;
    }
    size *= points.length;
  }
  if (values.length !== size) fail(`this table has ${values.length} values, and its indices call for ${size}`);
  return {
    ...index,
    values: index.x.flatMap((_, i) => index.y.map((__, j) => unit * values[i * stride.x + j * stride.y])),
  };
}

/** A variable that the table changes with, and that we do not look it up by. */
export function foreignVariable(group: Group, library: Library): string | undefined {
  return axesOf(group, library).find(({ variable, points }) => !AXES.has(variable) && points.length > 1)?.variable;
}

/** Templates for timing and for power may share a name. One of the wrong kind serves if there is no other. */
function axesOf(table: Group, { templates }: Library): { variable: string; points: number[]; at: number }[] {
  const [name = "scalar"] = table.names;
  const [timing, power] = ["lu_table_template", "power_lut_template"].map((type) => templates.get(`${type} ${name}`));
  const template = table.type.endsWith("power") ? (power ?? timing) : (timing ?? power);
  if (!template && name !== "scalar")
    throw inputError(`there is no template ${quote(name)}`, "Declare it in this library", table.file, table.line);
  return [1, 2, 3].flatMap((at) => {
    const variable = template && attributeOf(template, `variable_${at}`);
    const texts = table.attributes.get(`index_${at}`) ?? template?.attributes.get(`index_${at}`);
    return variable ? { variable, points: numbersOf(table, texts), at } : [];
  });
}
