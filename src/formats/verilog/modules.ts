/** The modules of a structural Verilog file: their signals, bit by bit, their instances and their `assign`s. */
import { quote } from "../../base/names.js";
import { indices } from "../../base/numbers.js";
import { TIED_HIGH, TIED_LOW } from "../../model/gates.js";
import { LIMITS } from "../../model/limits.js";
import { Scanner } from "../text/scanner.js";
import type { Place, Source } from "../text/source.js";
import { constantBits } from "./constants.js";

export type Range = readonly [left: number, right: number];

/** Bits are numbered within their module, and are listed from the most significant. A constant is negative. */
export interface Signal {
  readonly first: number;
  readonly range?: Range;
  direction?: string;
  /** Such as `wand`, if the signal is more than a plain wire. */
  netType?: string;
}

export interface Instance {
  readonly name: string;
  readonly type: string;
  readonly line: number;
  /** Of an array of instances. */
  readonly range?: Range;
  /** As they are written, from the `#` on. */
  readonly parameters?: string;
  /** Without `pins`, the connections are by position. */
  readonly pins: readonly string[] | undefined;
  readonly connections: readonly (readonly number[])[];
}

export interface Module extends Place {
  readonly name: string;
  /** A port that is written as an expression gets a signal of its own, which is joined to that expression. */
  readonly ports: string[];
  readonly signals: Map<string, Signal>;
  instances: Instance[];
  /** From an `assign`, or from a `tran` if both sides may drive. */
  readonly joins: (readonly [left: number, right: number, isTwoWay?: boolean])[];
  bitCount: number;
  /** The `#(...)` of its header and its statements about parameters, as they are written. They change no connection. */
  parameters?: string;
  readonly parameterStatements: string[];
  /** The first thing in it that is not structure. Of the rest, only the `names` of what it may instantiate are read. */
  behaviour?: Place & { readonly word: string; readonly names: ReadonlySet<string> };
}

/** A signal or a part of one in a module's header, where it may not have been declared yet. */
interface Selection {
  readonly name: string;
  readonly range: Range | undefined;
}

/** What all files of a netlist hold so far. */
interface Totals {
  bits: number;
  joins: number;
}

const TOKEN =
  /[A-Za-z_][\w$]*|\\\S+|(?:\d[\d_]*\s*)?'[sS]?[bodhBODH]\s*[\da-fA-FxXzZ?][\da-fA-FxXzZ?_]*|\d[\d_]*|"[^"\n]*"|[-+]:|\S/y;
const BLANK = /\s+/y;
const NAME = /^[A-Za-z_]|^\\./;
const DIRECTIONS = new Set(["input", "output", "inout"]);
/** These say how several drivers combine, or what a net holds without one. */
const RESOLVING_TYPES = new Set(["wand", "wor", "triand", "trior", "tri0", "tri1", "trireg"]);
const NET_TYPES = new Set([...RESOLVING_TYPES, "wire", "uwire", "tri", "reg", "logic", "supply0", "supply1"]);
const QUALIFIERS = new Set(["signed", "unsigned", "vectored", "scalared"]);
const BEHAVIOUR =
  /^(always(_\w+)?|initial|generate|genvar|function|task|integer|int|real(time)?|time|event|typedef|import|for|if|case|n?and|x?n?or|not|buf|(buf|not|r?tran)if[01]|r?[npc]mos|pull(up|down))$/;
const ABOUT_PARAMETERS = new Set(["parameter", "localparam", "defparam", "specparam"]);

/** Ends the reading of a module at something that is not structure. */
class Behaviour extends Error {}

/** The sources must have passed the preprocessor. */
export function readModules(sources: readonly Source[]): Module[] {
  const totals = { bits: 0, joins: 0 };
  const modules: Module[] = [];
  for (const source of sources) {
    const scanner = new Scanner(source, TOKEN, BLANK);
    while (scanner.token !== undefined) {
      if (scanner.skip(";")) continue;
      if (!/^((macro)?module|primitive)$/.test(scanner.token))
        scanner.fail(`${quote(scanner.token)} stands outside any module`, "Check that this is a Verilog netlist");
      const isPrimitive = scanner.take() === "primitive";
      modules.push(new ModuleReader(scanner, totals).read(isPrimitive));
    }
  }
  return modules;
}

