// Small netlists of the round cells, each with its SDC commands and its shortest period in ps, worked out by hand.
// The verifier and the planner's timer are both held to them.

const ff = (name, data, clock = "clk", type = "FF") => `${type} ${name} (.C(${clock}), .D(${data}), .Q(${name}q));`;
const gate = (type, name, a, b) => `${type} ${name} (.A(${a}), ${b ? `.B(${b}), ` : ""}.Y(${name}y));`;
const latch = (name, data, clock) => ff(name, data, clock, "LATCH");
/** These gates between two flip-flops, which take 50 together. The last gate is called u. */
const between = (...gates) => [ff("r1", "in"), ...gates, ff("r2", "uy")].join("\n");

/** A path of 600 from r1 to r2, and one of 50 from r3 to r4. */
const twoPaths = (launch = "clk", capture = "clk") =>
  [ff("r1", "in", launch), gate("SLOW", "u", "r1q"), ff("r2", "uy", capture), ff("r3", "in"), ff("r4", "r3q")].join(
    "\n",
  );
/** Paths of 100 from the input, and of 120 to the output. */
const PORTS = `${gate("INV", "u", "in")} ${ff("r", "uy")} BUF v (.A(rq), .Y(out));`;

const LATER = "create_clock -name clk2 -period 1000 -waveform {250 750} [get_ports clk2]";
const HALF_RATE = "create_clock -name clk2 -period 2000 [get_ports clk2]";
const TWIN = "create_clock -name clk2 -period 1000 [get_ports clk2]";
const FROM = { cell: "-from [get_cells r1]", pin: "-from [get_pins r1/C]", clock: "-from [get_clocks clk]" };
const TO = { cell: "-to [get_cells r2]", pin: "-to [get_pins r2/D]", clock: "-to [get_clocks clk]" };
const cycles = (count, ...ends) => `set_multicycle_path ${count} -setup ${ends.join(" ")}`;
const falsePath = (...ends) => `set_false_path ${ends.join(" ")}`;

const LOGIC = [
  ["the longest of two paths", twoPaths(), [], 600],
  ["no path at all", gate("BUF", "u", "in"), [], 0],
  ["the later input of a gate", between(gate("BUF", "t", "r1q"), gate("AND", "u", "r1q", "ty")), [], 50 + 100 + 200],
  [
    "edges that alternate through inverters",
    between(gate("RISER", "t", "r1q"), gate("INV", "u", "ty")),
    [],
    50 + 300 + 30,
  ],
  ["either edge through an XOR", between(gate("RISER", "t", "r1q"), gate("XOR", "u", "ty", "in")), [], 50 + 300 + 90],
  [
    "an XOR that a constant makes an inverter",
    between(gate("RISER", "t", "r1q"), gate("XOR", "u", "ty", "1'b1")),
    [],
    50 + 300 + 40,
  ],
  [
    "an XOR that a constant makes a buffer",
    between(gate("RISER", "t", "r1q"), gate("XOR", "u", "1'b0", "ty")),
    [],
    50 + 300 + 90,
  ],
  ["a gate that a constant opens", between("HIGH k (.Y(one));", gate("AND", "u", "one", "r1q")), [], 50 + 200],
  ["a gate that a constant closes", between(gate("AND", "u", "r1q", "1'b0")), [], 0],
  [
    "a constant that passes other gates first",
    between(gate("AND", "u", "r1q", "ty"), gate("INV", "t", "one"), "HIGH k (.Y(one));"),
    [],
    0,
  ],
  ["a multiplexer that a constant sets to A", between("MUX u (.A(r1q), .B(r1q), .S(1'b0), .Y(uy));"), [], 50 + 100],
  [
    "a multiplexer whose select matters for one value of B",
    between("MUX u (.A(1'b1), .B(in), .S(r1q), .Y(uy));"),
    [],
    50 + 300,
  ],
  [
    "a gate that a constant does not decide",
    between("MUX t (.A(1'b0), .B(r1q), .S(in), .Y(ty));", gate("BUF", "u", "ty")),
    [],
    50 + 200 + 100,
  ],
  ["the worse of two tables", between(gate("WHEN", "u", "r1q")), [], 50 + 150],
  [
    "gates that are listed against the flow",
    [ff("r2", "uy"), gate("BUF", "u", "ty"), gate("BUF", "t", "sy"), gate("BUF", "s", "r1q"), ff("r1", "in")].join(
      "\n",
    ),
    [],
    350,
  ],
  [
    "a clock's slew, and that behind its flip-flop",
    `${ff("r1", "in", "clk", "CFF")} ${gate("DRV", "u", "r1q")} ${ff("r2", "uy")}`,
    ["set_clock_transition 15 clk"],
    35 + (20 + 10) + 30,
  ],
  ["a gate with an open output", between(gate("BUF", "u", "r1q"), "SLOW t (.A(r1q), .Y());"), [], 150],
  ["a gate with an open input", between("AND u (.A(r1q), .B(), .Y(uy));"), [], 150],
  ["a flip-flop with an open input", `${between(gate("BUF", "u", "r1q"))} FF r3 (.C(clk), .D(), .Q());`, [], 150],
  [
    "a load and a slew between the points of a table",
    between(gate("DRV", "t", "r1q"), gate("BUF", "s", "ty"), gate("DRV", "u", "ty")),
    [],
    50 + 20 + (20 + 10),
  ],
  [
    "a setup time that depends on both slews",
    `${ff("r1", "in")} ${gate("DRV", "u", "r1q")} ${ff("r2", "uy", "clk", "SFF")}`,
    ["set_clock_transition 5 clk"],
    20 + 10 + (5 + 2 * 20),
  ],
];

