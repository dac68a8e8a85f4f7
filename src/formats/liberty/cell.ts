/** One cell of a Liberty library: its pins, its timing arcs and checks, and its energies. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { indices, sum } from "../../base/numbers.js";
import {
  type Cell,
  type CellArc,
  type CellCheck,
  type CellEnergy,
  type CellKind,
  type CellPin,
  EDGES,
  FALL,
  RISE,
  type Table,
} from "../../model/cells.js";
import type { SupplyUse } from "../../model/originals.js";
import { attributeOf, type Group, groupsOf } from "./groups.js";
import { truthOf } from "./logic.js";
import { numberOf, tableOf, type Units } from "./tables.js";

export interface LibraryContext {
  readonly library: Group;
  readonly templates: ReadonlyMap<string, Group>;
  readonly units: Units;
}

export interface LibraryCell extends Cell {
  /** The pins of each bus, from its first bit as declared. */
  readonly buses: ReadonlyMap<string, readonly string[]>;
  readonly powerPins: ReadonlyMap<string, SupplyUse>;
  /** Whether it is a level shifter from a lower supply to a higher one, without an enable. */
  readonly shiftsUp: boolean;
}

/** A pin with the groups that describe it: its own, and before that its bus's. */
interface PinSource {
  readonly name: string;
  readonly groups: readonly Group[];
}

const EDGE_NAMES = ["rise", "fall"];
const MOST_BITS = 65_536;

export function cellOf(group: Group, context: LibraryContext): LibraryCell {
  const { sources, buses } = pinSources(group, context.library);
  const attribute = ({ groups }: PinSource, key: string): string | undefined =>
    groups.map((own) => attributeOf(own, key)).findLast(Boolean);
  const inputs = sources.filter((source) => attribute(source, "direction") === "input").map(({ name }) => name);
  const pins = sources.map((source): CellPin => {
    const direction = attribute(source, "direction") ?? "";
    const figure = (key: string): number | undefined =>
      source.groups.map((own) => numberOf(own, key)).findLast((value) => value !== undefined);
    const usual = figure("capacitance") ?? numberOf(context.library, `default_${direction}_pin_cap`) ?? 0;
    const [rise, fall] = EDGE_NAMES.map((edge) => context.units.load * (figure(`${edge}_capacitance`) ?? usual));
    const logic = attribute(source, "three_state") ? undefined : attribute(source, "function");
    const truth = logic && direction === "output" ? truthOf(logic, inputs) : undefined;
    return {
      name: source.name,
      isInput: /^in/.test(direction),
      isOutput: /out/.test(direction),
      capacitance: [rise, fall],
      ...(truth && { truth }),
    };
  });
  const indexOf = new Map(pins.map(({ name }, at) => [name, at]));
  const relatedTo = (child: Group): number[] =>
    (attributeOf(child, "related_pin") ?? attributeOf(child, "related_bus_pins") ?? "")
      .split(/\s+/)
      .flatMap((name) => buses.get(name) ?? name)
      .flatMap((name) => indexOf.get(name) ?? []);
  const childrenOf = (type: string): (readonly [pin: number, child: Group])[] =>
    sources.flatMap(({ groups }, pin) =>
      groups.flatMap((own) => groupsOf(own, type)).map((child) => [pin, child] as const),
    );
  const kind = kindOf(group, buses.size > 0);
  const reader = { ...context, kind, relatedTo };
  const arcs = arcsOf(childrenOf("timing"), reader);
  const states = groupsOf(group, "leakage_power").map((state) => numberOf(state, "value") ?? 0);
  const leakage =
    numberOf(group, "cell_leakage_power") ??
    (states.length > 0 ? sum(states) / states.length : numberOf(context.library, "default_cell_leakage_power"));
  return {
    name: group.names[0],
    kind,
    area: numberOf(group, "area") ?? 0,
    leakage: context.units.leakage * (leakage ?? 0),
    pins,
    arcs,
    buses,
    checks: checksOf(childrenOf("timing"), reader),
    energies: energiesOf(childrenOf("internal_power"), reader, arcs),
    powerPins: powerPinsOf(
      group,
      attributeOf(group, "is_level_shifter") === "true"
        ? sources.map((source) => [attribute(source, "direction"), attribute(source, "related_power_pin")])
        : [],
    ),
    shiftsUp: kind === "shifter" && attributeOf(group, "level_shifter_type") !== "HL" && pins.length === 2,
  };
}

