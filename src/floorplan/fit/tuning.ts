/** The tuning of legalising and spreading. It was set by trial on generated designs with constraints. */
import { tuning } from "../../base/tuning.js";

export const FITTING = tuning({
  /**
   * The moves of all restarts together, in the first try and in each after one that failed. Most designs need a few
   * hundred. The last figures are what a refusal is worth: some fifteen seconds.
   */
  movesByTry: [6000, 30_000, 120_000, 300_000],
  /** Fewer instances than this have so few arrangements that a share of those moves tries them all. */
  fewInstances: 10,
  /** For each instance, on top of that. A run that must hurry makes only these. Nudging the last overflow away takes most of them. */
  movesPerInstance: 150,
  /** A die that is only a guess gets this share of them. */
  trialShare: 0.3,
  /** For each instance: after so many moves, a fresh start is more likely to succeed than going on. */
  movesPerAttempt: 2000,
  /** With domains, the moves are shared by at least so many attempts: which domains there are matters most. */
  fewestDomainAttempts: 3,
  /** Up to so many blocks are scattered for a fresh start in the first tries too. */
  mostScattered: 60,
  /** Some hundredths of a second. */
  movesPerYield: 1000,
  /** The chance of each further domain for a supply that has one. Pinned blocks that lie apart need it. */
  spareDomainShare: 0.7,
  /** Random slicings into domains that are compared for each attempt: some hundredths of a second. */
  domainGuesses: 1000,
});

export const SPREADING = tuning({
  /** With less whitespace than this and nothing in the way, a block finds no place that sliding would not give it. */
  leastWhitespace: 0.35,
  /** A move here takes several times as long as one of the kernel's, so there are only this share as many. */
  moveShare: 0.25,
  /** With this many pins to look at, a move takes twice the least time. */
  usualPins: 150,
  batches: 40,
  /** In yardstick costs. Designs of about `meltingBlocks` or fewer can find their order anew, and start warmer. */
  firstTemperature: 0.08,
  lastTemperature: 0.004,
  meltingBlocks: 20,
  screeningMargin: 0.2,
});
