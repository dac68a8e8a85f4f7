/**
 * Liberty files, taken together. Each library of standard cells is for one supply, and several for the same supply add up.
 * A library that holds only macros, pads and level shifters adds no supply, and serves the nearest.
 */
import { type Diagnostic, InputError, inputError } from "../../base/errors.js";
import { addTo } from "../../base/grouping.js";
import { listSome, quote, suggestion } from "../../base/names.js";
import { leastBy } from "../../base/numbers.js";
import type { Cell } from "../../model/cells.js";
import type { GateCircuit } from "../../model/gates.js";
import { LIMITS } from "../../model/limits.js";
import type { SupplyUse } from "../../model/originals.js";
import type { Source } from "../text/source.js";
import { cellOf, isBlackBox, isMarkedMacro, isPad, isShifter, type LibraryCell } from "./cell.js";
import { groupsOf, isSet } from "./groups.js";
import { type Library, readLibrary } from "./library.js";
import { disagreement, isInterchangeable, linedUp } from "./line-up.js";
import type { CellSource } from "./pins.js";
import { chooseShifter, isBuffer, isSameRail, railsOf, shiftsUp } from "./shifters.js";
import type { Units } from "./units.js";
import { includeWarnings, libraryWarnings, omissionWarning, voltageWarnings } from "./warnings.js";

type KnownCell = LibraryCell & { readonly type: number };

const NOT_FOR_GENERAL_USE = ["dont_use", "always_on", "is_isolation_cell"];

export class Libraries {
  /** From the highest down. */
  readonly supplies: readonly number[];
  /** Those of the first file, which an SDC file is in unless it says otherwise. */
  readonly units: Units;
  /** By type and corner: the cells that have been asked for. */
  readonly cells: (Cell | null)[][] = [];
  /** In the order in which they were given, once for each supply that they serve. For shifters, that is their driver's. */
  readonly files: readonly { readonly file: string; readonly supply: number; readonly cells: readonly string[] }[];
  private readonly libraries: Library[] = [];
  private readonly ofSupplies: readonly Library[];
  /** By name: every description of a cell. */
  private readonly sources = new Map<string, CellSource[]>();
  private readonly known = new Map<string, KnownCell>();
  private readonly used = new Set<Library>();
  private readonly noted: Diagnostic[] = [];

  constructor(files: readonly Source[]) {
    for (const file of files) this.libraries.push(readLibrary(file, this.libraries.at(0)));
    const standard = this.libraries.filter(hasStandardCells);
    this.ofSupplies = standard.length > 0 ? standard : this.libraries;
    this.units = this.libraries[0].units;
    this.supplies = [...new Set(this.ofSupplies.map(({ voltage }) => voltage))].sort((a, b) => b - a);
    if (this.supplies.length > LIMITS.supplies)
      throw inputError(`there are more than ${LIMITS.supplies} supplies`, "Give fewer libraries");
    for (const library of this.libraries)
      for (const group of groupsOf(library.group, "cell")) this.add({ group, library });
    this.files = this.libraries.flatMap((library) =>
      this.suppliesServedBy(library).map((supply) => ({
        file: library.group.file,
        supply,
        cells: groupsOf(library.group, "cell").map(({ names }) => names[0]),
      })),
    );
  }

  has(name: string): boolean {
    return this.known.has(name) || this.sources.has(name);
  }

  names(): Iterable<string> {
    return this.sources.keys();
  }

