/** A chip as the next tool sees it: a flat netlist of instances, with shifters on its nets and rails at its pins. */
import type { Point, Rect, Size } from "../base/geometry.js";
import { USUAL_BUS_BITS } from "../formats/lefdef/bus-bits.js";
import type { SwitchableDomain } from "../model/constraints.js";
import type { Design } from "../model/design.js";
import type { Orientation } from "../model/floorplan.js";
import type { SupplyUse } from "../model/originals.js";
import type { Scope } from "./build/hierarchy.js";
import { type Name, Namespace, sdcList } from "./names.js";

export type Direction = "input" | "output" | "inout";

export interface MasterPin {
  readonly name: Name;
  direction: Direction;
  readonly use?: SupplyUse;
  /** From the master's centre, as fractions of its size. */
  readonly dx: number;
  readonly dy: number;
}

export interface Master extends Size {
  readonly name: Name;
  /** A macro or a soft block is a "block". A standard cell or a shifter is a "cell". */
  readonly kind: "block" | "cell";
  /** Whether none of the user's LEF files has it, so that ours must. */
  readonly isGenerated: boolean;
  readonly shape?: readonly Rect[];
  readonly pins: Map<string, MasterPin>;
  readonly pinNames: Namespace;
}

export interface Instance {
  readonly name: Name;
  master: Master;
  /** The block of the design that it is, or lies in. */
  readonly block?: number;
  /** Where the floorplan puts it. */
  place?: Rect & { readonly orientation: Orientation };
  /** Its own supply, such as that of its row. Without one, it runs on the supply of its block. */
  supply?: number;
  readonly nets: Map<MasterPin, Wire>;
}

export type WireEnd = readonly [Instance, MasterPin];

/** A cell that passes a signal on. */
export interface Repeater extends Instance {
  readonly input: MasterPin;
  readonly output: MasterPin;
}

/** A level shifter, an isolation cell, or both in one. */
export interface Shifter extends Repeater {
  /** The supplies of its two sides. */
  readonly from: number;
  readonly to: number;
  /** The rail that its driver runs on, and the domain whose output it holds. */
  readonly inputRail: Wire;
  readonly isolates?: SwitchableDomain;
}

export interface Port {
  readonly name: Name;
  /** Index into the design's pads. The ports of rails and switches may have none. */
  readonly pad?: number;
  position?: Point;
  /** That of its driver or receiver outside the chip, if the spec gives one. */
  supply?: number;
  direction: Direction;
  net?: Wire;
  /** If an added cell has come to drive this output: a new name for the net of the top module that did so before. */
  formerNet?: string;
}

export interface Wire {
  name: Name;
  /** What it is called in the ports that a hierarchy gains for it, if not by its name. */
  alias?: string;
  /** Index of the design's net that it is, or is a part of. */
  readonly net?: number;
  readonly ends: Map<Instance, MasterPin[]>;
  ports: Port[];
  use?: "power" | "ground";
  /** Whether the planner gave it no shifters, because it is not timed. */
  isUntimed?: boolean;
}

export class Chip {
  readonly name: Name;
  readonly masters = new Map<string, Master>();
  /** All but the shifters. */
  instances: Instance[] = [];
  /** By block of the design, unless it is a group of cells. */
  readonly blocks: Instance[] = [];
  /** By cell of the design, if it has any. */
  readonly cells: Instance[] = [];
  readonly shifters: Shifter[] = [];
  /** Those of the instances that were added as buffers. */
  readonly buffers: Repeater[] = [];
  /** The buffers that were taken out of the netlist. They are still among `cells`, but on no wire. */
  readonly removed = new Set<Instance>();
  readonly ports: Port[] = [];
  readonly wires = new Set<Wire>();
  /** By net of the design. */
  readonly wireOf = new Map<number, Wire>();
  /** By voltage, with 0 for ground, and by the name of a domain for what its switch gives. */
  readonly rails = new Map<number | string, Wire>();
  /** By the name of a switchable domain: the inputs that switch it off, and that hold its outputs. */
  readonly controls = new Map<string, { readonly sleep: Wire; readonly isolate: Wire }>();
  /** Whether the design came as LEF and DEF, whose names and masters are kept. */
  readonly isFromDef: boolean;
  /** The top module, if the design came as Verilog. */
  hierarchy?: Scope;
  readonly busBits: string;
  readonly modules = new Namespace();
  readonly members: Namespace;