const AT_PORTS = [
  ["an input delay", PORTS, ["set_input_delay -clock clk 400 in"], 500],
  ["an input delay from the falling edge", PORTS, ["set_input_delay -clock clk -clock_fall 100 in"], 400],
  ["an output delay", PORTS, ["set_output_delay -clock clk 300 out"], 420],
  [
    "an output that is slower to rise",
    `${ff("r", "in")} RISER v (.A(rq), .Y(out));`,
    ["set_output_delay -clock clk 5 out"],
    325,
  ],
  [
    "an output that is slower to fall",
    `${ff("r", "in")} ${gate("RISER", "u", "rq")} INV v (.A(uy), .Y(out));`,
    ["set_output_delay -clock clk 5 out"],
    355,
  ],
  // The falling clock makes the inverter rise, and has half a cycle. Its input delay does not count.
  ["a clock as data", PORTS.replace(".A(in)", ".A(clk)"), ["set_input_delay -clock clk 400 clk"], 2 * (70 + 30)],
  ...[
    [0.05, 50],
    [0.15, 250],
    [0.3, 700],
  ].map(([load, delay]) => [
    `an input slew and a load of ${load} pF`,
    "DRV u (.A(in), .Y(out));",
    [
      "set_input_delay -clock clk 0 in",
      "set_output_delay -clock clk 0 out",
      "set_input_transition 160 in",
      `set_load ${load} out`,
    ],
    80 + delay,
  ]),
];

const CLOCKS = [
  ["a capture on the falling edge", gate("INV", "n", "clk") + twoPaths("clk", "ny"), [], 1200],
  ["a clock that is inverted twice", gate("INV", "n", "clk") + gate("INV", "m", "ny") + twoPaths("clk", "my"), [], 600],
  ["a clock through a buffer, which takes no time", gate("SLOW", "n", "clk") + twoPaths("ny"), [], 600],
  ["a launch without a clock", twoPaths("clk2"), [], 50],
  ["a capture without a clock", twoPaths("clk", "clk2"), [], 50],
  ["a flip-flop's output, which is no clock", twoPaths("clk", "r3q"), [], 50],
  ["a capture by a later clock", twoPaths("clk", "clk2"), [LATER], 600 / 0.25],
  ["a launch by a later clock", twoPaths("clk2", "clk"), [LATER], 600 / 0.75],
  ["a capture at half the rate", twoPaths("clk", "clk2"), [HALF_RATE], 600],
  ["a path within a clock of half the rate", twoPaths("clk2", "clk2"), [HALF_RATE], 300],
  ["the closest edges of periods 1000 and 1500", twoPaths("clk2", "clk"), [HALF_RATE.replace("2000", "1500")], 1200],
  ["uncertainty", twoPaths(), ["set_clock_uncertainty 25 clk"], 625],
  [
    "uncertainty between two clocks",
    twoPaths("clk2", "clk"),
    [TWIN, "set_clock_uncertainty -from clk2 -to clk 40", "set_clock_uncertainty -from clk -to clk2 90"],
    640,
  ],
  ["clock groups", twoPaths("clk2", "clk"), [LATER, "set_clock_groups -asynchronous -group clk -group clk2"], 50],
];

