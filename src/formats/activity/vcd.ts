/** The Value Change Dump of IEEE 1364. Changes are counted as they are read, so no waveform is kept. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { indices } from "../../base/numbers.js";
import { LIMITS } from "../../model/limits.js";
import { Scanner } from "../text/scanner.js";
import type { Place, Source } from "../text/source.js";
import { type Recording, type Scope, scopeIn, timescaleOf } from "./recording.js";

/** One bit. Several names may share it. */
interface Trace {
  /** "0", "1" or "x", and "" before its first value. */
  value: string;
  since: number;
  toggles: number;
  timeHigh: number;
}

/** VHDL's simulators write weak and unknown values too. */
const VALUES = new Map(
  Object.entries({ 0: "0lL", 1: "1hH", x: "xXzZuUwW-" }).flatMap(([value, signs]) =>
    signs.split("").map((sign) => [sign, value]),
  ),
);
const NOT_BITS = new Set(["real", "realtime", "shortreal", "string", "event", "parameter"]);
/** These only bracket value changes. */
const BRACKETS = new Set(["$dumpvars", "$dumpall", "$end"]);

export function parseVcd(source: Source): Recording {
  return new VcdReader(source).read();
}

class VcdReader {
  private readonly scanner: Scanner;
  /** By identifier code: its bits, from the leftmost. */
  private readonly traces = new Map<string, Trace[]>();
  private readonly signals: { scope: Scope | undefined; name: string; trace: Trace }[] = [];
  private scope: Scope | undefined;
  private timescale = 1000;
  private lastStamp: number | undefined;
  /** The time that has been recorded so far. It stands still while the dump is off. */
  private now = 0;
  private isOff = false;
  private bitsRead = 0;

  constructor(private readonly source: Source) {
    this.scanner = new Scanner(source, /\S+/y, /\s+/y);
  }

  read(): Recording {
    const { scanner } = this;
    while (scanner.token !== undefined) {
      const word = scanner.token;
      if (word.startsWith("$")) this.readCommand(word);
      else if (word.startsWith("#")) this.readTime(word);
      else this.readChange(word);
    }
    if (this.now === 0)
      throw inputError("no time passes in this VCD file", "Check that the simulation ran to its end", this.source.file);
    return {
      duration: this.now * this.timescale,
      signals: this.signals
        .filter(({ trace }) => trace.value !== "")
        .map(({ scope, name, trace: { value, since, toggles, timeHigh } }) => ({
          scope,
          name,
          toggles,
          high: (timeHigh + (value === "1" ? this.now - since : 0)) / this.now,
        })),
    };
  }

  private readCommand(command: string): void {
    const { scanner } = this;
    const { place } = scanner;
    scanner.take();
    if (BRACKETS.has(command)) return;
    if (command === "$dumpon") {
      // The values that follow are a fresh start, and no toggles.
      this.readChanges();
      this.isOff = false;
      return;
    }
    const words: string[] = [];
    while (!scanner.skip("$end")) words.push(scanner.take("$end"));
    if (command === "$dumpoff") this.isOff = true;
    else if (command === "$timescale") this.timescale = timescaleOf(words.join(" "), place);
    else if (command === "$scope") this.scope = scopeIn(this.scope, unescaped(words.at(-1) ?? ""), place);
    else if (command === "$upscope") this.scope = this.scope?.parent;
    else if (command === "$var") this.declare(words, place);
  }

