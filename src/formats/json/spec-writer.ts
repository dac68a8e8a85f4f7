/** Writes a spec file. */
import type { Design } from "../../model/design.js";
import { withoutGateFigures } from "../../model/gates.js";
import type { PartialSpec } from "../../model/spec.js";
import { formatJson, sectionOf } from "./text.js";

export const SPEC_FORMAT = "voltplan-spec";
export const SPEC_VERSION = 1;

/** With a design, the file says which one it is for, so that it is not taken for part of a larger one's spec. */
export function formatSpec(spec: PartialSpec, forDesign?: Design): string {
  const { units, supplies, cycleTime, wireDelay, wireCapacitance, shifter, untimedNets, registered, blocks } =
    forDesign?.gates ? withoutGateFigures(spec) : spec;
  // The number of blocks that cells form depends on the spec itself.
  const design = forDesign && !forDesign.gates ? { name: forDesign.name, blocks: forDesign.blocks.length } : undefined;
  const synthetic = spec.synthetic?.length ? spec.synthetic : undefined;
  const constraints = spec.constraints && sectionOf(spec.constraints);
  const header = { format: SPEC_FORMAT, version: SPEC_VERSION, design, synthetic, units };
  return formatJson({
    ...header,
    supplies,
    cycleTime,
    wireDelay,
    wireCapacitance,
    shifter,
    cells: spec.cells,
    untimedNets,
    netWeights: spec.netWeights,
    registered,
    constraints,
    clocking: spec.clocking && sectionOf(spec.clocking),
    blocks,
  });
}
