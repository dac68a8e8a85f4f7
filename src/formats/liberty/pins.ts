/** The pins of a cell: their names, their buses, their functions and their loads. */
import { addTo } from "../../base/grouping.js";
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { indices } from "../../base/numbers.js";
import { type CellPin, EDGE_NAMES } from "../../model/cells.js";
import { LIMITS } from "../../model/limits.js";
import { attributeOf, type Group, groupsOf, numberOf, numbersOf } from "./groups.js";
import { type Library, scalingOf } from "./library.js";
import { type Logic, namesIn, not, parseLogic, truthOf } from "./logic.js";

/** A cell as a library has it. */
export interface CellSource {
  readonly group: Group;
  readonly library: Library;
}

/** One bit, with the groups that describe it: its bus's, and then its own. */
export interface PinSource {
  readonly name: string;
  readonly groups: Group[];
  /** The bits of its bus, if it is in one. */
  readonly bus?: readonly string[];
}

export const pinAttribute = ({ groups }: PinSource, key: string): string | undefined =>
  groups.map((own) => attributeOf(own, key)).findLast(Boolean);

export const pinNumber = ({ groups }: PinSource, key: string): number | undefined =>
  groups.map((own) => numberOf(own, key)).findLast((value) => value !== undefined);

export const pinGroups = ({ groups }: PinSource, type: string): Group[] => groups.flatMap((own) => groupsOf(own, type));

export class CellPins {
  /** Those that a netlist can connect, sorted by name, and those inside the cell. */
  readonly outer: readonly PinSource[];
  readonly inner: readonly PinSource[];
  /** The pins of each bus, from its first bit as declared. */
  readonly buses = new Map<string, string[]>();
  /** The names that a truth table goes by. */
  readonly inputs: readonly string[];
  private readonly indices: ReadonlyMap<string, number>;
  /** What stands before and after the number of a bit in this library's names. */
  private readonly brackets: readonly string[];

  constructor(readonly source: CellSource) {
    const style = attributeOf(source.library.group, "bus_naming_style") ?? "";
    this.brackets = /^%s(.)%d(.)$/.exec(style)?.slice(1) ?? ["[", "]"];
    const all = this.declared();
    this.inner = all.filter((pin) => pinAttribute(pin, "direction") === "internal");
    this.outer = all
      .filter((pin) => pinAttribute(pin, "direction") !== "internal")
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    this.inputs = this.outer.filter((pin) => pinAttribute(pin, "direction") === "input").map(({ name }) => name);
    this.indices = new Map(this.outer.map(({ name }, at) => [name, at]));
  }

  indexOf(name: string): number | undefined {
    return this.indices.get(name);
  }

