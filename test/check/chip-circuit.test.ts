import { describe, expect, it } from "vitest";
import { verifyPlacement } from "../../src/check/chip/verify.js";
import { printed } from "../support/by-hand.js";
import { cell, faultsOf, judges, LOW, moved, netlistOf, PIPE, PLACED_PIPE, varied } from "../support/placed-by-hand.js";

const buffer = (name, x, drives, more) => cell(name, "BUF", x, 8, { drives, ...more });
const adding = (...added) => ({ added });

const metricsOf = async (instances, changes, given) =>
  verifyPlacement(await netlistOf(instances, given), varied(changes)).metrics;

describe("metrics", () => {
  it("finds those that were worked out by hand", async () => {
    expect(printed(verifyPlacement(await netlistOf(PIPE), PLACED_PIPE).violations)).toEqual([]);
  });

  it.each(Object.keys(PLACED_PIPE.metrics))("faults a %s that is a little off", async (key) => {
    const claimed = PLACED_PIPE.metrics[key] + 0.01;
    const placement = varied({ metrics: { ...PLACED_PIPE.metrics, [key]: claimed } });
    expect(printed(verifyPlacement(await netlistOf(PIPE), placement).violations)).toEqual([
      expect.stringContaining(`metric: ${key} is given as ${claimed}, but is `),
    ]);
  });

  it("has none if a cell is off the rows", async () => {
    expect(await metricsOf(PIPE, moved("a", { y: 1 }))).toBeUndefined();
  });

  it("counts an added buffer, its delay, its area and its wires", async () => {
    // Its centre is at (4.75, 10), so the net from "a" shrinks to 10.75, and the new one to "d" has 32.25.
    expect(await metricsOf(PIPE, adding(buffer("x", 4, ["d/A"])))).toMatchObject({
      buffers: 1,
      shifters: 1,
      cellArea: 56 + 6,
      hpwl: 59 - 27 + 10.75 + 32.25,
      criticalDelay: expect.closeTo(344 + 100, 9),
    });
  });

  it("gives the net of a clock no length and no wire load, and its power to the clock", async () => {
    const instances = `${PIPE.replace("FF b (.C(clk)", "FF b (.C(late)")} DRV tree (.A(clk), .Y(late));`;
    const { hpwl, power, clockPower } = await metricsOf(instances, adding(cell("tree", "DRV", 0, 8)));
    // Two toggles, each of 1.1 pJ inside the cell and of one pin's load.
    const expected = 2 * (1.1 + (0.01 * 1.44) / 2);
    expect(hpwl).toBe(59);
    expect(clockPower).toBeCloseTo(expected, 9);
    expect(power).toBeCloseTo(PLACED_PIPE.metrics.power + 1 + expected, 9);
  });

  it("gives the net behind an added cell the recorded activity of its signal", async () => {
    const saif = `(SAIFILE (TIMESCALE 1 ps) (DURATION 10000) (INSTANCE top (NET (n3 (T0 5000) (T1 5000) (TC 5)))))`;
    const { power } = await metricsOf(PIPE, {}, { files: { "top.saif": saif }, activityFile: "top.saif" });
    // The nets before and behind the shifter toggle 0.5 times in a cycle, and not 0.1.
    expect(power).toBeCloseTo(PLACED_PIPE.metrics.power + 0.4 * (1.3 + 2.37 + (0.03 + 0.017 * 1.44) / 2), 9);
  });
});

