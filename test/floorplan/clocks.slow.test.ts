import { describe, expect, it } from "vitest";
import { withBudgets } from "../../src/export/block-budgets.js";
import { fastestConceivable } from "../../src/floorplan/setup/context.js";
import { analyse } from "../../src/report/analysis.js";
import { pipelinedSpec } from "../../src/spec/stages.js";
import { rankPulses } from "../../src/voltage/pulses.js";
import { chooseRails, completeSpec, plan, renderReport, verify } from "../../src/index.js";
import { aluAndCache, clockedCase, randomClocked, twoStages } from "../support/clocks.js";
import { contextOf, forAll, seeds } from "../support/designs.js";
import { chainOf, planned } from "../support/plans.js";

const FLIP_FLOPS = { clocks: { clk: { rise: 0, width: 0 } } };

describe("a plan with clocks", () => {
  it.each([
    ["a flip-flop", 0, 0, 130],
    ["a latch", 0.2, 0, 70],
    ["a latch with skew", 0.2, 1, 130],
  ])("spends what %s lends on a lower supply", async (_, width, skew, power) => {
    const { design, given } = twoStages(width, skew);
    expect((await planned(design, given, { cycleTime: 10 })).floorplan.metrics.power).toBe(power);
  });

  it("reports what is borrowed, and the clock that launches the critical path", async () => {
    const { design, given } = twoStages(0.2);
    const report = renderReport(await planned(design, given, { cycleTime: 10 }));
    expect(report).toMatch(/a -> b +clk +2 +0 +-/);
    expect(report).toContain("launched by the clock clk");
    expect(report).toContain("Hold is not checked through blocks that have no minDelay: a, b.");
  });

  it("is legal on random designs with loops and several clocks, under every model of skew", () =>
    forAll(9, seeds, async (seed) => {
      const { design, given } = randomClocked(seed, 10);
      const skew = ["exact", "domains", "single"][(seed >> 2) % 3];
      const { floorplan } = await planned(design, given, { skew });
      expect(new Set(floorplan.blocks.map(({ supply }) => supply)).size).toBeGreaterThan(1);
    }));

  it("names a loop that is too slow, and a cycle time that works", async () => {
    const { design, given } = aluAndCache([7, 7, 1, 1]);
    const outcome = await plan(design, given, { cycleTime: 13, effort: "quick" });
    expect(outcome).toMatchObject({ status: "infeasible", cause: "timing", workableCycleTime: 14 });
    expect(outcome.loop.toSorted()).toEqual(["d4", "d5"]);
    expect(outcome.message).toMatch(/Loop that is too slow: "d." -> "d." -> "d."\nA cycle time of 14 would work/);
  });

  it("cuts only the loops that have no register", () => {
    const { design, given } = clockedCase(
      { a: 1, b: 1, c: 1 },
      [
        ["a", "b"],
        ["b", "a", "clk"],
        ["b", "c"],
        ["c", "b"],
      ],
      FLIP_FLOPS,
    );
    expect(completeSpec(design, given).spec.registered).toEqual([["c", "b"]]);
  });

  it("pays only the local skew within an island, if skew follows the floorplan", async () => {
    const { design, given } = twoStages(0.2);
    const withSkew = (follows) => ({
      ...given,
      clocking: { ...given.clocking, skew: { local: 0, global: 1, follows } },
    });
    const { floorplan, spec } = await planned(design, withSkew("floorplan"), { cycleTime: 10 });
    expect(floorplan.metrics).toMatchObject({ power: 70, islands: 1 });
    const apart = {
      ...floorplan,
      die: { width: 99, height: 99 },
      blocks: floorplan.blocks.map((block, at) => ({ ...block, x: 50 * at })),
    };
    const late = (of) => verify(design, of, apart).violations.filter(({ kind }) => kind === "timing");
    expect(late(spec)).toEqual([{ kind: "timing", message: 'setup fails at the register from "a" to "b" by 1' }]);
    expect(late({ ...spec, clocking: withSkew("clocks").clocking })).toEqual([]);
  });

  it("finds the shortest cycle time within a power budget, though long cycles would fail hold", async () => {
    const { design, given } = twoStages(0.2);
    for (const block of given.blocks.values()) block.minDelay = [2.2, 2.2];
    expect((await planned(design, given, { maxPower: 70 })).floorplan.cycleTime).toBeCloseTo(10, 1);
  });

  it("budgets soft blocks so that they may use all of it, borrowed time too", () =>
    forAll(4, seeds, async (seed) => {
      const { design, given } = randomClocked(seed, 10);
      const { spec, floorplan } = await planned(design, given, { supplies: [1.5] });
      const analysis = analyse(design, spec, floorplan);
      const { blockDelay } = withBudgets(analysis, analysis.timing.delayGraph);
      const lateWith = (factor) => {
        const blocks = new Map(
          design.blocks.map(({ name, kind }, at) => [
            name,
            { delay: [blockDelay[at] * (kind === "soft" ? factor : 1)], power: [1] },
          ]),
        );
        return verify(design, { ...spec, blocks }, floorplan).violations.some(({ kind }) => kind === "timing");
      };
      expect([lateWith(1), lateWith(1.01)]).toEqual([false, design.blocks.some(({ kind }) => kind === "soft")]);
    }));

  it("has rails that spend borrowed time too", async () => {
    const powerWith = async (width) => {
      const { design, given } = twoStages(width);
      return (await chooseRails(design, given, { cycleTime: 8, maxRails: 1 })).rows[0].power;
    };
    expect(await powerWith(0.3)).toBeLessThan(0.9 * (await powerWith(0)));
  });
});

