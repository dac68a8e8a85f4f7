import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { randomBelow, randomStream } from "../../src/base/random.js";
import { lowerHull, Relaxation } from "../../src/timing/relaxation.js";
import { assignSupplies } from "../../src/voltage/assign/assign.js";
import { Assignment } from "../../src/voltage/assign/assignment.js";
import { contextOf, forAll, randomDesign, seeds, times } from "../support/designs.js";
import { minimise } from "../support/glpk.js";

/** A problem with random wire delays, a cycle time that needs a mix of supplies, and a plain way to judge levels. */
function randomTask(seed, count, border = 0) {
  const random = randomStream(seed, "assignment");
  const { problem, timing } = contextOf(randomDesign(seed, count, { acyclic: true, netsPerBlock: 1.5 }));
  const wires = {
    direct: Float64Array.from(timing.wires, () => 300 * random()),
    detour: Float64Array.from(timing.wires, () => 30 * random()),
  };
  const neighbours = times(count - 1, (block) => [block, block + 1]);

  function judge(levels) {
    const finish = [];
    levels.forEach((level, block) => {
      const arrivals = timing.wires.map(({ driver, sink }, at) => {
        const shift = levels[driver.index] > level ? problem.shifter.delay[levels[driver.index]] + wires.detour[at] : 0;
        return sink.index === block ? finish[driver.index] + wires.direct[at] + shift : 0;
      });
      finish.push(Math.max(0, ...arrivals) + problem.curves[block].delay[level]);
    });
    let cost = border * neighbours.filter(([a, b]) => levels[a] !== levels[b]).length;
    levels.forEach((level, block) => (cost += problem.curves[block].power[level]));
    for (const { driver, sink } of problem.connections) {
      if (levels[driver.index] > levels[sink.index]) cost += problem.shifter.power[levels[driver.index]];
    }
    return { cost, delay: Math.max(...finish) };
  }

  const cycleTime = judge(times(count, () => 0)).delay * (1 + 0.8 * random());
  const task = {
    timing,
    wires,
    cycleTime,
    surcharges: { shifter: 0, border, neighbours },
    from: new Int32Array(count),
    rounds: 3,
    sweeps: 1500,
  };
  return { problem, task, judge, random };
}

function bruteForce({ problem, task, judge }) {
  const { levelCount, curves } = problem;
  const all = times(levelCount ** curves.length, (code) =>
    judge(curves.map((_, block) => Math.floor(code / levelCount ** block) % levelCount)),
  );
  return Math.min(...all.filter(({ delay }) => delay <= task.cycleTime).map(({ cost }) => cost));
}

const relaxationOf = ({ problem, task }, lateness = 1e4) =>
  new Relaxation(task.timing.delayGraph, problem.curves, task.wires.direct, task.cycleTime, lateness);

describe("the lower hull", () => {
  it("skips points that are dominated or lie above a chord", () => {
    expect(lowerHull({ delay: [1, 2, 3, 4, 5], power: [10, 9, 3, 2, 2] })).toEqual([0, 2, 3]);
    expect(lowerHull({ delay: [2, 1, 1], power: [5, 4, 3] })).toEqual([2]);
  });
});

describe("the relaxation", () => {
  it("has the optimum of the linear program that mixes each block's supplies", () =>
    forAll(40, seeds, fc.integer({ min: 1, max: 20 }), (seed, count) => {
      const made = randomTask(seed, count);
      const { problem, task } = made;
      const share = (block, level) => count + block * problem.levelCount + level;
      const finish = (block, sign) => [
        [block, sign],
        ...problem.curves[block].delay.map((delay, level) => [share(block, level), sign * delay]),
      ];
      const variables = [
        ...times(count, () => ({ min: 0 })),
        ...problem.curves.flatMap(({ power }) => power.map((cost) => ({ cost, min: 0 }))),
      ];
      const rows = [
        ...times(count, (block) => ({
          terms: times(problem.levelCount, (level) => [share(block, level), 1]),
          min: 1,
          max: 1,
        })),
        ...times(count, (block) => ({ terms: finish(block, 1), max: task.cycleTime })),
        ...task.timing.wires.map(({ driver, sink }, at) => ({
          terms: [[sink.index, 1], ...finish(driver.index, -1)],
          min: task.wires.direct[at],
        })),
      ];
      expect(relaxationOf(made).power()).toBeCloseTo(minimise(variables, rows), 4);
    }));

  it("prices a change of wire delay from below, and makes up the rest when solved warm", () =>
    forAll(40, seeds, (seed) => {
      const made = randomTask(seed, 15);
      const { direct } = made.task.wires;
      const warm = relaxationOf(made);
      for (let step = 0; step < 10; step++) {
        const wire = Math.floor(made.random() * direct.length);
        const delay = 2000 * made.random();
        const predicted = warm.power() + warm.price(wire) * (delay - direct[wire]);
        warm.setWireDelay(wire, (direct[wire] = delay));
        const surprise = warm.solve();
        expect(surprise).toBeGreaterThanOrEqual(0);
        expect(predicted + surprise).toBeCloseTo(relaxationOf(made).power(), 3);
      }
    }));

  it("charges its price for each unit of lateness", () => {
    const made = randomTask(3, 8);
    const fastest = made.judge(times(8, () => 0)).delay;
    const powerAt = (cycleTime) => relaxationOf({ ...made, task: { ...made.task, cycleTime } }, 500).power();
    expect(powerAt(fastest - 10) - powerAt(fastest)).toBeCloseTo(5000, 4);
  });
});

describe("supply assignment", () => {
  it.each([0, 40])("finds the optimum of small cases, with borders at %d", (border) =>
    forAll(40, seeds, fc.integer({ min: 1, max: 6 }), (seed, count) => {
      const made = randomTask(seed, count, border);
      const found = made.judge([...assignSupplies(made.problem, made.task, made.random)]);
      expect(found.delay).toBeLessThanOrEqual(made.task.cycleTime * (1 + 1e-12));
      expect(found.cost).toBeCloseTo(bruteForce(made), 6);
      expect(relaxationOf(made).power()).toBeLessThanOrEqual(found.cost + 1e-6);
    }),
  );

  it("gives nothing if the cycle time cannot be met", () => {
    const { problem, task, judge, random } = randomTask(1, 6);
    expect(
      assignSupplies(problem, { ...task, cycleTime: 0.99 * judge(times(6, () => 0)).delay }, random),
    ).toBeUndefined();
  });
});

describe("an assignment", () => {
  it("keeps its cost and its delays in step with any series of picks", () =>
    forAll(20, seeds, (seed) => {
      const { problem, task, judge, random } = randomTask(seed, 12, 40);
      const assignment = new Assignment(problem, task.timing, task.wires, task.surcharges, task.cycleTime);
      for (let step = 0; step < 50; step++) {
        assignment.setPick(randomBelow(random, 12), randomBelow(random, problem.levelCount));
        assignment.checkInvariants();
      }
      expect(assignment.cost).toBeCloseTo(judge([...assignment.levels]).cost, 6);
      assignment.timer.blockDelay[3]++;
      expect(() => assignment.checkInvariants()).toThrow(/Block 3/);
    }));
});
