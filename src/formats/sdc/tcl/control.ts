/** Tcl's commands for branches, loops, procedures and errors. */
import { quote } from "../../../base/names.js";
import { fail, Jump, TclError, unsupported } from "./errors.js";
import { condition, expressionValue } from "./expr.js";
import { type Builtins, type Interpreter, MANY, type Run, takeOptions } from "./interpreter.js";
import { matcherFor } from "./matching.js";
import type { Script } from "./syntax.js";
import { concatenated, pairsIn } from "./values.js";
import { Frame } from "./variables.js";

const CODES = { return: "2", break: "3", continue: "4" };

/** A jump costs about as much as this many simple commands. */
const STEPS_OF_A_JUMP = 10;

function jump(tcl: Interpreter, kind: Jump["kind"], value?: string): never {
  tcl.spend(STEPS_OF_A_JUMP);
  throw new Jump(kind, value);
}

/** Runs a loop's body once, and says whether the loop goes on. */
function runBody(tcl: Interpreter, body: Script, onValue?: (value: string) => void): boolean {
  try {
    const value = tcl.run(body);
    onValue?.(value);
    return true;
  } catch (error) {
    if (!(error instanceof Jump) || (error.kind !== "break" && error.kind !== "continue")) throw error;
    return error.kind === "continue";
  }
}

function loop(tcl: Interpreter, test: string, body: string, next = ""): string {
  const holds = condition(tcl, test);
  const scripts = [body, next].map((text) => tcl.scriptOf(text));
  while (holds() && scripts.every((script) => runBody(tcl, script)));
  return "";
}

export function forEach(tcl: Interpreter, args: readonly string[], onValue?: (value: string) => void): string {
  const body = tcl.scriptOf(args[args.length - 1]);
  const lists = pairsIn(args.slice(0, -1)).map((pair) => pair.map((text) => tcl.itemsOf(text)));
  if (lists.some(([names]) => names.length === 0)) fail("foreach varlist is empty");
  for (let round = 0; lists.some(([names, items]) => round * names.length < items.length); round++) {
    for (const [names, items] of lists) {
      tcl.spend(names.length / 4);
      names.forEach((name, at) => tcl.frame.set(name, items[round * names.length + at] ?? ""));
    }
    if (!runBody(tcl, body, onValue)) break;
  }
  return "";
}

const runIf: Run = (tcl, args) => {
  const bodyAt = (at: number): string => args[at] ?? fail('"if" lacks a condition or a body');
  for (let at = 0; ; at++) {
    const holds = condition(tcl, bodyAt(at++));
    if (args[at] === "then") at++;
    const body = bodyAt(at++);
    if (holds()) return tcl.evaluate(body);
    if (at === args.length) return "";
    if (args[at] !== "elseif") return tcl.evaluate(bodyAt(args[at] === "else" ? at + 1 : at));
  }
};

const runSwitch: Run = (tcl, args) => {
  const options = takeOptions(args, "exact glob regexp nocase", 2);
  const cases = pairsIn(args.length === 2 ? tcl.itemsOf(args[1]) : args.slice(1));
  const first = cases.findIndex(
    ([pattern], at) =>
      (pattern === "default" && at === cases.length - 1) || matcherFor(tcl, pattern, options, "exact")(args[0]),
  );
  if (first < 0) return "";
  const [, body] = cases.slice(first).find(([, text]) => text !== "-") ?? fail('the last case of "switch" has no body');
  return tcl.evaluate(body);
};

const defineProcedure: Run = (tcl, [name, parameterList, text]) => {
  const parameters = tcl.itemsOf(parameterList).map((parameter) => tcl.itemsOf(parameter));
  if (parameters.some(({ length }) => length < 1 || length > 2)) fail(`${quote(name)} has a faulty parameter`);
  const takesRest = parameters.at(-1)?.[0] === "args";
  const named = takesRest ? parameters.slice(0, -1) : parameters;
  const body = tcl.scriptOf(text);
  const run: Run = (_, args) => {
    const frame = new Frame(tcl.frame);
    tcl.spend(named.length);
    named.forEach(([parameter, usual], at) => frame.set(parameter, args[at] ?? usual));
    if (takesRest) frame.set("args", tcl.listOf(args.slice(named.length)));
    try {
      return tcl.inFrame(frame, body);
    } catch (error) {
      if (!(error instanceof Jump) || error.kind === "exit") throw error;
      return error.kind === "return" ? error.value : fail(error.message);
    }
  };
  const least = named.findLastIndex(({ length }) => length === 1) + 1;
  tcl.commands.set(name.replace(/^::/, ""), [least, takesRest ? MANY : named.length, run]);
  return "";
};

