/**
 * The arguments of one SDC command, read by its signature. A signature such as `-max -clock:clocks delay:time at:ports?`
 * lists flags, options with the type of their value, and the other arguments in order. A question mark makes one of
 * those optional, or lets an option's list be empty. Flags may be shortened while they stay distinct.
 */
import { quote } from "../../base/names.js";
import { EDGES, FALL, RISE } from "../../model/cells.js";
import type { GateConstraints } from "../../model/gate-constraints.js";
import type { SdcWord } from "../../model/sdc-statements.js";
import { parseDecimal } from "../text/source.js";
import { isEmpty, recordOf, type Role, ROLES, select, type Selection } from "./selection.js";
import type { Session, SdcUnits } from "./session.js";
import { fail, TclError } from "./tcl/errors.js";
import { completed } from "./tcl/interpreter.js";

export type SdcCommand = readonly [signature: string, run: (call: Call) => void];

/** The commands of one subject, and what they come to at the end of the file. */
export interface Subject {
  readonly commands: Readonly<Record<string, SdcCommand>>;
  constraints(): Partial<GateConstraints>;
}

export class BadFigure extends TclError {}

interface Argument {
  readonly name: string;
  readonly isFlag: boolean;
  readonly type?: string;
  readonly mayBeEmpty: boolean;
  readonly text: string;
  /** In ps, pF or kΩ. */
  readonly figures?: readonly number[];
  readonly selection?: Selection;
}

export type Side = "early" | "late";

/** Beyond this, sums of times lose their picoseconds. */
const LARGEST_FIGURE = 1e15;
const UNIT_OF: Readonly<Record<string, keyof SdcUnits>> = {
  time: "time",
  clockTimes: "time",
  load: "load",
  resistance: "resistance",
};

export class Call {
  /** Whether it bears on setup timing. */
  matters = true;
  readonly arguments: Argument[] = [];

