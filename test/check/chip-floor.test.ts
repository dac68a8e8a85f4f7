import { describe } from "vitest";
import { cell, DOMAIN, judges, LOW, moved, PIPE, PLACED_PIPE, row, ROWS } from "../support/placed-by-hand.js";

const withRows = (...rows) => ({ rows: [...ROWS, ...rows] });
const rule = (constraints) => ({ spec: { constraints } });
const withDomain = (more) => ({ domains: [DOMAIN, { ...DOMAIN, name: "PD2", ...more }] });

describe("rows and domains", () => {
  judges([
    ["takes a row that ends at the die's edge", withRows(row(40, 24)), []],
    ["faults one that leaves the die", withRows(row(41, 24)), ["outside: the row at (41, 24) is not inside the die"]],
    ...[row(0.5, 24), row(0, 25)].map((odd) => [
      `faults a row off the grid, at (${odd.x}, ${odd.y})`,
      withRows(odd),
      [`constraint: the row at (${odd.x}, ${odd.y}) is off the grid of sites that the row at (0, 0) sets`],
    ]),
    ["takes rows that abut", withRows(row(0, 24, 5), row(5, 24, 5)), []],
    [
      "faults rows that overlap",
      withRows(row(0, 24, 5), row(4, 24, 5)),
      ["overlap: the row at (0, 24) and the row at (4, 24) overlap"],
    ],
    [
      "faults stacked rows that are the same way up",
      withRows(row(0, 16, 20, true)),
      ["overlap: the row at (0, 12) and the row at (0, 16) touch, with power against ground"],
    ],
    [
      "faults rows side by side that are not",
      withRows(row(0, 24, 5), row(5, 24, 5, true)),
      ["overlap: the row at (0, 24) and the row at (5, 24) touch, with power against ground"],
    ],
    ["takes any way up for rows that share only a corner", withRows(row(0, 20, 5, false), row(5, 24, 5, false)), []],
    [
      "faults supplies that are a site too close in x",
      withRows(row(0, 20, 21)),
      ["domain: the row at (28, 12) and the row at (0, 20) are on 1 V and 1.2 V, and closer than 8"],
    ],
    ["takes supplies that are two rows apart in y", withRows(row(LOW, 24)), []],
    [
      "faults a row across the border of a domain",
      { domains: [{ ...DOMAIN, height: 15 }] },
      ['domain: the row at (28, 12) crosses the border of "PD"'],
    ],
    ["takes domains of one supply that touch", { ...withDomain({ y: 16, height: 4 }), ...withRows(row(LOW, 16)) }, []],
    [
      "faults domains that overlap",
      {
        domains: [
          { ...DOMAIN, height: 17 },
          { ...DOMAIN, name: "PD2", y: 16, height: 4 },
        ],
      },
      ['domain: the domains "PD" and "PD2" overlap'],
    ],
    ["faults a domain that leaves the die", withDomain({ y: 16 }), ['domain: the domain "PD2" is not inside the die']],
    [
      "faults two domains of one name",
      withDomain({ name: "PD", y: 16, height: 4 }),
      ['domain: two domains are called "PD"'],
    ],
    ["takes a keep-out that touches rows", {}, [], rule({ keepOuts: [{ x: 20, y: 0, width: 8, height: 30 }] })],
    [
      "faults a row in a keep-out",
      {},
      ["constraint: the row at (0, 12) runs into the keep-out area of 2 x 2 at (19, 15)"],
      rule({ keepOuts: [{ x: 19, y: 15, width: 2, height: 2 }] }),
    ],
    [
      "faults only the row that leaves the core",
      withRows(row(0, 16)),
      ["constraint: the row at (0, 16) is not inside the core, 48 x 16 at (0, 0)"],
      rule({ core: { x: 0, y: 0, width: 48, height: 16 } }),
    ],
  ]);
});

