// The worked examples of the papers.
import { describe, expect, it } from "vitest";
import { DEFAULT_LIBRARY } from "../../src/model/dataflow.js";
import { dutyCycles, phaseSteps } from "../../src/schedule/delays.js";
import { graphOf, scheduled } from "../support/schedules.js";

const WITHOUT_SHIFTERS = { ...DEFAULT_LIBRARY, shifterEnergy: 0 };
const energyOf = async (...args) => (await scheduled(...args)).schedule.metrics.energy;

it("has the optimum of Wang's example", async () => {
  const graph = graphOf(
    8,
    [1, 4, 6, 7],
    [
      [1, 3],
      [2, 3],
      [3, 4],
      [5, 6],
      [7, 8],
    ],
  );
  expect(await energyOf(graph, WITHOUT_SHIFTERS, { latency: 11 })).toBeCloseTo(7436, 6);
});

it.each([
  [12, 13927.6],
  [18, 9039.3],
  [24, 6162.9],
])("has the optimum of HAL in %i steps", async (latency, energy) => {
  const graph = graphOf(
    11,
    [1, 2, 3, 6, 7, 8],
    [
      [1, 3],
      [2, 3],
      [3, 4],
      [4, 5],
      [6, 7],
      [7, 5],
      [8, 9],
      [10, 11],
    ],
  );
  expect(await energyOf(graph, WITHOUT_SHIFTERS, { latency })).toBeCloseTo(energy, 6);
});

describe("Mohanty's example", () => {
  const graph = graphOf(
    6,
    [1, 2, 3],
    [
      [1, 6],
      [2, 4],
      [4, 6],
      [3, 5],
    ],
  );
  const library = (mul, alu) => ({
    supplies: [5, 3.3],
    units: {
      mul: { operations: ["mul"], area: 16, cycles: [1, 2], energy: mul },
      alu: { operations: ["*"], area: 1, cycles: [1, 1], energy: alu },
    },
  });

  // The paper limits the units on each supply, and we limit them on all together. So what it lacks is priced out, and what it has once is a limit.
  it("puts all three products on the low supply", async () => {
    const { schedule } = await scheduled(graph, library([1000, 56.4], [2.8, 1.5]), { latency: 4 });
    // With one low ALU only, the paper runs a sum on the high one, for 175.0.
    expect(schedule.metrics.energy + (2.8 - 1.5)).toBeCloseTo(175, 6);
  });

  it("has the peak of one high product where two multipliers must do", async () => {
    const options = { latency: 4, minimise: "peak", exact: true };
    const figures = library([39.6, 2 * 8.6], [1, 0.5]);
    const peakWith = async (mul) =>
      (await scheduled(graph, figures, { ...options, units: { mul } })).schedule.metrics.peakPower;
    expect(await peakWith(3)).toBeCloseTo(3 * 8.6, 6);
    expect(await peakWith(2)).toBeGreaterThanOrEqual(39.6);
  });
});

describe("Paik's examples", () => {
  const library = (...delays) => ({
    supplies: [1.2],
    clock: 10,
    units: Object.fromEntries(
      delays.map((delay, at) => [
        ["mul", "alu", "shift"][at],
        { operations: [["mul", "*", "shl"][at]], area: 1, delay: [delay], energy: [1] },
      ]),
    ),
  });

  it("counts phase steps by where an operation starts", () => expect(phaseSteps(1.5, 0.3)).toEqual([4, 3]));

  it("saves a cycle with latches", async () => {
    const graph = graphOf(
      7,
      [1, 2, 3, 4, 5],
      [
        [1, 3],
        [2, 3],
        [3, 6],
        [6, 7],
        [4, 5],
        [5, 7],
      ],
    );
    const options = { minimise: "latency", units: { mul: 2, alu: 1 } };
    expect((await scheduled(graph, library(14, 10), options)).schedule.metrics.latency).toBe(7);
    const { schedule } = await scheduled(graph, library(14, 10), { ...options, latches: true, dutyCycle: 0.4 });
    expect(schedule.metrics.latency).toBe(6);
    expect(schedule.operations.find(({ name }) => name === "7").start + 2).toBe(11);
  });

  it("tries the widths 3 and 7, and half a cycle", () =>
    expect(dutyCycles(library(13, 17, 10))).toEqual([0.5, 0.3, 0.7]));
});
