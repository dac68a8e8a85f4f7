// Each goal and option against brute force, and larger graphs against the mixed-integer program.
import { describe, expect, it } from "vitest";
import { schedule } from "../../src/index.js";
import { DEFAULT_LIBRARY } from "../../src/model/dataflow.js";
import { slowness } from "../../src/spec/default-model.js";
import { times } from "../support/designs.js";
import { allSchedules, leastOf, randomGraph, scheduled, SMALL_LIBRARY } from "../support/schedules.js";

const SEEDS = times(6, (at) => at + 1);
const LATENCY = 7;
const FIGURES = {
  energy: ({ energy }) => energy,
  latency: ({ latency }) => latency,
  area: ({ area }) => area,
  peak: ({ peakPower }) => peakPower,
  gradient: ({ gradient }) => gradient,
  cpf: ({ cpf }) => cpf,
  edp: ({ energy, latency }) => energy * latency,
};

/** Holds the search and its bound to the least that brute force finds. */
async function expectLeast(graph, library, options, all) {
  const figure = FIGURES[options.minimise ?? "energy"];
  const outcome = await schedule(graph, library, { latency: LATENCY, ...options });
  expect(outcome.status).toBe(all.length > 0 ? "ok" : "infeasible");
  if (all.length === 0) return;
  expect(figure(outcome.schedule.metrics)).toBeCloseTo(leastOf(all, figure), 6);
  expect(outcome.schedule.lowerBound).toBeLessThanOrEqual(leastOf(all, figure) + 1e-6);
}

describe.each(SEEDS)("random graph %i", (seed) => {
  const graph = randomGraph(seed, 4);
  const under = (limits, more) =>
    allSchedules(graph, SMALL_LIBRARY, LATENCY, { limits: { latency: LATENCY, ...limits }, ...more });
  const units = { mul: 1, alu: 2 };

  it("has the least of each goal, with and without limits on units and a proof", async () => {
    for (const limits of [{}, { units }]) {
      const all = under(limits);
      for (const minimise of Object.keys(FIGURES))
        await expectLeast(graph, SMALL_LIBRARY, { ...limits, minimise }, all);
      for (const minimise of ["energy", "latency", "area", "peak", "gradient"])
        await expectLeast(graph, SMALL_LIBRARY, { ...limits, minimise, exact: true, effort: "quick" }, all);
    }
  });

  it("keeps to caps on the peak and the area", async () => {
    await expectLeast(graph, SMALL_LIBRARY, { maxPeak: 8 }, under({ peakPower: 8 }));
    await expectLeast(graph, SMALL_LIBRARY, { maxArea: 9 }, under({ area: 9 }));
  });

  it("keeps to separations", async () => {
    const separated = randomGraph(seed + 10, 4, { separations: true });
    const all = allSchedules(separated, SMALL_LIBRARY, LATENCY, { limits: { units } });
    for (const exact of [false, true]) await expectLeast(separated, SMALL_LIBRARY, { units, exact }, all);
  });

  it("switches supplies", () =>
    expectLeast(graph, SMALL_LIBRARY, { units, switching: true }, under({ units }, { switching: true })));

  it("divides the clock", () =>
    expectLeast(graph, SMALL_LIBRARY, { units, dividedClock: true }, under({ units }, { isDivided: true })));

  it("uses half-cycles, at the best duty cycle", async () => {
    const { mul, alu } = SMALL_LIBRARY.units;
    const library = {
      ...SMALL_LIBRARY,
      supplies: [1.2],
      clock: 10,
      units: {
        mul: { ...mul, cycles: undefined, delay: [13], energy: [20] },
        alu: { ...alu, cycles: undefined, delay: [6], energy: [6] },
      },
    };
    const all = times(9, (at) =>
      allSchedules(graph, library, 12, { limits: { units }, dutyCycle: (at + 1) / 10 }),
    ).flat();
    await expectLeast(graph, library, { units, latches: true, minimise: "latency" }, all);
  });

  it("has a front of which no point is beaten", async () => {
    const { front } = await scheduled(graph, SMALL_LIBRARY, { latency: LATENCY, front: true, effort: "normal" });
    for (const switching of [false, true]) {
      const all = under({}, { switching });
      const points = front.filter((point) => point.switching === switching);
      for (const { latency, area, energy } of points)
        expect(energy).toBeCloseTo(
          leastOf(
            all.filter((other) => other.latency <= latency && other.area <= area),
            FIGURES.energy,
          ),
          6,
        );
      for (const figure of [FIGURES.energy, FIGURES.latency, FIGURES.area])
        expect(leastOf(points, figure)).toBeCloseTo(leastOf(all, figure), 6);
    }
  });

  it("chooses the best two voltages of a range, with the regulators' loss", async () => {
    const [alpha, threshold, efficiency] = [1.5, 0.4, 0.8];
    const on = (...supplies) => ({
      ...SMALL_LIBRARY,
      supplies,
      units: Object.fromEntries(
        Object.entries(SMALL_LIBRARY.units).map(([name, type]) => [
          name,
          {
            ...type,
            cycles: supplies.map((volts) =>
              Math.ceil((type.cycles[0] * slowness(volts, threshold, alpha)) / slowness(1.2, threshold, alpha) - 1e-9),
            ),
            energy: supplies.map((volts, rail) => (type.energy[0] * (volts / 1.2) ** 2) / (rail > 0 ? efficiency : 1)),
          },
        ]),
      ),
    });
    const grid = times(41, (at) => (120 - at) / 100);
    const worth = grid.filter(
      (volts, at) =>
        JSON.stringify(Object.values(on(volts).units).map(({ cycles }) => cycles)) !==
        JSON.stringify(Object.values(on(grid[at + 1] ?? 0.41).units).map(({ cycles }) => cycles)),
    );
    const sets = worth.flatMap((high, at) => [[high], ...worth.slice(at + 1).map((low) => [high, low])]);
    const all = sets.flatMap((supplies) => allSchedules(graph, on(...supplies), LATENCY));
    await expectLeast(graph, SMALL_LIBRARY, { range: [0.8, 1.2], maxSupplies: 2, alpha, threshold, efficiency }, all);
  });
});

it.each(SEEDS)("is within 1%% of the proved optimum on larger graph %i", async (seed) => {
  for (const [count, units] of [
    [30, undefined],
    [8, { mul: 2, alu: 2 }],
  ]) {
    const graph = randomGraph(seed, count);
    const found = await scheduled(graph, DEFAULT_LIBRARY, { units, effort: "normal" });
    const proved = await scheduled(graph, DEFAULT_LIBRARY, {
      units,
      exact: true,
      latency: found.schedule.limits.latency,
    });
    expect(proved.warnings).toEqual([]);
    expect(found.schedule.lowerBound).toBeLessThanOrEqual(proved.schedule.metrics.energy + 1e-6);
    expect(found.schedule.metrics.energy).toBeLessThanOrEqual(1.01 * proved.schedule.metrics.energy);
  }
});
