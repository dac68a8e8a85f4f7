/** Cuts CSV text into records, and knows their lines. */
import { CsvError, type Options, parse } from "csv-parse/sync";
import { inputError } from "../../base/errors.js";
import type { Place, Source } from "../text/source.js";

/** Records may differ in length. `linesBefore` counts the lines of the file that were cut off before `text`. */
export function forEachRecord(
  { file, text }: Source,
  { linesBefore = 0, ...options }: Options & { readonly linesBefore?: number },
  take: (fields: string[], place: Place) => void,
): void {
  const onRecord: Options["on_record"] = (fields, { lines }) => void take(fields, { file, line: linesBefore + lines });
  try {
    parse(text, { ...options, relax_column_count: true, on_record: onRecord });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const remedy = "Check the quotes, and that the file is complete";
    throw inputError("a quoted cell is not closed properly", remedy, file, linesBefore + Number(error.lines));
  }
}
