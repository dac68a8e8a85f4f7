/** `cells.csv`: the block of each cell. */

import { listSome, quote } from "../../base/names.js";
import type { CellGroups } from "../../model/cell-groups.js";
import type { Design } from "../../model/design.js";
import { errorAt, Faults, type Source } from "../text/source.js";
import { isRemark, tableIn } from "./records.js";
import { formatCsv, withoutFormulaGuard } from "./writer.js";

const HEADINGS = ["instance", "block"];

const columnsOf = (fields: readonly string[]): number[] =>
  HEADINGS.map((heading) => fields.findIndex((field) => field.toLowerCase().replace(/[^a-z]/g, "") === heading));

export function formatCellsCsv({ blocks }: Design, { instances, blockOf }: CellGroups): string {
  return formatCsv([HEADINGS, ...instances.map((instance, at) => [instance, blocks[blockOf[at]].name])]);
}

/** By instance: the name of its block. Each must be listed once. */
export function parseCellsCsv(source: Source, instances: readonly string[]): string[] {
  const faults = new Faults();
  const indexOf = new Map(instances.map((instance, at) => [instance, at]));
  const names = instances.map(() => "");
  const table = tableIn(source, (fields) => HEADINGS.filter((_, at) => columnsOf(fields)[at] < 0));
  if (table.lacks.length > 0)
    throw errorAt(
      { ...source, line: table.line },
      "this is no list of cells",
      "Begin it with the line: instance,block",
    );
  let columns: number[] | undefined;
  table.forEachRecord((fields, place) => {
    if (!columns) {
      columns = columnsOf(fields);
      return;
    }
    if (isRemark(fields)) return;
    const [instance, block] = columns.map((column) => withoutFormulaGuard((fields[column] ?? "").trim()));
    const at = indexOf.get(instance);
    if (at === undefined)
      faults.error(place, `the design has no cell ${quote(instance)}`, "Give the list that belongs to this design");
    else if (names[at] !== "") faults.error(place, `${quote(instance)} is listed twice`, "Remove one of the two rows");
    else names[at] = block;
  });
  const missing = instances.filter((_, at) => names[at] === "");
  if (missing.length > 0)
    faults.error(source, `no block is given for ${listSome(missing.map(quote), 4)}`, "List every cell");
  faults.throwIfAny();
  return names;
}