describe("the netlist's own cells", () => {
  const removal = (why) => [`blocks: the buffer "old" was removed, but ${why}`];
  const NAMED = removal("a timing constraint names it");
  const KEPT = adding(cell("old", "BUF", 5));
  judges([
    ["takes a buffer that stays", KEPT, []],
    ["faults other logic that is gone", moved("a", null), ['blocks: "a" is not placed']],
    ["faults a cell that is there twice", adding(cell("a", "FF", 0, 8)), ['blocks: "a" is placed twice']],
    [
      "faults a stranger",
      adding(cell("x", "BUF", 5)),
      ['blocks: "x" is not an instance of the netlist, and drives nothing'],
    ],
    ["takes another master of the same function", moved("d", { master: "BUF" }), []],
    [
      "faults one of another function",
      moved("d", { master: "LS" }),
      ['blocks: "d" was a "DRV" and is now a "LS", which has another function or other pins'],
    ],
    [
      "faults one that is in no LEF file",
      moved("d", { master: "RISER" }),
      ['blocks: "d" is a "RISER", which the libraries do not offer for this netlist'],
    ],
    ...[
      "set_false_path -through [get_pins old/Y]",
      "set_disable_timing [get_pins old/A]",
      "set_disable_timing -from A -to Y [get_cells old]",
      "set_case_analysis 0 [get_pins old/Y]",
      "set_timing_derate -late 1.1 [get_cells old]",
    ].flatMap((sdc) => [
      [`faults the removal of a buffer under ${sdc}`, {}, NAMED, { sdc }],
      ["and takes it if it stays", KEPT, [], { sdc }],
    ]),
    [
      "faults the removal of a buffer that is not to be touched",
      {},
      ['constraint: "old" was removed, but the SDC file says not to touch it'],
      { sdc: "set_dont_touch [get_cells old]" },
    ],
    [
      "keeps a constraint on its pin when a buffer before that is removed",
      { cycleTime: 100 },
      [],
      { sdc: "set_false_path -through [get_pins d/Y]" },
    ],
  ]);
  judges(
    [
      [
        "faults an AND that became an OR",
        moved("g", { master: "OR" }),
        ['blocks: "g" was a "AND" and is now a "OR", which has another function or other pins'],
      ],
      ["faults an inverter that is gone", moved("i", null), ['blocks: "i" is not placed']],
      [
        "faults an added inverter",
        adding(buffer("x", 10, ["g/A"], { master: "INV" })),
        ['blocks: "x" was added, but a "INV" is neither a buffer nor a shifter'],
      ],
    ],
    `${PIPE} AND g (.A(in), .B(in)); OR h (.A(in), .B(in)); INV i (.A(in));`,
    { cells: [...PLACED_PIPE.cells, cell("g", "AND", 0, 8), cell("h", "OR", 2, 8), cell("i", "INV", 4, 8)] },
  );

  it("faults the removal of a buffer on a clock or on a bus", async () => {
    const faults = async (more, added = []) => faultsOf(await netlistOf(`${PIPE} ${more}`), { added });
    expect(await faults("BUF x (.A(clk), .Y(c));")).toEqual([
      'blocks: the buffer "x" was removed, but it is on the net of a clock',
    ]);
    expect(await faults("BUF x (.A(in), .Y(w)); TRI t (.A(in), .E(in), .Y(w));", [cell("t", "TRI", 0, 8)])).toEqual([
      'blocks: the buffer "x" was removed, but its net has another driver',
    ]);
  });

  it("faults the removal of buffers that feed each other", async () => {
    const ring = `${PIPE} BUF x (.A(v), .Y(w)); BUF y (.A(w), .Y(v));`;
    expect(faultsOf(await netlistOf(ring, { sdc: "set_disable_timing [get_pins x/A]" }))).toEqual([
      'blocks: the buffer "x" was removed, but a timing constraint names it',
      ...["x", "y"].map((name) => `blocks: the buffer "${name}" was removed, but a loop feeds it`),
    ]);
  });

  it("passes a constant through a removed buffer", async () => {
    const instances = PIPE.replace("DRV d (.A(n2)", "BUF x (.A(1'b0), .Y(zero)); AND d (.A(n2), .B(zero)");
    expect(await metricsOf(instances, moved("d", { master: "AND" }))).toMatchObject({ criticalDelay: 0 });
  });
});

