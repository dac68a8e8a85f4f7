/**
 * Runs Tcl scripts. It has no command that starts a program, writes a file or opens a socket, and it reads only through
 * its host. Each command pays for its work in steps, so that time and memory stay within the limits for any script.
 */
import { inputError } from "../../../base/errors.js";
import { quote } from "../../../base/names.js";
import { LIMITS } from "../../../model/limits.js";
import type { Place, Source } from "../../text/source.js";
import { fail, Jump, TclError, Unsupported, unsupported } from "./errors.js";
import { type Command, Parser, type Part, type Script, Unclosed } from "./syntax.js";
import { formatList, parseList } from "./values.js";
import { Frame } from "./variables.js";

/** What a script may learn of the world. */
export interface TclHost {
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly workingFolder: string;
  /** Reads the file that the script `from` names. It throws an `InputError` if it cannot. */
  source(path: string, from: string): Source;
  kindOf(path: string): "file" | "folder" | undefined;
}

export type Run = (tcl: Interpreter, args: string[]) => string;
/** A command, with the least and the most arguments that it takes. */
export type Builtin = readonly [least: number, most: number, run: Run];
export type Builtins = Readonly<Record<string, Builtin>>;
export const MANY = Infinity;

/** Handling this many characters takes about as long as a simple command. */
const CHARACTERS_IN_A_STEP = 32;
/** A loop over the indices of a long list reads the same few lists again and again. */
const CACHED_LISTS = 4;
const LONG_LIST = 200;
const STEPS_OF_A_THROW = 20;

export class Interpreter {
  readonly commands = new Map<string, Builtin>();
  frame = new Frame();
  /** The file that is being run. */
  file = "";
  /** How many `catch` commands are under way. */
  catches = 0;
  private current: Command = { words: [], file: "", line: 1 };
  private depth = 0;
  private steps = 0;
  private lists: (readonly [text: string, items: readonly string[]])[] = [];

  /** `onError` hears of each error that ends a command of a file. `unknown` may stand in for a missing command. */
  constructor(
    readonly host: TclHost,
    readonly onError: (error: Error) => void,
    private readonly unknown: (name: string) => Builtin | undefined = () => undefined,
  ) {
    this.frame.makeArray("env");
    for (const [name, value] of Object.entries(host.environment))
      if (value !== undefined) this.frame.set(`env(${name})`, value);
  }

  /** Of the command that runs, or that has just failed. */
  get place(): Required<Place> {
    return { file: this.current.file, line: this.current.line };
  }

  /** Whether the command that runs stands by itself in the first file. */
  get isOutermost(): boolean {
    return this.depth === 1;
  }

  define(commands: Builtins): void {
    for (const [name, command] of Object.entries(commands)) this.commands.set(name, command);
  }

  /** Unless something catches it, an error ends only one of the file's commands. */
  runFile({ file, text }: Source): string {
    const outer = this.file;
    const parser = new Parser(text.replace(/\r\n?/g, "\n"), file, 1, true);
    let value = "";
    this.file = file;
    this.spendOn(text.length);
    try {
      while (parser.skipToCommand()) {
        this.current = { words: [], file, line: parser.lineHere() };
        value = this.runOrReport(parser.command());
      }
      return value;
    } catch (error) {
      if (error instanceof Unclosed && this.depth === 0)
        this.refuse(error.message, "Check the braces, brackets and quotes");
      if (error instanceof Jump && error.kind === "return") return error.value;
      throw error;
    } finally {
      this.file = outer;
    }
  }

  run(script: Script): string {
    let value = "";
    this.spend(1);
    for (const command of script) value = this.runCommand(command);
    return value;
  }

  /** The script in an argument of the command that runs. */
  scriptOf(text: string): Script {
    const word = this.current.words.find(({ body, parts }) => body !== undefined && parts[0] === text);
    if (word?.script) return word.script;
    if (!word) return this.parserOf(text).script();
    this.spendOn(text.length);
    word.script = new Parser(word.body ?? "", this.current.file, word.line, true).script();
    return word.script;
  }

  parserOf(text: string): Parser {
    this.spendOn(text.length);
    return new Parser(text, this.current.file, this.current.line);
  }

  evaluate(text: string): string {
    return this.run(this.scriptOf(text));
  }

  inFrame(frame: Frame, script: Script): string {
    const outer = this.frame;
    this.frame = frame;
    try {
      return this.run(script);
    } finally {
      this.frame = outer;
    }
  }

  substitute(parts: readonly Part[]): string {
    if (parts.length === 1) return this.valueOf(parts[0]);
    return this.joined(parts.map((part) => this.valueOf(part)));
  }

  call(name: string, args: string[]): string {
    const command = this.commands.get(name.replace(/^::/, "")) ?? this.unknown(name);
    if (!command) throw new Unsupported(`${quote(name)} is not honoured: voltplan does not know it, and runs nothing`);
    return invoke(this, name, command, args);
  }

