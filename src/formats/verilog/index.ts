/** Flattens structural Verilog into the leaf cells of its top module. */
import { type Diagnostic, inputError } from "../../base/errors.js";
import { quote, suggestion } from "../../base/names.js";
import { sum } from "../../base/numbers.js";
import { type GateNetlist, type NetlistNames, OPEN, type Port } from "../../model/gates.js";
import { LIMITS } from "../../model/limits.js";
import type { Macro } from "../lefdef/lef.js";
import { addStandIns, type CellUse, supplyUseOf } from "../lefdef/stand-ins.js";
import type { LibraryCell } from "../liberty/cell.js";
import type { Libraries } from "../liberty/index.js";
import { errorAt, Faults, type Place, type Source } from "../text/source.js";
import { expandArrays, isEmpty, type Modules, modulesUnder, topOf } from "./hierarchy.js";
import { bitsOf, indexAt, type Instance, type Module, readModules, widthOf } from "./modules.js";

export interface NetlistReading {
  readonly name: string;
  readonly netlist: GateNetlist;
  /** Each of the two maps is made when it is first read. */
  readonly names: NetlistNames;
  readonly warnings: readonly Diagnostic[];
  /** Where an instance stands in its file. */
  readonly placeOf: (instance: number) => Place;
}

/** What a netlist's cells are looked up in. Those that the libraries lack are added to them, as far as that can be done. */
export interface CellSources {
  readonly libraries: Libraries;
  readonly macros: ReadonlyMap<string, Macro>;
}

/** The sources must have passed the preprocessor. */
export function parseVerilog(
  sources: readonly Source[],
  { libraries, macros }: CellSources,
  topName: string | undefined,
): NetlistReading {
  const faults = new Faults();
  const modules = new Map<string, Module>();
  const models: Module[] = [];
  for (const module of readModules(sources)) {
    const earlier = modules.get(module.name);
    if (earlier)
      throw errorAt(module, `the module ${quote(module.name)} is in ${earlier.file} too`, "Keep one of the two");
    // A library's cell may come with an empty module, or with a model for simulation.
    if (libraries.has(module.name)) models.push(module);
    else modules.set(module.name, module);
  }
  const top = topOf(modules, models, { name: topName, file: sources[0].file }, faults);
  const cellOf = (type: string): LibraryCell | undefined => (libraries.has(type) ? libraries.cell(type) : undefined);
  const used = modulesUnder(top, modules, (type) => cellOf(type)?.pins.length ?? macros.get(type)?.pins.size ?? 0);
  addStandIns(cellUsesIn(used, modules), libraries, macros, faults);
  for (const module of used) expandArrays(module, modules, (type, pin) => cellOf(type)?.buses.get(pin)?.length ?? 1);
  return { name: top.name, ...new Flattening(modules, libraries, top, faults).result() };
}

function cellUsesIn(used: readonly Module[], modules: Modules): CellUse[] {
  const uses = new Map<string, CellUse & { readonly pins: Set<string> }>();
  for (const { file, instances } of used)
    for (const { type, line, pins, connections } of instances.filter((instance) => !modules.has(instance.type))) {
      const use = uses.get(type) ?? { type, place: { file, line }, pins: new Set() };
      uses.set(type, use);
      connections.forEach((_, at) => use.pins.add(pins?.[at] ?? ""));
    }
  return [...uses.values()];
}

class Flattening {
  private readonly instances: string[] = [];
  private readonly typeOf: number[] = [];
  private readonly moduleOf: number[] = [];
  private readonly paths: string[] = [];
  private readonly scopes: { readonly module: Module; readonly base: number }[] = [];
  private readonly files: string[] = [];
  private readonly lines: number[] = [];
  private readonly firstPin = [0];
  private readonly bitOfPin: number[] = [];
  /** For each bit of each module instance: one that it is joined to, or a constant, or itself. */
  private readonly joinedTo: number[] = [];
  private readonly pinIndices = new Map<string, Map<string, number[]>>();
  private readonly reported = new Set<string>();

  constructor(
    private readonly modules: Modules,
    private readonly libraries: Libraries,
    private readonly top: Module,
    private readonly faults: Faults,
  ) {
    this.enter(top, "");
    this.faults.throwIfAny();
    if (this.instances.length === 0)
      throw inputError(
        `the module ${quote(top.name)} has no cells`,
        "Name the top module with --top",
        top.file,
        top.line,
      );
    const seen = new Set<string>();
    const repeated = this.instances.findIndex((path) => seen.size === seen.add(path).size);
    if (repeated >= 0)
      throw inputError(
        `two instances are called ${quote(this.instances[repeated])}`,
        "Rename one",
        this.files[this.moduleOf[repeated]],
        this.lines[repeated],
      );
  }