/** The latch is open in the second half of the cycle. */
const aroundLatch = (before, after) =>
  [
    gate("INV", "n", "clk"),
    ff("r1", "in"),
    gate(before, "t", "r1q"),
    latch("l", "ty", "ny"),
    gate(after, "u", "lq"),
    ff("r2", "uy"),
  ].join("\n");
const LATCHES = [
  ["time that is borrowed through a latch", aroundLatch("SLOW", "BUF"), [], 20 + 550 + 10 + 100 + 30],
  ["data that waits for a latch to open", aroundLatch("BUF", "SLOW"), [], 2 * (20 + 550 + 30)],
  [
    "the edge that passes a latch",
    aroundLatch("RISER", "INV").replace(".A(r1q)", ".A(sy)") + gate("SLOW", "s", "r1q"),
    [],
    20 + 550 + 300 + 10 + 30 + 30,
  ],
  ["a latch at the end of a path", twoPaths().replace("FF r2", "LATCH r2"), [], 1200],
  [
    "a loop of two latches",
    [
      gate("INV", "n", "clk"),
      latch("k", "uy", "clk"),
      gate("SLOW", "t", "kq"),
      latch("l", "ty", "ny"),
      gate("BUF", "u", "lq"),
    ].join("\n"),
    [],
    550 + 10 + 100 + 10,
  ],
];

const EXCEPTIONS = [
  ...[...Object.values(FROM), ...Object.values(TO)].map((end) => [
    `two cycles ${end}`,
    twoPaths(),
    [cycles(2, end)],
    300,
  ]),
  ["a false path from a cell", twoPaths(), [falsePath(FROM.cell)], 50],
  ["a false path from a flip-flop's output, where none starts", twoPaths(), [falsePath("-from [get_pins r1/Q]")], 600],
  ["a false path to a pin", twoPaths(), [falsePath(TO.pin)], 50],
  ["a false path that ends elsewhere", twoPaths(), [falsePath(FROM.cell, "-to [get_cells r4]")], 600],
  ["a false path that begins elsewhere", twoPaths(), [falsePath("-from [get_pins r3/C]", TO.cell)], 600],
  ["a false path from the launching clock", twoPaths("clk2"), [TWIN, falsePath("-from [get_clocks clk2]")], 50],
  ["a false path from the capturing clock", twoPaths("clk2"), [TWIN, falsePath(FROM.clock)], 600],
  [
    "a false path from a port",
    PORTS,
    ["set_input_delay -clock clk 400 in", "set_output_delay -clock clk 0 out", falsePath("-from [get_ports in]")],
    120,
  ],
  ...["u/A", "u/Y", "r1/Q", "r2/D"].map((pin) => [
    `a false path through ${pin}`,
    twoPaths(),
    [falsePath(`-through [get_pins ${pin}]`)],
    50,
  ]),
  [
    "a false path through the other input of a gate",
    between(gate("AND", "u", "r1q", "r1q")),
    [falsePath("-through [get_pins u/B]")],
    150,
  ],
  ["cycles of the capturing clock", twoPaths("clk", "clk2"), [HALF_RATE, cycles(2, FROM.cell)], 600 / 3],
  ["cycles of the launching clock", twoPaths("clk", "clk2"), [HALF_RATE, cycles(2, "-start", FROM.cell)], 600 / 2],
];

/** The first command wins, whichever of the two is given first. */
const winner = (name, first, second, period) => [
  [`${name}, given first`, twoPaths(), [first, second], period],
  [`${name}, given last`, twoPaths(), [second, first], period],
];
const MIXED = "-from [list [get_cells r1] [get_clocks clk2]]";
const PRECEDENCE = [
  ...winner("a false path over a more specific multicycle", falsePath(TO.cell), cycles(2, FROM.pin, TO.pin), 50),
  ...winner("-from a cell over -to a pin", cycles(4, FROM.cell), cycles(2, FROM.clock, TO.pin), 150),
  ...winner("-to a pin over both clocks", cycles(4, TO.pin), cycles(2, FROM.clock, TO.clock), 150),
  ...winner("-from a clock over -to a clock", cycles(4, FROM.clock), cycles(2, TO.clock), 150),
  ...winner("both ends over one", cycles(4, FROM.cell, TO.clock), cycles(2, FROM.cell), 150),
  ["a multicycle that is given again with more cycles", twoPaths(), [cycles(2, FROM.cell), cycles(4, FROM.cell)], 150],
  ...winner("the tighter of two equally specific multicycles", cycles(2, FROM.cell), cycles(4, FROM.pin), 300),
  ...winner("the tighter of two that differ in their ends", cycles(2, TO.cell), cycles(4, TO.pin), 300),
  ["a mixed list that names the path by a cell", twoPaths(), [TWIN, cycles(4, MIXED), cycles(2, TO.pin)], 150],
  [
    "a multicycle that is given again for some of its cells",
    twoPaths(),
    [cycles(2, "-from [get_cells {r1 r3}]"), cycles(4, FROM.cell)],
    150,
  ],
  [
    "a mixed list that names the path by a clock",
    twoPaths("clk2"),
    [TWIN, cycles(2, MIXED.replace("r1", "r3")), cycles(4, TO.pin)],
    150,
  ],
];

