/** How the delays of units become whole steps: cycles, or with latches half-cycles. */
import { roundTo } from "../base/numbers.js";
import type { UnitLibrary, UnitType } from "../model/dataflow.js";

/** A delay that exceeds whole cycles by less than this share of one does so by rounding. */
const ROUNDING = 1e-9;

/** By supply, in the library's order. */
export function cyclesOf({ cycles, delay = [] }: UnitType, clock = 1): readonly number[] {
  return cycles ?? delay.map((time) => Math.max(1, Math.ceil(time / clock - ROUNDING)));
}

/** The half-cycles that a delay of so many cycles takes, from the start of an open phase and of a closed one. */
export function phaseSteps(cycles: number, dutyCycle: number): [number, number] {
  const whole = Math.floor(cycles + ROUNDING);
  const rest = cycles - whole;
  const stepsFrom = (phase: number): number => 2 * whole + (rest <= ROUNDING ? 0 : rest <= phase + ROUNDING ? 1 : 2);
  return [stepsFrom(dutyCycle), stepsFrom(1 - dutyCycle)];
}

/** In cycles. With latches, the even steps are the open phase and the odd ones the closed phase. */
export function stepLength(step: number, dutyCycle: number | undefined): number {
  return dutyCycle ? (step % 2 === 0 ? dutyCycle : 1 - dutyCycle) : 1;
}

/** The duty cycles that are worth trying: those at which some delay just fits a phase. Half a cycle goes first, to win ties. */
export function dutyCycles({ units, clock = 1 }: UnitLibrary): number[] {
  const rests = Object.values(units).flatMap(({ delay = [] }) => delay.map((time) => roundTo((time / clock) % 1, 12)));
  const shares = new Set([0.5, ...rests.flatMap((rest) => [rest, roundTo(1 - rest, 12)])]);
  return [...shares].filter((share) => share > ROUNDING && share < 1 - ROUNDING);
}