  /** A cell that some library has. Throws if the libraries disagree on it. */
  cell(name: string): KnownCell {
    const known = this.known.get(name);
    if (known) return known;
    const byCorner = this.byCorner(name);
    const sources = byCorner.filter((source) => source !== undefined);
    if (sources.length === 0) throw new RangeError(`No library has the cell ${name}.`);
    const isHardBlock = this.isHardBlock(sources);
    const versions = linedUp(sources.map((source) => cellOf(source, isHardBlock)));
    const row = byCorner.map((source, corner) => {
      const supply = this.supplies[corner];
      const version = source && versions[sources.indexOf(source)];
      const fault = version ? disagreement(versions[0], version) : versions[0].kind !== "macro" && "is missing here";
      if (fault) {
        const { file, line } = source?.group ?? { file: this.libraryFor(supply).group.file, line: undefined };
        const remedy = "Give libraries of one family, with the same cells at each supply";
        throw inputError(`the cell ${quote(name)} of ${sources[0].group.file} ${fault}`, remedy, file, line);
      }
      if (source) this.used.add(source.library);
      if (source && isHardBlock) this.noted.push(...voltageWarnings(source, supply));
      return version ? plainCell(version) : null;
    });
    const cell = { ...versions[0], omissions: versions.flatMap(({ omissions }) => omissions), type: this.cells.length };
    this.cells.push(row);
    this.known.set(name, cell);
    return cell;
  }

  /** The shifter for each pair of supplies: the cell of this name, or else the smallest that is made for the pair. */
  shifters(name: string | undefined): Pick<GateCircuit, "shifters" | "shifterType"> {
    const offered = [...this.sources].filter(([, [source]]) => shiftsUp(source)).map(([own]) => own);
    const hint = offered.length > 0 ? `The libraries have ${listSome(offered, 4)}` : "A buffer can stand in for one";
    if (name !== undefined && !this.has(name))
      throw inputError(`no library has the shifter cell ${quote(name)}`, `${suggestion(name, this.names())}${hint}`);
    const candidates = (name === undefined ? offered : [name]).map((own) => this.sources.get(own) ?? []);
    if (candidates.length === 0 && this.supplies.length > 1) {
      const { file } = this.libraryFor(this.supplies[0]).group;
      throw inputError("the libraries have no level shifter", `Name a cell with --shifter-cell. ${hint}`, file);
    }
    const chosen: KnownCell[] = [];
    const between = (input: number, output: number): Cell => {
      const ofDriver = (source: CellSource): boolean => this.describesAt(source, input);
      const { source, doubt } = chooseShifter(candidates, { input, output }, ofDriver);
      const [cell] = linedUp([cellOf(source)]).map((own) => ({ ...own, arcs: withoutConditions(own) }));
      if (!isBuffer(cell) || cell.area <= 0)
        throw inputError(
          `the cell ${quote(cell.name)} cannot be the shifter`,
          `Name one with an area, one input and one output that follows it. ${hint}`,
        );
      chosen.push(this.cell(cell.name));
      this.used.add(source.library);
      if (doubt && input !== output)
        this.noted.push({
          file: source.group.file,
          line: source.group.line,
          cause: `${quote(cell.name)} is taken to shift from ${input} V to ${output} V, but ${doubt}`,
          remedy:
            name === undefined
              ? "Add a library with a shifter for those supplies"
              : "Name another cell, or leave --shifter-cell out",
          effect: "unchecked",
        });
      return plainCell(cell);
    };
    const shifters = this.supplies.map((input) =>
      this.supplies.map((output) => (output > input ? between(input, output) : null)),
    );
    // One supply needs no shifter, but a cell that is named must still be fit for one.
    if (chosen.length === 0 && candidates.length > 0) between(this.supplies[0], this.supplies[0]);
    return { shifters, shifterType: leastBy(chosen, ({ area }) => -area)?.type ?? null };
  }

  /** Adds a cell that no library has, without arcs or power. Nothing says what a macro can run on, so it keeps the top supply. */
  addUntimed(given: Pick<LibraryCell, "name" | "kind" | "area" | "pins" | "buses" | "powerPins">): void {
    const cell = { ...given, leakage: 0, arcs: [], checks: [], energies: [], omissions: [] };
    this.known.set(cell.name, { ...cell, type: this.cells.length });
    this.cells.push(this.supplies.map((_, corner) => (corner > 0 && cell.kind === "macro" ? null : plainCell(cell))));
  }

