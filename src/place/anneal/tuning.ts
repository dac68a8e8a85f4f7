/** The tuning of the annealer; `kernel/moves.ts` has that of the moves. For its origin, see `base/tuning.ts`. */
import type { Cooling } from "../../base/annealing.js";
import { tuning } from "../../base/tuning.js";

/**
 * How a run cools, and how soon its blocks must fit. Costs are in move costs (see `MoveScale`), and progress runs from
 * 0 to 1. The first temperature is high enough to reorder neighbours, but keeps the order of the global placement.
 */
export interface CoolingSchedule extends Cooling {
  /** How far apart the two blocks of a move may be at the start and at the end, in mean block sides. */
  readonly firstReach: number;
  readonly lastReach: number;
  /** A move is packed even if its estimate is too high by this much, since the blocks that it shifts may save that. */
  readonly screeningMargin: number;
  /** The overflow that is tolerated at first, as a share of the region's area. It shrinks to 0 by the progress `fitFrom`. */
  readonly firstTarget: number;
  readonly fitFrom: number;
  /** The cost of a mean block's area of overflow: at first, its floor at the start and the end, and its ceiling. */
  readonly firstWeight: number;
  readonly firstFloor: number;
  readonly lastFloor: number;
  readonly ceiling: number;
  /** Up to this progress, the cuts between regions move to even out their whitespace. */
  readonly balanceUntil: number;
}

const FIT_EARLY: CoolingSchedule = {
  firstTemperature: 0.36,
  lastTemperature: 0.045,
  firstReach: 6,
  lastReach: 4,
  screeningMargin: 0.14,
  firstTarget: 0.018,
  fitFrom: 0.27,
  firstWeight: 4,
  firstFloor: 0.85,
  lastFloor: 3,
  ceiling: 230,
  balanceUntil: 0,
};

const FIT_LATE: CoolingSchedule = {
  ...FIT_EARLY,
  lastTemperature: 0.052,
  firstReach: 4,
  lastReach: 2,
  screeningMargin: 0.07,
  firstTarget: 0.07,
  fitFrom: 0.7,
  firstWeight: 1.4,
  firstFloor: 0.25,
  lastFloor: 1.7,
  balanceUntil: 0.8,
};

/** All but the first come from `npm run tune`, on generated designs. */
export const COOLING_SCHEDULES = tuning({
  /** The surest to fit. It makes a free die shrink, and is used for every try after one that did not fit. */
  fitEarly: FIT_EARLY,
  /** Tolerates overflow for longer, so that blocks can pass each other, and then penalises it as heavily. */
  fitLate: FIT_LATE,
  /** Starts warmer, so that blocks can travel to the domains that suit them. */
  withDomains: { ...FIT_LATE, firstTemperature: 0.55 },
  /** Keeps the penalty low, since reshaping the soft blocks afterwards removes the overflow. */
  softBlocks: { ...FIT_LATE, ceiling: 6, balanceUntil: 0.97 },
  /** Leaves a little overflow for legalising to remove, which lengthens the wires less than a high penalty does. */
  leaveOverflow: {
    firstTemperature: 0.33,
    lastTemperature: 0.11,
    firstReach: 7,
    lastReach: 1.3,
    screeningMargin: 0.06,
    firstTarget: 0.075,
    fitFrom: 0.62,
    firstWeight: 1.6,
    firstFloor: 0.28,
    lastFloor: 1.7,
    ceiling: 5,
    balanceUntil: 0.8,
  },
});

export const COOLING = tuning({
  /** The first temperature of a run from an earlier floorplan, in move costs. Most blocks then keep their neighbours. */
  gentleTemperature: 0.06,
  /** With n blocks, the first temperature is raised by a factor of 1 + this / n: a small design can find its order anew. */
  meltingBlocks: 32,
  /** From this progress on, the temperature is multiplied by this factor, so that the run ends in a minimum. */
  quenchFrom: 0.96,
  quenchFactor: 0.2,
});

/** Weights are the cost of a mean block's area of overflow, in move costs. */
export const PRESSURE = tuning({
  /** At this weight hardly any move that overflows is kept. Above it, the region's temperature rises with the weight. */
  heatingFrom: 23,
  /**
   * Over a whole run, a weight can rise or fall by a factor of e to these powers. So it goes from its floor to
   * `heatingFrom` in a seventh of the run: slowly enough for the blocks to follow, and fast enough to do so several
   * times.
   */
  tighten: 22,
  relax: -22,
  /** From this progress on, weights only rise, so that all regions fit at the same time in the end. */
  holdFrom: 0.85,
  /** A block that sticks out counts as this many mean block sides farther out, so that tiny overflows are removed too. */
  overflowThreshold: 0.08,
});

/** The random steps that a free die, and the cuts between domains, try before each batch of moves. */
export const DIE_STEPS = tuning({
  /** The range of a step, as a share of the side that it changes. */
  smallest: 0.0005,
  largest: 0.05,
  /** The steps that the die tries. They are few, since each one packs and measures the whole design. */
  perBatch: 3,
  /** A die that is still too small at the end grows by this share of a side, at most `mostGrowths` times. */
  growth: 0.001,
  mostGrowths: 300,
});

export const KERNEL = tuning({
  /** Bins of the kernel's maps along the side of a mean block: enough to tell neighbouring blocks apart. */
  binsPerBlockSide: 2.5,
  /** A region has memory for this many times its first number of blocks. Its area is full long before that. */
  regionGrowth: 4,
});

/**
 * The schedule of loose annealing, tuned on generated designs. Costs are in move costs and lengths in mean block sides.
 * Each pair of figures is for the start and the end of the run. `LooseStage` explains them.
 */
export const LOOSE = tuning({
  /** Cold enough to keep the order of the global placement, and warm enough for blocks to turn and trade places. */
  firstTemperature: 0.1,
  lastTemperature: 0.07,
  firstReach: 0.4,
  lastReach: 0.3,
  screeningMargin: 0.2,
  /** The cost of a mean block's area of overlap. At first it is so low that blocks slip through each other. */
  firstOverlapCost: 1.5,
  lastOverlapCost: 50,
  threshold: 0.05,
  firstTolerated: 0.3,
  lastTolerated: 0.002,
  /** A weight takes some tens of visits to double, so that the blocks around it can follow. */
  weightStep: 0.02,
  heaviest: 100,
  /**
   * A row of blocks that is a hair too long for the die overlaps too little to be worth breaking up, and can never be
   * legal. So blocks keep a clearance up to this progress, and such rows then relax into it.
   */
  clearance: 0.01,
  clearanceUntil: 0.85,
});

export const LANES = tuning({
  /** The fewest regions in a lane. With fewer, too many of a block's neighbours lie in other lanes, out of its reach. */
  fewestRegions: 6,
  /** The least width of a lane of loose blocks, in blocks. Those along one of its borders stand still for the round. */
  narrowestStrip: 9,
  /** The die is halved into lanes at most this many times, since each lane costs a copy of the kernel's memory. */
  mostHalvings: 4,
});
