/**
 * Keeps the gate results of release 0.2.0 valid. Its model left some clocks, arcs and loads out, so the power and the
 * critical delay that it stated may differ from today's. That is no violation, but a limit that such a result misses is.
 */
import type { Diagnostic } from "../base/errors.js";
import { agree } from "./violation.js";

const MODELLED = ["power", "criticalDelay"] as const;
/** No correction of the model adds so much power. A result that states less was made from other inputs. */
const MOST_POWER_RISE = 1.5;
type Figures = Readonly<Record<(typeof MODELLED)[number], number>>;

/** Returns the claimed metrics with today's figures in place of the old model's, and a warning if any of them differs. */
export function forgiveOldGateModel<T extends Figures>(
  claimed: T,
  found: Figures,
): { claimed: T; warnings?: Diagnostic[] } {
  const explained = MODELLED.filter((key) => key !== "power" || found.power <= MOST_POWER_RISE * claimed.power);
  const changed = explained.filter((key) => Number.isFinite(claimed[key]) && !agree(claimed[key], found[key]));
  if (changed.length === 0) return { claimed };
  const differences = changed.map((key) => `${key} is given as ${claimed[key]}, and is now ${found[key]}`);
  const warning = {
    cause: `the result was made with the gate model of release 0.2.0: ${differences.join("; ")}`,
    remedy: "Make it again to get today's figures",
  };
  return {
    claimed: { ...claimed, ...Object.fromEntries(changed.map((key) => [key, found[key]])) },
    warnings: [warning],
  };
}