  /** Adds supply pins that the libraries leave out of a cell. */
  addSupplyPins(name: string, pins: Iterable<readonly [string, SupplyUse]>): void {
    const cell = this.cell(name);
    this.known.set(name, { ...cell, powerPins: new Map([...cell.powerPins, ...pins]) });
  }

  /** For each flip-flop in use that has one: the smallest level-converting flip-flop with the same pins and arcs, in all libraries. */
  converterTypes(): [plain: number, converting: number][] {
    const offered = [...this.sources]
      .filter(([, [{ group }]]) => isShifter(group) && groupsOf(group, "ff").length > 0)
      .map(([name]) => this.byCorner(name).flatMap((source) => (source ? cellOf(source) : [])))
      .filter(({ length }) => length === this.supplies.length)
      .map(linedUp)
      .filter((versions) => versions.every((version) => !disagreement(versions[0], version)))
      .map(([first]) => first);
    return [...this.known.values()].flatMap((plain) => {
      const converter = leastBy(
        offered.filter((cell) => !disagreement({ ...plain, area: cell.area }, cell)),
        ({ area }) => area,
      );
      return converter ? [[plain.type, this.cell(converter.name).type]] : [];
    });
  }

  /**
   * Adds the cells that a placer may bring in: buffers, and other drive strengths of the cells in use. Each is in all
   * libraries, is not marked `dont_use`, and has no part that we cannot time.
   */
  spares(isAllowed: (name: string) => boolean): Required<Pick<GateCircuit, "bufferTypes" | "driveStrengths">> {
    const inUse = [...this.known.values()].filter(({ kind }) => kind !== "macro" && kind !== "shifter");
    const offered = [...this.sources.keys()].filter(isAllowed).flatMap((name) => this.spareCalled(name) ?? []);
    const typeOf = ({ name }: Cell): number => this.cell(name).type;
    const othersOf = (cell: Cell): Cell[] =>
      offered.filter((other) => other.name !== cell.name && isInterchangeable(cell, other));
    return {
      bufferTypes: offered.filter((cell) => cell.kind === "logic" && isBuffer(cell)).map(typeOf),
      driveStrengths: inUse.map((cell) => [cell, ...othersOf(cell)].map(typeOf)),
    };
  }

  /** About the cells that have been asked for. `isLive` says whether signals reach all these pins of some cell of a type. */
  warnings(isLive: (type: number, pins: readonly number[]) => boolean, areWiresLoaded = false): Diagnostic[] {
    const used = this.libraries.filter((library) => this.used.has(library));
    const ofSupplies = used.filter((library) => this.ofSupplies.includes(library));
    const ofCells = [...this.known.values()].flatMap(({ name, type, omissions }) => {
      const live = omissions.filter(({ pins }) => isLive(type, pins));
      return live.length > 0 ? omissionWarning(name, live) : [];
    });
    return [
      ...libraryWarnings(this.libraries[0], used, ofSupplies, areWiresLoaded),
      ...this.libraries.flatMap(includeWarnings),
      ...this.noted,
      ...ofCells,
    ];
  }

  private add(source: CellSource): void {
    const { group, library } = source;
    const [name = ""] = group.names;
    const conditionsOf = (own: CellSource): string =>
      isShifter(own.group) ? JSON.stringify([own.library.voltage, railsOf(own)]) : String(own.library.voltage);
    const earlier = this.sources.get(name)?.find((other) => conditionsOf(other) === conditionsOf(source));
    if (group.names.length === 0) throw inputError("this cell has no name", "Give it one", group.file, group.line);
    if (earlier) {
      const cause = `the cell ${quote(name)} at ${library.voltage} V is in ${earlier.group.file} too`;
      throw inputError(cause, "Give one library for each supply", group.file, group.line);
    }
    addTo(this.sources, name, source);
  }

