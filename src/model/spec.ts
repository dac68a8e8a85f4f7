/** The power and timing data of a design. Delays and powers are in any one unit each. */
import { inputError } from "../base/errors.js";
import type { CellSettings } from "./cell-groups.js";
import { type Clocking, type ClockingChoices, withPulsedLatches } from "./clocking.js";
import type { Constraints } from "./constraints.js";

/** Delay and power at each supply, in the order of the spec's `supplies`. */
export interface Curve {
  readonly delay: readonly number[];
  readonly power: readonly number[];
  /** The part of the power that is leakage. */
  readonly leakage?: readonly number[];
  /** The delay of a block's shortest path, for hold checks. */
  readonly minDelay?: readonly number[];
}

/** Another way to build a block, such as another mix of threshold voltages. */
export interface Variant extends Curve {
  readonly name: string;
  /**
   * The two supplies of a variant with mixed rows. Its pins are on the high one, and the chip must offer the low one
   * too.
   */
  readonly rails?: readonly [high: number, low: number];
}

/** A block's figures at each supply, and the supplies that it may have. */
export interface BlockSpec extends Partial<Curve> {
  /** The one voltage that it must run on. */
  readonly supply?: number;
  /** Voltages that it cannot run on. */
  readonly barred?: readonly number[];
  readonly variants?: readonly Variant[];
}

/** The delay and power of a special shifter or an isolation cell. They are the same at every supply. */
export interface CellFigures {
  readonly delay?: number;
  readonly power?: number;
}

/** A level shifter. Its curve is indexed by the supply of the block that drives it. */
export interface ShifterSpec extends Curve {
  readonly width: number;
  readonly height: number;
  /** Whether one shifter drives all of a net's sinks on one supply. Otherwise each sink has its own. */
  readonly shared?: boolean;
  /** With this, a higher supply drives a lower one through a shifter too. A figure that is left out is a usual shifter's. */
  readonly down?: CellFigures;
  /** Of a shifter at a pad, and what isolation adds. All of these cells have the shifter's size. */
  readonly pad?: CellFigures;
  readonly isolation?: CellFigures;
}

/** A driver's name and a sink's name. */
export type BlockPair = readonly [string, string];

/** How many times a net's length counts in the search. */
interface NetWeight<Reference> {
  readonly net: Reference;
  readonly weight: number;
}

export const LENGTH_UNITS = ["nm", "um", "mm"] as const;
export const TIME_UNITS = ["ps", "ns"] as const;

export const POWER_UNITS = ["nW", "uW", "mW", "W"] as const;

/** What the figures mean. Reports show the units that are given, and the files for other tools need them. */
export interface Units {
  /** Default "um". */
  readonly length?: (typeof LENGTH_UNITS)[number];
  /** Default "ps". */
  readonly time?: (typeof TIME_UNITS)[number];
  readonly power?: (typeof POWER_UNITS)[number];
}

/** A spec with nothing left out. */
export interface Spec {
  /** From the highest voltage to the lowest. An index into this list is called a level. */
  readonly supplies: readonly number[];
  readonly cycleTime: number;
  /** Delay per unit of wire length. */
  readonly wireDelay: number;
  readonly shifter: ShifterSpec;
  /** Indices of the nets that have no connections, such as power and ground. */
  readonly untimedNets: readonly number[];
  /** Pairs whose connections end at a register: not timed, but still shifted. */
  readonly registered: readonly BlockPair[];
  readonly blocks: ReadonlyMap<string, BlockSpec & Curve>;
  /** The keys whose figures come, wholly or in part, from the default model. */
  readonly synthetic: readonly string[];
  /** In place of the design's own weights for these nets. */
  readonly netWeights?: readonly NetWeight<number>[];
  readonly constraints?: Constraints;
  readonly clocking?: Clocking;
  readonly units?: Units;
  /** Picofarads per unit of wire length, for the loads in SDC files. */
  readonly wireCapacitance?: number;
  /** For a design of grouped cells: how they were read. */
  readonly cells?: CellSettings;
}

/** A spec as a user gives it. Supplies may be in any order, and nets may be named. */
export interface PartialSpec extends Partial<Omit<Spec, "shifter" | "untimedNets" | "netWeights" | "blocks">> {
  readonly shifter?: Partial<ShifterSpec>;
  readonly untimedNets?: readonly (number | string)[];
  readonly netWeights?: readonly NetWeight<number | string>[];
  readonly blocks?: ReadonlyMap<string, BlockSpec>;
}

/** A way in which a well-formed spec does not fit itself or its design. */
export interface SpecFault {
  /** The keys that lead to the fault. */
  readonly path: readonly (string | number)[];
  readonly cause: string;
  readonly remedy: string;
}

