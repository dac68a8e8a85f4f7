/** Sweeps as the library offers them: lay out the points, run those that are not done, and merge. */
import { checkWritable } from "../api/files.js";
import { parseOutputKinds } from "../api/outputs.js";
import { buildName } from "../api/version.js";
import { type Diagnostic, inputError } from "../base/errors.js";
import { listSome, printable } from "../base/names.js";
import { checkOptions } from "../floorplan/setup/options.js";
import { checkEarlierSweep, whileClaimed } from "./claim.js";
import { listingOf, SweepFolder } from "./folder.js";
import { type Grid, type GridPoint, makeGrid } from "./grid.js";
import { runLocally } from "./local.js";
import { merge, type Merged } from "./merge.js";
import type { RunOptions, SweepInput, SweepOptions } from "./options.js";
import type { SweepRow } from "./rows.js";
import { runOnSlurm } from "./slurm.js";

/** A shard merges nothing, so it has no rows and no files. */
export interface SweepOutcome extends Merged {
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
export async function sweep(inputs: readonly SweepInput[], options: SweepOptions): Promise<SweepOutcome> {
  const folder = await openFolder(options);
  const { grid, warnings } = await makeGrid(inputs, options, (key, find) => folder.range(key, find));
  const outcome = await whileClaimed(folder, grid, async () => {
    const earlier = options.replace ? undefined : await folder.loadListing();
    if (earlier) warnings.push(...checkEarlierSweep(earlier, listingOf(grid), folder.path));
    await folder.saveGrid(grid);
    return run(folder, grid, options);
  });
  return { ...outcome, warnings: [...warnings, ...outcome.warnings] };
}

/**
 * Goes on with the sweep that a folder holds. It needs none of the original files.
 *
 * @param options - The folder, as `out`, and how to run.
 * @returns A row for each point, the files that were written, and how many points were planned, reused or are missing.
 * @throws An `InputError` if the folder holds no sweep.
 */
export async function resumeSweep(options: RunOptions): Promise<SweepOutcome> {
  const folder = await openFolder(options);
  const grid = await folder.loadGrid();
  return whileClaimed(folder, grid, () => run(folder, grid, options));
}

/**
 * Writes the outputs of a sweep from the points that are finished, and plans none.
 *
 * @param options - The folder, as `out`, and what to write.
 * @returns A row for each point, the files that were written, and how many points were planned, reused or are missing.
 * @throws An `InputError` if the folder holds no sweep.
 */
export async function mergeSweep(options: Pick<RunOptions, "out" | "write">): Promise<SweepOutcome> {
  const folder = await openFolder(options);
  const merged = await merge(folder, await folder.loadGrid(), options.write);
  const missing = merged.rows.filter((row) => row.status === "missing").length;
  return {
    ...merged,
    planned: 0,
    reused: merged.rows.length - missing,
    missing,
    warnings: otherBuilds(folder, merged.rows),
  };
}

async function openFolder({ out, jobs, shard, slurm, write = [] }: RunOptions): Promise<SweepFolder> {
  const isCount = (value: number): boolean => Number.isSafeInteger(value) && value > 0;
  checkOptions({ jobs });
  parseOutputKinds(write);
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

async function run(folder: SweepFolder, grid: Grid, options: RunOptions): Promise<SweepOutcome> {
  const { shard } = options;
  async function unfinishedOf(points: readonly GridPoint[]): Promise<GridPoint[]> {
    const unfinished = [];
    for (const point of points) if (!(await folder.loadPoint(grid, point))) unfinished.push(point);
    return unfinished;
  }

  const share = grid.points.filter((_, at) => !shard || at % shard.count === shard.index - 1);
  const pending = await unfinishedOf(share);
  let warnings: Diagnostic[] = [];
  if (!options.slurm) await runLocally(folder, grid, pending, options);
  else if (pending.length > 0) warnings = await runOnSlurm(folder, grid, pending, options);

  const missing = (await unfinishedOf(pending)).length;
  if (missing === 0) options.onProgress?.(1);
  const merged = shard ? { rows: [], files: [] } : await merge(folder, grid, options.write);
  warnings.push(...otherBuilds(folder, merged.rows));
  return { ...merged, planned: pending.length - missing, reused: share.length - pending.length, missing, warnings };
}

/** A folder that is merged or resumed keeps its finished points, whichever build planned them. */
function otherBuilds(folder: SweepFolder, rows: readonly SweepRow[]): Diagnostic[] {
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
