/** Reads and evaluates the expressions of `expr`, `if` and the loops, by precedence climbing. */
import { quote } from "../../../base/names.js";
import { applyFunction, BINARY, type Operand, textOf, truthOf, UNARY } from "./arithmetic.js";
import { fail } from "./errors.js";
import type { Interpreter } from "./interpreter.js";
import type { Parser, Part } from "./syntax.js";
import { parseBoolean, parseNumber } from "./values.js";

/** An operand is evaluated only if it is needed. */
type Lazy = () => Operand;

/** From the loosest to the tightest. */
const LEVELS = ["?", "||", "&&", "|", "^", "&", "== != eq ne in ni", "< > <= >=", "<< >>", "+ -", "* / %", "**"];
const LEVEL_OF = new Map(LEVELS.flatMap((operators, level) => operators.split(" ").map((each) => [each, level])));
const OPERATOR = /\*\*|<<|>>|[<>=!]=|&&|\|\||(?:eq|ne|in|ni)(?![a-z])|[-+*/%<>&^|?]/y;
const NUMBER = /0[xbo][\da-f]+|(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?/iy;

export function expressionValue(tcl: Interpreter, text: string): string {
  const value = new Expression(tcl, tcl.parserOf(text)).whole()();
  return textOf(typeof value === "string" ? (parseNumber(value) ?? value) : value);
}

/** It is read once, and may be tested many times. */
export function condition(tcl: Interpreter, text: string): () => boolean {
  const value = new Expression(tcl, tcl.parserOf(text)).whole();
  return () => truthOf(value());
}

class Expression {
  constructor(
    private readonly tcl: Interpreter,
    private readonly parser: Parser,
  ) {}

  whole(): Lazy {
    const value = this.from(0);
    return this.parser.at < this.parser.text.length ? this.reject() : value;
  }

  /** An operand with all operators of this level and of tighter ones. */
  private from(least: number): Lazy {
    return this.tcl.deeper(() => {
      const first = this.operand();
      const rest: ((left: Operand) => Operand)[] = [];
      for (;;) {
        const { at } = this.parser;
        const operator = this.take(OPERATOR) ?? "";
        const level = LEVEL_OF.get(operator) ?? -1;
        if (level >= least) rest.push(this.rightSide(operator, level));
        else {
          if (operator) this.parser.at = at;
          return () => this.tcl.deeper(() => rest.reduce((left, apply) => apply(left), first()));
        }
      }
    });
  }

  private rightSide(operator: string, level: number): (left: Operand) => Operand {
    const right = this.from(operator === "?" || operator === "**" ? level : level + 1);
    if (operator === "?") {
      const otherwise = this.take(/:/y) ? this.from(level) : this.reject();
      return (left) => (truthOf(left) ? right() : otherwise());
    }
    if (operator === "&&") return (left) => BigInt(truthOf(left) && truthOf(right()));
    if (operator === "||") return (left) => BigInt(truthOf(left) || truthOf(right()));
    return (left) => {
      const value = right();
      this.tcl.spend(1);
      if (typeof value === "string") this.tcl.spendOn(value.length);
      if (operator !== "in" && operator !== "ni") return BINARY[operator](left, value);
      return BigInt(this.tcl.itemsOf(textOf(value)).includes(textOf(left)) === (operator === "in"));
    };
  }

  private operand(): Lazy {
    const { parser, tcl } = this;
    const sign = this.take(/[-+!~]/y);
    if (sign) {
      const value = this.from(LEVELS.length);
      return () => UNARY[sign](value());
    }
    if (this.take(/\(/y)) return this.closed(this.from(0));
    const parts = this.word();
    if (parts) return () => tcl.substitute(parts);
    const digits = parser.match(NUMBER);
    if (digits) return parseNumber(digits) === undefined ? this.reject() : (): Operand => digits;
    const name = parser.match(/\w+/y) ?? this.reject();
    if (!this.take(/\(/y)) return parseBoolean(name) === undefined ? this.reject() : (): Operand => name;
    if (this.take(/\)/y)) return () => applyFunction(name, []);
    const args = [this.from(0)];
    while (this.take(/,/y)) args.push(this.from(0));
    return this.closed(() =>
      applyFunction(
        name,
        args.map((value) => value()),
      ),
    );
  }

  private word(): Part[] | undefined {
    const { parser } = this;
    const opening = parser.text[parser.at];
    if (opening === "{") return [parser.braced()];
    if (opening === '"') return parser.quoted();
    return opening === "$" || opening === "[" ? [parser.substitution()] : undefined;
  }

  private closed(value: Lazy): Lazy {
    return this.take(/\)/y) ? value : this.reject();
  }

  private take(token: RegExp): string | undefined {
    this.parser.match(/\s*/y);
    return this.parser.match(token);
  }

  private reject(): never {
    return fail(`the expression ${quote(this.parser.text)} cannot be read`);
  }
}
