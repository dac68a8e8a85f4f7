/**
 * The nets of a DEF file between blocks and pads.
 *
 * Results name nets by index, so the order is fixed: the file's nets that reach a macro or a port, then those that
 * reach only pad cells, then the traced ones.
 */
import { centreOf } from "../../base/geometry.js";
import { quote, suggestion } from "../../base/names.js";
import type { Net, Pin } from "../../model/design.js";
import { pinPosition } from "../../model/layout.js";
import { centrePin } from "../design-builder.js";
import { offsetIn } from "../text/corners.js";
import type { Place } from "../text/source.js";
import type { Component, DefContext } from "./components.js";
import type { DefNet } from "./def-records.js";
import { type Signal, traceThroughCells, TRACING } from "./trace.js";

/** What a net's end is. It has a `pin` on a block or a pad, or else is a cell's. */
interface End {
  readonly pin?: Pin;
  readonly cell?: number;
  readonly use?: string;
  readonly direction?: string;
}

/** For cells whose LEF is missing or gives no direction: what libraries call their outputs and their clocks. */
const OUTPUT_NAME = /^(ZN?|Y|X|Q(_?N|B)?|ON?|OUT|CON?|COUT|SUM|GCL?K)$/i;
const CLOCK_NAME = /^(CL?K(_?N|B)?|CPN?)$/i;

export function addNets(context: DefContext, components: ReadonlyMap<string, Component>): void {
  const { def, builder, source } = context;
  const endsOf = endFinder(context, components);
  const isOnCell = ({ on, index }: Pin): boolean => on === "pad" && builder.pads[index].isCellPin === true;
  const signals: Signal[] = [];
  const later: [Place, Net][] = [];
  // The file's pins are the first pads.
  const portsOn = new Map<string | undefined, number[]>();
  def.pins.forEach(({ net }, at) => portsOn.set(net, [...(portsOn.get(net) ?? []), at]));
  for (const given of def.nets) {
    const ends = onePinEach(given.ends.flatMap(([component, name]) => endsOf(given, component, name)));
    if (ends.length === 1 && isOnCells(ends[0]) && !portsOn.has(given.name)) continue;
    const pinned = ends.filter(({ pin }) => pin);
    const pins = ends.flatMap(({ pin }) => pin ?? []);
    for (const index of pins.length > 0 ? (portsOn.get(given.name) ?? []) : [])
      if (!pins.some((pin) => pin.on === "pad" && pin.index === index))
        pins.push({ ...centrePin("pad", index, false), isImplied: true });
    // MUSTJOIN is an order to the router, not a net. It keeps its index, and has no pins.
    const isOrder = given.name === "MUSTJOIN";
    const isPower = given.isPower || pinned.some(({ use }) => use === "POWER" || use === "GROUND");
    const isUndriven =
      pinned.every(({ direction }) => direction === "INPUT") && pins.filter(({ on }) => on === "block").length > 1;
    const untimed: Net["untimed"] = isPower ? "power" : isUndriven ? "undriven" : undefined;
    const { name, weight } = given;
    const net = isOrder
      ? { pins: [] }
      : { name, pins, ...(untimed && { untimed }), ...(weight !== undefined && { weight }) };
    if (!pins.every(isOnCell)) builder.addNet(given, net);
    else if (net.pins.length > 1) later.push([given, net]);
    if (!isPower && !isOrder) signals.push(signalOf(given, ends));
  }
  while (builder.nets.at(-1)?.pins.length === 0) builder.nets.pop();
  for (const [place, net] of later) builder.addNet(place, net);
  const { nets, cutShort } = traceThroughCells(signals, components.size);
  for (const net of nets) builder.addNet(source, net);
  if (cutShort === 0) return;
  const { mostDepth, mostFanOut, mostSinks } = TRACING;
  builder.faults.warn(
    source,
    `from ${cutShort} outputs of macros, the paths through cells were not followed to their ends`,
    `Macros beyond ${mostDepth} cells, a fan-out of ${mostFanOut} or the nearest ${mostSinks} sinks get no connection and no shifter`,
  );
}

/** Only the pins of macros have names. */
const isOnCells = ({ pin }: End): boolean => pin?.on === "block" && pin.name === undefined;

