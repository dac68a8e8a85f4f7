/** As much of Tcl as constraint files use: words, quoting, variables and nested commands. It runs nothing by itself. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../text/source.js";

/** Something in the design, by its index. */
export interface DesignObject {
  readonly kind: "clock" | "port" | "instance" | "pin";
  readonly name: string;
  readonly index: number;
}

export type Value = string | readonly (DesignObject | string)[];

/** Thrown for a command that cannot be honoured. The one around it is then not honoured either. */
export class NotHonoured extends Error {}

export const textOf = (value: Value): string =>
  typeof value === "string" ? value : value.map((item) => (typeof item === "string" ? item : item.name)).join(" ");

/** The items of a list. Backslashes stay, for names that hold brackets. */
export function itemsOf(value: Value): readonly (DesignObject | string)[] {
  return typeof value === "string"
    ? [...value.matchAll(/\{([^{}]*)\}|\S+/g)].map(([whole, inner]) => inner ?? whole)
    : value;
}

const MOST_DEPTH = 100;
/** In a name such as `data[3]` or `data[*]`, constraint files leave the brackets bare. */
const BIT_INDEX = /\[[\d*]+\]/y;
const VARIABLE = /\$(?:\{([^}]*)\}|((?:\w|::)+(?:\([^)]*\))?))/y;

export class Tcl {
  readonly variables = new Map<string, Value>();
  /** Where the outermost command begins. */
  line = 1;
  private text: string;
  private at = 0;
  private depth = 0;
  private failure: NotHonoured | undefined;

  constructor(
    private readonly source: Source,
    private readonly run: (name: string, words: Value[]) => Value,
  ) {
    this.text = source.text.replace(/\r\n?/g, "\n");
  }

  /** `onFailure` hears of each command that is not honoured. */
  runAll(onFailure: (reason: string) => void): void {
    for (let counted = 0; this.skipToCommand();) {
      for (; counted < this.at; counted++) if (this.text[counted] === "\n") this.line++;
      this.command();
      if (this.failure) onFailure(this.failure.message);
      this.failure = undefined;
    }
  }

  /** The text with its variables and nested commands replaced, as `expr` wants it. */
  substituted(text: string): string {
    const outer = [this.text, this.at] as const;
    this.text = text;
    this.at = 0;
    const value = textOf(this.parts(() => false));
    [this.text, this.at] = outer;
    return value;
  }

  fail(cause: string, remedy: string): never {
    throw inputError(cause, remedy, this.source.file, this.line);
  }

  private skipToCommand(): boolean {
    this.match(/(?:[\s;]+|#(?:\\\n|[^\n])*)+/y);
    return this.at < this.text.length;
  }

  private command(): Value {
    const words: Value[] = [];
    for (this.match(/(?:[^\S\n]|\\\n)+/y); !this.endsCommand(this.text[this.at]); this.match(/(?:[^\S\n]|\\\n)+/y))
      words.push(this.word());
    try {
      return this.failure || words.length === 0 ? "" : this.run(textOf(words[0]), words.slice(1));
    } catch (error) {
      if (!(error instanceof NotHonoured)) throw error;
      this.failure = error;
      return "";
    }
  }

  private endsCommand(character: string | undefined): boolean {
    return character === undefined || character === "\n" || character === ";" || (character === "]" && this.depth > 0);
  }

  private word(): Value {
    const { text } = this;
    if (text[this.at] === "{") return this.braced();
    if (text[this.at] !== '"')
      return this.parts(
        (character) => /\s/.test(character) || this.endsCommand(character) || text.startsWith("\\\n", this.at),
      );
    this.at++;
    const value = this.parts((character) => character === '"');
    if (text[this.at++] !== '"') this.fail("a quote is not closed", "Close it");
    return value;
  }

  private braced(): string {
    const { text, at: start } = this;
    for (let depth = 0; this.at < text.length; this.at++) {
      if (text[this.at] === "\\") this.at++;
      else if (text[this.at] === "{") depth++;
      else if (text[this.at] === "}" && --depth === 0) return text.slice(start + 1, this.at++).replaceAll("\\\n", " ");
    }
    return this.fail("a brace is not closed", "Close it");
  }

  /** A word that is just one variable or command keeps its objects. */
  private parts(isEnd: (character: string) => boolean): Value {
    const parts: Value[] = [];
    while (this.at < this.text.length && !isEnd(this.text[this.at])) {
      const variable = this.match(VARIABLE);
      if (variable) parts.push(this.valueOf(variable[1] ?? variable[2]));
      else if (this.text[this.at] === "[") parts.push(this.match(BIT_INDEX)?.[0] ?? this.nested());
      else parts.push(this.match(/\\[^]|[^]/y)?.[0].at(-1) ?? "");
    }
    const value = parts.length === 1 ? parts[0] : parts.map(textOf).join("");
    if (value.length > LIMITS.cells) this.fail("this value is too long", "Check that this is the right file");
    return value;
  }

  private valueOf(name: string): Value {
    const value = this.variables.get(name);
    if (value === undefined) this.failure ??= new NotHonoured(`the variable ${quote(name)} is not set`);
    return value ?? "";
  }

  private nested(): Value {
    if (++this.depth > MOST_DEPTH) this.fail("the commands are nested too deeply", "Check for a missing bracket");
    this.at++;
    let value: Value = "";
    while (this.match(/[\s;]*/y) && this.text[this.at] !== "]") {
      if (this.at >= this.text.length) this.fail("a bracket is not closed", "Close it");
      value = this.command();
    }
    this.at++;
    this.depth--;
    return value;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }
}
