/** A gate netlist with its library, its timing constraints and its grouping into blocks. It is plain data that JSON can hold. */
import type { Size } from "../base/geometry.js";
import type { InternalPowerRule } from "./cell-groups.js";
import type { Cell } from "./cells.js";
import type { GateConstraints } from "./gate-constraints.js";
import type { Curve, PartialSpec, Spec } from "./spec.js";

/** In place of a net: a pin that is open, or tied to a constant in the netlist's text. */
export const OPEN = -1;
export const TIED_LOW = -2;
export const TIED_HIGH = -3;

export interface Port {
  /** One bit, as in `data[3]`. */
  readonly name: string;
  readonly isInput: boolean;
  readonly isOutput: boolean;
  readonly net: number;
}

/** The leaf cells of a design, without its hierarchy. */
export interface GateNetlist {
  /** By instance: its path joined by "/", its index into the cells, and its index into `modules`. */
  readonly instances: readonly string[];
  readonly typeOf: readonly number[];
  readonly moduleOf: readonly number[];
  /** The paths of the module instances. The top one is "". */
  readonly modules: readonly string[];
  /** The pins of all instances in a row, each instance's in its cell's order: where they begin, and the net of each. */
  readonly firstPin: readonly number[];
  readonly netOf: readonly number[];
  readonly netCount: number;
  readonly ports: readonly Port[];
}

/**
 * The names by which constraints refer to a netlist's nets and to the pins of its modules. They are paths joined by "/",
 * with the index of a bit and without escapes, as in `u1/data[3]`. A net that is tied is `TIED_LOW` or `TIED_HIGH`, and
 * one that reaches no cell and no port is `OPEN`.
 */
export interface NetlistNames {
  /** A net has a name in each module that it passes. */
  readonly nets: ReadonlyMap<string, number>;
  /** `module` is an index into the netlist's `modules`. A DEF is flat, and has no such pins. */
  readonly modulePins: ReadonlyMap<
    string,
    { readonly module: number; readonly net: number; readonly isOutput: boolean }
  >;
}

/** What a simulation has recorded. Both lists are by net, and have null for a net that it lacks. */
export interface NetActivities {
  /** In a cycle. */
  readonly toggles: readonly (number | null)[];
  /** The share of the time for which the net is high. */
  readonly high: readonly (number | null)[];
  /** The share of the nets at cells that it has. */
  readonly coverage: number;
}

/** The first name of each of these nets, which is from the outermost module that it passes. */
export function namesOfNets(names: NetlistNames, nets: readonly number[]): string[] {
  if (nets.length === 0) return [];
  const nameOf = new Map(nets.map((net) => [net, ""]));
  for (const [name, net] of names.nets) if (nameOf.get(net) === "") nameOf.set(net, name);
  return nets.map((net) => nameOf.get(net) ?? "");
}

/** All that timing and power depend on, but for the supplies and the wires. */
export interface GateCircuit extends GateNetlist {
  /** From the highest down. An index into this is called a corner. */
  readonly supplies: readonly number[];
  /** By type and corner. Only a macro may lack one. */
  readonly cells: readonly (readonly (Cell | null)[])[];
  /** The type of the largest level shifter. With one supply there may be none. */
  readonly shifterType: number | null;
  /** By the corner of the driver, and then by that of the sinks: the shifter between the two, with the tables that time it. */
  readonly shifters: readonly (readonly (Cell | null)[])[];
  /** The types of flip-flops, each with that of a level-converting one that can take its place. */
  readonly converterTypes?: readonly (readonly [plain: number, converting: number])[];
  /** The instances that have become such, and so need no shifter before them. */
  readonly converting?: readonly number[];
  /** For placement: the types that may be added as buffers, and each type in use, followed by those that can take its place. */
  readonly bufferTypes?: readonly number[];
  readonly driveStrengths?: readonly (readonly number[])[];
  /** In a placed chip, by net: the load of its wire. */
  readonly wireLoads?: ArrayLike<number>;
  /** In a placed chip: what a path loses between registers whose corners, which go by instance, differ. */
  readonly supplySkew?: { readonly corners: ArrayLike<number>; readonly uncertainty: number };
  readonly constraints: GateConstraints;
  /** Toggles of a data net in a cycle. */
  readonly activity: number;
  readonly activities?: NetActivities;
  readonly internalPower: InternalPowerRule;
}

