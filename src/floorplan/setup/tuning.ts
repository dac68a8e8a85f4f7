/** The tuning of effort, the objective and preparation. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

/**
 * What each effort spends on a design of some hundred blocks. `Workload` explains the keys. Domains need more: there are
 * two kinds of start to compare, and blocks must travel to the domains that suit them. On one supply, the
 * time that choosing supplies would take goes to moves.
 */
export const PRESETS = tuning({
  quick: {
    restarts: 1,
    domainRestarts: 1,
    movesPerBlock: { oneSupply: 1500, islands: 1500, domains: 1500 },
    globalSteps: 120,
    reassignments: 5,
    assignment: { rounds: 1, sweeps: 600 },
    slides: 1,
  },
  normal: {
    restarts: 1,
    domainRestarts: 2,
    movesPerBlock: { oneSupply: 22_000, islands: 15_000, domains: 30_000 },
    globalSteps: 500,
    reassignments: 20,
    assignment: { rounds: 2, sweeps: 800 },
    slides: 2,
  },
  thorough: {
    restarts: 4,
    domainRestarts: 4,
    movesPerBlock: { oneSupply: 80_000, islands: 80_000, domains: 80_000 },
    globalSteps: 1000,
    reassignments: 40,
    assignment: { rounds: 4, sweeps: 3000 },
    slides: 3,
  },
});

export const WORKLOAD = tuning({
  /**
   * A design gets as many short runs as it fits into `runBlocks`, up to the most, and at least the moves of `fewestBlocks`.
   * With domains, chance decides more, so there are more and shorter runs. Blocks of cells are slow to time, and get one.
   */
  usual: { runBlocks: 100, fewestBlocks: 100 },
  domains: { runBlocks: 160, fewestBlocks: 50 },
  cells: { runBlocks: 1, fewestBlocks: 20 },
  mostShortRuns: 10,
  /** With `network=0` nothing but power counts, so each run chooses supplies in full, in this many rounds. */
  leastPowerRounds: 4,
  /** A move takes time in proportion to its blocks' pins. With more pins a block than this, there are fewer moves. */
  usualPins: 16,
  /** Above this many blocks, supplies and sliding get less, down to this share. So do gates, which are slow to time. */
  largeDesign: 800,
  leastShare: 0.25,
});

export const OBJECTIVE = tuning({
  /** How much the other terms resist a block's move, relative to wirelength. The weighted sum is held fixed. */
  otherTermsStiffness: 0.1,
  /** A detour of this many mean block sides costs as much as a shifter that found no place. */
  detourLikeUnplaced: 0.5,
  /** The least weight of power and of detours, so that neither is wasted when the user sets its weight to 0. */
  leastWeight: 1e-3,
  /** The power term is scaled by this share of the power at the highest supply, which is about what a loose plan keeps. */
  typicalPowerShare: 0.34,
  /** Being 1% late costs this many percent of the power at the highest supply: twice what the alpha-power law would save. */
  latenessInPower: 5,
  /** Lateness costs at least so much that the wires of a late path together weigh this share of all wires. */
  latenessInWires: 0.4,
  /** When finished floorplans are compared, islands weigh this many times more than in the search. */
  scatterEmphasis: 4,
  /** The dead space that n blocks can usually be packed with is the first of these and the second over n. */
  usualDeadSpace: 0.092,
  fewBlocksDeadSpace: 0.12,
  /** Beyond it, this share of the area counts so many times extra. */
  excessWidth: 0.04,
  excessEmphasis: 5,
  /** A finished floorplan has no unplaced shifters, so their weight goes to its wirelength overhead (ILO), times this. */
  iloEmphasis: 10,
});

export const PREPARATION = tuning({
  /** Constraints that name places need a die to name them in. With a free outline, these whitespaces are tried in turn. */
  trialWhitespaces: [0.12, 0.2, 0.32, 0.5, 1, 3],
  /** Up to this many supplies have at most 35 subsets of one size, and all are tried. */
  fewSupplies: 7,
  /** The effort of the supply assignment for each subset. It is low, since only their ranking matters. */
  trialEffort: { rounds: 1, sweeps: 200 },
});

export const PACE = tuning({
  /** Annealing hurries if it has used more of a run's time than this, at its start and at its end. */
  firstShare: 0.15,
  lastShare: 0.6,
  /** Annealing skips batches if it is this much further behind, and legalising then packs the blocks anew. */
  hopelessLag: 0.05,
  /** That needs so many blocks and so much whitespace. Fewer blocks are annealed in no time, and pack less well. */
  fewestToRepack: 400,
  whitespaceToRepack: 0.08,
  /** After these shares of the time, global placement hurries, sliding stops, and no more mixed supplies are tried. */
  globalShare: 0.15,
  slidingShare: 0.75,
  mixingShare: 0.85,
  /** Milliseconds between turns of the event loop: soon enough for Ctrl-C and a progress bar, and too rare to cost. */
  yieldInterval: 50,
  /** After a signal, a run has so many milliseconds to wind up in, and this share of the time that it has had so far. */
  leastWindUp: 4000,
  windUpShare: 0.15,
});

/** How the progress that is shown is shared out. The shares are roughly those of the time, in designs of 1,000 blocks. */
export const PROGRESS = tuning({
  /** The share of a restart that is done after each of its stages. */
  placed: 0.08,
  annealed: 0.62,
  legalised: 0.74,
  spread: 0.78,
  /** The share of legalising that shaping takes, and of timing closure that the first slide does. */
  shaping: 0.5,
  firstSlide: 0.35,
  /** Nobody knows whether another round of restarts will follow, so each takes this share of what is left. */
  round: 0.9,
});
