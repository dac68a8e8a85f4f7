/** Numbers as spreadsheets write them: with a decimal point or comma, and perhaps with separators for thousands. */
import { parseDecimal } from "../text/source.js";

export type DecimalMark = "." | ",";

/** Reads as 1234 and as 1.234 alike. */
const AMBIGUOUS = /^\+?[1-9]\d{0,2}[.,]\d{3}$/;
/** Blanks and apostrophes only ever separate thousands. */
const SPACERS = /(?<=\d)[\s'\u2019](?=\d{3})/g;

/** The decimal mark that a field proves, if it proves one. */
export function markShownBy(field: string): DecimalMark | undefined {
  const marks = field.match(/[.,]/g) as DecimalMark[] | null;
  if (!marks || AMBIGUOUS.test(field)) return undefined;
  const last = marks[marks.length - 1];
  const isRepeated = marks.indexOf(last) < marks.length - 1;
  return isRepeated === (last === ".") ? "," : ".";
}

export function isAmbiguous(field: string): boolean {
  return AMBIGUOUS.test(field);
}

/** Undefined if the field is no number with this decimal mark. */
export function parseNumber(field: string, mark: DecimalMark): number | undefined {
  const [whole, ...fraction] = field.replace(SPACERS, "").split(mark);
  const groups = whole.split(mark === "." ? "," : ".");
  if (groups.length > 1 && !(/^\+?\d{1,3}$/.test(groups[0]) && groups.slice(1).every((group) => /^\d{3}$/.test(group))))
    return undefined;
  return parseDecimal([groups.join(""), ...fraction].join("."));
}