  result(): Omit<NetlistReading, "name"> {
    const { instances, typeOf, moduleOf, firstPin, files, lines } = this;
    const numbers = new Int32Array(this.joinedTo.length).fill(OPEN);
    let netCount = 0;
    const netOfBit = (bit: number): number => {
      const root = this.rootOf(bit);
      if (root >= 0 && numbers[root] === OPEN) numbers[root] = netCount++;
      return root < 0 ? root : numbers[root];
    };
    const netOf = this.bitOfPin.map(netOfBit);
    if (sum(this.top.ports.map((name) => widthOf(this.top.signals.get(name)?.range))) > LIMITS.pads)
      throw errorAt(this.top, `the top module has more than the limit of ${LIMITS.pads} ports`, "Check their widths");
    const ports = this.top.ports.flatMap((name): Port[] => {
      const signal = this.top.signals.get(name);
      const { range, direction } = signal ?? {};
      const nameOf = (step: number): string => (range ? `${name}[${indexAt(range, step)}]` : name);
      return (signal ? bitsOf(signal) : []).map((bit, step) => ({
        name: nameOf(step),
        isInput: direction !== "output",
        isOutput: direction !== "input",
        net: netOfBit(bit),
      }));
    });
    return {
      netlist: { instances, typeOf, moduleOf, modules: this.paths, firstPin, netOf, netCount, ports },
      names: this.names(numbers),
      warnings: this.faults.warnings,
      placeOf: (instance) => ({ file: files[moduleOf[instance]], line: lines[instance] }),
    };
  }

  private names(netOfRoot: Int32Array): NetlistNames {
    const eachBit = (visit: (name: string, net: number, module: number, direction?: string) => void): void =>
      this.scopes.forEach(({ module, base }, index) => {
        const prefix = index === 0 ? "" : `${this.paths[index]}/`;
        for (const [name, signal] of module.signals)
          bitsOf(signal).forEach((bit, step) => {
            const { range, direction } = signal;
            const suffix = range ? `[${indexAt(range, step)}]` : "";
            const root = this.rootOf(base + bit);
            visit(prefix + name + suffix, root < 0 ? root : netOfRoot[root], index, direction);
          });
      });
    const nets = new Map<string, number>();
    const modulePins = new Map<string, { module: number; net: number; isOutput: boolean }>();
    return {
      get nets(): NetlistNames["nets"] {
        if (nets.size === 0) eachBit((name, net) => nets.set(name, net));
        return nets;
      },
      get modulePins(): NetlistNames["modulePins"] {
        if (modulePins.size === 0)
          eachBit((name, net, module, direction) => {
            if (module > 0 && direction) modulePins.set(name, { module, net, isOutput: direction === "output" });
          });
        return modulePins;
      },
    };
  }

  /** Returns the number of the instance's first bit. */
  private enter(module: Module, path: string): number {
    const { joinedTo, libraries } = this;
    const base = joinedTo.length;
    for (let bit = 0; bit < module.bitCount; bit++) joinedTo.push(base + bit);
    const own = (bit: number): number => (bit < 0 ? bit : base + bit);
    const index = this.paths.push(path) - 1;
    this.files.push(module.file);
    this.scopes.push({ module, base });
    for (const [left, right] of module.joins) this.join(own(left), own(right));
    for (const instance of module.instances) {
      const name = path ? `${path}/${instance.name}` : instance.name;
      const child = this.modules.get(instance.type);
      const place = { file: module.file, line: instance.line };
      if (libraries.has(instance.type)) this.addCell(instance, name, index, own);
      else if (child && isEmpty(child) && child.ports.length > 0)
        this.once(child.name, () => this.warnOfEmpty(child, place));
      else if (child) this.connect(instance, child, this.enter(child, name), own, place);
      else {
        const hint = /^\$/.test(instance.type)
          ? "Yosys has not mapped it: run dfflibmap and abc with your library"
          : "Add its library to --liberty, or its module's file";
        this.once(instance.type, () =>
          this.faults.error(
            place,
            `no library has the cell ${quote(instance.type)}`,
            `${suggestion(instance.type, libraries.names())}${hint}`,
          ),
        );
      }
    }
    return base;
  }