describe("cells", () => {
  const offSites = (name, where) => [`outside: "${name}" at ${where} is not on the sites of a row`];
  judges([
    ["takes a cell at the end of its row", moved("b", { x: 16 }), []],
    ["faults one beyond it", moved("b", { x: 17 }), offSites("b", "(17, 0) in N")],
    ["faults one before its start", moved("d", { x: LOW - 1 }), offSites("d", "(27, 0) in N")],
    ["faults one between sites", moved("a", { x: 0.5 }), offSites("a", "(0.5, 0) in N")],
    ["faults one between rows", moved("a", { y: 1 }), offSites("a", "(0, 1) in N")],
    ["faults one on its side", moved("a", { orientation: "W" }), offSites("a", "(0, 0) in W")],
    ["takes one that is mirrored along its row", moved("a", { orientation: "FN" }), []],
    ...["FS", "S"].map((orientation) => [
      `takes ${orientation} on a flipped row`,
      moved("a", { y: 4, orientation }),
      [],
    ]),
    [
      "faults N on a flipped row",
      moved("a", { y: 4 }),
      ['shape: "a" is in N on a flipped row, so its rails are swapped'],
    ],
    [
      "faults FS on an upright row",
      moved("a", { orientation: "FS" }),
      ['shape: "a" is in FS on an upright row, so its rails are swapped'],
    ],
    ["takes a tall cell on the upper two rows", moved("s", { y: 8 }), []],
    [
      "faults one on a flipped row",
      moved("s", { y: 4, orientation: "FS" }),
      ['shape: "s" takes 2 rows, and must stand on an upright one'],
    ],
    [
      "faults one without a second row",
      { ...withRows(row(0, 16)), ...moved("s", { y: 16 }) },
      offSites("s", "(10, 16) in N"),
    ],
    ["takes cells that abut", moved("b", { x: 12 }), []],
    ["faults cells that overlap", moved("b", { x: 11 }), ['overlap: "s" overlaps "b"']],
    [
      "faults an overlap in the upper row of a tall cell",
      moved("b", { x: 7, y: 4, orientation: "FS" }),
      ['overlap: "b" overlaps "s"'],
    ],
    [
      "finds each cell that a wide one covers",
      { changed: { a: { x: 13 }, b: { x: 16 }, s: { x: 14 } } },
      ['overlap: "a" overlaps "s"', 'overlap: "a" overlaps "b"'],
    ],
  ]);
});

describe("pins", () => {
  const offEdge = (where) => [`outside: the pin "in" at ${where} is not on the die's edge`];
  const TOO_CLOSE = ['overlap: the pins "clk" and "in" are too close together'];
  judges([
    ["takes pins on the far edges", { changed: { in: { x: 60 }, out: { y: 30 } } }, []],
    ["faults a pin inside the die", moved("in", { x: 0.1 }), offEdge("(0.1, 3)")],
    ["faults one beyond the end of an edge", moved("in", { y: 31 }), offEdge("(0, 31)")],
    ["takes pins that are a wire and its spacing apart", moved("in", { y: 9.5 }), []],
    ["faults pins that are closer", moved("in", { y: 9.6 }), TOO_CLOSE],
    ["takes pins on two layers at one point", moved("in", { y: 10, layer: "m2" }), []],
    ["faults a pin without a layer", moved("in", { layer: undefined }), ['constraint: the pin "in" has no layer']],
    [
      "faults an unknown layer",
      moved("in", { layer: "m9" }),
      ['constraint: the pin "in" is on "m9", which is no routing layer'],
    ],
    [
      "faults a pin that is missing, and one that is unknown",
      moved("in", { name: "inn" }),
      ['blocks: "inn" is not a port of the design', 'blocks: "in" is not placed'],
    ],
  ]);
});

describe("macros", () => {
  const ram = (name, x, y, more) => cell(name, "RAM", x, y, { supply: 1.2, ...more });
  judges(
    [
      ["takes macros that touch rows and each other", {}, []],
      ["faults a row under a macro", moved("m", { y: 15 }), ['constraint: the row at (0, 12) runs into the macro "m"']],
      ["faults macros that overlap", moved("m", { x: 1 }), ['overlap: "m" overlaps "n"']],
      ["faults one that leaves the die", moved("m", { y: 25 }), ['outside: "m" is not inside the die']],
      [
        "faults one that is turned",
        moved("m", { orientation: "W" }),
        [
          'constraint: "m" is turned, but must stay upright',
          'constraint: "m" is in orientation W, but may only be in N',
        ],
      ],
      [
        "takes the turned size of one that the spec lets turn",
        moved("m", { x: 4, orientation: "W" }),
        [],
        rule({ orientations: [{ block: "m", allowed: ["W"] }] }),
      ],
      ["takes a halo on the side without rows", {}, [], rule({ halos: [{ block: "m", top: 2 }] })],
      [
        "faults a row in a halo",
        {},
        ['constraint: the row at (0, 12) runs into the halo of "m"'],
        rule({ halos: [{ block: "m", bottom: 0.5 }] }),
      ],
      [
        "holds macros to the spec's constraints",
        {},
        [
          'constraint: "n" is not as it is fixed, at (11, 16) in N',
          'constraint: "n" does not touch the core\'s left edge',
        ],
        rule({
          fixed: [
            { block: "m", x: 0, y: 16 },
            { block: "n", x: 11, y: 16 },
          ],
          onEdge: ["m", "n"].map((block) => ({ block, side: "left" })),
        }),
      ],
      ["lets a macro have its own supply", moved("m", { supply: 1 }), []],
      ["faults one without", moved("m", { supply: undefined }), ['supply: the macro "m" has no supply']],
      [
        "faults one without a library",
        moved("m", { supply: 0.9 }),
        ['supply: the macro "m" runs on 0.9 V, and has no library for that'],
      ],
      ["faults one that is left out", moved("m", null), ['blocks: "m" is not placed']],
    ],
    `${PIPE} RAM m (.C(clk), .D(in)); RAM n (.C(clk), .D(in));`,
    { cells: [...PLACED_PIPE.cells, ram("m", 0, 16), ram("n", 10, 16)] },
  );
});

