/**
 * The cycle times between which a placed chip is worth sweeping.
 *
 * Problem: the period of a netlist without wires says little about its period once it is placed and buffered. So the placer
 * itself is asked: first for a period that it cannot meet, and then for the one that it names as workable, until it succeeds.
 *
 * Invariant: a placement with these options has met `fastest`.
 *
 * Cost: two placements, as a rule.
 */
import { placeChip } from "../../api/chip.js";
import { inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { largest, roundUpTo } from "../../base/numbers.js";
import type { ChipOptions } from "../../chip/floor/options.js";
import type { TimingRange } from "../../floorplan/diagnose/probe.js";
import type { Gates } from "../../model/gates.js";
import type { ChipNetlist } from "../../model/placed-chip.js";
import { DIGITS } from "../grid.js";

/** Of the period without wires. Buffers and stronger cells can shorten that, but hardly by so much. */
const FIRST_TRY = 0.25;
/** Each try is longer than the last by this factor at least, so that the tries come to an end. */
const LEAST_GROWTH = 1.01;
const MOST_TRIES = 8;

/** A signal has cut a try short, so its outcome says nothing. */
export class Interrupted extends Error {}

/** `supplies` are those that the chip may use, from the highest down. */
export async function chipTimingRange(
  netlist: ChipNetlist,
  supplies: readonly number[],
  options: ChipOptions,
): Promise<TimingRange> {
  const gates = netlist.design.gates as Gates;
  const withoutWires = (supply: number): number =>
    largest(gates.blocks.map(({ delay }) => delay[gates.supplies.indexOf(supply)])) || gates.cycleTime;
  const slowdown = withoutWires(supplies[supplies.length - 1]) / withoutWires(supplies[0]);

  let cycleTime = roundUpTo(FIRST_TRY * withoutWires(supplies[0]), DIGITS);
  for (let tries = 1; ; tries++) {
    const outcome = await placeChip(netlist, { ...options, cycleTime });
    if (options.signal?.aborted) throw new Interrupted();
    if (outcome.status === "ok") return { fastest: cycleTime, slowest: cycleTime * Math.max(1, slowdown) };
    if (outcome.workableCycleTime === undefined || tries === MOST_TRIES) {
      const why = outcome.message.split("\n")[0].replace(/\.$/, "");
      throw inputError(
        `no fastest cycle time was found for ${quote(netlist.design.name)} (${why})`,
        "Correct that, or give the cycle times in ps",
      );
    }
    cycleTime = roundUpTo(Math.max(outcome.workableCycleTime, LEAST_GROWTH * cycleTime), DIGITS);
  }
}
