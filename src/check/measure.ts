/** Recomputes the metrics of a floorplan. */
import type { SkewModel } from "../model/clocking.js";
import type { Block, Design } from "../model/design.js";
import type { Floorplan, Metrics, PlacedBlock } from "../model/floorplan.js";
import type { Curve, Spec, Variant } from "../model/spec.js";
import { judgeGates } from "./gates/judge.js";
import { floodIslands } from "./islands.js";
import { locateOnBlock, locatePads, spanOf } from "./pins.js";
import { judgeTiming, type TimingVerdict } from "./timing.js";
import { total } from "./violation.js";
import { traceWiring, type Wiring } from "./wiring.js";

export interface Measurement {
  readonly metrics: Metrics;
  readonly wiring: Wiring;
  readonly timing: TimingVerdict;
  /** The timing under another model of skew than the one that the floorplan was planned with. */
  readonly timingUnder: (skew: SkewModel) => TimingVerdict;
}

export const boxArea = (block: Block): number => (block.kind === "hard" ? block.width * block.height : block.area);

/** `placed` holds the floorplan's blocks in the design's order. */
export function measure(
  design: Design,
  spec: Spec,
  floorplan: Floorplan,
  placed: readonly PlacedBlock[],
  tolerance: number,
): Measurement {
  const figure = (block: PlacedBlock, key: "delay" | "minDelay" | "power"): number =>
    curveFor(spec, block)?.[key]?.[spec.supplies.indexOf(block.supply)] ?? NaN;
  const parts = design.blocks.flatMap((block) =>
    block.kind === "hard" && block.shape ? block.shape.map(({ width, height }) => width * height) : boxArea(block),
  );
  const meanSide = Math.sqrt(total(design.blocks.map(boxArea)) / placed.length);
  const spans = halfPerimeters(design, floorplan, placed);
  const weightOf = new Map(spec.netWeights?.map(({ net, weight }) => [net, weight]));
  const weights = design.nets.map(({ weight = 1 }, net) => weightOf.get(net) ?? weight);

  const wiring = traceWiring(design, spec, floorplan, placed);
  const islands = floodIslands(placed, meanSide / 4, tolerance);
  const ofGates = design.gates && judgeGates(design, design.gates, floorplan, placed, wiring);
  const timingUnder = (skew: SkewModel): TimingVerdict =>
    ofGates ?? judgeTiming(design, spec, floorplan, { placed, figure, wiring, islands }, skew);
  const timing = timingUnder(floorplan.skew ?? "exact");
  const area = floorplan.die.width * floorplan.die.height;
  const metrics: Metrics = {
    area,
    deadSpace: 1 - total(parts) / area,
    hpwl: total(spans),
    wirelength: wiring.routedLength,
    ilo: wiring.directLength > 0 ? wiring.routedLength / wiring.directLength - 1 : 0,
    power: ofGates?.power ?? total(placed.map((block) => figure(block, "power"))) + wiring.shifterPower,
    criticalDelay: timing.criticalDelay,
    shifters: floorplan.shifters.length,
    islands: islands.length,
    powerNetwork: total(
      islands.map((island) => spanOf(island.flatMap((b) => [b, { x: b.x + b.width, y: b.y + b.height }]))),
    ),
    ...(weights.some((weight) => weight !== 1) && {
      weightedHpwl: total(spans.map((span, net) => span * weights[net])),
    }),
  };
  return { metrics, wiring, timing, timingUnder };
}

export function curveFor(spec: Spec, { name, variant }: PlacedBlock): (Curve & Pick<Variant, "rails">) | undefined {
  const block = spec.blocks.get(name);
  return variant === undefined ? block : block?.variants?.find((known) => known.name === variant);
}

function halfPerimeters(design: Design, floorplan: Floorplan, placed: readonly PlacedBlock[]): number[] {
  const pads = locatePads(design, floorplan);
  return design.nets.map(({ pins }) =>
    spanOf(
      pins.flatMap((pin) =>
        pin.on === "pad" ? (pads[pin.index] ?? []) : locateOnBlock(pin, placed[pin.index], floorplan),
      ),
    ),
  );
}