const PROPAGATED = "set_propagated_clock [all_clocks]";
const MUXED = `MUX n (.A(clk), .B(clk2), .S(in), .Y(ny)); ${twoPaths("ny", "ny")}`;
const buffered = (launch, capture) => gate("BUF", "n", "clk") + twoPaths(launch, capture);
const SOURCE_SPREAD = ["set_clock_latency -source -early 10 clk", "set_clock_latency -source -late 40 clk"];
const DERATES = ["set_timing_derate -cell_delay -late 1.1", "set_timing_derate -cell_delay -early 0.9"];
/** A clock of half the rate on dq. */
const DIVIDER = ff("d", "ey") + gate("INV", "e", "dq");
const DIVIDED = "create_generated_clock -name half -source [get_ports clk] -divide_by 2 [get_pins d/Q]";
const CLOCK_TREES = [
  ["two clocks through a multiplexer", MUXED, [LATER], 600 / 0.25],
  ["a multiplexer of clocks that a constant sets", MUXED, [LATER, "set_case_analysis 1 [get_ports in]"], 600],
  ["both senses of a clock behind an XOR", gate("XOR", "n", "clk", "in") + twoPaths("ny"), [], 1200],
  ["a clock through a tristate buffer", `TRI n (.A(clk), .E(in), .Y(ny)); ${twoPaths("ny")}`, [], 600],
  ["a clock that ends at a tristate's enable", `TRI n (.A(in), .E(clk), .Y(ny)); ${twoPaths("ny")}`, [], 50],
  ["a clock that is data behind that enable", `TRI n (.A(in), .E(clk), .Y(ny)); ${ff("r", "ny")}`, [], 230],
  ["a clock that stops at another", buffered("ny", "ny"), ["create_clock -period 2000 [get_pins n/Y]"], 300],
  ["a clock on input pins", twoPaths(), ["create_clock -name slow -period 2000 [get_pins {r1/C r2/C}]"], 300],
  [
    "a clock as data, with its source latency alone",
    gate("SLOW", "u", "clk2") + ff("r", "uy"),
    [TWIN, "set_clock_latency -source 40 clk2", "set_clock_latency 7 [get_clocks clk2]"],
    2 * (40 + 550 + 30),
  ],
  ["a gate that sees no ideal slew", gate("DRV", "u", "clk") + ff("r", "uy"), ["set_clock_transition 90 clk"], 2 * 40],
  ["a late launch", twoPaths("clk2", "clk"), [TWIN, "set_clock_latency 70 [get_clocks clk2]"], 670],
  ["a late capture", twoPaths("clk", "clk2"), [TWIN, "set_clock_latency 70 [get_clocks clk2]"], 530],
  ["a latency on a pin", buffered("clk", "ny"), ["set_clock_latency 40 [get_pins n/A]"], 560],
  ["an ideal clock that is early and late", twoPaths(), SOURCE_SPREAD, 630],
  ["a propagated clock, whose source is common", twoPaths(), [...SOURCE_SPREAD, PROPAGATED], 600],
  ["a propagated launch", buffered("ny", "clk"), [PROPAGATED], 700],
  ["a propagated capture", buffered("clk", "ny"), [PROPAGATED], 500],
  [
    "derated clock paths that share a buffer",
    gate("BUF", "a", "ny") + gate("BUF", "b", "ny") + buffered("ay", "by"),
    [PROPAGATED, ...DERATES],
    1.1 * (200 + 570) + 30 - 0.9 * 200 - (110 - 90),
  ],
  ["a clock with two ways through one gate", gate("AND", "n", "clk", "clk") + twoPaths("ny", "ny"), [PROPAGATED], 600],
  [
    "a clock with two ways through each of two gates",
    gate("AND", "n", "clk", "clk") + gate("AND", "m", "clk", "clk") + twoPaths("ny", "my"),
    [PROPAGATED],
    700,
  ],
  [
    // The path from r1 is later by 60, but gets 100 back.
    "an earlier arrival that gets less credit",
    [
      gate("AND", "n", "clk", "clk"),
      ff("r1", "in", "ny"),
      ff("r3", "in"),
      gate("XOR", "s", "r3q", "1'b0"),
      gate("WHEN", "t", "sy"),
      gate("AND", "u", "ty", "r1q"),
      ff("r2", "uy", "ny"),
    ].join("\n"),
    [PROPAGATED],
    20 + 90 + 150 + 100 + 30 - 100,
  ],
  ["no credit between unrelated clocks", MUXED, [TWIN, PROPAGATED, ...DERATES], 1.1 * (200 + 570) + 30 - 0.9 * 100],
  ["an ideal generated clock", DIVIDER + twoPaths("dq"), [DIVIDED], 600],
  ["a generated clock behind its master", DIVIDER + twoPaths("dq"), [DIVIDED, PROPAGATED], 620],
  [
    "a generated clock with a source latency",
    DIVIDER + twoPaths("dq"),
    [DIVIDED, PROPAGATED, "set_clock_latency -source 5 [get_clocks half]"],
    605,
  ],
  [
    "a generated clock that shares a buffer with its master",
    DIVIDER.replace("clk", "ny") + buffered("dq", "ny"),
    [DIVIDED, PROPAGATED, ...DERATES],
    1.1 * (20 + 570) + 30,
  ],
  [
    // Both slews of the loop settle at 20.
    "a flip-flop that gates its own clock",
    gate("EAND", "n", "clk", "r1q") + ff("r1", "in", "ny", "EFF") + gate("SLOW", "u", "r1q") + ff("r2", "uy"),
    [PROPAGATED],
    20 + 550 + 30,
  ],
  ["a least period", ff("r", "in", "clk", "PFF"), DERATES, 800],
  ["a least period at half the rate", ff("r", "in", "clk2", "PFF"), [HALF_RATE], 400],
];

