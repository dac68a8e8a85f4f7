/**
 * Which connections need a level shifter or an isolation cell. Here "shifter" stands for either, and for one cell that
 * is both.
 */
import { type Connection, driverOf, findConnections } from "./connections.js";
import type { Design, Pin } from "./design.js";
import type { CellFigures, ShifterSpec, Spec } from "./spec.js";

/** The connections between blocks, and after them those at pads that may need a shifter. */
export function connectionsWithCrossings(design: Design, spec: Spec): Connection[] {
  const { switchable = [], padSupplies = [] } = spec.constraints ?? {};
  const between = findConnections(design, spec.untimedNets);
  if (switchable.length + padSupplies.length === 0) return between;
  const domainOf = new Map(switchable.flatMap(({ name, blocks }) => blocks.map((block) => [block, name])));
  const domainAt = ({ on, index }: Pin): string | undefined =>
    on === "block" ? domainOf.get(design.blocks[index].name) : undefined;
  const isolation = (driver: Pin, sink: Pin): Pick<Connection, "isIsolated"> =>
    domainAt(driver) !== undefined && domainAt(driver) !== domainAt(sink) ? { isIsolated: true } : {};

  const supplyOf = padSupplyFinder(design, spec);
  const untimed = new Set(spec.untimedNets);
  const atPads = design.nets.flatMap((designNet, net) => {
    const driver = driverOf(designNet);
    if (!driver || untimed.has(net)) return [];
    const sinks = new Map(
      designNet.pins.toReversed().flatMap((pin) => (pin.on === driver.on ? [] : [[pin.index, pin]])),
    );
    return [...sinks.values()].reverse().flatMap((sink): Connection | [] => {
      const [pad, block] = driver.on === "pad" ? [driver, sink] : [sink, driver];
      const supply = supplyOf(pad.index);
      const { isIsolated } = isolation(driver, sink);
      if (supply === undefined && !isIsolated) return [];
      const level =
        supply && spec.supplies.filter((other) => other > supply).length - (spec.supplies.includes(supply) ? 0 : 0.5);
      return { net, driver: block, sink: block, isIsolated, pad: { index: pad.index, drives: pad === driver, level } };
    });
  });
  return [
    ...between.map((connection) => ({ ...connection, ...isolation(connection.driver, connection.sink) })),
    ...atPads,
  ];
}

export function padSupplyFinder(
  { pads }: Design,
  { constraints }: Pick<Spec, "constraints">,
): (pad: number) => number | undefined {
  const supplies = new Map(constraints?.padSupplies?.map(({ pad, supply }) => [pad, supply]));
  return (pad) => supplies.get(pads[pad].name) ?? supplies.get(undefined);
}

/** The names of a connection's driver and sink. Either may be a pad. */
export function endNames({ blocks, pads }: Design, { driver, sink, pad }: Connection): [string, string] {
  const names: [string, string] = [blocks[driver.index].name, blocks[sink.index].name];
  return pad ? (names.with(pad.drives ? 0 : 1, pads[pad.index].name) as [string, string]) : names;
}

export type CrossingKind = Pick<Connection, "isIsolated" | "pad">;

/**
 * Whether the voltage must be shifted. Here and below, the levels are those of the blocks at the connection's two
 * pins.
 */
export function isShifted(
  { down }: ShifterSpec,
  { pad }: CrossingKind,
  driverLevel: number,
  sinkLevel: number,
): boolean {
  const rise =
    pad?.level === undefined ? driverLevel - sinkLevel : pad.drives ? pad.level - sinkLevel : driverLevel - pad.level;
  return rise > 0 || (rise < 0 && down !== undefined);
}

export function needsShifter(
  shifter: ShifterSpec,
  crossing: CrossingKind,
  driverLevel: number,
  sinkLevel: number,
): boolean {
  return crossing.isIsolated === true || isShifted(shifter, crossing, driverLevel, sinkLevel);
}

/** The delay or the power that shifting and isolation add to a connection. It is 0 if it needs neither. */
export function shifterFigure(
  shifter: ShifterSpec,
  key: keyof CellFigures,
  crossing: CrossingKind,
  driverLevel: number,
  sinkLevel: number,
): number {
  const isolating = crossing.isIsolated ? (shifter.isolation?.[key] ?? 0) : 0;
  if (!isShifted(shifter, crossing, driverLevel, sinkLevel)) return isolating;
  if (crossing.pad) return isolating + (shifter.pad?.[key] ?? 0);
  return isolating + (driverLevel > sinkLevel ? shifter[key][driverLevel] : (shifter.down?.[key] ?? 0));
}

/** Whether the design may need down-shifters, isolation cells or shifters at pads. */
export function hasSpecialShifters({
  shifter,
  connections,
}: {
  shifter: ShifterSpec;
  connections: readonly Connection[];
}): boolean {
  return shifter.down !== undefined || connections.some(({ isIsolated, pad }) => isIsolated ?? pad);
}

/** An upper bound on the delay of shifting and isolation between two blocks. */
export function slowestShifter({ delay, down, isolation }: ShifterSpec): number {
  return Math.max(...delay, down?.delay ?? 0) + (isolation?.delay ?? 0);
}
