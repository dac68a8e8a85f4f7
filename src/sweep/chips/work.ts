/** A sweep whose points are placed chips. */
import { parseChipOutputKinds } from "../../api/chip-outputs.js";
import type { SweepFolder } from "../folder.js";
import { type PointRunner, runLocally } from "../local.js";
import type { AnyRunOptions } from "../options.js";
import type { SweepWork } from "../work.js";
import { type ChipGrid, optionsAt } from "./grid.js";
import { mergeChips } from "./merge.js";
import { type ChipPointTask, placePoint } from "./point-worker.js";
import type { ChipSweepRow } from "./rows.js";
import { type ChipPointOutcome, ChipStore } from "./store.js";

/** From so many cells on, one step of the placer can take longer than a user who has pressed Ctrl-C will wait. */
const CELLS_WORTH_A_THREAD = 5000;

export function chipWork(folder: SweepFolder, grid: ChipGrid, options: AnyRunOptions): SweepWork<ChipSweepRow> {
  const kinds = options.write && parseChipOutputKinds(options.write);
  const store = new ChipStore(folder, grid);
  const runner: PointRunner<ChipPointTask, ChipPointOutcome> = {
    worker: "sweep/chips/point-worker.js",
    solve: placePoint,
    isLarge: grid.inputs.some(({ design }) => (design.gates?.instances.length ?? 0) >= CELLS_WORTH_A_THREAD),
    taskOf(point): ChipPointTask {
      const { design, spec } = grid.inputs[point.input];
      return { netlist: { design, spec }, options: optionsAt(grid.options, point) };
    },
    save: (point, outcome) => store.save(point, outcome),
  };
  return {
    points: grid.points,
    isFinished: async (point) => (await store.load(point)) !== undefined,
    runLocally: (points) => runLocally(runner, points, options),
    merge: () => mergeChips(folder, grid, store, kinds),
    warnings: () => store.warnings(),
  };
}
