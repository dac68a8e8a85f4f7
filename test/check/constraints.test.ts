import { describe, expect, it } from "vitest";
import { block, faultsIn, rect, rule, shifter } from "../support/by-hand.js";

const under = (constraints, ...blocks) => faultsIn({ blocks, constraints });
const withShifter = (constraints, x, y) =>
  faultsIn({
    blocks: [block("a", 40, 40, { supply: 1 }), block("b", 80, 80), block("c", 0, 0)],
    nets: [["a", "b"]],
    shifters: [shifter(0, "a", "b", x, y)],
    constraints,
  });
const THE_SHIFTER = 'the shifter from "a" to "b" on net 0';

describe("fixed blocks", () => {
  for (const [key, legal, illegal] of [
    ["x", 20, 20.01],
    ["y", 30, 29.99],
    ["orientation", "N", "FN"],
    ["width", 10, 11],
    ["height", 10, 11],
  ])
    rule(`keep their ${key}`, {
      judge: (value) =>
        under({ fixed: [{ block: "a", ...rect(20, 30, 10, 10) }] }, block("a", 20, 30, { [key]: value })),
      legal,
      illegal,
      says: 'constraint: "a" is not as it is fixed, at (20, 30) in N',
    });
  rule("need no size, and may be fixed in any orientation", {
    judge: (orientation) =>
      under({ fixed: [{ block: "a", x: 1, y: 2, orientation: "S" }] }, block("a", 1, 2, { orientation })),
    legal: "S",
    illegal: "N",
    says: 'constraint: "a" is not as it is fixed, at (1, 2) in S',
  });
});

describe("the core", () => {
  const core = rect(10, 20, 70, 50);
  rule("holds all blocks", {
    judge: (x) => under({ core }, block("a", x, 20)),
    legal: 70,
    illegal: 70.01,
    says: 'constraint: "a" is not inside the core, 70 x 50 at (10, 20)',
  });
  rule("holds them at its bottom edge too", {
    judge: (y) => under({ core }, block("a", 10, y)),
    legal: 20,
    illegal: 19.99,
    says: 'constraint: "a" is not inside the core, 70 x 50 at (10, 20)',
  });
  for (const [side, legal, illegal] of [
    ["left", [10, 40], [10.01, 20]],
    ["right", [70, 40], [69.99, 20]],
    ["bottom", [40, 20], [10, 20.01]],
    ["top", [40, 60], [10, 59.99]],
    [undefined, [40, 60], [10.01, 20.01]],
  ])
    rule(`is touched by a block on its ${side ?? "outer"} edge`, {
      judge: ([x, y]) => under({ core, onEdge: [{ block: "a", side }] }, block("a", x, y)),
      legal,
      illegal,
      says: `constraint: "a" does not touch the core's ${side ?? "outer"} edge`,
    });
  rule("is the die by default", {
    judge: (x) => under({ onEdge: [{ block: "a", side: "right" }] }, block("a", x, 5)),
    legal: 90,
    illegal: 89,
    says: `constraint: "a" does not touch the core's right edge`,
  });

  // Of 3500, the block takes 100. The keep-outs take 200 and 150, which share 25, and 50 in two corners.
  const keepOuts = [
    rect(35, 45, 15, 10),
    rect(30, 30, 10, 20),
    rect(75, 65, 20, 20),
    rect(0, 65, 15, 20),
    rect(0, 0, 5, 90),
  ];
  rule("has room left for the standard cells", {
    judge: (cellArea) => under({ core, keepOuts, cellArea }, block("a", 10, 20)),
    legal: 3025.001,
    illegal: 3026,
    says: "constraint: the standard cells need an area of 3026, and only 3025 is left for them",
  });
});

describe("keep-outs", () => {
  const keepOuts = [rect(20, 10, 5, 6), rect(60, 10, 5, 6)];
  rule("hold no block", {
    judge: (x) => under({ keepOuts }, block("a", x, 10)),
    legal: 10,
    illegal: 10.01,
    says: 'constraint: "a" lies in keep-out area 0, 5 x 6 at (20, 10)',
  });
  rule("hold no shifter", {
    judge: (y) => withShifter({ keepOuts }, 61, y),
    legal: 16,
    illegal: 15.99,
    says: `constraint: ${THE_SHIFTER} lies in keep-out area 1, 5 x 6 at (60, 10)`,
  });
});

describe("orientations", () => {
  for (const illegal of ["W", "FE"])
    rule(`an upright block is not in ${illegal}`, {
      judge: (orientation) => under({ upright: ["a"] }, block("a", 0, 0, { orientation })),
      legal: "FS",
      illegal,
      says: 'constraint: "a" is turned, but must stay upright',
    });
  rule("a block has one of those that are allowed", {
    judge: (orientation) =>
      under({ orientations: [{ block: "a", allowed: ["N", "FN"] }] }, block("a", 0, 0, { orientation })),
    legal: "FN",
    illegal: "S",
    says: 'constraint: "a" is in orientation S, but may only be in N, FN',
  });
});

