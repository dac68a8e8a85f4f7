/** The search as a whole: it chooses the die to plan on, and the goal to plan for. */
import type { Runner } from "../restarts/runner.js";
import type { Context } from "../setup/context.js";
import type { PlanOptions } from "../setup/options.js";
import type { Outcome } from "../setup/outcome.js";
import { prepare } from "../setup/prepare.js";
import { leastPower } from "./least-power.js";
import { fastestWithin } from "./power-cap.js";
import { withPulses } from "./pulsed-latches.js";

/** What the caller asked for. */
export type PlanRequest = Pick<Context, "design" | "spec" | "settings"> &
  Pick<PlanOptions, "pulsedLatches" | "maxPower"> & { readonly withoutAdvice?: boolean };

/** An outcome, with the context of the die that it was reached on. */
interface Attempt {
  readonly context: Context;
  readonly outcome: Outcome;
}

/** There is usually one die. If the outline is free and constraints need a die, ever larger ones are tried. */
export async function findFloorplan(request: PlanRequest, runner: Runner): Promise<Attempt> {
  const attempts: Attempt[] = [];
  for (const context of prepare(request.design, request.spec, request.settings)) {
    const outcome = await planForGoal(request, context, runner);
    attempts.push({ context, outcome });
    if (outcome.status === "ok" || outcome.cause !== "outline") break;
  }
  return attempts[attempts.length - 1];
}

function planForGoal({ pulsedLatches, maxPower }: PlanRequest, context: Context, runner: Runner): Promise<Outcome> {
  if (pulsedLatches) return withPulses(pulsedLatches, context, runner);
  if (maxPower !== undefined) return fastestWithin(maxPower, context, runner);
  return leastPower(context, runner);
}
