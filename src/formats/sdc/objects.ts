/** Finds the objects that a constraint file names. A script holds them as handles, such as `@port:3`. */
import { addTo } from "../../base/grouping.js";
import { indices } from "../../base/numbers.js";
import type { Cell } from "../../model/cells.js";
import type { NetlistNames } from "../../model/gates.js";
import { matchesGlob, type Spend } from "./tcl/glob.js";
import { Regexp } from "./tcl/regexp.js";
import type { ModulePin, Wiring } from "./wiring.js";

export const NOUNS = {
  clock: "clock",
  port: "port",
  instance: "instance",
  module: "module instance",
  pin: "pin",
  modulePin: "pin of a module",
  net: "net",
  libraryCell: "library cell",
  libraryPin: "library pin",
  design: "design",
} as const;
export type Kind = keyof typeof NOUNS;

export interface DesignObject {
  readonly kind: Kind;
  readonly index: number;
}

export interface CellLibrary {
  names(): Iterable<string>;
  /** It throws an `InputError` for a cell that cannot be read. */
  cell(name: string): Cell;
}

export interface Search {
  /** Whether a pattern may begin in any module. */
  readonly isAnyDepth?: boolean;
  readonly isRegexp?: boolean;
  readonly ignoresCase?: boolean;
}

/** The kinds whose objects are a list of names. */
type Listed = Exclude<Kind, "clock" | "pin" | "libraryPin" | "design">;

export const handleOf = ({ kind, index }: DesignObject): string => `@${kind}:${index}`;
export const objectsOf = (kind: Kind, some: readonly number[]): DesignObject[] =>
  some.map((index) => ({ kind, index }));

const busOf = (name: string): string => name.replace(/\[\d+\]$/, "");
const lastStep = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
const hasBits = (kind: Kind): boolean => kind === "port" || kind === "net" || kind === "modulePin";

export class Objects {
  /** By clock. One that was removed has no name. */
  readonly clockNames: (string | undefined)[] = [];
  private readonly lists = new Map<Listed, readonly string[]>();
  private readonly byName = new Map<Listed, Map<string, number[]>>();
  private readonly libraryPins: (readonly [cell: string, pin: string])[] = [];
  private readonly libraryPinIndex = new Map<string, number>();

  constructor(
    private readonly wiring: Wiring,
    private readonly names: NetlistNames,
    readonly library: CellLibrary,
    private readonly spend: Spend,
  ) {}

  /** Undefined if the text is no handle. */
  behind(text: string): DesignObject | undefined {
    const [, name, digits] = /^@(\w+):(\d+)$/.exec(text) ?? [];
    if (!name || !Object.hasOwn(NOUNS, name)) return undefined;
    const object = { kind: name as Kind, index: Number(digits) };
    return object.index < this.count(object.kind) ? object : undefined;
  }

  /** With its whole path. */
  nameOf({ kind, index }: DesignObject): string {
    const { wiring } = this;
    if (kind === "pin") return `${wiring.circuit.instances[wiring.instanceOf(index)]}/${wiring.pinAt(index).name}`;
    if (kind === "libraryPin") return this.libraryPins[index].join("/");
    if (kind === "clock") return this.clockNames[index] ?? "";
    return kind === "design" ? "" : this.listOf(kind)[index];
  }

  /** Within its module or cell. */
  ownNameOf(object: DesignObject): string {
    const name = this.nameOf(object);
    if (object.kind === "instance") return name.slice(this.scopeLength(object.index));
    return object.kind === "clock" || object.kind === "port" ? name : lastStep(name);
  }

  netAt(index: number): number {
    return this.names.nets.get(this.listOf("net")[index]) ?? -1;
  }

  /** A net of the netlist, by its first name. */
  netNamed(net: number): DesignObject[] {
    const all = this.listOf("net");
    this.spend(all.length);
    const index = net < 0 ? -1 : all.findIndex((name) => this.names.nets.get(name) === net);
    return index < 0 ? [] : [{ kind: "net", index }];
  }

  modulePinAt(index: number): ModulePin {
    return this.names.modulePins.get(this.listOf("modulePin")[index]) as ModulePin;
  }

  pinsOfModule(module: number): number[] {
    this.spend(this.count("modulePin"));
    return indices(this.count("modulePin")).filter((pin) => this.modulePinAt(pin).module === module);
  }

  libraryPinAt(index: number): readonly [cell: string, pin: string] {
    return this.libraryPins[index];
  }

  /** A wildcard stays within one level of the hierarchy, and the name of a bus stands for all its bits. */
  matching(kind: Kind, given: string, search: Search = {}): DesignObject[] {
    const pattern = search.isRegexp ? given : given.replace(/\\+(.)/g, "$1");
    if (kind === "design") return [];
    if (kind === "clock") {
      const matches = this.matcher(pattern, search);
      return this.clockNames.flatMap((name, index) => (name !== undefined && matches(name) ? { kind, index } : []));
    }
    if (kind === "pin") return objectsOf(kind, this.pinsMatching(pattern, search));
    if (kind === "libraryPin") return objectsOf(kind, this.libraryPinsMatching(pattern, search));
    // The libraries are one family here, so the name of a library says nothing.
    return objectsOf(kind, this.listedMatching(kind, kind === "libraryCell" ? lastStep(pattern) : pattern, search));
  }

