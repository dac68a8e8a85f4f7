/**
 * Timing repair for blocks of gates.
 *
 * Problem: a block that speeds up alone needs shifters on its inputs, which may cost a path more than it gains. So all
 * of the worst path's blocks on one supply may also go up together.
 *
 * Invariant: supplies only rise, so it ends. Each step is the cheapest for the lateness that it removes from all paths.
 *
 * Cost: for each step, a pass over the pool for each block of the worst path.
 */
import { leastBy, sum } from "../../base/numbers.js";
import { PathTimer } from "../../timing/path-timer.js";
import { Assignment } from "./assignment.js";

/** Returns whether the known paths then meet the cycle time. */
export function raisePaths(assignment: Assignment, timer: PathTimer): boolean {
  const { picks, levels, options, deadline } = assignment;
  const lateness = (): number => sum(timer.periods.map((period) => Math.max(0, period - deadline)));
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
    if (!best) return false;
    set(best.blocks, best.to);
  }
  return true;
}
