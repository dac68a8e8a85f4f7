/** The tuning of timing closure. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const CLOSURE = tuning({
  /** The most rounds of choosing supplies. Margins and surcharges double in each, so by then they have forced a single supply. */
  mostRounds: 24,
  /** The first `fullRounds` decide the power and get the full effort. Later ones only repair, with this share of its sweeps. */
  fullRounds: 2,
  lateSweepShare: 0.25,
  /** No time is held back in this many first rounds, which may be late only because their shifters are new. */
  roundsWithoutMargin: 3,
  /** The detour, in mean block sides, that is expected of a shifter added after the others have taken the best places. */
  newShifterDetour: 0.5,
  /** With domains, the extra weight on the wires of a late path is doubled at most this many times before closure gives up. */
  mostTightenings: 6,
  /** Under a limit on islands, the most rounds of drawing isolated blocks to the rest. One round can isolate others. */
  mostGatherings: 4,
  /** Where skew depends on the islands, supplies are chosen again at most this often. By then the islands hardly change. */
  mostSkewRounds: 3,
});
