/**
 * Keeps the results of release 0.1.0 valid. That release followed no path through cells, had no pads on pad cells, took a
 * terminal for its corner and a block for its box, and knew no net weights. Its metrics are true by that reading.
 */
import type { Design } from "../model/design.js";
import type { Floorplan } from "../model/floorplan.js";
import type { Spec } from "../model/spec.js";

/** A result does not name the release that wrote it, but anything that 0.1.0 did not have shows that it is newer. */
export function mayBeFromFirstRelease(design: Design, spec: Spec, floorplan: Floorplan): boolean {
  const { metrics, skew, pulsedLatches, shifters } = floorplan;
  const newer = [design.cells, spec.clocking, metrics.weightedHpwl, skew, pulsedLatches];
  return [...newer, ...shifters.flatMap(({ pad, isolates }) => [pad, isolates])].every((part) => part === undefined);
}

export function asFirstReleaseRead(design: Design): Design {
  const pads = design.pads.map(({ name, position, size, isCellPin }) => {
    const corner = position && size && { x: position.x - size.width / 2, y: position.y - size.height / 2 };
    return { name, position: isCellPin ? undefined : (corner ?? position) };
  });
  const nets = design.nets.map((net) => ({
    pins: net.isTraced
      ? []
      : net.pins.filter(({ on, index, isImplied }) => on === "block" || !(design.pads[index].isCellPin ?? isImplied)),
  }));
  return { ...design, pads, nets, blocks: design.blocks.map((block) => ({ ...block, shape: undefined })) };
}
