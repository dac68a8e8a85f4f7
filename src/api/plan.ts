/** Planning as the library offers it: complete the spec, search, and have the verifier pass the result. */
import type { Diagnostic } from "../base/errors.js";
import { largest } from "../base/numbers.js";
import { type PipelineOutcome, runPipeline } from "../floorplan/pipeline.js";
import {
  checkClockOptions,
  checkGateOptions,
  checkOptions,
  type PlanOptions,
  resolveSettings,
} from "../floorplan/setup/options.js";
import type { Failure } from "../floorplan/setup/outcome.js";
import type { Design } from "../model/design.js";
import type { Floorplan } from "../model/floorplan.js";
import { withGateFigures } from "../model/gates.js";
import { fixedRect } from "../model/problem.js";
import { type PartialSpec, type Spec, specInForce, withCycleTime } from "../model/spec.js";
import type { Trace } from "../model/trace.js";
import { type CompletedSpec, completeSpec } from "../spec/complete.js";
import { acceptPlacement, placementsOf } from "./given-placement.js";
import { clockWarnings, dieWarnings, optionWarnings, registerWarnings } from "./warnings.js";

interface Common {
  readonly design: Design;
  /** The spec in force, with nothing left out. */
  readonly spec: Spec;
  readonly warnings: readonly Diagnostic[];
  /** Whether a signal or the time limit cut the search short, so that the outcome depends on the clock. */
  readonly hurried: boolean;
}

/** A legal floorplan. It is a `Subject`, so it can be drawn and written as it is. */
export type Planned = Common & { readonly status: "ok"; readonly floorplan: Floorplan; readonly trace: Trace };
/** Why there is no floorplan. `cause` tells which advice comes with the `message`. */
export type Infeasible = Common & { readonly status: "infeasible" } & Failure;
/** Tell the two apart by `status`. */
export type PlanOutcome = Planned | Infeasible;

/** Those options of `plan` that make sense when no block moves. */
export type AssignOptions = Omit<PlanOptions, "domains" | "domainGap" | "assign">;

/**
 * Places the blocks, gives each a supply, and places the level shifters.
 *
 * @param design - The blocks, pads and nets, as `readDesign` gives them.
 * @param given - Any part of a spec. The default model fills in the rest.
 * @param options - The die, the effort and the rest. See `PlanOptions`.
 * @returns A verified floorplan, or why there is none and what would work.
 * @throws An `InputError` for a bad spec or option.
 */
export async function plan(design: Design, given: PartialSpec = {}, options: PlanOptions = {}): Promise<PlanOutcome> {
  const began = Date.now();
  checkRequest(design, given, options);
  const completed = completeSpec(design, given, options);
  return outcomeOf(await runPipeline(design, completed.spec, { ...options, began }), design, completed, options);
}

/**
 * Gives supplies and shifters to the placement that the design came with, and moves no block.
 *
 * @param design - A design in which every block has a `placement`.
 * @param given - Any part of a spec. The default model fills in the rest.
 * @param options - As for `plan`. The die is the one given, or else the design's own, or else reaches to the farthest block.
 * @returns A verified floorplan, or why there is none and what would work.
 * @throws An `InputError` for a block without a place, and for a bad spec or option.
 */
export async function assign(
  design: Design,
  given: PartialSpec = {},
  options: AssignOptions = {},
): Promise<PlanOutcome> {
  const began = Date.now();
  checkRequest(design, given, options);
  const fixed = placementsOf(design);
  const accepted = acceptPlacement(design, given.constraints ?? {}, fixed);
  const completed = completeSpec(design, { ...given, constraints: accepted.constraints }, options);
  const rects = design.blocks.map((block, at) => fixedRect(block, fixed[at]));
  const reach = {
    width: largest(rects.map(({ x, width }) => x + width)),
    height: largest(rects.map(({ y, height }) => y + height)),
  };
  const hasDie = options.whitespace !== undefined || (options.outline ?? design.outline ?? "free") !== "free";
  const pinned = { ...completed.spec, constraints: { ...completed.spec.constraints, fixed } };
  const outline = hasDie ? options.outline : reach;
  return outcomeOf(
    await runPipeline(design, pinned, { ...options, domains: undefined, outline, began }),
    design,
    { ...completed, warnings: [...accepted.warnings, ...completed.warnings] },
    options,
  );
}

/** Throws an `InputError` for an option that is bad in itself, or that does not suit this design or spec. */
export function checkRequest(design: Design, given: PartialSpec, options: PlanOptions): void {
  checkOptions(options);
  checkGateOptions(design, options);
  checkClockOptions(given, options);
}

/** The outcome holds the user's spec. The pipeline's may differ: for `assign`, it fixes every block. */
function outcomeOf(
  found: PipelineOutcome,
  design: Design,
  completed: CompletedSpec,
  options: PlanOptions,
): PlanOutcome {
  const { spec: stated } = completed;
  const { outline } = resolveSettings(design, options, stated);
  const warnings = [
    ...completed.warnings,
    ...optionWarnings(options),
    ...clockWarnings(stated, options),
    ...dieWarnings(design, stated, outline),
  ];
  options.onProgress?.(1);
  if (found.status !== "ok") return { ...found, design, spec: stated, warnings };
  const { floorplan, trace, hurried } = found;
  const spec = specInForce(
    floorplan.cycleTime === stated.cycleTime
      ? stated
      : withGateFigures(design, withCycleTime(stated, floorplan.cycleTime)),
    floorplan,
  );
  warnings.push(...registerWarnings(design, spec, floorplan));
  return { status: "ok", floorplan, trace, design, spec, warnings, hurried };
}
