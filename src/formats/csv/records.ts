/** Cuts CSV text into records, and knows their lines. */
import { CsvError, type Options, parse } from "csv-parse/sync";
import { inputError } from "../../base/errors.js";
import type { Place, Source } from "../text/source.js";

/** A title may take this many lines above the header. */
const MOST_TITLE_LINES = 50;
const DELIMITERS = [",", ";", "\t", "|"];
const LENIENT = { trim: true, relax_quotes: true, skip_empty_lines: true, record_delimiter: "\n" };

export interface Table {
  /** The line of its header, and the columns that this does not name. */
  readonly line: number;
  readonly lacks: readonly string[];
  readonly delimiter: string;
  /** The header comes first. */
  readonly forEachRecord: (take: (fields: string[], place: Place) => void) => void;
}

/** The header is the first line that lacks the fewest columns, with whichever delimiter makes it do so. */
export function tableIn({ file, text: given }: Source, lackingIn: (fields: string[]) => string[]): Table {
  const text = given.replace(/\r\n?/g, "\n");
  const lines = text.split("\n", MOST_TITLE_LINES);
  const [header] = lines
    .flatMap((line, at) =>
      DELIMITERS.map((delimiter) => ({
        line: at + 1,
        delimiter,
        lacks: lackingIn(line.slice(0, 10_000).split(delimiter)),
      })),
    )
    .sort((a, b) => a.lacks.length - b.lacks.length);
  const linesBefore = header.line - 1;
  const start = lines.slice(0, linesBefore).reduce((offset, line) => offset + line.length + 1, 0);
  const options = { ...LENIENT, delimiter: header.delimiter, linesBefore };
  return { ...header, forEachRecord: (take) => forEachRecord({ file, text: text.slice(start) }, options, take) };
}

/** Whether a record is empty, or only a comment. */
export function isRemark(fields: readonly string[]): boolean {
  return !fields.slice(1).some(Boolean) && (fields[0] === "" || fields[0].startsWith("#"));
}

/** Records may differ in length. `linesBefore` counts the lines of the file that were cut off before `text`. */
function forEachRecord(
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
