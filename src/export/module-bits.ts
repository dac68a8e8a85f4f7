/** What the bits of a module instance are called once buffers have been removed, and ports have got new drivers. */
import { bitsOf, type Module, type Signal } from "../formats/verilog/modules.js";
import { OPEN, TIED_LOW } from "../model/gates.js";
import { bitAt, bitNames, portBits, type Scope } from "./build/hierarchy.js";
import { type Chip, repeaterPins } from "./chip.js";
import { verilogIdentifier, verilogName } from "./names.js";

export interface ModuleBits {
  readonly bitText: (bit: number) => string;
  /** The module's own, and one for each removed buffer that lay between two ports. */
  readonly joins: Module["joins"];
  /** Whether all bits of a signal now go by the names of others. */
  readonly isGone: (signal: Signal) => boolean;
}

export function moduleBits(chip: Chip, scope: Scope): ModuleBits {
  const { module, members, parent } = scope;
  const names = bitNames(module);
  const ports = portBits(module);
  const isPort = new Set(ports);
  const formerNets = new Map(parent ? [] : ports.map((bit, at) => [bit, chip.ports[at].formerNet]));
  const joins = [...module.joins];
  const mergedInto = new Map<number, number>();
  function survivorOf(bit: number): number {
    let survivor = bit;
    while (mergedInto.has(survivor)) survivor = mergedInto.get(survivor) as number;
    return survivor;
  }

  // The two nets of a removed buffer become one. A port keeps its name.
  members.forEach((member, at) => {
    if (typeof member !== "number" || !chip.removed.has(chip.cells[member])) return;
    const { input, output } = repeaterPins(chip.cells[member].master);
    const [from, to] = [input, output].map(({ name }) => survivorOf(bitAt(chip.design, scope, at, name)));
    if (from === OPEN || to < 0 || from === to) return;
    if (!isPort.has(to) && from >= 0) mergedInto.set(to, from);
    else if (!isPort.has(from) && from >= 0) mergedInto.set(from, to);
    else joins.push([to, from]);
  });

  function bitText(given: number): string {
    const bit = survivorOf(given);
    if (bit < 0) return bit === OPEN ? "1'bz" : bit === TIED_LOW ? "1'b0" : "1'b1";
    const formerNet = formerNets.get(bit);
    return formerNet === undefined ? verilogName({ ...names[bit], def: "" }) : verilogIdentifier(formerNet);
  }
  return { bitText, joins, isGone: (signal) => bitsOf(signal).every((bit) => mergedInto.has(bit)) };
}
