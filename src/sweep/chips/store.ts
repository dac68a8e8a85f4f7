/** The finished points of a sweep of placed chips, in its folder. A placement is verified before it is first believed. */
import * as z from "zod";
import { type Diagnostic, InputError } from "../../base/errors.js";
import { verifyPlacement } from "../../check/chip/verify.js";
import type { NoChip } from "../../chip/task.js";
import { formatPlacement, parsePlacement } from "../../formats/json/placement.js";
import type { ChipPlacement } from "../../model/placed-chip.js";
import type { ChipSubject } from "../../report/chip/cells.js";
import type { SweepFolder } from "../folder.js";
import { digestOf, type GridPoint } from "../grid.js";
import type { ChipGrid } from "./grid.js";

/** What placing one point gave, and which build of voltplan placed it. */
export type ChipPointOutcome = { readonly plannedBy: string; readonly warnings: readonly Diagnostic[] } & (
  ({ readonly status: "ok" } & Omit<ChipSubject, "netlist">) | NoChip
);

const common = {
  plannedBy: z.string(),
  warnings: z.array(z.looseObject({ cause: z.string(), remedy: z.string() })),
};
/** The placement is the text of its `placed.json`. */
const pointSchema = z.union([
  z.object({
    status: z.literal("ok"),
    ...common,
    placement: z.string(),
    rejected: z.object({ power: z.number().optional() }).optional(),
  }),
  z.object({
    status: z.literal("infeasible"),
    ...common,
    message: z.string(),
    workableCycleTime: z.number().optional(),
  }),
]);

export class ChipStore {
  private readonly warningByCause = new Map<string, Diagnostic>();
  /** The digests of the placements that the verifier has passed, each with its point's key. It takes seconds for a large one. */
  private readonly verified = new Set<string>();

  constructor(
    private readonly folder: SweepFolder,
    private readonly grid: ChipGrid,
  ) {}

  /** Those of the points that were loaded or written. Each comes once, however many points have it. */
  warnings(): Diagnostic[] {
    return [...this.warningByCause.values()];
  }

  warn(warning: Diagnostic): void {
    this.warningByCause.set(warning.cause, warning);
  }

  save({ key }: GridPoint, outcome: ChipPointOutcome): Promise<void> {
    const stored = outcome.status === "ok" ? { ...outcome, placement: formatPlacement(outcome.placement) } : outcome;
    return this.folder.store("point", key, stored);
  }

  /** Undefined if the point was never finished, or if its file is damaged. */
  async load(point: GridPoint): Promise<ChipPointOutcome | undefined> {
    const stored = await this.folder.load("point", point.key, pointSchema);
    for (const warning of stored?.warnings ?? []) this.warn(warning);
    if (stored?.status !== "ok") return stored;
    const placement = parsed(stored.placement);
    if (placement?.cycleTime !== point.cycleTime) return undefined;
    const digest = digestOf(point.key, stored.placement);
    if (!this.verified.has(digest) && verifyPlacement(this.grid.inputs[point.input], placement).violations.length > 0)
      return undefined;
    this.verified.add(digest);
    return { ...stored, placement };
  }
}

function parsed(text: string): ChipPlacement | undefined {
  try {
    return parsePlacement({ file: "placed.json", text });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
