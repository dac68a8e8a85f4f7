/** What the writers of a placed chip work from. */
import type { Diagnostic } from "../../base/errors.js";
import type { Rect, Size } from "../../base/geometry.js";
import type { Gates } from "../../model/gates.js";
import type { Originals } from "../../model/originals.js";
import type { ChipPlacement } from "../../model/placed-chip.js";
import type { Chip, Instance } from "../chip.js";
import type { PowerDomain } from "../power-domains.js";
import type { DatabaseUnits } from "../units.js";

/** A domain with its rows. The core has no region. */
export interface RowDomain extends PowerDomain {
  readonly rows: readonly Rect[];
}

export interface HandOff {
  readonly chip: Chip;
  readonly placement: ChipPlacement;
  readonly gates: Gates;
  readonly originals: Originals;
  readonly site: Size & { readonly name: string };
  readonly units: DatabaseUnits;
  readonly core: RowDomain;
  readonly fenced: readonly (RowDomain & { readonly region: Rect })[];
  /** One for each supply that macros run on outside its domains. */
  readonly macroDomains: readonly PowerDomain[];
  readonly warn: (warning: Diagnostic) => void;
}

/** In µm. It is far below any manufacturing grid, and far above the rounding errors of sums. */
export const TOLERANCE = 1e-6;

export const isMacro = ({ master }: Instance): boolean => master.kind === "block";
