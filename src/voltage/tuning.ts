/** The tuning of supply assignment, the bound and the choice of rails. For its origin, see `base/tuning.ts`. */
import { tuning } from "../base/tuning.js";

export const LEVEL_ANNEALING = tuning({
  /** In units of the mean block's cost. */
  firstTemperature: 0.18,
  lastTemperature: 0.01,
  /** The share of its price that freed time is paid. It ends below 1, so that the blocks take up all the slack. */
  firstPay: 1.1,
  lastPay: 0.8,
  /** For choosing among variants on one supply, where no shifter couples the blocks. */
  variantEffort: { rounds: 1, sweeps: 300 },
});

export const BOUND = tuning({
  /** Solves of the flow, and passes of messages after each. The bound hardly rises after these. */
  rounds: 6,
  passes: 12,
  /** Above so many blocks there are fewer rounds, since a report must not take longer than its plan. */
  largeDesign: 1500,
  /** Splits: at most so many, and at most the second over the square of the blocks and connections. Each takes so many rounds. */
  mostSplits: 60,
  splitWork: 7e5,
  nodeRounds: 3,
  /** Branching ends this near to the known power. */
  closeEnough: 0.004,
  /** The share of its stake that splitting a block is worth if it lies on a point. */
  settledShare: 0.01,
  /** Up to so many groups are searched, for at most so many visits of blocks and wires: some tenths of a second. */
  mostGroups: 16,
  groupWork: 3e7,
});

export const RAILS = tuning({
  /** Steps of the piecewise linear curves. Their error falls with the square, and is reported as the gap to the bound. */
  coarseSteps: 10,
  fineSteps: 64,
  /** Up to this many blocks, the fine steps are affordable. */
  fewBlocks: 500,
  /** In each sweep in turn, the share of its price that time is charged at. The last takes whatever slack is left. */
  pays: [1, 0.8, 0.55, 0],
  /** The pattern search's steps, as shares of the voltage range, and the most moves with each. */
  searchSteps: [0.08, 0.03, 0.01],
  mostMovesAStep: 4,
});

export const FEW_ISLANDS = tuning({
  /** In units of the mean block's cost: the temperature, and the fine for an island beyond the limit. */
  firstTemperature: 0.07,
  lastTemperature: 0.01,
  firstFine: 0.3,
  lastFine: 3,
  /** From this progress on, time is free and each block tries all its points, to take up whatever slack is left. */
  freeTimeFrom: 0.97,
  /** A move that costs so many temperatures is not worth a random number. */
  hopeless: 12,
});

export const HOLD_REPAIR = tuning({
  /** Each round slows a block on every short path by one step. Paths that need more are better padded. */
  mostRounds: 6,
});

export const PULSES = tuning({
  /** So many widths are tried, and then as many again around the best. Power and speed change slowly between them. */
  widthsAtOnce: 8,
  trialEffort: { rounds: 1, sweeps: 200 },
  /** Padding is sought for pulses that are wider by these shares of the cycle. */
  paddedWidenings: [0.05, 0.15],
  /** A smaller share of the power or the cycle time is within the chance of the search, and no gain. */
  leastGain: 1e-3,
});

export const GATE_ASSIGNMENT = tuning({
  /** Answers that the gates may refute, and how many of the first are searched for in full. Later ones are only mended. */
  mostRefuted: 60,
  fullSearches: 2,
});
