/** The tuning of global placement. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const ANALYTICAL = tuning({
  /** Bins along a mean block's side. A few bins a block resolve their overlaps. */
  binsPerBlockSide: 1.5,
  /** Bins along the die's side. The cap bounds the cubic cost of the transform. */
  fewestBins: 8,
  mostBins: 72,
  /** The density's pull relative to the wires', from a clump at first to even spreading at last. */
  firstDensityWeight: 0.05,
  lastDensityWeight: 3000,
  /** With this share of the area in overfull bins, the annealer does better than further spreading. */
  spreadEnough: 0.06,
  /** Wire smoothing in mean block sides: wide while blocks are clumped, so that they can pass each other. */
  clumpedGamma: 4,
  spreadGamma: 0.3,
  /** Blocks start this close to the die's centre, as a share of its size. */
  firstScatter: 0.1,
  /** The same two figures for a start that is in order already. It must not be clumped so far as to fold. */
  orderedScatter: 0.5,
  orderedDensityWeight: 0.05,
  /** The share that is taken of the step that the curvature suggests. Below 1, since the curvature is only estimated. */
  stepRate: 0.7,
  /** Nesterov's momentum, held constant because the objective keeps changing. */
  momentum: 0.93,
  /** Once its time is over, the descent takes only one step in so many. */
  hurriedStride: 6,
  /** The push on blocks that are uneven along their band, relative to that of the density. */
  bandWeight: 0.3,
});

export const FIRST_TREES = tuning({
  /** A region must be this many times as wide as its largest block, or that block would decide how all of it is packed. */
  leastWidth: 1.15,
  /** A cut may stray this far from its ideal place, as a share of the blocks, to give a large block its room. */
  mostImbalance: 0.3,
  /** How much a gap under a block counts against it, relative to its distance from where it wants to be. */
  gapWeight: 2,
  /** How much its wish to be low counts for it, on the same scale. */
  lowFirstWeight: 1.5,
  /** Another block is stacked beside a neighbour only while this share of the neighbour's height is uncovered. */
  uncoveredShare: 0.3,
});

export const SPECTRAL = tuning({
  /** Steps for each unit of the root of the number of blocks: a disturbance must cross the design a few times. */
  stepsPerRoot: 6,
  /** Above so many blocks, those steps now and then leave the order folded. They then grow with the size, up to this factor. */
  settlingBlocks: 3000,
  mostStepFactor: 3,
  /** The momentum falls short of 1 by this over that root, which damps all modes but the smoothest few alike. */
  damping: 6,
  /** Turns of the two modes that are compared, each also mirrored. */
  turnsTried: 36,
});

export const BALANCE = tuning({
  /** The share of the way that a cut goes in one batch, and how far it may go in all, as a share of what it cuts. */
  rate: 0.2,
  mostDrift: 0.03,
});