describe("channels", () => {
  for (const [constraints, legal, illegal, width] of [
    [{ channel: 3 }, [13, 0], [12.99, 0], "3"],
    [{ channel: 3 }, [0, 13], [0, 12.99], "3"],
    [{ channel: 3, channelX: 5 }, [15, 12], [14.99, 12], "5 x 3"],
    [{ channel: 3, channelX: 5 }, [14, 13], [14, 12.99], "5 x 3"],
    [{ channelY: 4 }, [10, 0], [5, 13.99], "0 x 4"],
  ])
    rule(`keep a block from ${illegal} under ${JSON.stringify(constraints)}`, {
      judge: ([x, y]) => under(constraints, block("a", 0, 0), block("b", x, y)),
      legal,
      illegal,
      says: `constraint: "a" and "b" are closer than the channel of ${width}`,
    });
  it("may hold shifters", () => expect(withShifter({ channel: 5 }, 50, 40)).toEqual([]));
  it("do not part the rectangles of one block, and neither does its halo", () => {
    const shape = [rect(0, 0, 10, 5), rect(0, 5, 5, 5)];
    expect(under({ channel: 5, halos: [{ block: "a", top: 2 }] }, block("a", 0, 0, { traits: { shape } }))).toEqual([]);
  });
});

describe("grids", () => {
  const shifted = { gridX: 4, gridY: 5, gridOrigin: { x: 1, y: 2 } };
  for (const [constraints, legal, illegal, where] of [
    [{ grid: 4 }, [8, 12], [8.01, 12], "4 in x"],
    [{ grid: 4 }, [8, 12], [8, 11.99], "4 in y"],
    [shifted, [9, 12], [8, 12], "4 in x"],
    [shifted, [9, 12], [9, 10], "5 in y"],
    [{ gridY: 3 }, [0.7, 6], [0.7, 7], "3 in y"],
  ])
    rule(`keep a block from ${illegal} under ${JSON.stringify(constraints)}`, {
      judge: ([x, y]) => under(constraints, block("a", x, y)),
      legal,
      illegal,
      says: `constraint: "a" is off the grid of ${where}`,
    });
  rule("bind shifters too", {
    judge: (x) => withShifter({ grid: 10 }, x, 20),
    legal: 20,
    illegal: 21,
    says: `constraint: ${THE_SHIFTER} is off the grid of 10 in x`,
  });
});

describe("halos", () => {
  const halos = [{ block: "a", left: 1, right: 2, bottom: 3, top: 4 }];
  // The widths to the left, to the right, below and above, once the block has turned.
  for (const [orientation, [left, right, below, above]] of Object.entries({
    N: [1, 2, 3, 4],
    W: [4, 3, 1, 2],
    FN: [2, 1, 3, 4],
  }))
    for (const [side, placeAt] of Object.entries({
      "to the left": (step) => [30 - left + step, 40],
      "to the right": (step) => [50 + right - step, 40],
      below: (step) => [40, 30 - below + step],
      above: (step) => [40, 50 + above - step],
    }))
      rule(`keep blocks away ${side} of one in ${orientation}`, {
        judge: (step) => under({ halos }, block("a", 40, 40, { orientation }), block("b", ...placeAt(step))),
        legal: 0,
        illegal: 0.01,
        says: 'constraint: "b" lies in the halo of "a"',
      });
  rule("keep shifters away", {
    judge: (x) => withShifter({ halos }, x, 40),
    legal: 52,
    illegal: 51.99,
    says: `constraint: ${THE_SHIFTER} lies in the halo of "a"`,
  });
  rule("may overlap each other", {
    judge: (x) => under({ halos: [...halos, { block: "b", left: 1.5 }] }, block("a", 40, 40), block("b", x, 40)),
    legal: 52,
    illegal: 51.75,
    says: 'constraint: "b" lies in the halo of "a"',
  });
  it("do not report an overlap a second time", () =>
    expect(under({ halos }, block("a", 40, 40), block("b", 0, 0), block("c", 5, 0))).toEqual([
      'overlap: "b" overlaps "c"',
    ]));
});

