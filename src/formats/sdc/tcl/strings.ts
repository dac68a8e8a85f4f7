/** Tcl's `string` and `format`. */
import { quote } from "../../../base/names.js";
import { fail, unsupported } from "./errors.js";
import { type Builtin, type Builtins, ensemble, type Interpreter, MANY, type Run, takeOptions } from "./interpreter.js";
import { matcherFor } from "./matching.js";
import {
  compare,
  formatBoolean,
  indexIn,
  integerIn,
  numberIn,
  pairsIn,
  parseBoolean,
  parseNumber,
  rangeIn,
} from "./values.js";

/** A command that takes as long as its arguments are. */
const plain = (least: number, most: number, run: (...args: string[]) => string | number): Builtin => [
  least,
  most,
  (tcl, args): string => {
    for (const { length } of args) tcl.spendOn(length);
    return String(run(...args));
  },
];

const trim = (left: boolean, right: boolean): Builtin =>
  plain(1, 2, (text, characters = " \t\n\r\v\f\0") => {
    const dropped = new Set(characters);
    let start = 0;
    let end = text.length;
    while (left && start < end && dropped.has(text[start])) start++;
    while (right && start < end && dropped.has(text[end - 1])) end--;
    return text.slice(start, end);
  });

function order(tcl: Interpreter, args: string[]): number {
  const options = takeOptions(args, "nocase length=", 2);
  const length = Number(integerIn(options.get("length") ?? "-1"));
  const [a, b] = args.map((text) => {
    tcl.spendOn(text.length);
    return (options.has("nocase") ? text.toLowerCase() : text).slice(0, length < 0 ? undefined : length);
  });
  return compare(a, b);
}

const map: Run = (tcl, args) => {
  const ignoresCase = takeOptions(args, "nocase", 2).has("nocase");
  const folded = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  const [mapping, text] = args;
  const pairs = pairsIn(tcl.itemsOf(mapping)).map(([key, value]) => [folded(key), value]);
  const searched = folded(text);
  const pieces: string[] = [];
  tcl.spendOn(text.length * (mapping.length + 4));
  for (let at = 0; at < text.length;) {
    const [key, value] = pairs.find(([each]) => each && searched.startsWith(each, at)) ?? [text[at], text[at]];
    pieces.push(value);
    at += key.length;
  }
  return tcl.joined(pieces);
};

const match: Run = (tcl, args) => {
  const options = takeOptions(args, "nocase", 2);
  return formatBoolean(matcherFor(tcl, args[0], options, "glob")(args[1]));
};

const repeat: Run = (tcl, [text, times]) => {
  const count = text ? Math.max(0, Number(integerIn(times))) : 0;
  tcl.allow(text.length * count);
  return text.repeat(count);
};

const CLASSES = new Map(
  Object.entries<(text: string) => boolean>({
    integer: (text) => typeof parseNumber(text) === "bigint",
    double: (text) => parseNumber(text) !== undefined,
    boolean: (text) => /^([01]|\D+)$/.test(text) && parseBoolean(text) !== undefined,
    true: (text) => /^(1|\D+)$/.test(text) && parseBoolean(text) === true,
    false: (text) => /^(0|\D+)$/.test(text) && parseBoolean(text) === false,
    digit: (text) => !/\D/.test(text),
    alpha: (text) => !/\P{L}/u.test(text),
    alnum: (text) => !/[^\p{L}\d]/u.test(text),
    upper: (text) => !/\P{Lu}/u.test(text),
    lower: (text) => !/\P{Ll}/u.test(text),
    space: (text) => !/\S/.test(text),
  }),
);

const is = plain(2, 3, (name, ...args) => {
  const holds = CLASSES.get(name) ?? unsupported(`the class ${quote(name)}`);
  const isStrict = takeOptions(args, "strict", 1).has("strict");
  return formatBoolean(args[0] ? holds(args[0]) : !isStrict);
});

const replace = plain(3, 4, (text, first, last, added = "") => {
  const [start, end] = rangeIn(first, last, text.length);
  return start === end || start >= text.length ? text : text.slice(0, start) + added + text.slice(end);
});

/** The most that JavaScript gives. */
const MOST_DECIMALS = 99;

/** As C prints it, which rounds an exact half to the even digit. */
function fixed(size: number, decimals: number): string {
  if (size >= 1e21) return `${BigInt(size)}${decimals > 0 ? "." : ""}${"0".repeat(decimals)}`;
  const [whole, fraction] = size.toFixed(MOST_DECIMALS + 1).split(".");
  const down = decimals > 0 ? `${whole}.${fraction.slice(0, decimals)}` : whole;
  return /^50*$/.test(fraction.slice(decimals)) && /[02468]$/.test(down) ? down : size.toFixed(decimals);
}

