/** Tcl's commands that ask about files and about the interpreter. None of them changes anything outside it. */
import { InputError } from "../../../base/errors.js";
import { quote } from "../../../base/names.js";
import type { Source } from "../../text/source.js";
import { fail } from "./errors.js";
import { matchesGlob } from "./glob.js";
import { type Builtin, type Builtins, ensemble, type Interpreter, MANY, takeOptions } from "./interpreter.js";
import { formatBoolean } from "./values.js";

/** What a look at the disk costs. */
const STEPS_OF_A_FILE = 500;

/** An absolute path begins with the step "/". */
function stepsOf(tcl: Interpreter, path: string): string[] {
  tcl.spend(path.length / 4);
  return [...(path.startsWith("/") ? ["/"] : []), ...path.split("/").filter(Boolean)];
}

const pathOf = (steps: readonly string[]): string =>
  steps
    .slice(Math.max(0, steps.lastIndexOf("/")))
    .join("/")
    .replace(/^\/\//, "/");

function normalised(tcl: Interpreter, path: string): string {
  const kept: string[] = [];
  for (const step of stepsOf(tcl, path.startsWith("/") ? path : `${tcl.host.workingFolder}/${path}`)) {
    if (step === ".." && kept.length > 1) kept.pop();
    else if (step !== "." && step !== "..") kept.push(step);
  }
  return pathOf(kept);
}

function extensionOf(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") ? path.slice(dot) : "";
}

const isOfKind = (...kinds: string[]): Builtin => [
  1,
  1,
  (tcl, [path]): string => {
    tcl.spend(STEPS_OF_A_FILE);
    return formatBoolean(kinds.includes(tcl.host.kindOf(path) ?? ""));
  },
];

function sourced(tcl: Interpreter, args: string[]): Source {
  takeOptions(args, "echo verbose continue_on_error", 1);
  tcl.spend(STEPS_OF_A_FILE);
  try {
    return tcl.host.source(args[0], tcl.file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return fail(`${quote(args[0])} is not sourced: ${error.diagnostics[0].cause}`);
  }
}

const commandNames: Builtin = [
  0,
  1,
  (tcl, [pattern = "*"]): string =>
    tcl.listOf([...tcl.commands.keys()].filter((name) => matchesGlob(pattern, name, tcl.spendOn))),
];

export const SURROUNDING_COMMANDS: Builtins = {
  source: [1, MANY, (tcl, args): string => tcl.runFile(sourced(tcl, args))],
  puts: [1, 3, (): string => ""],
  flush: [1, 1, (): string => ""],
  pwd: [0, 0, ({ host }): string => host.workingFolder],
  info: ensemble("info", {
    commands: commandNames,
    exists: [1, 1, ({ frame }, [name]): string => formatBoolean(frame.has(name))],
    level: [0, 0, ({ frame }): string => String(frame.level)],
    procs: commandNames,
    script: [0, 0, ({ file }): string => file],
    tclversion: [0, 0, (): string => "8.6"],
  }),
  file: ensemble("file", {
    dirname: [
      1,
      1,
      (tcl, [path]): string => pathOf(stepsOf(tcl, path).slice(0, -1)) || (path.startsWith("/") ? "/" : "."),
    ],
    tail: [1, 1, (tcl, [path]): string => stepsOf(tcl, path).at(-1)?.replace("/", "") ?? ""],
    extension: [1, 1, (tcl, [path]): string => extensionOf(tcl.joined([path]))],
    rootname: [1, 1, (tcl, [path]): string => path.slice(0, path.length - extensionOf(tcl.joined([path])).length)],
    join: [1, MANY, (tcl, paths): string => pathOf(paths.flatMap((path) => stepsOf(tcl, path)))],
    split: [1, 1, (tcl, [path]): string => tcl.listOf(stepsOf(tcl, path))],
    normalize: [1, 1, (tcl, [path]): string => normalised(tcl, path)],
    exists: isOfKind("file", "folder"),
    readable: isOfKind("file", "folder"),
    isfile: isOfKind("file"),
    isdirectory: isOfKind("folder"),
  }),
};
