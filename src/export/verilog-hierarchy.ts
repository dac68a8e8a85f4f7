/**
 * A gate netlist written back with its own modules, ports and names.
 *
 * A shifter lies in its driver's module, and new ports lead its output to its sinks. Instances of one module that come
 * to differ get a module each, with a number after its name.
 */
import { OPEN, TIED_LOW } from "../model/gates.js";
import { bitNames, pinBits, type Scope, scopesIn } from "./build/hierarchy.js";
import type { Chip, Direction, Instance, Shifter, Wire } from "./chip.js";
import { verilogIdentifier, verilogName } from "./names.js";
import { railPorts, type VerilogStyle } from "./verilog.js";

/** What a module instance gains. */
interface Additions {
  readonly signals: Map<string, Direction | "wire">;
  readonly shifters: Shifter[];
}

export function formatHierarchy(chip: Chip, top: Scope, style: VerilogStyle): string {
  const { masters = [] } = chip.design.originals ?? {};
  const additions = additionsOf(chip, top, style);
  const shifted = new Set(chip.shifters.map(({ nets, output }) => nets.get(output)));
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
    const { signals, shifters } = additions.get(scope) as Additions;
    const names = bitNames(module);
    const bitText = (bit: number): string =>
      bit >= 0 ? verilogName({ ...names[bit], def: "" }) : bit === OPEN ? "1'bz" : bit === TIED_LOW ? "1'b0" : "1'b1";
    const localName = new Map<Wire | undefined, string>();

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
    const lines = module.instances.map((text, at) => {
      const member = members[at];
      if (typeof member !== "number") {
        const given = text.connections.map((bits, port) =>
          connection((text.pins ?? member.module.ports)[port], bits.map(bitText)),
        );
        const added = portsIn(additions.get(member) as Additions).map((name) =>
          connection(name, [verilogIdentifier(name)]),
        );
        return instanceLine(withParameters(write(member), text.parameters), text.name, [...given, ...added]);
      }
      const instance = chip.cells[member];
      const facts = factsOf.get(text.type) ?? { buses: [] };
      const bits = new Map(
        pinBits(text, facts).map(([name, bit]) => {
          const pin = instance.master.pins.get(name);
          const wire = pin && instance.nets.get(pin);
          if (!shifted.has(wire)) localName.set(wire, bitText(bit));
          return [name, wire && shifted.has(wire) ? verilogIdentifier(wire.name.base) : bitText(bit)];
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
    for (const shifter of shifters) {
      const { input, output, nets } = shifter;
      const ends = new Map([
        [input.name.base, [localName.get(nets.get(input)) ?? ""]],
        [output.name.base, [verilogIdentifier(nets.get(output)?.name.base ?? "")]],
      ]);
      lines.push(cellLine(shifter, (pin) => ends.get(pin), [...ends.keys()]));
    }

    const body = [
      `${module.parameters === undefined || isForTimer ? "" : `${module.parameters} `}(${[...module.ports, ...portsIn({ signals, shifters })].map(verilogIdentifier).join(", ")});`,
      ...[...module.signals].map(
        ([name, { direction, netType, range }]) =>
          `  ${[direction, !isForTimer && netType].filter(Boolean).join(" ") || "wire"} ${range ? `[${range.join(":")}] ` : ""}${verilogIdentifier(name)};`,
      ),
      ...[...signals].map(([name, kind]) => `  ${kind} ${verilogIdentifier(name)};`),
      ...module.joins.map(([left, right, isTwoWay]) =>
        isTwoWay && !isForTimer
          ? `  tran (${bitText(left)}, ${bitText(right)});`
          : `  assign ${bitText(left)} = ${bitText(right)};`,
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

const portsIn = ({ signals }: Additions): string[] =>
  [...signals].flatMap(([name, kind]) => (kind === "wire" ? [] : name));

function connection(pin: string, bits: readonly string[]): string {
  const isOpen = bits.every((bit) => bit === "1'bz");
  return `.${verilogIdentifier(pin)}(${isOpen ? "" : bits.length === 1 ? bits[0] : `{${bits.join(", ")}}`})`;
}

function instanceLine(type: string, name: string, connections: readonly string[]): string {
  return `  ${type} ${verilogIdentifier(name)} (${connections.join(", ")});`;
}

function additionsOf(chip: Chip, top: Scope, { isPowered }: VerilogStyle): Map<Scope, Additions> {
  const scopes = scopesIn(top);
  const rails = (isPowered ? railPorts(chip) : []).map(({ name }) => [name.base, "inout"] as const);
  const additions = new Map(
    scopes.map((scope): [Scope, Additions] => [scope, { signals: new Map(rails), shifters: [] }]),
  );
  const scopeAt = new Map<readonly string[] | undefined, Scope>(scopes.map((scope) => [scope.path, scope]));
  function lineageOf({ name }: Instance): Scope[] {
    const lineage: Scope[] = [];
    for (let scope = scopeAt.get(name.scope); scope; scope = scope.parent) lineage.push(scope);
    return lineage;
  }
  for (const shifter of chip.shifters) {
    const wire = shifter.nets.get(shifter.output) as Wire;
    const upwards = lineageOf(shifter);
    const sinks = [...wire.ends.keys()].map(lineageOf);
    const common = upwards.findIndex((scope) => sinks.every((lineage) => lineage.includes(scope)));
    const declare = (scope: Scope, kind: Direction | "wire"): unknown =>
      additions.get(scope)?.signals.set(wire.name.base, kind);
    upwards.slice(0, common + 1).forEach((scope, at) => declare(scope, at === common ? "wire" : "output"));
    for (const scope of sinks.flat()) if (!upwards.includes(scope)) declare(scope, "input");
    additions.get(upwards[0])?.shifters.push(shifter);
  }
  return additions;
}
