/** The tuning of an annealing run and its steering. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const SEARCH = tuning({
  /** A free die starts with this whitespace, as a share of the blocks' area. */
  firstWhitespace: 0.12,
  /** Annealing expects a free die to grow by this share, when gaps are opened for the shifters. */
  shifterRoom: 0.005,
  /** The most whitespace in the packing area. With more, blocks packed into its corner would lie far from their pads. */
  packingWhitespace: 0.6,
  /** A free die starts at a random aspect ratio of up to this. Above `fewBlocks` blocks, it starts ever nearer to square. */
  widestFirstAspect: 1.5,
  fewBlocks: 10,
  /** The fewest blocks for a spectral start. In a smaller design, annealing rearranges the global order anyway. */
  fewestForSpectral: 64,
  /** The fewest steps of global placement at which two starts are compared. Shorter runs are too rough to rank. */
  stepsForTwoStarts: 200,
  /** The fewest blocks, and moves per block, for the schedule `fitLate`. With fewer, legalising undoes what it gained. */
  fewestToFitLate: 64,
  movesToFitLate: 4000,
  /** The fewest blocks and the least share of whitespace for `leaveOverflow`: legalising needs room to push blocks into. */
  fewestToLeaveOverflow: 150,
  whitespaceToLeaveOverflow: 0.08,
  /** In the area of mean blocks: the overflow that legalising can be trusted with in such a design, on a free die. */
  traceOfOverflow: 1,
  /** In a fixed die, except under `fitEarly`, a placement that fitted is forgotten after this share of the run, as later ones are better. */
  oldestFit: 0.02,
  /** Blocks in a region. Small regions repack faster after a move; this size packs as tightly as one large tree. */
  blocksPerRegion: 68,
  /** The temperature, the penalty on overflow and the die are adjusted between batches of about this many moves. */
  movesPerBatch: 1500,
  /** The limits on the batches in a run: enough to cool smoothly, and few enough that adjusting takes little time. */
  fewestBatches: 150,
  mostBatches: 1000,
  /** From this progress on, the flow is solved again for each move that is kept. Before, it is once for each batch. */
  confirmsFrom: 0.7,
  /** With lanes, the flow is solved once in this many batches. */
  batchesPerPricing: 3,
  /** Net weights then go this share of the way to the new prices, which jump from one solve to the next. */
  repricingShare: 0.4,
  /** The same share for a gate-level design. It is lower, since there prices jump from path to path. */
  pathPriceShare: 0.1,
  /** When time is short, this many batches are merged into one round of lanes. */
  hurriedStride: 4,
  /** When time is short, a run is cut to this many moves per block, which is about the fewest that still fit. */
  hurriedMovesPerBlock: 1000,
  /** Each failed try multiplies the weight of the goal that it missed, fitting or timing, by this. */
  retryFactor: 3,
  /** Trial shifters are placed after this share of the run. Before that, the whitespace moves too much to learn from. */
  shiftersFrom: 0.4,
  /** A block's earlier place pulls with this share of its nets' pull: enough to stop drift, too little to stop gains. */
  anchorShare: 0.25,
  /** A group that must abut is held by a net of this many times a block's nets, times the root of its size. */
  groupShare: 1,
  /** The points in the trace of a run, which are enough for a smooth chart. */
  traceSamples: 50,
});

export const LOOSE_SEARCH = tuning({
  /** From this many movable blocks on, loose ones give far shorter wires than trees, at any effort. */
  largeDesign: 400,
  /** Short rows jam more easily. So fewer blocks, down to this number, need a fixed die and this many moves each. */
  fewestBlocks: 250,
  longRun: 10_000,
  /** The least share of whitespace in which loose blocks part, and the share that a free die starts with. */
  leastWhitespace: 0.07,
  freeWhitespace: 0.095,
  /** The rounds of lanes in a run: enough to cool smoothly, and to move the borders between lanes often. */
  rounds: 150,
  /** Up to so many rounds are made while more than this share of the blocks' area overlaps, which may be a jam. */
  mostRounds: 250,
  overlapLeft: 0.00003,
});

export const SUPPLY_CHOICE = tuning({
  /** While the placement still moves, supplies need only be roughly right. */
  whileAnnealing: { rounds: 1, sweeps: 40 },
  /** Under a limit, no island can be added to take up slack, so whole islands must change shape. That takes longer. */
  underIslandLimit: { rounds: 1, sweeps: 200 },
  /** A plan aims at this many times the cube root of its blocks in islands. More would save under 2% of the power. */
  islandsByRoot: 1.75,
  /** An island beyond that aim must save this share of the power on the highest supply, divided by the aim. */
  excessShare: 0.05,
  /** In units of `Rates.loneBlock`: what any island costs, and a pair of neighbouring blocks on different supplies. */
  toll: 0.3,
  border: 0.05,
  /** When shifters find no room, each is charged this share of the mean block's power, and twice that each further time. */
  firstSurcharge: 0.005,
  surchargeGrowth: 2,
});

export const FEEDBACK = tuning({
  /** The fields' smoothing, in mean block sides. At this width a block hardly attracts itself, but borders show. */
  fieldRadius: 1.5,
  /** Trial shifters are placed after one in this many choices of supplies. Their detours change slowly. */
  choicesPerTrial: 4,
  /** An island attracts blocks if it has this many blocks and this share of those on its supply, or if it is the largest. */
  largeIslandBlocks: 3,
  largeIslandShare: 0.12,
  /** A block within this many mean block sides of an island's block may touch it, and pays nothing for the distance. */
  touching: 1.15,
  /** The cost grows with this power of the further distance. It is below 1, since few blocks can travel far. */
  distanceExponent: 0.55,
  /** The cost of that distance, and the reward for neighbours on the same supply, as multiples of `Rates.loneBlock`. */
  distancePull: 2.6,
  sharePull: 3.2,
  /** With fewer blocks than this, no block is far from its supply, and both are scaled down. */
  fullPullBlocks: 120,
  /** The cap on that rate, in move costs. Beyond it, changing a block's supply is cheaper than dragging it to an island. */
  strongestPull: 0.4,
  /** Shifters can use about this share of the whitespace; the rest is slivers. */
  usableWhitespace: 0.6,
  /** To keep detours short, a free die aims at whitespace of this many times the shifters' area. */
  whitespacePerShifter: 5,
  /** What it keeps beyond the shifters' area is at most this share of the blocks' area, as more would not shorten them. */
  ampleWhitespace: 0.085,
});
