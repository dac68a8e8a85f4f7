/** What a simulation recorded of its signals, whichever kind of file holds it. */
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { quantityIn } from "../liberty/units.js";
import { LIMITS } from "../../model/limits.js";
import type { Place } from "../text/source.js";

/** An instance in the simulation's hierarchy. */
export interface Scope {
  readonly name: string;
  readonly parent: Scope | undefined;
  /** 1 at the top. */
  readonly depth: number;
}

/** One bit. */
export interface RecordedSignal {
  readonly scope: Scope | undefined;
  /** Without escapes, as in `data[3]`. */
  readonly name: string;
  readonly toggles: number;
  /** The share of the time for which it is 1. */
  readonly high: number;
}

export interface Recording {
  /** In ps. */
  readonly duration: number;
  readonly signals: readonly RecordedSignal[];
}

const PICOSECONDS = 1e12;

export function scopeIn(parent: Scope | undefined, name: string, { file, line }: Place): Scope {
  const depth = (parent?.depth ?? 0) + 1;
  if (depth > LIMITS.depth)
    throw inputError(`the scopes are nested more than ${LIMITS.depth} deep`, "Check that each is closed", file, line);
  return { name, parent, depth };
}

/** "10 ns" in ps. */
export function timescaleOf(text: string, { file, line }: Place): number {
  const seconds = quantityIn(text, "s");
  if (!seconds) throw inputError(`the timescale ${quote(text)} is no time`, "Write it as in 1 ps", file, line);
  return seconds * PICOSECONDS;
}
