/** The options of a plan, their defaults and their checks. */
import { type Diagnostic, InputError, inputError } from "../../base/errors.js";
import type { Size } from "../../base/geometry.js";
import { quote, suggestion } from "../../base/names.js";
import { type ClockingChoices, SKEW_MODELS, type SkewModel } from "../../model/clocking.js";
import { type Design, totalBlockArea } from "../../model/design.js";
import { PAD_MODES, type PadMode, PIN_MODES, type PinMode, type PlacedBlock } from "../../model/floorplan.js";
import { LIMITS } from "../../model/limits.js";
import { WIRELENGTH_MEASURES, type WirelengthMeasure } from "../../model/netlist.js";
import type { Spec, SpecOverrides } from "../../model/spec.js";
import { refuseForGates } from "../../spec/gates.js";

export const EFFORTS = ["quick", "normal", "thorough"] as const;
/** How many moves a search spends. */
export type Effort = (typeof EFFORTS)[number];

/** Whether supplies are assigned during annealing, or only once it is over. */
export const ASSIGN_MODES = ["during", "after"] as const;
export type AssignMode = (typeof ASSIGN_MODES)[number];

export const PULSE_GOALS = ["power", "speed"] as const;
/** What pulsed latches are chosen for. */
export type PulseGoal = (typeof PULSE_GOALS)[number];

/** What matters how much. Each term is relative to its own typical size, and only the weights' ratios count. */
export interface Weights {
  readonly area: number;
  readonly wirelength: number;
  readonly power: number;
  /** The power network: fewer and more compact islands. */
  readonly network: number;
  /** Shifters that find no room. */
  readonly shifters: number;
}

export const DEFAULT_WEIGHTS: Weights = {
  area: 1.8,
  wirelength: 1,
  power: 2,
  network: 0.3,
  shifters: 0.3,
};

/** What a caller may ask for. All but the last four decide the result. */
export interface PlanOptions extends SpecOverrides {
  /** A fixed die, or "free" to minimise its area too. By default the design's own, or free if it has none. */
  readonly outline?: Size | "free";
  /** A fixed die of (1 + whitespace) times the area of the blocks and of any standard cells. */
  readonly whitespace?: number;
  /** That die's width / height. Default 1. */
  readonly aspect?: number;
  /** Use only the best so many of the supplies. */
  readonly maxSupplies?: number;
  /** At most so many islands. */
  readonly maxIslands?: number;
  /** At most so many rectangular power domains, at least `domainGap` apart. */
  readonly domains?: number;
  readonly domainGap?: number;
  /** Find the shortest cycle time within this power, in place of the least power within a cycle time. */
  readonly maxPower?: number;
  /** Prove the supplies optimal for the final placement, or else give the gap. */
  readonly exact?: boolean;
  /** With clocks: the model of skew. Default "exact". */
  readonly skew?: SkewModel;
  /** With clocks: make flip-flops pulsed latches, for the least power at the cycle time or for the shortest cycle time. */
  readonly pulsedLatches?: PulseGoal;
  /** Default "scaled", and for a DEF "fixed". */
  readonly pads?: PadMode;
  /** Default "center". */
  readonly pins?: PinMode;
  /** The length to minimise. Default "hpwl". */
  readonly wirelength?: WirelengthMeasure;
  readonly weights?: Partial<Weights>;
  /** Default "during". */
  readonly assign?: AssignMode;
  /** Default "normal". */
  readonly effort?: Effort;
  /** Of all randomness. Default 1. */
  readonly seed?: number;
  /** Threads for restarts, and for the parts of a large die. It never changes the result. Default 1. */
  readonly jobs?: number;
  /** Seconds. The search hurries so as to end, with a legal result, in about this time. */
  readonly timeLimit?: number;
  /** Aborting does not throw: the search ends with the best legal result that it can get at once. */
  readonly signal?: AbortSignal;
  /** Called often, with the share of the work that is done. */
  readonly onProgress?: (share: number) => void;
}

/** The options that decide a search, with every default filled in. */
export interface Settings extends ClockingChoices {
  readonly outline: Size | undefined;
  readonly maxSupplies: number;
  readonly maxIslands: number | undefined;
  readonly domains: number | undefined;
  readonly domainGap: number;
  readonly pads: PadMode;
  readonly pins: PinMode;
  readonly wirelength: WirelengthMeasure;
  readonly weights: Weights;
  readonly assign: AssignMode;
  readonly effort: Effort;
  readonly seed: number;
  /** Whether the die is only a guess for a free outline, with a larger one to come if the blocks do not fit. */
  readonly isTrialDie?: boolean;
  /** Where blocks lay before, if the search is to start from there. */
  readonly from?: readonly FormerPlace[];
}

/** A block of an earlier floorplan. One that the design no longer has is passed over. */
export type FormerPlace = Omit<PlacedBlock, "supply" | "variant">;

export function resolveSettings(design: Design, options: PlanOptions, spec: Pick<Spec, "constraints"> = {}): Settings {
  checkOptions(options);
  const { whitespace, aspect = 1 } = options;
  const fixedOutline = options.outline === "free" ? undefined : (options.outline ?? design.outline);
  const cellArea = spec.constraints?.cellArea ?? design.rules?.cellArea ?? 0;
  const area = (totalBlockArea(design) + cellArea) * (1 + (whitespace ?? 0));
  return {
    outline:
      whitespace === undefined ? fixedOutline : { width: Math.sqrt(area * aspect), height: Math.sqrt(area / aspect) },
    maxSupplies: options.maxSupplies ?? Infinity,
    maxIslands: options.maxIslands,
    domains: options.domains && Math.min(options.domains, options.maxIslands ?? Infinity),
    domainGap: options.domainGap ?? 0,
    pads: options.pads ?? (design.def ? "fixed" : "scaled"),
    pins: options.pins ?? "center",
    wirelength: options.wirelength ?? "hpwl",
    weights: { ...DEFAULT_WEIGHTS, ...options.weights },
    assign: options.assign ?? "during",
    effort: options.effort ?? "normal",
    seed: options.seed ?? 1,
    skew: options.skew === "exact" ? undefined : options.skew,
  };
}

