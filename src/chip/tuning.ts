/** The tuning of placing a chip. For its origin, see `base/tuning.ts`; the trials were on three open cores. */
import { tuning } from "../base/tuning.js";

/** By effort: the rounds of optimisation in each stage, the steps of a global placement, and the detailed moves for each cell. */
export const CHIP_EFFORTS = tuning({
  quick: { rounds: 2, supplyRounds: 9, globalSteps: 250, movesPerCell: 30 },
  normal: { rounds: 3, supplyRounds: 21, globalSteps: 400, movesPerCell: 120 },
  thorough: { rounds: 10, supplyRounds: 48, globalSteps: 1000, movesPerCell: 1200 },
});

/** Everything is priced in power. Each of these is the per cent of the power that one per cent of something else counts as. */
export const WORTH = tuning({
  area: 0.25,
  /** That doubles once the cells have grown by this share, or by this share of what a given die has to spare, if it is less. */
  usualGrowth: 0.06,
  shareOfSpare: 0.3,
  leastGrowth: 0.005,
  /** On top of the power that wires take, since they must also be routed. */
  wire: 0.06,
  /** A faster chip lets one supply be turned down. By the alpha-power law, this is about what that saves. */
  speed: 0.5,
});

export const MULTIPLIERS = tuning({
  /** A multiplier changes by this many times its slack, as a share of the cycle time, in logarithms. */
  step: 7,
  /** The limits on that: up, down at an end, and down for an arc's share. What was late once is soon late again. */
  mostChange: 0.7,
  mostFall: 0.1,
  shareFall: 0.2,
  /** No arc gets less of its node's flow, and no end less of the mean flow, so that each can come back soon. */
  leastShare: 3e-3,
  /** In repair, a late end's multiplier grows at least by this much, in logarithms. */
  repairGrowth: 0.3,
  /** They start out even, and are moved so many times before anything is decided by them. */
  firstUpdates: 6,
  /** What is late gets at once this share of the first flow, or of its node's. It would take many rounds to grow to that. */
  lateShare: 0.3,
  /** A chip that is to be as fast as pays aims at a period that is shorter by this share. */
  ambition: 0.02,
  /** One change may use up this share of the slack where it is made, since others on the same path may do so too. */
  slackShare: 0.4,
  /** Where there is no slack, it may still take this share of the cycle time. */
  leeway: 0.001,
  /** Time is worth at most so many times `WORTH.speed`. A goal that is out of reach would otherwise fill the die with buffers. */
  mostWorth: 40,
});

export const REPEATERS = tuning({
  /** The ways to drive a part of a net that are kept. More gain next to nothing. */
  mostOptions: 4,
  /** Loads are split by criticality, and not by place, if the critical ones have this much more of the price than of the count. */
  criticalSurplus: 0.5,
  /** A tree is replaced only by one that costs this share less, which ends the swings. */
  inertia: 0.04,
  /** A buffer is always tried for a load that is this share of what the limits let the driver have. */
  leastShareOfLimit: 0.4,
  /** Otherwise none is tried for less than this share of a signal's pin loads. */
  sliver: 0.1,
  /** A library may have dozens of buffers. So many are used, from the weakest to the strongest. */
  mostBufferTypes: 5,
});

export const LIMIT_PRICES = tuning({
  /** Slews and loads aim at this share of their limits, since cells still move. */
  aim: 0.85,
  /** Passing that by a whole limit costs as much as the area of so many mean cells. */
  fine: 400,
});

export const SIZING = tuning({
  /** A cell changes only for this share of its cost. */
  inertia: 0.02,
  /** About what a setup time grows by with the slew of its data. */
  setupPerSlew: 0.25,
  /** The same for the delay of the cells that a net drives. */
  delayPerSlew: 0.4,
});

