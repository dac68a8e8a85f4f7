/** From a solution on the grid to a floorplan in the design's own unit, with its metrics. */
import { boxAround, halfPerimeter } from "../../base/geometry.js";
import { sum } from "../../base/numbers.js";
import { endNames } from "../../model/crossings.js";
import { coveredArea } from "../../model/design.js";
import { type Floorplan, type Metrics, ORIENTATIONS } from "../../model/floorplan.js";
import { gateKeys } from "../../model/unchecked.js";
import { directLengths, type Layout, netPoints, padPositions } from "../../model/layout.js";
import { levelsOf } from "../../model/operating-points.js";
import { detoursIn, type Problem, type Solution } from "../../model/problem.js";
import { trueLayout } from "../../model/true-layout.js";
import { findIslands, powerNetworkOf } from "../../place/islands.js";
import { timeAsPlaced } from "../../place/skew-zones.js";
import type { Context } from "./context.js";

export function toFloorplan(context: Context, onGrid: Solution): Floorplan {
  const { unscaled, settings, timing } = context;
  const { supplies } = context.spec;
  const { picks } = onGrid;
  const levels = levelsOf(unscaled, picks);
  const layout = trueLayout(context.problem, onGrid.layout, context);
  const names = unscaled.design.blocks.map((block) => block.name);
  const blocks = layout.blocks.map(({ orientation, ...rect }, at) => ({
    name: names[at],
    ...rect,
    orientation: ORIENTATIONS[orientation],
    supply: supplies[levels[at]],
    ...(unscaled.curves[at].variant[picks[at]] && { variant: unscaled.curves[at].variant[picks[at]] }),
  }));
  const shifters = [...layout.shifters]
    .sort(([a], [b]) => a - b)
    .map(([at, rect]) => {
      const { net, pad, isIsolated } = unscaled.connections[at];
      const [driver, sink] = endNames(unscaled.design, unscaled.connections[at]);
      return { net, driver, sink, ...(pad && { pad: pad.index }), ...(isIsolated && { isolates: true }), ...rect };
    });
  const die = { width: layout.die.width, height: layout.die.height };
  const metrics = measure(context, { layout, picks });
  const domains = layout.domains?.map(({ level, ...rect }) => ({ supply: supplies[level], ...rect }));
  return {
    cycleTime: unscaled.cycleTime,
    supplies,
    pads: settings.pads,
    pins: settings.pins,
    die,
    blocks,
    shifters,
    ...(domains && { domains }),
    ...(domains && settings.domainGap > 0 && { domainGap: settings.domainGap }),
    ...(settings.maxIslands && { maxIslands: settings.maxIslands }),
    ...(timing.hasClockEdges && settings.skew && { skew: settings.skew }),
    ...(settings.pulsedLatches && { pulsedLatches: settings.pulsedLatches }),
    ...gateKeys(unscaled.design),
    metrics,
  };
}

function measure({ unscaled, timing }: Context, solution: Solution): Metrics {
  const { layout, picks } = solution;
  const area = layout.die.width * layout.die.height;
  const direct = sum(directLengths(unscaled.connections, layout.blocks));
  const detours = sum(detoursIn(unscaled, solution));
  const spans = netSpans(unscaled, layout);
  const { netWeights } = unscaled;
  const levels = levelsOf(unscaled, picks);
  const islands = findIslands(unscaled, layout.blocks, levels);
  return {
    area,
    deadSpace: Math.max(0, 1 - coveredArea(unscaled.design) / area),
    hpwl: sum(spans),
    wirelength: direct + detours,
    ilo: direct > 0 ? detours / direct : 0,
    power: timing.power(unscaled, solution)(unscaled.cycleTime),
    criticalDelay: timeAsPlaced(unscaled, timing, solution).shortestPeriod(),
    shifters: layout.shifters.size,
    islands: islands.length,
    powerNetwork: powerNetworkOf(islands, layout.blocks),
    ...(netWeights.some((weight) => weight !== 1) && {
      weightedHpwl: sum(spans.map((span, net) => span * netWeights[net])),
    }),
  };
}

function netSpans({ design, pads }: Problem, { blocks, die }: Layout): number[] {
  const padAt = padPositions(design, pads, die);
  const nets = design.nets.map((net) => netPoints(net, blocks, padAt));
  return nets.map((points) => (points.length > 0 ? halfPerimeter(boxAround(points)) : 0));
}
