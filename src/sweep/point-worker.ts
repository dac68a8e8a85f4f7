/** Plans one point of a sweep, on this thread or as a worker. */
import { plan } from "../api/plan.js";
import { buildName } from "../api/version.js";
import { type Link, reportingFaults, supervisionOver } from "../base/threads.js";
import type { PlanOptions } from "../floorplan/setup/options.js";
import type { Design } from "../model/design.js";
import type { Spec } from "../model/spec.js";
import type { PointOutcome } from "./folder.js";

export interface PointTask {
  readonly design: Design;
  readonly spec: Spec;
  readonly options: PlanOptions;
}

/**
 * Returns undefined if a signal cut the search short. That result could not be reproduced, so it must not be stored.
 */
export async function planPoint({ design, spec, options }: PointTask): Promise<PointOutcome | undefined> {
  const outcome = await plan(design, spec, options);
  if (options.signal?.aborted) return undefined;
  const plannedBy = buildName();
  return outcome.status === "ok"
    ? { status: "ok", plannedBy, floorplan: outcome.floorplan, trace: outcome.trace }
    : { status: "infeasible", plannedBy, cause: outcome.cause, message: outcome.message };
}

export default reportingFaults((task: PointTask & Link) =>
  planPoint({ ...task, options: { ...task.options, ...supervisionOver(task) } }),
);
