/** The tuning of timing closure. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const CLOSURE = tuning({
  /** Margins and surcharges double in each round, so after so many they have long forced a single supply. */
  mostRounds: 24,
  /** The first rounds decide the power and get the whole effort. Later ones only repair, with this share of its sweeps. */
  fullRounds: 2,
  lateSweepShare: 0.25,
  /** Rounds that may be late just because they placed new shifters, before time is held back. */
  roundsWithoutMargin: 3,
  /** In mean block sides: the detour expected of a shifter that has yet to find a place among the others. */
  newShifterDetour: 0.5,
  /** Within domains: how often the weights on a late path are doubled before closure gives up. */
  mostTightenings: 6,
  /** Under a limit on islands: how often loose blocks are tied to their nearest. Moving them can loosen others. */
  mostGatherings: 4,
  /** Where skew follows the floorplan: the islands hardly change after so many choices of supplies. */
  mostSkewRounds: 3,
});
