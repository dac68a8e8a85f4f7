/** What all commands share while one SDC file is read: the interpreter, the design, the units and the warnings. */
import type { Diagnostic } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { indices } from "../../base/numbers.js";
import type { NetlistNames } from "../../model/gates.js";
import { type CellLibrary, type DesignObject, type Kind, NOUNS, Objects, type Search } from "./objects.js";
import { createInterpreter } from "./tcl/index.js";
import type { Builtin, Interpreter, TclHost } from "./tcl/interpreter.js";
import { type Circuit, Wiring } from "./wiring.js";

/** The ps, pF and kΩ in one unit. */
export interface SdcUnits {
  readonly time: number;
  readonly load: number;
  readonly resistance: number;
}

export interface SdcDesign {
  readonly circuit: Circuit;
  readonly names: NetlistNames;
  readonly library: CellLibrary;
  /** Of the first library. */
  readonly units: SdcUnits;
  /** Whether the cells are to be placed, so that wires are loaded and cells may change. */
  readonly isForPlacement?: boolean;
}

const STEPS_OF_A_WARNING = 50;
/** A larger design takes more steps to search. */
const STEPS_FOR_A_PIN = 200;

/** In a name such as `data[3]` or `data[*]`, constraint files leave the brackets bare. */
const bitIndex = (name: string): Builtin | undefined =>
  /^[\d*:]+$/.test(name) ? [0, 0, (): string => `[${name}]`] : undefined;

export class Session {
  readonly tcl: Interpreter;
  readonly wiring: Wiring;
  readonly objects: Objects;
  /** Of the figures in the file. */
  units: SdcUnits;
  readonly warnings: Diagnostic[] = [];
  /** Where the warnings begin that no constraint has yet been run after. */
  private firstOpen = 0;

  constructor(
    readonly design: SdcDesign,
    host: TclHost,
    unknown: (name: string) => Builtin | undefined,
  ) {
    const onError = ({ message }: Error): void =>
      this.warn(message, "The plan is made without this command", "unchecked");
    this.tcl = createInterpreter(host, onError, (name) => bitIndex(name) ?? unknown(name));
    this.tcl.grant(STEPS_FOR_A_PIN * (design.circuit.netOf.length + design.circuit.ports.length));
    this.wiring = new Wiring(design.circuit);
    this.objects = new Objects(this.wiring, design.names, design.library, this.tcl.spendOn);
    this.units = design.units;
  }

  warn(cause: string, remedy: string, effect?: Diagnostic["effect"], place = this.tcl.place): void {
    this.tcl.spend(STEPS_OF_A_WARNING);
    this.warnings.push({ ...place, cause, remedy, ...(effect && { effect }) });
  }

  /**
   * Ends a constraint. If it does not bear on setup, neither do the names that it has missed. They may
   * still bear on the result.
   */
  settle(matters: boolean, changesResult = false): void {
    const { file, line } = this.tcl.place;
    for (; this.firstOpen < this.warnings.length; this.firstOpen++) {
      const warning = this.warnings[this.firstOpen];
      if (!matters && warning.file === file && (warning.line ?? 0) >= line && warning.remedy === CORRECT_THE_NAME)
        this.warnings[this.firstOpen] = { ...warning, effect: changesResult ? undefined : "none" };
    }
  }

  instancesOf(cell: string): number[] {
    const { instances } = this.design.circuit;
    this.tcl.spendOn(instances.length);
    return indices(instances.length).filter((instance) => this.wiring.cellOf(instance).name === cell);
  }

  /** The leaf cells of a module instance, and of those in it. */
  instancesIn(module: number): number[] {
    const { instances, modules, moduleOf } = this.design.circuit;
    const prefix = `${modules[module]}/`;
    this.tcl.spendOn(instances.length);
    return indices(instances.length).filter((instance) => `${modules[moduleOf[instance]]}/`.startsWith(prefix));
  }

  /** Handles stay what they are. A name is looked up as each group of kinds in turn, until it matches. */
  find(
    list: string,
    groups: readonly (readonly Kind[])[],
    search: Search & { isQuiet?: boolean } = {},
  ): DesignObject[] {
    // A backslash in a pattern is the pattern's own, as timing tools have it.
    const items = this.tcl.itemsOf(search.isRegexp && !list.startsWith("{") ? list.replaceAll("\\", "\\\\") : list);
    const found = items.flatMap((item): DesignObject | DesignObject[] => {
      const object = this.objects.behind(item);
      if (object) return object;
      if (item === "" || /\s/.test(item)) return this.tcl.deeper(() => this.find(item, groups, search));
      for (const kinds of groups) {
        const matches = kinds.flatMap((kind) => this.objects.matching(kind, item, search));
        if (matches.length > 0) return matches;
      }
      const wanted = groups.map(([kind]) => NOUNS[kind]).join(" or ");
      if (!search.isQuiet) this.warn(`the design has no ${wanted} ${quote(item)}`, CORRECT_THE_NAME, "unchecked");
      return [];
    });
    this.tcl.spend(found.length / 4);
    return found;
  }
}

export const CORRECT_THE_NAME = "Correct the name";
