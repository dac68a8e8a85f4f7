import { describe, expect, it } from "vitest";
import { verify } from "../../src/check/verify.js";
import { apartFromMetrics, rule } from "../support/by-hand.js";
import { PERIODS } from "../support/periods.js";
import { inOneRow, readRoundCells } from "../support/round-cells.js";

async function verdictOn(instances, options, placing) {
  const { design, spec, floorplan } = inOneRow(await readRoundCells(instances, options), placing);
  return verify(design, spec, floorplan);
}

it.each(PERIODS)("the verifier finds the period for %s", async (_, instances, commands, period) => {
  const { metrics } = await verdictOn(instances, { sdc: commands.join("\n") });
  expect(metrics.criticalDelay).toBeCloseTo(period, 5);
});

/** Block a has a flip-flop and a DRV. That drives a flip-flop in a, and a DRV and a buffer in b. */
const CROSSING = `
  FF r1 (.C(clk), .D(in), .Q(q));  DRV t (.A(q), .Y(x));  FF r3 (.C(clk), .D(x), .Q());
  DRV u (.A(x), .Y(y));  BUF s (.A(x), .Y());  FF r2 (.C(clk), .D(y), .Q(out));`;
const BLOCKS = { a: ["r1", "t", "r3"], b: ["u", "s", "r2"] };
const SHIFTED = { supplies: { a: 1 }, shifters: [["t/Y", "a", "b"]] };
const crossing = (placing, options) => verdictOn(CROSSING, { blocks: BLOCKS, ...options }, placing);

describe("a chip of gates", () => {
  // r1, t with three loads, u with a slew of 60 and one load, and the setup time.
  const ON_HIGH = 20 + 30 + (30 + 10) + 30;
  rule("meets its cycle time", {
    judge: async (cycleTime) => apartFromMetrics(await crossing({ cycleTime })),
    legal: ON_HIGH - 1e-8,
    illegal: 119.999,
    says: expect.stringMatching(
      /^timing: the path to "r2\/D" is late: the gates need a cycle of 120(\.0+\d+)?, and have 119.999$/,
    ),
  });
  rule("names an output that is late", {
    judge: async (cycleTime) =>
      apartFromMetrics(await crossing({ cycleTime }, { sdc: "set_output_delay -clock clk 180 out" })),
    legal: 200,
    illegal: 199,
    says: 'timing: the path to "out" is late: the gates need a cycle of 200, and have 199',
  });
  rule("has a shifter where a net goes up", {
    judge: async (shifters) => apartFromMetrics(await crossing({ ...SHIFTED, shifters })),
    legal: SHIFTED.shifters,
    illegal: [],
    says: expect.stringMatching(/^shifter: "a" at 1 V drives "b" at 1.2 V on net \d without a shifter$/),
  });
  rule("cannot hide that net among the untimed ones", {
    judge: async (supplies) => {
      const { design, spec, floorplan } = inOneRow(await readRoundCells(CROSSING, { blocks: BLOCKS }), { supplies });
      return apartFromMetrics(verify(design, { ...spec, untimedNets: [...design.nets.keys()] }, floorplan));
    },
    legal: { b: 1 },
    illegal: { a: 1 },
    says: "shifter: the gates need 1 shifters, and the nets between the blocks account for 0",
  });

  it.each([
    ["a wire between blocks", { wireDelay: 2 }, ON_HIGH + 100],
    ["a sink on the low supply", { supplies: { b: 1 } }, 20 + 30 + 2 * (30 + 10) + 2 * 30],
    // t drives r3 and the shifter, with a slew of 80. The shifter is on 1 V too, and drives two loads with a slew of 120.
    ["a shifter", SHIFTED, 2 * 20 + 2 * 20 + 2 * (40 + 40 + 20) + (60 + 10) + 30],
    ["a shifter and a wire", { ...SHIFTED, wireDelay: 2 }, 380 + 100],
  ])("is timed with %s", async (_, placing, period) => {
    expect((await crossing(placing)).metrics.criticalDelay).toBeCloseTo(period, 6);
  });

  it("times each sink of a net with its own wire", async () => {
    const fork =
      "FF r1 (.C(clk), .D(in), .Q(q));  SLOW u (.A(q), .Y(x));  FF r2 (.C(clk), .D(x), .Q());  FF r3 (.C(clk), .D(q), .Q(out));";
    const { metrics } = await verdictOn(fork, { blocks: { a: ["r1"], b: ["u", "r2"], c: ["r3"] } }, { wireDelay: 1 });
    expect(metrics.criticalDelay).toBeCloseTo(600 + 50, 6);
  });
  it("times a wire and a shifter that end at a flip-flop", async () => {
    const pair = "FF r1 (.C(clk), .D(in), .Q(q));  SFF r2 (.C(clk), .D(q), .Q(out));";
    const placing = { supplies: { a: 1 }, shifters: [["r1/Q", "a", "b"]], wireDelay: 1 };
    const { metrics } = await verdictOn(pair, { blocks: { a: ["r1"], b: ["r2"] } }, placing);
    expect(metrics.criticalDelay).toBeCloseTo(2 * 20 + 50 + 2 * (40 + 10) + 2 * 120, 6);
  });
  it("gives a shifter on the clock no delay and no slew", async () => {
    const gated = "BUF c (.A(clk), .Y(k));  FF r1 (.C(k), .D(in), .Q(q));  SFF r2 (.C(k), .D(q), .Q(out));";
    const placing = { supplies: { a: 1 }, shifters: [["c/Y", "a", "b"]] };
    const { metrics } = await verdictOn(gated, { blocks: { a: ["c"], b: ["r1", "r2"] } }, placing);
    expect(metrics.criticalDelay).toBeCloseTo(20, 6);
  });
});

