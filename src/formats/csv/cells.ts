/** `cells.csv`: the block of each cell. */

import { listSome, quote } from "../../base/names.js";
import type { CellGroups } from "../../model/cell-groups.js";
import type { Design } from "../../model/design.js";
import { errorAt, Faults, type Source } from "../text/source.js";
import { forEachRecord } from "./records.js";
import { formatCsv, withoutFormulaGuard } from "./writer.js";

const LENIENT = { bom: true, skip_records_with_empty_values: true, record_delimiter: ["\r\n", "\n", "\r"] };

export function formatCellsCsv({ blocks }: Design, { instances, blockOf }: CellGroups): string {
  return formatCsv([["instance", "block"], ...instances.map((instance, at) => [instance, blocks[blockOf[at]].name])]);
}

/** By instance: the name of its block. Each must be listed once. */
export function parseCellsCsv(source: Source, instances: readonly string[]): string[] {
  const faults = new Faults();
  const indexOf = new Map(instances.map((instance, at) => [instance, at]));
  const names = instances.map(() => "");
  let columns: number[] | undefined;
  forEachRecord(source, LENIENT, (fields, place) => {
    if (!columns) {
      columns = ["instance", "block"].map((heading) =>
        fields.findIndex((field) => field.trim().toLowerCase() === heading),
      );
      if (columns.includes(-1))
        throw errorAt(place, "this is no list of cells", "Begin it with the line: instance,block");
      return;
    }
    const [instance, block] = columns.map((column) => withoutFormulaGuard(fields[column] ?? ""));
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
