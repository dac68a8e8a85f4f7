/** The Switching Activity Interchange Format of IEEE 1801: for each net, its toggles and its time at each value. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { LIMITS } from "../../model/limits.js";
import { Scanner } from "../text/scanner.js";
import { parseDecimal, type Source } from "../text/source.js";
import { type RecordedSignal, type Recording, type Scope, scopeIn, timescaleOf } from "./recording.js";

const TOKEN = /[()]|"[^"]*"|(?:[^\s()"\\]{1,1000}|\\[^]){1,1000}/y;
const BLANK = /\s*(?:(?:\/\*[^]*?\*\/|\/\/[^\n\r]*)\s*){0,100000}/y;

export function parseSaif(source: Source): Recording {
  return new SaifReader(source).read();
}

class SaifReader {
  private readonly scanner: Scanner;
  private readonly signals: RecordedSignal[] = [];
  private divider = "/";
  private timescale = 1000;
  private duration = 0;

  constructor(private readonly source: Source) {
    this.scanner = new Scanner(source, TOKEN, BLANK);
  }

  read(): Recording {
    const { scanner } = this;
    scanner.expect("(");
    scanner.take();
    this.forEachEntry((key) => {
      const { place } = scanner;
      if (key === "INSTANCE") this.readInstance(undefined);
      else if (key === "DURATION") this.duration = this.number(key);
      else if (key === "TIMESCALE") this.timescale = timescaleOf(this.words().join(" "), place);
      else if (key === "DIVIDER") this.divider = this.words().at(0) ?? this.divider;
      else if (key === "DIRECTION" && /forward/i.test(this.words().join()))
        scanner.fail(
          "this is a forward SAIF file, which holds no activities",
          "Give the one that the simulation writes",
        );
    });
    scanner.expect(")");
    if (scanner.token !== undefined)
      scanner.fail("there is more after the end of the SAIFILE", "Check for a parenthesis too many");
    if (this.duration === 0)
      throw inputError("this SAIF file has no DURATION above 0", "Add the time that was simulated", this.source.file);
    return {
      duration: this.duration * this.timescale,
      signals: this.signals.map((signal) => {
        if (signal.high <= this.duration) return { ...signal, high: signal.high / this.duration };
        throw inputError(
          `the T1 of ${quote(signal.name)} is longer than the DURATION`,
          "Correct one of them",
          this.source.file,
        );
      }),
    };
  }

  /** The name of its module may come first, in quotes. */
  private readInstance(parent: Scope | undefined): void {
    const { place } = this.scanner;
    const scope = this.pathOf(this.words().at(-1) ?? "").reduce((outer, name) => scopeIn(outer, name, place), parent);
    this.forEachEntry((key) => {
      if (key === "INSTANCE") this.readInstance(scope);
      else if (key === "NET" || key === "PORT") this.forEachEntry((_, name) => this.readSignal(scope, name));
    });
  }

  /** Until the duration is known, `high` holds a time. */
  private readSignal(scope: Scope | undefined, name: string): void {
    const figures = new Map<string, number>();
    this.forEachEntry((key) => {
      if (key === "TC" || key === "T1") figures.set(key, this.number(key));
    });
    const toggles = figures.get("TC");
    if (toggles === undefined) return;
    if (this.signals.length === LIMITS.recordedBits)
      this.scanner.fail(`there are more than ${LIMITS.recordedBits} signals`, "Record only the design");
    this.signals.push({ scope, name: this.pathOf(name).join("/"), toggles, high: figures.get("T1") ?? 0 });
  }

  /** Visits each `(KEY ...)` up to the parenthesis that closes the list, and skips what the visitor leaves unread. */
  private forEachEntry(visit: (key: string, word: string) => void): void {
    const { scanner } = this;
    while (scanner.token !== ")") {
      if (scanner.take('")"') !== "(") continue;
      const word = scanner.token ?? "";
      if (word !== "(" && word !== ")") visit(scanner.take().toUpperCase(), word);
      this.skipRest();
    }
  }

  private skipRest(): void {
    for (let depth = 1; depth > 0;) {
      const token = this.scanner.take('")"');
      depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    }
  }

  private words(): string[] {
    const { scanner } = this;
    const words: string[] = [];
    while (scanner.token !== "(" && scanner.token !== ")") words.push(scanner.take('")"').replace(/^"(.*)"$/, "$1"));
    return words;
  }

  private number(key: string): number {
    const text = this.words().join(" ");
    const value = parseDecimal(text) ?? -1;
    return value >= 0 ? value : this.scanner.fail(`the ${key} ${quote(text)} is no number from 0 up`, "Correct it");
  }

  /** A backslash makes the next character plain, be it a bracket or the divider. */
  private pathOf(word: string): string[] {
    const parts = [""];
    for (let at = 0; at < word.length; at++) {
      if (word[at] === this.divider) parts.push("");
      else parts[parts.length - 1] += word[at] === "\\" ? word.charAt(++at) : word[at];
    }
    return parts;
  }
}
