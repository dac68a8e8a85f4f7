/** Cuts Tcl text into commands, words and substitutions, by the rules of the manual page Tcl(n). It runs nothing. */
import { LIMITS } from "../../../model/limits.js";
import { TclError } from "./errors.js";

export type Part =
  | string
  | { readonly variable: string; readonly index?: readonly Part[] }
  | { readonly script: Script }
  | { readonly error: string };

export interface Word {
  readonly parts: readonly Part[];
  readonly line: number;
  /** Whether `{*}` stands before it. */
  readonly isExpanded: boolean;
  /** Of a word in braces: its text with all line ends, so that a body's commands can be given their lines. */
  readonly body?: string;
  /** That text as a script, once it has been run as one. */
  script?: Script;
}

export interface Command {
  readonly words: readonly Word[];
  readonly file: string;
  readonly line: number;
}

export type Script = readonly Command[];

/** After this, there is no telling where the next command begins. */
export class Unclosed extends TclError {}

const ESCAPE = /\\(?:\n[ \t]*|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|[0-3][0-7]{2}|[0-7]{1,2}|[^]|$)/y;
const ESCAPES = new RegExp(ESCAPE.source, "g");
const CONTROLS: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

function unescapeOne(escape: string): string {
  const rest = escape.slice(1);
  if (rest.startsWith("\n")) return " ";
  if (/^[xu]./.test(rest)) return String.fromCharCode(parseInt(rest.slice(1), 16));
  if (/^[0-7]/.test(rest)) return String.fromCharCode(parseInt(rest, 8));
  return CONTROLS[rest] ?? (rest || "\\");
}

export const unescaped = (text: string): string => text.replace(ESCAPES, unescapeOne);

/** The index of the brace that closes the one at `start`, or -1. */
export function closingBrace(text: string, start: number): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === "{") depth++;
    else if (text[at] === "}" && --depth === 0) return at;
  }
  return -1;
}

export class Parser {
  at = 0;
  private depth = 0;
  private brackets = 0;
  private countedTo = 0;

  /** `line` is that of the text's beginning. Text that was put together at run time has no lines of its own. */
  constructor(
    readonly text: string,
    private readonly file: string,
    private line: number,
    private readonly hasLines = false,
  ) {}

  script(): Script {
    const commands: Command[] = [];
    while (this.skipToCommand()) commands.push(this.command());
    return commands;
  }

  /** Says whether there is another command. */
  skipToCommand(): boolean {
    for (;;) {
      if (this.match(/[\s;]+|\\\n/y)) continue;
      if (this.text[this.at] !== "#") return this.at < this.text.length && !this.isAtClosingBracket();
      while (this.at < this.text.length && this.text[this.at] !== "\n") this.at += this.text[this.at] === "\\" ? 2 : 1;
    }
  }

  command(): Command {
    const line = this.lineHere();
    const words: Word[] = [];
    while (!this.isAtCommandEnd()) {
      words.push(this.word());
      while (this.match(/[^\S\n]+|\\\n/y));
    }
    return { words, file: this.file, line };
  }

  lineHere(): number {
    for (; this.hasLines && this.countedTo < this.at; this.countedTo++)
      if (this.text[this.countedTo] === "\n") this.line++;
    return this.line;
  }

  /** The substitutions up to where `isEnd` holds. Only the characters in `special` begin one. */
  parts(isEnd: () => boolean, special = "$[\\"): Part[] {
    const parts: Part[] = [];
    let start = this.at;
    while (this.at < this.text.length && !isEnd()) {
      if (!special.includes(this.text[this.at])) {
        this.at++;
        continue;
      }
      if (this.at > start) parts.push(this.text.slice(start, this.at));
      parts.push(this.substitution());
      start = this.at;
    }
    if (this.at > start) parts.push(this.text.slice(start, this.at));
    return parts;
  }

  /** At a dollar sign, a bracket or a backslash. */
  substitution(): Part {
    if (this.text[this.at] === "\\") return unescapeOne(this.match(ESCAPE) ?? "");
    if (++this.depth > LIMITS.tclDepth) throw new Unclosed("the commands are nested too deeply");
    const part = this.text[this.at++] === "[" ? this.nested() : this.variable();
    this.depth--;
    return part;
  }

  braced(): string {
    const end = closingBrace(this.text, this.at);
    if (end < 0) throw new Unclosed("a brace is not closed");
    const body = this.text.slice(this.at + 1, end);
    this.at = end + 1;
    return body;
  }

  quoted(): Part[] {
    this.at++;
    return this.partsUpTo('"', "a quote");
  }

  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private word(): Word {
    const line = this.lineHere();
    const isExpanded = this.match(/\{\*\}(?=[^\s;])/y) !== undefined;
    const opening = this.text[this.at];
    const bare = (): Part[] => this.parts(() => this.isAtWordEnd());
    if (opening !== "{" && opening !== '"') return { parts: bare(), line, isExpanded };
    const body = opening === "{" ? this.braced() : undefined;
    const parts = body?.replace(/\\\n[ \t]*|\\[^]/g, (escape) => (escape[1] === "\n" ? " " : escape)) ?? this.quoted();
    if (this.isAtWordEnd()) return { parts: typeof parts === "string" ? [parts] : parts, line, isExpanded, body };
    bare();
    return {
      parts: [{ error: `extra characters after close-${opening === "{" ? "brace" : "quote"}` }],
      line,
      isExpanded,
    };
  }

  private nested(): Part {
    this.brackets++;
    const script = this.script();
    this.brackets--;
    if (this.text[this.at++] !== "]") throw new Unclosed("a bracket is not closed");
    return { script };
  }

  private variable(): Part {
    const inBraces = this.match(/\{[^}]*\}/y);
    if (inBraces) return { variable: inBraces.slice(1, -1) };
    const start = this.at;
    while (this.match(/\w+|::+/y));
    const variable = this.text.slice(start, this.at);
    if (!variable) return "$";
    return this.match(/\(/y) ? { variable, index: this.partsUpTo(")", "a parenthesis") } : { variable };
  }

  private partsUpTo(closing: string, what: string): Part[] {
    const parts = this.parts(() => this.text[this.at] === closing);
    if (this.text[this.at++] !== closing) throw new Unclosed(`${what} is not closed`);
    return parts;
  }

  private isAtClosingBracket(): boolean {
    return this.brackets > 0 && this.text[this.at] === "]";
  }

  private isAtCommandEnd(): boolean {
    return this.at >= this.text.length || "\n;".includes(this.text[this.at]) || this.isAtClosingBracket();
  }

  private isAtWordEnd(): boolean {
    return this.isAtCommandEnd() || /\s/.test(this.text[this.at]) || this.text.startsWith("\\\n", this.at);
  }
}
