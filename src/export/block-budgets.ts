/** Which blocks get the slack that the supplies leave. Hard macros and shifters cannot use any. */
import { leastBy } from "../base/numbers.js";
import { curveOf, variantsOf } from "../model/spec.js";
import type { Analysis } from "../report/analysis.js";
import { shareByWeight, shareByWorth, type SlackUse } from "../timing/budgets.js";
import { EVEN_SHARE } from "../timing/clocked/arrivals.js";
import type { DelayGraph, DelayTimer } from "../timing/model.js";

/** Sets a timer to the whole budget of every block. Blocks with variants are served first. */
export function withBudgets<T extends DelayTimer>(analysis: Analysis, graph: DelayGraph<T>): T {
  const { design, spec, floorplan, blocks, timer: placed } = analysis;
  const timer = graph.newTimer(floorplan.cycleTime, [EVEN_SHARE]);
  timer.blockDelay.set(placed.blockDelay);
  timer.wireDelay.set(placed.wireDelay);
  const variants = blocks.map(({ name }) => variantsOf(curveOf(spec, name)));
  const isSoft = design.blocks.map(({ kind }) => kind === "soft");

  const uses = blocks.map(({ level, delay, power }, block): SlackUse => {
    const slower = variants[block].filter(
      (variant) => !variant.rails && variant.delay[level] > delay && variant.power[level] < power,
    );
    const leanest = leastBy(slower, (variant) => variant.power[level]);
    if (!leanest || !isSoft[block]) return { bound: 0, worth: 0 };
    const bound = leanest.delay[level] - delay;
    return { bound, worth: (power - leanest.power[level]) / bound };
  });
  shareByWorth(graph, timer, uses, floorplan.cycleTime);
  const weights = blocks.map(({ delay }, block) => (isSoft[block] && variants[block].length === 1 ? delay : 0));
  shareByWeight(graph, timer, weights, floorplan.cycleTime);
  return timer;
}
