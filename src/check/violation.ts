/** What the verifier reports, and the tolerances within which it reports nothing. */

/** The rule that a violation breaks. */
export type ViolationKind =
  /** A block is missing, unknown or placed twice. */
  | "blocks"
  /** A block or shifter has a size that it cannot have. */
  | "shape"
  | "outside"
  | "overlap"
  /** A block runs on a supply, or as a variant, that is not offered to it. */
  | "supply"
  /** A shifter is missing, repeated or not needed. */
  | "shifter"
  | "timing"
  /** One of the spec's constraints is broken. */
  | "constraint"
  /** The power domains are not disjoint, or hold what they must not. */
  | "domain"
  /** A reported figure differs from the recomputed one. */
  | "metric";

/** One way in which a floorplan is not legal, or not as it claims. */
export interface Violation {
  readonly kind: ViolationKind;
  readonly message: string;
}

type Figures<T> = { readonly [Key in keyof T]?: number };

/** Lengths may be off by this share of the design's side, and a delay by this share of the cycle time: rounding only. */
export const ROUNDING = 1e-9;

/** Sizes and figures, which another tool may have printed with fewer digits, must agree to this share. */
const AGREEMENT = 1e-6;

/** Values that differ by less than `floor` agree too. NaN agrees with nothing. */
export function agree(a: number, b: number, floor = 0): boolean {
  return Math.abs(a - b) <= Math.max(floor, AGREEMENT * Math.max(Math.abs(a), Math.abs(b)));
}

/** Compares each figure that was found with the one that is claimed. `floors` are as in `agree`. */
export function* checkMetrics<T extends object>(
  claimed: Figures<T>,
  found: T,
  floors?: Figures<T>,
): Generator<Violation> {
  for (const [key, value] of Object.entries(found) as [keyof T & string, number][])
    if (!agree(claimed[key] ?? NaN, value, floors?.[key]))
      yield { kind: "metric", message: `${key} is given as ${claimed[key]}, but is ${value}` };
}

export function total(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}