export const widthOf = (range: Range | undefined): number => (range ? Math.abs(range[0] - range[1]) + 1 : 1);

/** The index that lies so many steps from the left end of a range. */
export const indexAt = ([left, right]: Range, step: number): number => left + (right < left ? -step : step);

export function bitsOf({ first, range }: Signal): number[] {
  return range ? indices(widthOf(range)).map((step) => first + step) : [first];
}

class ModuleReader {
  private readonly module: Module;
  private readonly types = new Set<string>();
  /** By index of a port. */
  private readonly portExpressions = new Map<number, Selection[]>();

  constructor(
    private readonly scanner: Scanner,
    private readonly totals: Totals,
  ) {
    this.module = {
      ...scanner.place,
      name: this.name(),
      ports: [],
      signals: new Map(),
      instances: [],
      joins: [],
      bitCount: 0,
      parameterStatements: [],
    };
  }

  read(isPrimitive: boolean): Module {
    const { scanner, module } = this;
    try {
      if (isPrimitive) throw new Behaviour();
      this.header();
      while (scanner.token !== "endmodule") this.item();
      if (this.portExpressions.size > 0) this.addExpressionPorts();
    } catch (error) {
      if (!(error instanceof Behaviour)) throw error;
      module.behaviour = {
        ...scanner.place,
        word: isPrimitive ? "primitive" : (scanner.token ?? ""),
        names: this.types,
      };
      this.passBehaviour(isPrimitive ? "endprimitive" : "endmodule");
    }
    scanner.take();
    if (scanner.skip(":")) this.name();
    return module;
  }

  /** An instance begins with the name of its type, which its own name or its parameters follow. */
  private passBehaviour(end: string): void {
    const { scanner } = this;
    while (scanner.token !== end) {
      this.refuseNextModule();
      const word = scanner.take(`"${end}"`);
      if (scanner.token === "#" || NAME.test(scanner.token ?? "")) this.types.add(unescaped(word));
    }
  }

  private refuseNextModule(): void {
    if (this.scanner.token === "module")
      this.scanner.fail(`the module ${quote(this.module.name)} has not ended`, 'Add its "endmodule"');
  }

