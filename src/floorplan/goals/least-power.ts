/** The usual goal: the least power within a cycle time. The other goals call it with various cycle times. */
import { diagnose, ruleOut } from "../diagnose/diagnose.js";
import { bestOfRestarts } from "../restarts/best-of.js";
import type { Runner } from "../restarts/runner.js";
import type { Context } from "../setup/context.js";
import type { Outcome } from "../setup/outcome.js";
import { withLeastArea } from "./least-area.js";

export async function leastPower(context: Context, runner: Runner): Promise<Outcome> {
  const refusal = await ruleOut(context, runner.pace());
  if (refusal) return refusal;
  const best = await bestOfRestarts(context, runner);
  return best.status === "ok" ? withLeastArea(best, runner) : diagnose(best, runner.pace());
}
