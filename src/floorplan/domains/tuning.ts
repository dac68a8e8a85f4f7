/** The tuning of power domains. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const DOMAINS = tuning({
  /**
   * Domains lengthen the wires, so the first supplies are chosen as if those of the global placement were so many times longer.
   * But annealing will shorten the critical ones: where that leaves a domain empty, the later factors are tried.
   */
  wireStretches: [1.3, 0.9, 0.5, 0.3],
  /** A supply gets several domains only while there are so many blocks for each. Smaller ones pack badly. */
  fewestBlocks: 12,
  /** Random shifts of the cuts, ever larger, that are tried to get them clear of the fixed blocks. */
  cutTries: 300,
  /** A cut keeps this share from either end, so that no domain vanishes and cannot come back. */
  narrowest: 0.02,
  /** Steps that the cuts try before each batch. */
  cutSteps: 12,
  /** Supplies cannot be repaired after annealing, so this share of the cycle is held back for the last detours. */
  margin: 0.0007,
  /** The slack to steer for, as a share of the cycle. */
  wantedSlack: 0.0004,
  /** The share of its price that time is charged at: the factor by which it changes in a batch, and its bounds. */
  priceFactorStep: 1.02,
  leastPriceFactor: 0.3,
  mostPriceFactor: 5,
});
