/** The netlist of a DEF file: all its components, pins and nets, under their own names. */
import { leastBy } from "../../base/numbers.js";
import { unescaped } from "../../formats/lefdef/cells.js";
import { type Def, directionIn } from "../../formats/lefdef/def-records.js";
import { readDef } from "../../formats/lefdef/def.js";
import { Faults } from "../../formats/text/source.js";
import { blockIndexByName } from "../../model/design.js";
import {
  attach,
  type Chip,
  connect,
  type Instance,
  type Master,
  type MasterPin,
  type Wire,
  wireEnds,
} from "../chip.js";
import { GROUND_NAME } from "./rails.js";

/** The file's largest power net becomes the rail of `mainSupply`. Returns what the file holds. */
export function addDef(chip: Chip, text: string, mainSupply: number): Def {
  const { design } = chip;
  const def = readDef({ file: "", text }, new Faults());
  const blockCalled = blockIndexByName(design);
  const cellCalled = new Map(design.cells?.instances.map((name, cell) => [name, cell]));
  const instances = new Map<string, Instance>();
  for (const { name, master } of def.components) {
    const cell = cellCalled.get(unescaped(name));
    const namesake = blockCalled.get(name);
    const macro = namesake !== undefined && design.blocks[namesake].kind === "hard" ? namesake : undefined;
    const instance: Instance = {
      name: chip.members.keep(name, false),
      master: chip.givenMaster(master, macro === undefined ? "cell" : "block"),
      block: macro ?? (cell === undefined ? undefined : design.cells?.blockOf[cell]),
      nets: new Map(),
    };
    instances.set(name, instance);
    chip.instances.push(instance);
    if (macro !== undefined) chip.blocks[macro] = instance;
    if (cell !== undefined) chip.cells[cell] = instance;
  }

  const ports = new Map(
    def.pins.map(({ name, direction }, pad) => [
      name,
      chip.addPort({ name: chip.members.keep(name), pad, direction: directionIn(direction) }),
    ]),
  );
  const netCalled = new Map(design.nets.flatMap(({ name, isTraced }, net) => (isTraced ? [] : [[name, net]])));
  const wires = new Map<string, Wire>();
  function wireCalled(name: string): Wire {
    const net = netCalled.get(name);
    const wire = wires.get(name) ?? chip.addWire(ports.get(name)?.name ?? chip.members.keep(name), net);
    wires.set(name, wire);
    if (net !== undefined) chip.wireOf.set(net, wire);
    return wire;
  }
  // A pin that is named on one net leaves the net that reaches it by a wildcard.
  for (const isWild of [true, false]) {
    for (const { name, ends, isPower } of def.nets.filter((net) => net.name !== "MUSTJOIN")) {
      const wire = wireCalled(name);
      if (isPower) wire.use = GROUND_NAME.test(name) ? "ground" : "power";
      for (const [owner, pin] of ends.filter(([component]) => (component === "*") === isWild)) {
        const port = instances.has(owner) || isWild ? undefined : ports.get(pin);
        if (port) attach(port, wire);
        const owners = isWild
          ? chip.instances.filter(({ master }) => master.pins.has(pin) || master.width === 0)
          : (instances.get(owner) ?? []);
        for (const instance of [owners].flat()) connect(instance, pinOf(instance.master, pin), wire);
      }
    }
  }
  for (const [pad, { net }] of def.pins.entries())
    if (net !== undefined && !chip.ports[pad].net) attach(chip.ports[pad], wireCalled(net));
  adoptRails(chip, mainSupply);
  return def;
}

/** A master that no LEF file declares has the pins that the nets name. */
function pinOf({ pins, pinNames }: Master, name: string): MasterPin {
  const pin = pins.get(name) ??
    pins.get(unescaped(name)) ?? { name: pinNames.keep(name), direction: "inout", dx: 0, dy: 0 };
  if (!pins.has(unescaped(name))) pins.set(name, pin);
  return pin;
}

/** The file's largest power net becomes the rail of this supply, and its largest ground net the ground. */
function adoptRails(chip: Chip, mainSupply: number): void {
  for (const wire of chip.wires) {
    const use = wireEnds(wire).find(([, pin]) => pin.use)?.[1].use;
    if (use) wire.use = use === "ground" ? use : "power";
  }
  for (const use of ["power", "ground"]) {
    const rails = [...chip.wires].filter((wire) => wire.use === use);
    const main = leastBy(rails, ({ ends }) => -ends.size);
    if (main) chip.rails.set(use === "power" ? mainSupply : 0, main);
  }
}
