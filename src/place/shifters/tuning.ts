/** The tuning of shifter placement. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const SHIFTERS = tuning({
  /** The rooms that a shifter considers in each round. Few suffice at first; those left over must look further. */
  candidatesByRound: [8, 16, 32, 64, 128, 256],
  /** Each further search for candidates looks this many times farther. */
  searchGrowth: 3,
  /** A detour below this share of the shifter's own half perimeter is not worth moving blocks for. */
  toleratedDetour: 0.5,
  /** A gap opened for one shifter runs along a whole block and has sites for more, so all are placed again. */
  openingRounds: 2,
});
