/**
 * A gate netlist written back with its own modules, ports and names.
 *
 * New ports lead signals to and from the buffers and shifters that were added. Instances of one module that come to
 * differ get a module each, with a number after its name.
 */
import { pinBits, type Scope, scopesIn } from "./build/hierarchy.js";
import type { Chip, Instance, Wire } from "./chip.js";
import { type Additions, additionsOf, newNameOf } from "./hierarchy-additions.js";
import { moduleBits } from "./module-bits.js";
import { verilogIdentifier, verilogName } from "./names.js";
import type { VerilogStyle } from "./verilog.js";

export function formatHierarchy(chip: Chip, top: Scope, style: VerilogStyle): string {
  const { masters = [] } = chip.design.originals ?? {};
  const additions = additionsOf(chip, top, style);
  const shifted = new Set([...chip.shifters, ...chip.buffers].map(({ nets, output }) => nets.get(output)));
  // In the top module, a wire that an added cell leads to an output goes by the name of that port.
  const portNames = new Map(
    [...shifted].flatMap((wire) => (wire?.alias === undefined ? [] : [[wire.alias, newNameOf(wire, top)]])),
  );
  const factsOf = new Map(masters.map((facts) => [facts.name, facts]));
  const reserved = new Set([...scopesIn(top).map(({ module }) => module.name), ...factsOf.keys()]);
  // A timer has no use for what only a simulator reads, and may refuse it.
  const isForTimer = style.prefixOf !== undefined;
  const withParameters = (type: string, parameters?: string): string =>
    `${verilogIdentifier(type)}${parameters === undefined || isForTimer ? "" : ` ${parameters}`}`;
  const written = new Map<string, { name: string; text: string }>();

  /** Returns the name of the module. */
  function write(scope: Scope): string {
    const { module, members } = scope;
    const { signals, repeaters, taps } = additions.get(scope) as Additions;
    const { bitText, joins, isGone } = moduleBits(chip, scope);
    const localName = new Map<Wire | undefined, string>();
    const newName = (wire: Wire): string => newNameOf(wire, scope);

    function cellLine(
      instance: Instance,
      textOf: (pin: string) => string[] | undefined,
      pins: readonly string[],
      parameters?: string,
    ): string {
      const { master, name, nets } = instance;
      const rails = [...nets]
        .filter(([{ use }]) => use && style.isPowered)
        .map(([pin, rail]) => connection(pin.name.base, [verilogName(rail.name)]));
      const signalPins = pins.flatMap((pin) => (master.pins.get(pin)?.use ? [] : connection(pin, textOf(pin) ?? [])));
      const type = (style.prefixOf?.(instance) ?? "") + master.name.base;
      return instanceLine(withParameters(type, parameters), name.base, [...signalPins, ...rails]);
    }
    const lines = module.instances.flatMap((text, at) => {
      const member = members[at];
      if (typeof member !== "number") {
        const given = text.connections.map((bits, port) =>
          connection((text.pins ?? member.module.ports)[port], bits.map(bitText)),
        );
        const added = portsIn(additions.get(member) as Additions).map((name) =>
          connection(name, [(!scope.parent && portNames.get(name)) || verilogIdentifier(name)]),
        );
        return instanceLine(withParameters(write(member), text.parameters), text.name, [...given, ...added]);
      }
      const instance = chip.cells[member];
      if (chip.removed.has(instance)) return [];
      const facts = factsOf.get(text.type) ?? { buses: [] };
      const bits = new Map(
        pinBits(text, facts).map(([name, bit]) => {
          const pin = instance.master.pins.get(name);
          const wire = pin && instance.nets.get(pin);
          if (!shifted.has(wire)) localName.set(wire, bitText(bit));
          return [name, wire && shifted.has(wire) ? newName(wire) : bitText(bit)];
        }),
      );
      const textOf = (pin: string): string[] =>
        (facts.buses.find(([name]) => name === pin)?.[1] ?? [pin]).flatMap((busPin) => bits.get(busPin) ?? []);
      return cellLine(
        instance,
        textOf,
        (text.pins ?? []).filter((pin) => textOf(pin).some((bit) => bit !== "1'bz")),
        text.parameters,
      );
    });
    for (const [wire, bit] of taps) {
      if (scope.parent) lines.push(assignment(newName(wire), bitText(bit)));
      else if (!localName.has(wire)) localName.set(wire, bitText(bit));
    }
    for (const repeater of repeaters) {
      const ends = new Map(
        [repeater.input, repeater.output].map((pin) => {
          const wire = repeater.nets.get(pin);
          return [pin.name.base, wire ? [localName.get(wire) ?? newName(wire)] : []];
        }),
      );
      lines.push(cellLine(repeater, (pin) => ends.get(pin), [...ends.keys()]));
      const output = repeater.nets.get(repeater.output) as Wire;
      for (const { name } of output.ports.slice(1)) lines.push(assignment(verilogName(name), newName(output)));
    }

    const body = [
      `${module.parameters === undefined || isForTimer ? "" : `${module.parameters} `}(${[...module.ports, ...portsIn({ signals })].map(verilogIdentifier).join(", ")});`,
      ...[...module.signals]
        .filter(([, signal]) => !isGone(signal))
        .map(
          ([name, { direction, netType, range }]) =>
            `  ${[direction, !isForTimer && netType].filter(Boolean).join(" ") || "wire"} ${range ? `[${range.join(":")}] ` : ""}${verilogIdentifier(name)};`,
        ),
      ...[...signals].map(([name, kind]) => `  ${kind} ${verilogIdentifier(name)};`),
      ...joins.map(([left, right, isTwoWay]) =>
        isTwoWay && !isForTimer
          ? `  tran (${bitText(left)}, ${bitText(right)});`
          : assignment(bitText(left), bitText(right)),
      ),
      ...(isForTimer ? [] : module.parameterStatements.map((statement) => `  ${statement}`)),
      ...lines,
      "endmodule\n",
    ].join("\n");
    const key = `${module.name} ${body}`;
    let name = written.get(key)?.name ?? module.name;
    const isTaken = (): boolean =>
      [...written.values()].some((other) => other.name === name) || (name !== module.name && reserved.has(name));
    for (let copy = 2; !written.has(key) && isTaken(); copy++) name = `${module.name}_${copy}`;
    written.set(key, { name, text: `module ${verilogIdentifier(name)} ${body}` });
    return name;
  }

  write(top);
  return [
    "// A netlist from voltplan, with its level shifters.",
    ...[...written.values()].map(({ text }) => text),
  ].join("\n");
}

const portsIn = ({ signals }: Pick<Additions, "signals">): string[] =>
  [...signals].flatMap(([name, kind]) => (kind === "wire" ? [] : name));

const assignment = (target: string, source: string): string => `  assign ${target} = ${source};`;

function connection(pin: string, bits: readonly string[]): string {
  const isOpen = bits.every((bit) => bit === "1'bz");
  return `.${verilogIdentifier(pin)}(${isOpen ? "" : bits.length === 1 ? bits[0] : `{${bits.join(", ")}}`})`;
}

function instanceLine(type: string, name: string, connections: readonly string[]): string {
  return `  ${type} ${verilogIdentifier(name)} (${connections.join(", ")});`;
}
