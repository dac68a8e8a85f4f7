/** The flags of `plan` that mean nothing to `place`. It knows them, so that it can say what to do instead. */
import type { Options } from "yargs";
import { type Diagnostic, InputError } from "../base/errors.js";

/** These only steer how `plan` searches, so the chip is what was asked for without them. */
const WITHOUT_EFFECT = {
  blocks: "It places single cells, and groups none",
  cells: "It places single cells, and groups none",
  weights: "It seeks the least power that meets the cycle time",
  assign: "It always chooses the supplies while it places",
  wirelength: "It always measures half perimeters",
  pads: "It places the pins itself, unless a DEF has placed them",
  pins: "Wires end at the centres of cells and macros",
  skew: "The SDC file and --supply-uncertainty give the skew",
  power: "The libraries give the delays and the powers",
  "share-shifters": "It decides for each net how many shifters it gets",
};

/** These ask for a chip that `place` cannot promise. */
const REFUSED = {
  "max-power": "Give --cycle-time, or try several with voltplan sweep --place",
  "max-islands": "Give --domains: each domain is an island, and so is the core",
  "domain-gap": "Leave it out: rows on different supplies are two row heights apart",
  whitespace: "Give --utilisation, or a die with --outline",
  exact: "Leave it out: a proof needs one delay for each block",
  "pulsed-latches": "Put them into the netlist, where they are timed as latches",
};

const SWITCHES = ["share-shifters", "exact"];

export const PLAN_ONLY_FLAGS: Readonly<Record<never, Options>> = Object.fromEntries(
  Object.keys({ ...WITHOUT_EFFECT, ...REFUSED }).map((flag) => [
    flag,
    { type: SWITCHES.includes(flag) ? "boolean" : "string", hidden: true },
  ]),
);

/** Returns the warnings, and throws an `InputError` for the flags that are refused. */
export function checkPlanOnlyFlags(args: Readonly<Record<string, unknown>>): Diagnostic[] {
  const given = (remedies: Record<string, string>, verdict: string): Diagnostic[] =>
    Object.entries(remedies).flatMap(([flag, remedy]) =>
      args[flag] === undefined ? [] : { cause: `--${flag} ${verdict}`, remedy },
    );
  const faults = given(REFUSED, "cannot be had with place");
  if (faults.length > 0) throw new InputError(faults);
  return given(WITHOUT_EFFECT, "does not count for place");
}
