/** Which supply voltages to build, and what each further rail saves. */
import { type Diagnostic, InputError } from "../base/errors.js";
import { formatNumber, roundUpTo } from "../base/numbers.js";
import { randomStream } from "../base/random.js";
import { roughPlacement } from "../floorplan/search/anneal.js";
import { makeContext } from "../floorplan/setup/context.js";
import { checkOptions, resolveSettings } from "../floorplan/setup/options.js";
import { quickRun } from "../floorplan/setup/run.js";
import type { Design } from "../model/design.js";
import { LIMITS } from "../model/limits.js";
import { makeProblem } from "../model/problem.js";
import type { PartialSpec, Spec } from "../model/spec.js";
import { completeSpec } from "../spec/complete.js";
import { ALPHA, defaultThreshold } from "../spec/default-model.js";
import { refuseForGates } from "../spec/gates.js";
import { blockModel } from "../timing/choose-model.js";
import { directDelays } from "../timing/delays.js";
import { latestAllowed } from "../timing/model.js";
import type { WireGraph } from "../timing/wire-graph.js";
import { assignContinuously } from "../voltage/rails/continuous.js";
import { curveOn, delayAt, scalableBlocks } from "../voltage/rails/scaling.js";
import { RailSearch } from "../voltage/rails/search.js";

/** The voltages to choose from, and how delay depends on them. */
export interface RailsOptions {
  /** The lowest and the highest voltage. Default: those of the spec's supplies. */
  readonly range?: readonly [number, number];
  /** The most rails to consider. Default 4. */
  readonly maxRails?: number;
  /** Of the alpha-power law. Defaults: 1.5, and the default model's threshold voltage. */
  readonly alpha?: number;
  readonly threshold?: number;
  /** Default: the spec's, or else halfway between the fastest and the slowest. */
  readonly cycleTime?: number;
  /** Of the regulators that derive the lower rails from the highest. Default 1. */
  readonly efficiency?: number;
  /** Whether to count the wire delays of a quick floorplan. Default true. */
  readonly wires?: boolean;
}

/** The best choice with so many rails. */
export interface RailsRow {
  /** How many rails were allowed. Fewer are listed where one more does not pay. */
  readonly count: number;
  readonly rails: readonly number[];
  readonly power: number;
  /** With the continuous voltages merely rounded up to the best rails for that. */
  readonly roundedPower: number;
  /** The spec with these rails as its supplies. */
  readonly spec: () => Spec;
}

/** The choices by number of rails, unless even the highest voltage is too slow. */
export type RailsOutcome = { readonly warnings: readonly Diagnostic[] } & (
  | {
      readonly status: "ok";
      readonly cycleTime: number;
      /** With any voltage for each block, and no losses. No choice of rails takes less than the bound. */
      readonly continuous: { readonly power: number; readonly bound: number };
      readonly rows: readonly RailsRow[];
    }
  | {
      readonly status: "infeasible";
      readonly cause: "timing";
      readonly message: string;
      readonly workableCycleTime: number;
    }
);

const DEFAULT_MAX_RAILS = 4;
const DIGITS = 6;

/**
 * Finds the best 1 to k supply voltages. Each block's figures at its highest supply are scaled by the alpha-power law.
 * Shifters are not counted.
 *
 * @param design - The blocks, pads and nets, as `readDesign` gives them.
 * @param given - Any part of a spec. The default model fills in the rest.
 * @param options - The range of voltages, the law and the cycle time.
 * @returns A row for each number of rails, or a cycle time that would work.
 * @throws An `InputError` for a bad spec or option.
 */
