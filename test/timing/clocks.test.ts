import { describe, expect, it } from "vitest";
import { randomBelow, randomStream } from "../../src/base/random.js";
import { fastestConceivable } from "../../src/floorplan/setup/context.js";
import { powerOf } from "../../src/model/operating-points.js";
import { solveMilp } from "../../src/solvers/milp.js";
import { timerWith } from "../../src/timing/delays.js";
import { Relaxation } from "../../src/timing/relaxation.js";
import { assignSupplies } from "../../src/voltage/assign/assign.js";
import { Assignment } from "../../src/voltage/assign/assignment.js";
import { NO_SURCHARGES } from "../../src/voltage/assign/tie-costs.js";
import { branchedBound } from "../../src/voltage/bounds/branching.js";
import { lagrangianBound } from "../../src/voltage/bounds/lower-bound.js";
import { milpModel } from "../../src/voltage/bounds/milp-model.js";
import { verify } from "../../src/index.js";
import { aluAndCache, randomClocked, twoStages } from "../support/clocks.js";
import { contextOf, forAll, seeds, times } from "../support/designs.js";
import { planned } from "../support/plans.js";

describe("the three models of skew", () => {
  it.each([
    [[5, 5, 5, 5], 10, 10, 10],
    [[6, 3, 6, 5], 10, 10, 10],
    [[0.5, 9.5, 2.5, 5], 10.5, 10.5, 12.5],
    [[2, 8, 5, 5], 32 / 3, 32 / 3, 11],
    [[8, 2, 5, 5], 11, 11, 11],
    [[7, 2, 6, 5], 10, 10.5, 10.5],
  ])(
    "give the published periods for %j, in the optimiser and in the verifier",
    async (delays, exact, domains, single) => {
      const { design, given } = aluAndCache(delays);
      const { spec, floorplan } = await planned(design, given, { cycleTime: exact });
      for (const [skew, period] of Object.entries({ exact, domains, single })) {
        expect(fastestConceivable(contextOf(design, { skew }, given)).shortestPeriod()).toBeCloseTo(period, 9);
        const { metrics, violations } = verify(design, spec, floorplan, skew);
        expect(metrics.criticalDelay).toBeCloseTo(period, 6);
        expect(violations.length > 0).toBe(period > exact);
      }
    },
  );
});

/** A random clocked problem with wire delays, at a cycle time somewhat above its fastest. */
function problemOf(seed, blockCount, slack) {
  const { design, given } = randomClocked(seed, blockCount);
  const { problem: loose, timing } = contextOf(design, { supplies: [1.5, 1.0, 0.8] }, given);
  const random = randomStream(seed, "wires");
  const wires = {
    direct: Float64Array.from(timing.wires, () => 300 * random()),
    detour: new Float64Array(timing.wires.length),
  };
  const fastest = timerWith(loose, timing, wires, new Int32Array(blockCount)).updateExactly().shortestPeriod();
  const problem = { ...loose, cycleTime: slack * fastest };
  const meets = (picks) =>
    timerWith(problem, timing, wires, picks).updateExactly().criticalDelay <= problem.cycleTime * (1 + 1e-12);
  return { problem, timing, wires, random, meets, fastest };
}

describe("timing through registers", () => {
  it("finds a critical path or loop that alone takes the shortest cycle time", () =>
    forAll(60, seeds, (seed) => {
      const { problem, timing, wires, fastest } = problemOf(seed, 12, 1.2);
      const timer = timerWith(problem, timing, wires, new Int32Array(12)).updateExactly();
      const { arcs, blocks, isLoop } = timer.criticalPath();
      const along = arcs.map((arc) => timer.clocked.arcs[arc]);
      const length = along.reduce(
        (sum, { gap, wire }, at) => sum + gap + (wires.direct[wire] ?? 0) + timer.blockDelay[blocks[at]],
        isLoop ? 0 : timer.clocked.nodes[along[0].from].release,
      );
      const cycles = along.reduce((sum, { periods }) => sum + periods, isLoop ? 0 : 1);
      expect(length / cycles / fastest).toBeCloseTo(1, 6);
    }));

  it("lets no sweep of local checks break a clock, whatever loops there are", () =>
    forAll(40, seeds, (seed) => {
      const { problem, timing, wires, random, meets } = problemOf(seed, 14, 1.25);
      const assignment = new Assignment(problem, timing, wires, NO_SURCHARGES, problem.cycleTime);
      const { timer, deadline, picks } = assignment;
      let moves = 0;
      for (let sweep = 0; sweep < 25; sweep++) {
        timer.updateRemaining();
        for (const block of timing.order) {
          const pick = randomBelow(random, 3);
          if (pick !== picks[block] && assignment.longestThrough(block, pick) <= deadline) {
            assignment.setPick(block, pick);
            moves++;
          }
          timer.updateStart(block);
        }
        expect(meets(picks)).toBe(true);
      }
      expect(moves).toBeGreaterThan(10);
    }));

  it("has bounds below the optimum of brute force, and an assignment and a program that reach it", () =>
    forAll(12, seeds, async (seed) => {
      const { problem, timing, wires, random, meets } = problemOf(seed, 6, 1.3);
      const all = times(3 ** 6, (code) => Int32Array.from(times(6, (block) => Math.floor(code / 3 ** block) % 3)));
      const least = Math.min(...all.filter(meets).map((picks) => powerOf(problem, picks)));
      const picks = assignSupplies(
        problem,
        { timing, wires, cycleTime: problem.cycleTime, rounds: 2, sweeps: 300 },
        random,
      );
      expect(meets(picks)).toBe(true);
      expect(powerOf(problem, picks)).toBeLessThan(1.02 * least);
      expect(lagrangianBound(problem, timing.delayGraph, wires.direct, picks).power).toBeLessThan(least * (1 + 1e-7));
      expect(branchedBound(problem, timing.delayGraph, wires.direct, picks) / least).toSatisfy(
        (share) => share > 0.95 && share < 1 + 1e-7,
      );
      const answer = await solveMilp({ program: milpModel(problem, timing.delayGraph, wires.direct), seconds: 60 });
      expect(answer.cost / least).toBeCloseTo(1, 6);
    }));

  it("prices a loop that is too slow, and does not stop at it", () => {
    const { design, given } = aluAndCache([9, 9, 1, 1]);
    const { problem, timing } = contextOf(design, {}, given);
    const relaxation = new Relaxation(timing.delayGraph, problem.curves, new Float64Array(5), 10, 7);
    expect([relaxation.price(0), relaxation.price(1)].every((price) => price >= 7)).toBe(true);
  });

  it("is relaxed to a delay between two points where skew leaves too little to borrow", () => {
    const { design, given } = twoStages(0.2, 1);
    const { problem, timing } = contextOf(design, { cycleTime: 10 }, given);
    const relaxation = new Relaxation(timing.delayGraph, problem.curves, [0], 10, 1e6);
    expect([relaxation.power(), relaxation.budget(0)]).toEqual([expect.closeTo(85), expect.closeTo(11)]);
  });
});
