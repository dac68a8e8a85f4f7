/** The period and the edges of a generated clock, from those of its master. */
import { type ByEdge, FALL, RISE } from "../../model/cells.js";
import type { Call } from "./call.js";
import { fail, unsupported } from "./tcl/errors.js";

/** In ps. */
export interface Waveform {
  readonly period: number;
  readonly edges: ByEdge;
}

export interface Derivation {
  readonly from: (master: Waveform) => Waveform;
  readonly masterEdges?: ByEdge;
}

const PERCENT = 100;

export function derivationOf(call: Call): Derivation {
  const ways = ["divide_by", "multiply_by", "edges"].filter(call.has);
  if (ways.length > 1 || (ways.length === 0 && !call.has("combinational")))
    fail("it needs one of -divide_by, -multiply_by and -edges");
  const { from, masterEdges } = call.has("edges") ? byEdges(call) : byFactor(call, ways.at(0));
  if (!call.has("invert")) return { from, masterEdges };
  return {
    from: (master) => inverted(from(master)),
    masterEdges: masterEdges && (call.has("edges") ? masterEdges : [FALL, RISE]),
  };
}

function byFactor(call: Call, way: string | undefined): Derivation {
  const factor = way ? call.figure(way) : 1;
  if (!Number.isInteger(factor) || factor < 1) fail(`-${way} needs a whole number, 1 or more`);
  const duty = call.has("duty_cycle") ? call.figure("duty_cycle") / PERCENT : undefined;
  if (duty !== undefined && (way !== "multiply_by" || duty <= 0 || duty >= 1))
    fail("-duty_cycle needs -multiply_by, and a figure between 0 and 100");
  const scale = way === "multiply_by" ? 1 / factor : factor;
  // A chain of flip-flops that each divide by two switches on its master's rising edges alone.
  const isHalving = scale > 1 && Number.isInteger(Math.log2(scale));
  function from({ period, edges: [rise, fall] }: Waveform): Waveform {
    const start = isHalving ? rise : scale * rise;
    const share = isHalving ? 0.5 : duty;
    return {
      period: scale * period,
      edges: [start, share === undefined ? scale * fall : start + share * scale * period],
    };
  }
  return { from, masterEdges: call.has("combinational") && scale === 1 ? [RISE, FALL] : undefined };
}

function byEdges(call: Call): Derivation {
  const numbers = call.figures("edges");
  const shifts = call.figures("edge_shift");
  if (numbers.length !== 3) unsupported("a number of -edges other than three");
  if (!numbers.every((edge, at) => Number.isInteger(edge) && edge >= (numbers[at - 1] ?? 1)))
    fail("-edges needs whole numbers from 1 up, in order");
  if (call.has("edge_shift") && shifts.length !== 3) fail("-edge_shift needs a figure for each edge");
  function from({ period, edges }: Waveform): Waveform {
    const [rise, fall, next] = numbers.map(
      (edge, at) => edges[(edge - 1) % 2] + Math.floor((edge - 1) / 2) * period + (shifts[at] ?? 0),
    );
    return { period: next - rise, edges: [rise, fall] };
  }
  return { from, masterEdges: [(numbers[0] - 1) % 2, (numbers[1] - 1) % 2] };
}

function inverted({ period, edges: [rise, fall] }: Waveform): Waveform {
  const offset = rise >= period ? period : 0;
  return { period, edges: [fall - offset, rise + period - offset] };
}
