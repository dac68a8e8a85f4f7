import { describe, expect, it } from "vitest";
import { shareByWeight, shareByWorth } from "../../src/timing/budgets.js";
import { combinationalModel } from "../../src/timing/combinational/model.js";
import { CombinationalTimer } from "../../src/timing/combinational/timer.js";
import { wireGraph } from "../../src/timing/wire-graph.js";
import { times } from "../support/designs.js";
import { expectNear } from "../support/geometry.js";

function timerOf(delays, edges, release = [], requiredMargin = []) {
  const wires = edges.map(([driver, sink]) => ({ driver: { index: driver }, sink: { index: sink }, connections: [] }));
  const padded = (values) => Float64Array.from(delays, (_, at) => values[at] ?? 0);
  const timer = new CombinationalTimer(
    wireGraph(wires, { release: padded(release), requiredMargin: padded(requiredMargin) }),
  );
  timer.blockDelay.set(delays);
  return timer;
}

describe("slack by weight", () => {
  it.each([
    [12, [4, 8, 4, 4]],
    [3, [1, 2, 1, 1]],
  ])("fills both branches of a fork within %d", (cycleTime, budgets) => {
    const timer = timerOf(
      [2, 4, 1, 1],
      [
        [0, 1],
        [0, 2],
        [2, 3],
      ],
    );
    shareByWeight(combinationalModel(timer.graph).delayGraph, timer, [2, 4, 1, 1], cycleTime);
    expectNear(timer.blockDelay, budgets);
  });

  it("puts the boundaries of a chain in proportion", () => {
    const timer = timerOf(
      [3, 4, 1],
      [
        [0, 1],
        [1, 2],
      ],
    );
    shareByWeight(combinationalModel(timer.graph).delayGraph, timer, [3, 4, 1], 10);
    expectNear(
      times(3, (block) => timer.start(block)),
      [0, 3.75, 8.75],
    );
  });
});

describe("bounded potential slack", () => {
  it.each([
    [Infinity, 20],
    [2, 13],
  ])("of seven gates, each bounded by %d, is %d", (bound, total) => {
    const timer = timerOf(
      times(7, () => 1),
      [
        [0, 1],
        [1, 2],
        [1, 3],
        [1, 4],
        [3, 5],
        [3, 6],
      ],
      [2, 5],
      [0, 0, 4, 4, 4],
    );
    shareByWorth(
      combinationalModel(timer.graph).delayGraph,
      timer,
      times(7, () => ({ bound, worth: 1 })),
      14,
    );
    expect(timer.blockDelay.reduce((a, b) => a + b) - 7).toBeCloseTo(total, 5);
  });

  it("goes first to the block whose gates work in parallel", () => {
    const timer = timerOf(
      [3, 4, 1],
      [
        [0, 1],
        [1, 2],
      ],
    );
    shareByWorth(
      combinationalModel(timer.graph).delayGraph,
      timer,
      [
        { bound: 3, worth: 1 },
        { bound: 4, worth: 1 },
        { bound: 1, worth: 3 },
      ],
      10,
    );
    expectNear([timer.start(2), timer.finish(2)], [8, 10]);
  });
});
