/** The tuning of power domains. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const DOMAINS = tuning({
  /**
   * Domains lengthen the wires, so the first supplies are chosen as if those of the global placement were this many
   * times longer. But annealing will shorten the critical ones: where that leaves a domain empty, the later factors are
   * tried.
   */
  wireStretches: [1.3, 0.9, 0.5, 0.3],
  /** A supply gets several domains only while there are this many blocks for each. Smaller domains pack badly. */
  fewestBlocks: 12,
  /** How many random shifts of the cuts, ever larger, are tried to get them clear of the fixed blocks. */
  cutTries: 300,
  /** A cut stays this share of its rectangle away from either end, since a domain that vanishes cannot come back. */
  narrowest: 0.02,
  /** How many random steps of the cuts are tried before each batch of moves, so that they follow the blocks. */
  cutSteps: 12,
  /** Supplies cannot be repaired after annealing, so this share of the cycle time is held back for the last detours. */
  margin: 0.0007,
  /** The slack that annealing aims at, as a share of the cycle time. More would waste power. */
  wantedSlack: 0.0004,
  /** A factor on the flow's prices rises by this step after a batch with less slack, and otherwise falls. */
  priceFactorStep: 1.02,
  /** The limits on that factor, so that it can recover within a run. */
  leastPriceFactor: 0.3,
  mostPriceFactor: 5,
});
