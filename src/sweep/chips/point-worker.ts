/** Places the chip of one point of a sweep, on this thread or as a worker. */
import { placeChip } from "../../api/chip.js";
import { buildName } from "../../api/version.js";
import { type Link, reportingFaults, supervisionOver } from "../../base/threads.js";
import type { ChipOptions } from "../../chip/floor/options.js";
import type { ChipNetlist } from "../../model/placed-chip.js";
import type { ChipPointOutcome } from "./store.js";

export interface ChipPointTask {
  readonly netlist: ChipNetlist;
  readonly options: ChipOptions;
}

/** Returns undefined if a signal cut the search short. That result could not be reproduced, so it must not be stored. */
export async function placePoint({ netlist, options }: ChipPointTask): Promise<ChipPointOutcome | undefined> {
  const outcome = await placeChip(netlist, options);
  if (options.signal?.aborted) return undefined;
  const common = { plannedBy: buildName(), warnings: outcome.warnings ?? [] };
  if (outcome.status === "ok")
    return { status: "ok", ...common, placement: outcome.placement, rejected: outcome.rejected };
  const { message, workableCycleTime } = outcome;
  return { status: "infeasible", ...common, message, workableCycleTime };
}

export default reportingFaults((task: ChipPointTask & Link) =>
  placePoint({ ...task, options: { ...task.options, ...supervisionOver(task) } }),
);
