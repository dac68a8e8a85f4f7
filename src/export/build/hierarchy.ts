/** The module instances of a Verilog netlist, as its files have them. */
import { bitsOf, type Module, readModules } from "../../formats/verilog/modules.js";
import type { Design } from "../../model/design.js";
import { anyCell, OPEN } from "../../model/gates.js";
import type { MasterFacts } from "../../model/originals.js";

export interface Scope {
  readonly path: readonly string[];
  readonly parent: Scope | undefined;
  readonly module: Module;
  /** By instance of the module: the scope within it, or its index among the design's cells. */
  readonly members: readonly (Scope | number)[];
}

/** Parses the texts again and returns the top module. Cells get the same indices as the Verilog reader gave them. */
export function hierarchyOf({ name, gates }: Design, texts: readonly string[]): Scope {
  const cellNames = new Set(gates?.cells.map((_, type) => anyCell(gates, type).name));
  const modules = new Map(
    texts.flatMap((text) => readModules({ file: "", text })).map((module) => [module.name, module]),
  );
  let cellCount = 0;
  function enter(type: string, path: readonly string[], parent?: Scope): Scope {
    const scope = { path, parent, module: modules.get(type) as Module, members: [] as (Scope | number)[] };
    for (const instance of scope.module.instances)
      scope.members.push(
        cellNames.has(instance.type) ? cellCount++ : enter(instance.type, [...path, instance.name], scope),
      );
    return scope;
  }
  return enter(name, []);
}

export function scopesIn(scope: Scope): Scope[] {
  return [scope, ...scope.members.flatMap((member) => (typeof member === "number" ? [] : scopesIn(member)))];
}

/** By bit of a module: its signal, and its index there if that is a bus. */
export function bitNames({ signals }: Module): { base: string; bit?: number }[] {
  const names: { base: string; bit?: number }[] = [];
  for (const [base, signal] of signals) {
    const { range } = signal;
    bitsOf(signal).forEach(
      (bitIndex, step) => (names[bitIndex] = { base, bit: range && range[0] + (range[1] < range[0] ? -step : step) }),
    );
  }
  return names;
}

/** Each pin of a cell's instance that its text connects, with the bit of its module. */
export function pinBits(
  { pins = [], connections }: Module["instances"][number],
  { buses }: Pick<MasterFacts, "buses">,
): [pin: string, bit: number][] {
  return pins.flatMap((pin, at) => {
    const busPins = buses.find(([name]) => name === pin)?.[1] ?? [pin];
    const bits = connections[at];
    return busPins.map((name, step): [string, number] => [name, bits[step + bits.length - busPins.length] ?? OPEN]);
  });
}
