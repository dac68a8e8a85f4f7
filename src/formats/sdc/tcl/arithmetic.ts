/** The operators and functions of `expr`. Whole numbers are exact, and one over another is rounded down. */
import { quote } from "../../../base/names.js";
import { fail, unsupported } from "./errors.js";
import { booleanIn, compare, formatNumber, MOST_DIGITS, numberIn, parseNumber, type TclNumber } from "./values.js";

export type Operand = TclNumber | string;

export const textOf = (value: Operand): string => (typeof value === "string" ? value : formatNumber(value));
export const truthOf = (value: Operand): boolean =>
  typeof value === "string" ? booleanIn(value) : Number(value) !== 0;
export const numberOf = (value: Operand): TclNumber => (typeof value === "string" ? numberIn(value) : value);

function wholeOf(value: Operand): bigint {
  const number = numberOf(value);
  return typeof number === "bigint" ? number : fail(`expected integer but got ${quote(textOf(value))}`);
}

/** So many bits have fewer digits than a number may have. */
const MOST_BITS = BigInt(3 * MOST_DIGITS);
const LARGEST = 1n << MOST_BITS;
const tooLarge = (): never => unsupported("so large a number");

function checked(value: TclNumber): TclNumber {
  if (typeof value === "bigint") return value > LARGEST || value < -LARGEST ? tooLarge() : value;
  return Number.isNaN(value) ? fail("domain error: argument not in valid range") : value;
}

function remainder(a: bigint, b: bigint): bigint {
  return b === 0n ? fail("divide by zero") : ((a % b) + b) % b;
}

function power(base: bigint, exponent: bigint): bigint {
  if (base === 1n || base === -1n) return exponent % 2n === 0n ? 1n : base;
  if (exponent < 0n) return base === 0n ? fail("exponentiation of zero by negative power") : 0n;
  // eslint-disable-next-line no-restricted-syntax -- A power of whole numbers is exact.
  return exponent > MOST_BITS ? tooLarge() : base ** exponent;
}

// eslint-disable-next-line no-restricted-syntax -- Tcl takes any base, and leaves the rounding to the machine too.
const realPower = (base: number, exponent: number): number => base ** exponent;

const shift = (bits: bigint): bigint =>
  bits < 0n ? fail("negative shift argument") : bits > MOST_BITS ? tooLarge() : bits;

type Binary = (a: Operand, b: Operand) => Operand;

const mixed =
  (onWhole: (a: bigint, b: bigint) => bigint, onReal: (a: number, b: number) => number): Binary =>
  (left, right) => {
    const a = numberOf(left);
    const b = numberOf(right);
    return checked(typeof a === "bigint" && typeof b === "bigint" ? onWhole(a, b) : onReal(Number(a), Number(b)));
  };
const whole =
  (apply: (a: bigint, b: bigint) => bigint): Binary =>
  (a, b) =>
    checked(apply(wholeOf(a), wholeOf(b)));
/** Compares numbers if both are such, and otherwise text. */
const ordered =
  (holds: (order: number) => boolean): Binary =>
  (left, right) => {
    const [a, b] = [left, right].map((value) => (typeof value === "string" ? parseNumber(value) : value));
    return BigInt(holds(a === undefined || b === undefined ? compare(textOf(left), textOf(right)) : compare(a, b)));
  };

export const BINARY: Readonly<Record<string, Binary>> = {
  "**": mixed(power, realPower),
  "*": mixed(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  "/": mixed(
    (a, b) => (a - remainder(a, b)) / b,
    (a, b) => a / b,
  ),
  "%": whole(remainder),
  "+": mixed(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  "-": mixed(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  "<<": whole((a, b) => a << shift(b)),
  ">>": whole((a, b) => a >> shift(b)),
  "<": ordered((order) => order < 0),
  ">": ordered((order) => order > 0),
  "<=": ordered((order) => order <= 0),
  ">=": ordered((order) => order >= 0),
  "==": ordered((order) => order === 0),
  "!=": ordered((order) => order !== 0),
  eq: (a, b) => BigInt(textOf(a) === textOf(b)),
  ne: (a, b) => BigInt(textOf(a) !== textOf(b)),
  "&": whole((a, b) => a & b),
  "^": whole((a, b) => a ^ b),
  "|": whole((a, b) => a | b),
};

export const UNARY: Readonly<Record<string, (a: Operand) => Operand>> = {
  "-": (a) => -numberOf(a),
  "+": numberOf,
  "!": (a) => BigInt(!truthOf(a)),
  "~": (a) => ~wholeOf(a),
};

function truncated(value: TclNumber): bigint {
  if (typeof value === "bigint") return value;
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : fail("integer value too large to represent");
}

const ON_NUMBERS = new Map(
  Object.entries<(a: TclNumber) => TclNumber>({
    abs: (a) => (a < 0 ? -a : a),
    double: Number,
    entier: truncated,
    int: (a) => BigInt.asIntN(64, truncated(a)),
    wide: (a) => BigInt.asIntN(64, truncated(a)),
    round: (a) => truncated(typeof a === "bigint" ? a : Math.sign(a) * Math.round(Math.abs(a))),
  }),
);
const OF_ONE_REAL = "acos asin atan ceil cos cosh exp floor log log10 sin sinh sqrt tan tanh".split(" ") as "exp"[];
const ON_REALS = new Map<string, (...reals: number[]) => number>([
  ...OF_ONE_REAL.map((name) => [name, (a: number): number => Math[name](a)] as const),
  ["atan2", Math.atan2],
  ["fmod", (a, b): number => a % b],
  ["hypot", Math.hypot],
  ["pow", realPower],
]);

export function applyFunction(name: string, args: readonly Operand[]): Operand {
  if (name === "bool" && args.length === 1) return BigInt(truthOf(args[0]));
  const numbers = args.map(numberOf);
  if ((name === "min" || name === "max") && args.length > 0)
    return numbers.reduce((best, next) => ((name === "min" ? next < best : next > best) ? next : best));
  const onNumber = ON_NUMBERS.get(name);
  if (onNumber && args.length === 1) return onNumber(numbers[0]);
  const onReals = ON_REALS.get(name);
  if (onReals?.length === args.length) return checked(onReals(...numbers.map(Number)));
  return unsupported(`the function ${quote(name)} of ${args.length} arguments`);
}
