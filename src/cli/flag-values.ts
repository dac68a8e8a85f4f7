/** Parsers for the values of flags. All flags are read as text, because yargs would let NaN through as a number. */
import { inputError } from "../base/errors.js";
import type { Size } from "../base/geometry.js";
import { quote } from "../base/names.js";
import { parseDecimal } from "../formats/text/source.js";

export function rejectFlag(flag: string, text: string, example: string): never {
  throw inputError(`--${flag} cannot be ${quote(text)}`, `Write it like --${flag} ${example}`);
}

export function wordList(text: string): string[] {
  return text.split(",").map((word) => word.trim());
}

export function numberListFlag(flag: string, example: string): (text: string) => number[] {
  return (text) => wordList(text).map((word) => parseDecimal(word) ?? rejectFlag(flag, text, example));
}

/** What looks like a number must be one. Anything else is a file, which `moveActivityFile` takes out before a command runs. */
export function parseActivity(text: string): number {
  const value = parseDecimal(text.trim()) ?? (/^[\d\s.,%+-]*$/.test(text) ? rejectFlag("activity", text, "0.1") : text);
  return value as number;
}

/** The command line has one flag for a figure or a file, and the library an option for each. */
export function moveActivityFile(args: Record<string, unknown>): void {
  if (typeof args.activity !== "string") return;
  args.activityFile = args.activity;
  args.activity = undefined;
}

export function parseOutline(text: string): Size | "free" {
  if (text === "free") return text;
  const [width, height] = parsePair(text, /[x×]/i) ?? rejectFlag("outline", text, "500x400");
  return { width, height };
}

export function parseWeights(text: string): Record<string, number> {
  const entries = wordList(text).map((entry): [string, number] => {
    const [, term, weight] = /^(\w+)\s*=\s*(.*)$/.exec(entry) ?? [];
    return [term, parseDecimal(weight) ?? rejectFlag("weights", text, "power=4,network=0.5")];
  });
  return Object.fromEntries(entries);
}

export function parseRange(text: string): [number, number] {
  return parsePair(text, /:/) ?? rejectFlag("range", text, "0.8:1.5");
}

function parsePair(text: string, separator: RegExp): [number, number] | undefined {
  const [first, second, ...rest] = text.split(separator).map((word) => parseDecimal(word.trim()));
  return first !== undefined && second !== undefined && rest.length === 0 ? [first, second] : undefined;
}
