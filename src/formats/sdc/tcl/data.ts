/** Tcl's commands for variables, arrays and dictionaries. */
import { quote } from "../../../base/names.js";
import { BINARY, textOf } from "./arithmetic.js";
import { forEach } from "./control.js";
import { fail } from "./errors.js";
import { matchesGlob } from "./glob.js";
import { type Builtin, type Builtins, ensemble, type Interpreter, MANY, type Run, takeOptions } from "./interpreter.js";
import { concatenated, formatBoolean, integerIn, pairsIn } from "./values.js";

type Dictionary = Map<string, string>;

const sum = (a: string, b: string): string => textOf(BINARY["+"](integerIn(a), integerIn(b)));

const append: Run = (tcl, [name, ...values]) => {
  const before = tcl.frame.find(name) ?? "";
  const added = tcl.joined(values);
  tcl.allow(before.length + added.length, 0);
  return tcl.frame.set(name, before + added);
};

const unset: Run = ({ frame }, names) => {
  const isQuiet = takeOptions(names, "nocomplain", 0).has("nocomplain");
  for (const name of names) {
    if (!isQuiet && !frame.has(name)) fail(`the variable ${quote(name)} is not set`);
    frame.unset(name);
  }
  return "";
};

function elementsOf(tcl: Interpreter, [name, pattern = "*"]: readonly string[]): [string, string][] {
  const elements = tcl.frame.elementsOf(name) ?? [];
  tcl.spend(elements.length);
  return elements.filter(([key]) => matchesGlob(pattern, key, tcl.spendOn));
}

const setArray: Run = (tcl, [name, list]) => {
  tcl.frame.makeArray(name);
  tcl.spendOn(list.length);
  for (const [key, value] of pairsIn(tcl.itemsOf(list))) tcl.frame.set(`${name}(${key})`, value);
  return "";
};

const unsetArray: Run = (tcl, args) => {
  for (const [key] of elementsOf(tcl, args)) tcl.frame.unset(`${args[0]}(${key})`);
  if (args.length === 1 && tcl.frame.elementsOf(args[0])) tcl.frame.unset(args[0]);
  return "";
};

function dictionaryIn(tcl: Interpreter, text: string): Dictionary {
  const items = tcl.itemsOf(text);
  tcl.spend(items.length / 4);
  return new Map(pairsIn(items));
}

const formatDictionary = (tcl: Interpreter, dictionary: Dictionary): string => tcl.listOf([...dictionary].flat());

function lookUp(tcl: Interpreter, [text, ...keys]: readonly string[]): string | undefined {
  return keys.reduce<string | undefined>((inner, key) => dictionaryIn(tcl, inner ?? "").get(key), text);
}

/** `change` gives the new value at the end of the keys, or undefined to remove it. */
function changed(
  tcl: Interpreter,
  text: string,
  [key, ...deeper]: readonly string[],
  change: (old?: string) => string | undefined,
): string {
  const dictionary = dictionaryIn(tcl, text);
  const old = dictionary.get(key);
  const value = deeper.length > 0 ? tcl.deeper(() => changed(tcl, old ?? "", deeper, change)) : change(old);
  if (value === undefined) dictionary.delete(key);
  else dictionary.set(key, value);
  return formatDictionary(tcl, dictionary);
}

function update(
  tcl: Interpreter,
  name: string,
  keys: readonly string[],
  change: (old?: string) => string | undefined,
): string {
  return tcl.frame.set(name, changed(tcl, tcl.frame.find(name) ?? "", keys, change));
}

const listing = (side: "keys" | "values"): Builtin => [
  1,
  2,
  (tcl, [text, pattern = "*"]): string =>
    tcl.listOf([...dictionaryIn(tcl, text)[side]()].filter((item) => matchesGlob(pattern, item, tcl.spendOn))),
];

export const DATA_COMMANDS: Builtins = {
  set: [1, 2, ({ frame }, [name, value]): string => (value === undefined ? frame.get(name) : frame.set(name, value))],
  incr: [1, 2, ({ frame }, [name, step = "1"]): string => frame.set(name, sum(frame.find(name) ?? "0", step))],
  append: [1, MANY, append],
  unset: [0, MANY, unset],
  array: ensemble("array", {
    exists: [1, 1, ({ frame }, [name]): string => formatBoolean(frame.has(name) && frame.find(name) === undefined)],
    get: [1, 2, (tcl, args): string => tcl.listOf(elementsOf(tcl, args).flat())],
    names: [1, 2, (tcl, args): string => tcl.listOf(elementsOf(tcl, args).map(([key]) => key))],
    set: [2, 2, setArray],
    size: [1, 1, (tcl, args): string => String(elementsOf(tcl, args).length)],
    unset: [1, 2, unsetArray],
  }),
  dict: ensemble("dict", {
    create: [0, MANY, (tcl, items): string => formatDictionary(tcl, new Map(pairsIn(items)))],
    merge: [
      0,
      MANY,
      (tcl, all): string => formatDictionary(tcl, new Map(all.flatMap((text) => [...dictionaryIn(tcl, text)]))),
    ],
    get: [
      1,
      MANY,
      (tcl, args): string => lookUp(tcl, args) ?? fail(`key ${quote(args[args.length - 1])} not known in dictionary`),
    ],
    exists: [2, MANY, (tcl, args): string => formatBoolean(lookUp(tcl, args) !== undefined)],
    keys: listing("keys"),
    values: listing("values"),
    size: [1, 1, (tcl, [text]): string => String(dictionaryIn(tcl, text).size)],
    for: [
      3,
      3,
      (tcl, [names, text, body]): string => forEach(tcl, [names, formatDictionary(tcl, dictionaryIn(tcl, text)), body]),
    ],
    set: [3, MANY, (tcl, [name, ...args]): string => update(tcl, name, args.slice(0, -1), () => args.at(-1))],
    unset: [2, MANY, (tcl, [name, ...keys]): string => update(tcl, name, keys, () => undefined)],
    incr: [2, 3, (tcl, [name, key, step = "1"]): string => update(tcl, name, [key], (old = "0") => sum(old, step))],
    append: [
      2,
      MANY,
      (tcl, [name, key, ...more]): string => update(tcl, name, [key], (old = "") => tcl.joined([old, ...more])),
    ],
    lappend: [
      2,
      MANY,
      (tcl, [name, key, ...more]): string =>
        update(tcl, name, [key], (old = "") => concatenated([old, tcl.listOf(more)])),
    ],
  }),
};
