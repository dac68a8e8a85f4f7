/** What a caller may ask of a schedule, and the ways in which that or a library can be wrong. */
import { type Diagnostic, InputError } from "../base/errors.js";
import { quote } from "../base/names.js";
import { largest } from "../base/numbers.js";
import { checkOptions, type Effort } from "../floorplan/setup/options.js";
import type { UnitLibrary } from "../model/dataflow.js";
import { LIMITS } from "../model/limits.js";
import { SCHEDULE_GOALS, type ScheduleGoal } from "../model/schedule.js";
import type { SpecFault } from "../model/spec.js";
import { cyclesOf } from "./delays.js";

/** What a caller may ask of a schedule. */
export interface ScheduleOptions {
  /** In cycles, or times the latency with any number of units at their fastest. Default 1.5 times, unless latency is minimised. */
  readonly latency?: number | { readonly timesFastest: number };
  /** By type: the most units, over all supplies together. */
  readonly units?: Readonly<Record<string, number>>;
  /** Default "energy". */
  readonly minimise?: ScheduleGoal;
  readonly maxPeak?: number;
  readonly maxArea?: number;
  /** Prove the schedule optimal, or improve it, by a mixed-integer program. */
  readonly exact?: boolean;
  /** Use only the best so many supplies: of the library's, or of any in `range`. */
  readonly maxSupplies?: number;
  readonly range?: readonly [lowest: number, highest: number];
  /** Of the alpha-power law that scales the library over a range. */
  readonly alpha?: number;
  readonly threshold?: number;
  /** Of the regulators that derive the lower supplies from the highest. Default 1. */
  readonly efficiency?: number;
  /** Units may change their supply between operations. */
  readonly switching?: boolean;
  /** Each operation takes one step, and each step is as long as its slowest operation needs. */
  readonly dividedClock?: boolean;
  /** Registers are latches, and steps are half-cycles. Without `dutyCycle`, the best one is chosen. */
  readonly latches?: boolean;
  readonly dutyCycle?: number;
  /** Also find the Pareto front of latency, area and energy. */
  readonly front?: boolean;
  /** Place the datapath, and schedule again until its wires fit. */
  readonly floorplan?: boolean;
  /** Default "normal". */
  readonly effort?: Effort;
  /** Default 1. */
  readonly seed?: number;
  /** Seconds. Without it, a proof gets 60. */
  readonly timeLimit?: number;
  /** Aborting does not throw: the search ends with the best that it has. */
  readonly signal?: AbortSignal;
}

export function checkScheduleOptions(library: UnitLibrary, options: ScheduleOptions): void {
  const { effort, seed, timeLimit, maxSupplies } = options;
  checkOptions({ effort, seed, timeLimit, maxSupplies });
  const faults: Diagnostic[] = [...libraryFaults(library)].map(({ cause, remedy }) => ({ cause, remedy }));
  const fault = (cause: string, remedy: string): number => faults.push({ cause, remedy });
  const isCount = (value: number): boolean => Number.isInteger(value) && value >= 1 && value <= LIMITS.steps;
  const isPositive = (value: number | undefined): boolean => value === undefined || (value > 0 && value < Infinity);

  const { latency, units = {}, minimise = "energy" } = options;
  if (typeof latency === "number" && !isCount(latency))
    fault(`the latency is ${latency}`, `Give a whole number of cycles up to ${LIMITS.steps}, or a factor such as 1.5x`);
  if (typeof latency !== "number" && !isPositive(latency?.timesFastest))
    fault("the latency's factor is not above 0", "Give one such as 1.5x");
  for (const [type, count] of Object.entries(units)) {
    if (!Object.hasOwn(library.units, type))
      fault(`the library has no unit ${quote(type)}`, `Choose from ${Object.keys(library.units).join(", ")}`);
    if (!isCount(count)) fault(`the number of ${quote(type)} units is ${count}`, "Give a whole number, 1 or more");
  }
  if (!SCHEDULE_GOALS.includes(minimise))
    fault(`there is no goal ${quote(minimise)}`, `Choose from ${SCHEDULE_GOALS.join(", ")}`);
  if (![options.maxPeak, options.maxArea].every(isPositive)) fault("a cap is not above 0", "Give a positive number");

  const { efficiency = 1, range, alpha, threshold } = options;
  if (!(efficiency > 0 && efficiency <= 1))
    fault(`the efficiency is ${efficiency}`, "Give a share above 0 and at most 1");
  if (range && !(range[0] > (threshold ?? 0) && range[0] <= range[1] && range[1] <= 100))
    fault("the range of voltages is empty, or reaches below the threshold", "Give one such as 1.5:5");
  if (!range && (alpha ?? threshold) !== undefined) fault("a law of delay is given without a range", "Add --range");
  if (!isPositive(alpha)) fault(`alpha is ${alpha}`, "Give a number from 1 to 2");

  const { latches, dutyCycle, dividedClock } = options;
  const types = Object.values(library.units);
  if (dutyCycle !== undefined && !(latches && dutyCycle > 0 && dutyCycle < 1))
    fault("the duty cycle is no share of a cycle with latches", "Give --latches, and a share such as 0.3");
  if (latches && !types.some(({ delay }) => delay))
    fault(
      "latches gain only from delays, and the library has only cycles",
      'Give its units a "delay", and it a "clock"',
    );
  if (latches && dividedClock) fault("both latches and a divided clock are asked for", "Choose one");
  const slowest = largest(types.flatMap((type) => cyclesOf(type, library.clock)));
  if (dividedClock && !(largest(library.dividers ?? [Infinity]) >= slowest))
    fault(`no divider is enough for a unit of ${slowest} cycles`, 'Add one to "dividers"');
  if (options.floorplan && (options.switching || latches || dividedClock))
    fault(
      "a floorplan needs units on one supply each, and one steady clock",
      "Leave out --switching, --latches and --divided-clock",
    );
  if (faults.length > 0) throw new InputError(faults);
}

export function* libraryFaults({ supplies, units, clock }: UnitLibrary): Generator<SpecFault> {
  if (new Set(supplies).size < supplies.length)
    yield { path: ["supplies"], cause: "a supply is listed twice", remedy: "Remove one" };
  const served = new Set<string>();
  for (const [name, type] of Object.entries(units)) {
    const fault = (cause: string, remedy: string, ...keys: string[]): SpecFault => ({
      path: ["units", name, ...keys],
      cause: `the unit ${quote(name)} ${cause}`,
      remedy,
    });
    if (!type.cycles === !type.delay) yield fault('needs either "cycles" or "delay"', "Give one of the two");
    if (type.delay && !clock)
      yield fault("has delays, and the library has no clock", 'Add "clock", the length of a step', "delay");
    else if (largest(cyclesOf(type, clock)) > LIMITS.steps)
      yield fault(`takes more than ${LIMITS.steps} steps`, "Give the clock in the unit of the delays");
    for (const key of ["energy", "cycles", "delay"] as const)
      if ((type[key]?.length ?? supplies.length) !== supplies.length)
        yield fault(
          `has ${type[key]?.length} figures of ${key} for ${supplies.length} supplies`,
          "Give one for each",
          key,
        );
    for (const operation of new Set(type.operations.map((kind) => kind.toLowerCase())))
      if (served.size === served.add(operation).size)
        yield fault(`does ${quote(operation)}, as another does`, "Let one unit do each operation", "operations");
  }
}
