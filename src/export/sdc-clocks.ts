/** The clocks in an SDC file, and the uncertainties between them. */
import { indices, roundTo } from "../base/numbers.js";
import type { Clock, ClockModel } from "../model/clocking.js";
import type { Analysis } from "../report/analysis.js";
import { Namespace } from "./names.js";

const DIGITS = 10;
/** A clock must fall at some time, also one that only has flip-flops or whose latches never close. */
const SQUARE = 0.5;
const WIDEST = 0.999999;

export const sdcNumber = (value: number): number => roundTo(value, DIGITS);

/**
 * A name for each clock in each of `cycles`, which needs no quoting in Tcl or Verilog. A design without clocks gets
 * one called "cycle".
 */
export function clockNames({ problem: { clocking } }: Analysis, cycles = 1): string[] {
  const names = new Namespace();
  const plain = clocking?.clocks.map(({ name }) => name.replace(/\W/g, "_").replace(/^(?=\d)/, "_")) ?? ["cycle"];
  return plain.flatMap((name) =>
    indices(cycles).map((cycle) => names.add(cycles > 1 ? `${name}_${cycle}` : name).base),
  );
}

/**
 * `sourceOf` gives what a clock is defined on; without that it is a virtual one. With several `cycles`, each clock
 * becomes as many that are as many times slower, and pulse in turn.
 */
export function clockCommands(
  analysis: Analysis,
  sourceOf: (wave: number) => string | undefined = (): undefined => undefined,
  cycles = 1,
): string[] {
  const { spec, floorplan, problem } = analysis;
  const names = clockNames(analysis, cycles);
  const { clocks = [], skew } = problem.clocking ?? {};
  const clockOf = (wave: number): Clock | undefined => clocks.at(Math.floor(wave / cycles));
  const definitions = names.map((name, wave) => {
    const clock = clockOf(wave);
    const edges =
      clock &&
      [0, Math.min(clock.width || SQUARE, WIDEST)].map((share) =>
        sdcNumber(((wave % cycles) + (clock.rise % 1) + share) * floorplan.cycleTime),
      );
    const options = [edges && `-waveform {${edges.join(" ")}}`, sourceOf(wave)].filter(Boolean);
    return [`create_clock -name ${name} -period ${sdcNumber(cycles * floorplan.cycleTime)}`, ...options].join(" ");
  });
  const uncertainties = skew
    ? names.flatMap((from, a) =>
        names.map(
          (to, b) =>
            `set_clock_uncertainty -from [get_clocks ${from}] -to [get_clocks ${to}] ${sdcNumber(uncertainty(skew, clockOf(a)?.domain === clockOf(b)?.domain))}`,
        ),
      )
    : [`set_clock_uncertainty 0 [get_clocks ${names[0]}]`];
  return [`set_units -time ${spec.units?.time ?? "ps"} -capacitance pF`, ...definitions, ...uncertainties];
}

/** SDC knows no islands, so skew that follows them is stated at its worst. */
export function uncertainty({ local, global, follows, model }: ClockModel["skew"], isSameDomain: boolean): number {
  if (model === "single" || follows === "floorplan") return Math.max(local, global);
  return isSameDomain ? local : global;
}
