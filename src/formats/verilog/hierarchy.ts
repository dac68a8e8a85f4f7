/** The modules of a netlist as a whole: which one is the top, how large that is once flat, and its arrays of instances. */
import { inputError } from "../../base/errors.js";
import { listSome, quote, suggestion } from "../../base/names.js";
import { indices, sum } from "../../base/numbers.js";
import { LIMITS } from "../../model/limits.js";
import { errorAt, type Faults } from "../text/source.js";
import { indexAt, type Instance, type Module, widthOf } from "./modules.js";

export type Modules = ReadonlyMap<string, Module>;

/** It has only its ports, as the stub of a macro does. */
export function isEmpty({ instances, joins, behaviour }: Module): boolean {
  return instances.length === 0 && joins.length === 0 && !behaviour;
}

/** A module that another one names is never taken for the top, even if that other one is RTL or the model of a cell. */
export function topOf(
  modules: Modules,
  models: readonly Module[],
  { name, file }: { readonly name: string | undefined; readonly file: string },
  faults: Faults,
): Module {
  const all = [...modules.values(), ...models];
  if (name !== undefined) {
    const top = all.find((module) => module.name === name);
    if (top) return top;
    throw inputError(`there is no module ${quote(name)}`, `${suggestion(name, modules.keys())}Correct --top`, file);
  }
  const used = new Set<string>();
  for (const module of all)
    for (const type of [...module.instances.map((instance) => instance.type), ...(module.behaviour?.names ?? [])])
      if (type !== module.name) used.add(type);
  const roots = [...modules.values()].filter((module) => !used.has(module.name));
  const ofGates = roots.filter(({ instances, behaviour }) => instances.length > 0 && !behaviour);
  const others = roots.filter((root) => !ofGates.includes(root) && !isEmpty(root));
  const namesOf = (some: readonly Module[]): string => listSome(some.map((module) => quote(module.name)));
  if (ofGates.length === 0) for (const root of others) refuseBehaviour(root, root.name);
  const candidates = ofGates.length > 0 ? ofGates : roots;
  if (candidates.length === 0)
    throw inputError("there is no top module", "Give the file that holds it, or name it with --top", file);
  if (candidates.length > 1)
    throw inputError(`the top module could be any of ${namesOf(candidates)}`, "Name it with --top", file);
  const [top] = candidates;
  if (ofGates.length > 0 && others.length > 0)
    faults.warn(
      others[0],
      `${quote(top.name)} is taken for the top module, and the RTL or bare wires of ${namesOf(others)} are left out`,
      "Name the top module with --top",
    );
  return top;
}

function refuseBehaviour({ behaviour, name }: Module, top: string): void {
  if (!behaviour) return;
  const script = `synth -top ${/^\w+$/.test(top) ? top : "TOP"}; dfflibmap -liberty CELLS.lib; abc -liberty CELLS.lib; opt_clean -purge; write_verilog -noattr -noexpr gates.v`;
  const cause = `the module ${quote(name)} is RTL and not gates, as ${quote(behaviour.word)} shows`;
  const bench = name === top ? "If it is a test bench, name the design with --top. Otherwise map" : "Map";
  throw errorAt(behaviour, cause, `${bench} it first: yosys -p '${script}' RTL.v`);
}

/** What a module comes to once it is flat. `characters` are those of its instances' paths. */
interface FlatSize {
  cells: number;
  modules: number;
  bits: number;
  characters: number;
  depth: number;
}

const MOST: readonly (readonly [keyof FlatSize, number, string])[] = [
  ["cells", LIMITS.cells, "cells"],
  ["modules", LIMITS.cells, "instances of modules"],
  ["bits", LIMITS.netlistBits, "bits of signals and connections"],
  ["characters", LIMITS.defBytes, "characters in the paths of its instances"],
  ["depth", LIMITS.depth, "levels of hierarchy"],
];

/**
 * The modules that the top one is built of, and itself. Throws for RTL, for a circle and past a limit. Each module is
 * looked at once, so the refusal is quick however far the hierarchy multiplies.
 */
export function modulesUnder(top: Module, modules: Modules, pinCountOf: (cell: string) => number): Module[] {
  const sizes = new Map<Module, FlatSize>();
  const open = new Set<Module>();
  function refuseExcess(module: Module, size: Partial<FlatSize>): void {
    for (const [key, most, what] of MOST)
      if ((size[key] ?? 0) > most)
        throw errorAt(module, `the design has more than the limit of ${most} ${what}`, "Plan its parts one by one");
  }
  function sizeOf(module: Module): FlatSize {
    const known = sizes.get(module);
    if (known) return known;
    refuseBehaviour(module, top.name);
    if (open.has(module)) throw errorAt(module, `the module ${quote(module.name)} holds itself`, "Break the circle");
    refuseExcess(module, { depth: open.size });
    open.add(module);
    const size = { cells: 0, modules: 0, bits: module.bitCount + module.joins.length, characters: 0, depth: 0 };
    for (const { name, type, range, connections } of module.instances) {
      const child = modules.get(type);
      const inner = child && sizeOf(child);
      const copies = widthOf(range);
      const cells = inner?.cells ?? 1;
      const scopes = inner ? inner.modules + 1 : 0;
      size.cells += copies * cells;
      size.modules += copies * scopes;
      size.bits +=
        copies * (inner?.bits ?? pinCountOf(type)) + (inner ? sum(connections.map(({ length }) => length)) : 0);
      size.characters += copies * ((name.length + 1) * (cells + scopes) + (inner?.characters ?? 0));
      size.depth = Math.max(size.depth, inner ? inner.depth + 1 : 0);
    }
    refuseExcess(module, size);
    open.delete(module);
    sizes.set(module, size);
    return size;
  }
  sizeOf(top);
  return [...sizes.keys()];
}

/**
 * Replaces each array of instances by its members, such as `u[3]`. A connection that is as wide as its port goes to all
 * of them, and a wider one is shared out among them (IEEE 1364-2005, 7.1.6).
 */
export function expandArrays(
  module: Module,
  modules: Modules,
  pinWidthOf: (cell: string, pin: string) => number,
): void {
  function membersOf({ range, ...array }: Instance): Instance | Instance[] {
    if (!range) return array;
    const count = widthOf(range);
    const child = modules.get(array.type);
    const widths = array.connections.map((bits, at) => {
      const port = (array.pins ?? child?.ports)?.[at] ?? "";
      const width = child ? widthOf(child.signals.get(port)?.range) : pinWidthOf(array.type, port);
      if (![0, width, count * width].includes(bits.length))
        throw errorAt(
          { file: module.file, line: array.line },
          `${quote(port)} of the array ${quote(array.name)} is connected to ${bits.length} bits`,
          `Connect ${width} for all its instances, or ${count * width}`,
        );
      return width;
    });
    return indices(count).map((step) => ({
      ...array,
      name: `${array.name}[${indexAt(range, step)}]`,
      connections: array.connections.map((bits, at) =>
        bits.length > widths[at] ? bits.slice(step * widths[at], (step + 1) * widths[at]) : bits,
      ),
    }));
  }
  if (module.instances.some(({ range }) => range)) module.instances = module.instances.flatMap(membersOf);
}
