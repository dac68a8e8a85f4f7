/** The points of a sweep, each with a key that changes whenever anything that decides its result does. */
import { createHash } from "node:crypto";
import { buildName } from "../api/version.js";
import { dieWarnings, optionWarnings } from "../api/warnings.js";
import { type Diagnostic, inputError } from "../base/errors.js";
import { indices, largest, roundUpTo, sortedDistinct } from "../base/numbers.js";
import { pick } from "../base/objects.js";
import { type TimingRange, timingRange } from "../floorplan/diagnose/probe.js";
import {
  checkClockOptions,
  checkGateOptions,
  checkOptions,
  type PlanOptions,
  resolveSettings,
  type Settings,
} from "../floorplan/setup/options.js";
import { formatSpec } from "../formats/json/spec-writer.js";
import type { Design } from "../model/design.js";
import { LIMITS } from "../model/limits.js";
import type { Spec } from "../model/spec.js";
import { completeSpec } from "../spec/complete.js";
import type { CycleTime, FixedOptions, GridOptions, SweepInput } from "./options.js";

export interface GridInput {
  /** The design's name, made unique within the sweep. */
  readonly label: string;
  readonly design: Design;
  readonly spec: Spec;
}

export interface GridPoint {
  /** Index into the inputs. */
  readonly input: number;
  readonly cycleTime: number;
  readonly maxSupplies: number;
  readonly maxIslands?: number;
  readonly whitespace?: number;
  /** Only the points of placed chips have these two. */
  readonly maxDomains?: number;
  readonly utilisation?: number;
  readonly seed: number;
  readonly key: string;
}

export interface Grid {
  readonly place?: undefined;
  readonly inputs: readonly GridInput[];
  readonly options: FixedOptions;
  readonly points: readonly GridPoint[];
}

/** Gives the range that was stored under a key, or else finds and stores it. */
export type RangeCache = (key: string, find: () => Promise<TimingRange>) => Promise<TimingRange>;

/** The options that `grid.json` records as the same at every point, in the file's order. */
const FIXED_OPTIONS = [
  "outline",
  "aspect",
  "pads",
  "pins",
  "wirelength",
  "weights",
  "assign",
  "effort",
  "timeLimit",
  "domains",
  "domainGap",
  "exact",
  "skew",
  "pulsedLatches",
] as const;
export const DEFAULT_STEPS = 11;
/** Of a cycle time that is a multiple of the fastest. */
export const DIGITS = 4;

export function digestOf(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 24);
}

