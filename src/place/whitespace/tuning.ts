/** The tuning of what shifters ask of the whitespace. For its origin, see `base/tuning.ts`. */
import { tuning } from "../../base/tuning.js";

export const WHITESPACE = tuning({
  /** The pull on a shifter towards the border between its two domains, relative to a detour, which costs time. */
  borderPull: 0.5,
});