describe("the power of gates", () => {
  // In a cycle of 1000 ps, 1 pJ is 1 mW. A toggle of 0.1 pF takes 0.072 pJ on 1.2 V, and 0.05 pJ on 1 V.
  const SDC = "set_load 0.1 out\nset_input_transition 50 in\nset_clock_transition 100 clk";
  const driver = (input) => `DRV u (.A(${input}), .Y(out));`;
  it.each([
    ["a data net, by Liberty's rule", driver("in"), {}, {}, 1 + 0.2 * (2.5 + 0.072)],
    ["a data net, by OpenSTA's rule", driver("in"), { internalPower: "opensta" }, {}, 1 + 0.2 * (5 + 0.072)],
    ["the low supply", driver("in"), {}, { supplies: { top: 1 } }, 1 + 0.2 * (2.5 + 0.05)],
    ["a longer cycle", driver("in"), {}, { cycleTime: 2000 }, 1 + 0.1 * (2.5 + 0.072)],
    ["a clock, which toggles twice", driver("clk"), {}, {}, 1 + 2 * (3 + 0.072)],
    [
      "a clock of half the rate",
      driver("clk2"),
      { sdc: `${SDC}\ncreate_clock -period 2000 clk2` },
      {},
      1 + (2 + 0.072),
    ],
    ["a constant, which only leaks", driver("1'b1"), {}, {}, 1],
    ["an open output", "DRV u (.A(in), .Y());", {}, {}, 1 + 0.2 * 1.5],
    [
      // The buffer drives 0.01 pF on 1 V and the shifter as much on 1.2 V, and u sees the shifter's slew of 120.
      "a shifter, whose output swings at the higher supply",
      `BUF t (.A(in), .Y(x));  ${driver("x")}`,
      { blocks: { a: ["t"], b: ["u"] } },
      SHIFTED,
      3 + 0.2 * (0.005 + (1.1 + 0.0072) + (3.2 + 0.072)),
    ],
  ])("counts %s", async (_, instances, options, placing, power) => {
    const given = { sdc: SDC, activity: 0.2, internalPower: "liberty", ...options };
    const { metrics } = await verdictOn(instances, given, { cycleTime: 1000, ...placing });
    expect(metrics.power).toBeCloseTo(power, 9);
  });
});
