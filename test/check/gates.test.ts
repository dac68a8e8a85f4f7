import { describe, expect, it } from "vitest";
import { endpointSlacks } from "../../src/check/gates/timing.js";
import { assertLegal, verify } from "../../src/check/verify.js";
import { apartFromMetrics, printed, rule } from "../support/by-hand.js";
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

describe("the wires of gates", () => {
  const periodOf = async (...given) => (await verdictOn(...given)).metrics.criticalDelay;
  it("delay a propagated clock, as its shifter does", async () => {
    const tree = "BUF c (.A(clk), .Y(k));  FF r1 (.C(k), .D(in), .Q(q));  FF r2 (.C(clk), .D(q), .Q(out));";
    const options = { blocks: { a: ["c"], b: ["r1", "r2"] }, sdc: "set_propagated_clock clk" };
    const placing = { supplies: { a: 1 }, shifters: [["c/Y", "a", "b"]], wireDelay: 1 };
    expect(await periodOf(tree, options, placing)).toBeCloseTo(2 * 100 + 50 + 2 * (40 + 10) + 50, 6);
  });
  it("take the derate of nets, and shifters that of cells", async () => {
    const sdc = "set_timing_derate -late -net_delay 3\nset_timing_derate -late -cell_delay 2";
    const { metrics } = await crossing({ ...SHIFTED, wireDelay: 2 }, { sdc });
    expect(metrics.criticalDelay).toBeCloseTo(2 * (380 - 30) + 3 * 100 + 30, 6);
  });

  const BUS = `
    TRI s (.A(in), .E(in), .Y(bus));  FF r2 (.C(clk), .D(bus), .Q(out));
    FF r1 (.C(clk), .D(in), .Q(q));  TRI t (.A(q), .E(in), .Y(bus));`;
  const blocks = { a: ["s"], b: ["r2"], c: ["r1", "t"] };
  it("lead from a bus's other drivers to its first one, and then to the sink", async () => {
    expect(await periodOf(BUS, { blocks }, { wireDelay: 1 })).toBeCloseTo(20 + 100 + (100 + 50) + 30, 6);
  });
  rule("join no drivers on different supplies", {
    judge: async (supplies) => apartFromMetrics(await verdictOn(BUS, { blocks }, { supplies })),
    legal: { b: 1 },
    illegal: { c: 1 },
    says: expect.stringMatching(/^supply: the net "(bus|s\/Y)" is driven by "s\/Y" on 1.2 V and by "t\/Y" on 1 V$/),
  });
});

describe("a maximum delay", () => {
  const pair = (first, second, type = "FF") =>
    `FF r1 (.C(${first}), .D(in), .Q(q));  SLOW u (.A(q), .Y(x));  ${type} r2 (.C(${second}), .D(x), .Q());`;
  const TO = "-to [get_pins r2/D]";
  const LATE = "set_clock_latency 70 [get_pins r1/C]\nset_clock_uncertainty 5 clk";
  for (const [name, instances, sdc, options, least, end = "r2/D"] of [
    ["between registers", pair("clk", "clk"), "", TO, 600],
    ["from a register without a clock", pair("clk2", "clk"), "", TO, 600],
    ["to a register without a clock", pair("clk", "clk2"), "", TO, 600],
    ["with latency and uncertainty", pair("clk", "clk"), LATE, TO, 675],
    ["without them", pair("clk", "clk"), LATE, `-ignore_clock_latency ${TO}`, 600],
    ["to a latch that is open for 500", pair("clk", "clk", "LATCH"), "", TO, 100],
    ["between ports without clocks", "SLOW u (.A(in), .Y(out));", "", "-from [get_ports in]", 550, "out"],
    [
      "from a register that sees the real slew of its unclocked pin",
      "CFF r (.C(clk2), .D(in), .Q(out));",
      "set_input_transition 50 clk2",
      "-to [get_ports out]",
      70,
      "out",
    ],
  ])
    rule(`holds ${name}`, {
      judge: async (delay) =>
        apartFromMetrics(
          await verdictOn(instances, { sdc: `${sdc}\nset_max_delay ${delay} ${options}` }, { cycleTime: 1000 }),
        ),
      legal: least,
      illegal: least - 1,
      says: `timing: the path to "${end}" misses its maximum delay of ${least - 1} by 1`,
    });
  rule("gives way to a false path", {
    judge: async (more) =>
      apartFromMetrics(await verdictOn(pair("clk", "clk"), { sdc: `${more}\nset_max_delay 10 -from r1 ${TO}` })),
    legal: "set_false_path -through u/A",
    illegal: "set_multicycle_path 2 -through u/A",
    says: 'timing: the path to "r2/D" misses its maximum delay of 10 by 590',
  });
});

