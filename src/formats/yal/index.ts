/** Reads MCNC's YAL: modules with their pins, placed by coordinates or by side, and a parent that connects them. */
import { boxAround, centreOf, type Point, type Rect } from "../../base/geometry.js";
import { quote, suggestion } from "../../base/names.js";
import type { Pin } from "../../model/design.js";
import { centrePin, DesignBuilder, type DesignReading } from "../design-builder.js";
import { offsetIn, outlineOf, pointsOf, shapeOf } from "../text/corners.js";
import { Faults, parseDecimal, type Place, type Source } from "../text/source.js";
import { numbersIn, type Statement, Words, YAL_WORDS } from "../text/statements.js";

interface Terminal extends Place {
  readonly name: string;
  readonly type: string;
  readonly side?: string;
  /** x and y, or the position along the side, or nothing. */
  readonly numbers: readonly number[];
}

interface Module extends Place {
  readonly name: string;
  type?: string;
  corners?: Point[];
  readonly terminals: Terminal[];
  readonly instances: (Statement & { readonly name: string })[];
}

const TERMINAL_TYPES = ["I", "O", "B", "PI", "PO", "PB", "F", "PWR", "GND"];
const SIDES = ["LEFT", "RIGHT", "BOTTOM", "TOP"];

export function parseYal(name: string, source: Source): DesignReading {
  const faults = new Faults();
  const modules = readModules(new Words(source, YAL_WORDS), faults);
  const parents = [...modules.values()].filter((module) => module.type === "PARENT");
  if (parents.length !== 1 || parents[0].instances.length === 0) {
    const cause = parents.length > 1 ? "this is a second PARENT module" : "there is no PARENT module with a NETWORK";
    faults.error(parents.at(-1) ?? source, cause, "Check that the file is complete, and has just one");
  }
  faults.throwIfAny();

  const builder = new DesignBuilder(faults);
  const nets = new Map<string, { pins: Pin[]; isPower: boolean }>();
  function connect(signal: string, { type }: Terminal, pin: Pin): void {
    const net = nets.get(signal) ?? { pins: [], isPower: false };
    net.pins.push(pin);
    net.isPower ||= type === "PWR" || type === "GND";
    nets.set(signal, net);
  }
  addPads(parents[0], builder, connect);
  addBlocks(parents[0], modules, builder, connect);
  for (const [signal, { pins, isPower }] of nets) {
    if (pins.some((pin) => pin.on === "block"))
      builder.addNet(source, { name: signal, pins, ...(isPower && { untimed: "power" }) });
  }
  return builder.build(name, "YAL");
}

type Connect = (signal: string, terminal: Terminal, pin: Pin) => void;

/** The parent's terminals are the pads, named after their nets. An input of the chip drives its net. */
function addPads(parent: Module, builder: DesignBuilder, connect: Connect): void {
  const die = parent.corners && boxAround(parent.corners);
  for (const terminal of parent.terminals) {
    const at = die && terminal.numbers.length > 0 ? positionOf(terminal, die) : undefined;
    const index = builder.addUnlistedPad(terminal, terminal.name, die && at && { x: at.x - die.x, y: at.y - die.y });
    connect(terminal.name, terminal, centrePin("pad", index, terminal.type === "I" || terminal.type === "PI"));
  }
}

function addBlocks(
  parent: Module,
  modules: ReadonlyMap<string, Module>,
  builder: DesignBuilder,
  connect: Connect,
): void {
  const { faults } = builder;
  const uses = new Map<string, number>();
  for (const { words } of parent.instances) uses.set(words[0], 1 + (uses.get(words[0]) ?? 0));

  for (const instance of parent.instances) {
    const [moduleName = "", ...signals] = instance.words;
    const module = modules.get(moduleName);
    const outline = module?.corners && outlineOf(module.corners);
    const terminals = module && boundTerminals(module, signals.length);
    if (!module || module === parent) {
      faults.error(
        instance,
        `there is no module ${quote(moduleName)} to place`,
        `${suggestion(moduleName, modules.keys())}Correct the name`,
      );
    } else if (!outline) {
      faults.error(
        module,
        `${quote(moduleName)} is not a rectangle, nor made of rectangles`,
        "Give its corners in order as DIMENSIONS, with level and upright edges",
      );
    } else if (!terminals) {
      const cause = `${quote(instance.name)} has ${signals.length} signals for the ${distinctTerminals(module).length} pins of ${quote(moduleName)}`;
      faults.error(instance, cause, "Give one for each pin, in the order of its IOLIST");
    } else {
      const index = builder.blocks.length;
      const { box } = outline;
      const name = uses.get(moduleName) === 1 ? moduleName : instance.name;
      builder.addHardBlock(instance, name, box.width, box.height, shapeOf(outline));
      terminals.forEach((terminal, at) => {
        const output = terminal.type === "O" || terminal.type === "PO";
        connect(signals[at], terminal, { on: "block", index, ...offsetIn(box, positionOf(terminal, box)), output });
      });
    }
  }
}

