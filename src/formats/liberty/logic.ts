/** Liberty's Boolean expressions, as in a pin's `function` or an arc's `when`. */
import { indices } from "../../base/numbers.js";

/** A text is the name of a pin or of a register's state. */
export type Logic =
  | boolean
  | string
  | { readonly operator: "not"; readonly operands: readonly [Logic] }
  | { readonly operator: "or" | "and" | "xor"; readonly operands: readonly [Logic, Logic] };

export type Sense = "positive_unate" | "negative_unate" | "non_unate";

/** A wider gate is taken to follow every input, whatever the others are tied to. */
const MOST_INPUTS = 10;
/** It bounds the depth of an expression too. */
const MOST_TOKENS = 1000;
/** From the loosest to the tightest. */
const OPERATORS = [
  { operator: "or", signs: ["+", "|"] },
  { operator: "and", signs: ["*", "&"] },
  { operator: "xor", signs: ["^"] },
] as const;

export const not = (logic: Logic): Logic =>
  typeof logic === "boolean" ? !logic : { operator: "not", operands: [logic] };

/** Undefined if it cannot be read. `nameOf` gives the name that a word stands for. */
export function parseLogic(text = "", nameOf = (word: string): string => word): Logic | undefined {
  const tokens = text.match(/[\w[\]<>.]+|[^\s\\"]/g) ?? [];
  let at = 0;
  let faults = 0;
  if (tokens.length > MOST_TOKENS) return undefined;

  function operand(): Logic {
    const token = tokens.at(at++) ?? "";
    if (token === "!") return not(operand());
    let logic = token === "(" ? operation(0) : token === "0" || token === "1" ? token === "1" : nameOf(token);
    if (token === "(" ? tokens[at++] !== ")" : !/^\w/.test(token)) faults++;
    for (; tokens[at] === "'"; at++) logic = not(logic);
    return logic;
  }
  function operation(depth: number): Logic {
    if (depth === OPERATORS.length) return operand();
    const { operator, signs } = OPERATORS[depth];
    const hasSign = (): boolean => signs.some((sign) => sign === tokens[at]);
    let logic = operation(depth + 1);
    // Two operands side by side are an AND.
    while (hasSign() || (operator === "and" && /^[\w(!]/.test(tokens.at(at) ?? ""))) {
      if (hasSign()) at++;
      logic = { operator, operands: [logic, operation(depth + 1)] };
    }
    return logic;
  }

  const logic = operation(0);
  return faults === 0 && at === tokens.length ? logic : undefined;
}

export function namesIn(logic: Logic | undefined): string[] {
  if (typeof logic === "string") return [logic];
  return typeof logic === "object" ? [...new Set(logic.operands.flatMap(namesIn))] : [];
}

/** What is left of an expression when one name has a value. It is a constant once no name is left open. */
export function given(logic: Logic, name: string, value: boolean): Logic {
  if (typeof logic !== "object") return logic === name ? value : logic;
  if (logic.operator === "not") return not(given(logic.operands[0], name, value));
  const { operator } = logic;
  const [left, right] = logic.operands.map((operand) => given(operand, name, value));
  const [constant, other] = typeof left === "boolean" ? [left, right] : [right, left];
  if (typeof constant !== "boolean") return { operator, operands: [left, right] };
  if (operator === "xor") return constant ? not(other) : other;
  return constant === (operator === "or") ? constant : other;
}

/** "1" for each setting of the inputs in which it can hold, whatever else it names. Undefined for too many inputs. */
export function truthOf(logic: Logic, inputs: readonly string[]): string | undefined {
  if (inputs.length > MOST_INPUTS) return undefined;
  function over(rest: Logic, count: number): string {
    if (count === 0 || typeof rest === "boolean")
      return (given(rest, "", false) === false ? "0" : "1").repeat(2 ** count);
    return [false, true].map((value) => over(given(rest, inputs[count - 1], value), count - 1)).join("");
  }
  return over(logic, inputs.length);
}

/** How an expression follows a name, as its form shows. Undefined if it does not hold that name. */
export function senseOf(logic: Logic | undefined, name: string): Sense | undefined {
  if (typeof logic !== "object") return logic === name ? "positive_unate" : undefined;
  const senses = logic.operands.flatMap((operand) => senseOf(operand, name) ?? []);
  if (senses.length === 0) return undefined;
  if (logic.operator === "xor" || senses.some((sense) => sense !== senses[0])) return "non_unate";
  return logic.operator === "not" ? opposite(senses[0]) : senses[0];
}

export function opposite(sense: Sense): Sense {
  return sense === "non_unate" ? sense : sense === "positive_unate" ? "negative_unate" : "positive_unate";
}

/** The states in which a change of the name changes the expression: its Boolean difference. */
export function sensitiveTo(logic: Logic, name: string): Logic {
  return { operator: "xor", operands: [given(logic, name, false), given(logic, name, true)] };
}

/** The states in which it holds, as products that exclude each other. Undefined if it has too many names. */
export function productsOf(logic: Logic): [name: string, value: number][][] | undefined {
  function expand(rest: Logic): [string, number][][] {
    if (typeof rest === "boolean") return rest ? [[]] : [];
    const [name] = namesIn(rest);
    return indices(2).flatMap((value) =>
      expand(given(rest, name, value === 1)).map((product): [string, number][] => [[name, value], ...product]),
    );
  }
  return namesIn(logic).length > MOST_INPUTS + 2 ? undefined : expand(given(logic, "", false));
}