describe("the limits of gates", () => {
  const judge = async (...given) => apartFromMetrics(await verdictOn(...given));
  const LOW = { supplies: { top: 1 } };
  const over = (what, value, limit) => `constraint: the ${what} is ${value}, and its limit is ${limit}`;
  /** The slew of x is 20 on 1.2 V, and 40 on 1 V. */
  const slewTo = (type, input = "in") => `DRV t (.A(${input}), .Y(x));  ${type} u (.A(x), .Y(out));`;
  const SLOW_EDGE = over('slew at "u/A"', "40 ps", "30 ps");

  rule("hold a clock to a pin's least period", {
    judge: (cycleTime) => judge("PFF r (.C(clk), .D(in), .Q(out));", {}, { ...LOW, cycleTime }),
    legal: 1600,
    illegal: 1599,
    says: 'timing: "r/C" needs a period of 1600 from the clock "clk": the gates need a cycle of 1600, and have 1599',
  });
  rule("hold the slew at a sink", {
    judge: (placing) => judge(slewTo("LIM"), {}, placing),
    legal: {},
    illegal: LOW,
    says: SLOW_EDGE,
  });
  rule("hold the load on a driver, by its own supply", {
    judge: (load) => judge("LIM u (.A(in), .Y(out));", { sdc: `set_load ${load} out` }, LOW),
    legal: 0.025,
    illegal: 0.026,
    says: over('load on "u/Y"', "0.026 pF", "0.025 pF"),
  });
  rule("hold every pin to the SDC's", {
    judge: (limit) => judge(slewTo("BUF"), { sdc: `set_max_transition ${limit} [current_design]` }, LOW),
    legal: 40,
    illegal: 39,
    says: ["t/Y", "u/A"].map((pin) => over(`slew at "${pin}"`, "40 ps", "39 ps")),
  });
  rule("hold a port to its own", {
    judge: (limit) =>
      judge("DRV u (.A(in), .Y(out));", { sdc: `set_load 0.01 out\nset_max_transition ${limit} [get_ports out]` }, LOW),
    legal: 40,
    illegal: 39,
    says: over('slew at the port "out"', "40 ps", "39 ps"),
  });
  rule("hold a shifter too", {
    judge: (limit) =>
      judge(
        "BUF t (.A(in), .Y(x));  BUF u (.A(x), .Y(out));",
        { blocks: { a: ["t"], b: ["u"] }, sdc: `set_max_transition ${limit} [current_design]` },
        SHIFTED,
      ),
    legal: 120,
    illegal: 119,
    says: ['"u/A"', 'the output of the shifter behind "t/Y"'].map((pin) => over(`slew at ${pin}`, "120 ps", "119 ps")),
  });
  rule("leave out the nets of an ideal clock", {
    judge: (sdc) => judge(slewTo("LIM", "clk"), { sdc }, LOW),
    legal: "",
    illegal: "set_propagated_clock clk",
    says: SLOW_EDGE,
  });
  rule("leave out constant nets", {
    judge: (input) => judge(`LIM u (.A(${input}), .Y(out));`, { sdc: "set_load 0.03 out" }, LOW),
    legal: "1'b0",
    illegal: "in",
    says: over('load on "u/Y"', "0.03 pF", "0.025 pF"),
  });
  rule("are waived where the highest supply breaks them too", {
    judge: (load) => judge("LIM u (.A(in), .Y(out));", { sdc: `set_load ${load} out` }, LOW),
    legal: 0.051,
    illegal: 0.05,
    says: over('load on "u/Y"', "0.05 pF", "0.025 pF"),
  });
  it("are waived by kind", async () => {
    const sdc = "set_max_capacitance 0.005 [current_design]";
    expect(await judge(slewTo("LIM"), { sdc }, LOW)).toEqual([SLOW_EDGE]);
  });
});

it("gives the slack at each end, and at a latch that to its closing edge", async () => {
  const instances = `
    INV n (.A(clk), .Y(ny));  FF r1 (.C(clk), .D(in), .Q(q));  SLOW t (.A(q), .Y(x));
    LATCH l (.C(ny), .D(x), .Q(y));  RISER u (.A(y), .Y(out));`;
  const { gates } = await readRoundCells(instances, { sdc: "set_output_delay -clock clk 5 out" });
  const slacks = endpointSlacks(gates, Array(5).fill(0), 1000);
  expect(Object.fromEntries(slacks)).toEqual({ "l/D": 1000 - 600, out: 1000 - (570 + 10 + 300 + 5) });
});

describe("a result of the older model of gates", () => {
  async function resultWith(changes, more) {
    const { design, spec, floorplan } = inOneRow(await readRoundCells(CROSSING, { blocks: BLOCKS }));
    const { metrics } = verify(design, spec, { ...floorplan, ...more });
    return [design, spec, { ...floorplan, metrics: { ...metrics, ...changes }, ...more }];
  }
  it("gets a warning for its power and critical delay", async () => {
    const { violations, warnings } = verify(...(await resultWith({ power: 5, criticalDelay: 100 })));
    expect(violations).toEqual([]);
    expect(warnings[0].cause).toMatch(
      /0\.2\.0: power is given as 5, .*; criticalDelay is given as 100, and is now 120/,
    );
    expect(verify(...(await resultWith({}))).warnings).toBeUndefined();
  });
  it.each([
    ["today's model", { power: 5 }, { gateModel: 2 }, /^metric: power is given as 5, /],
    ["a power that is far too low", { power: 3.9 }, {}, /^metric: power is given as 3.9, /],
    ["another metric", { area: 1 }, {}, /^metric: area is given as 1, /],
    ["a missed cycle time", { criticalDelay: 100 }, { cycleTime: 110 }, /^timing: the path to "r2\/D" is late/],
  ])("is not forgiven %s", async (_, changes, more, message) => {
    const { violations } = verify(...(await resultWith(changes, more)));
    expect(printed(violations)).toEqual([expect.stringMatching(message)]);
  });
  it("is accepted from a sweep's folder, and never from the planner", async () => {
    const result = await resultWith({ power: 5 });
    expect(() => assertLegal(...result, "0.2.0")).not.toThrow();
    expect(() => assertLegal(...result)).toThrow("power is given as 5");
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
