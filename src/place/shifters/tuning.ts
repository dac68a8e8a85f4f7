/** The tuning of shifter placement. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const SHIFTERS = tuning({
  /** How many rooms a shifter considers, by round. Few suffice at first; shifters that are left over must look further. */
  candidatesByRound: [8, 16, 32, 64, 128, 256],
  /** A search that finds too few rooms is repeated over this many times the distance. */
  searchGrowth: 3,
  /** A detour shorter than this share of the shifter's half perimeter is not worth moving blocks for. */
  toleratedDetour: 0.25,
  /** Rounds of opening gaps and placing all shifters again. A gap runs along a whole block, so others can use it too. */
  openingRounds: 2,
});
