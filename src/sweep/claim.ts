/**
 * Keeps two different sweeps out of one folder, where each would overwrite the other's tables.
 *
 * A sweep may follow another of the same design, and run beside one only if both have the same points, as shards do.
 * A process that works in a folder says so in a file of its own, which a later one passes over once that process is gone.
 */
import { randomUUID } from "node:crypto";
import { writeAtomically } from "../api/files.js";
import { type Diagnostic, inputError } from "../base/errors.js";
import { listSome, printable, quote } from "../base/names.js";
import { leastBy } from "../base/numbers.js";
import type { Listing, SweepFolder } from "./folder.js";
import { coordinatesOf, digestOf, type Grid } from "./grid.js";
import { readdir, readFile, rm, stat, utimes } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { kill, pid } from "node:process";
import * as z from "zod";

/** A process on another machine counts as gone when its file has not been touched for several beats. */
const BEAT_MILLISECONDS = 10_000;
const SILENT_BEATS = 6;

const markSchema = z.object({ points: z.string(), host: z.string(), pid: z.int().positive(), since: z.number() });

/** Throws an `InputError` if another sweep is running in the folder. Otherwise does the work. */
export async function whileClaimed<T>(
  folder: SweepFolder,
  grid: Pick<Grid, "points">,
  work: () => Promise<T>,
): Promise<T> {
  const cache = join(folder.path, "cache");
  const file = join(cache, `running-${randomUUID()}.json`);
  const ourMark = { points: digestOf(grid.points.map(({ key }) => key)), host: hostname(), pid, since: Date.now() };
  await writeAtomically(new Map([[file, JSON.stringify(ourMark)]]));
  const beat = setInterval(() => void utimes(file, new Date(), new Date()).catch(() => undefined), BEAT_MILLISECONDS);
  try {
    const names = (await readdir(cache)).filter((name) => name.startsWith("running-")).sort();
    const marks = await Promise.all(names.map((name) => liveMark(join(cache, name))));
    const running = marks.filter((mark) => mark !== undefined);
    const first = leastBy(running, ({ since }) => since);
    if (first && first.points !== ourMark.points) {
      const cause = `a different sweep is running in this folder (process ${first.pid} on ${printable(first.host)})`;
      throw inputError(cause, "Wait for it, or give another --out", folder.path);
    }
    return await work();
  } finally {
    clearInterval(beat);
    await rm(file, { force: true });
  }
}

async function liveMark(file: string): Promise<z.infer<typeof markSchema> | undefined> {
  try {
    const mark = markSchema.parse(JSON.parse(await readFile(file, "utf8")));
    const isFresh = Date.now() - (await stat(file)).mtimeMs < SILENT_BEATS * BEAT_MILLISECONDS;
    return isFresh && (mark.host !== hostname() || exists(mark.pid)) ? mark : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a process is running. Signal 0 tests for that, and does nothing to the process. */
function exists(processId: number): boolean {
  try {
    return kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Throws an `InputError` if the earlier sweep has none of these designs. Warns if it has points that are now left out. */
export function checkEarlierSweep(earlier: Listing, later: Listing, folder: string): Diagnostic[] {
  if (!earlier.inputs.some(({ label }) => later.inputs.some((input) => input.label === label))) {
    const cause = `this folder holds a different sweep, of ${listSome(earlier.inputs.map(({ label }) => quote(label)))}`;
    throw inputError(cause, "Give another --out, or add --replace to overwrite its tables", folder);
  }
  const places = ({ inputs, points }: Listing): string[] =>
    points.map((point) => JSON.stringify([inputs[point.input].label, coordinatesOf(point)]));
  const kept = new Set(places(later));
  const dropped = places(earlier).filter((place) => !kept.has(place)).length;
  if (dropped === 0) return [];
  const cause = `${dropped} of the ${earlier.points.length} points of the folder's earlier sweep are not in this one, and leave its tables`;
  return [{ file: folder, cause, remedy: "They stay in its cache: run that sweep again to have them back at once" }];
}
