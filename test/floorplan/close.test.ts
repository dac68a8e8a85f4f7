/** Closes timing on blocks of 10 x 10 with their corners at these places. */
import { describe, expect, it } from "vitest";
import { scaledRect } from "../../src/base/geometry.js";
import { randomStream } from "../../src/base/random.js";
import { closeTiming } from "../../src/floorplan/close/closure.js";
import { asPlaced } from "../../src/floorplan/search/estimates.js";
import { toFloorplan } from "../../src/floorplan/setup/measure.js";
import { quickRun } from "../../src/floorplan/setup/run.js";
import { contextOf, times } from "../support/designs.js";
import { chainOf } from "../support/plans.js";

function closed(design, given, outline, corners, options = {}) {
  const context = contextOf(design, { outline, ...options }, given);
  const blocks = corners.map(([x, y]) => scaledRect({ x, y, width: 10, height: 10, orientation: 0 }, context.scale));
  const layout = { die: context.problem.outline, blocks, shifters: new Map() };
  const closure = closeTiming(quickRun(context, randomStream(1, "test")), asPlaced(context, layout));
  return closure.kind === "closed" ? toFloorplan(context, closure.solution) : closure;
}

describe("closure", () => {
  it("slides blocks together", () => {
    const floorplan = closed(chainOf(2), { supplies: [1], cycleTime: 1e9 }, { width: 90, height: 90 }, [
      [0, 0],
      [80, 0],
    ]);
    expect(floorplan.metrics.hpwl).toBe(10);
  });

  it("chooses again, and again, while the real detours to shifters make the supplies late", () => {
    // One block can slow down, and the only room is far off. b0, and then b2, can afford a shifter but not the way to it.
    const blocks = new Map([
      ["b0", { delay: [10, 20], power: [100, 10] }],
      ["b1", { delay: [10, 90], power: [20, 10] }],
      ["b2", { delay: [10, 20], power: [80, 10] }],
      ["b3", { delay: [10, 20], power: [50, 10] }],
    ]);
    const corners = times(4, (at) => [10 * at, 0]);
    const given = {
      supplies: [1.5, 1],
      wireDelay: 0.1,
      cycleTime: 54.8,
      shifter: { width: 2, height: 2, delay: [1, 1], power: [1, 1] },
      blocks,
      constraints: { fixed: corners.map(([x, y], at) => ({ block: `b${at}`, x, y })) },
    };
    const floorplan = closed(chainOf(4), given, { width: 42, height: 10 }, corners);
    expect(floorplan.blocks.map(({ supply }) => supply)).toEqual([1.5, 1.5, 1.5, 1]);
  });

  it("tells a placement that is late from one that is closed", () => {
    expect(
      closed(chainOf(2), { cycleTime: 1 }, { width: 20, height: 10 }, [
        [0, 0],
        [10, 0],
      ]).kind,
    ).toBe("late");
  });
});
