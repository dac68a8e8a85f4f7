/** Tcl's commands for lists. */
import { fail } from "./errors.js";
import { type Builtins, type Interpreter, MANY, type Run, takeOptions } from "./interpreter.js";
import { matcherFor } from "./matching.js";
import { compare, concatenated, indexIn, integerIn, listItem, numberIn, rangeIn } from "./values.js";

function itemAt(tcl: Interpreter, list: string, indices: readonly string[]): string {
  return indices.reduce((text, index) => {
    const items = tcl.itemsOf(text);
    return items[indexIn(index, items.length)] ?? "";
  }, list);
}

/** A command that makes a list from the items of its first argument. */
const onItems =
  (change: (items: readonly string[], args: string[]) => readonly string[]): Run =>
  (tcl, [list, ...args]) =>
    tcl.listOf(change(tcl.itemsOf(list), args));

const replace = onItems((items, [first, last, ...added]) => {
  const [start, end] = rangeIn(first, last, items.length);
  return [...items.slice(0, start), ...added, ...items.slice(end)];
});

const insert = onItems((items, [index, ...added]) => {
  const at = Math.max(0, indexIn(index, items.length + 1));
  return [...items.slice(0, at), ...added, ...items.slice(at)];
});

/** It does not read the list, so that a loop which builds one takes linear time. */
const append: Run = (tcl, [name, ...items]) => {
  let list = tcl.frame.find(name) ?? "";
  for (const item of items) {
    tcl.allow(list.length + item.length, item.length);
    list += list ? ` ${listItem(item)}` : listItem(item, true);
  }
  return tcl.frame.set(name, list);
};

function withItem(tcl: Interpreter, list: string, [index, ...deeper]: readonly string[], value: string): string {
  if (index === undefined) return value;
  const items = [...tcl.itemsOf(list)];
  const at = indexIn(index, items.length);
  if (at < 0 || at > items.length) fail("list index out of range");
  items[at] = tcl.deeper(() => withItem(tcl, items[at] ?? "", deeper, value));
  return tcl.listOf(items);
}

const set: Run = (tcl, [name, ...args]) => {
  const indices = args.slice(0, -1).flatMap((index) => tcl.itemsOf(index));
  return tcl.frame.set(name, withItem(tcl, tcl.frame.get(name), indices, args[args.length - 1]));
};

const assign: Run = (tcl, [list, ...names]) => {
  const items = tcl.itemsOf(list);
  names.forEach((name, at) => tcl.frame.set(name, items[at] ?? ""));
  return tcl.listOf(items.slice(names.length));
};

const repeat: Run = (tcl, [times, ...items]) => {
  const count = Number(integerIn(times));
  if (count < 0) fail("the count of lrepeat is negative");
  tcl.spend(count * (items.length + 1));
  return tcl.listOf(Array<string[]>(count).fill(items).flat());
};

const search: Run = (tcl, args) => {
  const options = takeOptions(args, "all ascii exact glob index= inline nocase not regexp start=", 2);
  const items = tcl.itemsOf(args[0]);
  const matches = matcherFor(tcl, args[1], options, "glob");
  const path = tcl.itemsOf(options.get("index") ?? "");
  const found: string[] = [];
  for (let at = Math.max(0, indexIn(options.get("start") ?? "0", items.length)); at < items.length; at++) {
    if (matches(itemAt(tcl, items[at], path)) === options.has("not")) continue;
    found.push(options.has("inline") ? items[at] : String(at));
    if (!options.has("all")) return found[0];
  }
  return options.has("all") || options.has("inline") ? tcl.listOf(found) : "-1";
};

/** Runs of digits are compared as numbers if all are padded to one width. */
const PADDED_DIGITS = 20;

const sort: Run = (tcl, args) => {
  const options = takeOptions(args, "ascii decreasing dictionary increasing index= integer nocase real unique", 1);
  const path = tcl.itemsOf(options.get("index") ?? "");
  function keyOf(text: string): string | number | bigint {
    if (options.has("integer")) return integerIn(text);
    if (options.has("real")) return numberIn(text);
    if (!options.has("dictionary")) return options.has("nocase") ? text.toLowerCase() : text;
    tcl.allow(PADDED_DIGITS * text.length);
    return `${text.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(PADDED_DIGITS, "0"))}\0${text}`;
  }
  const keyed = tcl.itemsOf(args[0]).map((item) => ({ item, key: keyOf(itemAt(tcl, item, path)) }));
  tcl.spend(keyed.length);
  keyed.sort((a, b) => (options.has("decreasing") ? -1 : 1) * compare(a.key, b.key));
  const kept = keyed.filter(({ key }, at) => !options.has("unique") || key !== keyed[at + 1]?.key);
  return tcl.listOf(kept.map(({ item }) => item));
};

const split: Run = (tcl, [text, separators = " \t\n\r"]) => {
  tcl.spend((text.length + separators.length) / 4);
  if (!text || !separators) return tcl.listOf(text.split(""));
  const set = separators.replace(/[\\\]^-]/g, "\\$&");
  return tcl.listOf(text.split(new RegExp(`[${set}]`)));
};

export const LIST_COMMANDS: Builtins = {
  list: [0, MANY, (tcl, items): string => tcl.listOf(items)],
  concat: [0, MANY, (tcl, lists): string => tcl.joined(lists) && concatenated(lists)],
  llength: [1, 1, (tcl, [list]): string => String(tcl.itemsOf(list).length)],
  lindex: [
    1,
    MANY,
    (tcl, [list, ...indices]): string =>
      itemAt(
        tcl,
        list,
        indices.flatMap((index) => tcl.itemsOf(index)),
      ),
  ],
  lrange: [3, 3, onItems((items, [first, last]) => items.slice(...rangeIn(first, last, items.length)))],
  lreverse: [1, 1, onItems((items) => items.toReversed())],
  lreplace: [3, MANY, replace],
  linsert: [2, MANY, insert],
  lappend: [1, MANY, append],
  lset: [2, MANY, set],
  lassign: [1, MANY, assign],
  lrepeat: [1, MANY, repeat],
  lsearch: [2, MANY, search],
  lsort: [1, MANY, sort],
  join: [1, 2, (tcl, [list, separator = " "]): string => tcl.joined(tcl.itemsOf(list), separator)],
  split: [1, 2, split],
};