/** The cells of a soft block share one pin: that which drives the net, if one does. */
function onePinEach(ends: readonly End[]): End[] {
  const chosen = new Map<number | undefined, End>();
  for (const end of ends.filter(isOnCells))
    if (end.pin?.output || !chosen.has(end.pin?.index)) chosen.set(end.pin?.index, end);
  return ends.filter((end) => !isOnCells(end) || chosen.get(end.pin?.index) === end);
}

function signalOf({ name, weight }: DefNet, ends: readonly End[]): Signal {
  const cells = (some: readonly End[]): number[] => some.flatMap(({ cell }) => cell ?? []);
  const outputs = ends.filter(({ direction }) => direction === "OUTPUT");
  const inputs = ends.filter(({ direction }) => direction !== "OUTPUT");
  const pins = (some: readonly End[]): Pin[] => some.flatMap(({ pin }) => pin ?? []);
  return {
    name,
    weight,
    drivers: pins(outputs),
    sinks: pins(inputs),
    drivingCells: cells(outputs),
    fedCells: cells(inputs.filter(({ use }) => use !== "CLOCK")),
  };
}

/** Adds the ports as pads, and each pin of a pad cell when it is first asked for. */
function endFinder(
  { def, builder, inMicrons }: DefContext,
  components: ReadonlyMap<string, Component>,
): (net: DefNet, component: string, pin: string) => End[] {
  const { faults } = builder;
  const endAt = (pin: Pin, use?: string): End => ({ pin, use, direction: pin.output ? "OUTPUT" : "INPUT" });
  const ports = new Map<string, End>();
  const cellPads = new Map<string, End>();
  for (const port of def.pins) {
    if (ports.has(port.name))
      faults.error(port, `the pin ${quote(port.name)} is declared twice`, "Rename or remove one of the two");
    const pad = builder.addUnlistedPad(port, port.name, port.placement && inMicrons(port.placement));
    ports.set(port.name, endAt(centrePin("pad", pad, port.direction === "INPUT")));
  }
  const blocks = [...components.values()].filter(({ block, isGrouped }) => block !== undefined && !isGrouped);
  const numberOf = new Map([...components.keys()].map((name, at) => [name, at]));

  return function endsOf(net, owner, name): End[] {
    const missing = (what: string, word: string, known: Iterable<string>): [] => {
      faults.error(net, `${what} ${quote(word)}`, `${suggestion(word, known)}Correct the name`);
      return [];
    };
    if (owner === "*")
      return blocks.flatMap((block) => (block.macro?.pins.has(name) ? endsOf(net, block.name, name) : []));
    const component = components.get(owner);
    if (!component && owner.toUpperCase() === "PIN")
      return [ports.get(name) ?? missing("the design has no pin", name, ports.keys())].flat();
    if (!component) return missing("there is no component", owner, components.keys());
    const { macro, block, obstacle } = component;
    const { at, direction, use } = macro?.pins.get(name) ?? {};
    const offset = macro?.box && offsetIn(macro.box, at ?? centreOf(macro.box));
    const output = direction === "OUTPUT";
    if (component.isGrouped && block !== undefined)
      return [endAt(centrePin("block", block, direction ? output : OUTPUT_NAME.test(name)), use)];
    if (macro && offset && block !== undefined) {
      if (!macro.pins.has(name)) return missing(`${quote(macro.name)} has no pin`, name, macro.pins.keys());
      return [{ pin: { on: "block", index: block, ...offset, output, name }, use, direction }];
    }
    if (obstacle && offset && macro.class === "PAD") {
      const key = `${owner}/${name}`;
      const position = pinPosition([obstacle.rect], { on: "block", index: 0, ...offset, output });
      const end =
        cellPads.get(key) ??
        endAt(centrePin("pad", builder.addUnlistedPad(net, key, position, { isCellPin: true }), output));
      cellPads.set(key, end);
      return [end];
    }
    const guessed = OUTPUT_NAME.test(name) ? "OUTPUT" : "INPUT";
    return [{ cell: numberOf.get(owner), direction: direction ?? guessed, use: CLOCK_NAME.test(name) ? "CLOCK" : use }];
  };
}