  private readChanges(): void {
    const { scanner } = this;
    while (scanner.token !== undefined && !/^[$#]/.test(scanner.token)) this.readChange(scanner.token);
  }

  private declare([type, size = "", code = "", ...reference]: readonly string[], { file, line }: Place): void {
    const fail = (cause: string, remedy = "Write it as in: $var wire 8 ! data [7:0] $end"): never => {
      throw inputError(cause, remedy, file, line);
    };
    if (reference.length === 0 || !/^\d+$/.test(size)) fail("this $var lacks its width or its name");
    const width = NOT_BITS.has(type) ? 0 : Number(size);
    if (this.signals.length + width > LIMITS.recordedBits)
      fail(`there are more than ${LIMITS.recordedBits} bits`, "Dump only the design, without its memories");
    const bits = this.traces.get(code) ?? indices(width).map(() => ({ value: "", since: 0, toggles: 0, timeHigh: 0 }));
    this.traces.set(code, bits);
    if (width === 0) return;
    const names = bitNames(unescaped(reference.join("")), width);
    if (!names || bits.length !== width) return fail(`the width of ${quote(reference.join(" "))} is given in two ways`);
    names.forEach((name, at) => this.signals.push({ scope: this.scope, name, trace: bits[at] }));
  }

  private readTime(word: string): void {
    const stamp = /^#\d{1,20}(\.\d+)?$/.test(word) ? Number(word.slice(1)) : NaN;
    if (!(stamp >= (this.lastStamp ?? 0)))
      this.scanner.fail(`${quote(word)} is no time at or after the last one`, "Correct it, or dump the file again");
    if (!this.isOff) this.now += stamp - (this.lastStamp ?? stamp);
    this.lastStamp = stamp;
    this.scanner.take();
  }

  /** As in `1!`, `b1010 "` or `r1.5 #`. */
  private readChange(word: string): void {
    const { scanner } = this;
    const isScalar = VALUES.has(word[0]);
    if (!isScalar && !/^[brs]/i.test(word))
      scanner.fail(`${quote(word)} is no change of a value`, "Give a plain VCD file; an extended one cannot be read");
    if (!isScalar || word.length === 1) scanner.take();
    const code = isScalar && word.length > 1 ? word.slice(1) : (scanner.token ?? "");
    const bits =
      this.traces.get(code) ?? scanner.fail(`no $var has the code ${quote(code)}`, "Check that the file is complete");
    const signs = isScalar ? word[0] : word.slice(1);
    if (bits.length > 0 && (signs.length > bits.length || signs === ""))
      scanner.fail(`${quote(word)} does not fit its ${bits.length} bits`, "Correct it, or dump the file again");
    this.bitsRead += bits.length;
    if (this.bitsRead > LIMITS.recordedChanges)
      scanner.fail(
        `the changes cover more than ${LIMITS.recordedChanges} bits`,
        "Dump a shorter time, or give a SAIF file",
      );
    // A short value is filled from the left with zeros, or with its first sign if that is unknown.
    const filling = VALUES.get(signs[0]) === "x" ? "x" : "0";
    const missing = bits.length - signs.length;
    for (let at = 0; at < bits.length; at++) {
      const value = at < missing ? filling : VALUES.get(signs[at - missing]);
      this.change(bits[at], value ?? scanner.fail(`${quote(word)} is no binary value`, "Correct it"));
    }
    scanner.take();
  }

  /** A change to or from an unknown value is half a toggle. */
  private change(trace: Trace, value: string): void {
    if (value === trace.value) return;
    if (trace.value === "1") trace.timeHigh += this.now - trace.since;
    if (trace.value !== "" && this.now > 0 && !this.isOff)
      trace.toggles += value === "x" || trace.value === "x" ? 0.5 : 1;
    trace.value = value;
    trace.since = this.now;
  }
}

const unescaped = (name: string): string => name.replaceAll("\\", "");

/** From the leftmost bit. Undefined if the name's range has another width. */
function bitNames(reference: string, width: number): string[] | undefined {
  const range = /\[(-?\d{1,9}):(-?\d{1,9})\]$/.exec(reference);
  if (!range) return width === 1 ? [reference] : indices(width).map((at) => `${reference}[${width - 1 - at}]`);
  const [left, right] = range.slice(1).map(Number);
  if (Math.abs(left - right) + 1 !== width) return undefined;
  return indices(width).map((at) => `${reference.slice(0, range.index)}[${left + (left > right ? -at : at)}]`);
}
