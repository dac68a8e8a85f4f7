import { describe, expect, it } from "vitest";
import { verifyRows } from "../../src/check/rows/verify.js";
import { apartFromMetrics, printed, rule } from "../support/by-hand.js";
import { inOneRow, readRoundCells } from "../support/round-cells.js";

const cell = (name, row, site, supply, more) => ({ name, row, site, supply, ...more });

/** `changed` has, by name, what differs in some cells, or null for a cell that is left out. */
function placement(base, { changed = {}, added = [], ...more } = {}) {
  const cells = base.cells
    .filter(({ name }) => changed[name] !== null)
    .map((given) => ({ ...given, ...changed[given.name] }));
  return { metrics: {}, ...base, cells: [...cells, ...added], ...more };
}

describe("cells of an ISCAS netlist", () => {
  const NETLIST = {
    kind: "bench",
    outputs: ["g"],
    cells: [
      { name: "g", isRegister: false, inputs: ["in"] },
      { name: "r", isRegister: true, inputs: ["g"] },
      { name: "h", isRegister: false, inputs: ["r", "in"] },
    ],
  };
  // The cells are 2, 5 and 3 sites wide, and their centres are (1, 2), (5.5, 4) and (1.5, 6).
  const BASE = {
    sites: 12,
    rows: ["low", "high", "high"],
    cycleTime: 1.5,
    metrics: { hpwl: 6.5 + 6 + 4.5, power: 1 + 10 + 3, criticalDelay: 1.5, utilisation: 15 / 36 },
    cells: [cell("g", 0, 0, "low"), cell("r", 0, 3, "converting"), cell("h", 1, 0, "high")],
  };
  const verdictOn = (changes, netlist = NETLIST) => verifyRows(netlist, placement(BASE, changes));
  const judge = (changes) => apartFromMetrics(verdictOn(changes));
  const moved = (name, more) => ({ changed: { [name]: more } });
  const ALL_HIGH = {
    rows: ["high", "high", "high"],
    changed: { g: { supply: "high" }, r: { supply: "high" } },
    cycleTime: undefined,
  };

  for (const [name, legal, illegal, says] of [
    ["are all placed", {}, moved("h", null), 'blocks: "h" is not placed'],
    ["are placed once", {}, { added: [cell("h", 2, 0, "high")] }, 'blocks: "h" is placed twice'],
    ["have no stranger among them", {}, { added: [cell("z", 2, 0, "high")] }, 'blocks: "z" is not one of the cells'],
    ["stay within the left edge", {}, moved("g", { site: -1 }), 'outside: "g" leaves the core'],
    ["stay within the right edge", moved("r", { site: 7 }), moved("r", { site: 8 }), 'outside: "r" leaves the core'],
    ["stay within the bottom edge", {}, moved("g", { row: -1 }), 'outside: "g" leaves the core'],
    ["stay within the top edge", moved("h", { row: 2 }), moved("r", { row: 2 }), 'outside: "r" leaves the core'],
    [
      "do not overlap a converter's upper row",
      moved("h", { site: 8 }),
      moved("h", { site: 7 }),
      'overlap: "r" and "h" overlap in row 1',
    ],
    [
      "do not overlap its lower row",
      moved("g", { site: 1 }),
      moved("g", { site: 2 }),
      'overlap: "g" and "r" overlap in row 0',
    ],
    [
      "lie on a row of their supply",
      {},
      moved("h", { row: 0, site: 8 }),
      'supply: "h" is not on the rails of its supply',
    ],
    ["convert only across two supplies", {}, moved("r", { row: 1 }), 'supply: "r" is not on the rails of its supply'],
    [
      "convert only if they are flip-flops",
      { sites: 13 },
      { sites: 13, ...moved("h", { row: 0, site: 8, supply: "converting" }) },
      'supply: "h" is no flip-flop that can convert',
    ],
    [
      "do not drive a higher supply",
      {},
      moved("r", { row: 1, supply: "high" }),
      'shifter: "g" on the low supply drives "r" on a higher one',
    ],
    [
      "meet the cycle time",
      { cycleTime: 1.5 - 1e-10 },
      { cycleTime: 1.49 },
      "timing: the cells need a cycle of 1.5, and have 1.49",
    ],
    [
      "are by default as fast as on the high supply",
      ALL_HIGH,
      { cycleTime: undefined },
      "timing: the cells need a cycle of 1.5, and have 1",
    ],
    [
      "drive outputs from the high supply if that is asked for",
      { ...ALL_HIGH, highOutputs: true },
      { highOutputs: true },
      'constraint: "g" drives an output from the low supply',
    ],
  ])
    rule(name, { judge, legal, illegal, says });

  it("are each checked against the cell that reaches farthest", () => {
    const changed = { g: { site: 4, supply: "high" }, r: { supply: "high" }, h: { row: 0, site: 7 } };
    expect(judge({ ...ALL_HIGH, changed })).toEqual([
      'overlap: "r" and "g" overlap in row 0',
      'overlap: "r" and "h" overlap in row 0',
    ]);
    const chained = { g: { site: 0, supply: "high" }, r: { site: 2, supply: "high" }, h: { row: 0, site: 9 } };
    expect(judge({ ...ALL_HIGH, changed: chained })).toEqual(['overlap: "r" and "h" overlap in row 0']);
  });
  rule("have a flip-flop in every loop", {
    judge: (input) =>
      apartFromMetrics(
        verdictOn(
          { ...ALL_HIGH, cycleTime: 2 },
          { ...NETLIST, cells: NETLIST.cells.with(0, { name: "g", inputs: [input] }) },
        ),
      ),
    legal: "h",
    illegal: "g",
    says: "timing: the cells need a cycle of Infinity, and have 2",
  });
  for (const [key, value] of Object.entries(BASE.metrics))
    rule(`have a true ${key}`, {
      judge: (claim) => printed(verdictOn({ metrics: { ...BASE.metrics, [key]: claim } }).violations),
      legal: value,
      illegal: 99,
      says: `metric: ${key} is given as 99, but is ${value}`,
    });
});

