/** The points of a sweep of placed chips, each with a key that changes whenever anything that decides its result does. */
import { buildName } from "../../api/version.js";
import { type Diagnostic, InputError, inputError } from "../../base/errors.js";
import { quote } from "../../base/names.js";
import { indices, largest, sortedDistinct } from "../../base/numbers.js";
import { pick } from "../../base/objects.js";
import { CHIP_DEFAULTS, checkChipOptions, type ChipOptions } from "../../chip/floor/options.js";
import type { ChipNetlist } from "../../model/placed-chip.js";
import { completeSpec } from "../../spec/complete.js";
import {
  checkPointCount,
  DEFAULT_STEPS,
  digestOf,
  type GridPoint,
  type RangeCache,
  resolveCycleTimes,
  uniqueLabels,
} from "../grid.js";
import type { ChipSweepOptions, FixedChipOptions, SweepInput } from "../options.js";
import { specAsText } from "../stored-design.js";
import { chipTimingRange, Interrupted } from "./timing-range.js";

export interface ChipInput extends ChipNetlist {
  /** The design's name, made unique within the sweep. */
  readonly label: string;
}

export interface ChipGrid {
  readonly place: true;
  readonly inputs: readonly ChipInput[];
  readonly options: FixedChipOptions;
  readonly points: readonly GridPoint[];
}

/** The options that `grid.json` records as the same at every point, in the file's order. */
const FIXED_OPTIONS = [
  "supplies",
  "wireCapacitance",
  "supplyUncertainty",
  "outline",
  "aspect",
  "effort",
  "timeLimit",
] as const;

/** The lists of a sweep of floorplans that placed chips lack. A script without types could pass them. */
const FOREIGN_LISTS = { maxIslands: "Give domains", whitespace: "Give utilisation" };

/** What `placeChip` is given for a point. */
export function optionsAt(fixed: FixedChipOptions, point: Omit<GridPoint, "input" | "key">): ChipOptions {
  return { ...fixed, ...pick(point, ["cycleTime", "maxSupplies", "utilisation", "seed"]), domains: point.maxDomains };
}

/** It is undefined if a signal came while it looked for the fastest cycle time. */
export async function makeChipGrid(
  given: readonly SweepInput[],
  options: ChipSweepOptions,
  ranges: RangeCache,
): Promise<{ grid: ChipGrid; warnings: Diagnostic[] } | undefined> {
  checkChipGrid(given, options);
  const fixed = pick(options, FIXED_OPTIONS);
  const labels = uniqueLabels(given.map(({ design }) => design.name));
  const inputs = given.map(({ design, spec = {} }, at) => ({ label: labels[at], design, spec }));
  const points: GridPoint[] = [];
  try {
    for (const [input, netlist] of inputs.entries())
      for (const point of await pointsOf(netlist, options, ranges)) points.push({ input, ...point });
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
  return { grid: { place: true, inputs, options: fixed, points }, warnings: [] };
}

async function pointsOf(
  netlist: ChipNetlist,
  options: ChipSweepOptions,
  ranges: RangeCache,
): Promise<Omit<GridPoint, "input">[]> {
  const fixed = { ...pick(options, FIXED_OPTIONS), effort: options.effort ?? "normal" };
  const inputKey = keyOf(netlist);
  const { supplies } = completeSpec(netlist.design, netlist.spec, pick(options, ["supplies"])).spec;
  const counts = (options.maxSupplies ?? [Infinity]).map((count) => Math.min(count, supplies.length));
  const points: Omit<GridPoint, "input">[] = [];
  for (const utilisation of options.utilisation ? sortedDistinct(options.utilisation) : [undefined]) {
    // Without a time limit, every shard finds the same.
    const probe = { ...fixed, utilisation, timeLimit: undefined };
    const cycleTimes = await resolveCycleTimes(options.cycleTime, () =>
      ranges(digestOf(inputKey, probe), () =>
        chipTimingRange(netlist, supplies, { ...probe, ...pick(options, ["jobs", "signal"]) }),
      ),
    );
    for (const seed of sortedDistinct(options.seed ?? [1]))
      for (const maxSupplies of sortedDistinct(counts))
        for (const maxDomains of sortedDistinct(options.domains ?? [CHIP_DEFAULTS.domains]))
          for (const cycleTime of cycleTimes) {
            const point = { cycleTime, maxSupplies, maxDomains, utilisation, seed };
            points.push({ ...point, key: digestOf(inputKey, optionsAt(fixed, point)) });
          }
  }
  return points;
}

/** Neither the design's name nor the paths of its files decide anything. */
function keyOf({ design, spec }: ChipNetlist): string {
  const originals = { ...design.originals, lefFiles: undefined, libraries: undefined };
  return digestOf(buildName(), "place", { ...design, name: "", originals }, specAsText(spec));
}

/** At most: values that are listed twice make one point. */
export function countChipPoints(inputs: readonly SweepInput[], options: ChipSweepOptions): number {
  const { cycleTime, maxSupplies, domains, utilisation, seed } = options;
  return [maxSupplies, domains, utilisation, seed].reduce(
    (product, list) => product * (list?.length ?? 1),
    inputs.length * (cycleTime?.length ?? DEFAULT_STEPS),
  );
}

function checkChipGrid(inputs: readonly SweepInput[], options: ChipSweepOptions): void {
  const { cycleTime = [], maxSupplies = [], domains = [], utilisation = [], seed = [] } = options;
  const foreign = Object.entries(FOREIGN_LISTS).filter(([name]) => Reflect.get(options, name) !== undefined);
  if (foreign.length > 0)
    throw new InputError(foreign.map(([name, remedy]) => ({ cause: `a placed chip has no ${name}`, remedy })));
  for (const { design } of inputs) {
    if (!design.gates?.bufferTypes)
      throw inputError(`${quote(design.name)} was not read for placement`, "Read it with readChip");
  }
  checkPointCount(countChipPoints(inputs, options));
  const lengths = [cycleTime, maxSupplies, domains, utilisation, seed].map((list) => list.length);
  for (const at of indices(largest([1, ...lengths]))) {
    const time = cycleTime.at(at);
    checkChipOptions({
      ...pick(options, FIXED_OPTIONS),
      cycleTime: typeof time === "object" ? time.timesFastest : time,
      maxSupplies: maxSupplies.at(at),
      domains: domains.at(at),
      utilisation: utilisation.at(at),
      seed: seed.at(at),
    });
  }
}