describe("fences and regions", () => {
  const FENCE = { block: "u", x: 0, y: 8, width: 8, height: 8 };
  const ON_EDGE = rule({ onEdge: [{ block: "u", side: "left" }] });
  const fence = (more) => ({ fences: [{ ...FENCE, ...more }] });
  const region = (exclusive) =>
    rule({
      regions: [{ blocks: ["u"], rects: [0, 6].map((x) => ({ x, y: 8, width: 6, height: 8 })), exclusive }],
    });
  const REGION = "the region of 6 x 8 at (0, 8)";
  judges(
    [
      ["takes a module in its fence", {}, [], ON_EDGE],
      [
        "faults a cell that leaves it",
        moved("u/r", { x: 5 }),
        ['constraint: "u/r" is not inside the fence of "u"'],
        ON_EDGE,
      ],
      ["takes another cell beside it", moved("a", { x: 8, y: 8 }), [], ON_EDGE],
      [
        "faults another cell in it",
        moved("a", { x: 7, y: 12, orientation: "FS" }),
        ['constraint: "a" lies in the fence of "u", and does not belong there'],
        ON_EDGE,
      ],
      ["takes an added cell in it", moved("s", { x: 0, y: 8 }), [], ON_EDGE],
      [
        "holds the fence to the constraints",
        fence({ x: 1 }),
        ['constraint: "u" does not touch the core\'s left edge'],
        ON_EDGE,
      ],
      ["faults a fence that leaves the die", fence({ height: 23 }), ['outside: "u" is not inside the die'], ON_EDGE],
      ["takes a halo on the side of a fence that has no rows", {}, [], rule({ halos: [{ block: "u", top: 4 }] })],
      [
        "faults a row in the halo of a fence",
        {},
        ['constraint: the row at (0, 4) runs into the halo of "u"'],
        rule({ halos: [{ block: "u", bottom: 1 }] }),
      ],
      [
        "holds a fence to no orientation",
        {},
        [],
        rule({ fixed: [{ block: "u", x: 0, y: 8, orientation: "S" }], orientations: [{ block: "u", allowed: ["S"] }] }),
      ],
      [
        "faults a missing fence",
        { fences: [] },
        ['constraint: the constraints place "u", but it has no fence'],
        ON_EDGE,
      ],
      [
        "faults two fences of one module",
        { fences: [FENCE, FENCE] },
        ['blocks: "u" is placed twice', 'overlap: "u" overlaps "u"'],
        ON_EDGE,
      ],
      [
        "faults the fence of no module",
        { fences: [FENCE, { ...FENCE, block: "v", y: 20 }] },
        ['blocks: "v" is not a module that can have a fence'],
        ON_EDGE,
      ],
      ["takes a cell across two rectangles of its region", { fences: [] }, [], region(true)],
      [
        "faults one outside them",
        { fences: [], ...moved("u/r", { x: 9 }) },
        [`constraint: "u/r" is not inside ${REGION}`],
        region(true),
      ],
      ["takes another cell in a region", moved("a", { x: 8, y: 8 }), [], region(false)],
      [
        "faults it if the region is exclusive",
        moved("a", { x: 8, y: 8 }),
        [`constraint: "a" lies in ${REGION}, and does not belong there`],
        region(true),
      ],
    ],
    `${PIPE} unit u (.c(clk), .d(in));`,
    { cells: [...PLACED_PIPE.cells, cell("u/r", "FF", 4, 8)], fences: [FENCE] },
    { modules: "module unit (input c, input d); FF r (.C(c), .D(d)); endmodule" },
  );
});

