/** The `function` of a pin, as a truth table. */

/** A wider gate is taken to follow every input, whatever the others are tied to. */
const MOST_INPUTS = 8;
/** From the loosest operator to the tightest. */
const OPERATORS = [["+", "|"], ["*", "&"], ["^"]];

type Logic = (setting: number) => number;

/** Undefined if it names anything but these inputs, such as a register's state, or cannot be read. */
export function truthOf(text: string, inputs: readonly string[]): string | undefined {
  const tokens: string[] = text.match(/[\w[\]]+|\S/g) ?? [];
  let at = 0;
  let isKnown = inputs.length <= MOST_INPUTS && tokens.length < 1000;

  function operand(): Logic {
    const token = tokens[at++];
    const input = inputs.indexOf(token);
    let logic: Logic = (setting) => (input >= 0 ? (setting >> input) & 1 : Number(token));
    if (token === "!") return inverted(operand());
    if (token === "(") {
      logic = operation(0);
      isKnown &&= tokens[at++] === ")";
    } else isKnown &&= input >= 0 || token === "0" || token === "1";
    for (; tokens[at] === "'"; at++) logic = inverted(logic);
    return logic;
  }
  function operation(depth: number): Logic {
    if (depth === OPERATORS.length) return operand();
    let logic = operation(depth + 1);
    // Two operands side by side are an AND.
    while (OPERATORS[depth].includes(tokens[at]) || (depth === 1 && /^[\w(!]/.test(tokens[at] ?? ""))) {
      if (OPERATORS[depth].includes(tokens[at])) at++;
      const left = logic;
      const right = operation(depth + 1);
      logic = (setting): number =>
        [left(setting) | right(setting), left(setting) & right(setting), left(setting) ^ right(setting)][depth];
    }
    return logic;
  }

  const logic = isKnown ? operation(0) : undefined;
  return logic && isKnown && at === tokens.length
    ? Array.from({ length: 2 ** inputs.length }, (_, setting) => logic(setting)).join("")
    : undefined;
}

function inverted(logic: Logic): Logic {
  return (setting) => 1 - logic(setting);
}
