/** A flag that takes a list adds up when it is repeated. Of any other flag, the last value counts. */

const LISTS = ["liberty", "lef", "verilog", "supplies", "weights", "write", "units"];
/** These take one value elsewhere. */
const LISTS_OF_SWEEP = ["cycle-time", "max-supplies", "max-islands", "whitespace", "seed"];

/** `--lef a --lef b` becomes `--lef a --lef a,b`. */
export function withListsJoined(words: readonly string[]): string[] {
  const flags = words[0] === "sweep" ? [...LISTS, ...LISTS_OF_SWEEP] : LISTS;
  const lists = new Map<string, string>();
  const joined = [...words];
  for (let at = 0; at < words.length && words[at] !== "--"; at++) {
    const match = /^--([\w-]+)(?:=(.*))?$/s.exec(words[at]);
    const inline = match?.at(2);
    const value = inline ?? words.at(at + 1);
    if (!match || !flags.includes(match[1]) || value === undefined || value.startsWith("--")) continue;
    const [, flag] = match;
    const list = lists.has(flag) ? `${lists.get(flag)},${value}` : value;
    lists.set(flag, list);
    if (inline === undefined) joined[++at] = list;
    else joined[at] = `--${flag}=${list}`;
  }
  return joined;
}
