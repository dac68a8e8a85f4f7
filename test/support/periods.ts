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

export const PERIODS = [...LOGIC, ...AT_PORTS, ...CLOCKS, ...LATCHES, ...EXCEPTIONS, ...PRECEDENCE];
