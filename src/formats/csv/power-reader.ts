/** Reads power data from a spreadsheet: a row for each block and supply, with its delay and power. */

import { inputError } from "../../base/errors.js";
import { listSome, quote, suggestion } from "../../base/names.js";
import type { Design } from "../../model/design.js";
import type { BlockSpec, PartialSpec, Units } from "../../model/spec.js";
import { Faults, type Place, type Source } from "../text/source.js";
import { type Column, COLUMNS, columnsOf, isUnitsRow, unitsIn } from "./headings.js";
import { type DecimalMark, isAmbiguous, markShownBy, parseNumber } from "./numbers.js";
import { isRemark, tableIn } from "./records.js";
import { withoutFormulaGuard } from "./writer.js";

const REQUIRED: readonly Column[] = ["block", "supply", "delay", "power"];
const FIGURES = ["delay", "power", "leakage"] as const;
/** In place of a delay and a power: the block cannot run on this supply. */
const BARRED = /^(-|n\/a)$/i;

type Row = Place & Readonly<Record<Column, string>>;

/** Gives `supplies`, from the highest down, and `blocks`, and the `units` that the header names. */
export function parsePowerCsv(source: Source, design: Design): PartialSpec {
  const faults = new Faults();
  const { rows, delimiter, hasLeakage, units } = readRows(source, faults);
  const numberIn = numberReader(rows, delimiter, faults);
  const names = new Set(design.blocks.map((block) => block.name));
  /** By block, variant and supply. */
  const table = new Map<string, Map<string, Map<number, Row>>>();
  const supplySet = new Set<number>();

  for (const row of rows) {
    const supply = numberIn(row, "supply");
    if (!names.has(row.block)) {
      faults.error(
        row,
        `the design has no block ${quote(row.block)}`,
        `${suggestion(row.block, names)}Correct the name, or check that this file is for ${quote(design.name)}`,
      );
      continue;
    }
    const variants = table.get(row.block) ?? new Map<string, Map<number, Row>>();
    const bySupply = variants.get(row.variant) ?? new Map<number, Row>();
    const earlier = bySupply.get(supply);
    if (earlier && supply > 0)
      faults.error(
        row,
        `${quote(row.block)} at ${supply} V was already given on line ${earlier.line}`,
        "Remove one of the two rows",
      );
    table.set(row.block, variants.set(row.variant, bySupply.set(supply, row)));
    faults.limit(row, "supplies", supplySet.add(supply).size);
  }
  faults.throwIfAny();

  const supplies = [...supplySet].sort((a, b) => b - a);
  function curveOf(bySupply: ReadonlyMap<number, Row>): { delay: number[]; power: number[]; leakage?: number[] } {
    const [first] = bySupply.values();
    const missing = supplies.filter((supply) => !bySupply.has(supply));
    if (missing.length > 0)
      faults.error(
        first,
        `${quote(first.block)} has no row for ${missing.join(", ")} V`,
        'Add one, with "-" as its delay and power if it cannot run there',
      );
    const [delay, power, leakage] = FIGURES.map((column) =>
      supplies
        .map((supply) => bySupply.get(supply))
        .map((row) => (row && !isBarred(row) && (column !== "leakage" || row.leakage) ? numberIn(row, column) : 0)),
    );
    return { delay, power, ...(hasLeakage && { leakage }) };
  }
  const blocks = new Map<string, BlockSpec>();
  for (const [name, variants] of table) {
    const [[baseName, base], ...others] = [...variants].sort(([a], [b]) => Number(b === "") - Number(a === ""));
    if (baseName !== "")
      faults.error(
        [...base.values()][0],
        `${quote(name)} has only named variants`,
        "Leave the variant empty in the rows of its usual one",
      );
    const barred = supplies.filter((supply) =>
      [...variants.values()].some((bySupply) => isBarred(bySupply.get(supply))),
    );
    const variantCurves = others.map(([variant, bySupply]) => ({ name: variant, ...curveOf(bySupply) }));
    blocks.set(name, {
      ...curveOf(base),
      ...(barred.length > 0 && { barred }),
      ...(others.length > 0 && { variants: variantCurves }),
    });
  }
  faults.throwIfAny();
  return { supplies, blocks, ...(Object.keys(units).length > 0 && { units }) };
}

