/** Blocks on any voltage in a range: their figures at the highest supply, scaled by the alpha-power law. */
import { roundTo } from "../../base/numbers.js";
import type { Design } from "../../model/design.js";
import { type Curve, curveOf, type Spec } from "../../model/spec.js";
import { slowness } from "../../spec/default-model.js";
import type { DelayGraph } from "../../timing/model.js";

export interface VoltageLaw {
  readonly lowest: number;
  readonly highest: number;
  readonly alpha: number;
  readonly threshold: number;
}

export interface ScalableBlocks extends Pick<VoltageLaw, "lowest" | "highest"> {
  /** By block, at the highest voltage. */
  readonly delay: readonly number[];
  readonly power: readonly number[];
  readonly minDelay: readonly (number | undefined)[];
  /** Factors on those figures at a voltage. Both are 1 at the highest. */
  readonly slowdown: (volts: number) => number;
  readonly powerShare: (volts: number) => number;
}

/** Scalable blocks in their timing graph. */
export interface ScalableDesign extends ScalableBlocks {
  readonly graph: DelayGraph;
  readonly wireDelay: Float64Array;
  readonly cycleTime: number;
}

/** Enough that rounding never shows in a cycle time. */
const DIGITS = 12;

export function scalableBlocks({ blocks }: Design, spec: Spec, law: VoltageLaw): ScalableBlocks {
  const { lowest, highest, alpha, threshold } = law;
  const slowdown = (volts: number): number => slowness(volts, threshold, alpha) / slowness(highest, threshold, alpha);
  const powerShare = (volts: number): number => (volts / highest) ** 2;
  const curves = blocks.map(({ name }) => curveOf(spec, name));
  const delay = curves.map((curve) => curve.delay[0] / slowdown(spec.supplies[0]));
  const power = curves.map((curve) => curve.power[0] / powerShare(spec.supplies[0]));
  const minDelay = curves.map((curve) => curve.minDelay && curve.minDelay[0] / slowdown(spec.supplies[0]));
  return { lowest, highest, delay, power, minDelay, slowdown, powerShare };
}

/** The shortest cycle time with every block on one voltage. */
export function delayAt(design: Omit<ScalableDesign, "cycleTime">, volts: number): number {
  const timer = design.graph.newTimer(1);
  timer.wireDelay.set(design.wireDelay);
  timer.blockDelay.set(design.delay.map((delay) => delay * design.slowdown(volts)));
  timer.updateStarts();
  return timer.shortestPeriod();
}

/** A block's figures on these rails. */
export function curveOn(blocks: ScalableBlocks, block: number, rails: readonly number[]): Curve {
  const scaled = (delay: number): number[] => rails.map((volts) => roundTo(delay * blocks.slowdown(volts), DIGITS));
  const minDelay = blocks.minDelay[block];
  return {
    delay: scaled(blocks.delay[block]),
    ...(minDelay !== undefined && { minDelay: scaled(minDelay) }),
    power: rails.map((volts) => roundTo(blocks.power[block] * blocks.powerShare(volts), DIGITS)),
  };
}
