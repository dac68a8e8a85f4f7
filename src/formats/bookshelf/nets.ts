/** Reads a Bookshelf `.nets` file: nets, with the direction and offset of each pin. */
import { quote } from "../../base/names.js";
import type { Pin } from "../../model/design.js";
import type { DesignBuilder } from "../design-builder.js";
import { type Line, parseDecimal, type Source } from "../text/source.js";
import { Headers } from "./headers.js";

const NET_START = /^NetDegree\s*:\s*(\d+)(?:\s+(\S+))?$/i;
/** A name, then a direction and offsets, which are both optional. */
const PIN = /^(\S+)(?:\s+([BIO]))?(?:\s*:\s*(\S+)\s+(\S+))?$/i;
/**
 * The largest offset of a pin, in sides of its block. Published files reach 1.7, and much more points to a wrong unit.
 */
const FARTHEST_PIN = 10;
const PIN_FORM = "Write: name B, or name B : %dx %dy (I and O in place of B mark inputs and outputs)";

interface OpenNet {
  readonly start: Line;
  readonly degree: number;
  readonly name: string | undefined;
  readonly pins: Pin[];
  lineCount: number;
}

export function readNets(source: Source, builder: DesignBuilder): void {
  const { faults } = builder;
  const headers = new Headers();
  const startOf = new Map<string, Line>();
  let pinCount = 0;

  function close({ start, degree, name, pins, lineCount }: OpenNet): void {
    if (lineCount !== degree) {
      faults.error(
        start,
        `this net should have ${degree} pins, but has ${lineCount}`,
        "Correct NetDegree, or check that the file is complete",
      );
    }
    if (name !== undefined) {
      const earlier = startOf.get(name);
      if (earlier) faults.redeclared(start, `the net ${quote(name)}`, earlier, "Rename one of the two");
      startOf.set(name, start);
    }
    builder.addNet(start, { ...(name !== undefined && { name }), pins: withTwins(pins, builder) });
  }

  let net: OpenNet | undefined;
  for (const line of headers.bodyOf(source)) {
    const start = NET_START.exec(line.text);
    if (start) {
      if (net) close(net);
      net = { start: line, degree: Number(start[1]), name: start[2], pins: [], lineCount: 0 };
    } else if (net) {
      faults.limit(line, "pins", ++pinCount);
      net.lineCount++;
      const pin = readPin(line, builder);
      if (pin) net.pins.push(pin);
    } else {
      faults.error(line, `${quote(line.text)} comes before the first net`, "Start each net with NetDegree : count");
    }
  }
  if (net) close(net);
  else faults.warn(source, "the file holds no net", "The blocks are planned without wires");
  headers.compare("NumNets", builder.nets.length, faults);
  headers.compare("NumPins", pinCount, faults);
}

/** A net that names a pad reaches all pads of that name, each once. */
function withTwins(pins: readonly Pin[], builder: DesignBuilder): Pin[] {
  const reached = new Set<number>();
  return pins.flatMap((pin) => {
    const twins = pin.on === "pad" ? builder.padsCalled(builder.pads[pin.index].name) : [];
    if (twins.length < 2) return pin;
    const isFirst = !reached.has(pin.index);
    reached.add(pin.index);
    return isFirst ? twins.map((index) => ({ ...pin, index })) : [];
  });
}

function readPin(line: Line, builder: DesignBuilder): Pin | undefined {
  const match = PIN.exec(line.text);
  if (!match) return builder.faults.error(line, `${quote(line.text)} is not a pin`, PIN_FORM);
  const member = builder.find(line, match[1]);
  if (!member) return undefined;
  const block = member.on === "block" ? builder.blocks[member.index] : undefined;
  const size = block?.kind === "hard" ? block : { width: block ? NaN : Infinity, height: block ? NaN : Infinity };
  const dx = parseOffset(match[3], size.width);
  const dy = parseOffset(match[4], size.height);
  if (Number.isNaN(dx + dy)) return builder.faults.error(line, `${quote(line.text)} is not a pin`, PIN_FORM);
  return { on: member.on, index: member.index, dx, dy, output: match[2] === "O" || match[2] === "o" };
}

/** An offset is in percent of the block's side, or else a length, which only a hard block gives a meaning. */
function parseOffset(word: string | undefined, side: number): number {
  if (word === undefined) return 0;
  const isPercent = word.startsWith("%");
  const value = parseDecimal(isPercent ? word.slice(1) : word) ?? NaN;
  const offset = value === 0 ? 0 : value / (isPercent ? 100 : side);
  return Math.abs(offset) <= FARTHEST_PIN ? offset : NaN;
}
