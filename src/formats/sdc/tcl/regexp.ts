/**
 * Regular expressions that cannot blow up. A pattern becomes a small program, and a search tries each instruction at
 * each position at most once, so it costs at most the product of the two lengths (Cox, "Regular Expression Matching:
 * the Virtual Machine Approach", 2009). As in Tcl, the longest match counts, unless the first quantifier is lazy.
 * Back references and lookahead are not supported.
 */
import { quote } from "../../../base/names.js";
import { LIMITS } from "../../../model/limits.js";
import { fail, unsupported } from "./errors.js";
import type { Spend } from "./glob.js";

/** Jumps are relative, so that a piece of a program can be repeated. */
type Instruction =
  { readonly test: RegExp; readonly width: 0 | 1 } | { readonly jumps: readonly number[] } | { readonly save: number };

/** The start and end of the whole match, and of each group. Those of a group that took no part are -1. */
export type Match = readonly (readonly [start: number, end: number])[];

interface Saved {
  readonly slot: number;
  readonly position: number;
  readonly earlier?: Saved;
}

const MOST_INSTRUCTIONS = 10_000;
/** Trying one instruction takes about as long as handling this many characters. */
const INSTRUCTION_COST = 8;
const ANCHORS = new Map(
  Object.entries({
    "^": "^",
    $: "$",
    "\\A": "^",
    "\\Z": "$",
    "\\y": "\\b",
    "\\Y": "\\B",
    "\\m": "\\b(?=\\w)",
    "\\M": "\\b(?!\\w)",
  }),
);
const CLASSES = new Map(
  Object.entries({
    alpha: "a-zA-Z",
    digit: "\\d",
    alnum: "a-zA-Z\\d",
    upper: "A-Z",
    lower: "a-z",
    space: "\\s",
    xdigit: "\\da-fA-F",
  }),
);

export class Regexp {
  groups = 0;
  private readonly program: readonly Instruction[];
  private isLazy: boolean | undefined;
  private at = 0;

  constructor(
    private readonly pattern: string,
    private readonly ignoresCase: boolean,
    private readonly spend: Spend,
  ) {
    this.checkSize(pattern.length);
    if (this.take(/\(\?i\)/y)) this.ignoresCase = true;
    this.program = [{ save: 0 }, ...this.alternatives(0), { save: 1 }];
    if (this.at < pattern.length) this.reject();
  }

  search(text: string, from = 0): Match | undefined {
    const tried = new Set<number>();
    for (let start = from; start <= text.length; start++) {
      const saved = this.matchAt(text, start, tried);
      if (!saved) continue;
      const slots = new Map<number, number>();
      for (let each: Saved | undefined = saved; each; each = each.earlier)
        if (!slots.has(each.slot)) slots.set(each.slot, each.position);
      return Array.from({ length: this.groups + 1 }, (_, at) => [slots.get(2 * at) ?? -1, slots.get(2 * at + 1) ?? -1]);
    }
    return undefined;
  }

  private matchAt(text: string, start: number, tried: Set<number>): Saved | undefined {
    const pending: [step: number, position: number, saved?: Saved][] = [[0, start]];
    let best: Saved | undefined;
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [step, position, saved] = next;
      const state = position * (this.program.length + 1) + step;
      this.spend(INSTRUCTION_COST);
      if (tried.has(state)) continue;
      if (tried.add(state).size > LIMITS.tclSteps) unsupported("so long a search for a regular expression");
      const instruction = this.program.at(step);
      if (!instruction) {
        if (this.isLazy) return saved;
        if (!best || position > best.position) best = saved;
      } else if ("save" in instruction) {
        pending.push([step + 1, position, { slot: instruction.save, position, earlier: saved }]);
      } else if ("jumps" in instruction) {
        for (const jump of instruction.jumps.toReversed()) pending.push([step + jump, position, saved]);
      } else {
        instruction.test.lastIndex = position;
        if (instruction.test.test(text)) pending.push([step + 1, position + instruction.width, saved]);
      }
    }
    return best;
  }

  private alternatives(depth: number): Instruction[] {
    if (depth > LIMITS.tclDepth) this.reject();
    let program = this.sequence(depth);
    while (this.take(/\|/y)) {
      const other = this.sequence(depth);
      program = [{ jumps: [1, program.length + 2] }, ...program, { jumps: [other.length + 1] }, ...other];
      this.checkSize(program.length);
    }
    return program;
  }

  private sequence(depth: number): Instruction[] {
    const program: Instruction[] = [];
    while (this.at < this.pattern.length && !"|)".includes(this.pattern[this.at])) {
      program.push(...this.repeated(this.atom(depth)));
      this.checkSize(program.length);
    }
    return program;
  }

  private repeated(atom: Instruction[]): Instruction[] {
    const found = this.take(/(?:([*+?])|\{(\d{1,3})(,?)(\d{0,3})\})(\??)/y);
    if (!found) return atom;
    const [, sign, low, comma, high, lazy] = found;
    const least = sign ? Number(sign === "+") : Number(low);
    const most = sign === "?" ? 1 : sign || (comma && !high) ? Infinity : Number(high || low);
    if (most < least) this.reject();
    this.isLazy ??= lazy === "?";
    this.checkSize((atom.length + 2) * (most === Infinity ? least + 1 : most));
    const choice = (skip: number): Instruction => ({ jumps: lazy ? [skip, 1] : [1, skip] });
    const copies = (count: number, piece: Instruction[]): Instruction[] =>
      Array<Instruction[]>(count).fill(piece).flat();
    const more =
      most === Infinity
        ? [choice(atom.length + 2), ...atom, { jumps: [-atom.length - 1] }]
        : copies(most - least, [choice(atom.length + 1), ...atom]);
    return [...copies(least, atom), ...more];
  }

  private atom(depth: number): Instruction[] {
    if (this.take(/\(\?[^:]|\\[1-9]/y)) unsupported(`the regular expression ${quote(this.pattern)}`);
    const opening = this.take(/\((\?:)?/y);
    if (opening) {
      const group = opening[1] ? 0 : ++this.groups;
      const inner = this.alternatives(depth + 1);
      if (!this.take(/\)/y)) this.reject();
      return group ? [{ save: 2 * group }, ...inner, { save: 2 * group + 1 }] : inner;
    }
    const [text] =
      this.take(/\[\^?\]?(?:\[:\w+:\]|\\[^]|[^\]\\[]|\[(?!:))*\]|\\x[\da-f]{2}|\\[^]|[^*+?[\\]/iy) ?? this.reject();
    const anchor = ANCHORS.get(text);
    const source = text
      .replace(/\[:(\w+):\]/g, (_, name: string) => CLASSES.get(name) ?? unsupported(`the class ${quote(name)}`))
      .replace(/^(\[\^?)\]/, "$1\\]");
    try {
      return [{ test: new RegExp(anchor ?? source, this.ignoresCase ? "isy" : "sy"), width: anchor ? 0 : 1 }];
    } catch {
      return this.reject();
    }
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.pattern);
    if (found) this.at = token.lastIndex;
    return found;
  }

  private checkSize(size: number): void {
    this.spend(size + INSTRUCTION_COST);
    if (size > MOST_INSTRUCTIONS) unsupported("so large a regular expression");
  }

  private reject(): never {
    return fail(`${quote(this.pattern)} is no regular expression`);
  }
}
