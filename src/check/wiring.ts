/** Follows every connection as placed: its shifter, its length and its delay. */
import type { Design, Pin } from "../model/design.js";
import type { Floorplan, PlacedBlock } from "../model/floorplan.js";
import type { Spec } from "../model/spec.js";
import { CellRoster } from "./cells.js";
import { padLinks, supplyOfPad } from "./pad-times.js";
import { locateOnBlock, spanOf } from "./pins.js";
import type { Violation } from "./violation.js";

export interface TimedLink {
  readonly driver: number;
  readonly sink: number;
  readonly delay: number;
}

export interface Wiring {
  readonly directLength: number;
  readonly routedLength: number;
  readonly shifterPower: number;
  /** How many are needed. */
  readonly shifterCount: number;
  /** Each also with its net, and its delay without its shifter's own. */
  readonly links: readonly (TimedLink & { readonly net: number; readonly wireDelay: number })[];
  /** The blocks that drive a `registered` pair. */
  readonly untimedDrivers: ReadonlySet<number>;
  readonly violations: readonly Violation[];
}

/** `placed` holds the floorplan's blocks in the design's order. */
export function traceWiring(design: Design, spec: Spec, floorplan: Floorplan, placed: readonly PlacedBlock[]): Wiring {
  const cells = new CellRoster(spec, floorplan);
  const registered = new Set(spec.registered.map((pair) => JSON.stringify(pair)));
  const links: Wiring["links"][number][] = [];
  const untimedDrivers = new Set<number>();
  let directLength = 0;
  let routedLength = 0;
  for (const [net, source, target] of driverSinkPairs(design, spec)) {
    const driver = placed[source.index];
    const sink = placed[target.index];
    const from = locateOnBlock(source, driver, floorplan);
    const to = locateOnBlock(target, sink, floorplan);
    const { shifter, delay } = cells.between(net, driver, sink);
    const via = shifter ? { x: shifter.x + shifter.width / 2, y: shifter.y + shifter.height / 2 } : from;
    const length = spanOf([from, via]) + spanOf([via, to]);
    directLength += spanOf([from, to]);
    routedLength += length;
    const wireDelay = spec.wireDelay * length;
    if (registered.has(JSON.stringify([driver.name, sink.name]))) untimedDrivers.add(source.index);
    else links.push({ net, driver: source.index, sink: target.index, wireDelay, delay: delay + wireDelay });
  }
  for (const { net, block, pad, isInput } of padLinks(design, spec)) {
    const end = { name: design.pads[pad].name, supply: supplyOfPad(spec, design.pads[pad].name), pad };
    cells.between(net, isInput ? end : placed[block], isInput ? placed[block] : end);
  }
  return { directLength, routedLength, links, untimedDrivers, ...cells.summary() };
}

function* driverSinkPairs(design: Design, spec: Spec): Generator<[number, Pin, Pin]> {
  const untimed = new Set(spec.untimedNets);
  for (const [net, { pins }] of design.nets.entries()) {
    const driver =
      pins[
        Math.max(
          0,
          pins.findIndex((pin) => pin.output),
        )
      ];
    if (pins.length === 0 || driver.on === "pad" || untimed.has(net)) continue;
    const firstPinOf = new Map(
      pins
        .filter((pin) => pin.on === "block")
        .reverse()
        .map((pin) => [pin.index, pin]),
    );
    for (const [block, pin] of firstPinOf) if (block !== driver.index) yield [net, driver, pin];
  }
}

/** Each block after those that drive it. One that waits on a feedback loop is left out. */
export function orderOf(blockCount: number, links: readonly TimedLink[]): number[] {
  const sinks = Array.from({ length: blockCount }, (): number[] => []);
  const inputsDue = sinks.map(() => 0);
  for (const { driver, sink } of links) {
    sinks[driver].push(sink);
    inputsDue[sink]++;
  }
  const order = [...sinks.keys()].filter((block) => inputsDue[block] === 0);
  for (const block of order) for (const sink of sinks[block]) if (--inputsDue[sink] === 0) order.push(sink);
  return order;
}

/** When each block finishes. One that waits on a feedback loop never does. */
export function finishTimes(
  blockDelays: readonly number[],
  links: readonly TimedLink[],
  releases: readonly number[],
): number[] {
  const inputs = blockDelays.map((): TimedLink[] => []);
  for (const link of links) inputs[link.sink].push(link);
  const finishes = blockDelays.map(() => Infinity);
  for (const block of orderOf(blockDelays.length, links)) {
    const start = inputs[block].reduce(
      (latest, { driver, delay }) => Math.max(latest, finishes[driver] + delay),
      releases[block],
    );
    finishes[block] = start + blockDelays[block];
  }
  return finishes;
}
