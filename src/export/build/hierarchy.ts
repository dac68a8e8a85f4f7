/** The module instances of a Verilog netlist, as its files have them. */
import { expandArrays, modulesUnder } from "../../formats/verilog/hierarchy.js";
import { bitsOf, indexAt, type Module, readModules } from "../../formats/verilog/modules.js";
import { preprocess } from "../../formats/verilog/preprocess.js";
import type { Design } from "../../model/design.js";
import { anyCell, OPEN } from "../../model/gates.js";
import type { MasterFacts } from "../../model/originals.js";
import type { Name } from "../names.js";

export interface Scope {
  readonly path: readonly string[];
  readonly parent: Scope | undefined;
  readonly module: Module;
  /** By instance of the module: the scope within it, or its index among the design's cells. */
  readonly members: readonly (Scope | number)[];
}

/** Parses the texts again and returns the top module. Cells get the same indices as the Verilog reader gave them. */
export function hierarchyOf({ name, gates, originals }: Design, texts: readonly string[]): Scope {
  const cellNames = new Set(gates?.cells.map((_, type) => anyCell(gates, type).name));
  const all = readModules(preprocess(texts.map((text) => ({ file: "", text }))));
  const modules = new Map(all.filter((module) => !cellNames.has(module.name)).map((module) => [module.name, module]));
  const pinWidthOf = (type: string, pin: string): number =>
    originals?.masters.find((master) => master.name === type)?.buses.find(([bus]) => bus === pin)?.[1].length ?? 1;
  const top = all.find((module) => module.name === name) as Module;
  for (const module of modulesUnder(top, modules, () => 0)) expandArrays(module, modules, pinWidthOf);
  let cellCount = 0;
  function enter(module: Module, path: readonly string[], parent?: Scope): Scope {
    const scope = { path, parent, module, members: [] as (Scope | number)[] };
    for (const instance of scope.module.instances)
      scope.members.push(
        cellNames.has(instance.type)
          ? cellCount++
          : enter(modules.get(instance.type) as Module, [...path, instance.name], scope),
      );
    return scope;
  }
  return enter(top, []);
}

export function scopesIn(scope: Scope): Scope[] {
  return [scope, ...scope.members.flatMap((member) => (typeof member === "number" ? [] : scopesIn(member)))];
}

/** What the signals and instances of these scopes are called within them. */
export function localNames(scopes: readonly Scope[]): Set<string> {
  return new Set(
    scopes.flatMap(({ module }) => [...module.signals.keys(), ...module.instances.map(({ name }) => name)]),
  );
}

/** By bit of a module: its signal, and its index there if that is a bus. */
export function bitNames({ signals }: Module): { base: string; bit?: number }[] {
  const names: { base: string; bit?: number }[] = [];
  for (const [base, signal] of signals) {
    const { range } = signal;
    bitsOf(signal).forEach((bitIndex, step) => (names[bitIndex] = { base, bit: range && indexAt(range, step) }));
  }
  return names;
}

/** The bits of a module's ports, in the order of its header. */
export function portBits({ ports, signals }: Module): number[] {
  return ports.flatMap((name) => signals.get(name) ?? []).flatMap(bitsOf);
}

/** The bit that a pin of a cell is connected to in the text of its module. `at` is the cell's place among the members. */
export function bitAt({ originals }: Design, { module }: Scope, at: number, pin: Name): number {
  const text = module.instances[at];
  const isBus = pin.bit !== undefined;
  const facts = (isBus ? originals?.masters.find(({ name }) => name === text.type) : undefined) ?? { buses: [] };
  const wanted = isBus ? `${pin.base}[${pin.bit}]` : pin.base;
  return pinBits(text, facts).find(([name]) => name === wanted)?.[1] ?? OPEN;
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
