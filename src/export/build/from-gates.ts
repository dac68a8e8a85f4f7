/** The leaf cells of a Verilog netlist, under their paths. A net is called as in the module that drives it. */
import { anyCell, type Gates, OPEN, TIED_LOW } from "../../model/gates.js";
import type { Originals } from "../../model/originals.js";
import { type Chip, connect, type Instance, type MasterPin, type Wire } from "../chip.js";
import { type Name, scopedName } from "../names.js";
import { bitNames, hierarchyOf, localNames, pinBits, portBits, scopesIn } from "./hierarchy.js";

export function addGates(chip: Chip, gates: Gates, { verilog = [], masters }: Originals): void {
  const { design } = chip;
  const designNet = new Map(gates.netOfNet.map((net, at) => [net, at]));
  const wires: (Wire | undefined)[] = [];
  const wireOn = (net: number, name: Name): Wire => (wires[net] ??= chip.addWire(name, designNet.get(net)));
  chip.hierarchy = hierarchyOf(design, verilog);
  const scopes = scopesIn(chip.hierarchy);
  // Shifters and rails may come to lie in any module, so their names must be new to all.
  for (const name of localNames(scopes)) if (/^(ls\d|VDD|VSS)/.test(name)) chip.members.add(name);

  const [{ module: top }] = scopes;
  const topNames = bitNames(top);
  const portNames = portBits(top).map((bit) => topNames[bit]);
  gates.ports.forEach(({ net, isInput, isOutput }, pad) => {
    const name = scopedName([], portNames[pad].base, portNames[pad].bit);
    chip.addPort(
      { name, pad, direction: !isOutput ? "input" : isInput ? "inout" : "output" },
      net < 0 ? undefined : wireOn(net, name),
    );
  });

  const factsOf = new Map(masters.map((facts) => [facts.name, facts]));
  const sinks: (readonly [Instance, MasterPin, number, () => Name])[] = [];
  for (const { module, members, path } of scopes) {
    const names = bitNames(module);
    members.forEach((cell, at) => {
      if (typeof cell !== "number") return;
      const text = module.instances[at];
      const block = gates.blockOf[cell];
      const holder = design.blocks[block];
      const master = chip.givenMaster(text.type, holder.kind === "hard" ? "block" : "cell");
      const instance = { name: scopedName(path, text.name), master, block, nets: new Map() };
      chip.instances[cell] = chip.cells[cell] = instance;
      if (holder.kind === "hard") chip.blocks[block] = instance;
      const { pins } = anyCell(gates, gates.typeOf[cell]);
      for (const [name, bit] of pinBits(text, factsOf.get(text.type) ?? { buses: [] })) {
        const index = pins.findIndex((pin) => pin.name === name);
        const pin = master.pins.get(name);
        const net = index < 0 ? OPEN : gates.netOf[gates.firstPin[cell] + index];
        const netName = (): Name => scopedName(path, names[bit].base, names[bit].bit);
        if (pin && net >= 0 && pin.direction === "output") connect(instance, pin, wireOn(net, netName()));
        else if (pin && net !== OPEN) sinks.push([instance, pin, net, netName]);
      }
    });
  }
  const constants = new Map<number, Wire>();
  for (const [instance, pin, net, netName] of sinks) {
    if (net < 0 && !constants.has(net))
      constants.set(net, chip.addWire(chip.members.add(net === TIED_LOW ? "VSS_tie" : "VDD_tie")));
    connect(instance, pin, constants.get(net) ?? wires[net] ?? wireOn(net, netName()));
  }
  gates.netOfNet.forEach((net, at) => chip.wireOf.set(at, wires[net] as Wire));
}
