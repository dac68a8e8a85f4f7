/** The tuning of restarts and retries. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const RESTARTS = tuning({
  /** How often a search without a legal result is repeated, each time with more weight on the goal that it missed. */
  mostRetries: 3,
  /** The least moves of all restarts together, after 0, 1, 2 and 3 tries did not fit. A full die takes long to pack. */
  leastMovesByTry: [0, 3e5, 1e6, 3e6],
  /** A search that misses the cycle time by more than this share of it is not worth repeating. */
  hopelessLateness: 0.03,
  /** Restarts with fewer moves than this in all stay on one thread: they are done before others could have loaded. */
  movesWorthThreads: 4e6,
});