describe("cells of a library", () => {
  // The buffer u is on the low supply, and reaches r2 through a shifter. The shifter is two rows tall.
  const PATH = "FF r1 (.C(clk), .D(in), .Q(q));  BUF u (.A(q), .Y(x));  FF r2 (.C(clk), .D(x), .Q(out));";
  const BASE = {
    sites: 12,
    rows: ["high", "high", "low", "low", "high", "high", "high"],
    supplies: [1.2, 1],
    cells: [
      cell("r1", 0, 0, "high"),
      cell("u", 2, 0, "low"),
      cell("r2", 1, 0, "high"),
      cell("s", 0, 4, "high", { shifts: "u/Y" }),
    ],
  };
  async function verdictOn({ instances = PATH, sdc, ...changes } = {}) {
    return verifyRows({ kind: "library", design: await readRoundCells(instances, { sdc }) }, placement(BASE, changes));
  }
  const judge = async (changes) => apartFromMetrics(await verdictOn(changes));
  const moved = (changed, more) => ({ changed, ...more });
  const CONVERTED = { s: null, r2: { supply: "converting", site: 4 } };
  const ALL_HIGH = { s: null, u: { row: 4, supply: "high" } };
  const UP = (sink) => `shifter: "u" on the low supply drives "${sink}" on a higher one`;
  const TO_GATE = { instances: `${PATH} BUF v (.A(x), .Y());` };
  const LOW_END = { s: null, r2: { row: 3, supply: "low" } };

  it("may have the power of an older model only if they do not state today's", async () => {
    const metrics = { ...(await verdictOn()).metrics, power: 4 };
    const old = await verdictOn({ metrics, gateModel: undefined });
    expect(old.violations).toEqual([]);
    expect(old.warnings[0].cause).toContain("power is given as 4, and is now");
    const { violations } = await verdictOn({ metrics, gateModel: 2 });
    expect(printed(violations)).toEqual([expect.stringContaining("metric: power is given as 4, but is")]);
  });

  for (const [name, legal, illegal, says] of [
    ["are all placed", {}, moved({ r1: null }), 'blocks: "r1" is not placed'],
    [
      "keep to the limits on slew",
      { sdc: "set_max_transition 120 [current_design]" },
      { sdc: "set_max_transition 119 [current_design]" },
      ['"r2/D"', 'the output of the shifter behind "u/Y"'].map(
        (pin) => `constraint: the slew at ${pin} is 120 ps, and its limit is 119 ps`,
      ),
    ],
    [
      "meet their maximum delays",
      { sdc: "set_max_delay 350 -to r2/D" },
      { sdc: "set_max_delay 349 -to r2/D" },
      'timing: the path to "r2/D" misses its maximum delay of 349 by 1',
    ],
    ["have no stranger among them", {}, { added: [cell("z", 4, 0, "high")] }, 'blocks: "z" is not one of the cells'],
    [
      "have the libraries' supplies",
      {},
      { supplies: [1.1, 1] },
      "supply: the cells cannot have the supplies 1.1 and 1",
    ],
    [
      "have the high supply first",
      moved(ALL_HIGH, { supplies: [1.2] }),
      { supplies: [1, 1.2] },
      "supply: the cells cannot have the supplies 1 and 1.2",
    ],
    ["state their supplies", {}, { supplies: undefined }, "supply: the cells cannot have the supplies "],
    [
      "lie in pairs of rows that share a rail",
      { rows: BASE.rows.with(6, "low") },
      { rows: BASE.rows.with(5, "low") },
      "supply: rows 4 and 5 share a rail, and differ in supply",
    ],
    [
      "start on an even row if they are two rows tall",
      moved({ s: { row: 4 } }),
      moved({ s: { row: 5 } }),
      'supply: "s" is not on the rails of its supply',
    ],
    [
      "take whole sites",
      moved({ ...ALL_HIGH, u: { row: 4, site: 10, supply: "high" } }),
      moved({ u: { site: 11 } }),
      'outside: "u" leaves the core',
    ],
    ["need a shifter or a converting flip-flop to go up", moved(CONVERTED), moved({ s: null }), UP("r2")],
    [
      "convert only if the library has such a cell",
      moved(CONVERTED),
      moved({ s: null, u: { row: 1, site: 6, supply: "converting" } }),
      'supply: "u" is no flip-flop that can convert',
    ],
    [
      "shift only before flip-flops",
      { ...TO_GATE, added: [cell("v", 3, 0, "low")] },
      { ...TO_GATE, added: [cell("v", 4, 0, "high")] },
      UP("v"),
    ],
    [
      "have one shifter for a pin",
      {},
      { added: [cell("s2", 4, 0, "high", { shifts: "u/Y" })] },
      "shifter: a pin has two shifters",
    ],
    [
      "have their shifters on the high supply",
      {},
      moved({ s: { row: 2, supply: "low" } }),
      'shifter: "s" is a shifter, and not on the high supply',
    ],
    [
      "have no shifter before low cells",
      moved(LOW_END),
      moved({ r2: LOW_END.r2 }),
      'shifter: "s" is on no low-to-high connection',
    ],
    [
      "have no shifter behind high cells",
      moved(ALL_HIGH),
      moved({ u: ALL_HIGH.u }),
      'shifter: "s" is on no low-to-high connection',
    ],
    [
      "drive ports from the high supply if that is asked for",
      { highOutputs: true },
      moved(LOW_END, { highOutputs: true }),
      'constraint: "r2" drives an output from the low supply',
    ],
    [
      "meet the cycle time",
      { cycleTime: 20 + 200 + 100 + 30 },
      { cycleTime: 349 },
      "timing: the cells need a cycle of 350, and have 349",
    ],
    [
      "meet that of the SDC file by default",
      moved(ALL_HIGH, { instances: PATH.replace("BUF", "SLOW") }),
      { instances: PATH.replace("BUF", "SLOW") },
      "timing: the cells need a cycle of 1250, and have 1000",
    ],
  ])
    rule(name, { judge, legal, illegal, says });

  it("have their supply in both rows if they are two rows tall", async () => {
    expect(await judge({ rows: BASE.rows.with(5, "low"), changed: { s: { row: 4 } } })).toContain(
      'supply: "s" is not on the rails of its supply',
    );
  });
  it("shift no clock", async () => {
    const instances = "FF r1 (.C(clk), .D(in), .Q(q));  BUF u (.A(clk), .Y(x));  FF r2 (.C(x), .D(q), .Q(out));";
    expect(await judge({ instances })).toEqual([UP("r2")]);
  });

  // Each net toggles 0.1 times in 1000 ps, and charges 0.01 pF. The shifter takes 1.1 pJ inside for a toggle, and swings by 1.2 V.
  it.each([
    // The centres of r1, u and r2 are (2, 2), (1, 10) and (2, 6), and that of the shifter is (5, 4).
    [
      "a shifter",
      {},
      {
        hpwl: 4 + 9 + 10 + 5,
        criticalDelay: 350,
        utilisation: 14 / 84,
        power: 4 + 0.1 * (0.0072 + 0.005 + 1.1 + 0.0072),
      },
    ],
    // Now r2 is 3 sites wide and two rows tall, with its centre at (5.5, 8).
    [
      "a converting flip-flop",
      moved(CONVERTED),
      { hpwl: 9.5 + 9 + 6.5, criticalDelay: 250, utilisation: 12 / 84, power: 3 + 0.1 * (0.0072 + 0.005) },
    ],
  ])("are measured with %s", async (_, changes, figures) => {
    const { metrics } = await verdictOn(changes);
    for (const [key, value] of Object.entries(figures)) expect(metrics[key], key).toBeCloseTo(value, 9);
  });

  describe("in one block of a chip", () => {
    // The block b has u and v, between flip-flops in a and c. Each of the two wires takes 50.
    const CHIP =
      "FF r1 (.C(clk), .D(in), .Q(q));  BUF u (.A(q), .Y(x));  BUF v (.A(x), .Y(y));  FF r2 (.C(clk), .D(y), .Q(out));";
    async function inChip({ instances = CHIP, low = [], chipSupplies, ...more }) {
      const design = await readRoundCells(instances, { blocks: { a: ["r1"], b: ["u", "v"], c: ["r2"] } });
      const chip = { ...inOneRow(design, { supplies: chipSupplies, wireDelay: 1 }), block: "b" };
      const cells = ["u", "v"].map((name, at) =>
        low.includes(name) ? cell(name, 2, 2 * at, "low") : cell(name, 0, 2 * at, "high"),
      );
      return verifyRows({ kind: "library", design, chip }, placement({ ...BASE, cells }, more));
    }
    const BOTH_LOW = { low: ["u", "v"], chipSupplies: { c: 1 } };
    for (const [name, legal, illegal, says] of [
      [
        "have their block's supply as the high one",
        {},
        { chipSupplies: { b: 1 } },
        "supply: the cells cannot have the supplies 1.2 and 1",
      ],
      [
        "are timed with the chip's wires",
        { cycleTime: 350 },
        { cycleTime: 349 },
        "timing: the cells need a cycle of 350, and have 349",
      ],
      [
        "do not drive a higher block from the low supply",
        BOTH_LOW,
        { low: ["v"] },
        'shifter: "v" on the low supply drives "r2" on a higher one',
      ],
      [
        "leave from the high supply if that is asked for",
        BOTH_LOW,
        { ...BOTH_LOW, highOutputs: true },
        'constraint: "v" drives an output from the low supply',
      ],
      [
        "are not low behind a shifter of the chip",
        { low: ["v"], chipSupplies: { a: 1, c: 1 } },
        { ...BOTH_LOW, chipSupplies: { a: 1, c: 1 } },
        `shifter: "u" is on the low supply, behind the chip's shifter to the high one`,
      ],
    ])
      rule(name, { judge: async (changes) => apartFromMetrics(await inChip(changes)), legal, illegal, says });

    it("leave from the low supply if only one of their sinks is outside", async () => {
      const instances = CHIP.replace(".D(y)", ".D(x)");
      const { violations } = await inChip({ ...BOTH_LOW, instances, highOutputs: true });
      expect(printed(violations)).toContain('constraint: "u" drives an output from the low supply');
    });
    it("count only their own wires and power", async () => {
      const { metrics } = await inChip({ chipSupplies: { a: 1 } });
      expect(metrics).toMatchObject({ hpwl: 2, power: expect.closeTo(2 + 0.1 * 2 * 0.0072, 9) });
    });
  });
});
