/** Sweeps as the library offers them: lay out the points, run those that are not done, and merge. */
import { parseChipOutputKinds } from "../api/chip-outputs.js";
import { checkWritable } from "../api/files.js";
import { parseOutputKinds } from "../api/outputs.js";
import { buildName } from "../api/version.js";
import { type Diagnostic, inputError } from "../base/errors.js";
import { listSome, printable } from "../base/names.js";
import { checkOptions } from "../floorplan/setup/options.js";
import type { ChipNetlist } from "../model/placed-chip.js";
import { type ChipGrid, countChipPoints, makeChipGrid } from "./chips/grid.js";
import type { ChipSweepRow } from "./chips/rows.js";
import { chipWork } from "./chips/work.js";
import { checkEarlierSweep, whileClaimed } from "./claim.js";
import { listingOf, SweepFolder } from "./folder.js";
import { type Grid, makeGrid, type RangeCache } from "./grid.js";
import type { Merged } from "./merged.js";
import type {
  AnyRunOptions,
  ChipRunOptions,
  ChipSweepOptions,
  RunOptions,
  SweepInput,
  SweepOptions,
} from "./options.js";
import { planWork } from "./plan-work.js";
import type { SweepRow } from "./rows.js";
import { runOnSlurm } from "./slurm.js";
import { type SweepWork, unfinishedOf } from "./work.js";

type AnyRow = SweepRow | ChipSweepRow;

/** A shard merges nothing, so it has no rows and no files. */
export interface SweepOutcome<Row = SweepRow> extends Merged<Row> {
  /** How many points were planned now, how many were found finished, and how many are still to do. */
  readonly planned: number;
  readonly reused: number;
  readonly missing: number;
  readonly warnings: readonly Diagnostic[];
}

/**
 * Plans every combination of designs, cycle times, numbers of supplies, dies and seeds.
 *
 * @param inputs - The designs, each with any part of a spec.
 * @param options - The lists to combine, the options of `plan`, and the folder.
 * @returns A row for each point, the files that were written, and how many points were planned, reused or are missing.
 * @throws An `InputError` for a bad spec or option, or a folder with another sweep. A point that cannot be planned is a row, not an error.
 */
export function sweep(inputs: readonly SweepInput[], options: SweepOptions): Promise<SweepOutcome>;
/**
 * With `place`, it places a chip for every combination of netlists, cycle times, numbers of supplies and domains,
 * utilisations and seeds.
 *
 * @param inputs - The netlists, as `readChip` gives them.
 * @param options - `place: true`, the lists to combine, the options of `placeChip`, and the folder.
 * @returns A row for each point, the files that were written, and how many points were placed, reused or are missing.
 * @throws An `InputError` for a bad spec or option, or a folder with another sweep. A point that cannot be placed is a row, not an error.
 */
export function sweep(inputs: readonly ChipNetlist[], options: ChipSweepOptions): Promise<SweepOutcome<ChipSweepRow>>;
export async function sweep(
  inputs: readonly SweepInput[],
  options: SweepOptions | ChipSweepOptions,
): Promise<SweepOutcome<AnyRow>> {
  (isForChips(options) ? parseChipOutputKinds : parseOutputKinds)(options.write ?? []);
  const folder = await openFolder(options);
  const ranges: RangeCache = (key, find) => folder.range(key, find);
  if (!isForChips(options)) return start(folder, await makeGrid(inputs, options, ranges), options);
  const made = await makeChipGrid(inputs, options, ranges);
  if (made) return start(folder, made, options);
  return { rows: [], files: [], planned: 0, reused: 0, missing: countChipPoints(inputs, options), warnings: [] };
}

function isForChips(options: SweepOptions | ChipSweepOptions): options is ChipSweepOptions {
  return "place" in options && options.place;
}

async function start(
  folder: SweepFolder,
  { grid, warnings }: { grid: Grid | ChipGrid; warnings: Diagnostic[] },
  options: SweepOptions | ChipSweepOptions,
): Promise<SweepOutcome<AnyRow>> {
  const outcome = await whileClaimed(folder, grid, async () => {
    const earlier = options.replace ? undefined : await folder.loadListing();
    if (earlier) warnings.push(...checkEarlierSweep(earlier, listingOf(grid), folder.path));
    await folder.saveGrid(grid);
    return run(folder, workOn(folder, grid, options), options);
  });
  return { ...outcome, warnings: [...warnings, ...outcome.warnings] };
}

