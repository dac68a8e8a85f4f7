/** The arithmetic of Tcl's `expr`, in which a whole number over a whole number is rounded down. */
import { quote } from "../../base/names.js";
import { NotHonoured } from "./tcl.js";

interface Figure {
  readonly value: number;
  readonly isWhole: boolean;
}

const MOST_TOKENS = 500;
const whole = (value: number): Figure => ({ value, isWhole: true });
const real = (value: number): Figure => ({ value, isWhole: false });

const FUNCTIONS = new Map(
  Object.entries<(figures: Figure[]) => Figure>({
    double: ([{ value }]) => real(value),
    int: ([{ value }]) => whole(Math.trunc(value)),
    round: ([{ value }]) => whole(Math.sign(value) * Math.round(Math.abs(value))),
    floor: ([{ value }]) => real(Math.floor(value)),
    ceil: ([{ value }]) => real(Math.ceil(value)),
    sqrt: ([{ value }]) => real(Math.sqrt(value)),
    abs: ([figure]) => ({ ...figure, value: Math.abs(figure.value) }),
    min: (figures) => figures.reduce((a, b) => (b.value < a.value ? b : a)),
    max: (figures) => figures.reduce((a, b) => (b.value > a.value ? b : a)),
  }),
);

/** `text` has no variables or commands left. */
export function evaluate(text: string): string {
  const tokens: string[] = text.match(/(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|\w+|\S/gi) ?? [];
  let at = 0;
  const refuse = (): never => {
    throw new NotHonoured(`the expression ${quote(text)} is not plain arithmetic`);
  };
  const skip = (token: string): boolean => tokens[at] === token && ++at > 0;

  function operand(): Figure {
    const token = tokens[at++] ?? "";
    if (token === "+" || token === "-") {
      const figure = operand();
      return { ...figure, value: token === "-" ? -figure.value : figure.value };
    }
    if (/^[\d.]/.test(token)) return { value: Number(token), isWhole: /^\d+$/.test(token) };
    const apply = token === "(" ? ([figure]: Figure[]): Figure => figure : skip("(") && FUNCTIONS.get(token);
    if (!apply) return refuse();
    const figures = [terms()];
    while (skip(",")) figures.push(terms());
    return skip(")") ? apply(figures) : refuse();
  }
  function factors(): Figure {
    let left = operand();
    while (tokens[at] === "*" || tokens[at] === "/") {
      const divides = tokens[at++] === "/";
      const right = operand();
      const value = divides ? left.value / right.value : left.value * right.value;
      left = left.isWhole && right.isWhole ? whole(Math.floor(value)) : real(value);
    }
    return left;
  }
  function terms(): Figure {
    let left = factors();
    while (tokens[at] === "+" || tokens[at] === "-") {
      const sign = tokens[at++] === "+" ? 1 : -1;
      const right = factors();
      left = { value: left.value + sign * right.value, isWhole: left.isWhole && right.isWhole };
    }
    return left;
  }

  const { value, isWhole } = tokens.length <= MOST_TOKENS ? terms() : refuse();
  if (at < tokens.length || !Number.isFinite(value)) refuse();
  return !isWhole && Number.isInteger(value) ? value.toFixed(1) : String(value);
}
