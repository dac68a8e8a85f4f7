// Floors under the headline. Each lies a little beyond today's mean over these seeds: tighten it when the search improves.
import { describe, expect, it } from "vitest";
import { sum } from "../../src/base/numbers.js";
import { plan } from "../../src/index.js";
import { bundled } from "../support/plans.js";

const SEEDS = [1, 2, 3];

async function meanMetrics(name, options = {}) {
  const { design, given } = await bundled(name);
  const runs = [];
  for (const seed of SEEDS) runs.push((await plan(design, given, { seed, ...options })).floorplan.metrics);
  return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, sum(runs.map((run) => run[key])) / runs.length]));
}

const beyond = (metrics, floors) =>
  Object.keys(floors).flatMap((key) => (metrics[key] <= floors[key] ? [] : `${key} is ${metrics[key]}`));

describe("the bundled designs", () => {
  it("soc keeps its wirelength, dead space and power, and takes less power than when placed blind to timing", async () => {
    const metrics = await meanMetrics("soc");
    expect(beyond(metrics, { hpwl: 168_000, deadSpace: 0.095, power: 3020, ilo: 0.02 })).toEqual([]);
    expect(metrics.power).toBeLessThan(0.96 * (await meanMetrics("soc", { assign: "after" })).power);
  });

  it("gen100 keeps its wirelength, dead space, power and islands", async () => {
    const floors = { hpwl: 67_500, deadSpace: 0.09, power: 36_700, islands: 8, ilo: 0.005 };
    expect(beyond(await meanMetrics("gen100"), floors)).toEqual([]);
  });
});