function workOn(folder: SweepFolder, grid: Grid | ChipGrid, options: AnyRunOptions): SweepWork<AnyRow> {
  return grid.place ? chipWork(folder, grid, options) : planWork(folder, grid, options);
}

/**
 * Goes on with the sweep that a folder holds. It needs none of the original files.
 *
 * @typeParam Row - `ChipSweepRow` if the folder holds a sweep of placed chips.
 * @param options - The folder, as `out`, and how to run.
 * @returns A row for each point, the files that were written, and how many points were planned, reused or are missing.
 * @throws An `InputError` if the folder holds no sweep.
 */
export async function resumeSweep<Row extends SweepRow | ChipSweepRow = SweepRow>(
  options: RunOptions | ChipRunOptions,
): Promise<SweepOutcome<Row>> {
  const folder = await openFolder(options);
  const grid = await folder.loadGrid();
  const work = workOn(folder, grid, options) as SweepWork<Row>;
  return whileClaimed(folder, grid, () => run(folder, work, options));
}

/**
 * Writes the outputs of a sweep from the points that are finished, and plans none.
 *
 * @typeParam Row - `ChipSweepRow` if the folder holds a sweep of placed chips.
 * @param options - The folder, as `out`, and what to write.
 * @returns A row for each point, the files that were written, and how many points were planned, reused or are missing.
 * @throws An `InputError` if the folder holds no sweep.
 */
export async function mergeSweep<Row extends SweepRow | ChipSweepRow = SweepRow>(
  options: Pick<RunOptions, "out" | "write"> | Pick<ChipRunOptions, "out" | "write">,
): Promise<SweepOutcome<Row>> {
  const folder = await openFolder(options);
  const work = workOn(folder, await folder.loadGrid(), options) as SweepWork<Row>;
  const merged = await work.merge();
  const missing = merged.rows.filter((row) => row.status === "missing").length;
  return {
    ...merged,
    planned: 0,
    reused: merged.rows.length - missing,
    missing,
    warnings: [...work.warnings(), ...otherBuilds(folder, merged.rows)],
  };
}

async function openFolder({ out, jobs, shard, slurm }: AnyRunOptions): Promise<SweepFolder> {
  const isCount = (value: number): boolean => Number.isSafeInteger(value) && value > 0;
  checkOptions({ jobs });
  if (shard && !(isCount(shard.index) && isCount(shard.count) && shard.index <= shard.count)) {
    throw inputError(`there is no shard ${shard.index}/${shard.count}`, "Count shards from 1, as in 1/4 to 4/4");
  }
  if (shard && slurm)
    throw inputError("a shard cannot be run on Slurm", "Leave the shard out: the job array makes its own");
  if (!isCount(slurm?.tasks ?? 1))
    throw inputError(`the number of tasks is ${slurm?.tasks}`, "Give a whole number, 1 or more");
  await checkWritable(out);
  return new SweepFolder(out);
}

async function run<Row extends AnyRow>(
  folder: SweepFolder,
  work: SweepWork<Row>,
  options: AnyRunOptions,
): Promise<SweepOutcome<Row>> {
  const { shard } = options;
  const share = work.points.filter((_, at) => !shard || at % shard.count === shard.index - 1);
  const pending = await unfinishedOf(work, share);
  let warnings: Diagnostic[] = [];
  if (!options.slurm) await work.runLocally(pending);
  else if (pending.length > 0) warnings = await runOnSlurm(folder, work, pending, options);

  const missing = (await unfinishedOf(work, pending)).length;
  if (missing === 0) options.onProgress?.(1);
  const merged = shard ? { rows: [], files: [] } : await work.merge();
  warnings.push(...work.warnings(), ...otherBuilds(folder, merged.rows));
  return { ...merged, planned: pending.length - missing, reused: share.length - pending.length, missing, warnings };
}

/** A folder that is merged or resumed keeps its finished points, whichever build planned them. */
function otherBuilds(folder: SweepFolder, rows: readonly AnyRow[]): Diagnostic[] {
  const thisBuild = buildName();
  const others = rows.flatMap(({ plannedBy = thisBuild }) => (plannedBy === thisBuild ? [] : printable(plannedBy)));
  if (others.length === 0) return [];
  const builds = listSome([...new Set(others)]);
  return [
    {
      file: folder.path,
      cause: `voltplan ${builds} planned ${others.length} of the ${rows.length} rows, and this is ${thisBuild}`,
      remedy: "The column plannedBy tells them apart; run the sweep from its designs to plan them all afresh",
    },
  ];
}
