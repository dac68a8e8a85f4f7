/** The tuning of the searches on free positions. It was set by trial on generated designs with constraints. */
import { tuning } from "../../base/tuning.js";

export const SEPARATION = tuning({
  /** Every overlap counts as this many mean block sides deeper than it is, so that tiny ones are removed too. */
  threshold: 0.08,
  /** Blocks that must abut share this much of the shortest of their sides, so that a rail can pass between them. */
  contactShare: 0.1,
  /** How far an instance looks for a better place, in mean block sides. */
  reach: 5,
  /** A gentle search looks only `leastReach` far at first, and the full reach once an overlap weighs `fullReachWeight`. */
  leastReach: 0.15,
  fullReachWeight: 300,
  /** Each move tries this many footprints, the present one first, and searches for each from this many points. */
  footprintsTried: 2,
  startsTried: 4,
  /** The chance that another footprint is tried anywhere on the die, in case the instance is walled in. */
  jumpShare: 0.1,
  /** The chance that a soft block tries the shape that fills its gap. If not, it stretches by up to 1 + `widestStretch`. */
  gapShare: 0.4,
  widestStretch: 1.5,
  /**
   * The factors on a pair's weight after a sweep: if it barely overlaps, if it overlaps most, and if it does not. With
   * 1.2, 2 and 0.95, half as many full dies are solved in the same time.
   */
  leastGrowth: 1.015,
  mostGrowth: 1.08,
  decay: 0.9975,
  /** The largest weight. A pair that can never part would otherwise drown all others in rounding errors. */
  heaviest: 1e9,
});

export const REFINEMENT = tuning({
  /** The share of moves that are swaps. The partner is the nearest of `swapCandidates` random blocks. */
  swapShare: 0.3,
  swapCandidates: 4,
  /** The chance that a moved block also changes its orientation or shape. */
  footprintShare: 0.3,
  /** The chance that a shift aims at a pin on one of the block's nets, and not at the block's present place. */
  jumpShare: 0.3,
  /** A shift misses its aim by a random distance, whose limit lies between these two, in mean block sides. */
  leastReach: 0.05,
  mostReach: 2,
});

export const PENALTY = tuning({
  /** A gap in a group costs as much as an overlap of that width, and of this many mean block sides in length. */
  gapShare: 0.5,
  /** In each step the weight of a gross fault grows by this share, and what any weight has above 1 decays by that one. */
  growth: 0.15,
  decay: 0.02,
  /** An overlap is gross if it covers this share of the smaller of the two. */
  grossOverlap: 0.25,
  /** The largest weight. A fault that can never be mended would otherwise drown all others. */
  heaviest: 1e4,
  /** Moves aim at the blocks that lie within this many mean block sides. */
  neighbourGap: 0.25,
});

export const REARRANGING_MOVES = tuning({
  /** Shares of all moves. The rest put a block on top of another, in the hope that the others make way. */
  step: 0.24,
  snap: 0.33,
  swap: 0.22,
  exchange: 0.04,
  recut: 0.11,
  turn: 0.03,
  /** The share of a soft block's snaps that move one edge, and not the whole block. */
  stretching: 0.6,
  /** The share of swaps whose partner may lie anywhere. It is the best match in area among so many blocks. */
  farPartner: 0.3,
  farCandidates: 3,
});

export const SHAPING = tuning({
  /** Each round takes `stepsPerRound` gradient steps on the widths, and then packs the blocks. A fit ends the rounds. */
  rounds: 40,
  stepsPerRound: 60,
  /** Blocks that are more than this many mean block sides apart cannot meet within a round, and get no constraint. */
  reach: 1,
  /** The smoothing of the longest paths in the first round and the last, in mean block sides. */
  firstSmoothing: 0.03,
  lastSmoothing: 0.001,
  /** A side changes by about this share of the smoothing in one step. Longer steps would overshoot. */
  stepShare: 0.25,
  /** While the layout is more too wide than too tall, the cost of width rises at this rate times the difference. */
  widthCostRate: 2,
  /** That difference also narrows all blocks alike, by up to this share of a step. */
  commonShare: 0.3,
  /** A block whose part in the longest paths is below this share of the mean block's hardly changes. */
  idleShare: 0.1,
});

export const SKYLINE = tuning({
  /** A gap chooses among so many rows of mean blocks. With more, the packing is denser and blocks move farther. */
  rowsAhead: 5,
  /**
   * Each attempt packs more surely than the one before, and moves blocks farther. A gap is given up rather than filled
   * from beyond `reach` mean block sides. A block queues as if it lay lower by `headStart` times its height.
   */
  attempts: [
    { reach: 3, headStart: 0.1 },
    { reach: 6, headStart: 0.5 },
    { reach: 12, headStart: 2 },
    { reach: Infinity, headStart: 0.01 },
    { reach: Infinity, headStart: 1 },
    { reach: Infinity, headStart: 8 },
  ],
  /** What is left of a gap is lost if it is narrower than this, in mean block sides. A wider rest loses `laterSliver`. */
  narrowestGap: 0.6,
  laterSliver: 0.15,
  /** These are weighed against the distance that a block moves: the width that is lost, and the step beside the block. */
  sliverCost: 8,
  ledgeCost: 2,
  /** Wide blocks go first, so that narrow ones are left for narrow gaps. */
  sizeBonus: 4,
});