export const SUPPLIES = tuning({
  /** Supplies are chosen for clusters of about so many cells, and for at most so many clusters. */
  clusterCells: 8,
  mostClusters: 8000,
  /** Slacks that differ by this share of the cycle time halve the pull between two clusters, and so does this distance, in die sides. */
  slackScale: 0.05,
  distanceScale: 0.05,
  /** Until there are domains, a wire from one supply to another is expected to grow by this share of the die's side. */
  hop: 0.25,
  /** The multipliers' step in the first round and in the last. */
  firstStep: 6,
  lastStep: 2,
  /** In the last rounds a cluster moves only for this share of its power. */
  inertia: 0.03,
  /** Once there are domains, a cluster goes lower only if its slack is so many times the delay that it would add. */
  slackFactor: 3,
  /** A supply with a smaller share of the cells is not worth a domain and a grid. */
  leastShare: 0.03,
  /**
   * The most that time is worth in the first of the stages below, and the factor on that for each further one. Prices can
   * rise faster than buffers follow, and would then send far more cells up than timing needs.
   */
  firstWorth: 3,
  worthGrowth: 2,
  /** The most times that cells are placed in their domains and supplies are chosen again. It ends once the chip is in time. */
  stages: 3,
  /** A first choice that is late by this share of the cycle time pays twice the usual worth of time for that. */
  tolerableLateness: 0.05,
  /** From this progress on, the first choice settles: it keeps within the slack, and to the supplies that are worth a domain. */
  guardedFrom: 0.5,
  /** It then ends after so many rounds that have not lowered its cost by this share. */
  patience: 4,
  leastGain: 0.005,
  /** Buffers follow the supplies after so many rounds, since they need a new timing graph. */
  roundsPerRebuffering: 3,
  /** At most so many supplies are tried as the lowest, and so many are used. */
  mostLowests: 4,
  mostSupplies: 5,
  /** If timing cannot be closed on a first choice, the next best is tried, up to so many in all. */
  mostChoices: 3,
});

export const PLACING = tuning({
  /** Cells crowd together to this much more than the mean density, up to the most. The rest is room for later buffers. */
  crowding: 0.1,
  mostDensity: 0.97,
  /** How far into its steps a global placement is resumed: after cells have changed their domains, and otherwise. */
  reordering: 0.3,
  refining: 0.5,
  /** A net's weight is at most so many times that of a plain one. */
  heaviest: 25,
  /** The weights grow with the worth of time up to this worth. */
  fullyWeighedWorth: 3,
  /** What the net before a shifter weighs more. */
  shifterPull: 2,
  /** A net on more cells than this will get a tree of buffers, whose wires are longer than its half perimeter. */
  treeFanout: 8,
  /** A free die has this share of area to spare, for the cells that closing timing adds. */
  allowance: 0.01,
  /** So many nets are enough to compare the ways to cut a die, and so many of those ways are enough. */
  sampledNets: 6000,
  sampledSlicings: 600,
  /** A free die grows at most so many times to make up for the gaps between its supplies. */
  mostGrowths: 8,
  /** It grows by at most this factor each time, and by that if its tiles do not fit at all. */
  blindGrowth: 1.3,
  /** Stripes are tried for up to so many domains. */
  mostStripedDomains: 6,
  /** Placing the cells again takes back much of what drawing them into rectangles adds to their wires. This share lasts. */
  lastingStretch: 0.5,
  /** The times that a chip on one supply is placed again with the weights that timing gives. */
  singleStages: 2,
  /** At first it tries a supply on which it is late by up to this factor, since it has not yet been tuned for that one. */
  hopefulLateness: 1.25,
  /** In row heights: the least width and height of a domain, and the shortest row. A power grid must cross each. */
  leastDomain: 6,
  shortestRow: 4,
  /** Detailed placement, in mean lengths of a net and in row heights. It is cold, since the global order is good. */
  firstTemperature: 0.12,
  lastTemperature: 0.02,
  firstReach: 4,
  lastReach: 2,
  stages: 20,
  /** In row heights: the most that the mean length counts as, since moves are short however long the nets are. */
  longestUnit: 6,
  /** The cells around a gap of one site get so many moves each, at this temperature in row heights, at most so many times. */
  stirsPerCell: 6,
  stirringTemperature: 1.5,
  mostStirrings: 20,
});

export const CLOSING = tuning({
  /** The share of the cycle time that is held back until the cells are legal, as legalising lengthens some wires. */
  margin: 0.015,
  /** The most rounds of repair on legal cells, and the share of the detailed moves that each gets. */
  mostRounds: 16,
  movesShare: 0.06,
  /** In repair, a tree or a cell changes only for this share of its cost, so that what is in time stays as it is. */
  inertia: 0.1,
  /** Repair gives up after so many rounds that have not shortened the period. */
  patience: 5,
  /** If it gives up, supplies are chosen again for a shorter cycle, at most so many times. */
  mostRetries: 1,
  /** Another run gets another placement, so the advice is this share above the best period that was reached. */
  adviceMargin: 0.03,
});

/** After these shares of a time limit, each kind of work does only what a legal result needs. */
export const TIME_SHARES = tuning({
  oneSupply: 0.3,
  globalPlacement: 0.5,
  /** Several supplies are not even tried after the first of these. */
  beginningSeveral: 0.45,
  firstSupplies: 0.55,
  severalSupplies: 0.75,
  detailedPlacement: 0.85,
});

export const PROGRESS = tuning({
  /** About how long each step takes, in rounds of improving. */
  work: { global: 1.5, legal: 2, improving: 1, supplies: 0.5, repair: 1.2 },
  /** Beyond this share, the progress that is shown slows down. */
  linearUpTo: 0.9,
});
