/** The tuning of an annealing run and its steering. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const SEARCH = tuning({
  /** With no outline, the die starts with this whitespace. */
  firstWhitespace: 0.12,
  /** In a die with more whitespace than this, packing into a corner would mislead the search about the pads. */
  packingWhitespace: 0.6,
  /** A free die starts at a random aspect up to this. With more than `fewBlocks` it starts ever nearer to square. */
  widestFirstAspect: 1.5,
  fewBlocks: 10,
  /** With fewer blocks, annealing melts the global order anyway. */
  fewestForSpectral: 64,
  /** A shorter global placement is too rough to tell the better of two starts. */
  stepsForTwoStarts: 200,
  /** In a fixed die: the fewest blocks for the patient cooling schedule and for the yielding one, and the least whitespace for that. */
  fewestToFitLate: 64,
  fewestToLeaveOverflow: 150,
  whitespaceToLeaveOverflow: 0.08,
  /** For each block. A shorter run would leave legalising more to do than it has saved. */
  movesToFitLate: 4000,
  /** In those cooling schedules, a placement that fitted is given up once the run has gone on by this much. */
  oldestFit: 0.02,
  /**
   * A move repacks its region, so its time grows with this; packing gets tighter with it too. Near this size, regions
   * pack as tightly as one large tree.
   */
  blocksPerRegion: 68,
  /** Between batches of moves the temperature, the pressure and the die are adjusted. */
  movesPerBatch: 1500,
  fewestBatches: 200,
  mostBatches: 1000,
  /** In lanes: batches between solves of the flow, and how far weights then follow. Prices jump, and weights must not. */
  batchesPerPricing: 3,
  repricingShare: 0.4,
  /** The same for the paths of gates, whose prices jump from path to path and need a longer memory. */
  pathPriceShare: 0.1,
  /** The batches that make one round when the run must hurry. */
  hurriedStride: 4,
  /** The moves for each block that a whole run makes when it must hurry: about the fewest that still fit. */
  hurriedMovesPerBlock: 1000,
  /** The factor by which each failure raises the weight of the goal that was missed. */
  retryFactor: 3,
  /** Shifters are tried from this progress on: before it the whitespace moves too much to learn from. */
  shiftersFrom: 0.4,
  /** A block's earlier place pulls with this share of its nets' pull: enough to stop drift, too little to stop gains. */
  anchorShare: 0.25,
  /** Enough for a smooth chart. */
  traceSamples: 50,
});

export const SUPPLY_CHOICE = tuning({
  /** A block has about this many neighbours, so a lone block has this many borders. */
  neighbours: 5,
  /** In the costs of such a border: what one is charged while islands are counted too, and what an island is. */
  borderShare: 0.6,
  islandCost: 5,
  /**
   * Fewer islands may cost `islandShare` x (network weight / power weight) ^ `islandExponent` of the least power, which
   * is 0.3% at the default weights. The ratio is capped, since the weight of power may be 0.
   */
  islandShare: 0.05,
  islandExponent: 1.5,
  mostNetworkRatio: 1e6,
  /** Below so many blocks the least power is found ever more exactly, which leaves up to this share more for islands. */
  easyBlocks: 100,
  easyBonus: 0.25,
  /** Factors on the cost of borders. It is steered by `borderStep` at each choice, to spend about that share. */
  firstBorder: 0.7,
  leastBorder: 0.02,
  mostBorder: 3,
  borderStep: 1.4,
  /**
   * The final supplies are the best of a few tries. Borders get dearer after a try that was affordable, and cheaper
   * after one that was not. The two factors are not inverse, so that no try repeats an earlier one.
   */
  borderRise: 2,
  borderFall: 0.4,
  /** The first surcharge on shifters when some find no room, as a share of the mean block's power, and its growth. */
  firstSurcharge: 0.005,
  surchargeGrowth: 2,
});

export const FEEDBACK = tuning({
  /** In mean block sides: wide enough that a block hardly attracts itself, narrow enough to show island borders. */
  fieldRadius: 1.5,
  /** An island is large with this many blocks and this share of its supply's, or if its supply has no larger one. */
  largeIslandBlocks: 3,
  largeIslandShare: 0.12,
  /** Centres this many block sides apart may still touch. The cost beyond is concave, as few blocks can come far. */
  touching: 1.15,
  distanceExponent: 0.55,
  /** The strengths of the two parts of a supply's field, in costs of a lone block. */
  distancePull: 2.6,
  sharePull: 3.2,
  /** In designs with fewer blocks than this, no block is far from its supply, and the pull is weaker. */
  fullPullBlocks: 120,
  /** In yardstick costs. Beyond this, a lone block is cheaper to put on another supply than to drag home. */
  strongestPull: 0.4,
  /** Shifters can use about this share of the whitespace; the rest is slivers. */
  usableWhitespace: 0.6,
  /** Detours stay short with this much whitespace for each unit of shifter area, or this share of the blocks' to spare. */
  whitespacePerShifter: 5,
  ampleWhitespace: 0.085,
});