/** A pin that has several lines is one pin, and lies where the first says. */
function distinctTerminals({ terminals }: Module): Terminal[] {
  const names = new Set<string>();
  return terminals.filter(({ name }) => !names.has(name) && names.add(name));
}

/** The pins that so many signals stand for. Files differ in whether rails and feed-throughs get a signal. */
function boundTerminals(module: Module, signalCount: number): readonly Terminal[] | undefined {
  const distinct = distinctTerminals(module);
  const without = (...types: string[]): Terminal[] => distinct.filter(({ type }) => !types.includes(type));
  // Some files number the pins of a rail, as in Vdd0 and Vdd1.
  const rails = new Set<string>();
  const isFirstOfRail = ({ name }: Terminal): boolean => rails.size < rails.add(name.replace(/\d+$/, "")).size;
  const oneForEachRail = without("F").filter((pin) => !/PWR|GND/.test(pin.type) || isFirstOfRail(pin));
  const readings = [distinct, without("F"), oneForEachRail, without("F", "PWR", "GND"), module.terminals];
  return readings.find((terminals) => terminals.length === signalCount);
}

function positionOf({ side, numbers }: Terminal, box: Rect): Point {
  const centre = centreOf(box);
  if (side === undefined) return { x: numbers.at(0) ?? centre.x, y: numbers.at(1) ?? centre.y };
  if (side === "LEFT" || side === "RIGHT")
    return { x: box.x + (side === "RIGHT" ? box.width : 0), y: numbers.at(0) ?? centre.y };
  return { x: numbers.at(0) ?? centre.x, y: box.y + (side === "TOP" ? box.height : 0) };
}

function readModules(words: Words, faults: Faults): Map<string, Module> {
  const modules = new Map<string, Module>();
  for (let first = words.next(); first !== undefined; first = words.next()) {
    const { keyword, file, line, words: rest } = words.statementFrom(first);
    if (keyword !== "MODULE" || rest.length !== 1)
      words.fail(`${quote(first)} stands outside any module`, "Start each with MODULE name;");
    const [name] = rest;
    const earlier = modules.get(name);
    if (earlier) faults.redeclared({ file, line }, `the module ${quote(name)}`, earlier, "Rename or remove one");
    modules.set(name, readModule(words, { file, line, name, terminals: [], instances: [] }, faults));
  }
  return modules;
}

function readModule(words: Words, module: Module, faults: Faults): Module {
  /** The statements up to the one that ends a section, each with its first word as written. */
  function* upTo(end: string): Generator<Statement & { name: string }> {
    for (let name = words.take(end); name.toUpperCase() !== end; name = words.take(end))
      yield { ...words.statementFrom(name), name };
    words.statementFrom(end);
  }

  for (const statement of upTo("ENDMODULE")) {
    const { keyword } = statement;
    if (keyword === "TYPE") module.type = statement.words.at(0)?.toUpperCase();
    else if (keyword === "DIMENSIONS")
      module.corners = pointsOf(numbersIn(statement, statement.words, 8, "DIMENSIONS x1 y1 x2 y2 x3 y3 x4 y4;"));
    else if (keyword === "IOLIST")
      for (const pin of upTo("ENDIOLIST")) faults.limit(pin, "pins", module.terminals.push(terminalOf(pin, faults)));
    else if (keyword === "NETWORK")
      for (const instance of upTo("ENDNETWORK")) faults.limit(instance, "blocks", module.instances.push(instance));
    else if (keyword === "PLACEMENT" || keyword === "CRITICALNETS") {
      const remedy = `Give ${keyword === "PLACEMENT" ? '"fixed" blocks' : '"netWeights"'} in the spec`;
      if ([...upTo(`END${keyword}`)].length > 0) faults.warn(statement, `${keyword} is not read`, remedy);
    } else if (keyword !== "PROFILE") {
      words.fail(
        `${quote(statement.name)} is not a statement of a module`,
        "Check for a missing semicolon or ENDMODULE",
      );
    }
  }
  return module;
}

function terminalOf({ file, line, name, words }: Statement & { name: string }, faults: Faults): Terminal {
  const [type = "", place = ""] = words.map((word) => word.toUpperCase());
  const side = SIDES.includes(place) ? place : undefined;
  const after = words.slice(side ? 2 : 1, 3);
  const given = /^(CURRENT|VOLTAGE)$/i.test(after.at(0) ?? "") ? [] : after;
  const numbers = given.flatMap((word) => parseDecimal(word) ?? []);
  if (!TERMINAL_TYPES.includes(type) || numbers.length < given.length || (!side && numbers.length === 1)) {
    faults.error(
      { file, line },
      `${quote([name, ...words].join(" "))} is not a pin`,
      "Write: name type x y; or name type side position;",
    );
  }
  return { file, line, name, type, side, numbers };
}