  /** The value of the work, or the jump or error that ended it. */
  attempt(work: () => string): string | Jump | TclError {
    const outer = this.current;
    this.catches++;
    try {
      return work();
    } catch (error) {
      if (error instanceof Unsupported) this.onError(error);
      if (!(error instanceof Jump || error instanceof TclError)) throw error;
      this.spend(STEPS_OF_A_THROW);
      return error;
    } finally {
      this.catches--;
      this.current = outer;
    }
  }

  /** Runs something that may run itself. */
  deeper<T>(work: () => T): T {
    if (this.depth >= LIMITS.tclDepth)
      this.refuse(
        `the commands are nested too deeply, beyond the limit of ${LIMITS.tclDepth}`,
        "Check for endless recursion",
      );
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  itemsOf(text: string): readonly string[] {
    const isLong = text.length > LONG_LIST;
    const known = isLong && this.lists.find(([other]) => other === text);
    if (known) return known[1];
    this.spendOn(text.length);
    const items = parseList(text);
    this.spend(items.length / 4);
    if (isLong) this.lists = [[text, items] as const, ...this.lists].slice(0, CACHED_LISTS);
    return items;
  }

  listOf(items: readonly string[]): string {
    this.allow(items.reduce((sum, item) => sum + item.length + 1, 0));
    this.spend(items.length / 4);
    return formatList(items);
  }

  joined(items: readonly string[], separator = ""): string {
    this.allow(items.reduce((sum, item) => sum + item.length + separator.length, 0));
    return items.join(separator);
  }

  /** To be called before a value of this length is made. Only `added` characters of it are new. */
  allow(length: number, added = length): void {
    if (length > LIMITS.tclCharacters)
      this.refuse(
        `this value is too long, beyond the limit of ${LIMITS.tclCharacters} characters`,
        "Check for an endless loop",
      );
    this.spendOn(added);
  }

  readonly spendOn = (characters: number): void => this.spend(characters / CHARACTERS_IN_A_STEP);

  /** Allows so many steps beyond the limit. */
  grant(steps: number): void {
    this.steps -= steps;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > LIMITS.tclSteps)
      this.refuse(`the script takes more than the limit of ${LIMITS.tclSteps} steps`, "Check for an endless loop");
  }

  /** Ends the reading. No script can catch this. */
  refuse(cause: string, remedy: string): never {
    throw inputError(cause, remedy, this.current.file, this.current.line);
  }

  private runOrReport(command: Command): string {
    try {
      return this.runCommand(command);
    } catch (error) {
      const isStray = error instanceof Jump && (error.kind === "break" || error.kind === "continue");
      if (this.catches > 0 || !(error instanceof TclError || isStray)) throw error;
      this.spend(STEPS_OF_A_THROW);
      this.onError(error);
      return "";
    }
  }

  private runCommand(command: Command): string {
    const outer = this.current;
    this.current = command;
    const value = this.deeper(() => {
      const words: string[] = [];
      for (const { parts, isExpanded } of command.words) {
        const word = this.substitute(parts);
        if (!isExpanded) words.push(word);
        else for (const item of this.itemsOf(word)) words.push(item);
      }
      this.spend(1 + words.length / 4);
      return words.length === 0 ? "" : this.call(words[0], words.slice(1));
    });
    this.current = outer;
    return value;
  }

  private valueOf(part: Part): string {
    if (typeof part === "string") return part;
    if ("script" in part) return this.run(part.script);
    if ("error" in part) return fail(part.error);
    const { variable, index } = part;
    return this.frame.get(index ? `${variable}(${this.deeper(() => this.substitute(index))})` : variable);
  }
}

function invoke(tcl: Interpreter, name: string, [least, most, run]: Builtin, args: string[]): string {
  if (args.length < least || args.length > most) fail(`${quote(name)} has the wrong number of arguments`);
  return run(tcl, args);
}

/** The one of `names` that is `given`, or else the only one that begins with it. */
export function completed(given: string, names: readonly string[]): string | undefined {
  const fitting = names.includes(given) ? [given] : names.filter((name) => name.startsWith(given));
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** A command whose first argument says what it does, as `string` has. */
export function ensemble(name: string, commands: Builtins): Builtin {
  const names = Object.keys(commands);
  return [
    1,
    MANY,
    (tcl, [given, ...args]): string => {
      const chosen = completed(given, names) ?? unsupported(quote(`${name} ${given}`));
      return invoke(tcl, `${name} ${chosen}`, commands[chosen], args);
    },
  ];
}

/**
 * Takes the options off the front of `args`, but leaves at least `kept` arguments. In `known`, an option that has a value
 * ends in "=".
 */
export function takeOptions(args: string[], known: string, kept: number): Map<string, string> {
  const names = known.split(" ");
  const options = new Map<string, string>();
  let at = 0;
  while (args.length - at > kept && args[at].startsWith("-")) {
    const given = args[at++];
    if (given === "--") break;
    const name = completed(given.slice(1), names) ?? unsupported(`the option ${quote(given)}`);
    options.set(name.replace("=", ""), name.endsWith("=") ? (args[at++] ?? "") : "");
  }
  args.splice(0, at);
  if (args.length < kept) fail("a command has too few arguments");
  return options;
}
