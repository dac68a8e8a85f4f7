/** What running a sweep needs to know of its points, whether they are floorplans or placed chips. */
import type { Diagnostic } from "../base/errors.js";
import type { GridPoint } from "./grid.js";
import type { Merged } from "./merged.js";

export interface SweepWork<Row> {
  readonly points: readonly GridPoint[];
  /** Whether the folder holds a sound outcome of the point. */
  isFinished(point: GridPoint): Promise<boolean>;
  runLocally(points: readonly GridPoint[]): Promise<void>;
  merge(): Promise<Merged<Row>>;
  /** Those that came with the finished points that were looked at. */
  warnings(): Diagnostic[];
}

export async function unfinishedOf(work: SweepWork<unknown>, points: readonly GridPoint[]): Promise<GridPoint[]> {
  const unfinished = [];
  for (const point of points) if (!(await work.isFinished(point))) unfinished.push(point);
  return unfinished;
}
