/** The tuning of effort, the objective and preparation. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

/** What each effort spends on a design of some hundred blocks. `Workload` explains the keys. */
export const PRESETS = tuning({
  quick: {
    restarts: 1,
    movesPerBlock: 1500,
    globalSteps: 120,
    reassignments: 5,
    assignment: { rounds: 1, sweeps: 600 },
    slides: 1,
  },
  normal: {
    restarts: 1,
    movesPerBlock: 22_000,
    globalSteps: 500,
    reassignments: 20,
    assignment: { rounds: 2, sweeps: 800 },
    slides: 2,
  },
  thorough: {
    restarts: 4,
    movesPerBlock: 80_000,
    globalSteps: 1000,
    reassignments: 40,
    assignment: { rounds: 4, sweeps: 3000 },
    slides: 3,
  },
});

export const WORKLOAD = tuning({
  /**
   * A small design freezes early and by chance, so several short runs beat one long one. It gets as many as fit into
   * this number of blocks, up to the most.
   */
  smallDesign: 120,
  mostShortRuns: 10,
  mostRestarts: 16,
  /** A factor on the moves of a single long run with domains, to which blocks must travel. It saves 2% of the power. */
  domainMoves: 2,
  /** The same factor with more domains than supplies, where there are more borders to cross. */
  manyDomainMoves: 2.5,
  /** The restarts under a limit on islands, where runs differ by 2% in power, by where the few islands happen to form. */
  islandRestarts: 2,
  /** Each of n short runs gets 1 / n ^ this of the moves of one long run, so together they make a few more. */
  sharingExponent: 0.9,
  /** At normal effort on a free die, chance decides most. These are a factor on the runs there, and their exponent. */
  freeRunFactor: 1.25,
  freeSharingExponent: 0.4,
  /** Cooling needs some moves, so a smaller design counts as this many blocks. The second is for a free die. */
  fewestBlocks: 20,
  fewestFreeBlocks: 12,
  /** With fewer blocks than this, supplies settle sooner, and the sweeps of an assignment shrink in proportion. */
  fullSweepsBlocks: 30,
  /** A move takes time in proportion to its blocks' pins. With more pins a block than this, there are fewer moves. */
  usualPins: 16,
  /** Above this many blocks chance evens out, so supplies and sliding get less effort, down to this share. */
  largeDesign: 800,
  leastBulkShare: 0.3,
  /** The time that this saves goes into up to this many times the moves, which lanes can make side by side. */
  laneMoves: 1.2,
  /** Those extra moves end at this many blocks, where a plan takes minutes anyway. */
  hugeDesign: 13_000,
  /** Extra rounds of assignment with clocks. Few blocks share a short stage's slack, so chance decides more. */
  clockedRounds: 2,
  /** The sweeps of each assignment during annealing, and the tries at fewer islands after it. Large designs get fewer. */
  inLoopSweeps: 200,
  islandTries: 3,
  /** Under a limit on islands a choice takes one assignment in place of two, so that one gets this many times the sweeps. */
  islandSweeps: 2,
});

/** Gates are slow to time. They get these shares of the sweeps and reassignments, and one try at fewer islands. */
export const GATE_WORKLOAD = tuning({ sweepShare: 0.2, reassignmentShare: 0.2, islandTries: 1 });

export const OBJECTIVE = tuning({
  /** How much the other terms resist a block's move, relative to wirelength. The weighted sum is held fixed. */
  otherTermsStiffness: 0.1,
  /** A detour of this many mean block sides costs as much as a shifter that found no place. */
  detourLikeUnplaced: 3,
  /** The least weight of power and of detours, so that neither is wasted when the user sets its weight to 0. */
  leastWeight: 1e-3,
  /** Supply assignment typically ends near this share of the power at the highest supply. It scales the power term. */
  typicalPowerShare: 0.5,
  /** A factor on the weight of power with domains or few islands, where timing closure cannot save much more. */
  confinedPowerEmphasis: 1.3,
  /** Being 1% late costs this many percent of the power at the highest supply: twice what the alpha-power law would save. */
  latenessInPower: 5,
  /** Lateness costs at least so much that the wires of a late path together weigh this share of all wires. */
  latenessInWires: 0.4,
  /** When finished floorplans are compared, islands weigh this many times more than in the search. */
  scatterEmphasis: 4,
  /** The same factor for area, in which restarts differ more by chance than by what they gained with it. */
  areaEmphasis: 1.5,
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