describe("added cells", () => {
  const drives = (what) => [`blocks: "x" drives ${what}`];
  const NEW_NAME = (name) => [`blocks: "${name}" is an added cell, and needs a flat name that is new to the design`];
  judges([
    ["takes a tree of buffers", adding(buffer("x", 0, ["y/A"]), buffer("y", 2, ["d/A"])), []],
    ["takes buffers at the ports", adding(buffer("x", 0, ["a/D"]), buffer("y", 2, [], { drivesPorts: ["out"] })), []],
    ...["old", "u/x", "out"].map((name) => [
      `faults the name ${name}`,
      adding(buffer(name, 0, ["d/A"])),
      NEW_NAME(name),
    ]),
    ...["d/Y", "d/Z", "old/A", "d"].map((pin) => [
      `faults one that drives ${pin}`,
      adding(buffer("x", 0, [pin])),
      drives(`the input "${pin}", which the placed netlist does not have`),
    ]),
    [
      "faults one that drives an input of the chip",
      adding(buffer("x", 0, [], { drivesPorts: ["in"] })),
      drives('the output "in", which the placed netlist does not have'),
    ],
    ["faults a second driver", adding(buffer("x", 0, ["b/D"])), drives('the input "b/D", which "s" drives already')],
    [
      "faults one that joins two signals",
      adding(buffer("x", 0, ["a/D", "y/A"]), buffer("y", 2, ["d/A"])),
      ['blocks: "x" drives the sinks of several signals'],
    ],
    [
      "faults a loop",
      adding(buffer("x", 0, ["y/A", "d/A"]), buffer("y", 2, ["x/A"])),
      ['blocks: "x" is in a loop of added cells', 'blocks: "y" is in a loop of added cells'],
    ],
    [
      "faults a buffer on a clock",
      adding(buffer("x", 0, ["a/C"])),
      ['blocks: the buffer "x" was added to the net of a clock'],
    ],
  ]);
  judges(
    [
      [
        "faults a buffer on a constant",
        adding(buffer("x", 4, ["g/A"])),
        ['blocks: the buffer "x" was added to the net of a constant'],
      ],
      [
        "faults one on a tied pin",
        adding(buffer("x", 4, ["g/B"])),
        drives('the input "g/B", which is open or tied in the netlist'),
      ],
      [
        "wants a shifter on a constant from a lower supply",
        moved("one", { x: LOW }),
        ['shifter: "one/Y" at 1 V drives "g/A" at 1.2 V without a shifter'],
      ],
      ["takes one", { ...moved("one", { x: LOW }), ...adding(buffer("x", 4, ["g/A"], { master: "LS" })) }, []],
    ],
    `${PIPE} HIGH one (.Y(h)); AND g (.A(h), .B(1'b1));`,
    { cells: [...PLACED_PIPE.cells, cell("one", "HIGH", 0, 8), cell("g", "AND", 2, 8)] },
  );

  it("faults a buffer or a drive strength that the libraries do not offer", async () => {
    const { design, spec } = await netlistOf(PIPE);
    const netlist = { spec, design: { ...design, gates: { ...design.gates, bufferTypes: [], driveStrengths: [] } } };
    expect(faultsOf(netlist, adding(buffer("x", 0, ["d/A"])))).toEqual([
      'blocks: "x" was added, but a "BUF" is not offered as a buffer',
    ]);
    expect(faultsOf(netlist, moved("d", { master: "BUF" }))).toEqual([
      'blocks: "d" was a "DRV" and is now a "BUF", which is not offered in its place',
    ]);
  });
});