/** The cell that shifts a signal from one supply up to another. */
export function shifterBetween({ shifters, supplies }: GateCircuit, from: number, to: number): Cell {
  const cell = shifters[supplies.indexOf(from)]?.[supplies.indexOf(to)];
  if (!cell) throw new RangeError(`No shifter leads from ${from} V to ${to} V.`);
  return cell;
}

/** By corner, with every cell on it. */
export interface GateFigures {
  /** In a cycle. */
  readonly energy: readonly number[];
  readonly leakage: readonly number[];
}

export interface GateBlock extends GateFigures {
  /** Of the longest path through the block, with the whole chip on that corner and no wires. */
  readonly delay: readonly number[];
  /** The corners that its cells have tables for, and the one that it was grouped for. */
  readonly corners: readonly number[];
  readonly hint: number;
}

/** What a design of gates carries beside its blocks and their nets. */
export interface Gates extends GateCircuit {
  /** By instance. */
  readonly blockOf: readonly number[];
  readonly blocks: readonly GateBlock[];
  /** By net of the design: the net of the netlist that it is, or `OPEN` for one that is not timed. */
  readonly netOfNet: readonly number[];
  /** The nets that several blocks drive, by name. Those blocks share a supply. */
  readonly buses?: readonly { readonly net: string; readonly blocks: readonly number[] }[];
  /** On a typical net. */
  readonly shifter: GateFigures & Size & { readonly delay: readonly number[] };
  /** The cycle time and the delay of a µm of wire that the cells were grouped for. */
  readonly cycleTime: number;
  readonly wireDelay: number;
  /** Whether that cycle time is made up, since nothing gave one. */
  readonly isCycleTimeGuessed: boolean;
  /** The causes of the warnings with the effect "unchecked", if there were any. */
  readonly unchecked?: readonly string[];
}

/** The version of the timing and power model, which results record as `gateModel`. */
export const GATE_MODEL = 2;

export const GATE_UNITS = { length: "um", time: "ps", power: "mW" } as const;

/** A picojoule in each picosecond is a watt. */
const MILLIWATTS = 1000;

export function powerFrom(energy: number, leakage: number, cycleTime: number): number {
  return leakage + (cycleTime > 0 ? (MILLIWATTS * energy) / cycleTime : 0);
}

/** The cell of a type at any corner, for its pins and arcs. */
export function anyCell({ cells }: Pick<GateCircuit, "cells">, type: number): Cell {
  const cell = cells[type].find((candidate) => candidate !== null);
  if (!cell) throw new RangeError(`No library has the cell of type ${type}.`);
  return cell;
}

/** The spec with the figures that the gates have at its cycle time, for its supplies. */
export function withGateFigures<T extends Pick<Spec, "supplies" | "cycleTime" | "blocks">>(
  { gates, blocks }: { readonly gates?: Gates; readonly blocks: readonly { readonly name: string }[] },
  spec: T,
): T {
  if (!gates) return spec;
  const corners = spec.supplies.map((supply) => gates.supplies.indexOf(supply));
  const curveOf = ({ delay, energy, leakage }: Pick<GateBlock, "delay" | keyof GateFigures>): Curve => ({
    delay: corners.map((corner) => delay[corner]),
    power: corners.map((corner) => powerFrom(energy[corner], leakage[corner], spec.cycleTime)),
    leakage: corners.map((corner) => leakage[corner]),
  });
  const { width, height } = gates.shifter;
  return {
    ...spec,
    shifter: { width, height, ...curveOf(gates.shifter), shared: true },
    blocks: new Map(blocks.map(({ name }, at) => [name, { ...spec.blocks.get(name), ...curveOf(gates.blocks[at]) }])),
  };
}

/** Only what does not follow from the gates' own files. */
export function withoutGateFigures(spec: PartialSpec): PartialSpec {
  const limits = [...(spec.blocks ?? [])].filter(([, { supply, barred }]) => supply ?? barred?.length);
  const blocks = new Map(limits.map(([name, { supply, barred }]) => [name, { supply, barred }]));
  return { ...spec, shifter: undefined, untimedNets: undefined, registered: undefined, blocks };
}
