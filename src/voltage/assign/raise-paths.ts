/**
 * Timing repair for a timer that lists its paths, as that of gates does.
 *
 * Problem: a block that speeds up alone needs shifters on its inputs, which may cost a path more than it gains. So all
 * of the worst path's blocks on one supply may also go up together.
 *
 * Invariant: supplies only rise, so it ends. Each step is the cheapest for the lateness that it removes from all paths.
 *
 * Cost: for each step, a pass over the paths for each block of the worst path.
 */
import { leastBy } from "../../base/numbers.js";
import type { Assignment } from "./assignment.js";

/** It does nothing if the timer lists no paths. */
export function raisePaths(assignment: Assignment): void {
  const { picks, levels, options, timer, deadline } = assignment;
  if (!timer.totalLateness) return;
  const lateness = timer.totalLateness.bind(timer, deadline);
  const higher = (block: number): number | undefined => options[block][options[block].indexOf(picks[block]) - 1];
  function set(blocks: readonly number[], to: readonly number[]): void {
    blocks.forEach((block, at) => assignment.setPick(block, to[at]));
    for (const block of blocks) timer.updateStart(block);
  }

  while (timer.updateStarts() > deadline) {
    const free = [...new Set(timer.criticalPath().blocks)].filter((block) => higher(block) !== undefined);
    const together = [...new Set(free.map((block) => levels[block]))].map((level) =>
      free.filter((block) => levels[block] === level),
    );
    const before = lateness();
    const cost = assignment.cost;
    const steps = [...together.filter(({ length }) => length > 1), ...free.map((block) => [block])].map((blocks) => {
      const from = blocks.map((block) => picks[block]);
      const to = blocks.map((block) => higher(block) ?? 0);
      set(blocks, to);
      const step = { blocks, to, gain: before - lateness(), cost: assignment.cost - cost };
      set(blocks, from);
      return step;
    });
    const useful = steps.filter(({ gain }) => gain > 0);
    const best = leastBy(useful, (step) => step.cost / step.gain) ?? leastBy(steps, ({ gain }) => -gain);
    if (!best) return;
    set(best.blocks, best.to);
  }
}
