import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sum } from "../../src/base/numbers.js";
import { picksNear, powerOf } from "../../src/model/operating-points.js";
import { Assignment } from "../../src/voltage/assign/assignment.js";
import { NO_SURCHARGES } from "../../src/voltage/assign/tie-costs.js";
import { branchedBound } from "../../src/voltage/bounds/branching.js";
import { groupBound } from "../../src/voltage/bounds/group-bound.js";
import { withoutRounding } from "../../src/voltage/bounds/rounding.js";
import { contextOf, forAll, randomDesign, seeds, times } from "../support/designs.js";
import { realBlocks } from "../support/real-blocks.js";

describe("the lower bound, as it is computed", () => {
  it("never lies above the optimum of brute force, and on average close below it", async () => {
    const ratios = [];
    await forAll(60, seeds, fc.integer({ min: 1, max: 6 }), (seed, count) => {
      const { design, spec, optimum } = realBlocks(seed, count);
      const { problem, timing } = contextOf(design, {}, spec);
      // The hint takes far more power than the optimum, so it could not hide a bound that is too high.
      ratios.push(
        branchedBound(problem, timing.delayGraph, new Float64Array(timing.wires.length), picksNear(problem, 0)) /
          optimum,
      );
    });
    expect(Math.max(...ratios)).toBeLessThan(1 + 1e-9);
    expect(sum(ratios) / ratios.length).toBeGreaterThan(0.97);
  });

  it("is the optimum itself where all blocks are in a few groups", () =>
    forAll(40, seeds, (seed) => {
      const { problem: free, timing } = contextOf(randomDesign(seed, 9, { acyclic: true }));
      const problem = {
        ...free,
        groups: [
          [0, 3, 6],
          [1, 4, 7],
          [2, 5, 8],
        ],
      };
      const direct = new Float64Array(timing.wires.length);
      const powers = times(4 ** 3, (code) => {
        const picks = Int32Array.from(times(9, (block) => (code >> (2 * (block % 3))) & 3));
        const assignment = new Assignment(
          problem,
          timing,
          { direct, detour: direct },
          NO_SURCHARGES,
          problem.cycleTime,
        );
        assignment.load(picks);
        return assignment.timer.updateStarts() <= assignment.deadline ? powerOf(problem, picks) : Infinity;
      });
      expect(groupBound(problem, timing.delayGraph, direct, 1e9)).toBeCloseTo(Math.min(...powers), 6);
    }));

  it("is forgiven rounding, and nothing more", () => {
    expect([withoutRounding(90, 100), withoutRounding(100 + 1e-9, 100)]).toEqual([90, 100]);
    for (const bound of [100.001, NaN]) expect(() => withoutRounding(bound, 100)).toThrow(/lies above/);
  });
});
