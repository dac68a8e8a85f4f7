/** The tuning of global placement. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const ANALYTICAL = tuning({
  /** Density bins along the side of a mean block. A few bins for each block are enough to see overlaps. */
  binsPerBlockSide: 1.5,
  /** The limits on the bins along the die's side. The transform takes time in the cube of their number. */
  fewestBins: 8,
  mostBins: 72,
  /** The same two figures in a fence. Those hold small cells by the thousand, which legalising spreads within a bin. */
  fenceBinsPerSide: 0.9,
  mostFenceBins: 112,
  /** The weight of density against wirelength, at the first step and at the last. Its rise spreads the blocks. */
  firstDensityWeight: 0.05,
  lastDensityWeight: 3000,
  /** Spreading stops once only this share of the blocks' area is in overfull bins. The annealer does the rest better. */
  spreadEnough: 0.06,
  /** Cells in fences count as larger than they are, to leave room, so more of them may be left in overfull bins. */
  spreadEnoughInFences: 0.1,
  /** A placement that is resumed is spread already. It gets so many steps in which to draw together again. */
  fewestResumedSteps: 30,
  /** The smoothing of wirelength, in mean block sides. It is wide at first, so that blocks can pass each other. */
  clumpedGamma: 4,
  spreadGamma: 0.3,
  /** From a random start, the blocks lie in a central box of this share of the die's width and height. */
  firstScatter: 0.1,
  /** That box and the first density weight for a spectral start. A tighter clump would destroy its order. */
  orderedScatter: 0.5,
  orderedDensityWeight: 0.05,
  /** Each step is this share of the Newton step. It is below 1, since the curvature is only estimated. */
  stepRate: 0.7,
  /** Nesterov's momentum. It is held constant because the objective keeps changing. */
  momentum: 0.93,
  /** When time has run out, the descent takes only one step in this many. */
  hurriedStride: 6,
  /** The force that spreads `banded` blocks evenly from left to right, relative to the force of density. */
  bandWeight: 0.3,
});

export const FIRST_TREES = tuning({
  /** A region must be this many times as wide as its largest block, or that block would decide how all of it is packed. */
  leastWidth: 1.15,
  /** To make room for a large block, a cut may miss its ideal place by up to this share of the blocks. */
  mostImbalance: 0.3,
  /** In choosing the next block to pack: the cost of a gap under it, relative to a sideways shift of the same length. */
  gapWeight: 2,
  /** The same for its height in the global placement. Low blocks must go first, or they would be left behind. */
  lowFirstWeight: 1.5,
  /** Blocks are stacked beside a neighbour until no more than this share of the neighbour's height is uncovered. */
  uncoveredShare: 0.3,
});

export const SPECTRAL = tuning({
  /** For n blocks there are this many times sqrt(n) steps, in which a change crosses the design a few times. */
  stepsPerRoot: 6,
  /** The steps that take the roughness out of the hop map, and the noise that parts blocks which it puts in one place. */
  mapSteps: 12,
  noise: 0.01,
  /** The momentum is 1 - damping / sqrt(n), which damps all eigenvectors alike but for the smoothest few. */
  damping: 6,
});

export const HOP_MAP = tuning({
  /** The blocks from which hops are counted: enough to lie all around the rim. */
  pivots: 24,
  /** A net on more blocks says little about how near they are, and is no hop. */
  largestNet: 8,
  /** The steps of power iteration for each axis. Axes that this cannot tell apart are about equally long. */
  powerSteps: 60,
});

export const ARRAYS = tuning({
  /** An array is tried if so many blocks, and this share of all, are equal. Annealing finds a smaller one by itself. */
  fewestBlocks: 9,
  leastShare: 0.6,
  /** On a free die, an array may be this many times as long as it is wide. */
  widestAspect: 8,
  /** So many of the best shapes are straightened, each in this many rounds of averaging and sorting. */
  shapesStraightened: 3,
  rounds: 10,
  /** The steps of averaging in the first round, for each column. The last round has one. */
  firstStepsPerColumn: 4,
});

export const GIANTS = tuning({
  /** A block is a giant if it takes this share of the die. */
  leastShare: 0.25,
  /** With fewer other blocks there is a single tree, which annealing soon rearranges around it. */
  fewestOthers: 100,
});

export const BALANCE = tuning({
  /** In each batch, a cut between regions goes this share of the way to where their loads would balance. */
  rate: 0.2,
  /** A cut stays within this distance of its first place, as a share of the rectangle that it cuts. */
  mostDrift: 0.03,
});
