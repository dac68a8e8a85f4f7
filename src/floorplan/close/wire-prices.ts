/** What each wire of a finished floorplan takes in time, and what that time costs in power. */
import { sum } from "../../base/numbers.js";
import { directLengths } from "../../model/layout.js";
import { levelsOf } from "../../model/operating-points.js";
import { detoursIn } from "../../model/problem.js";
import { trueLayout } from "../../model/true-layout.js";
import { latestAllowed } from "../../timing/model.js";
import { prohibitivePrice } from "../../timing/relaxation.js";
import { timingOf } from "../setup/context.js";
import type { Success } from "../setup/outcome.js";

export interface PricedWire {
  readonly net: number;
  readonly driver: string;
  readonly sink: string;
  /** As placed, with its shifter and the detour to it. */
  readonly delay: number;
  /** The power that a unit less of its delay would save, by the flow. It is 0 where the wire has slack or is not timed. */
  readonly price: number;
}

/** One for each connection, in their order. It takes a cold solve of the flow. */
export function wirePrices({ context, solution }: Success): PricedWire[] {
  const { problem, timing } = context;
  const { connections, curves, design } = problem;
  const layout = trueLayout(problem, solution.layout);
  const levels = levelsOf(problem, solution.picks);
  const lengths = directLengths(connections, layout.blocks);
  const detours = detoursIn(problem, { layout, picks: solution.picks });

  const deadline = latestAllowed(problem.cycleTime);
  const prohibitive = prohibitivePrice(sum(curves.flatMap(({ power }) => power)), deadline);
  const { wireDelay } = timingOf(context, solution);
  const relaxation = timing.pricing({ curves, levels, wireDelay, cycleTime: deadline, latenessPrice: prohibitive });
  relaxation.solve();
  // Parallel connections are one wire to the flow, and share its price.
  const prices = new Float64Array(connections.length);
  timing.wires.forEach((wire, at) => {
    for (const connection of wire.connections) prices[connection] = relaxation.price(at) / wire.connections.length;
  });

  return connections.map(({ net, driver, sink }, at) => ({
    net,
    driver: design.blocks[driver.index].name,
    sink: design.blocks[sink.index].name,
    delay:
      problem.wireDelay * lengths[at] +
      timing.shiftDelay(
        problem,
        connections[at],
        levels[driver.index],
        levels[sink.index],
        problem.wireDelay * detours[at],
      ),
    price: prices[at],
  }));
}
