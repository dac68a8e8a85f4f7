/** A sweep whose points are floorplans. */
import { parseOutputKinds } from "../api/outputs.js";
import { BLOCKS_WORTH_A_THREAD } from "../floorplan/setup/pace.js";
import type { PointOutcome, SweepFolder } from "./folder.js";
import { coordinatesOf, type Grid } from "./grid.js";
import { type PointRunner, runLocally } from "./local.js";
import { merge } from "./merge.js";
import type { AnyRunOptions } from "./options.js";
import { planPoint, type PointTask } from "./point-worker.js";
import type { SweepRow } from "./rows.js";
import type { SweepWork } from "./work.js";

export function planWork(folder: SweepFolder, grid: Grid, options: AnyRunOptions): SweepWork<SweepRow> {
  const kinds = options.write && parseOutputKinds(options.write);
  const runner: PointRunner<PointTask, PointOutcome> = {
    worker: "sweep/point-worker.js",
    solve: planPoint,
    isLarge: grid.inputs.some(({ design }) => design.blocks.length >= BLOCKS_WORTH_A_THREAD),
    taskOf(point): PointTask {
      const { design, spec } = grid.inputs[point.input];
      return { design, spec, options: { ...grid.options, ...coordinatesOf(point) } };
    },
    save: (point, outcome) => folder.savePoint(point, outcome),
  };
  return {
    points: grid.points,
    isFinished: async (point) => (await folder.loadPoint(grid, point)) !== undefined,
    runLocally: (points) => runLocally(runner, points, options),
    merge: () => merge(folder, grid, kinds),
    warnings: () => [],
  };
}