describe("supplies and shifters", () => {
  const UNSHIFTED = 'at 1 V drives "b/D" at 1.2 V without a shifter';
  judges([
    ["faults a missing shifter", moved("s", null), [`shifter: "d/Y" ${UNSHIFTED}`]],
    ["needs none between equal supplies", { changed: { s: null, b: { x: LOW + 4 } } }, []],
    [
      "faults a shifter in rows of the lower supply",
      moved("s", { x: LOW + 4 }),
      [`shifter: "s/Y" ${UNSHIFTED}`, 'shifter: the shifter "s" lies on a supply that is not above its driver\'s'],
    ],
    [
      "faults a buffer in its place",
      moved("s", { master: "BUF" }),
      ['shifter: "d/Y" at 1 V drives "s/A" at 1.2 V, which is a "BUF" and not a "LS"'],
    ],
    [
      "takes a low buffer before it, and a high one behind",
      { ...moved("s", { drives: ["y/A"] }), ...adding(buffer("x", LOW, ["s/A"]), buffer("y", 0, ["b/D"])) },
      [],
    ],
    [
      "faults a low buffer on the way to a high cell",
      adding(buffer("x", LOW, ["a/D"])),
      ['shifter: "x/Y" at 1 V drives "a/D" at 1.2 V without a shifter'],
    ],
    [
      "faults a core without a library",
      { coreSupply: 1.1 },
      ["supply: the core runs on 1.1 V, and has no library for that"],
    ],
    [
      "faults a supply that the spec leaves out",
      {},
      ['supply: the domain "PD" runs on 1 V, which the spec does not offer'],
      { spec: { supplies: [1.2] } },
    ],
    [
      "faults a cell with a supply",
      moved("a", { supply: 1.2 }),
      ['supply: "a" has a supply of its own, but runs on that of its row'],
    ],
  ]);

  const inModules = (spec) => ({ spec, modules: "module unit (input c, input d); FF r (.C(c), .D(d)); endmodule" });
  const SHARED = inModules({ constraints: { sameSupply: [["u", "v"]] } });
  judges(
    [
      ["takes pinned and barred supplies", {}, [], inModules({ blocks: { u: { supply: 1.2 }, v: { barred: [1.2] } } })],
      [
        "faults them",
        {},
        [
          'supply: "u/r" runs on 1.2 V, but "u" is pinned to 1 V',
          'supply: "v/r" runs on 1 V, which "v" is barred from',
        ],
        inModules({ blocks: { u: { supply: 1 }, v: { barred: [1] } } }),
      ],
      ["takes modules that share a supply", moved("v/r", { x: 4 }), [], SHARED],
      [
        "faults those that do not",
        {},
        ['constraint: "u", "v" do not share a supply: "u/r" runs on 1.2 V, and "v/r" runs on 1 V'],
        SHARED,
      ],
    ],
    `${PIPE} unit u (.c(clk), .d(in)); unit v (.c(clk), .d(in));`,
    { cells: [...PLACED_PIPE.cells, cell("u/r", "FF", 0, 8), cell("v/r", "FF", LOW, 8)] },
  );
  judges(
    [
      ["takes the drivers of a bus on one supply", {}, []],
      [
        "faults them on two",
        moved("t2", { x: LOW }),
        ['supply: the net "t1/Y" is driven by "t1/Y" on 1.2 V and by "t2/Y" on 1 V'],
      ],
    ],
    `${PIPE} TRI t1 (.A(in), .E(in), .Y(w)); TRI t2 (.A(in), .E(n1), .Y(w));`,
    { cells: [...PLACED_PIPE.cells, cell("t1", "TRI", 0, 8), cell("t2", "TRI", 2, 8)] },
  );
});

