/** The tuning of timing closure. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const CLOSURE = tuning({
  /** The most rounds. Margins and surcharges double in each, so by then they have forced a single supply. */
  mostRounds: 24,
  /** The first `fullRounds` decide the power. Later ones only repair, and get this share of the sweeps. */
  fullRounds: 2,
  lateSweepShare: 0.25,
  /** No time is held back in this many first rounds, which may be late only because their shifters are new. */
  roundsWithoutMargin: 3,
  /** The detour, in mean block sides, that is expected of a shifter added after the others have taken the best places. */
  newShifterDetour: 0.5,
  /** With domains, the extra weight on a late path's wires is doubled at most this many times. */
  mostTightenings: 6,
  /** Under a limit on islands, the most rounds of drawing isolated blocks to the rest. One round can isolate others. */
  mostGatherings: 4,
  /** Where skew depends on the islands, supplies are chosen again at most this often. By then the islands hardly change. */
  mostSkewRounds: 3,
});
