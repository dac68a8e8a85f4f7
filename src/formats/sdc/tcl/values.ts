/** Every Tcl value is text. This reads and writes that text as a list, a number, a truth value or an index. */
import { quote } from "../../../base/names.js";
import { parseDecimal } from "../../text/source.js";
import { fail } from "./errors.js";
import { closingBrace, unescaped } from "./syntax.js";

/** A whole number is a bigint, and a floating-point one a number. */
export type TclNumber = bigint | number;

const isBlank = (character: string): boolean => " \t\n\r\v\f".includes(character);

export function parseList(text: string): string[] {
  const items: string[] = [];
  for (let at = 0; at < text.length; at++) {
    if (isBlank(text[at])) continue;
    const start = at;
    if (text[start] === "{") {
      at = closingBrace(text, start);
      if (at < 0) fail("unmatched open brace in list");
      items.push(text.slice(start + 1, at++));
    } else if (text[start] === '"') {
      for (at++; text[at] !== '"'; at += text[at] === "\\" ? 2 : 1)
        if (at >= text.length) fail("unmatched open quote in list");
      items.push(unescaped(text.slice(start + 1, at++)));
    } else {
      while (at < text.length && !isBlank(text[at])) at += text[at] === "\\" ? 2 : 1;
      const item = text.slice(start, at);
      items.push(item.includes("\\") ? unescaped(item) : item);
    }
    if (at < text.length && !isBlank(text[at])) fail("a list element in braces or quotes is followed by no space");
  }
  return items;
}

const BLANK_ESCAPES: Readonly<Record<string, string>> = { "\n": "n", "\t": "t", "\r": "r", "\v": "v", "\f": "f" };

export function listItem(item: string, isFirst = false): string {
  const isComment = isFirst && item.startsWith("#");
  if (item && !isComment && !/[\s{}[\]$;"\\]/.test(item)) return item;
  const fitsBraces = closingBrace(`{${item}}`, 0) === item.length + 1 && !item.includes("\\\n");
  if (!fitsBraces) return item.replace(/[ \n\t\r\v\f{}[\]$;"\\]/g, (one) => `\\${BLANK_ESCAPES[one] ?? one}`);
  return isComment || /^$|^["{]|[\s[$;\\]/.test(item) ? `{${item}}` : item.replace(/["\]]/g, "\\$&");
}

export const formatList = (items: readonly string[]): string =>
  items.map((item, at) => listItem(item, at === 0)).join(" ");

export const concatenated = (values: readonly string[]): string =>
  values
    .map((value) => value.trim())
    .filter(Boolean)
    .join(" ");

/** No number has more characters, which keeps arithmetic quick. */
export const MOST_DIGITS = 400;

export function parseNumber(given: string): TclNumber | undefined {
  if (given.length > MOST_DIGITS) return undefined;
  const text = given.trim();
  const [, sign, digits] = /^([-+]?)(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/i.exec(text) ?? [];
  if (digits === undefined)
    return /^[-+]?inf$/i.test(text) ? (text[0] === "-" ? -Infinity : Infinity) : parseDecimal(text);
  const isOctal = /^0\d/.test(digits);
  if (isOctal && /[89]/.test(digits)) return undefined;
  return (sign === "-" ? -1n : 1n) * BigInt(isOctal ? `0o${digits}` : digits);
}

export function formatNumber(value: TclNumber): string {
  if (typeof value === "bigint") return String(value);
  if (!Number.isFinite(value)) return value > 0 ? "Inf" : "-Inf";
  if (Object.is(value, -0)) return "-0.0";
  const size = Math.abs(value);
  if (size >= 1e17 || (size > 0 && size < 1e-4)) return value.toExponential();
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

export const numberIn = (text: string): TclNumber =>
  parseNumber(text) ?? fail(`expected a number but got ${quote(text)}`);

export function integerIn(text: string): bigint {
  const value = parseNumber(text);
  return typeof value === "bigint" ? value : fail(`expected integer but got ${quote(text)}`);
}

export function parseBoolean(text: string): boolean | undefined {
  const value = parseNumber(text);
  if (value !== undefined) return Number(value) !== 0;
  if (/^(t(r(ue?)?)?|y(es?)?|on)$/i.test(text)) return true;
  return /^(f(a(l(se?)?)?)?|no?|off?)$/i.test(text) ? false : undefined;
}

export const booleanIn = (text: string): boolean =>
  parseBoolean(text) ?? fail(`expected boolean value but got ${quote(text)}`);

export const formatBoolean = (value: boolean): string => (value ? "1" : "0");

/** As in `3`, `end` or `end-1`. It may lie outside the `length` items. */
export function indexIn(text: string, length: number): number {
  const [, base, offset = "0"] = /^(end|[-+]?\d+)([-+]-?\d+)?$/.exec(text.trim()) ?? fail(`bad index ${quote(text)}`);
  return (base === "end" ? length - 1 : Number(base)) + Number(offset.replace(/^\+|^--/, ""));
}

/** From the first index to the last, as arguments for `slice`. */
export function rangeIn(first: string, last: string, length: number): [start: number, end: number] {
  const start = Math.max(0, indexIn(first, length));
  return [start, Math.max(start, indexIn(last, length) + 1)];
}

export function pairsIn(items: readonly string[]): [string, string][] {
  if (items.length % 2 === 1) fail("the list must have an even number of elements");
  return Array.from({ length: items.length / 2 }, (_, at) => [items[2 * at], items[2 * at + 1]]);
}

export const compare = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);
