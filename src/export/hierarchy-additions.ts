/** The ports and wires that the modules of a netlist gain, to lead signals to and from added buffers and shifters. */
import { bitsOf } from "../formats/verilog/modules.js";
import { bitAt, portBits, type Scope, scopesIn } from "./build/hierarchy.js";
import { type Chip, type Direction, driverOf, type Instance, type Repeater, type Wire } from "./chip.js";
import { verilogIdentifier, verilogName } from "./names.js";
import { railPorts, type VerilogStyle } from "./verilog.js";

/** What a module instance gains. */
export interface Additions {
  readonly signals: Map<string, Direction | "wire">;
  readonly repeaters: Repeater[];
  /** The wires that added cells of the top module read, each with the bit that it has here. They have none further up. */
  readonly taps: Map<Wire, number>;
}

const plainName = ({ alias, name }: Wire): string => alias ?? name.base;

/** What a wire that comes from or goes to an added cell is called in a module that has no name of its own for it. */
export function newNameOf(wire: Wire, { parent }: Scope): string {
  const port = wire.ports.at(0);
  return port?.formerNet !== undefined && !parent ? verilogName(port.name) : verilogIdentifier(plainName(wire));
}

export function additionsOf(chip: Chip, top: Scope, { isPowered }: VerilogStyle): Map<Scope, Additions> {
  const scopes = scopesIn(top);
  const rails = (isPowered ? railPorts(chip) : []).map(({ name }) => [name.base, "inout"] as const);
  const additions = new Map(
    scopes.map((scope): [Scope, Additions] => [scope, { signals: new Map(rails), repeaters: [], taps: new Map() }]),
  );
  const gainsOf = (scope: Scope): Additions => additions.get(scope) as Additions;
  const scopeAt = new Map<readonly string[] | undefined, Scope>(scopes.map((scope) => [scope.path, scope]));
  const scopeOf = ({ name }: Instance): Scope => scopeAt.get(name.scope) as Scope;

  /** Declares a wire in all modules on the ways from its source to its sinks. */
  function lead(wire: Wire, source: Scope, sinks: readonly Scope[]): void {
    const upwards = lineageOf(source);
    const downwards = sinks.map(lineageOf);
    const common = upwards.findIndex((scope) => downwards.every((lineage) => lineage.includes(scope)));
    const declare = (scope: Scope, kind: Direction | "wire"): unknown =>
      gainsOf(scope).signals.set(plainName(wire), kind);
    for (const scope of upwards.slice(0, common)) declare(scope, "output");
    if (wire.ports.at(0)?.formerNet === undefined) declare(upwards[common], "wire");
    for (const scope of downwards.flat()) if (!upwards.includes(scope)) declare(scope, "input");
  }

  const repeaters = [...chip.shifters, ...chip.buffers];
  const inputs = new Set(repeaters.filter((cell) => scopeOf(cell) === top).map(({ nets, input }) => nets.get(input)));
  for (const repeater of repeaters) {
    const wire = repeater.nets.get(repeater.output) as Wire;
    inputs.delete(wire);
    lead(wire, scopeOf(repeater), [...wire.ends.keys()].map(scopeOf));
    gainsOf(scopeOf(repeater)).repeaters.push(repeater);
  }
  const outermostBit = bitFinder(chip, scopes);
  for (const wire of inputs) {
    const found = wire && outermostBit(wire);
    if (!found) continue;
    gainsOf(found.scope).taps.set(wire, found.bit);
    if (found.scope !== top) lead(wire, found.scope, [top]);
  }
  for (const { formerNet } of chip.ports) if (formerNet !== undefined) gainsOf(top).signals.set(formerNet, "wire");
  return additions;
}

/** A scope and those around it, up to the top. */
function lineageOf(innermost: Scope): Scope[] {
  const lineage: Scope[] = [];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) lineage.push(scope);
  return lineage;
}

interface ScopeBit {
  readonly scope: Scope;
  readonly bit: number;
}

/** Follows a wire from its driver up through the ports that it passes in the given netlist. */
function bitFinder(chip: Chip, scopes: readonly Scope[]): (wire: Wire) => ScopeBit | undefined {
  const [top] = scopes;
  const topBits = portBits(top.module);
  const homes = new Map<Instance, readonly [Scope, number]>();
  const outerBits = new Map<Scope, Map<number, number>>();
  for (const scope of scopes)
    scope.members.forEach((member, at) => {
      if (typeof member === "number") homes.set(chip.cells[member], [scope, at]);
      else outerBits.set(member, outerBitsOf(member, scope.module.instances[at]));
    });
  return (wire) => {
    const pad = wire.ports.at(0)?.pad;
    if (pad !== undefined) return { scope: top, bit: topBits[pad] };
    const [driver, pin] = driverOf(wire) ?? [];
    const home = driver && homes.get(driver);
    if (!home || !pin) return undefined;
    let found = { scope: home[0], bit: bitAt(chip.design, ...home, pin.name) };
    for (const scope of lineageOf(found.scope).slice(1)) {
      const bit = outerBits.get(found.scope)?.get(found.bit);
      if (bit === undefined) break;
      found = { scope, bit };
    }
    return found;
  };
}

/** By bit of a module's ports: the bit of the module around it that this instance connects it to. */
function outerBitsOf(
  { module }: Scope,
  { pins, connections }: Scope["module"]["instances"][number],
): Map<number, number> {
  const pairs = connections.flatMap((outer, at) => {
    const signal = module.signals.get((pins ?? module.ports)[at]);
    const inner = signal ? bitsOf(signal) : [];
    return inner.map((bit, step) => [bit, outer[step + outer.length - inner.length]] as const);
  });
  return new Map(pairs.filter(([, outer]) => outer >= 0));
}