describe("hold", () => {
  const racing = (hold, padding) =>
    clockedCase(
      {
        a: { delay: [4, 6], minDelay: [1, 3], power: [10, 20] },
        b: { delay: [4, 6], minDelay: [4, 6], power: [10, 20] },
      },
      [["a", "b", "clk"]],
      { clocks: { clk: { rise: 0, width: 0.1 } }, hold, padding },
      [1.2, 0.8],
    );

  it("is met by a slower supply, even one that takes more power", async () => {
    const { design, given } = racing(1.5);
    const { floorplan, spec } = await planned(design, given, { cycleTime: 10 });
    expect(floorplan.blocks.map(({ supply }) => supply)).toEqual([0.8, 1.2]);
    const { violations } = verify(design, { ...spec, clocking: { ...spec.clocking, hold: 2.5 } }, floorplan);
    expect(violations).toEqual([{ kind: "timing", message: 'hold fails at the register from "a" to "b" by 0.5' }]);
  });

  it("is otherwise refused, with padding that mends it", async () => {
    const { design, given } = racing(3);
    const outcome = await plan(design, given, { cycleTime: 10, effort: "quick" });
    expect(outcome.message).toMatch(/hold checks.*\nShortest path: "a", to the register at "b"\n.*"a" -> "b" by/);
    await planned(design, racing(3, outcome.padding).given, { cycleTime: 10 });
  });
});