  private header(): void {
    const { scanner, module } = this;
    module.parameters = this.parameters();
    let declared: { words: string[]; range: Range | undefined } | undefined;
    for (let isOpen = scanner.skip("("); isOpen && !scanner.skip(")"); scanner.skip(",")) {
      if (DIRECTIONS.has(scanner.token ?? "")) declared = { words: this.typeWords(), range: this.range() };
      const name = declared ? this.name() : this.listedPort();
      module.ports.push(name);
      if (declared) this.declareAs(declared.words, name, declared.range);
      if (declared && /^[=[]$/.test(scanner.token ?? "")) throw new Behaviour();
    }
    scanner.expect(";");
  }

  /** Reads `a`, `a[3:0]`, `{a, b}` or `.p({a, b})`, and returns the port's name. One that has none is called by its number. */
  private listedPort(): string {
    const { scanner, module } = this;
    const given = scanner.skip(".") ? this.name() : undefined;
    if (given !== undefined) scanner.expect("(");
    const selections: Selection[] = [];
    if (scanner.token !== ")" && scanner.token !== ",") {
      const isList = scanner.skip("{");
      do selections.push({ name: this.name(), range: this.range() });
      while (isList && scanner.skip(","));
      if (isList) scanner.expect("}");
    }
    if (given !== undefined) scanner.expect(")");
    const [only] = selections.length === 1 ? selections : [undefined];
    if (only && !only.range && only.name === (given ?? only.name)) return only.name;
    this.portExpressions.set(module.ports.length, selections);
    return given ?? `port$${module.ports.length + 1}`;
  }

  /** The signals in a port's expression become plain wires, and one that has the port's name makes way for it. */
  private addExpressionPorts(): void {
    const { scanner, module, portExpressions } = this;
    const declared = new Map([...module.signals].map(([name, signal]) => [name, { ...signal }]));
    const plain = new Set(module.ports.filter((_, port) => !portExpressions.has(port)));
    for (const [name, signal] of module.signals) if (!plain.has(name)) signal.direction = undefined;
    for (const [port, selections] of portExpressions) {
      const name = module.ports[port];
      const inner = selections.map(
        (selection) =>
          declared.get(selection.name) ??
          scanner.fail(`${quote(selection.name)} in the port ${quote(name)} is not declared`, "Declare its direction"),
      );
      const bits = selections.flatMap((selection, at) => this.select(inner[at], selection));
      const directions = new Set(inner.map(({ direction }) => direction));
      const [direction = "inout"] = directions.size === 1 ? directions : [];
      const namesake = module.signals.get(name);
      if (namesake?.direction) scanner.fail(`two ports are called ${quote(name)}`, "Rename one");
      let other = `${name}$inner`;
      while (module.signals.has(other)) other += "_";
      if (namesake) module.signals.set(other, namesake).delete(name);
      const outer = this.declare(name, bits.length > 1 ? [bits.length - 1, 0] : undefined);
      outer.direction = direction;
      for (const [step, bit] of bits.entries())
        if (direction === "output") this.join(outer.first + step, bit);
        else this.join(bit, outer.first + step, direction === "inout");
    }
  }

  private item(): void {
    const { scanner, module } = this;
    const word = scanner.token ?? scanner.take('"endmodule"');
    this.refuseNextModule();
    if (DIRECTIONS.has(word) || NET_TYPES.has(word)) this.declaration();
    else if (scanner.skip("assign")) {
      this.passStrengthAndDelay();
      do this.assignTo(this.expression());
      while (scanner.skip(","));
      this.end(";");
    } else if (scanner.skip("tran") || scanner.skip("rtran")) this.switches();
    else if (ABOUT_PARAMETERS.has(word)) module.parameterStatements.push(scanner.textOf(() => this.passTo(";")));
    else if (word === "specify") this.passTo("endspecify");
    else if (BEHAVIOUR.test(word)) throw new Behaviour();
    else if (!scanner.skip(";")) this.instances();
  }

  private passTo(end: string): void {
    do this.refuseNextModule();
    while (this.scanner.take(`"${end}"`) !== end);
  }

  private declaration(): void {
    const words = this.typeWords();
    const range = this.range();
    this.passStrengthAndDelay();
    do {
      const signal = this.declareAs(words, this.name(), range);
      if (this.scanner.token === "=") this.assignTo(this.spent(bitsOf(signal)));
    } while (this.scanner.skip(","));
    this.end(";");
  }

  /** Such as `input wire signed`. */
  private typeWords(): string[] {
    const { scanner } = this;
    const words = new Set([scanner.take()]);
    while (NET_TYPES.has(scanner.token ?? "") || QUALIFIERS.has(scanner.token ?? "")) words.add(scanner.take());
    this.passStrengthAndDelay();
    return [...words];
  }

  private declareAs(words: readonly string[], name: string, range: Range | undefined): Signal {
    const signal = this.declare(name, range);
    for (const word of words) {
      if (DIRECTIONS.has(word)) signal.direction = word;
      if (RESOLVING_TYPES.has(word)) signal.netType = word;
      if (word.startsWith("supply"))
        for (const bit of bitsOf(signal)) this.join(bit, word === "supply0" ? TIED_LOW : TIED_HIGH);
    }
    return signal;
  }

  private declare(name: string, range: Range | undefined): Signal {
    const { module, scanner } = this;
    const known = module.signals.get(name);
    if (known && String(known.range) !== String(range))
      scanner.fail(
        `${quote(name)} is declared with two widths, or used before its declaration`,
        "Declare it once, before its use",
      );
    if (known) return known;
    const signal = { first: module.bitCount, range };
    module.bitCount += this.spend(widthOf(range));
    module.signals.set(name, signal);
    return signal;
  }

  /** The two sides are lined up at their last bits, and a right side that is too short is filled with zeros. */
  private assignTo(left: readonly number[]): void {
    if (left.some((bit) => bit < 0)) this.scanner.fail("a constant is assigned to", "Put it on the right side");
    this.end("=");
    const right = this.expression();
    left.forEach((bit, at) => this.join(bit, right[at + right.length - left.length] ?? TIED_LOW));
  }

  /** A `tran` always conducts, so its two ends are one net. */
  private switches(): void {
    const { scanner } = this;
    do {
      if (scanner.token !== "(") this.name();
      const count = widthOf(this.range());
      scanner.expect("(");
      const left = this.expression();
      this.end(",");
      const right = this.expression();
      this.end(")");
      if ([left, right].some(({ length }) => length !== 1 && length !== count) || left.some((bit) => bit < 0))
        scanner.fail("the ends of this tran do not fit", "Give it one bit of a net at each end");
      for (let at = 0; at < count; at++) this.join(left[at % left.length], right[at % right.length], true);
    } while (scanner.skip(","));
    scanner.expect(";");
  }

  private join(left: number, right: number, isTwoWay = false): void {
    if (++this.totals.joins > LIMITS.assignedBits)
      this.scanner.fail(`more than the limit of ${LIMITS.assignedBits} bits are assigned`, "Plan its parts one by one");
    this.module.joins.push(isTwoWay ? [left, right, true] : [left, right]);
  }

  private instances(): void {
    const { scanner } = this;
    const type = this.name();
    this.types.add(type);
    const parameters = this.parameters();
    do {
      // Only a primitive's instance can do without a name.
      if (scanner.token === "(") throw new Behaviour();
      const { line } = scanner.place;
      const name = this.name();
      const range = this.range();
      scanner.expect("(");
      const pins: string[] | undefined = scanner.token === "." ? [] : undefined;
      const connections: number[][] = [];
      while (!scanner.skip(")")) {
        connections.push(pins ? this.namedConnection(pins) : scanner.token === "," ? [] : this.expression());
        if (scanner.token !== ")") this.end(",");
      }
      if (pins && new Set(pins).size < pins.length)
        scanner.fail(`${quote(name)} has two connections for one pin`, "Remove one of the two");
      this.module.instances.push({ name, type, line, range, parameters, pins, connections });
    } while (scanner.skip(","));
    scanner.expect(";");
  }

  /** Reads `.A(net)`, or `.A` for the net of the same name, and adds the pin to `pins`. */
  private namedConnection(pins: string[]): number[] {
    const { scanner } = this;
    scanner.expect(".");
    if (scanner.token === "*") throw new Behaviour();
    const pin = this.name();
    pins.push(pin);
    if (!scanner.skip("(")) return this.select(this.signalCalled(pin), { name: pin, range: undefined });
    const bits = scanner.token === ")" ? [] : this.expression();
    this.end(")");
    return bits;
  }

  private expression(depth = 0): number[] {
    const { scanner } = this;
    if (depth > LIMITS.depth)
      scanner.fail(`this expression is nested deeper than the limit of ${LIMITS.depth}`, "Check its brackets");
    if (scanner.skip("{")) return this.concatenation(depth + 1);
    if (scanner.skip("(")) {
      const bits = this.expression(depth + 1);
      this.end(")");
      return bits;
    }
    if (/^\d|^'./.test(scanner.token ?? "")) return constantBits(scanner.take(), (width) => this.spend(width));
    if (/^[~!&|^$'+-]/.test(scanner.token ?? "")) throw new Behaviour();
    const name = this.name();
    if (scanner.token === "(" || scanner.token === ".") throw new Behaviour();
    const signal = this.signalCalled(name);
    return this.select(signal, { name, range: this.range(signal.range) });
  }

  /** A name that is not declared is a wire of one bit. */
  private signalCalled(name: string): Signal {
    return this.module.signals.get(name) ?? this.declare(name, undefined);
  }

  private select(signal: Signal, { name, range }: Selection): number[] {
    if (!range) return this.spent(bitsOf(signal));
    const [left, right] = signal.range ?? [0, 0];
    const [from, to] = range.map((bit) => {
      if (bit < Math.min(left, right) || bit > Math.max(left, right))
        this.scanner.fail(`${quote(name)} has no bit ${bit}`, "Correct the index, or the declaration");
      return signal.first + Math.abs(bit - left);
    });
    return indices(this.spend(widthOf(range))).map((step) => indexAt([from, to], step));
  }

  private concatenation(depth: number): number[] {
    const { scanner } = this;
    if (/^\d+$/.test(scanner.token ?? "")) {
      const count = this.index();
      if (scanner.token !== "{") this.end("{");
      const part = this.expression(depth);
      scanner.expect("}");
      return indices(this.spend(count * part.length)).map((at) => part[at % part.length]);
    }
    const parts = [this.expression(depth)];
    while (scanner.skip(",")) parts.push(this.expression(depth));
    if (scanner.token === "{") throw new Behaviour();
    this.end("}");
    return this.spent(parts.flat());
  }

  /** Reads `[3]`, `[3:0]`, or `[0+:4]`, which runs the same way as the `declared` range. */
  private range(declared?: Range): Range | undefined {
    const { scanner } = this;
    if (!scanner.skip("[")) return undefined;
    const left = this.index();
    const mark = /^[-+]?:$/.test(scanner.token ?? "") ? scanner.take() : undefined;
    const right = mark ? this.index() : left;
    this.end("]");
    if (mark === undefined || mark === ":") return [left, right];
    const low = mark === "+:" ? left : left - right + 1;
    return declared && declared[0] < declared[1] ? [low, low + right - 1] : [low + right - 1, low];
  }

  private index(): number {
    const sign = this.scanner.skip("-") ? -1 : 1;
    if (!/^\d+$/.test(this.scanner.token ?? "0")) throw new Behaviour();
    const value = Number(this.scanner.take("an index"));
    if (!Number.isSafeInteger(value)) this.scanner.fail("this number is too large", "Check the figure");
    return sign * value;
  }

  /** Counts so many bits against the limits, and returns their number. */
  private spend(width: number): number {
    if (width > LIMITS.bits)
      this.scanner.fail(`this is wider than the limit of ${LIMITS.bits} bits`, "Check the figure");
    this.totals.bits += width;
    if (this.totals.bits > LIMITS.netlistBits)
      this.scanner.fail(
        `the netlist has more than the limit of ${LIMITS.netlistBits} bits of signals and connections`,
        "Plan its parts one by one",
      );
    return width;
  }

  private spent(bits: number[]): number[] {
    this.spend(bits.length);
    return bits;
  }

  private name(): string {
    const { token } = this.scanner;
    if (token !== undefined && !NAME.test(token))
      this.scanner.fail(`${quote(token)} stands where a name should`, "Correct the statement");
    return unescaped(this.scanner.take("a name"));
  }

  /** An operator in the place of this token is logic that has not been mapped. */
  private end(token: string): void {
    if (this.scanner.token !== token && /^[-+*/%&|^~?<>=![]$/.test(this.scanner.token ?? "")) throw new Behaviour();
    this.scanner.expect(token);
  }

  /** Both are for a simulator only. */
  private passStrengthAndDelay(): void {
    if (this.scanner.token === "(") this.passBrackets();
    this.parameters();
  }

  /** Reads `#(...)` or `#1.5`. */
  private parameters(): string | undefined {
    const { scanner } = this;
    if (scanner.token !== "#") return undefined;
    return scanner.textOf(() => {
      scanner.take();
      this.passBrackets();
      if (scanner.skip(".")) scanner.take();
    });
  }

  /** Passes one token, and if that opens a bracket, all up to its end. */
  private passBrackets(): void {
    let depth = 0;
    do depth += nesting(this.scanner.take('")"'));
    while (depth > 0);
  }
}

const nesting = (token: string): number => Number(token === "(") - Number(token === ")");
const unescaped = (name: string): string => (name.startsWith("\\") ? name.slice(1) : name);
