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
  /** In a single long run, blocks must also travel to their domains. So many times the moves save 2% of the power. */
  domainMoves: 2,
  /** With more domains than supplies there are more borders to cross. */
  manyDomainMoves: 2.5,
  /** Under a limit on islands, runs differ by 2% in power, by where the few islands happen to form. */
  islandRestarts: 2,
  /** Each of n short runs gets n to the minus this of the moves: together, a few more than one long run would have. */
  sharingExponent: 0.9,
  /** At normal effort on a free die, where chance decides most, there are so many times the runs, with more moves each. */
  freeRunFactor: 1.25,
  freeSharingExponent: 0.4,
  /** Cooling needs some moves at each temperature, so fewer blocks than this count as this many; with many runs on a free die, as fewer. */
  fewestBlocks: 20,
  fewestFreeBlocks: 12,
  /** With fewer blocks than this, supplies settle in fewer sweeps too. */
  fullSweepsBlocks: 30,
  /** A move takes time in proportion to its blocks' pins. With more pins a block than this, there are fewer moves. */
  usualPins: 16,
  /** Above so many blocks, chance evens out over the design, and supplies are chosen less often and in fewer sweeps. */
  largeDesign: 800,
  leastBulkShare: 0.3,
  /** What that saves goes into so many times the moves, which run side by side. */
  laneMoves: 1.2,
  /** The extra moves end at so many blocks, where a plan takes minutes anyway. */
  hugeDesign: 13_000,
  /** In a short stage few blocks share the slack, and chance decides more. So clocks get so many more rounds of assignment. */
  clockedRounds: 2,
  /** In full: the sweeps of each assignment while annealing, and the tries at fewer islands after it. */
  inLoopSweeps: 200,
  islandTries: 3,
  /** Under a limit on islands a choice takes one assignment in place of two, so that one gets so many times the sweeps. */
  islandSweeps: 2,
});

/** For gates: the shares that are left of the sweeps and of the choices while annealing, and the tries at fewer islands. */
export const GATE_WORKLOAD = tuning({ sweepShare: 0.2, reassignmentShare: 0.2, islandTries: 1 });

export const OBJECTIVE = tuning({
  /** How much the other terms, next to wirelength, resist the move of one block. The temperature follows the sum. */
  otherTermsStiffness: 0.1,
  /** In mean block sides: a shifter this far off its wire is as bad as one without a place. */
  detourLikeUnplaced: 3,
  /** Power and detours are never quite free, so that they are not wasted when their weights are 0. */
  leastWeight: 1e-3,
  /** Supply assignment typically ends near this share of the power at the highest supply. */
  typicalPowerShare: 0.5,
  /** In domains or few islands a block must travel against its wires to save power, and closure cannot make up for it. */
  confinedPowerEmphasis: 1.3,
  /** 1% of lateness costs this many percent of the top power: twice what the alpha-power law gives for that time. */
  latenessInPower: 5,
  /** Or, if that is more, the wires of a late path together weigh this share of all wires. */
  latenessInWires: 0.4,
  /** Between finished floorplans islands count this many times more than in the search, where moves have other costs. */
  scatterEmphasis: 4,
  /** So does area, for which runs differ more by chance than by what they bought with it. */
  areaEmphasis: 1.5,
  /** A finished floorplan has no unplaced shifters; its ILO times this stands in for them. */
  iloEmphasis: 10,
});

export const PREPARATION = tuning({
  /** Constraints that name places need a die to name them in. With a free outline, these whitespaces are tried in turn. */
  trialWhitespaces: [0.12, 0.2, 0.32, 0.5, 1, 3],
  /** Up to this many supplies have at most 35 subsets of one size, and all are tried. */
  fewSupplies: 7,
  /** For each subset: only their order matters. */
  trialEffort: { rounds: 1, sweeps: 200 },
});

export const PACE = tuning({
  /** Of the time that a run has, annealing may use these shares at its beginning and by its end. Closure has the rest. */
  firstShare: 0.15,
  lastShare: 0.6,
  /** After these shares, the global placement is taken as it is, nothing more slides, and no more supplies are tried. */
  globalShare: 0.15,
  slidingShare: 0.75,
  mixingShare: 0.95,
  /** Milliseconds between turns of the event loop: soon enough for Ctrl-C and a progress bar, and too rare to cost. */
  yieldInterval: 50,
});
