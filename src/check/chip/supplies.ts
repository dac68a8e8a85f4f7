/** Checks the supplies that cells run on, and what stands between a lower one and a higher one. */
import { quote } from "../../base/names.js";
import type { Gates } from "../../model/gates.js";
import type { ChipPlacement } from "../../model/placed-chip.js";
import type { PartialSpec } from "../../model/spec.js";
import { pinName } from "../gates/circuit.js";
import { addTo } from "../lookup.js";
import type { Violation } from "../violation.js";
import { bufferPins } from "./logic.js";
import type { PlacedCircuit } from "./placed-circuit.js";
import { isMacro, type Member, type Roster, shapeOf } from "./roster.js";

const fault = (message: string): Violation => ({ kind: "supply", message });

/** The core, each domain and each macro need a supply that the libraries and the spec offer. A cell has none of its own. */
export function* checkOffered(
  gates: Gates,
  { supplies = gates.supplies }: PartialSpec,
  { coreSupply, domains }: ChipPlacement,
  { members }: Roster,
): Generator<Violation> {
  function* offered(who: string, supply: number, isKnown = gates.supplies.includes(supply)): Generator<Violation> {
    if (!isKnown) yield fault(`${who} runs on ${supply} V, and has no library for that`);
    else if (!supplies.includes(supply)) yield fault(`${who} runs on ${supply} V, which the spec does not offer`);
  }
  yield* offered("the core", coreSupply);
  for (const { name, supply } of domains) yield* offered(`the domain ${quote(name)}`, supply);
  for (const member of members) {
    const { name, type, cell } = member;
    if (!isMacro(member)) {
      if (cell.supply !== undefined) yield fault(`${quote(name)} has a supply of its own, but runs on that of its row`);
    } else if (cell.supply === undefined) {
      yield fault(`the macro ${quote(name)} has no supply`);
    } else {
      const isKnown = Boolean(gates.cells[type][gates.supplies.indexOf(cell.supply)]);
      yield* offered(`the macro ${quote(name)}`, cell.supply, isKnown);
    }
  }
}

/** What the spec says of a block holds for each of its cells. Added cells belong to no block. */
export function* checkBlockSupplies(
  { blocks, constraints }: PartialSpec,
  { members }: Roster,
  supplyOf: (member: Member) => number,
): Generator<Violation> {
  const membersOf = new Map<string, Member[]>();
  for (const member of members) if (member.block) addTo(membersOf, member.block.name, member);
  const describe = (member: Member): string => `${quote(member.name)} runs on ${supplyOf(member)} V`;
  for (const [block, { supply: pinned, barred = [] }] of blocks ?? []) {
    for (const member of membersOf.get(block) ?? []) {
      if (pinned !== undefined && pinned !== supplyOf(member))
        yield fault(`${describe(member)}, but ${quote(block)} is pinned to ${pinned} V`);
      else if (barred.includes(supplyOf(member)))
        yield fault(`${describe(member)}, which ${quote(block)} is barred from`);
    }
  }
  for (const group of constraints?.sameSupply ?? []) {
    const [first, ...others] = group.flatMap((block) => membersOf.get(block) ?? []);
    const odd = others.find((member) => supplyOf(member) !== supplyOf(first));
    if (!odd) continue;
    const message = `${group.map(quote).join(", ")} do not share a supply: ${describe(first)}, and ${describe(odd)}`;
    yield { kind: "constraint", message };
  }
}

/** An added cell must be a buffer or a shifter before it can be wired at all. */
export function* checkAddedMasters(gates: Gates, { added }: Roster): Generator<Violation> {
  for (const { name, type, cell } of added) {
    if (bufferPins(shapeOf(gates, type))) continue;
    const message = `${quote(name)} was added, but a ${quote(cell.master)} is neither a buffer nor a shifter`;
    yield { kind: "blocks", message };
  }
}

/** A lower supply drives a higher one only into the shifter for the two. All other added cells are buffers on data. */
export function* checkCrossings(gates: Gates, { signals, members, added }: PlacedCircuit): Generator<Violation> {
  const { circuit, cornerOf } = signals;
  const wrong = (message: string): Violation => ({ kind: "shifter", message });
  for (const { drivers, sinks } of circuit.nets) {
    if (drivers.length === 0) continue;
    const from = cornerOf(drivers[0][0]);
    for (const [sink, pin] of sinks) {
      const to = cornerOf(sink);
      const shifter = gates.shifters[from]?.[to]?.name;
      if (from <= to || sink.shape.pins[pin].isOutput || (sink.converts && sink.shape.name === shifter)) continue;
      const driver = `${quote(pinName(...drivers[0]))} at ${gates.supplies[from]} V`;
      const lack = sink.converts
        ? `, which is a ${quote(sink.shape.name)} and not a ${quote(shifter ?? "")}`
        : " without a shifter";
      yield wrong(`${driver} drives ${quote(pinName(sink, pin))} at ${gates.supplies[to]} V${lack}`);
    }
  }
  const shifterNames = new Set(gates.shifters.flat().map((cell) => cell?.name));
  const bufferTypes = new Set(gates.bufferTypes);
  for (const { index, name, shape, converts, nets } of added) {
    if (converts) continue;
    const { clocks, constant } = circuit.nets[nets[shape.pins.findIndex(({ isInput }) => isInput)]];
    if (bufferTypes.has((members[index] as Member).type)) {
      const carried = clocks.length > 0 ? "a clock" : constant !== undefined && "a constant";
      if (carried) yield { kind: "blocks", message: `the buffer ${quote(name)} was added to the net of ${carried}` };
    } else if (shifterNames.has(shape.name)) {
      yield wrong(`the shifter ${quote(name)} lies on a supply that is not above its driver's`);
    } else {
      yield {
        kind: "blocks",
        message: `${quote(name)} was added, but a ${quote(shape.name)} is not offered as a buffer`,
      };
    }
  }
}