  private listedMatching(kind: Listed, pattern: string, search: Search): readonly number[] {
    const isPlain = !search.isRegexp && !search.ignoresCase;
    if (isPlain && !search.isAnyDepth && !/[*?]/.test(pattern)) return this.indexOf(kind).get(pattern) ?? [];
    const matches = this.pathMatcher(pattern, search);
    const prefix = isPlain && !search.isAnyDepth ? pattern.split(/[*?]/, 1)[0] : "";
    const found: number[] = [];
    this.spend(this.count(kind));
    this.listOf(kind).forEach((name, index) => {
      if (!name || !name.startsWith(prefix)) return;
      const scope = kind === "instance" ? this.scopeLength(index) : kind === "port" ? 0 : name.lastIndexOf("/") + 1;
      if (matches(name, scope) || (hasBits(kind) && name.endsWith("]") && matches(busOf(name), scope)))
        found.push(index);
    });
    return found;
  }

  private pinsMatching(pattern: string, search: Search): number[] {
    const { wiring } = this;
    const cut = pattern.lastIndexOf("/");
    const isWhole = search.isRegexp === true || cut < 0;
    if (isWhole && !search.isAnyDepth && !search.isRegexp && pattern !== "*") return [];
    const owners = this.listedMatching(
      "instance",
      isWhole ? "*" : pattern.slice(0, cut),
      isWhole ? { isAnyDepth: search.isAnyDepth === true || cut >= 0 } : search,
    );
    const matches = this.matcher(isWhole ? pattern : pattern.slice(cut + 1), search);
    return owners.flatMap((instance) => {
      const path = `${wiring.circuit.instances[instance]}/`;
      const prefixes = !isWhole ? [""] : search.isAnyDepth ? [path, path.slice(this.scopeLength(instance))] : [path];
      return wiring
        .cellOf(instance)
        .pins.flatMap(({ name }, at) =>
          prefixes.some((prefix) => matches(prefix + name) || (name.endsWith("]") && matches(prefix + busOf(name))))
            ? wiring.circuit.firstPin[instance] + at
            : [],
        );
    });
  }

  private libraryPinsMatching(pattern: string, search: Search): number[] {
    const [pinPattern, cellPattern = "*"] = pattern.split("/").reverse();
    const matches = this.matcher(pinPattern, search);
    return this.listedMatching("libraryCell", cellPattern, search).flatMap((index) => {
      const cell = this.listOf("libraryCell")[index];
      const pins = this.library.cell(cell).pins.filter(({ name }) => matches(name) || matches(busOf(name)));
      return pins.map(({ name }) => {
        const key = `${cell}/${name}`;
        if (!this.libraryPinIndex.has(key)) this.libraryPinIndex.set(key, this.libraryPins.push([cell, name]) - 1);
        return this.libraryPinIndex.get(key) as number;
      });
    });
  }

  /** The first `scope` characters of a path name modules. Any slash after those is part of the object's own name. */
  private pathMatcher(pattern: string, search: Search): (path: string, scope: number) => boolean {
    const matches = this.matcher(pattern, search);
    const levels = pattern.split("/").length - 1;
    return (path, scope) => {
      const starts = [0];
      for (let at = path.indexOf("/"); at >= 0 && at < scope; at = path.indexOf("/", at + 1)) starts.push(at + 1);
      const first = Math.max(0, starts.length - 1 - levels);
      if (!search.isAnyDepth) return first === 0 && matches(path);
      return matches(path.slice(starts[first])) || (first > 0 && levels > 0 && matches(path));
    };
  }

  private matcher(pattern: string, { isRegexp, ignoresCase = false }: Search): (name: string) => boolean {
    if (isRegexp) {
      const regexp = new Regexp(`^(?:${pattern})$`, ignoresCase, this.spend);
      return (name) => regexp.search(name) !== undefined;
    }
    const folded = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
    const wanted = folded(pattern);
    return (name) => matchesGlob(wanted, folded(name), this.spend, false);
  }

  private scopeLength(instance: number): number {
    const { modules, moduleOf } = this.wiring.circuit;
    const { length } = modules[moduleOf[instance]];
    return length > 0 ? length + 1 : 0;
  }

  private count(kind: Kind): number {
    if (kind === "clock") return this.clockNames.length;
    if (kind === "pin") return this.wiring.circuit.netOf.length;
    if (kind === "libraryPin") return this.libraryPins.length;
    return kind === "design" ? 1 : this.listOf(kind).length;
  }

  private listOf(kind: Listed): readonly string[] {
    const { circuit } = this.wiring;
    const list =
      this.lists.get(kind) ??
      {
        port: (): readonly string[] => circuit.ports.map(({ name }) => name),
        instance: (): readonly string[] => circuit.instances,
        module: (): readonly string[] => circuit.modules,
        modulePin: (): readonly string[] => [...this.names.modulePins.keys()],
        net: (): readonly string[] => [...this.names.nets.keys()],
        libraryCell: (): readonly string[] => [...this.library.names()],
      }[kind]();
    this.lists.set(kind, list);
    return list;
  }

  private indexOf(kind: Listed): Map<string, number[]> {
    const known = this.byName.get(kind);
    if (known) return known;
    const index = new Map<string, number[]>();
    this.listOf(kind).forEach((name, at) => {
      if (name) addTo(index, name, at);
      if (hasBits(kind) && busOf(name) !== name) addTo(index, busOf(name), at);
    });
    this.byName.set(kind, index);
    return index;
  }
}
