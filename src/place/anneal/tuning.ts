/** The tuning of the annealer; `kernel/moves.ts` has that of the moves. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

/** How a run trades its wires against fitting. Temperatures and margins are in yardstick costs. */
export interface CoolingSchedule {
  /** The first is warm enough to reorder neighbours, but keeps the global placement's order. */
  readonly firstTemperature: number;
  readonly lastTemperature: number;
  /** In mean block sides: how far apart the blocks of a move may be. */
  readonly firstReach: number;
  readonly lastReach: number;
  /** What the blocks that a move shifts along the way may be hoped to save. */
  readonly screeningMargin: number;
  /** The overflow tolerated at first, as a share of the region, and the progress at which none is. */
  readonly firstTarget: number;
  readonly fitFrom: number;
  /** For an overflow of a mean block's area: the first weight, the least at the beginning and the end, and the most. */
  readonly firstWeight: number;
  readonly firstFloor: number;
  readonly lastFloor: number;
  readonly ceiling: number;
  /** Up to this progress, the cuts between regions follow their loads. */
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
  /** Fits early, and surely. A free die needs it to shrink, and so does a try after one that did not fit. */
  fitEarly: FIT_EARLY,
  /** Lets blocks pass each other for longer, and then presses as hard. */
  fitLate: FIT_LATE,
  /** Starts warmer, so that blocks can travel to the domains that suit them. */
  withDomains: { ...FIT_LATE, firstTemperature: 0.55 },
  /** Leaves overflow for the shaping of soft blocks to take up. */
  softBlocks: { ...FIT_LATE, ceiling: 6, balanceUntil: 0.97 },
  /** Leaves a little overflow for legalising to nudge away, which costs the wires less than pressing it out. */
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
  /** In place of the first, for a run from an earlier floorplan: most blocks then keep their neighbours. */
  gentleTemperature: 0.06,
  /** Global placement means little for a design of about this many blocks or fewer, so it is melted further. */
  meltingBlocks: 32,
  /** From this progress on the temperature is so many times lower, to shake off the thermal noise. */
  quenchFrom: 0.96,
  quenchFactor: 0.2,
});

/** Weights are in yardstick costs for an overflow of a mean block's area. */
export const PRESSURE = tuning({
  /** At this weight hardly a move that sticks out is kept, so a harder wall gains nothing, and the region is heated. */
  heatingFrom: 23,
  /**
   * Weights change by a factor of e to this power over a whole run. So one goes from its floor to `heatingFrom` in a
   * seventh of the run: slowly enough for the blocks to answer, and fast enough to do so several times.
   */
  tighten: 22,
  relax: -22,
  /** From this progress on a region that fits is kept fitting, so that all fit at once in the end. */
  holdFrom: 0.85,
  /** In mean block sides: what is added to the distance of every block that sticks out, or near misses would stay. */
  overflowThreshold: 0.08,
});

/** The steps that a free die, and the cuts between domains, try before each batch of moves. */
export const DIE_STEPS = tuning({
  /** As shares of a side. */
  smallest: 0.0005,
  largest: 0.05,
  perBatch: 3,
  /** A die that is still too small at the end grows by this share of a side, at most so often. */
  growth: 0.001,
  mostGrowths: 300,
});

export const KERNEL = tuning({
  /** Bins of the kernel's maps along the side of a mean block: enough to tell neighbouring blocks apart. */
  binsPerBlockSide: 2.5,
  /** A region may grow to this many times its first number of blocks. Its area holds it back long before that. */
  regionGrowth: 4,
});

export const LANES = tuning({
  /** In each lane. With fewer, too many of a block's neighbours are out of its reach in a round. */
  fewestRegions: 6,
  /** Each lane costs a copy of the memory, so the die is halved at most so many times. */
  mostHalvings: 4,
});
