/** The standard cells of a DEF file, for those who want them grouped into soft blocks. */
import { areaOf } from "../../base/geometry.js";
import { quote, suggestion } from "../../base/names.js";
import { CELL_BLOCK_ASPECTS, type CellNets } from "../../model/cell-groups.js";
import type { Constraints } from "../../model/constraints.js";
import { type GateNetlist, type NetlistNames, OPEN } from "../../model/gates.js";
import type { Libraries } from "../liberty/index.js";
import type { Faults, Place } from "../text/source.js";
import { type Component, type DefContext, reportMissing } from "./components.js";
import type { DefPin } from "./def-records.js";
import { rulesIn } from "./rules.js";
import { addStandIns } from "./stand-ins.js";

/** The macros, and the standard cells that are on a signal net. Fillers and taps are not among them. */
export interface DefCells extends CellNets {
  readonly components: readonly Component[];
  /** The nets that are no rails. Their ends are by instance, and their ports by the file's pins. */
  readonly signals: readonly CellSignal[];
  readonly ports: readonly DefPin[];
}

interface CellSignal extends Place {
  readonly name: string;
  readonly ends: readonly (readonly [instance: number, pin: string])[];
  readonly ports: readonly number[];
}

/** Gives each instance the name of its block, and each soft block its area. */
export type Grouper = (cells: DefCells) => {
  readonly names: readonly string[];
  readonly softAreas: ReadonlyMap<string, number>;
};

/** Adds the soft blocks. The components that lie in them get their block, and the rules name those blocks. */
export function addCellBlocks(context: DefContext, components: Map<string, Component>, group: Grouper): Constraints {
  const { def, builder, source } = context;
  const nets = def.nets.filter(({ isPower, name }) => !isPower && name !== "MUSTJOIN");
  const wired = new Set(nets.flatMap(({ ends }) => ends.map(([owner]) => owner)));
  const isCell = ({ name, macro }: Component): boolean => wired.has(name) && (macro?.class ?? "CORE") === "CORE";
  const planned = [...components.values()].filter((component) => component.block !== undefined || isCell(component));
  const fixed = planned.filter((component) => isCell(component) && component.placement?.isFixed);
  if (fixed.length > 0 && !context.isForPlacement)
    builder.faults.warn(
      fixed[0],
      `standard cells with signals are grouped even if they are fixed, as ${fixed.length} are`,
      "Their places are not kept",
    );
  for (const cell of planned.filter(isCell))
    components.set(cell.name, { ...cell, block: 0, isGrouped: true, obstacle: undefined, halo: undefined });

  const rules = rulesIn(context, components);
  const regionOf = new Map(rules.regions?.flatMap(({ blocks }, at) => blocks.map((name) => [name, `region${at + 1}`])));
  const indexOf = new Map(planned.map(({ name }, at) => [name, at]));
  const portOf = new Map(def.pins.map(({ name }, at) => [name, at]));
  const signals = nets.map((net): CellSignal => ({
    ...net,
    ends: net.ends.flatMap(([owner, pin]) => (indexOf.has(owner) ? [[indexOf.get(owner) ?? 0, pin] as const] : [])),
    ports: net.ends.flatMap(([owner, pin]) =>
      !components.has(owner) && owner.toUpperCase() === "PIN" ? (portOf.get(pin) ?? []) : [],
    ),
  }));
  const instances = planned.map(({ name }) => unescaped(name));
  const { names, softAreas } = group({
    components: planned,
    signals,
    ports: def.pins,
    instances,
    ...modulesOf(instances),
    areas: planned.map(({ macro }) => (macro?.box ? areaOf(macro.box) : NaN)),
    nets: signals.map(({ ends }) => ends.map(([instance]) => instance)),
    macroNames: planned.map(({ name, block }) => (block === undefined ? undefined : name)),
    regionNames: planned.map(({ name }) => regionOf.get(name)),
  });

  for (const [name, area] of softAreas) builder.addSoftBlock(source, name, area, CELL_BLOCK_ASPECTS);
  builder.faults.throwIfAny();
  planned.forEach(({ name }, at) => {
    const cell = components.get(name);
    if (cell?.isGrouped) components.set(name, { ...cell, block: builder.find(cell, names[at])?.index });
  });
  reportMissing(context, [...components.values()]);
  const blocksOf = (members: readonly string[]): string[] => [
    ...new Set(members.map((name) => names[indexOf.get(name) ?? 0])),
  ];
  return { ...rules, regions: rules.regions?.map((region) => ({ ...region, blocks: blocksOf(region.blocks) })) };
}

