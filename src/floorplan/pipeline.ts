/**
 * The pipeline: from a design and a complete spec to a verified floorplan, or to the reason why there is none.
 *
 * Each of these calls the next directly, so they can be read in this order:
 *
 *   runPipeline      searches, then proves the supplies if asked to, then verifies
 *   findFloorplan    chooses the die and the goal: least power, a power cap, or pulsed latches   goals/find.ts
 *   leastPower       plans for one cycle time, or explains why it cannot be met                  goals/least-power.ts
 *   bestOfRestarts   has the `Runner` run several restarts, and keeps the best                   restarts/best-of.ts
 *   runStages        one restart: global placement, annealing, legalising, timing closure        stages.ts
 */
import { assertLegal } from "../check/verify.js";
import type { Design } from "../model/design.js";
import type { Spec } from "../model/spec.js";
import { prove, type Proved } from "./close/proof.js";
import { type PricedWire, wirePrices } from "./close/wire-prices.js";
import { withAdvice } from "./goals/advice.js";
import { findFloorplan } from "./goals/find.js";
import { PROOF } from "./goals/tuning.js";
import { Runner } from "./restarts/runner.js";
import { type FormerPlace, type PlanOptions, resolveSettings } from "./setup/options.js";
import type { Found, Refusal, Success } from "./setup/outcome.js";
import { shareWithin } from "./setup/pace.js";
import { PACE } from "./setup/tuning.js";

export interface PipelineOptions extends PlanOptions {
  /** An earlier placement to start from and stay near. Blocks may have come, gone or changed since. */
  readonly from?: readonly FormerPlace[];
  /** If no floorplan is found, return at once, without trial plans to find a cycle time or a die that would work. */
  readonly withoutAdvice?: boolean;
  /** Whether the caller has a larger die to try next, so that this one is not worth a long search for a fit. */
  readonly isTrialDie?: boolean;
  /** When the time limit began to run, like `Date.now()`. By default it does now. */
  readonly began?: number;
}

export interface Finished extends Pick<Found, "floorplan" | "trace"> {
  readonly status: "ok";
  /** The delay and the price of each connection. They are worked out when asked for. */
  readonly wires: () => PricedWire[];
}

/** `hurried` says that a signal or the time limit cut some work short. */
export type PipelineOutcome = (Finished | Refusal) & { readonly hurried: boolean };

/** Throws an `InputError` for bad options, and for constraints that contradict each other. */
export async function runPipeline(design: Design, spec: Spec, options: PipelineOptions): Promise<PipelineOutcome> {
  const { exact, timeLimit, from, pulsedLatches, maxPower, withoutAdvice, began = Date.now() } = options;
  const searchShare = exact ? PROOF.searchShare : 1;
  const onProgress = (done: number): void => options.onProgress?.(searchShare * done);
  const runner = new Runner({ ...options, timeLimit: timeLimit && searchShare * timeLimit, onProgress }, began);
  const settings = { ...resolveSettings(design, options, spec), from, isTrialDie: options.isTrialDie };
  const request = { design, spec, settings, pulsedLatches, maxPower, withoutAdvice };

  const { context, outcome } = await findFloorplan(request, runner);
  if (outcome.status !== "ok") {
    const advised = await withAdvice(outcome, request, context, runner);
    return { ...advised, hurried: runner.hurried };
  }

  const secondsLeft = timeLimit ? timeLimit - (Date.now() - began) / 1000 : PROOF.seconds;
  const proved = exact ? await proveWithProgress(outcome, secondsLeft, options) : { ...outcome, isCutShort: false };
  const { floorplan, trace, isCutShort } = proved;

  assertLegal(design, spec, floorplan);
  return { status: "ok", floorplan, trace, wires: () => wirePrices(proved), hurried: runner.hurried || isCutShort };
}

/** The solver tells no progress, so the share of its time that it has used stands for that. */
async function proveWithProgress(found: Success, seconds: number, options: PlanOptions): Promise<Proved> {
  const began = Date.now();
  const ticking = setInterval(() => {
    const used = seconds > 0 ? Math.min(1, (Date.now() - began) / (1000 * seconds)) : 1;
    options.onProgress?.(shareWithin([PROOF.searchShare, 1], used));
  }, PACE.yieldInterval);
  try {
    return await prove(found, seconds, options.signal);
  } finally {
    clearInterval(ticking);
  }
}
