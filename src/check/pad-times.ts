/** The times at which pads drive blocks, and by which they must be driven. */
import type { Design, Pin } from "../model/design.js";
import type { Spec } from "../model/spec.js";

/** A net's driver is the pin that is marked as its output, or else its first pin. */
export function* timedNets(design: Design, spec: Spec): Generator<{ net: number; driver: Pin; pins: readonly Pin[] }> {
  const untimed = new Set(spec.untimedNets);
  for (const [net, { pins }] of design.nets.entries())
    if (pins.length > 0 && !untimed.has(net)) yield { net, driver: pins.find((pin) => pin.output) ?? pins[0], pins };
}

/** Each block that a pad drives, and each pad that a block drives. */
export function* padLinks(
  design: Design,
  spec: Spec,
): Generator<{ net: number; block: number; pad: number; isInput: boolean }> {
  for (const { net, driver, pins } of timedNets(design, spec)) {
    const sinks = new Set(pins.filter(({ on }) => on !== driver.on).map(({ index }) => index));
    for (const sink of sinks)
      yield driver.on === "pad"
        ? { net, block: sink, pad: driver.index, isInput: true }
        : { net, block: driver.index, pad: sink, isInput: false };
  }
}

export function supplyOfPad({ constraints: { padSupplies = [] } = {} }: Spec, name: string): number | undefined {
  return (padSupplies.find(({ pad }) => pad === name) ?? padSupplies.find(({ pad }) => pad === undefined))?.supply;
}

/**
 * For each block: the earliest time at which it may start, and the times by which its pads require it to finish. These
 * leave room for the shifter of a pad that has a supply, whether or not the block's supply calls for one.
 */
export function padTimes(
  design: Design,
  spec: Spec,
): { releases: number[]; required: { pad: string; time: number }[][] } {
  const releases = design.blocks.map(() => 0);
  const required = design.blocks.map((): { pad: string; time: number }[] => []);
  const timesOf = new Map(spec.constraints?.padTimes?.map((times) => [times.pad, times]));
  const switched = new Set(spec.constraints?.switchable?.flatMap(({ blocks }) => blocks));
  for (const { block, pad: at, isInput } of padLinks(design, spec)) {
    const pad = design.pads[at].name;
    const times = timesOf.get(pad);
    if (!times) continue;
    const shifting = supplyOfPad(spec, pad) === undefined ? 0 : (spec.shifter.pad?.delay ?? 0);
    const isolating = switched.has(design.blocks[block].name) ? (spec.shifter.isolation?.delay ?? 0) : 0;
    if (isInput && times.arrival !== undefined) releases[block] = Math.max(releases[block], times.arrival + shifting);
    if (!isInput && times.required !== undefined)
      required[block].push({ pad, time: times.required - shifting - isolating });
  }
  return { releases, required };
}
