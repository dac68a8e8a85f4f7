/** The lanes of loose annealing: strips of the die, each of which hands back the bodies of its blocks. */
import { clamp } from "../../base/numbers.js";
import { roundDown } from "../../base/rounding.js";
import type { KernelExports } from "./kernel-module.js";
import type { LaneWork } from "./lanes.js";
import { LANES } from "./tuning.js";

/** The settings of one stage of the cooling. Costs are in grid units of wire. */
export type LooseStage = {
  readonly temperature: number;
  /** The longest shift. */
  readonly reach: number;
  /** A move is dropped once the part of its cost that is measured first exceeds what is allowed by this much. */
  readonly screeningMargin: number;
  /** The cost of a unit of overlapping area at weight 1, and the length that is added to each overlap. */
  readonly overlapCost: number;
  readonly threshold: number;
  /** While more than this share of a block is overlapped, each visit multiplies its weight by the step, up to the heaviest. */
  readonly tolerated: number;
  readonly weightStep: number;
  readonly heaviest: number;
  /** Blocks count as overlapping until they are this far apart. */
  readonly clearance: number;
};

export type LooseRound = LooseStage & Readonly<Record<"movesPerBlock" | "width" | "height", number>>;

/** In the 32-bit words of a `Body`: the place of its lane. The words before it are what a lane changes. */
const LANE_WORD = 6;

export const looseLanes: LaneWork<LooseRound> = {
  keys: [
    "movesPerBlock",
    "width",
    "height",
    "temperature",
    "reach",
    "screeningMargin",
    "overlapCost",
    "threshold",
    "tolerated",
    "weightStep",
    "heaviest",
    "clearance",
  ],

  laneCount({ problem }) {
    const strips = Math.sqrt(problem.curves.length) / LANES.narrowestStrip;
    return 2 ** clamp(Math.floor(Math.log2(strips)), 0, LANES.mostHalvings);
  },

  anneal(kernel, { problem }, stage, lane, after) {
    kernel.setLooseMoves(stage.temperature, stage.reach, stage.screeningMargin);
    kernel.setOverlapRules(stage.overlapCost, stage.threshold, stage.tolerated, stage.weightStep, stage.heaviest);
    kernel.setClearance(roundDown(stage.clearance, problem.pitch.x), roundDown(stage.clearance, problem.pitch.y));
    kernel.annealLoose(lane, stage.movesPerBlock, stage.width, stage.height);
    const memory = new Int32Array(kernel.memory.buffer);
    copyBodies(kernel, problem.fixed, memory, after, (body) => memory[body + LANE_WORD] === lane);
  },

  adopt(kernel, { problem }, after) {
    copyBodies(kernel, problem.fixed, after, new Int32Array(kernel.memory.buffer), () => true);
    kernel.adoptBodies();
  },
};

/** Copies what a lane changes, for those bodies of movable blocks whose first word passes the test. */
function copyBodies(
  kernel: KernelExports,
  fixed: readonly unknown[],
  from: Int32Array,
  to: Int32Array,
  isWanted: (body: number) => boolean,
): void {
  const wordOf = (index: number): number => kernel.bodyAddress(index) / Int32Array.BYTES_PER_ELEMENT;
  const stride = wordOf(1) - wordOf(0);
  const end = wordOf(fixed.length - fixed.filter(Boolean).length);
  for (let body = wordOf(0); body < end; body += stride) {
    if (isWanted(body)) for (let word = body; word < body + LANE_WORD; word++) to[word] = from[word];
  }
}
