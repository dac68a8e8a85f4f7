/** From gates to a placed chip. */
import type { ChipTask, FoundChip, NoChip } from "./task.js";

export function placeCells(task: ChipTask): Promise<FoundChip | NoChip> {
  return Promise.resolve({
    status: "infeasible",
    message: `${task.gates.instances.length} cells wait for the placer.`,
  });
}