describe("a user's DEF", () => {
  // The die's corner is at (100, 100), and its upper right corner is cut away. No row lies between y = 16 and y = 20.
  const at = (x, y) => `( ${1000 * (100 + x)} ${1000 * (100 + y)} )`;
  const rows = [0, 4, 8, 12, 20].map(
    (y) => `ROW r${y} core 100000 ${1000 * (100 + y)} ${y % 8 ? "FS" : "N"} DO 48 BY 1 STEP 1000 0 ;`,
  );
  const def = `VERSION 5.8 ; DESIGN top ; UNITS DISTANCE MICRONS 1000 ;
DIEAREA ${[at(0, 0), at(60, 0), at(60, 25), at(55, 25), at(55, 30), at(0, 30)].join(" ")} ;
${rows.join("\n")}
COMPONENTS 7 ;
- a FF + FIXED ${at(0, 0)} N ; - old BUF ; - d DRV ; - b FF ; - tap TAP + FIXED ${at(18, 0)} N ;
- kept BUF + FIXED ${at(5, 0)} N ; - m RAM + FIXED ${at(50, 16)} N ;
END COMPONENTS
PINS 3 ;
- clk + NET clk + DIRECTION INPUT + FIXED ${at(1, 10)} N ; - in + NET in + DIRECTION INPUT ; - out + NET out + DIRECTION OUTPUT ;
END PINS
BLOCKAGES 1 ; - PLACEMENT RECT ${at(10, 20)} ${at(12, 24)} ; END BLOCKAGES
NETS 6 ;
- clk ( PIN clk ) ( a C ) ( b C ) ( m C ) ; - in ( PIN in ) ( a D ) ( kept A ) ; - n1 ( a Q ) ( old A ) ; - n2 ( old Y ) ( d A ) ;
- n3 ( d Y ) ( b D ) ; - out ( PIN out ) ( b Q ) ;
END NETS
END DESIGN`;
  judges(
    [
      ["takes rows that are cut from its own, and pass under its taps", withRows(row(0, 20, 10)), []],
      [
        "faults a row where it has none",
        withRows(row(0, 16)),
        ["constraint: the row at (0, 16) does not lie within the rows of the DEF"],
      ],
      [
        "faults a row that is the other way up",
        withRows(row(0, 20, 10, false)),
        ["constraint: the row at (0, 20) is not the same way up as the DEF's row"],
      ],
      [
        "faults a row off its sites",
        withRows(row(0.5, 20, 5)),
        [
          "constraint: the row at (0.5, 20) is off the grid of sites that the row at (0, 0) sets",
          "constraint: the row at (0.5, 20) is off the sites of the DEF's row",
        ],
      ],
      [
        "faults a row in a blockage",
        withRows(row(0, 20, 11)),
        ["constraint: the row at (0, 20) runs into the keep-out area of 2 x 4 at (10, 20)"],
      ],
      [
        "faults another die",
        { die: { width: 61, height: 30 } },
        ["constraint: the die is 61 x 30, and that of the DEF is 60 x 30"],
      ],
      ["faults a cell on a tap", moved("b", { x: 15 }), ['overlap: "b" overlaps the fixed cell at (18, 0)']],
      [
        "faults a fixed cell that moved",
        moved("a", { x: 1 }),
        ['constraint: "a" is not as it is fixed, at (0, 0) in N'],
      ],
      [
        "faults one that changed",
        moved("kept", { master: "SLOW" }),
        ['constraint: "kept" has another master, but the DEF fixes it'],
      ],
      ["faults one that is gone", moved("kept", null), ['constraint: "kept" was removed, but the DEF fixes it']],
      [
        "faults a fixed macro that moved",
        moved("m", { y: 17 }),
        [
          'constraint: "m" is not as it is fixed, at (50, 16) in N',
          'constraint: "m" is not inside the core, 48 x 24 at (0, 0)',
        ],
      ],
      [
        "faults a pin that moved",
        moved("clk", { x: 0 }),
        ['constraint: the pin "clk" is not where the DEF puts it, at (1, 10)'],
      ],
      [
        "faults a pin where the die is cut away",
        moved("in", { x: 60, y: 27 }),
        ['outside: the pin "in" at (60, 27) is not on the die\'s edge'],
      ],
    ],
    "",
    {
      cells: [...PLACED_PIPE.cells, cell("kept", "BUF", 5), cell("m", "RAM", 50, 16, { supply: 1.2 })],
      pins: PLACED_PIPE.pins.with(0, { name: "clk", x: 1, y: 10 }),
    },
    { def },
  );
});
