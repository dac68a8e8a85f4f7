import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { during, Pacer, UNHURRIED } from "../../src/floorplan/setup/pace.js";
import { quickRun } from "../../src/floorplan/setup/run.js";
import { PROGRESS } from "../../src/floorplan/setup/tuning.js";
import { runStages } from "../../src/floorplan/stages.js";
import { contextOf, randomDesign } from "../support/designs.js";

describe("the pace of a run", () => {
  beforeEach(() => vi.useFakeTimers({ toFake: ["Date"] }));
  afterEach(() => vi.useRealTimers());
  const wait = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds);

  it("counts a step's progress as its part of the whole, and never goes back", () => {
    const shares = [];
    const pace = new Pacer(
      Infinity,
      1,
      () => false,
      (share) => shares.push(share),
    );
    const step = during(during({ pace }, [0.5, 1]), [0, 0.5]);
    for (const done of [0.5, 0.25, 1]) {
      step.pace.advance(done);
      wait(100);
    }
    expect(shares).toEqual([0.625, 0.625, 0.75]);
  });

  it("hears a signal that comes only with a report, and then leaves a little time to wind up", () => {
    let isStopped = false;
    const pace = new Pacer(
      Infinity,
      1,
      () => isStopped,
      () => (isStopped = true),
    );
    expect([pace.hasSpent(0.5), pace.hurried]).toEqual([false, false]);
    wait(60_000);
    expect([pace.hasSpent(1), pace.hurried]).toEqual([true, true]);
  });

  it("is told of progress before, during and after annealing", async () => {
    const shares = [];
    const pace = { ...UNHURRIED, advance: (share) => shares.push(share) };
    await runStages(quickRun(contextOf(randomDesign(2, 12), { whitespace: 0.6 }), randomStream(1, "pace"), pace));
    const { placed, annealed, legalised, spread } = PROGRESS;
    const spans = [
      [0, placed],
      [placed, annealed],
      [legalised, spread],
      [spread, 1],
    ];
    expect(spans.filter(([from, to]) => !shares.some((share) => share > from && share < to))).toEqual([]);
  });
});