function formatReal(size: number, kind: string, precision = 6): string {
  if (size === Infinity) return "inf";
  if (precision > MOST_DECIMALS - 4) unsupported("so many decimals");
  const exponential = (decimals: number): string => size.toExponential(decimals).replace(/(e.)(\d)$/, "$10$2");
  if (kind !== "g") return kind === "f" ? fixed(size, precision) : exponential(precision);
  const decimals = Math.max(precision - 1, 0);
  const exponent = Number(exponential(decimals).split("e")[1]);
  const text = exponent < -4 || exponent > decimals ? exponential(decimals) : fixed(size, decimals - exponent);
  return text.includes(".") ? text.replace(/\.?0*(e|$)/, "$1") : text;
}

const BASES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, x: 16, o: 8, b: 2 };

/** With a minus sign, but without padding. */
function converted(value: string, kind: string, precision: number | undefined): string {
  if (kind === "s") return value.slice(0, precision);
  if (kind === "c") return String.fromCharCode(Number(integerIn(value)));
  if ("efg".includes(kind)) {
    const real = Number(numberIn(value));
    return (real < 0 ? "-" : "") + formatReal(Math.abs(real), kind, precision);
  }
  const whole = "di".includes(kind) ? BigInt.asIntN(64, integerIn(value)) : BigInt.asUintN(64, integerIn(value));
  return (whole < 0 ? "-" : "") + (whole < 0 ? -whole : whole).toString(BASES[kind]).padStart(precision ?? 0, "0");
}

const format: Run = (tcl, [template, ...values]) => {
  let used = 0;
  let length = template.length;
  const next = (): string => values[used++] ?? fail("not enough arguments for all format specifiers");
  const sizeIn = (text: string): number => Number(text === "*" ? integerIn(next()) : text);
  tcl.spendOn(length);
  return template.replace(
    /%([-+ 0]*)(\*|\d*)(?:\.(\*|\d*))?l{0,2}([^]?)/g,
    (field, ...groups: (string | undefined)[]) => {
      const [flags = "", widthText = "", precisionText, kind = ""] = groups;
      if (kind === "%") return "%";
      if (!/[scefgdiuxobEGX]/.test(kind)) unsupported(`the format ${quote(field)}`);
      const width = sizeIn(widthText);
      const precision = precisionText === undefined ? undefined : Math.max(0, sizeIn(precisionText));
      const value = next();
      const most = Math.abs(width) + (precision ?? 0) + value.length;
      tcl.allow((length += most), most);
      let text = converted(value, kind.toLowerCase(), precision);
      if (/[EGX]/.test(kind)) text = text.toUpperCase();
      if (/[diefg]/i.test(kind) && !text.startsWith("-"))
        text = (flags.includes("+") ? "+" : flags.includes(" ") ? " " : "") + text;
      if (flags.includes("-") || width < 0) return text.padEnd(Math.abs(width));
      const sign = kind !== "s" && /^[-+ ]/.test(text) ? text[0] : "";
      return flags.includes("0")
        ? sign + text.slice(sign.length).padStart(width - sign.length, "0")
        : text.padStart(width);
    },
  );
};

export const STRING_COMMANDS: Builtins = {
  format: [1, MANY, format],
  string: ensemble("string", {
    cat: [0, MANY, (tcl, args): string => tcl.joined(args)],
    compare: [2, 5, (tcl, args): string => String(order(tcl, args))],
    equal: [2, 5, (tcl, args): string => formatBoolean(order(tcl, args) === 0)],
    first: plain(2, 3, (part, text, from = "0") => (part ? text.indexOf(part, indexIn(from, text.length)) : -1)),
    last: [
      2,
      2,
      (tcl, [part, text]): string => {
        tcl.spendOn(part.length * text.length);
        return String(part ? text.lastIndexOf(part) : -1);
      },
    ],
    index: plain(2, 2, (text, index) => text[indexIn(index, text.length)] ?? ""),
    is,
    length: [1, 1, (_, [text]): string => String(text.length)],
    map: [2, 3, map],
    match: [2, 3, match],
    range: plain(3, 3, (text, first, last) => text.slice(...rangeIn(first, last, text.length))),
    repeat: [2, 2, repeat],
    replace: [3, 4, (tcl, args): string => tcl.joined([replace[2](tcl, args)])],
    reverse: plain(1, 1, (text) => text.split("").reverse().join("")),
    tolower: plain(1, 1, (text) => text.toLowerCase()),
    totitle: plain(1, 1, (text) => text.slice(0, 1).toUpperCase() + text.slice(1).toLowerCase()),
    toupper: plain(1, 1, (text) => text.toUpperCase()),
    trim: trim(true, true),
    trimleft: trim(true, false),
    trimright: trim(false, true),
  }),
};
