/** The tuning of the timers and of their prices. For its origin, see `base/tuning.ts`. */
import { tuning } from "../base/tuning.js";

export const LATCH_LOOPS = tuning({
  /** Of the slack at a wire that leads back, the share that the blocks before it get, update by update. Both sides get all of it in turn. */
  shares: [1, 0.5, 0, 1, 0.75],
  /** The most passes round the loops once a check has failed. More would only tell more exactly by how much. */
  passesWhenLate: 3,
});

/** Where a block has several nodes, each answers for a share of its power. */
export const RESHARING = tuning({
  /** How often the shares are set anew. Each time takes a cold solve of the flow. */
  rounds: 3,
  /** How far the shares then move towards those of the flow. The whole way would make them swing. */
  step: 0.75,
});

export const PATH_POOL = tuning({
  /** Each time that the gates are asked, at most so many late ends are traced back, and so many new paths are kept. This keeps the pool quick to time. */
  mostTraced: 3000,
  mostLearnt: 400,
  /** Paths within this share of being late are learnt too, since the next answer would break them. */
  nearlyLate: 0.02,
  /** A broken limit on slew or load counts as being late by this share of the cycle, for each supply that must be climbed. */
  limitLateness: 0.01,
});

export const PATH_PRICES = tuning({
  /** A path's share of the price falls to about a third when its slack is this share of the cycle time. */
  band: 0.01,
  /** After so many solves, the gates are asked for all paths within `surveyBand` of the longest. */
  solvesPerSurvey: 25,
  surveyBand: 0.08,
});
