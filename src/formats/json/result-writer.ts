/** Writes `result.json`. It holds no times or paths, so equal runs give equal bytes. */
import { pick } from "../../base/objects.js";
import type { Floorplan } from "../../model/floorplan.js";
import { formatJson, sectionOf } from "./text.js";

export const RESULT_FORMAT = "voltplan-result";
export const RESULT_VERSION = 1;

/** `savings` compares the power with that on one supply. It follows from the rest, and is not read back. */
export function formatResult(floorplan: Floorplan, savings?: object): string {
  return formatJson({
    format: RESULT_FORMAT,
    version: RESULT_VERSION,
    status: "ok",
    unchecked: floorplan.unchecked,
    ...pick(floorplan, ["cycleTime", "supplies", "pads", "pins", "die", "gateModel"]),
    metrics: sectionOf(floorplan.metrics),
    savings: savings && sectionOf(savings),
    ...pick(floorplan, ["proof", "maxIslands", "skew"]),
    pulsedLatches: floorplan.pulsedLatches && sectionOf(floorplan.pulsedLatches),
    ...pick(floorplan, ["domainGap", "domains", "blocks", "shifters"]),
  });
}
