/**
 * The compiler directives of Verilog (IEEE 1364-2005, clause 19), its comments and its attributes.
 *
 * Invariant: all that is left of a file stays on its line, so that messages name the line that the user sees.
 */
import { quote } from "../../base/names.js";
import { LIMITS } from "../../model/limits.js";
import { errorAt, LINE_END, type Source } from "../text/source.js";

/** Gives the file that an `include` in `from` names, if there is one. */
export type IncludeFinder = (name: string, from: string) => Source | undefined;

interface Macro {
  readonly parameters: readonly string[] | undefined;
  readonly body: string;
}

/** An `ifdef` that has not ended: whether this branch is read, and whether no later one may be. */
interface Condition {
  readonly isRead: boolean;
  readonly isSettled: boolean;
}

/** These tell a simulator something. The first kind takes the rest of its line. */
const IDLE_LINES = /^(timescale|default_\w+|line|pragma|begin_keywords|unconnected_drive|uselib)$/;
const IDLE_WORDS =
  /^((end)?celldefine|resetall|end_keywords|nounconnected_drive|delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults|(end)?protect)$/;

/** The names in all `include` directives, also in those that a condition leaves out. */
export function includedNames({ text }: Source): string[] {
  return Array.from(text.matchAll(/`include\s*"([^"\n]+)"/g), ([, name]) => name);
}

/** Returns plain texts: those of the sources, and those of included files that hold modules. A macro holds in later files. */
export function preprocess(
  sources: readonly Source[],
  findInclude: IncludeFinder = (): undefined => undefined,
): Source[] {
  const shared: Shared = { findInclude, macros: new Map(), plain: [], read: new Set(), expansions: 0, characters: 0 };
  for (const source of sources) {
    if (shared.read.has(source)) continue;
    shared.read.add(source);
    shared.plain.push({ ...source, text: new Pass(source, shared, 0).run() });
  }
  return shared.plain;
}

interface Shared {
  readonly findInclude: IncludeFinder;
  readonly macros: Map<string, Macro>;
  readonly plain: Source[];
  /** The files whose modules have been taken. */
  readonly read: Set<Source>;
  /** How often a macro or an included file was put in, and their length in all. */
  expansions: number;
  characters: number;
}

const lineEndsOf = (text: string): string => ` ${text.replace(/[^\n\r]+/g, "")}`;
const onOneLine = (text: string): string => text.replace(/[\n\r]/g, " ");

/** Goes through one file, or through the text of one macro, whose faults are reported where it is `usedIn`. */
class Pass {
  private readonly text: string;
  private readonly conditions: Condition[] = [];
  private at = 0;

  constructor(
    private readonly source: Source,
    private readonly shared: Shared,
    private readonly depth: number,
    private readonly usedIn?: Pass,
  ) {
    this.text = source.text;
  }

  run(): string {
    const { text } = this;
    const special = /\/[/*]|\(\*(?!\s*\))|["`]|\\\S+/g;
    const pieces: string[] = [];
    let copied = 0;
    for (let found = special.exec(text); found; found = special.exec(text)) {
      const [opening] = found;
      const wasRead = this.isRead;
      this.at = special.lastIndex;
      if (opening === '"') this.passString();
      else if (!opening.startsWith("\\")) {
        const replacement = opening === "`" ? this.directive() : this.passRemark(opening);
        const before = text.slice(copied, found.index);
        const lineEnds = lineEndsOf(text.slice(found.index, this.at));
        // The text of a macro joins what follows it, as in `WIDTH'b0.
        pieces.push(wasRead ? before : lineEndsOf(before), replacement ? replacement + lineEnds.slice(1) : lineEnds);
        copied = this.at;
      }
      special.lastIndex = this.at;
    }
    if (this.conditions.length > 0) this.fail("an `ifdef has not ended", "Add its `endif");
    return pieces.join("") + text.slice(copied);
  }

  private get isRead(): boolean {
    return this.conditions.at(-1)?.isRead ?? true;
  }

  private passString(): void {
    const { text } = this;
    for (; text[this.at] !== '"'; this.at += text[this.at] === "\\" ? 2 : 1)
      if (this.at >= text.length || text[this.at] === "\n") this.fail("a string is not closed", "Add its second quote");
    this.at++;
  }

  /** Passes a comment or an attribute. A string in an attribute may hold anything. */
  private passRemark(opening: string): undefined {
    if (opening === "//") return void this.match(/[^\n\r]*/y);
    const start = this.at;
    const end = opening === "/*" ? /\*\//g : /\*\)|"/g;
    for (let found = this.match(end); found !== undefined; found = this.match(end)) {
      if (found !== '"') return;
      this.passString();
    }
    this.at = start;
    this.fail(`${opening === "/*" ? "a comment" : "an attribute"} is not closed`, "Check that the file is complete");
  }

  /** Returns the text that takes its place, if any. */
  private directive(): string | undefined {
    const word = this.match(/[A-Za-z_][\w$]*/y) ?? "";
    if (/^(ifn?def|elsif|else|endif)$/.test(word)) this.branch(word);
    else if (word === "define") this.define();
    else if (!this.isRead || IDLE_WORDS.test(word)) return undefined;
    else if (IDLE_LINES.test(word)) this.match(/[^\n\r]*?(?=\/[/*]|[\n\r]|$)/y);
    else if (word === "undef") this.shared.macros.delete(this.macroName());
    else if (word === "undefineall") this.shared.macros.clear();
    else return word === "include" ? this.include() : this.expand(word);
    return undefined;
  }

  private branch(word: string): void {
    const { conditions } = this;
    const former = word.startsWith("if") ? { isSettled: !this.isRead } : conditions.pop();
    if (!former) this.fail(`this \`${word} follows no \`ifdef`, "Add one, or remove it");
    if (word === "endif") return;
    const holds = word === "else" || this.shared.macros.has(this.macroName()) !== (word === "ifndef");
    conditions.push({ isRead: holds && !former.isSettled, isSettled: holds || former.isSettled });
  }

  private define(): void {
    const name = this.macroName();
    const parameters = this.match(/\([^()]*\)/y)?.match(/[\w$]+/g) ?? undefined;
    const lines: string[] = [];
    do lines.push(this.match(/[^\n\r]*/y) ?? "");
    while (this.text[this.at - 1] === "\\" && this.match(/\r\n?|\n/y));
    const body = lines.map((line) => line.replace(/\\$/, "")).join("\n");
    if (this.isRead) this.shared.macros.set(name, { parameters, body: body.trim() });
  }

  private expand(name: string): string {
    const { parameters, body } =
      this.shared.macros.get(name) ??
      this.fail(`the macro ${quote(`\`${name}`)} is not defined`, "Add its `define, or give the file with it first");
    const values = parameters ? this.macroArguments() : [];
    if (parameters && values.length !== parameters.length)
      this.fail(`the macro ${quote(`\`${name}`)} takes ${parameters.length} arguments`, "Correct its use");
    const valueOf = new Map(parameters?.map((parameter, at) => [parameter, values[at]]));
    this.spend(body.length);
    const text = body.replace(/[\w$]+/g, (word) => {
      this.spend(valueOf.get(word)?.length ?? 0);
      return valueOf.get(word) ?? word;
    });
    // An escaped name ends at a blank.
    return onOneLine(this.within({ file: this.source.file, text }, this)).trim() + (text.includes("\\") ? " " : "");
  }

  private macroArguments(): string[] {
    const values: string[] = [];
    if (!this.match(/\s*\(/y)) return values;
    for (let depth = 1, start = this.at; depth > 0;) {
      const mark = this.match(/[,()[\]{}]/g) ?? this.fail("the arguments of a macro do not end", 'Add their ")"');
      depth += Number("([{".includes(mark)) - Number(")]}".includes(mark));
      if (depth > (mark === "," ? 1 : 0)) continue;
      values.push(this.text.slice(start, this.at - 1));
      start = this.at;
    }
    return values;
  }

  /** A file of whole modules is kept apart, so that they have their own lines. Any other is put in here. */
  private include(): string | undefined {
    const { findInclude, plain, read } = this.shared;
    const name = /"(.*)"/.exec(this.match(/\s*"[^"\n]+"/y) ?? "")?.[1] ?? "";
    const source =
      findInclude(name, this.source.file) ??
      this.fail(`the included file ${quote(name)} is not found`, "Give its path from the folder of this file");
    if (read.has(source)) return undefined;
    this.spend(source.text.length);
    const text = this.within(source);
    if (!/^\s*(module|macromodule|primitive)\s/.test(text)) return onOneLine(text);
    read.add(source);
    plain.push({ ...source, text });
    return undefined;
  }

  private within(source: Source, usedIn?: Pass): string {
    if (this.depth >= LIMITS.depth)
      this.fail(
        `macros or included files are nested deeper than the limit of ${LIMITS.depth}`,
        "Check for one that uses itself",
      );
    if (++this.shared.expansions > LIMITS.macroUses)
      this.fail(
        `macros are used more often than the limit of ${LIMITS.macroUses} times`,
        "Write the netlist out without them",
      );
    return new Pass(source, this.shared, this.depth + 1, usedIn).run();
  }

  private spend(characters: number): void {
    this.shared.characters += characters;
    if (this.shared.characters > LIMITS.macroCharacters)
      this.fail(
        `macros and included files add more than the limit of ${LIMITS.macroCharacters} characters`,
        "Name large files with --verilog",
      );
  }

  private macroName(): string {
    return this.match(/[ \t]*[A-Za-z_][\w$]*/y)?.trim() ?? this.fail("the name of a macro is missing", "Add it");
  }

  /** Moves on to the end of the next match, if there is one. */
  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    if (found !== undefined) this.at = pattern.lastIndex;
    return found;
  }

  private fail(cause: string, remedy: string): never {
    if (this.usedIn) this.usedIn.fail(cause, remedy);
    throw errorAt({ file: this.source.file, line: this.text.slice(0, this.at).split(LINE_END).length }, cause, remedy);
  }
}
