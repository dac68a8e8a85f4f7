/** The tuning of what shifters ask of the whitespace. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const WHITESPACE = tuning({
  /** Shifters are drawn to the border between their two domains, at this share of the cost of a detour: timing comes first. */
  borderPull: 0.5,
});