/** `related` has the direction and the power pin of each of a shifter's signal pins. Some libraries mistype their wells, so names count too. */
function powerPinsOf(cell: Group, related: readonly (readonly (string | undefined)[])[]): Map<string, SupplyUse> {
  const output = related.find(([direction]) => direction === "output")?.[1];
  const input = related.find(([direction, pin]) => direction === "input" && pin !== output)?.[1];
  return new Map(
    groupsOf(cell, "pg_pin").map((pin) => {
      const [name] = pin.names;
      const isGround = /ground/.test(attributeOf(pin, "pg_type") ?? "") || /gnd|vss|^vnb$|^vpw$/i.test(name);
      return [name, isGround ? "ground" : name === input ? "low" : "power"];
    }),
  );
}

function kindOf(cell: Group, hasBuses: boolean): CellKind {
  const has = (...types: string[]): boolean => cell.groups.some(({ type }) => types.includes(type));
  const is = (key: string): boolean => attributeOf(cell, key) === "true";
  if (has("ff", "ff_bank")) return "flip-flop";
  if (is("is_level_shifter")) return "shifter";
  if (has("latch", "latch_bank") && !attributeOf(cell, "clock_gating_integrated_cell")) return "latch";
  return is("is_macro_cell") || is("interface_timing") || has("memory") || hasBuses ? "macro" : "logic";
}

/** Sorted by name. Internal pins are left out. */
function pinSources(cell: Group, library: Group): { sources: PinSource[]; buses: Map<string, string[]> } {
  const groupsByPin = new Map<string, Group[]>();
  const buses = new Map<string, string[]>();
  const add = (name: string, group: Group): unknown => groupsByPin.set(name, [...(groupsByPin.get(name) ?? []), group]);
  for (const group of cell.groups) {
    if (group.type === "pin") group.names.forEach((name) => add(name, group));
    if (group.type !== "bus" && group.type !== "bundle") continue;
    const bits =
      group.attributes.get("members") ?? bitsOf(group, [...groupsOf(cell, "type"), ...groupsOf(library, "type")]);
    buses.set(group.names[0], bits);
    for (const bit of bits) add(bit, group);
    for (const pin of groupsOf(group, "pin")) {
      const [, bus, from, to] = /^(.*)\[(\d+):(\d+)\]$/.exec(pin.names[0] ?? "") ?? [];
      for (const name of bus ? bitRange(bus, Number(from), Number(to)) : pin.names) add(name, pin);
    }
  }
  const sources = [...groupsByPin]
    .map(([name, groups]) => ({ name, groups }))
    .filter(({ groups }) => groups.every((own) => attributeOf(own, "direction") !== "internal"));
  return { sources: sources.sort((a, b) => (a.name < b.name ? -1 : 1)), buses };
}

function bitsOf(bus: Group, types: readonly Group[]): string[] {
  const type = types.find(({ names }) => names[0] === attributeOf(bus, "bus_type"));
  if (!type)
    throw inputError(
      `the bus ${quote(bus.names[0] ?? "")} has no known bus_type`,
      "Declare its type",
      bus.file,
      bus.line,
    );
  return bitRange(
    bus.names[0],
    numberOf(type, "bit_from") ?? (numberOf(type, "bit_width") ?? 1) - 1,
    numberOf(type, "bit_to") ?? 0,
  );
}

function bitRange(bus: string, from: number, to: number): string[] {
  return indices(Math.min(MOST_BITS, Math.abs(to - from) + 1)).map(
    (step) => `${bus}[${from + (to < from ? -step : step)}]`,
  );
}

interface CellReader extends LibraryContext {
  readonly kind: CellKind;
  readonly relatedTo: (child: Group) => number[];
}

type Children = readonly (readonly [pin: number, child: Group])[];