describe("timing", () => {
  const late = (end, need, have) => [
    expect.stringMatching(
      `^timing: the path to "${end}" is late: the gates need a cycle of ${need}(\\.0000\\d*)?, and have ${have}$`,
    ),
  ];
  judges([
    ["takes a cycle that is just met, with no uncertainty within one supply", { cycleTime: 344 }, []],
    ["faults a shorter one", { cycleTime: 343 }, late("b/D", 344, 343)],
    ["takes a maximum delay that is just met", {}, [], { sdc: "set_max_delay 344 -to [get_pins b/D]" }],
    [
      "faults one that the wires break",
      {},
      ['timing: the path to "b/D" misses its maximum delay of 343 by 1'],
      { sdc: "set_max_delay 343 -to [get_pins b/D]" },
    ],
  ]);

  // With "b" on 1 V and no wire loads, the path takes 20 + 20, and a setup time of 60.
  const ACROSS = { wireCapacitance: 0, changed: { s: null, b: { x: LOW + 4 } } };
  judges(
    [
      ["takes a cycle with room for the uncertainty between supplies", { cycleTime: 120 }, []],
      ["faults one without", { cycleTime: 119 }, late("b/D", 120, 119)],
      ["takes it with less uncertainty", { cycleTime: 119, supplyUncertainty: 19 }, []],
      [
        "takes it off a maximum delay too",
        {},
        ['timing: the path to "b/D" misses its maximum delay of 119 by 1'],
        { sdc: "set_max_delay 119 -to [get_pins b/D]" },
      ],
      [
        "takes none off the paths at ports",
        {},
        [],
        { sdc: "set_input_delay -clock clk 970 [get_ports in]\nset_output_delay -clock clk 960 [get_ports out]" },
      ],
    ],
    PIPE,
    ACROSS,
  );

  it("leaves the uncertainty out of the critical delay", async () => {
    expect((await metricsOf(PIPE, ACROSS)).criticalDelay).toBeCloseTo(100, 9);
  });

  it("goes by the launching register of each path, and not of the latest", async () => {
    const instances = `FF a (.C(clk), .Q(p)); FF c (.C(clk), .Q(q)); AND g (.A(p), .B(q), .Y(n)); FF b (.C(clk), .D(n));`;
    const cells = [
      cell("a", "FF", 0),
      ...["c", "b"].map((name, at) => cell(name, "FF", LOW + 4 * at)),
      cell("g", "AND", LOW, 8),
    ];
    // From "c", on the supply of "b", the path takes 40 + 400 + 60. From "a" it takes 20 + 200 + 60.
    const faults = async (supplyUncertainty) =>
      faultsOf(await netlistOf(instances), { cells, cycleTime: 500, supplyUncertainty });
    expect(await faults(220)).toEqual([]);
    expect(await faults(221)).toEqual(late("b/D", 501, 500));
  });

  describe("through an open latch", () => {
    // The latch opens in the middle of the cycle, and the data from "a" comes later than that.
    const instances = `INV flip (.A(clk), .Y(nclk)); FF a (.C(clk), .Q(p)); SLOW d (.A(p), .Y(q));
LATCH l (.C(nclk), .D(q), .Q(r)); FF b (.C(clk), .D(r));`;
    const upToLatch = [cell("flip", "INV", 0, 8), cell("a", "FF", 0), cell("d", "SLOW", 4), cell("l", "LATCH", LOW)];
    const faults = async (cells, cycleTime) =>
      faultsOf(await netlistOf(instances), {
        cells: [...upToLatch, ...cells],
        cycleTime,
        wireCapacitance: 0,
        supplyUncertainty: 15,
      });

    it("takes it off if the last register is on the latch's supply, and not on that of the first", async () => {
      const cells = [cell("b", "FF", LOW + 4)];
      const need = 20 + 550 + 20 + 60 + 15;
      expect(await faults(cells, need)).toEqual([]);
      expect(await faults(cells, need - 1)).toEqual([
        expect.stringMatching(/^timing: the path to "b\/D" is late: .* 66[45]/),
      ]);
    });

    it("takes none off if the path comes back to its own supply", async () => {
      const cells = [cell("b", "FF", 14), cell("s", "LS", 10, 0, { drives: ["b/D"] })];
      const need = 20 + 550 + 20 + 100 + 30;
      expect(await faults(cells, need)).toEqual([]);
      expect(await faults(cells, need - 1)).toEqual([expect.stringMatching(/^timing: the path to "b\/D" is late/)]);
    });
  });
});

describe("limits", () => {
  const limit = (command) => ({ sdc: `${command} [current_design]` });
  // The net behind "d" has 0.03 pF and a slew of 120. In the given netlist, on 1.2 V, it has 0.01 pF and a slew of 20.
  judges([
    ["takes a slew that is just within its limit", {}, [], limit("set_max_transition 120")],
    [
      "faults one that the wire takes beyond it",
      {},
      ['"d/Y"', '"s/A"', '"s/Y"', '"b/D"'].map(
        (pin) => `constraint: the slew at ${pin} is 120 ps, and its limit is 119 ps`,
      ),
      limit("set_max_transition 119"),
    ],
    ["waives it on all nets of a signal that breaks it as given", {}, [], limit("set_max_transition 19")],
    [
      "does not waive it for another signal",
      adding(buffer("x", 0, ["a/D"], { master: "DRV" })),
      ['"x/Y"', '"a/D"'].map((pin) => expect.stringContaining(`constraint: the slew at ${pin} is `)),
      limit("set_max_transition 19"),
    ],
    ["takes a load that is just within its limit", {}, [], limit("set_max_capacitance 0.037")],
    [
      "faults one that the wire takes beyond it",
      {},
      [expect.stringMatching(/^constraint: the load on "a\/Q" is 0.037\d* pF, and its limit is 0.036 pF$/)],
      limit("set_max_capacitance 0.036"),
    ],
    [
      "holds an added buffer to its library's limits",
      adding(buffer("x", LOW, ["s/A"], { master: "LIM" })),
      [expect.stringContaining('the slew at "x/A" is'), expect.stringContaining('the load on "x/Y" is')],
    ],
  ]);
});
