/** The tuning of rearranging, legalising and spreading. It was set by trial on generated designs with constraints. */
import { tuning } from "../../base/tuning.js";

export const FITTING = tuning({
  /**
   * The legalising moves of all restarts together, after 0, 1, 2 and 3 tries did not fit. Most designs need a few
   * hundred. The last figures take some fifteen seconds, which is worth spending before a design is refused.
   */
  movesByTry: [6000, 30_000, 120_000, 300_000],
  /** With fewer instances than this there are few arrangements, and only a share of those moves is made. */
  fewInstances: 10,
  /** Further moves per instance, mostly for the last small overlaps. A run short of time makes only these. */
  movesPerInstance: 150,
  /** A trial die for a free outline gets only this share of them, since a larger die will be tried next. */
  trialShare: 0.3,
  /** After this many moves per instance, a fresh start is more likely to succeed than going on. */
  movesPerAttempt: 2000,
  /** With domains, the moves are split over at least this many attempts, since the choice of domains matters most. */
  fewestDomainAttempts: 3,
  /** With up to this many blocks, fresh starts are made from the first try on. A larger design is first annealed again. */
  mostScattered: 60,
  /** The moves between two looks at the time limit. They take some hundredths of a second. */
  movesPerYield: 1000,
  /** The chance that a guess uses each domain beyond one per supply. Pinned blocks that lie far apart need them. */
  spareDomainShare: 0.7,
  /** The random slicings into domains that are compared for each attempt. They take some hundredths of a second. */
  domainGuesses: 1000,
});

/** Costs are in move costs, and lengths in mean block sides. */
export const REARRANGING = tuning({
  /** With more slots and obstacles than this, the pass over all of them makes each move too slow. */
  mostSlots: 300,
  /** The moves, as a share of those of annealing. Each takes several times as long as one of the kernel's. */
  moveShare: 1,
  /** Under a time limit the stage ends once this share of the run's time is gone, and leaves the rest to legalising. */
  timeShare: 0.85,
  /** The weights are set anew after this many moves for each block. They need some hundred steps to take effect. */
  sweepsPerStep: 15,
  fewestSteps: 200,
  /** At the first temperature neighbours trade places but the global order holds. At the last, blocks only close gaps. */
  firstTemperature: 0.17,
  lastTemperature: 0.02,
  /** Up to this progress the blocks are warm enough to recover from being mirrored as a whole, which is tried so often. */
  imagesUntil: 0.25,
  stepsPerImage: 10,
  /** The longest random step, at the start and at the end. */
  firstReach: 1,
  lastReach: 0.15,
  /** The cost of a mean block's area of overlap. At the first, blocks pass through each other but do not pile up. */
  firstPenalty: 1.5,
  lastPenalty: 12,
  /** How much larger than it is a fault counts, so that the tiny ones go too in the end. */
  firstThreshold: 0.001,
  lastThreshold: 0.02,
  /** From this progress on, the weights of small faults come to grow as fast as those of gross ones. */
  strictFrom: 0.6,
  /** A run that has met no legal placement goes on, to at most this many times its length. */
  longestRun: 3,
  /** The penalty rises by this factor over each further length. */
  overtimeFactor: 10,
});

export const SPREADING = tuning({
  /** A die with a smaller share of whitespace and no obstacles is not spread, since sliding finds the same places. */
  leastWhitespace: 0.35,
  /** The moves, as a share of those of annealing. Each takes several times as long as one of the kernel's. */
  moveShare: 0.25,
  /** The moves are halved if each looks at this many pins, since it then takes twice as long. */
  usualPins: 150,
  /** The steps in which the temperature falls. */
  batches: 40,
  /** In move costs. With n blocks the first grows by `meltingBlocks` / n of itself, so small designs reorder. */
  firstTemperature: 0.08,
  lastTemperature: 0.004,
  meltingBlocks: 20,
  /** A move is tried even if its estimate is this many move costs too high, as its final place may be better. */
  screeningMargin: 0.2,
});
