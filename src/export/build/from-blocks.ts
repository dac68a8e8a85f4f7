/** The netlist of a design that has only blocks and nets. Each block is the one instance of a master of our making. */
import { pick } from "../../base/objects.js";
import { driverOf } from "../../model/connections.js";
import type { Design, Net, Pin } from "../../model/design.js";
import { padPositions } from "../../model/layout.js";
import { POWER_RAIL } from "../../spec/default-model.js";
import { attach, connect, type Direction, generatedPin, type Instance, type Port, type Wire } from "../chip.js";
import type { PlannedChip } from "../planned-chip.js";
import { GROUND_NAME, railOf } from "./rails.js";

export function addBlocks(chip: PlannedChip): void {
  const { design, floorplan, spec } = chip.analysis;
  design.blocks.forEach((_, block) => chip.instances.push((chip.blocks[block] = instanceOf(chip, block))));
  const positions = padPositions(design, floorplan.pads, floorplan.die);
  const untimed = new Set(spec.untimedNets);
  const uses = design.nets.map((net, at) => (untimed.has(at) ? railUseOf(design, net) : undefined));
  const padUses = new Map(
    design.nets.flatMap(({ pins }, at) => pins.flatMap(({ on, index }) => (on === "pad" ? [[index, uses[at]]] : []))),
  );
  const ports = design.pads.map(({ name: given, isCellPin }, pad) => {
    if (isCellPin || padUses.get(pad)) return undefined;
    const name = chip.isFromDef ? chip.members.keep(given) : chip.members.add(given);
    return chip.addPort({ name, pad, position: positions[pad], direction: "input" });
  });
  design.nets.forEach((net, at) => {
    if (net.pins.length > 0 && !net.isTraced && !uses[at]) addNet(chip, at, ports, untimed.has(at));
  });
  for (const [pad, use] of padUses) {
    if (!use) continue;
    const rail = railOf(chip, use === "ground" ? 0 : chip.topSupply);
    const name = rail.ports.length === 0 ? rail.name : chip.members.add(`${rail.name.base}.extra${rail.ports.length}`);
    chip.addPort({ name, pad, position: positions[pad], direction: "inout" }, rail);
  }
  for (const { master } of chip.blocks) {
    generatedPin(master, "VDD", { direction: "inout", use: "power", dx: 0, dy: 0.5 });
    generatedPin(master, "VSS", { direction: "inout", use: "ground", dx: 0, dy: -0.5 });
  }
}

/** Whether a net is a power or ground net. The exported rails replace such a net. */
function railUseOf({ pads }: Design, { name = "", pins, untimed }: Net): Wire["use"] {
  const names = [name, ...pins.flatMap(({ on, index }) => (on === "pad" ? pads[index].name : []))];
  if (untimed !== "power" && !names.some((label) => POWER_RAIL.test(label))) return undefined;
  return names.some((label) => GROUND_NAME.test(label)) ? "ground" : "power";
}

function instanceOf(chip: PlannedChip, block: number): Instance {
  const source = chip.analysis.design.blocks[block];
  const place = chip.placeOf(block);
  const isTurned = chip.analysis.layout.blocks[block].orientation % 2 === 1;
  const [width, height] = isTurned ? [place.height, place.width] : [place.width, place.height];
  const kept = chip.isFromDef ? source.master : undefined;
  const master = chip.master(`block ${kept ?? source.name}`, () => ({
    name: kept === undefined ? chip.modules.add(`${source.name}_block`) : chip.modules.keep(kept, false),
    kind: "block",
    isGenerated: kept === undefined,
    width,
    height,
    shape: source.kind === "hard" ? source.shape : undefined,
  }));
  const name = chip.isFromDef ? chip.members.keep(source.name, false) : chip.members.add(source.name);
  return { name, master, block, place, nets: new Map() };
}

function addNet(chip: PlannedChip, at: number, portOf: readonly (Port | undefined)[], isUntimed: boolean): void {
  const { design } = chip.analysis;
  const net = design.nets[at];
  const driver = driverOf(net);
  const ports = net.pins.flatMap((pin) => {
    const first = pin.on === "pad" && portOf[pin.index];
    if (!first) return [];
    // A port lies on one net, so a pad on several needs more of them.
    const port = first.net
      ? chip.addPort({ ...pick(first, ["pad", "position", "direction"]), name: chip.members.add(first.name.base) })
      : first;
    port.direction = isUntimed && !pin.output ? "inout" : pin === driver ? "input" : "output";
    return port;
  });
  const namesake = ports.find(({ pad = 0 }) => net.name === undefined || design.pads[pad].name === net.name);
  const wire = chip.addWire(namesake?.name ?? chip.members.add(net.name ?? `n${at}`), at);
  chip.wireOf.set(at, wire);
  for (const port of ports) attach(port, wire);
  for (const pin of new Set([...(driver ? [driver] : []), ...net.pins])) {
    const instance = pin.on === "block" ? chip.blocks[pin.index] : undefined;
    const kept = chip.isFromDef ? pin.name : undefined;
    // Only named pins are kept apart: the others are one port for each block and net.
    if (!instance || (wire.ends.has(instance) && kept === undefined)) continue;
    const { pins, pinNames } = instance.master;
    const traits = { direction: directionOf(pin, net, isUntimed), dx: pin.dx, dy: pin.dy };
    if (kept !== undefined && !pins.has(kept)) pins.set(kept, { ...traits, name: pinNames.keep(kept) });
    connect(
      instance,
      generatedPin(instance.master, kept ?? `${traits.direction.replace("put", "")}${pins.size}`, traits),
      wire,
    );
  }
}

function directionOf(pin: Pin, net: Net, isUntimed: boolean): Direction {
  if (net.untimed === "undriven") return "input";
  if (isUntimed) return pin.output ? "output" : "inout";
  return pin === driverOf(net) ? "output" : pin.output ? "inout" : "input";
}