export async function chooseRails(
  design: Design,
  given: PartialSpec = {},
  options: RailsOptions = {},
): Promise<RailsOutcome> {
  checkOptions({ cycleTime: options.cycleTime });
  refuseForGates(design, "a choice of voltages", "Give more libraries, and plan with --max-supplies");
  const { spec, warnings } = completeSpec(design, given);
  const [lowest, highest] = options.range ?? [Math.min(...spec.supplies), spec.supplies[0]];
  const {
    maxRails = DEFAULT_MAX_RAILS,
    alpha = ALPHA,
    threshold = defaultThreshold(lowest, highest),
    efficiency = 1,
  } = options;
  checkRailsOptions({ lowest, highest, maxRails, alpha, threshold, efficiency }, spec.supplies[0]);

  const blocks = scalableBlocks(design, spec, { lowest, highest, alpha, threshold });
  const wireDelay = options.wires === false ? 0 : spec.wireDelay;
  const unconstrained = { ...spec, wireDelay, constraints: undefined };
  const graph = blockModel(makeProblem(design, unconstrained, { pads: "ignore", pins: "center" })).delayGraph;
  const wired = { ...blocks, graph, wireDelay: await roughWireDelays(design, unconstrained, graph) };
  const slowest = delayAt(wired, lowest);
  const fastest = delayAt(wired, highest);
  const cycleTime = options.cycleTime ?? given.cycleTime ?? ((fastest + slowest) / 2 || 1);
  if (fastest > latestAllowed(cycleTime)) {
    const workableCycleTime = roundUpTo(fastest, DIGITS);
    const message = `Even at ${highest} V, the cycle time of ${formatNumber(cycleTime)} is missed.\nA cycle time of ${workableCycleTime} would work.`;
    return { status: "infeasible", cause: "timing", message, workableCycleTime, warnings };
  }

  const scalable = { ...wired, cycleTime };
  const ideal = assignContinuously(scalable);
  function specWith(supplies: readonly number[]): Spec {
    const curves = new Map(design.blocks.map(({ name }, at) => [name, curveOn(blocks, at, supplies)]));
    const shifter = { width: spec.shifter.width, height: spec.shifter.height };
    const synthetic = spec.synthetic.filter((key) => key !== "cycleTime");
    return completeSpec(design, {
      ...spec,
      supplies,
      cycleTime: roundUpTo(cycleTime, 10),
      wireDelay,
      shifter,
      blocks: curves,
      synthetic,
    }).spec;
  }
  const rows = new RailSearch(scalable, ideal, efficiency).choose(maxRails).map(({ rounded, refined }, at) => ({
    count: at + 1,
    rails: refined.rails,
    power: refined.power,
    roundedPower: rounded.power,
    spec: (): Spec => specWith(refined.rails),
  }));
  return { status: "ok", cycleTime, continuous: { power: ideal.power, bound: ideal.bound }, rows, warnings };
}

function checkRailsOptions(
  values: Record<"lowest" | "highest" | "maxRails" | "alpha" | "threshold" | "efficiency", number>,
  reference: number,
): void {
  const { lowest, highest, maxRails, alpha, threshold, efficiency } = values;
  const rules: [holds: boolean, cause: string, remedy: string][] = [
    [
      lowest > 0 && lowest < highest && highest <= 100,
      `the range is ${lowest} to ${highest} V`,
      "Give a lower and a higher voltage, as in --range 0.8:1.5",
    ],
    [
      Number.isInteger(maxRails) && maxRails >= 1 && maxRails <= LIMITS.supplies,
      `the number of rails is ${maxRails}`,
      `Give 1 to ${LIMITS.supplies}`,
    ],
    [alpha >= 1 && alpha <= 2, `alpha is ${alpha}`, "Give 1 to 2"],
    [
      threshold >= 0 && threshold < Math.min(lowest, reference),
      `the threshold is ${threshold} V`,
      "Give 0 or more, below every voltage",
    ],
    [alpha > 1 || threshold > 0, "with alpha 1 and no threshold, voltage does not change delay", "Raise one of them"],
    [
      efficiency > 0 && efficiency <= 1,
      `the efficiency is ${efficiency}`,
      "Give a share above 0 and up to 1, such as 0.9",
    ],
  ];
  const faults = rules.filter(([holds]) => !holds).map(([, cause, remedy]) => ({ cause, remedy }));
  if (faults.length > 0) throw new InputError(faults);
}

async function roughWireDelays(design: Design, spec: Spec, graph: WireGraph): Promise<Float64Array> {
  if (spec.wireDelay === 0) return new Float64Array(graph.wires.length);
  const context = makeContext(design, spec, resolveSettings(design, { outline: "free" }));
  for (let tries = 0; ; tries++) {
    const rough = await roughPlacement(quickRun(context, randomStream(tries, "rails")));
    if (rough.kind === "fitted") return directDelays(context.problem, graph, rough.layout.blocks);
  }
}
