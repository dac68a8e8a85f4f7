/**
 * The default model: plausible power and timing data for a design that comes without any.
 *
 * Delay follows the alpha-power law, V / (V - Vt)^alpha, and power goes with V^2. Everything is relative to the mean
 * block, so a design gets the same figures in any unit of length.
 *
 * Source: Sakurai and Newton, Alpha-power law MOSFET model and its applications to CMOS inverter delay (1990).
 */
import type { Size } from "../base/geometry.js";
import { raised, roundTo, sum } from "../base/numbers.js";
import { blockArea, type Design, totalBlockArea } from "../model/design.js";
import type { Curve, PartialSpec } from "../model/spec.js";

export const DEFAULT_SUPPLIES: readonly number[] = [1.5, 1.2, 1.0, 0.8];

export const ALPHA = 1.5;
/** The threshold voltage is this share of the highest supply (0.3 V at 1.5 V), and at most half of the lowest. */
const THRESHOLD_SHARE = 0.2;
/** The delay and the power of a block of mean area at the highest supply, unless the spec gives some blocks' own. */
const TYPICAL_FIGURE = 1000;
/** Larger blocks have deeper logic, but only slowly so. Power goes with area. */
const AREA_EXPONENT = { delay: 0.25, power: 1 };
/** A wire across the design takes this share of a typical block's delay. */
const CROSSING_DELAY = 0.4;
/** A shifter's share of a typical block's delay, and of its area and power. */
const SHIFTER_DELAY = 0.03;
const SHIFTER_SHARE = 0.01;
/** With a shifter on every connection, shifters would still take only this share of all area and power. */
const ALL_SHIFTERS_SHARE = 0.04;
const SHIFTER_ASPECT = 5 / 3;
const DIGITS = 4;

export const POWER_RAIL = /^(?:[adp]?(?:vdd|vss|vcc|gnd)|vpwr|vgnd)|^(?:pow|power|pwr|ground)\d*$/i;

export type Figure = "delay" | "power";

/** By the alpha-power law, delay at this voltage goes with this. */
export function slowness(volts: number, threshold: number, alpha = ALPHA): number {
  return volts / raised(volts - threshold, alpha);
}

export function defaultThreshold(lowest: number, highest: number): number {
  return Math.min(THRESHOLD_SHARE * highest, lowest / 2);
}

export class DefaultModel {
  private readonly meanArea: number;
  private readonly factors: Curve;
  private readonly typical: Record<Figure, number>;

  /** `given` holds the curves that the spec has, by block. The model's figures are scaled to match them. */
  constructor(
    private readonly design: Design,
    supplies: readonly number[],
    given: readonly (Partial<Curve> | undefined)[],
    private readonly connectionCount: number,
  ) {
    const top = Math.max(...supplies);
    const threshold = defaultThreshold(Math.min(...supplies), top);
    this.meanArea = totalBlockArea(design) / design.blocks.length;
    this.factors = {
      delay: supplies.map((supply) => slowness(supply, threshold) / slowness(top, threshold)),
      power: supplies.map((supply) => (supply / top) ** 2),
    };
    const calibrate = (key: Figure): number => {
      const known = given.flatMap((curve, block) =>
        curve?.[key] ? [{ block, value: curve[key][supplies.indexOf(top)] }] : [],
      );
      return (
        sum(known.map(({ value }) => value)) / sum(known.map(({ block }) => this.bulk(block, key))) || TYPICAL_FIGURE
      );
    };
    this.typical = { delay: calibrate("delay"), power: calibrate("power") };
  }

  blockFigures(block: number, key: Figure): number[] {
    return this.factors[key].map((factor) => roundTo(factor * this.typical[key] * this.bulk(block, key), DIGITS));
  }

  wireDelay(): number {
    return roundTo((CROSSING_DELAY * this.typical.delay) / Math.sqrt(totalBlockArea(this.design)), DIGITS);
  }

  /** A shifter driven from a lower supply is slower, and burns more while it switches. */
  shifterFigures(key: Figure): number[] {
    const share = key === "delay" ? SHIFTER_DELAY : this.shifterShare();
    return this.factors.delay.map((factor) => roundTo(factor * share * this.typical[key], DIGITS));
  }

  shifterSize(): Size {
    const height = Math.sqrt((this.shifterShare() * this.meanArea) / SHIFTER_ASPECT);
    return { width: roundTo(height * SHIFTER_ASPECT, 2), height: roundTo(height, 2) };
  }

  private shifterShare(): number {
    return Math.min(SHIFTER_SHARE, (ALL_SHIFTERS_SHARE * this.design.blocks.length) / this.connectionCount);
  }

  private bulk(block: number, key: Figure): number {
    return raised(blockArea(this.design.blocks[block]) / this.meanArea, AREA_EXPONENT[key]);
  }
}

/** The nets that the file marks as untimed, that are named like a power or ground rail, or that reach a pad which is. */
function defaultUntimedNets(design: Design): number[] {
  return design.nets.flatMap(({ name, pins, untimed }, net) => {
    const names = [name ?? "", ...pins.filter((pin) => pin.on === "pad").map((pin) => design.pads[pin.index].name)];
    return untimed || names.some((candidate) => POWER_RAIL.test(candidate)) ? [net] : [];
  });
}

/** Those that the spec lists, by index, or else the default ones. */
export function untimedNetsOf(design: Design, { untimedNets }: PartialSpec): number[] {
  if (!untimedNets) return defaultUntimedNets(design);
  const listed = new Set(untimedNets);
  return design.nets.flatMap(({ name }, index) =>
    listed.has(index) || (name !== undefined && listed.has(name)) ? [index] : [],
  );
}
