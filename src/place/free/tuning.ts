/** The tuning of the searches on free positions. It was set by trial on generated designs with constraints. */
import { tuning } from "../../base/tuning.js";

export const SEPARATION = tuning({
  /** In mean block sides: how much deeper than it is any overlap counts, and how far an instance looks for a place. */
  threshold: 0.08,
  reach: 5,
  /** A gentle search looks only so far at first, and as far as any once the instance has a weight of so much. */
  leastReach: 0.15,
  fullReachWeight: 300,
  /** For each move: the footprints that are tried, the present one first, and the points that each is searched from. */
  footprintsTried: 2,
  startsTried: 4,
  /** The share of the other footprints that look anywhere on the die, in case the instance is walled in. */
  jumpShare: 0.1,
  /** The share of a soft block's other footprints that span the gap which it is in. The rest stretch by up to this factor. */
  gapShare: 0.4,
  widestStretch: 1.5,
  /**
   * The factors on a pair's weight after a sweep: if it barely overlaps, if it overlaps most, and if it does not. With
   * 1.2, 2 and 0.95, half as many full dies are solved in the same time.
   */
  leastGrowth: 1.015,
  mostGrowth: 1.08,
  decay: 0.9975,
  /** Keeps the weight of a pair that can never part from drowning all others in rounding. */
  heaviest: 1e9,
});

export const REFINEMENT = tuning({
  /** The share of moves that swap a block with the nearest of so many others. */
  swapShare: 0.3,
  swapCandidates: 4,
  /** The shares of moves that change the footprint too, and that aim at a pin of one of the block's nets. */
  footprintShare: 0.3,
  jumpShare: 0.3,
  /** In mean block sides: how far a move strays from its aim. */
  leastReach: 0.05,
  mostReach: 2,
});

export const SHAPING = tuning({
  rounds: 40,
  stepsPerRound: 60,
  /** In mean block sides: blocks farther apart cannot meet within a round; and the smoothing of the longest paths. */
  reach: 1,
  firstSmoothing: 0.03,
  lastSmoothing: 0.001,
  /** The most that a side changes in one step. Longer steps would jump over the smoothing. */
  stepShare: 0.25,
  /** How fast the balance between width and height follows their excess, and how much all blocks lean with it at once. */
  widthCostRate: 2,
  commonShare: 0.3,
  /** A block with less than this share of the mean one's part in the paths hardly changes. */
  idleShare: 0.1,
});