/** A kind of number: how to tell it, and how to ask for it. */
type NumberRule = readonly [holds: (value: number) => boolean, wanted: string];
const POSITIVE: NumberRule = [(value): boolean => value > 0, "a number above 0"];
const NOT_NEGATIVE: NumberRule = [(value): boolean => value >= 0, "a number, 0 or more"];
const WHOLE: NumberRule = [Number.isSafeInteger, "a whole number"];
const COUNT: NumberRule = [(value): boolean => Number.isSafeInteger(value) && value > 0, "a whole number, 1 or more"];

/** Throws an `InputError` that lists all that is wrong. */
export function checkOptions(options: PlanOptions): void {
  const faults: Diagnostic[] = [];
  function require(holds: boolean, cause: string, remedy: string): void {
    if (!holds) faults.push({ cause, remedy });
  }
  function number(name: string, value: number | undefined, [holds, wanted]: NumberRule): void {
    require(value === undefined || (Number.isFinite(value) && holds(value)), `${name} is ${value}`, `Give ${wanted}`);
  }
  function choice(name: string, value: string | undefined, choices: readonly string[]): void {
    if (value === undefined || choices.includes(value)) return;
    require(false, `${name} is ${quote(value)}`, `${suggestion(value, choices)}Choose from ${choices.join(", ")}`);
  }

  const size = options.outline === "free" ? undefined : options.outline;
  number("the cycle time", options.cycleTime, POSITIVE);
  number("the outline's width", size?.width, POSITIVE);
  number("the outline's height", size?.height, POSITIVE);
  number("the whitespace", options.whitespace, NOT_NEGATIVE);
  number("the aspect", options.aspect, POSITIVE);
  number("the time limit", options.timeLimit, POSITIVE);
  number("the seed", options.seed, WHOLE);
  number("the number of jobs", options.jobs, COUNT);
  number("the number of supplies", options.maxSupplies, COUNT);
  number("the number of islands", options.maxIslands, COUNT);
  number("the number of domains", options.domains, COUNT);
  number("the gap between domains", options.domainGap, NOT_NEGATIVE);
  number("the power budget", options.maxPower, POSITIVE);
  require(options.domainGap === undefined ||
    options.domains !== undefined, "a gap is given without domains", "Give both");

  require(!(
    options.maxPower && options.cycleTime
  ), "both a power budget and a cycle time are given", "Give one of them");
  require(!(
    options.maxPower && options.pulsedLatches
  ), "both a power budget and pulsed latches are asked for", "Choose the latches first, and plan within the budget with the spec that this writes");
  require(!(
    options.cycleTime && options.pulsedLatches === "speed"
  ), "a cycle time is given, and pulsed latches are to find the shortest", "Leave the cycle time out, or choose the latches for power");
  choice("the model of skew", options.skew, SKEW_MODELS);
  choice("the goal of pulsed latches", options.pulsedLatches, PULSE_GOALS);
  choice("the pad mode", options.pads, PAD_MODES);
  choice("the pin mode", options.pins, PIN_MODES);
  choice("the wirelength measure", options.wirelength, WIRELENGTH_MEASURES);
  choice("the assign mode", options.assign, ASSIGN_MODES);
  choice("the effort", options.effort, EFFORTS);

  const { supplies, outline, whitespace, aspect, weights } = options;
  for (const supply of supplies ?? []) number("a supply", supply, POSITIVE);
  require((supplies?.length ?? 0) <= LIMITS.supplies, `there are more than ${LIMITS.supplies} supplies`, "Give fewer");
  require(supplies?.length !== 0, "the list of supplies is empty", "Give at least one");
  require(new Set(supplies).size === (supplies?.length ?? 0), "a supply is listed twice", "Remove one");
  require(!outline || whitespace === undefined, "both an outline and a whitespace are given", "Give one of them");
  require(aspect === undefined || whitespace !== undefined, "an aspect is given without a whitespace", "Give both");
  for (const [term, weight] of Object.entries(weights ?? {})) {
    choice("a weight's name", term, Object.keys(DEFAULT_WEIGHTS));
    number(`the weight of ${term}`, weight, NOT_NEGATIVE);
  }
  const anyWeight = Object.values({ ...DEFAULT_WEIGHTS, ...weights }).some((weight) => weight !== 0);
  require(anyWeight, "every weight is 0", "Give at least one term a weight");
  if (faults.length > 0) throw new InputError(faults);
}

export function checkClockOptions(
  { clocking }: Pick<Spec, "clocking">,
  { pulsedLatches }: Pick<PlanOptions, "pulsedLatches">,
): void {
  if (!pulsedLatches || clocking?.registers.some(({ clock }) => clocking.clocks.get(clock)?.width === 0)) return;
  throw inputError(
    "pulsed latches are asked for, and the spec has no flip-flops",
    'Give it a "clocking" with registers on a clock of width 0; "voltplan spec --stages N" makes one up',
  );
}

export function checkGateOptions(
  design: Design,
  { exact, pulsedLatches }: Pick<PlanOptions, "exact" | "pulsedLatches">,
): void {
  if (exact) refuseForGates(design, "a proof", "Leave --exact out: it needs one delay for each block");
  if (pulsedLatches)
    refuseForGates(design, "pulsed latches", "Put them into the netlist, where they are timed as latches");
}
