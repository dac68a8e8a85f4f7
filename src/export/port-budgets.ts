/** A block's budget as SDC states it: when its inputs arrive after each clock, and how long before the next edge its outputs are due. */
import { groupOf } from "../base/grouping.js";
import { largest } from "../base/numbers.js";
import type { Analysis } from "../report/analysis.js";
import type { DelayGraph } from "../timing/model.js";
import { withBudgets } from "./block-budgets.js";
import { clockNames, sdcNumber, uncertainty } from "./sdc-clocks.js";

export interface PortBudget {
  /** The delay that the block may grow to. */
  readonly delay: number;
  /** The options of each `set_input_delay` and `set_output_delay`. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The most that a latch before it is passed by, after it has opened. */
  readonly borrowed: number;
}

const ROUNDING = 1e-9;

/** A block that borrows from the next cycle has a negative output delay. */
export function portBudgets(analysis: Analysis): (block: number) => PortBudget {
  const { clocks, timing } = analysis;
  const { cycleTime } = analysis.floorplan;
  const names = clockNames(analysis);
  const stated = (time: number): number => (Math.abs(time) < ROUNDING * cycleTime ? 0 : sdcNumber(time));
  if (!clocks) {
    const timer = withBudgets(analysis, timing.delayGraph as DelayGraph);
    return (block) => ({
      delay: timer.blockDelay[block],
      inputs: [`-clock ${names[0]} -max ${stated(timer.start(block))}`],
      outputs: [`-clock ${names[0]} -max ${stated(cycleTime - timer.finish(block))}`],
      borrowed: 0,
    });
  }
  const timer = withBudgets(analysis, clocks.delayGraph);
  const { nodes, nodesOf, arcs, arcsIn, model } = timer.updateExactly().clocked;
  return (block) => {
    const blockNodes = [...groupOf(nodesOf, block)];
    const start = new Map<number, number>();
    for (const node of blockNodes)
      start.set(nodes[node].frame, Math.max(timer.start(node), start.get(nodes[node].frame) ?? -Infinity));
    // A tool times every input against every output, so they all count from one clock's edges, as one stretch of time.
    const [[frame, latest]] = [...start].sort((a, b) => b[1] - a[1]);
    const latches = blockNodes
      .flatMap((node) => [...groupOf(arcsIn, node)])
      .filter((arc) => arcs[arc].kind === "latch");
    const finish = latest + timer.blockDelay[block];
    // The budget has paid its skew already, and the tool will take the uncertainty off again.
    return {
      delay: timer.blockDelay[block],
      inputs: [`-clock ${names[frame]} -max ${stated(latest)}`],
      outputs: [`-clock ${names[frame]} -max ${stated(cycleTime - finish - uncertainty(model.skew, true))}`],
      borrowed: largest([0, ...latches.map((arc) => timer.arrivalBy(arc) - model.delay)]),
    };
  };
}
