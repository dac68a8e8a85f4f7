/** The chip of a floorplan, whose instances take their places and supplies from their blocks. */
import { largest } from "../base/numbers.js";
import { ORIENTATIONS } from "../model/floorplan.js";
import type { Analysis } from "../report/analysis.js";
import { Chip, type Instance } from "./chip.js";

export class PlannedChip extends Chip {
  constructor(readonly analysis: Analysis) {
    const { design, floorplan, blocks } = analysis;
    super(design, floorplan.cycleTime, largest(blocks.map(({ supply }) => supply)));
  }

  placeOf(block: number): NonNullable<Instance["place"]> {
    const { x, y, width, height, orientation } = this.analysis.layout.blocks[block];
    return { x, y, width, height, orientation: ORIENTATIONS[orientation] };
  }

  override supplyOf({ supply, block }: Instance): number | undefined {
    return supply ?? (block === undefined ? undefined : this.analysis.blocks[block].supply);
  }
}