function isBarred(row: Row | undefined): boolean {
  return row !== undefined && BARRED.test(row.delay) && BARRED.test(row.power);
}

/** One decimal mark holds for the whole file, and is read off the fields that show it beyond doubt. */
function numberReader(rows: readonly Row[], delimiter: string, faults: Faults): (row: Row, column: Column) => number {
  const fieldIn = (row: Row, column: Column): string =>
    column === "supply" ? row.supply.replace(/\s?V$/i, "") : row[column];
  const shown = rows.flatMap((row) =>
    (["supply", ...FIGURES] as const).flatMap((column) => markShownBy(fieldIn(row, column)) ?? []),
  );
  const commas = shown.filter((mark) => mark === ",").length;
  const mark: DecimalMark = commas > shown.length - commas ? "," : ".";
  return (row, column) => {
    const field = fieldIn(row, column);
    const value = parseNumber(field, mark);
    if (shown.length === 0 && isAmbiguous(field) && !(delimiter === "," && field.includes("."))) {
      faults.error(
        row,
        `the ${column} ${quote(field)} may have a decimal mark or a thousands separator`,
        "Write it without the separator, or with a fourth decimal",
      );
    } else if (value === undefined || value < 0 || (value === 0 && column === "supply")) {
      faults.error(
        row,
        `the ${column} of ${quote(row.block)} is ${quote(field)}`,
        `Give a number ${column === "supply" ? "above 0" : "of 0 or more"}, with "${mark}" as its decimal mark`,
      );
    }
    return value ?? 0;
  };
}

function readRows(
  source: Source,
  faults: Faults,
): { rows: Row[]; delimiter: string; hasLeakage: boolean; units: Units } {
  const { file } = source;
  const table = tableIn(source, (fields) => {
    const named = columnsOf(fields);
    return REQUIRED.filter((column) => !named.includes(column));
  });
  const { line: headerLine, delimiter, lacks } = table;
  if (lacks.length > 0)
    throw inputError(
      `no header names the column ${listSome(lacks)}`,
      `Head the columns ${REQUIRED.join(", ")}`,
      file,
      headerLine,
    );

  let columns: (Column | undefined)[] | undefined;
  const rows: Row[] = [];
  let units: Units = {};
  function onRecord(fields: string[], place: Place): void {
    if (!columns) {
      columns = columnsOf(fields);
      units = unitsIn(fields, columns);
      const repeated = columns.find((column, at) => column && columns?.indexOf(column) !== at);
      if (repeated) faults.error(place, `two columns hold the ${repeated}`, "Rename or remove one of the two");
    } else if (fields.slice(columns.length).some(Boolean)) {
      faults.error(
        place,
        "this row has more cells than the header",
        `Put quotes around cells that hold ${quote(delimiter)}`,
      );
    } else if (rows.length === 0 && isUnitsRow(fields, columns)) {
      units = { ...units, ...unitsIn(fields, columns) };
    } else if (!isRemark(fields)) {
      const fieldOf = (column: Column): string => withoutFormulaGuard(fields[columns?.indexOf(column) ?? -1] ?? "");
      const entries = COLUMNS.map((column) => [column, fieldOf(column)]);
      faults.limit(place, "pins", rows.push({ ...place, ...Object.fromEntries(entries) } as Row));
    }
  }

  table.forEachRecord(onRecord);
  if (rows.length === 0)
    faults.error({ file, line: headerLine }, "there are no rows below the header", "Add one for each block and supply");
  faults.throwIfAny();
  return { rows, delimiter, hasLeakage: columns?.includes("leakage") ?? false, units };
}