  /** The bits that a word such as `A`, `A[2]` or `A[3:0]` stands for. */
  bitsOf(word: string, place: Group): readonly string[] {
    const name = this.plainName(word);
    const range = /^([^[]*)\[(\d+):(\d+)\]$/.exec(name);
    return range ? bitRange(range[1], Number(range[2]), Number(range[3]), place) : (this.buses.get(name) ?? [name]);
  }

  /** An expression as it holds for one pin. In a bus, the name of another bus as wide stands for the matching bit. */
  logicFor({ name, bus }: PinSource, text: string | undefined): Logic | undefined {
    return parseLogic(text, (word) => {
      const bits = this.buses.get(word);
      return bits && bits.length === bus?.length ? bits[bus.indexOf(name)] : this.plainName(word);
    });
  }

  functionOf(pin: PinSource): Logic | undefined {
    return this.logicFor(pin, pinAttribute(pin, "function"));
  }

  /** When a tristate output drives. */
  enableOf(pin: PinSource): Logic | undefined {
    const floats = this.logicFor(pin, pinAttribute(pin, "three_state"));
    return floats === undefined ? undefined : not(floats);
  }

  namesOnlyInputs(logic: Logic): boolean {
    return namesIn(logic).every((name) => this.inputs.includes(name));
  }

  /** The voltage of the rail that a pin belongs to, if the library gives one. */
  voltageOf(pin: PinSource): number | undefined {
    const rail = groupsOf(this.source.group, "pg_pin").find(
      ({ names }) => names[0] === pinAttribute(pin, "related_power_pin"),
    );
    return rail && this.source.library.rails.get(attributeOf(rail, "voltage_name") ?? "");
  }

  cellPin(pin: PinSource): CellPin {
    const direction = pinAttribute(pin, "direction") ?? "";
    const isOutput = /out/.test(direction);
    const [truth, enable] = [this.functionOf(pin), this.enableOf(pin)].map((logic) =>
      logic !== undefined && isOutput && this.namesOnlyInputs(logic) ? truthOf(logic, this.inputs) : undefined,
    );
    return {
      name: pin.name,
      isInput: /^in/.test(direction),
      isOutput,
      ...this.loadsOf(pin, direction),
      ...(truth && direction === "output" && { truth }),
      ...(isOutput && pinAttribute(pin, "three_state") && { isTristate: true }),
      ...(enable && { enable }),
      ...this.limitsOf(pin, isOutput),
    };
  }

  private loadsOf(pin: PinSource, direction: string): Pick<CellPin, "capacitance" | "leastCapacitance"> {
    const { group, library } = this.source;
    const unit = library.units.load * scalingOf(library, group, "pin_cap");
    const usual = pinNumber(pin, "capacitance") ?? numberOf(library.group, `default_${direction}_pin_cap`) ?? 0;
    const [rise, fall] = EDGE_NAMES.map((edge) => {
      const range = pin.groups
        .map((own) => numbersOf(own, own.attributes.get(`${edge}_capacitance_range`)))
        .findLast(({ length }) => length === 2);
      const plain = pinNumber(pin, `${edge}_capacitance`) ?? usual;
      return { least: unit * (range?.[0] ?? plain), most: unit * (range?.[1] ?? plain) };
    });
    const hasRange = rise.least !== rise.most || fall.least !== fall.most;
    return { capacitance: [rise.most, fall.most], ...(hasRange && { leastCapacitance: [rise.least, fall.least] }) };
  }

  /** The library's defaults are for outputs. */
  private limitsOf(pin: PinSource, isOutput: boolean): Pick<CellPin, "maxTransition" | "maxCapacitance"> {
    const { group, units, slewUnit } = this.source.library;
    const [slew, load] = ["max_transition", "max_capacitance"].map(
      (key) => pinNumber(pin, key) ?? (isOutput ? numberOf(group, `default_${key}`) : undefined),
    );
    return {
      ...(slew !== undefined && { maxTransition: slew * Math.min(...slewUnit) }),
      ...(load !== undefined && isOutput && { maxCapacitance: load * units.load }),
    };
  }

  private plainName(word: string): string {
    const [open, close] = this.brackets;
    return word.endsWith(close) && word.includes(open) ? `${word.slice(0, -1).replace(open, "[")}]` : word;
  }

  private declared(): PinSource[] {
    const { group: cell } = this.source;
    const groupsByPin = new Map<string, Group[]>();
    const busOf = new Map<string, string[]>();
    let count = 0;
    const describe = (bits: readonly string[], group: Group): void => {
      count += bits.length;
      if (count > LIMITS.cellPins) throw tooManyPins(cell);
      for (const bit of bits) addTo(groupsByPin, bit, group);
    };
    const buses = cell.groups.filter(({ type }) => type === "bus" || type === "bundle");
    for (const bus of buses) {
      const bits = bus.attributes.get("members") ?? this.bitsOfType(bus);
      this.buses.set(bus.names[0], bits);
      describe(bits, bus);
      for (const bit of bits) busOf.set(bit, bits);
    }
    for (const pin of [...buses, cell].flatMap((owner) => groupsOf(owner, "pin")))
      for (const word of pin.names) describe(this.bitsOf(word, pin), pin);
    return [...groupsByPin].map(([name, groups]) => ({ name, groups, bus: busOf.get(name) }));
  }

  private bitsOfType(bus: Group): string[] {
    const { group, library } = this.source;
    const [name = ""] = bus.names;
    const type = [...groupsOf(group, "type"), ...groupsOf(library.group, "type")].find(
      ({ names }) => names[0] === attributeOf(bus, "bus_type"),
    );
    if (!type) throw inputError(`the bus ${quote(name)} has no known bus_type`, "Declare its type", bus.file, bus.line);
    const from = numberOf(type, "bit_from") ?? (numberOf(type, "bit_width") ?? 1) - 1;
    return bitRange(name, from, numberOf(type, "bit_to") ?? 0, bus);
  }
}

function bitRange(bus: string, from: number, to: number, place: Group): string[] {
  const width = Math.floor(Math.abs(to - from)) + 1;
  if (!(width <= LIMITS.cellPins)) throw tooManyPins(place);
  return indices(width).map((step) => `${bus}[${from + (to < from ? -step : step)}]`);
}

function tooManyPins({ file, line }: Group): Error {
  return inputError(
    `this cell describes more than ${LIMITS.cellPins} pins`,
    "Check the widths of its buses",
    file,
    line,
  );
}
