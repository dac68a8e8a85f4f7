/** Text as readers see it: numbered lines without comments, numbers, and the faults found on the way. */
import { type Diagnostic, InputError, inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { LIMITS } from "../../model/limits.js";

export interface Source {
  /** The name that messages give for it. */
  readonly file: string;
  readonly text: string;
  /** Whether its code page was guessed. */
  readonly isGuessed?: boolean;
}

export interface Place {
  readonly file: string;
  readonly line?: number;
}

export interface Line extends Place {
  readonly line: number;
  /** Trimmed and not empty. */
  readonly text: string;
}

/** An error to throw, for a fault after which a reader cannot go on. */
export function errorAt({ file, line }: Place, cause: string, remedy: string): InputError {
  return inputError(cause, remedy, file, line);
}

export const LINE_END = /\r\n|\n|\r/;

/** The lines that hold something, with `#` comments removed. They are cut as they are asked for, to save memory. */
export function* linesOf({ file, text }: Source): Generator<Line> {
  const [lineFeed, carriageReturn, hash] = ["\n", "\r", "#"].map((character) => character.charCodeAt(0));
  let line = 1;
  let start = 0;
  let comment = Infinity;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : lineFeed;
    if (code === hash && at < comment) comment = at;
    if (code !== lineFeed && code !== carriageReturn) continue;
    const end = Math.min(at, comment);
    if (end - start > LIMITS.characters)
      throw errorAt(
        { file, line },
        `this line is longer than ${LIMITS.characters} characters`,
        "Check that this is the right file",
      );
    const content = end > start ? text.slice(start, end).trim() : "";
    if (content) yield { file, line, text: content };
    if (code === carriageReturn && text.charCodeAt(at + 1) === lineFeed) at++;
    line++;
    start = at + 1;
    comment = Infinity;
  }
}

/** A guessed code page only matters where it decides how a name is spelt. */
export function encodingWarnings(source: Source): Diagnostic[] {
  for (const { file, line, text } of source.isGuessed ? linesOf(source) : []) {
    if (!/[^\p{ASCII}\s]/u.test(text)) continue;
    return [
      {
        file,
        line,
        cause: `this is not Unicode, and was read as Windows-1252: ${quote(text)}`,
        remedy: "If that looks wrong, give --encoding",
      },
    ];
  }
  return [];
}

const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** A finite decimal number, or undefined. Unlike `Number`, it takes no empty text, hexadecimal or `Infinity`. */
export function parseDecimal(word: string | undefined): number | undefined {
  const value = word !== undefined && DECIMAL.test(word) ? Number(word) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Reading stops after this many errors, since later ones mostly follow from the first. */
const MAX_ERRORS = 10;

/** Collects faults, so that a user learns of several at a time. */
export class Faults {
  readonly warnings: Diagnostic[] = [];
  private readonly errors: Diagnostic[] = [];

  error({ file, line }: Place, cause: string, remedy: string): undefined {
    this.errors.push({ file, line, cause, remedy });
    if (this.errors.length === MAX_ERRORS) this.throwIfAny();
  }

  warn({ file, line }: Place, cause: string, remedy: string, effect?: Diagnostic["effect"]): void {
    this.warnings.push({ file, line, cause, remedy, ...(effect && { effect }) });
  }

  /** `what` names the thing that is declared a second time, as in `the macro "ram"`. */
  redeclared(place: Place, what: string, earlier: Place, remedy: string): void {
    this.error(place, `${what} was already declared on line ${earlier.line}`, remedy);
  }

  /** Published files get their own counts wrong, so a mismatch is only worth a warning. */
  compareCount(place: Place, key: string, declared: number, found: number): void {
    if (declared !== found)
      this.warn(
        place,
        `${key} is ${declared}, but the file holds ${found}`,
        "The contents count; check that the file is complete",
      );
  }

  /** Stops at once if a count has passed its limit. */
  limit(place: Place, what: "blocks" | "pads" | "pins" | "supplies", count: number): void {
    if (count <= LIMITS[what]) return;
    this.error(
      place,
      `the file holds more than the limit of ${LIMITS[what]} ${what}`,
      "Cluster the design, or split it",
    );
    this.throwIfAny();
  }

  throwIfAny(): void {
    if (this.errors.length > 0) throw new InputError(this.errors);
  }
}

/** Sums of larger weights could overflow. */
export function isWeight(value: number): boolean {
  return value >= 0 && value <= 1e15;
}