  private warnOfEmpty({ name, ports }: Module, place: Place): void {
    this.faults.warn(
      place,
      `the module ${quote(name)} is empty, and takes no room or time`,
      "If it is a macro, add its library to --liberty",
      ports.every((port) => supplyUseOf(port, undefined)) ? undefined : "unchecked",
    );
  }

  private connect(
    { pins, connections }: Instance,
    child: Module,
    base: number,
    own: (bit: number) => number,
    place: Place,
  ): void {
    connections.forEach((bits, at) => {
      const name = (pins ?? child.ports)[at] ?? `number ${at + 1}`;
      const signal = child.signals.get(name);
      if (!signal?.direction)
        return this.once(`${child.name} ${name}`, () =>
          this.faults.error(
            place,
            `the module ${quote(child.name)} has no port ${quote(name)}`,
            `${suggestion(name, child.ports)}Correct the connection`,
          ),
        );
      const inner = bitsOf(signal);
      this.compareWidths(place, name, inner.length, bits);
      inner.forEach((bit, step) => this.join(base + bit, own(bits[step + bits.length - inner.length] ?? OPEN)));
    });
  }

  private addCell(
    { type, pins, connections, line }: Instance,
    name: string,
    module: number,
    own: (bit: number) => number,
  ): void {
    const { bitOfPin } = this;
    const cell = this.libraries.cell(type);
    const place = { file: this.files[module], line };
    this.instances.push(name);
    this.typeOf.push(cell.type);
    this.moduleOf.push(module);
    this.lines.push(line);
    const first = bitOfPin.length;
    for (let pin = 0; pin < cell.pins.length; pin++) bitOfPin.push(OPEN);
    this.firstPin.push(bitOfPin.length);
    if (!pins && connections.length > 0)
      this.once(`${type} by position`, () =>
        this.faults.error(
          place,
          `the pins of the cell ${quote(type)} are given by position`,
          "Connect them by name, as in .A(net)",
        ),
      );
    const indicesOf = this.pinIndicesOf(type);
    pins?.forEach((pin, at) => {
      const targets = indicesOf.get(pin);
      const bits = connections[at];
      if (!targets)
        return this.once(`${type} ${pin}`, () =>
          this.faults.error(
            place,
            `the cell ${quote(type)} has no pin ${quote(pin)}`,
            `${suggestion(pin, indicesOf.keys())}Correct the connection`,
          ),
        );
      if (targets.length > 0) this.compareWidths(place, pin, targets.length, bits);
      targets.forEach(
        (target, step) => (bitOfPin[first + target] = own(bits[step + bits.length - targets.length] ?? OPEN)),
      );
    });
  }

  /** By the name of a pin or a bus. A power pin has none. */
  private pinIndicesOf(type: string): Map<string, number[]> {
    const known = this.pinIndices.get(type);
    if (known) return known;
    const { pins, buses, powerPins } = this.libraries.cell(type);
    const own = new Map([
      ...[...powerPins.keys()].map((name): [string, number[]] => [name, []]),
      ...pins.map(({ name }, at): [string, number[]] => [name, [at]]),
    ]);
    for (const [bus, bits] of buses)
      own.set(
        bus,
        bits.flatMap((bit) => own.get(bit) ?? []),
      );
    this.pinIndices.set(type, own);
    return own;
  }

  private compareWidths(place: Place, port: string, width: number, bits: readonly number[]): void {
    if (bits.length === width || bits.every((bit) => bit < 0)) return;
    this.once(`${place.file} ${place.line} ${port}`, () =>
      this.faults.warn(
        place,
        `${quote(port)} has ${width} bits, and is connected to ${bits.length}`,
        "They are lined up at their last bits",
      ),
    );
  }

  private once(key: string, report: () => void): void {
    if (this.reported.size < this.reported.add(key).size) report();
  }

  private rootOf(first: number): number {
    const { joinedTo } = this;
    let bit = first;
    while (bit >= 0 && joinedTo[bit] !== bit) {
      const next = joinedTo[bit];
      if (next >= 0) joinedTo[bit] = joinedTo[next];
      bit = next;
    }
    return bit;
  }

  private join(a: number, b: number): void {
    const [low, high] = [this.rootOf(a), this.rootOf(b)].sort((x, y) => x - y);
    if (low !== OPEN && high >= 0) this.joinedTo[high] = low;
  }
}