export const unescaped = (name: string): string => name.replace(/\\(.)/g, "$1");

function modulesOf(instances: readonly string[]): Pick<CellNets, "modules" | "moduleOf"> {
  const paths = instances.map((name) => name.slice(0, Math.max(0, name.lastIndexOf("/"))));
  const modules = [...new Set(["", ...paths])].sort();
  const indexOf = new Map(modules.map((path, at) => [path, at]));
  return { modules, moduleOf: paths.map((path) => indexOf.get(path) ?? 0) };
}

export function namesOf({ signals }: DefCells): NetlistNames {
  let nets: Map<string, number> | undefined;
  return {
    get nets(): NetlistNames["nets"] {
      return (nets ??= new Map(signals.map(({ name }, net) => [unescaped(name), net])));
    },
    modulePins: new Map(),
  };
}

/** The nets keep the order of the signals. */
export function netlistOf(
  { components, signals, ports, instances, modules, moduleOf }: DefCells,
  libraries: Libraries,
  faults: Faults,
): GateNetlist {
  const uses = new Map(
    components.map((place) => [place.master, { type: place.master, place, pins: new Set<string>() }]),
  );
  for (const { ends } of signals)
    for (const [instance, pin] of ends) uses.get(components[instance].master)?.pins.add(unescaped(pin));
  const macros = new Map(components.flatMap(({ master, macro }) => (macro ? [[master, macro]] : [])));
  addStandIns([...uses.values()], libraries, macros, faults);
  for (const [master, component] of new Map(components.map((component) => [component.master, component])))
    if (!libraries.has(master))
      faults.error(
        component,
        `no library has the cell ${quote(master)}`,
        `${suggestion(master, libraries.names())}Add its library to --liberty`,
      );
  faults.throwIfAny();
  const cells = components.map(({ master }) => libraries.cell(master));
  const firstPin = [0];
  for (const { pins } of cells) firstPin.push(firstPin[firstPin.length - 1] + pins.length);
  const netOf = new Array<number>(firstPin[cells.length]).fill(OPEN);
  const netCalled = new Map<string | undefined, number>(signals.map(({ name }, net) => [name, net]));
  const netOfPort = ports.map(({ net }) => netCalled.get(net) ?? OPEN);
  signals.forEach((signal, net) => {
    for (const port of signal.ports) netOfPort[port] = net;
    for (const [instance, pin] of signal.ends) {
      const { name, pins, powerPins } = cells[instance];
      const at = pins.findIndex((candidate) => candidate.name === unescaped(pin));
      if (at >= 0) netOf[firstPin[instance] + at] = net;
      else if (!powerPins.has(pin))
        faults.error(
          signal,
          `the cell ${quote(name)} has no pin ${quote(pin)}`,
          "Give the libraries that go with this DEF",
        );
    }
  });
  faults.throwIfAny();
  return {
    instances,
    modules,
    moduleOf,
    firstPin,
    netOf,
    netCount: signals.length,
    typeOf: cells.map(({ type }) => type),
    ports: ports.map(({ name, direction }, at) => ({
      name: unescaped(name),
      isInput: direction !== "OUTPUT",
      isOutput: direction !== "INPUT",
      net: netOfPort[at],
    })),
  };
}