const runReturn: Run = (tcl, args) => {
  const code = takeOptions(args, "code= errorinfo= errorcode=", args.length % 2).get("code") ?? "ok";
  if (code === "error" || code === "1") fail(args[0] ?? "");
  return code === "ok" || code === "0" ? jump(tcl, "return", args[0]) : unsupported(`"return -code ${code}"`);
};

const runCatch: Run = (tcl, [text, variable]) => {
  const outcome = tcl.attempt(() => tcl.evaluate(text));
  if (outcome instanceof Jump && outcome.kind === "exit") throw outcome;
  const value = outcome instanceof Jump ? outcome.value : outcome instanceof TclError ? outcome.message : outcome;
  if (variable !== undefined) tcl.frame.set(variable, value);
  return outcome instanceof Jump ? CODES[outcome.kind as keyof typeof CODES] : outcome instanceof TclError ? "1" : "0";
};

/** Takes the level off the front of the arguments of `upvar` or `uplevel`. */
function takeFrame({ frame }: Interpreter, args: string[]): Frame {
  const given = args.length > 1 && /^#?\d+$/.test(args[0]) ? args.splice(0, 1)[0] : "1";
  const level = given.startsWith("#") ? Number(given.slice(1)) : frame.level - Number(given);
  let found: Frame | undefined = frame;
  while (found && found.level !== level) found = found.caller;
  return found ?? fail(`bad level ${quote(given)}`);
}

const runUpvar: Run = (tcl, args) => {
  const frame = takeFrame(tcl, args);
  for (const [other, name] of pairsIn(args)) tcl.frame.link(name, frame, other);
  return "";
};

const runGlobal: Run = ({ frame }, names) => {
  for (const name of names) frame.link(name.replace(/^::/, ""), frame.global, name);
  return "";
};

const runSubst: Run = (tcl, args) => {
  const options = takeOptions(args, "nobackslashes nocommands novariables", 1);
  const kinds = Object.entries({ nobackslashes: "\\", nocommands: "[", novariables: "$" });
  const special = kinds.map(([option, character]) => (options.has(option) ? "" : character)).join("");
  return tcl.substitute(tcl.parserOf(args[0]).parts(() => false, special));
};

const runRename: Run = ({ commands }, [name, newName]) => {
  const command = commands.get(name) ?? fail(`there is no command ${quote(name)} to rename`);
  commands.delete(name);
  if (newName) commands.set(newName, command);
  return "";
};

const runMap: Run = (tcl, args) => {
  const values: string[] = [];
  forEach(tcl, args, (value) => values.push(value));
  return tcl.listOf(values);
};

function scriptIn(tcl: Interpreter, args: readonly string[]): Script {
  tcl.joined(args);
  return tcl.scriptOf(args.length === 1 ? args[0] : concatenated(args));
}

export const CONTROL_COMMANDS: Builtins = {
  if: [2, MANY, runIf],
  switch: [2, MANY, runSwitch],
  while: [2, 2, (tcl, [test, body]): string => loop(tcl, test, body)],
  for: [
    4,
    4,
    (tcl, [start, test, next, body]): string => {
      tcl.evaluate(start);
      return loop(tcl, test, body, next);
    },
  ],
  foreach: [3, MANY, forEach],
  lmap: [3, MANY, runMap],
  break: [0, 0, (tcl): string => jump(tcl, "break")],
  continue: [0, 0, (tcl): string => jump(tcl, "continue")],
  exit: [0, 1, (tcl, [status = "0"]): string => jump(tcl, "exit", status)],
  proc: [3, 3, defineProcedure],
  rename: [2, 2, runRename],
  return: [0, MANY, runReturn],
  error: [1, 3, (_, [message]): string => fail(message)],
  catch: [1, 2, runCatch],
  global: [0, MANY, runGlobal],
  upvar: [2, MANY, runUpvar],
  uplevel: [1, MANY, (tcl, args): string => tcl.inFrame(takeFrame(tcl, args), scriptIn(tcl, args))],
  eval: [1, MANY, (tcl, args): string => tcl.run(scriptIn(tcl, args))],
  subst: [1, 4, runSubst],
  expr: [1, MANY, (tcl, args): string => expressionValue(tcl, tcl.joined(args, " "))],
};