describe("pulsed latches", () => {
  /** Blocks stand for the paper's edges, as their longest and their shortest delay. */
  const edges = (figures) =>
    Object.fromEntries(
      Object.entries(figures).map(([name, [long, short]]) => [name, { delay: [long], minDelay: [short], power: [1] }]),
    );
  const ring = clockedCase(
    edges({ ad: [7, 7], dc: [3, 3], ca: [5, 5], ab: [6, 6], b: [0, 0] }),
    [
      ["ad", "dc", "clk"],
      ["dc", "ca", "clk"],
      ["ca", "ad", "clk"],
      ["ca", "ab", "clk"],
      ["ab", "b", "clk"],
    ],
    FLIP_FLOPS,
  );
  const chains = (clocking = FLIP_FLOPS) =>
    clockedCase(
      edges({ ib: [9, 3], bc: [3, 3], co: [3, 3], ia: [7, 1], ad: [3, 2], do: [3, 3] }),
      [
        ["ib", "bc", "clk"],
        ["bc", "co", "clk"],
        ["ia", "ad", "clk"],
        ["ad", "do", "clk"],
      ],
      clocking,
    );

  it("bring a ring to its mean delay, with a pulse no wider than it borrows", async () => {
    const outcome = await planned(ring.design, ring.given, { pulsedLatches: "speed" });
    expect(outcome.floorplan.cycleTime).toBeCloseTo(5, 4);
    expect(outcome.floorplan.pulsedLatches).toMatchObject({
      width: expect.closeTo(0.4, 4),
      latches: [
        ["ad", "dc"],
        ["ab", "b"],
      ],
      flipFlops: { cycleTime: 7 },
    });
    expect(renderReport(outcome)).toMatch(/ad -> dc +clk_pulsed +2 .*\n +ab -> b +clk_pulsed +1 /);
  });

  it("are best at a width that leaves one register a flip-flop", () => {
    const { design, given } = chains();
    const { problem } = contextOf(design, { cycleTime: 9 }, given);
    const none = new Float64Array(4);
    const ranked = rankPulses({
      problem,
      wires: { direct: none, detour: none },
      picks: new Int32Array(6),
      goal: "speed",
      wireTrust: 1,
    });
    expect(ranked.map(({ width, cycleTime }) => [width, cycleTime])).toEqual([
      [2, 7],
      [3, 7],
      [1, 8],
      [0, 9],
    ]);
  });

  it("say which padding would gain more, and it does", async () => {
    const { design, given } = chains();
    const { floorplan, spec } = await planned(design, given, { pulsedLatches: "speed" });
    const { padded } = floorplan.pulsedLatches;
    expect(floorplan.cycleTime).toBeCloseTo(7, 4);
    expect(padded.cycleTime).toBeLessThan(6.9);
    expect(verify(design, completeSpec(design, given).spec, floorplan).violations).toEqual([]);
    expect(spec.clocking.clocks.has("clk_pulsed")).toBe(true);
    const better = await planned(
      design,
      { ...given, clocking: { ...given.clocking, padding: padded.padding } },
      { pulsedLatches: "speed" },
    );
    expect(better.floorplan.cycleTime).toBeLessThan(padded.cycleTime * 1.001);
  });

  it("would reach the mean delay of the longest chain, but for hold", () => {
    const { design, given } = chains({ clocks: { clk: { rise: 0, width: 1 } } });
    expect(fastestConceivable(contextOf(design, {}, given)).shortestPeriod()).toBe(5);
  });

  it("buy lower supplies at a given cycle time, also one that flip-flops miss", async () => {
    const { design, given } = twoStages(0);
    for (const block of given.blocks.values()) block.minDelay = [3, 3];
    const { floorplan } = await planned(design, given, { cycleTime: 10, pulsedLatches: "power" });
    expect(floorplan).toMatchObject({
      metrics: { power: 70 },
      pulsedLatches: { width: expect.closeTo(0.2), flipFlops: { power: 130 } },
    });
    expect((await planned(design, given, { cycleTime: 7, pulsedLatches: "power" })).floorplan.metrics.power).toBe(150);
  });
});

describe("a spec's clocking", () => {
  it("can be made up in even stages, and says that it is", async () => {
    const { spec } = pipelinedSpec(chainOf(12), {}, 4, {});
    expect(spec.clocking.registers.map(({ sink }) => sink)).toEqual(["b3", "b6", "b9"]);
    expect(spec.synthetic).toContain("clocking");
    expect(spec.cycleTime).toBeLessThan(completeSpec(chainOf(12)).spec.cycleTime / 3);
    await planned(chainOf(12), spec);
  });
});
