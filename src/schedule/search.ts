/** What a search for a schedule may spend. */
import { type Random, randomStream } from "../base/random.js";

export interface Search {
  readonly seed: number;
  readonly random: Random;
  /** A factor on the amounts of work in `tuning.ts`. */
  readonly share: number;
  /** Whether the time limit has passed, or the caller has aborted. */
  readonly isOver: () => boolean;
}

/** The same search with a share of its work. */
export const partOf = (search: Search, share: number): Search => ({ ...search, share: share * search.share });

/** Starts the random numbers from the seed, so that the result does not depend on what was searched before. */
export function fromSeed(search: Omit<Search, "random">): Search {
  return { ...search, random: randomStream(search.seed, "schedule") };
}
