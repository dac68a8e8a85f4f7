/**
 * Analytical placement: block centres with short wires and an even density, though not yet free of overlap.
 *
 * Problem: minimise smooth wirelength + weight * density energy, raising the weight until the blocks have spread.
 *
 * Invariant: every block lies inside the die, if it fits there.
 *
 * Cost: some hundreds of gradient steps, each linear in the pins, plus a Poisson solve on about one bin a block.
 *
 * Source: Lu et al., ePlace (2015): Nesterov's method, preconditioned by degree and area.
 */
import { AXES, type Axis, centreOf, endOf, intersection, type Point, type Size } from "../../base/geometry.js";
import { clamp, geometric, indices, sum } from "../../base/numbers.js";
import type { Random } from "../../base/random.js";
import { type Block, blockArea } from "../../model/design.js";
import type { GridProblem } from "../../model/grid.js";
import type { OrientedRect } from "../../model/layout.js";
import type { Netlist } from "../../model/netlist.js";
import { type BlockRules, sidesAlong } from "../../model/rules.js";
import { DensityField } from "./density.js";
import { type Fence, FencedField } from "./fences.js";
import { SmoothWires } from "./smooth-wires.js";
import { ANALYTICAL } from "./tuning.js";

export interface InitialPlacement {
  readonly centres: readonly Point[];
  /** The weighted wirelength between those centres. */
  readonly wirelength: number;
  /** By block, if this copies an earlier placement. The first trees then copy it too. */
  readonly slots?: readonly OrientedRect[];
}

type PositionRules = Pick<BlockRules, "cage" | "edges">;

interface AnalyticalInput extends Pick<GridProblem, "fixed" | "obstacles"> {
  readonly blocks: readonly Block[];
  readonly rules: readonly PositionRules[];
}

interface AnalyticalOptions {
  /** By block, in fractions of the die. Without it, the blocks start in a random clump. */
  readonly start?: readonly Point[];
  readonly isOver?: (done: number) => boolean;
  /** By block: 1 for those that will have rows of their own. At each height, they are spread evenly from left to right. */
  readonly banded?: Uint8Array;
  /** If given, each block is in one of these, and is repelled only by the others there and by its obstacles. */
  readonly fences?: readonly Fence[];
  /** An earlier placement to go on from, as if this share of the steps had been made. The lower, the more it changes. */
  readonly resume?: { readonly centres: readonly Point[]; readonly progress: number };
}