  private spareCalled(name: string): LibraryCell | undefined {
    const sources = this.byCorner(name).filter((source) => source !== undefined);
    const isSpecial = ({ group }: CellSource): boolean =>
      isShifter(group) || isPad(group) || isBlackBox(group) || NOT_FOR_GENERAL_USE.some((mark) => isSet(group, mark));
    if (sources.length < this.supplies.length || sources.some(isSpecial) || this.isHardBlock(sources)) return undefined;
    const versions = readableVersions(sources);
    const isSound = (version: LibraryCell): boolean =>
      version.omissions.length === 0 && !disagreement(versions[0], version);
    return versions.every(isSound) ? versions.at(0) : undefined;
  }

  /** By corner: the description that is nearest to its supply. A shifter in a library of its own serves at every corner. */
  private byCorner(name: string): (CellSource | undefined)[] {
    const sources = this.sources.get(name) ?? [];
    return this.supplies.map((supply) =>
      leastBy(
        sources.filter(
          (source) =>
            this.nearestSupply(this.voltageOf(source)) === supply ||
            (isShifter(source.group) && this.standsApart(source)),
        ),
        (source) => Math.abs(this.voltageOf(source) - supply),
      ),
    );
  }

  /** A black box is a macro if it holds state or lacks a supply, unless it is merely a gate that a library has lost. */
  private isHardBlock(sources: readonly CellSource[]): boolean {
    const [source] = sources;
    const { group } = source;
    const isPartial = sources.length < this.supplies.length;
    if (isShifter(group)) return false;
    if (!this.standsApart(source)) return isPartial && (isPad(group) || (isBlackBox(group) && holdsState(source)));
    return isPartial || isPad(group) || isMarkedMacro(group) || hasBuses(source) || holdsState(source);
  }

  /** Whether a shifter's tables are for a driver on this supply, whatever it drives. */
  private describesAt(source: CellSource, supply: number): boolean {
    const { input, output } = railsOf(source);
    return this.standsApart(source) ? input === output && isSameRail(input, supply) : source.library.voltage === supply;
  }

  private suppliesServedBy(library: Library): number[] {
    if (this.ofSupplies.includes(library)) return [library.voltage];
    const rows = groupsOf(library.group, "cell").map(({ names }) => this.byCorner(names[0]));
    return this.supplies.filter((_, corner) => rows.some((row) => row[corner]?.library === library));
  }

  private standsApart({ library }: CellSource): boolean {
    return !this.ofSupplies.includes(library);
  }

  private voltageOf(source: CellSource): number {
    return this.standsApart(source) && isShifter(source.group) ? railsOf(source).input : source.library.voltage;
  }

  private nearestSupply(volts: number): number {
    return leastBy(this.supplies, (supply) => Math.abs(supply - volts)) ?? volts;
  }

  private libraryFor(supply: number): Library {
    return this.ofSupplies.find(({ voltage }) => voltage === supply) ?? this.libraries[0];
  }
}

/** A cell that the netlist does not use is no reason to refuse the design. */
function readableVersions(sources: readonly CellSource[]): LibraryCell[] {
  try {
    return linedUp(sources.map((source) => cellOf(source)));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function hasStandardCells({ group }: Library): boolean {
  return groupsOf(group, "cell").some(
    (cell) => !isShifter(cell) && !isPad(cell) && !isMarkedMacro(cell) && !isBlackBox(cell),
  );
}

const hasBuses = ({ group }: CellSource): boolean => groupsOf(group, "bus").length > 0;
const holdsState = (source: CellSource): boolean => cellOf(source).arcs.some(({ kind }) => kind === "launch");

/** A buffer has no other input for a condition to name. */
function withoutConditions(cell: Cell): Cell["arcs"] {
  return linedUp([{ ...cell, arcs: cell.arcs.map((arc) => ({ ...arc, when: undefined })) }])[0].arcs;
}

function plainCell({ name, kind, area, leakage, leakages, pins, arcs, checks, energies }: Cell): Cell {
  return { name, kind, area, leakage, ...(leakages && { leakages }), pins, arcs, checks, energies };
}
