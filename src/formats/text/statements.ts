/** Free-format text, as in YAL, LEF and DEF: words in any layout, and statements that end with a semicolon. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { LIMITS } from "../../model/limits.js";
import { parseDecimal, type Place, type Source } from "./source.js";

export interface Statement extends Place {
  /** The first word in capitals. */
  readonly keyword: string;
  /** The words after it. */
  readonly words: readonly string[];
}

/** Group 1 is a word. Whatever else matches is a comment, or a line end to be counted. */
export const YAL_WORDS = /\r\n?|\n|\/\*[^]*?(?:\*\/|$)|(;|(?:[^\s;/]|\/(?!\*)){1,4096})/g;
export const LEFDEF_WORDS = /\r\n?|\n|#[^\r\n]*|("[^"]*"|;|[^\s;]+)/g;

export class Words {
  private readonly pattern: RegExp;
  private line = 1;
  private wordLine = 1;

  constructor(
    private readonly source: Source,
    pattern: RegExp,
  ) {
    this.pattern = new RegExp(pattern);
  }

  /** Where the last word stood. */
  get place(): Place {
    return { file: this.source.file, line: this.wordLine };
  }

  /** Undefined at the end of the file. */
  next(): string | undefined {
    for (let match = this.pattern.exec(this.source.text); match; match = this.pattern.exec(this.source.text)) {
      const [text, word] = match;
      if (word) this.wordLine = this.line;
      if (!word || word.startsWith('"'))
        this.line += text.length <= 2 && /^[\r\n]/.test(text) ? 1 : countLineEnds(text);
      if (word) return word;
    }
    this.pattern.lastIndex = this.source.text.length;
    return undefined;
  }

  /** The next word. `awaited` names what the file would lack if it ended here. */
  take(awaited: string): string {
    return this.next() ?? this.fail(`the file ends before ${awaited}`, "Check that it is complete");
  }

  /** The statement that begins with the word just taken. */
  statementFrom(first: string): Statement {
    const { file, line } = this.place;
    const words: string[] = [];
    const start = this.pattern.lastIndex;
    for (let word = first === ";" ? first : this.take("a semicolon"); word !== ";"; word = this.take("a semicolon")) {
      const length = this.pattern.lastIndex - start;
      if (words.push(word) > LIMITS.characters || length > STATEMENT_LINES * LIMITS.characters)
        throw inputError("this statement does not end", "Add the missing semicolon", file, line);
    }
    return { file, line, keyword: first.toUpperCase(), words };
  }

  /** Skips to just after `END name`. */
  skipSection(name: string): void {
    let previous = "";
    for (;;) {
      const word = this.take(`END ${name}`).toUpperCase();
      if (previous === "END" && word === name.toUpperCase()) return;
      previous = word;
    }
  }

  /** Skips to just after this word. */
  skipPast(end: string): void {
    while (this.take(end).toUpperCase() !== end);
  }

  fail(cause: string, remedy: string): never {
    throw inputError(cause, remedy, this.source.file, this.wordLine);
  }
}

/** A statement may be this many times the longest line. */
const STATEMENT_LINES = 8;

function countLineEnds(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++)
    if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) count++;
  return count;
}

/** The words as numbers, of which there must be at least `least`. Throws otherwise, with `form` as the remedy. */
export function numbersIn(
  { file, line, keyword }: Statement,
  words: readonly string[],
  least: number,
  form: string,
): number[] {
  const numbers = words.map(parseDecimal);
  if (numbers.length >= least && numbers.every((number) => number !== undefined)) return numbers;
  throw inputError(`${quote(`${keyword} ${words.join(" ")}`.trim())} lacks a number`, `Write: ${form}`, file, line);
}
