import { describe, expect, it } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { buildChip } from "../../src/export/build/index.js";
import { analyse } from "../../src/report/analysis.js";
import { wireDelays } from "../../src/timing/delays.js";
import { Assignment } from "../../src/voltage/assign/assignment.js";
import { verify } from "../../src/index.js";
import { contextOf, designOf, forAll, hard, randomDesign, seeds } from "../support/designs.js";
import { planned } from "../support/plans.js";

describe("shared shifters", () => {
  it("are one for each net and supply, in the result, for the verifier and in the netlist", async () => {
    const pinned = { a: 0.8, b: 1.5, c: 1.5, d: 1.2 };
    const design = designOf(
      Object.keys(pinned).map((name) => hard(name, 10, 10)),
      [Object.keys(pinned)],
    );
    const given = { blocks: new Map(Object.entries(pinned).map(([name, supply]) => [name, { supply }])) };
    const [own, shared] = [await planned(design, given), await planned(design, given, { shareShifters: true })];
    expect([own, shared].map(({ floorplan }) => floorplan.shifters.length)).toEqual([3, 2]);
    expect(own.floorplan.metrics.power - shared.floorplan.metrics.power).toBeCloseTo(own.spec.shifter.power.at(-1), 9);
    expect(verify(design, own.spec, shared.floorplan).violations[0].kind).toBe("shifter");
    expect(verify(design, shared.spec, own.floorplan).violations[0].kind).toBe("shifter");
    const { shifters } = buildChip(analyse(design, shared.spec, shared.floorplan));
    expect(shifters.map(({ nets, output }) => nets.get(output).ends.size).sort()).toEqual([2, 3]);
  });

  it("keep the running cost of an assignment true", () =>
    forAll(20, seeds, (seed) => {
      const { problem, timing } = contextOf(randomDesign(seed, 9), {}, { shifter: { shared: true } });
      const spots = problem.curves.map(() => ({ x: 0, y: 0, width: 1, height: 1, orientation: 0 }));
      const wires = wireDelays(problem, timing, spots, new Float64Array(problem.connections.length));
      const assignment = new Assignment(problem, timing, wires, { shifter: 3, border: 0, neighbours: [] }, 1);
      const random = randomStream(seed, "picks");
      for (let move = 0; move < 40; move++) assignment.setPick(move % 9, Math.floor(4 * random()));
      expect(() => assignment.checkInvariants()).not.toThrow();
    }));

  it("give legal plans that lie above their bound", () =>
    forAll(3, seeds, async (seed) => {
      const { design, spec, floorplan } = await planned(
        randomDesign(seed, 7),
        {},
        { shareShifters: true, exact: true },
      );
      expect(analyse(design, spec, { ...floorplan, proof: undefined }).lowerBound()).toBeLessThanOrEqual(
        floorplan.metrics.power,
      );
    }));
});
