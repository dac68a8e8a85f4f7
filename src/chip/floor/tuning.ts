/** The tuning of a chip's floor. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const FLOOR = tuning({
  /** Where a die or a fence is sized before the cells are placed, they count so many times, for buffers, shifters and gaps. */
  allowance: 1.1,
  /** The shares of a fence that its cells may take if there is no room for the utilisation: at a pinch, and at the very most. */
  tightFill: 0.8,
  fullestFill: 0.95,
  /** The groups of free cells only steer the macros, so they get this share of their room, and are easy to pack. */
  looseShare: 0.8,
  /** More groups than this would take longer, and not move the macros to better places. */
  mostLooseGroups: 24,
  /** A free die on which the blocks find no room grows by this ratio of area, for at most so many times. */
  growth: 1.2,
  mostGrowths: 5,
  /** If the domains then find no room on it, all is done again on a die that is larger by this ratio, at most so many times. */
  growthAfterFailure: 1.5,
  mostFailedDies: 4,
  /** A free die without blocks grows by this ratio until it has enough pins and rows. It takes no search, so the steps are small. */
  fineGrowth: 1.02,
  /** Of the time limit and of the progress bar: the share that placing the blocks gets. */
  timeShare: 0.15,
});
