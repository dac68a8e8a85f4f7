// Large designs and full dies.
import { plantedDesign } from "../../scripts/bench/planted.js";
import { writeDesign } from "../../scripts/bench/inputs.js";
import { describe, expect, it } from "vitest";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { randomStream } from "../../src/base/random.js";
import { placeGlobally } from "../../src/floorplan/search/place-globally.js";
import { workloadFor } from "../../src/floorplan/setup/effort.js";
import { quickRun } from "../../src/floorplan/setup/run.js";
import { contextOf } from "../support/designs.js";
import { planned } from "../support/plans.js";
import { scratch, voltplan } from "../support/process.js";

const PLAIN = { supplies: [1.5], cycleTime: 1e9 };

describe("a large design", () => {
  it.each([1, 2, 3, 4])("is placed globally as well as its known floorplan, with no twist, on seed %i", (seed) => {
    const { design, hpwl } = plantedDesign(3000, seed);
    const context = contextOf(design, { ...PLAIN, whitespace: 0.1 });
    const run = { ...quickRun(context, randomStream(seed, "initial")), workload: workloadFor("normal", context) };
    expect(placeGlobally(run).wirelength / context.scale).toBeLessThan(1.05 * hpwl);
  });

  it.each([
    ["loose blocks", {}, 1.25],
    ["trees", { onEdge: [{ block: "b0" }] }, 1.45],
  ])("is annealed in lanes of %s to the same bytes on any number of threads", async (_, constraints, mostWire) => {
    const { design, hpwl } = plantedDesign(900, 1);
    const one = await planned(design, { constraints }, { whitespace: 0.15, jobs: 1 });
    const three = await planned(design, { constraints }, { whitespace: 0.15, jobs: 3 });
    expect(three.floorplan).toEqual(one.floorplan);
    expect(one.floorplan.metrics.hpwl).toBeLessThan(mostWire * hpwl);
  });

  it("ends legal when its time is over at once", async () => {
    expect(
      (await planned(plantedDesign(1500, 2).design, {}, { whitespace: 0.15, effort: "normal", timeLimit: 0.01 }))
        .hurried,
    ).toBe(true);
  });

  it("keeps its channels when it has no time to anneal", async () => {
    const given = { constraints: { channel: 3 } };
    const { trace } = await planned(plantedDesign(500, 3).design, given, { whitespace: 0.25, timeLimit: 1e-6 });
    expect(trace).toEqual([]);
  });

  it("is left by a second interrupt, with nothing written", async () => {
    const folder = scratch();
    const running = voltplan(folder, "plan", writeDesign(plantedDesign(5000, 1).design, folder), "--out", "o");
    // The first interrupt must come when the plan is under way: only then is it answered.
    await new Promise((resume) => setTimeout(resume, 4000));
    running.child.kill("SIGINT");
    await new Promise((resume) => setTimeout(resume, 500));
    running.child.kill("SIGINT");
    expect([(await running).status, existsSync(join(folder, "o"))]).toEqual([130, false]);
  });
});

describe("a full die", () => {
  it("takes soft blocks at 1% whitespace, with hardly longer wires than at 10%", async () => {
    const { design } = plantedDesign(200, 1, { isSoft: true, farShare: 0.3 });
    const hpwlAt = async (whitespace) =>
      (await planned(design, {}, { ...PLAIN, whitespace, effort: "normal" })).floorplan.metrics.hpwl;
    expect(await hpwlAt(0.01)).toBeLessThan(1.04 * (await hpwlAt(0.1)));
  });

  it("is found where only area counts", async () => {
    const { floorplan } = await planned(
      plantedDesign(100, 1).design,
      {},
      { ...PLAIN, weights: { area: 1, wirelength: 0 }, effort: "normal" },
    );
    expect(floorplan.metrics.deadSpace).toBeLessThan(0.04);
  });
});