  constructor(
    private readonly session: Session,
    readonly command: string,
    signature: string,
    words: readonly string[],
  ) {
    const declared = signature
      .split(" ")
      .filter(Boolean)
      .map((entry) => {
        const [name, type] = entry.replace(/^-|\?$/g, "").split(":");
        return {
          name,
          type: type as string | undefined,
          isFlag: entry.startsWith("-"),
          mayBeEmpty: entry.endsWith("?"),
        };
      });
    const flags = declared.filter(({ isFlag }) => isFlag);
    const others = declared.filter(({ isFlag }) => !isFlag);
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      if (!/^-[a-z]/i.test(word)) {
        const entry = others.shift();
        if (entry) this.add({ ...entry, text: word });
        else if (word) fail(`it has an argument too many, ${quote(word)}`);
        continue;
      }
      const name = completed(
        word.slice(1),
        flags.map((flag) => flag.name),
      );
      const flag = flags.find((each) => each.name === name) ?? fail(`its option ${quote(word)} is not understood`);
      this.add({ ...flag, text: flag.type ? (words[++at] ?? fail(`its option ${quote(word)} has no value`)) : "" });
    }
    const missing = others.find(({ mayBeEmpty }) => !mayBeEmpty);
    if (missing) fail(`it lacks its ${missing.name}`);
  }

  /** Whether one of its lists has no object, so that it applies to nothing. */
  get isVoid(): boolean {
    return this.arguments.some(({ selection, mayBeEmpty }) => selection && !mayBeEmpty && isEmpty(selection));
  }

  readonly has = (name: string): boolean => this.named(name) !== undefined;

  text(name: string): string | undefined {
    return this.named(name)?.text;
  }

  figures(name: string): readonly number[] {
    return this.named(name)?.figures ?? [];
  }

  figure(name: string): number {
    const figures = this.figures(name);
    if (figures.length !== 1) throw new BadFigure(`the ${name} is ${quote(this.text(name) ?? "")}`);
    return figures[0];
  }

  objects(name: string): Selection {
    return this.named(name)?.selection ?? select(this.session, "", "any");
  }

  /** Of two flags that narrow a command, each holds if it is given or neither is. */
  covers(flag: string, opposite: string): boolean {
    return this.has(flag) || !this.has(opposite);
  }

  get edges(): number[] {
    return EDGES.filter((edge) => (edge === RISE ? this.covers("rise", "fall") : this.covers("fall", "rise")));
  }

  get sides(): Side[] {
    const isEarly = this.covers("min", "max") && this.covers("early", "late");
    const isLate = this.covers("max", "min") && this.covers("late", "early");
    return [...(isEarly ? ["early" as const] : []), ...(isLate ? ["late" as const] : [])];
  }

  /** The lists of an option such as -from and of its forms -rise_from and -fall_from, in the order given. */
  withEdges(name: string): { selection: Selection; edge?: number }[] {
    return this.arguments.flatMap(({ name: own, selection }) => {
      if (!selection || own.replace(/^(rise|fall)_/, "") !== name) return [];
      return own === name ? { selection } : { selection, edge: own.startsWith("rise") ? RISE : FALL };
    });
  }

  /** Says that the command changes no plan. */
  ignore(reason = "it is for hold or least delays, and only setup is timed"): void {
    this.matters = false;
    this.session.warn(`${quote(this.command)} changes nothing: ${reason}`, "The plan is the same without it", "none");
  }

  get isForPlacement(): boolean {
    return this.session.design.isForPlacement === true;
  }

  /** Says that the command is for a tool that places cells, and is not followed. `reason` is why a plan needs none. */
  leaveToLayout(reason: string): void {
    if (!this.isForPlacement) return this.ignore(reason);
    this.matters = false;
    this.session.warn(`${quote(this.command)} is not honoured in placing`, "It is written back for the next tool");
  }

  /** Says that a part of the command is lost. */
  lose(what: string): void {
    this.session.warn(`${quote(this.command)} is not honoured ${what}`, "The plan is made without that", "unchecked");
  }

  /** Changes or removes an option, for where the command is written back. */
  replace(name: string, text: string | undefined): void {
    const others = this.arguments.splice(0).filter((argument) => argument.name !== name);
    if (text !== undefined) this.arguments.push({ name, isFlag: true, type: "text", mayBeEmpty: false, text });
    for (const argument of others) this.arguments.push(argument);
  }

  addFlag(name: string): void {
    this.arguments.unshift({ name, isFlag: true, mayBeEmpty: false, text: "" });
  }

  /** As it is written back. */
  words(): SdcWord[] {
    return this.arguments.flatMap((argument): SdcWord[] => {
      const { name, isFlag, type, selection } = argument;
      if (selection && isEmpty(selection)) return [];
      return [...(isFlag ? [`-${name}`] : []), ...(type ? [this.wordOf(argument)] : [])];
    });
  }

  private wordOf({ type = "", text, figures, selection }: Argument): SdcWord {
    if (selection) return { objects: recordOf(this.session, selection) };
    if (!figures) return type === "cell" ? { drivingCell: this.cellName(text) } : text;
    if (type === "clockTimes") return { clockTimes: figures };
    const unit = this.session.design.units[UNIT_OF[type]] ?? 1;
    return figures.map((figure) => Number((figure / unit).toPrecision(12))).join(" ");
  }

  /** Of a library cell that is given by its name or its handle. */
  cellName(text: string): string {
    const { objects } = this.session;
    const object = objects.behind(text);
    return object ? objects.nameOf(object) : text;
  }

  private named(name: string): Argument | undefined {
    return this.arguments.findLast((argument) => argument.name === name);
  }

  private add(argument: Argument): void {
    const { session } = this;
    const { name, type = "text", text } = argument;
    if (type in ROLES) this.arguments.push({ ...argument, selection: select(session, text, type as Role) });
    else if (type === "text" || type === "cell") this.arguments.push(argument);
    else {
      const figures = session.tcl
        .itemsOf(text)
        .map((item) => (parseDecimal(item) ?? NaN) * (session.units[UNIT_OF[type]] ?? 1));
      if (!figures.every((figure) => Math.abs(figure) <= LARGEST_FIGURE))
        throw new BadFigure(`the ${name} is ${quote(text)}`);
      this.arguments.push({ ...argument, figures });
    }
  }
}

/** Figures by side and by edge, which commands set a few at a time. */
export type Figures = Record<Side, [rise: number, fall: number]>;

export const figuresOf = (value: number): Figures => ({ early: [value, value], late: [value, value] });

export function withFigure(call: Call, value: number, earlier = figuresOf(0)): Figures {
  const figures: Figures = { early: [...earlier.early], late: [...earlier.late] };
  for (const side of call.sides) for (const edge of call.edges) figures[side][edge] = value;
  return figures;
}