/** `blocks` have the sizes of their slots. Fixed ones stay where they are, and only the obstacles repel the others. */
export function placeAnalytically(
  { blocks, fixed, obstacles, rules }: AnalyticalInput,
  netlist: Netlist,
  die: Size,
  steps: number,
  random: Random,
  { start, isOver, banded, fences, resume }: AnalyticalOptions = {},
): InitialPlacement {
  const count = blocks.length;
  const sizes = [...blocks.map((block, at) => (fixed[at] ? { width: 1, height: 1 } : squareOf(block))), ...obstacles];
  const held = [...fixed, ...obstacles].flatMap((rect) =>
    rect ? Object.values(centreOf(rect)) : [undefined, undefined],
  );
  const area = sum(blocks.map(blockArea));
  const blockSide = Math.sqrt(area / count);
  const bins = binsFor(count, ANALYTICAL.binsPerBlockSide, ANALYTICAL.mostBins);
  const binArea = (die.width * die.height) / (bins * bins);
  const wires = new SmoothWires(netlist, sizes.length, die);
  const density = fences ? undefined : new DensityField(die, bins, sizes);
  const fields = (fences ?? []).map(
    (fence) =>
      new FencedField(
        fence,
        sizes,
        binsFor(fence.members.length, ANALYTICAL.fenceBinsPerSide, ANALYTICAL.mostFenceBins),
      ),
  );
  const members = indices(count).filter((block) => banded?.[block]);
  const bands = banded && new FencedField({ rect: { x: 0, y: 0, ...die }, members, obstacles: [] }, sizes, bins, true);
  const meanDegree = Math.max(1, sum(wires.degree) / count);

  const extents = Float64Array.from(sizes.flatMap(({ width, height }) => [width, height]));
  const limits = extents.map((_, at) => (at % 2 === 0 ? die.width : die.height));
  const ranges = sizes.flatMap((size, at) => AXES.map((axis) => centreRange(rules.at(at), size, die, axis)));
  const [lows, highs] = [0, 1].map((end) => Float64Array.from(ranges, (range, at) => held[at] ?? range[end]));
  const offset = (at: number): number =>
    start
      ? ANALYTICAL.orderedScatter * (start[at >> 1][at % 2 === 0 ? "x" : "y"] - 0.5)
      : ANALYTICAL.firstScatter * (random() - 0.5);
  const resumed = resume?.centres.flatMap(({ x, y }) => [x, y]);
  const first = limits.map(
    (limit, at) => held[at] ?? (resumed ? clamp(resumed[at], lows[at], highs[at]) : limit * (0.5 + offset(at))),
  );
  const firstWeight = start ? ANALYTICAL.orderedDensityWeight : ANALYTICAL.firstDensityWeight;
  const descent = new Descent(first, lows, highs, blockSide);
  const pull = new Float64Array(first.length);
  const push = new Float64Array(first.length);
  // At this weight, a mean block at the rim of an even disc of blocks is pushed as hard as all its nets could pull.
  const unitWeight = meanDegree / (((bins * bins) / count) * Math.sqrt(area));
  const spreadEnough = fences ? ANALYTICAL.spreadEnoughInFences : ANALYTICAL.spreadEnough;
  const firstStep = Math.floor((resume?.progress ?? 0) * steps);
  const earliestEnd = resume ? firstStep + ANALYTICAL.fewestResumedSteps : steps / 4;

  for (let step = firstStep; step < steps; step += isOver?.(step / steps) ? ANALYTICAL.hurriedStride : 1) {
    push.fill(0);
    let excess = density?.evaluate(descent.probe, push) ?? 0;
    for (const field of fields) excess += field.addGradient(descent.probe, push, field.binArea / binArea);
    const crowding = excess / area;
    if (crowding < spreadEnough && step > earliestEnd) break;
    bands?.addGradient(descent.probe, push, ANALYTICAL.bandWeight);
    const gamma = blockSide * geometric(ANALYTICAL.spreadGamma, ANALYTICAL.clumpedGamma, crowding);
    const weight = unitWeight * geometric(firstWeight, ANALYTICAL.lastDensityWeight, step / steps);
    wires.gradient(descent.probe, gamma, pull);
    for (let at = 0; at < pull.length; at++) {
      const block = at >> 1;
      const stiffness = (1 + wires.degree[block]) / gamma + (weight * extents[at] * extents[at ^ 1]) / binArea;
      pull[at] = (pull[at] + weight * push[at]) / stiffness;
    }
    descent.step(pull);
  }
  const { position } = descent;
  return {
    centres: blocks.map((_, block) => ({ x: position[2 * block], y: position[2 * block + 1] })),
    wirelength: wires.length(position),
  };
}

function binsFor(blockCount: number, perSide: number, most: number): number {
  return clamp(Math.round(perSide * Math.sqrt(blockCount)), ANALYTICAL.fewestBins, most);
}

/** Where the centre of a block can lie along an axis, by its region and the edges that it must touch. */
function centreRange(rules: PositionRules | undefined, size: Size, die: Size, axis: Axis): [number, number] {
  const whole = { x: 0, y: 0, ...die };
  const cage = intersection(rules?.cage ?? whole, whole);
  const half = Math.min(size[axis.extent], cage[axis.extent]) / 2;
  const low = cage[axis.start] + half;
  const high = endOf(cage, axis) - half;
  const [onLow, onHigh] = sidesAlong(axis).map((side) => rules?.edges.every((sides) => sides.includes(side)));
  return [onHigh ? high : low, onLow ? low : high];
}

/** Any block may turn later, so all count as squares here. */
function squareOf(block: Block): Size {
  const side = Math.sqrt(blockArea(block));
  return { width: side, height: side };
}

/** Accelerated gradient descent within bounds. */
class Descent {
  /** Where the next gradient is to be taken. */
  readonly probe: Float64Array;

  constructor(
    readonly position: Float64Array,
    private readonly lows: Float64Array,
    private readonly highs: Float64Array,
    private readonly longestStep: number,
  ) {
    this.probe = position.slice();
  }

  /** `direction` is the gradient divided by an estimate of the curvature. */
  step(direction: Float64Array): void {
    const { position, probe, lows, highs, longestStep } = this;
    for (let at = 0; at < position.length; at++) {
      const low = lows[at];
      const high = highs[at];
      const next = clamp(probe[at] - clamp(ANALYTICAL.stepRate * direction[at], -longestStep, longestStep), low, high);
      probe[at] = clamp(next + ANALYTICAL.momentum * (next - position[at]), low, high);
      position[at] = next;
    }
  }
}