/** An enable that takes 570 to the gate g. */
const gated = (clockGate, sink = ff("r", "in", "gy")) => ff("e", "in") + gate("SLOW", "u", "eq") + clockGate + sink;
const AND_GATE = gate("AND", "g", "clk", "uy");
const CLOCK_GATES = [
  ["the enable of an AND", gated(AND_GATE), [], 570],
  ["the enable of an OR", gated(gate("OR", "g", "clk", "uy")), [], 2 * 570],
  ["a gate whose clock reaches no register", gated(AND_GATE, gate("BUF", "v", "gy")), [], 0],
  ["a gate where a new clock starts", gated(AND_GATE), ["create_generated_clock -source clk -divide_by 1 g/Y"], 0],
  ["the select of a multiplexer", gated("MUX g (.A(clk), .B(in), .S(uy), .Y(gy));"), [], 0],
  ["a gating setup time", gated(AND_GATE), ["set_clock_gating_check -setup 25 [get_clocks clk]"], 595],
  ["a gating check that is disabled", gated(AND_GATE), ["set_disable_clock_gating_check [get_cells g]"], 0],
  ["a gate behind a clock buffer", gated(gate("BUF", "n", "clk") + gate("AND", "g", "ny", "uy")), [PROPAGATED], 470],
];

const BORROWING = aroundLatch("SLOW", "BUF");
const conditional = (b) => between(gate("COND", "u", "r1q", b));
const BOTH_INPUTS = between(gate("AND", "u", "r1q", "r1q"));
const through = (...pins) => pins.map((pin) => `-through [get_pins ${pin}]`).join(" ");
const ARCS_AND_PATHS = [
  ["a latch that is held open", between("LATCH u (.C(1'b1), .D(r1q), .Q(uy));"), [], 60],
  ["a latch that is held closed", between("LATCH u (.C(1'b0), .D(r1q), .Q(uy));"), [], 0],
  ["two cycles to a latch", BORROWING, [cycles(2, "-to [get_pins l/D]")], 710 / 2],
  ["a false path from a latch's data", BORROWING, [falsePath("-from [get_pins l/D]")], 600],
  ["borrowed time and uncertainty", BORROWING, ["set_clock_uncertainty 15 clk"], 725],
  ["an arc whose condition holds", conditional("1'b0"), [], 150],
  ["an arc whose condition is open", conditional("in"), [], 450],
  ["a constant on one pin of a net", BOTH_INPUTS, ["set_case_analysis 1 [get_pins u/B]"], 150],
  ["a disabled arc", BOTH_INPUTS, ["set_disable_timing -from B -to Y [get_cells u]"], 150],
  ["a tristate buffer that is off", between("TRI u (.A(r1q), .E(1'b0), .Y(uy));"), [], 0],
  ["a tristate's enable", between("TRI u (.A(in), .E(r1q), .Y(uy));"), [], 250],
  ["the load of a tristate output", between(gate("DRV", "u", "r1q"), "TRI t (.A(in), .E(in), .Y(uy));"), [], 80],
  [
    "a bus that one driver does not make constant",
    between("TRI t (.A(1'b0), .E(1'b1), .Y(uy));", "TRI u (.A(r1q), .E(in), .Y(uy));"),
    [],
    150,
  ],
  ["a derate on checks", twoPaths(), ["set_timing_derate -cell_check -late 2"], 630],
  [
    "a derate on one cell",
    twoPaths(),
    [DERATES[0], "set_timing_derate -cell_delay -late 2 [get_cells u]"],
    22 + 1100 + 30,
  ],
  [
    "a driving cell",
    PORTS,
    ["set_input_delay -clock clk 400 in", "set_driving_cell -lib_cell DRV [get_ports in]"],
    510,
  ],
  ["an input delay for rising data", PORTS, ["set_input_delay -clock clk -rise 400 in"], 460],
  [
    "an input delay after its clock's latency",
    PORTS,
    [TWIN, "set_clock_latency 70 [get_clocks clk2]", "set_input_delay -clock clk2 400 in"],
    570,
  ],
  ["two points in their order", twoPaths(), [falsePath(FROM.cell, through("u/A", "u/Y"), TO.cell)], 50],
  ["two points out of order", twoPaths(), [falsePath(through("u/Y", "u/A"))], 600],
  ["two cycles through one input", BOTH_INPUTS, [cycles(2, through("u/B"))], 150],
  [
    "a false path through one edge",
    between(gate("RISER", "u", "r1q")),
    [falsePath("-rise_through [get_pins u/Y]")],
    150,
  ],
  ...winner("-through over both clocks", cycles(4, through("u/A")), cycles(2, FROM.clock, TO.clock), 150),
  ...winner("-to a pin over -through", cycles(4, TO.pin), cycles(2, through("u/A")), 150),
  ...winner("setup alone over setup and hold", cycles(4, TO.pin), `set_multicycle_path 2 ${TO.pin}`, 150),
  ...winner("the tighter of two through other pins", cycles(2, through("u/A")), cycles(4, through("u/Y")), 300),
  ["a multicycle given again through one pin", twoPaths(), [cycles(2, through("u/A")), cycles(4, through("u/A"))], 150],
  ...winner("a maximum delay over a multicycle", `set_max_delay 900 ${TO.pin}`, cycles(2, FROM.pin, TO.pin), 50),
];

export const PERIODS = [
  ...LOGIC,
  ...AT_PORTS,
  ...CLOCKS,
  ...LATCHES,
  ...EXCEPTIONS,
  ...PRECEDENCE,
  ...CLOCK_TREES,
  ...CLOCK_GATES,
  ...ARCS_AND_PATHS,
  [
    "a propagated clock that keeps its real slew behind a latency",
    gate("DRV", "n", "clk") + ff("r1", "in", "ny", "CFF") + ff("r2", "r1q"),
    [PROPAGATED, "set_clock_latency 5 r1/C"],
    5 + (20 + 20) + 30,
  ],
  [
    // The two clocks have only the first buffer in common, and not the multiplexer.
    "a generated clock that meets its master again",
    `${DIVIDER.replace("clk", "ny")} MUX m (.A(ny), .B(dq), .S(in), .Y(my)); ${buffered("my", "my")}`,
    [DIVIDED, PROPAGATED, ...DERATES],
    1.1 * (100 + 20 + 200 + 570) + 30 - 0.9 * 200 - (110 - 90),
  ],
  ["a latch whose enable is disabled", between("LATCH u (.C(clk), .D(r1q), .Q(uy));"), ["set_disable_timing u/C"], 60],
];
