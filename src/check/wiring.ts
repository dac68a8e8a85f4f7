/** Follows every connection as placed: its shifter, its length and its delay. */
import type { Design, Pin } from "../model/design.js";
import type { Floorplan, PlacedBlock } from "../model/floorplan.js";
import type { Spec } from "../model/spec.js";
import { CellRoster } from "./cells.js";
import type { TimedLink } from "./graph.js";
import { pairKey } from "./lookup.js";
import { padLinks, supplyOfPad, timedNets } from "./pad-times.js";
import { locateOnBlock, spanOf } from "./pins.js";
import type { Violation } from "./violation.js";

export interface Wiring {
  readonly directLength: number;
  readonly routedLength: number;
  readonly shifterPower: number;
  /** How many shifters and isolation cells the connections need. */
  readonly shifterCount: number;
  /** The timed connections. `delay` is that of the wire and the shifter, and `wireDelay` that of the wire alone. */
  readonly links: readonly (TimedLink & { readonly net: number; readonly wireDelay: number })[];
  /** The blocks that drive a `registered` pair. */
  readonly untimedDrivers: ReadonlySet<number>;
  readonly violations: readonly Violation[];
}

/** `placed` holds the floorplan's blocks in the design's order. */
export function traceWiring(design: Design, spec: Spec, floorplan: Floorplan, placed: readonly PlacedBlock[]): Wiring {
  const cells = new CellRoster(spec, floorplan);
  const registered = new Set(spec.registered.map((pair) => pairKey(...pair)));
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
    if (registered.has(pairKey(driver.name, sink.name))) untimedDrivers.add(source.index);
    else links.push({ net, driver: source.index, sink: target.index, wireDelay, delay: delay + wireDelay });
  }
  for (const { net, block, pad, isInput } of padLinks(design, spec)) {
    const end = { name: design.pads[pad].name, supply: supplyOfPad(spec, design.pads[pad].name), pad };
    cells.between(net, isInput ? end : placed[block], isInput ? placed[block] : end);
  }
  return { directLength, routedLength, links, untimedDrivers, ...cells.summary() };
}

/** A net counts once for each block that it reaches, at its first pin there. */
function* driverSinkPairs(design: Design, spec: Spec): Generator<[number, Pin, Pin]> {
  for (const { net, driver, pins } of timedNets(design, spec)) {
    if (driver.on === "pad") continue;
    const blockPins = pins.filter((pin) => pin.on === "block");
    const firstPinOf = new Map(blockPins.reverse().map((pin) => [pin.index, pin]));
    for (const [block, pin] of firstPinOf) if (block !== driver.index) yield [net, driver, pin];
  }
}