describe("regions", () => {
  const rects = [rect(30, 30, 15, 30), rect(45, 30, 15, 20)];
  const region = (blocks, exclusive) => ({ regions: [{ blocks, rects, exclusive }] });
  const FENCE = "lies inside the fence of others, 15 x 30 at (30, 30)";
  rule("hold their blocks, which may span several of their rectangles", {
    judge: (y) => under(region(["a"]), block("a", 40, y)),
    legal: 40 + 1e-9,
    illegal: 40 + 1e-6,
    says: 'constraint: "a" is not inside its region, 15 x 30 at (30, 30)',
  });
  rule("keep strangers out only if they are fences", {
    judge: (exclusive) => under(region(["a"], exclusive), block("a", 30, 30), block("b", 50, 30)),
    legal: false,
    illegal: true,
    says: `constraint: "b" ${FENCE}`,
  });
  rule("let a stranger touch a fence", {
    judge: (x) => under(region(["a"], true), block("a", 30, 30), block("b", x, 30)),
    legal: 60,
    illegal: 59.99,
    says: `constraint: "b" ${FENCE}`,
  });
  for (const member of ["a", "b"])
    rule(`let a shifter into a fence that has its end "${member}", and into no other`, {
      judge: (name) =>
        withShifter(
          {
            regions: [
              {
                blocks: [name],
                exclusive: true,
                rects: [
                  rect(20, 0, 5, 5),
                  { a: rect(40, 40, 10, 10), b: rect(80, 80, 10, 10), c: rect(0, 0, 10, 10) }[name],
                ],
              },
            ],
          },
          21,
          1,
        ),
      legal: member,
      illegal: "c",
      says: `constraint: ${THE_SHIFTER} lies inside the fence of others, 5 x 5 at (20, 0)`,
    });
  it("do not hold the shifters of their blocks", () => expect(withShifter(region(["a"], true), 70, 5)).toEqual([]));
});

describe("shared supplies", () => {
  for (const constraints of [{ sameSupply: [["a", "b"]] }, { switchable: [{ name: "nap", blocks: ["a", "b"] }] }])
    rule(`hold for ${Object.keys(constraints)}`, {
      judge: (supply) =>
        under(constraints, block("a", 0, 0), block("b", 20, 0, { supply }), block("c", 40, 0, { supply: 1 })),
      legal: 1.2,
      illegal: 1,
      says: 'constraint: "a", "b" do not share a supply',
    });
});

describe("the rules in a design's files", () => {
  const given = (name, x, y) => block(name, x, y, { traits: { placement: { x, y, isFixed: true } } });
  const keepOuts = [rect(0, 0, 5, 5)];
  const IN_KEEP_OUT = 'constraint: "a" lies in keep-out area 0, 5 x 5 at (0, 0)';
  rule("do not bind a block that the files fix", {
    judge: (make) => faultsIn({ blocks: [make("a", 0, 0)], design: { rules: { keepOuts } } }),
    legal: given,
    illegal: block,
    says: IN_KEEP_OUT,
  });
  it("differ in that from the spec's", () => expect(under({ keepOuts }, given("a", 0, 0))).toEqual([IN_KEEP_OUT]));
  for (const legal of [{ width: 99, height: 100 }, { width: 100, height: 99 }, undefined])
    rule(`that come from the die do not hold if the file's die is ${JSON.stringify(legal)}`, {
      judge: (outline) => faultsIn({ blocks: [block("a", 0, 0)], design: { outline, dieRules: { keepOuts } } }),
      legal,
      illegal: { width: 100, height: 100 },
      says: IN_KEEP_OUT,
    });
  rule("have grids that do not bind a block that the spec fixes", {
    judge: (name) =>
      faultsIn({
        blocks: [block("a", 1, 0), block("b", 20, 0)],
        design: { rules: { grid: 4 } },
        constraints: { fixed: [{ block: name, x: name === "a" ? 1 : 20, y: 0 }] },
      }),
    legal: "a",
    illegal: "b",
    says: 'constraint: "a" is off the grid of 4 in x',
  });

  const halos = [{ block: "a", right: 5 }];
  const IN_HALO = 'constraint: "b" lies in the halo of "a"';
  rule("have halos that hold unless the files fix both blocks", {
    judge: (make) => faultsIn({ blocks: [given("a", 0, 0), make("b", 12, 0)], design: { rules: { halos } } }),
    legal: given,
    illegal: block,
    says: IN_HALO,
  });
  const replaced = (rules, constraints) =>
    faultsIn({ blocks: [block("a", 0, 0), block("b", 12, 0)], design: { rules }, constraints });
  rule("give way to the spec's halo for the same block", {
    judge: (name) => replaced({ halos }, { halos: [{ block: name, right: 1 }] }),
    legal: "a",
    illegal: "b",
    says: IN_HALO,
  });
  rule("give way to the spec's orientations for the same block", {
    judge: (name) =>
      replaced({ orientations: [{ block: "a", allowed: ["S"] }] }, { orientations: [{ block: name, allowed: ["N"] }] }),
    legal: "a",
    illegal: "b",
    says: 'constraint: "a" is in orientation N, but may only be in S',
  });
  rule("have a core and a cell area, which count together with the spec's core", {
    judge: (cellArea) => replaced({ cellArea, core: rect(0, 0, 30, 90) }, { core: rect(0, 0, 90, 20) }),
    legal: 399,
    illegal: 401,
    says: "constraint: the standard cells need an area of 401, and only 400 is left for them",
  });
});