  /** `topSupply` is the highest in use. The top domain runs on it, with the ports and the cells that were not planned. */
  constructor(
    readonly design: Design,
    readonly cycleTime: number,
    readonly topSupply: number,
  ) {
    const { def, name } = design;
    this.busBits = def?.busBits ?? USUAL_BUS_BITS;
    this.members = new Namespace(this.busBits);
    this.isFromDef = def !== undefined;
    this.name = def ? this.modules.keep(def.name, false) : this.modules.add(name);
  }

  master(key: string, make: () => Omit<Master, "pins" | "pinNames">): Master {
    const master = this.masters.get(key) ?? { ...make(), pins: new Map(), pinNames: new Namespace(this.busBits) };
    this.masters.set(key, master);
    return master;
  }

  /** The master of this name from the user's LEF or Liberty files, with all its pins. */
  givenMaster(name: string, kind: Master["kind"], shape?: readonly Rect[]): Master {
    const known = this.masters.get(`given ${name}`);
    if (known) return known;
    const facts = this.design.originals?.masters.find((candidate) => candidate.name === name);
    const { width = 0, height = 0, isInLef = true, pins = [] } = facts ?? {};
    const master = this.master(`given ${name}`, () => ({
      name: this.modules.keep(name, false),
      kind,
      isGenerated: !isInLef,
      width,
      height,
      shape,
    }));
    for (const { name: pin, direction, use } of pins)
      master.pins.set(pin, { name: master.pinNames.keep(pin), direction, use, dx: 0, dy: 0 });
    return master;
  }

  addWire(name: Name, net?: number): Wire {
    const wire = { name, net, ends: new Map(), ports: [] };
    this.wires.add(wire);
    return wire;
  }

  addPort(port: Omit<Port, "net">, wire?: Wire): Port {
    this.ports.push(port);
    if (wire) attach(port, wire);
    return port;
  }

  dropInstances(dropped: ReadonlySet<Instance>): void {
    this.instances = this.instances.filter((instance) => !dropped.has(instance));
  }

  /** A query of SDC, such as `get_pins`, for these names. */
  query(command: string, names: readonly string[]): string {
    return `[${command} ${sdcList(names)}]`;
  }

  /** It is undefined for a cell that was not planned. */
  supplyOf({ supply }: Instance): number | undefined {
    return supply;
  }
}

/** The master's pin with this key. It is created, with a name from the key, when it is first asked for. */
export function generatedPin({ pins, pinNames }: Master, key: string, pin: Omit<MasterPin, "name">): MasterPin {
  const known = pins.get(key) ?? { ...pin, name: pinNames.add(key) };
  pins.set(key, known);
  return known;
}

/** Connects a pin to a wire, and disconnects it from the wire that it was on before. */
export function connect(instance: Instance, pin: MasterPin, wire: Wire): void {
  const former = instance.nets.get(pin);
  const left = former?.ends.get(instance)?.filter((other) => other !== pin) ?? [];
  if (left.length > 0) former?.ends.set(instance, left);
  else former?.ends.delete(instance);
  instance.nets.set(pin, wire);
  wire.ends.set(instance, [...(wire.ends.get(instance) ?? []), pin]);
}

/** Takes an instance off all its wires. */
export function disconnect(instance: Instance): void {
  for (const wire of instance.nets.values()) wire.ends.delete(instance);
  instance.nets.clear();
}

/** Swaps an instance's master for one with the same signal pins, and connects those again. */
export function rebuildAs(chip: Chip, instance: Instance, masterName: string): void {
  const former = [...instance.nets];
  disconnect(instance);
  instance.master = chip.givenMaster(masterName, "cell");
  const pins = [...instance.master.pins.values()];
  for (const [{ name, use }, wire] of former) {
    const pin = pins.find((other) => other.name.base === name.base && other.name.bit === name.bit);
    if (pin && !use) connect(instance, pin, wire);
  }
}

/** The first input and the first output of a buffer or a shifter. */
export function repeaterPins({ pins }: Master): Pick<Repeater, "input" | "output"> {
  const signal = (direction: Direction): MasterPin =>
    [...pins.values()].find((pin) => !pin.use && pin.direction === direction) as MasterPin;
  return { input: signal("input"), output: signal("output") };
}

export function driverOf(wire: Wire | undefined): WireEnd | undefined {
  return wire && wireEnds(wire).find(([, { direction }]) => direction === "output");
}

export function attach(port: Port, wire: Wire): void {
  if (port.net) port.net.ports = port.net.ports.filter((other) => other !== port);
  (port.net = wire).ports.push(port);
}

export function wireEnds({ ends }: Wire): WireEnd[] {
  return [...ends].flatMap(([instance, pins]) => pins.map((pin): WireEnd => [instance, pin]));
}