export async function makeGrid(
  given: readonly SweepInput[],
  options: GridOptions,
  ranges: RangeCache,
): Promise<{ grid: Grid; warnings: Diagnostic[] }> {
  checkGrid(given, options);
  const fixed = pick(options, FIXED_OPTIONS);

  for (const { design, spec = {} } of given) {
    checkGateOptions(design, options);
    checkClockOptions(spec, options);
  }
  if (options.pulsedLatches === "speed")
    throw inputError("pulsed latches for speed find their own cycle time, which a sweep sets", "Choose them for power");
  const completed = given.map(({ design, spec }) =>
    completeSpec(design, spec, pick(options, ["supplies", "shareShifters"])),
  );
  const labels = uniqueLabels(given.map(({ design }) => design.name));
  const inputs = given.map(({ design }, at) => ({ label: labels[at], design, spec: completed[at].spec }));

  const whitespaces = sortedDistinct(options.whitespace ?? []);
  const points: GridPoint[] = [];
  for (const [input, { design, spec }] of inputs.entries()) {
    // The spec's own cycle time is always overridden, and the design's name decides nothing.
    const inputKey = digestOf(
      buildName(),
      { ...design, name: "", originals: undefined },
      formatSpec({ ...spec, cycleTime: 1, synthetic: [] }),
    );
    const counts = (options.maxSupplies ?? [Infinity]).map((count) => Math.min(count, spec.supplies.length));
    for (const whitespace of whitespaces.length > 0 ? whitespaces : [undefined]) {
      const settingsWith = (more: PlanOptions): Settings =>
        resolveSettings(design, { ...fixed, whitespace, ...more }, spec);
      const keyOf = (more: PlanOptions): string =>
        digestOf(inputKey, settingsWith(more), more.cycleTime, more.timeLimit, fixed.exact, fixed.pulsedLatches);
      const range = (): Promise<TimingRange> =>
        ranges(keyOf({ effort: "quick" }), () => timingRange(design, spec, settingsWith({})));
      const cycleTimes = await resolveCycleTimes(options.cycleTime, range);
      for (const seed of sortedDistinct(options.seed ?? [1]))
        for (const maxSupplies of sortedDistinct(counts))
          for (const maxIslands of options.maxIslands ? sortedDistinct(options.maxIslands) : [undefined])
            for (const cycleTime of cycleTimes) {
              const point = { cycleTime, maxSupplies, maxIslands, whitespace, seed };
              points.push({ input, ...point, key: keyOf({ ...point, timeLimit: fixed.timeLimit }) });
            }
    }
  }
  const warnings = [
    ...completed.flatMap((each) => each.warnings),
    ...optionWarnings({
      supplies: options.supplies,
      whitespace: whitespaces.length === 1 || whitespaces.every(Number.isInteger) ? whitespaces.at(-1) : undefined,
    }),
    ...inputs.flatMap(({ design, spec }) =>
      dieWarnings(design, spec, resolveSettings(design, { ...fixed, whitespace: whitespaces[0] }, spec).outline),
    ),
  ];
  return { grid: { inputs, options: fixed, points }, warnings };
}

/** The values that a sweep varies. */
export function coordinatesOf(point: GridPoint): Omit<GridPoint, "input" | "key"> {
  return pick(point, ["cycleTime", "maxSupplies", "maxIslands", "whitespace", "maxDomains", "utilisation", "seed"]);
}

function checkGrid(inputs: readonly SweepInput[], options: GridOptions): void {
  const {
    cycleTime = indices(DEFAULT_STEPS).map(() => 1),
    maxSupplies = [1],
    maxIslands = [1],
    whitespace = [undefined],
    seed = [1],
  } = options;
  const lists = [cycleTime, maxSupplies, maxIslands, whitespace, seed];
  checkPointCount(lists.reduce((product, list) => product * list.length, inputs.length));
  for (const at of indices(largest(lists.map((list) => list.length)))) {
    const time = cycleTime.at(at);
    checkOptions({
      ...options,
      cycleTime: typeof time === "object" ? time.timesFastest : time,
      maxSupplies: maxSupplies.at(at),
      maxIslands: maxIslands.at(at),
      whitespace: whitespace[at % whitespace.length],
      seed: seed.at(at),
    });
  }
}

export function checkPointCount(count: number): void {
  if (count === 0) throw inputError("the sweep has no points", "Give at least one design, and one value in each list");
  if (count > LIMITS.sweepPoints)
    throw inputError(
      `the sweep has ${count} points, more than the limit of ${LIMITS.sweepPoints}`,
      "Take larger steps, or split it",
    );
}

export function uniqueLabels(names: readonly string[]): string[] {
  const labels = new Set<string>();
  for (const name of names) {
    let label = name;
    for (let copy = 2; labels.has(label); copy++) label = `${name} (${copy})`;
    labels.add(label);
  }
  return [...labels];
}

export async function resolveCycleTimes(
  wanted: readonly CycleTime[] | undefined,
  range: () => Promise<TimingRange>,
): Promise<number[]> {
  if (wanted?.every((time) => typeof time === "number")) return sortedDistinct(wanted);
  const { fastest, slowest } = await range();
  const steps = indices(DEFAULT_STEPS).map((step) => ({
    timesFastest: 1 + ((slowest / fastest - 1) * step) / (DEFAULT_STEPS - 1),
  }));
  const absolute = (time: CycleTime): number =>
    typeof time === "number" ? time : roundUpTo(time.timesFastest * fastest, DIGITS);
  return sortedDistinct((wanted ?? steps).map(absolute));
}
