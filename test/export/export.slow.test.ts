import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { withBudgets } from "../../src/export/block-budgets.js";
import { analyse } from "../../src/report/analysis.js";
import { assign, exportFiles, plan, readDesign, verify } from "../../src/index.js";
import { designOf, forAll, hard, randomDesign, seeds, soft } from "../support/designs.js";
import { expectNear } from "../support/geometry.js";
import { scratch } from "../support/process.js";
import { AWKWARD_NAMES } from "../support/samples.js";

const budgetedTiming = (analysis) => withBudgets(analysis, analysis.timing.delayGraph);

describe("block budgets", () => {
  it("meet the cycle time when used in full, and give hard macros nothing", () =>
    forAll(10, seeds, fc.integer({ min: 2, max: 25 }), async (seed, count) => {
      const { design, spec, floorplan } = await plan(randomDesign(seed, count), {}, { effort: "quick" });
      const analysis = analyse(design, spec, floorplan);
      const { blockDelay } = budgetedTiming(analysis);
      const blocks = new Map(
        design.blocks.map(({ name }, at) => [
          name,
          { ...spec.blocks.get(name), delay: spec.supplies.map(() => blockDelay[at]) },
        ]),
      );
      expect(verify(design, { ...spec, blocks }, floorplan).violations.filter(({ kind }) => kind !== "metric")).toEqual(
        [],
      );
      design.blocks.forEach(({ kind }, at) =>
        expect(blockDelay[at] - analysis.blocks[at].delay)[kind === "hard" ? "toBeLessThanOrEqual" : "toBeGreaterThan"](
          kind === "hard" ? 0 : -1e-6,
        ),
      );
    }));

  it("serve a block with a leaner variant first", async () => {
    const curve = { delay: [10], power: [10] };
    const blocks = new Map([
      ["a", curve],
      ["b", { ...curve, variants: [{ name: "lean", delay: [20], power: [5] }] }],
    ]);
    const design = designOf([soft("a", 4), soft("b", 4)], [["a", "b"]]);
    const { spec, floorplan } = await plan(design, { supplies: [1], cycleTime: 26, wireDelay: 0, blocks });
    expectNear(budgetedTiming(analyse(design, spec, floorplan)).blockDelay, [10, 16]);
  });
});

describe("exported files", () => {
  it("in Bookshelf give assign the same placement", () =>
    forAll(8, seeds, async (seed) => {
      const folder = scratch();
      const planned = await plan(randomDesign(seed, 12), {}, { effort: "quick", pins: "offset" });
      await exportFiles(folder, planned, ["pl"]);
      const { floorplan } = await assign((await readDesign(folder)).design, planned.spec, { pins: "offset" });
      const shapes = ({ blocks }) => blocks.flatMap(({ x, y, width, height }) => [x, y, width, height]);
      expectNear(shapes(floorplan), shapes(planned.floorplan));
      expect(floorplan.die).toEqual(planned.floorplan.die);
      expect(floorplan.metrics.hpwl / planned.floorplan.metrics.hpwl).toBeCloseTo(1, 6);
    }));

  it("stay in their folder, whatever the blocks are called", async () => {
    const folder = scratch();
    const design = designOf(
      [...AWKWARD_NAMES, "Module"].map((name) => hard(name, 5, 5)),
      [AWKWARD_NAMES],
    );
    await exportFiles(folder, await plan(design, {}, { effort: "quick" }), ["sdc"]);
    expect(readdirSync(folder).sort()).toEqual(["floorplan.sdc", "sdc"]);
    expect(new Set(readdirSync(join(folder, "sdc")).map((file) => file.toLowerCase())).size).toBe(design.blocks.length);
  });
});