const tablesIn = (child: Group, type: string, { templates, units }: CellReader, scale = units.time): Table[] =>
  groupsOf(child, type).map((table) => tableOf(table, templates, units, scale));

/** Clear and preset arcs are left out, as timing tools do by default. */
function arcsOf(timings: Children, reader: CellReader): CellArc[] {
  const arcs = new Map<string, CellArc>();
  for (const [to, timing] of timings) {
    const type = attributeOf(timing, "timing_type") ?? "combinational";
    const isLaunch = /^(rising|falling)_edge$/.test(type);
    if (!isLaunch && !/^(combinational|three_state_enable)/.test(type)) continue;
    const kind = isLaunch ? "launch" : reader.kind === "latch" ? "latch" : "logic";
    const sense = type.startsWith("combinational") ? attributeOf(timing, "timing_sense") : undefined;
    for (const toEdge of EDGES) {
      const [delay, slew] = [`cell_${EDGE_NAMES[toEdge]}`, `${EDGE_NAMES[toEdge]}_transition`].map((name) =>
        tablesIn(timing, name, reader),
      );
      const fromEdges = isLaunch
        ? [type === "rising_edge" ? RISE : FALL]
        : sense === "positive_unate"
          ? [toEdge]
          : sense === "negative_unate"
            ? [1 - toEdge]
            : EDGES;
      for (const from of delay.length > 0 ? reader.relatedTo(timing) : []) {
        for (const fromEdge of fromEdges) {
          const key = `${to} ${toEdge} ${from} ${fromEdge} ${kind}`;
          const known = arcs.get(key) ?? { delay: [], slew: [] };
          arcs.set(key, {
            kind,
            from,
            fromEdge,
            to,
            toEdge,
            delay: [...known.delay, ...delay],
            slew: [...known.slew, ...slew],
          });
        }
      }
    }
  }
  return inKeyOrder(arcs);
}

function checksOf(timings: Children, reader: CellReader): CellCheck[] {
  const checks = new Map<string, CellCheck>();
  for (const [pin, timing] of timings) {
    const [, direction] = /^(?:setup|recovery)_(rising|falling)$/.exec(attributeOf(timing, "timing_type") ?? "") ?? [];
    const clockEdge = direction === "rising" ? RISE : FALL;
    for (const edge of direction ? EDGES : []) {
      const setup = tablesIn(timing, `${EDGE_NAMES[edge]}_constraint`, reader);
      for (const clock of setup.length > 0 ? reader.relatedTo(timing) : []) {
        const key = `${pin} ${edge} ${clock} ${clockEdge}`;
        checks.set(key, { pin, edge, clock, clockEdge, setup: [...(checks.get(key)?.setup ?? []), ...setup] });
      }
    }
  }
  return inKeyOrder(checks);
}

/** The groups of one pin and rail are alternatives, and count equally. A register's output is taken to follow its clock. */
function energiesOf(powers: Children, reader: CellReader, arcs: readonly CellArc[]): CellEnergy[] {
  const alternatives = new Map<string, Omit<CellEnergy, "share">[]>();
  const clocks = new Set(arcs.filter(({ kind }) => kind === "launch").map(({ from }) => from));
  for (const [pin, power] of powers) {
    const byEdge = EDGE_NAMES.flatMap((edge) =>
      [`${edge}_power`, "power"].flatMap((type) => tablesIn(power, type, reader, reader.units.energy)).slice(0, 1),
    );
    const [related = pin] = reader.relatedTo(power);
    if (reader.kind === "flip-flop" && related !== pin && !clocks.has(related) && arcs.some(({ to }) => to === pin))
      continue;
    const key = `${pin} ${attributeOf(power, "related_pg_pin")}`;
    alternatives.set(key, [...(alternatives.get(key) ?? []), { pin, related, byEdge }]);
  }
  return [...alternatives.values()].flatMap((own) => own.map((energy) => ({ ...energy, share: 1 / own.length })));
}

function inKeyOrder<T>(items: ReadonlyMap<string, T>): T[] {
  return [...items].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, item]) => item);
}