export function curveOf(spec: Pick<Spec, "blocks">, blockName: string): BlockSpec & Curve {
  const curve = spec.blocks.get(blockName);
  if (!curve) throw new RangeError(`The spec has no block "${blockName}": complete it for this design first.`);
  return curve;
}

/** The block's own curve, with the name "", and then its variants. */
export function variantsOf(block: BlockSpec & Curve): Variant[] {
  const { delay, power, leakage, minDelay } = block;
  return [{ name: "", delay, power, leakage, minDelay }, ...(block.variants ?? [])];
}

export function mayRunOn({ supply, barred = [] }: BlockSpec, volts: number): boolean {
  return (supply ?? volts) === volts && !barred.includes(volts);
}

/** A copy of a curve and of its variants that has only the figures at these indices, in this order. */
export function figuresAt<T extends BlockSpec | Partial<ShifterSpec>>(curve: T, indices: readonly number[]): T {
  const chosen = (["delay", "power", "leakage", "minDelay"] as const).flatMap((key) => {
    const figures = curve[key];
    return figures ? [[key, indices.map((at) => figures[at])]] : [];
  });
  const variants = "variants" in curve && curve.variants?.map((variant) => figuresAt(variant, indices));
  return { ...curve, ...Object.fromEntries(chosen), ...(variants && { variants }) } as T;
}

/** The spec with only the supplies on these levels, which must be in ascending order. */
export function withLevels(spec: Spec, levels: readonly number[]): Spec {
  return {
    ...spec,
    supplies: levels.map((level) => spec.supplies[level]),
    shifter: figuresAt(spec.shifter, levels),
    blocks: new Map([...spec.blocks].map(([name, block]) => [name, figuresAt(block, levels)])),
  };
}

/** The spec with the blocks of a table in place of its own figures for them. `file` names the table in messages. */
export function withPowerData(spec: PartialSpec, table: PartialSpec, file?: string): PartialSpec {
  const given = table.supplies ?? [];
  const supplies = spec.supplies ?? given;
  if (supplies.length !== given.length || !supplies.every((supply) => given.includes(supply))) {
    throw inputError(
      `this has the supplies ${given.join(", ")}, and the spec has ${supplies.join(", ")}`,
      "Make them the same",
      file,
    );
  }
  for (const kind of ["time", "power"] as const) {
    const inSpec = spec.units?.[kind];
    const inTable = table.units?.[kind];
    if (inSpec && inTable && inSpec !== inTable)
      throw inputError(`this is in ${inTable}, and the spec is in ${inSpec}`, "Give both in one unit", file);
  }
  const units = table.units ? { ...spec.units, ...table.units } : spec.units;
  const blocks = new Map(spec.blocks);
  const order = supplies.map((supply) => given.indexOf(supply));
  for (const [name, block] of table.blocks ?? [])
    blocks.set(name, withFigures(blocks.get(name) ?? {}, figuresAt(block, order)));
  const isAllReplaced = blocks.size === table.blocks?.size;
  return {
    ...spec,
    supplies,
    blocks,
    units,
    synthetic: spec.synthetic?.filter((key) => key !== "blocks" || !isAllReplaced),
  };
}

/**
 * Puts a table's figures into a block. It keeps its pinned and barred supplies, its least delays and its other
 * variants.
 */
function withFigures({ supply, minDelay, barred = [], variants = [] }: BlockSpec, figures: BlockSpec): BlockSpec {
  const allBarred = [...new Set([...barred, ...(figures.barred ?? [])])];
  const kept = variants.filter(({ name }) => !figures.variants?.some((variant) => variant.name === name));
  return {
    supply,
    ...(minDelay && { minDelay }),
    ...figures,
    ...(allBarred.length > 0 && { barred: allBarred }),
    ...(kept.length > 0 && { variants: [...kept, ...(figures.variants ?? [])] }),
  };
}

export function withCycleTime(spec: Spec, cycleTime: number): Spec {
  return { ...spec, cycleTime, synthetic: spec.synthetic.filter((key) => key !== "cycleTime") };
}

/** The spec in which the flip-flops that a floorplan has made pulsed latches are on pulsed clocks. */
export function specInForce(spec: Spec, { pulsedLatches }: ClockingChoices): Spec {
  return spec.clocking && pulsedLatches ? { ...spec, clocking: withPulsedLatches(spec.clocking, pulsedLatches) } : spec;
}

/** Options that replace the spec's own figures. */
export interface SpecOverrides {
  readonly cycleTime?: number;
  /** Use only these of the spec's supplies. If the spec has no figures by supply, they may be any voltages. */
  readonly supplies?: readonly number[];
  /** One shifter for each net and higher supply that it reaches, in place of one for each sink. */
  readonly shareShifters?: boolean;
}
