/** Makes the placer's changes to the netlist: other masters, buffers that are gone, and new trees of buffers and shifters. */
import type { Gates } from "../../model/gates.js";
import type { ChipCell, ChipPlacement } from "../../model/placed-chip.js";
import { localNames, scopesIn } from "../build/hierarchy.js";
import {
  attach,
  type Chip,
  connect,
  disconnect,
  type Instance,
  type MasterPin,
  type Port,
  rebuildAs,
  type Repeater,
  repeaterPins,
  type Wire,
  type WireEnd,
  wireEnds,
} from "../chip.js";
import { type Name, scopedName } from "../names.js";

/** Gives each cell its place, and returns the cells that were added. They are in none of the chip's lists yet. */
export function rewire(chip: Chip, gates: Gates, { cells, pins }: ChipPlacement): Repeater[] {
  const instanceCalled = new Map(gates.instances.map((name, at) => [name, chip.cells[at]]));
  const portCalled = new Map(gates.ports.map(({ name }, at) => [name, chip.ports[at]]));
  const newCells = cells.filter(({ name }) => !instanceCalled.has(name));
  const added = newRepeaters(chip, newCells);
  newCells.forEach(({ name }, at) => instanceCalled.set(name, added[at]));

  for (const cell of cells) putInPlace(chip, instanceCalled.get(cell.name) as Instance, cell);
  for (const { name, x, y } of pins) (portCalled.get(name) as Port).position = { x, y };
  for (const cell of chip.cells) if (!cell.place) removeBuffer(chip, cell);

  function endCalled(path: string): WireEnd {
    const cut = path.lastIndexOf("/");
    const instance = instanceCalled.get(path.slice(0, cut)) as Instance;
    return [instance, instance.master.pins.get(path.slice(cut + 1)) as MasterPin];
  }
  const loads = newCells.map(({ drives = [], drivesPorts = [] }): Loads => ({
    ends: drives.map(endCalled),
    ports: drivesPorts.map((name) => portCalled.get(name) as Port),
  }));
  insertRepeaters(chip, new Map(added.map((repeater, at) => [repeater, loads[at]])));
  nameWiresAfterPorts(chip);
  return added;
}

/** They lie in the top module, where their flat names are the same in Verilog as in DEF. */
function newRepeaters(chip: Chip, cells: readonly ChipCell[]): Repeater[] {
  const scopes = chip.hierarchy ? scopesIn(chip.hierarchy) : [];
  for (const name of localNames(scopes.slice(0, 1))) chip.members.reserve(name);
  const repeaters = cells.map(({ name, master: masterName }): Repeater => {
    const master = chip.givenMaster(masterName, "cell");
    return { name: newTopName(chip, name), master, ...repeaterPins(master), nets: new Map() };
  });
  // Their wires may be led into any module.
  for (const name of localNames(scopes)) chip.members.reserve(name);
  return repeaters;
}

function newTopName({ hierarchy, members }: Chip, text: string): Name {
  const name = members.add(text);
  return hierarchy ? scopedName(hierarchy.path, name.base) : name;
}

function putInPlace(chip: Chip, instance: Instance, { master, x, y, orientation, supply }: ChipCell): void {
  if (instance.master !== chip.givenMaster(master, "cell")) rebuildAs(chip, instance, master);
  const { width, height } = instance.master;
  const size = /[WE]/.test(orientation) ? { width: height, height: width } : { width, height };
  instance.place = { x, y, ...size, orientation };
  instance.supply = supply;
}

/** Its loads go to the wire that fed it. */
function removeBuffer(chip: Chip, buffer: Instance): void {
  const { input, output } = repeaterPins(buffer.master);
  const source = buffer.nets.get(input);
  const driven = buffer.nets.get(output);
  disconnect(buffer);
  chip.removed.add(buffer);
  if (!source || !driven || source === driven) return;
  moveLoads({ ends: wireEnds(driven), ports: driven.ports }, source);
  chip.wires.delete(driven);
}

interface Loads {
  readonly ends: readonly WireEnd[];
  readonly ports: readonly Port[];
}

function moveLoads({ ends, ports }: Loads, wire: Wire): void {
  for (const [instance, pin] of ends) connect(instance, pin, wire);
  for (const port of ports) attach(port, wire);
}

function insertRepeaters(chip: Chip, loadsOf: ReadonlyMap<Instance, Loads>): void {
  /** The wire that a repeater's loads are on while none has been inserted. */
  function signalOf(repeater: Instance): Wire | undefined {
    let loads = loadsOf.get(repeater) as Loads;
    while (loads.ports.length === 0 && loadsOf.has(loads.ends[0]?.[0])) loads = loadsOf.get(loads.ends[0][0]) as Loads;
    const end = loads.ends.at(0);
    return loads.ports.at(0)?.net ?? end?.[0].nets.get(end[1]);
  }
  for (const repeater of loadsOf.keys()) {
    const signal = signalOf(repeater);
    if (signal) connect(repeater, repeaterPins(repeater.master).input, signal);
  }
  for (const [repeater, loads] of loadsOf) {
    const wire = chip.addWire(newTopName(chip, `${repeater.name.base}_out`));
    wire.alias = wire.name.base;
    connect(repeater, repeaterPins(repeater.master).output, wire);
    moveLoads(loads, wire);
    for (const port of loads.ports) port.formerNet = chip.members.add(`${repeater.name.base}_source`).base;
  }
  for (const { name, master, nets } of loadsOf.keys()) {
    const wire = nets.get(repeaterPins(master).input);
    if (wire) wire.alias ??= chip.members.add(`${name.base}_in`).base;
  }
}

/** A port's name must be that of the wire which it is on now, or of none. */
function nameWiresAfterPorts(chip: Chip): void {
  const portNames = new Set(chip.ports.map(({ name }) => name));
  for (const wire of chip.wires) {
    if (wire.use || wire.ports.some(({ name }) => name === wire.name)) continue;
    if (wire.ports.length > 0) wire.name = wire.ports[0].name;
    else if (portNames.has(wire.name)) wire.name = newTopName(chip, `${wire.name.base}_source`);
  }
}
