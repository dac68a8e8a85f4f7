import { describe, expect, it } from "vitest";
import { block, faultsIn, rect, rule, shifter, verdictOn } from "../support/by-hand.js";

const withShifter = (x, y, more) => ({
  blocks: [block("a", 20, 20, { supply: 1 }), block("b", 60, 20)],
  nets: [["a", "b"]],
  shifters: [shifter(0, "a", "b", x, y, more)],
});
const THE_SHIFTER = 'the shifter from "a" to "b" on net 0';

describe("shapes", () => {
  const hard = ([width, height, orientation]) =>
    faultsIn({ blocks: [block("a", 0, 0, { width, height, orientation, traits: { width: 10, height: 20 } })] });
  rule("a hard block has its width, but for printing", {
    judge: hard,
    legal: [10.000009, 20, "N"],
    illegal: [10.00002, 20, "N"],
    says: 'shape: "a" is 10.00002 x 20 in orientation N, but the block is 10 x 20',
  });
  rule("a hard block has its height", {
    judge: hard,
    legal: [10, 20, "FS"],
    illegal: [10, 19, "FS"],
    says: 'shape: "a" is 10 x 19 in orientation FS, but the block is 10 x 20',
  });
  for (const orientation of ["W", "E", "FW", "FE"])
    rule(`orientation ${orientation} exchanges width and height`, {
      judge: hard,
      legal: [20, 10, orientation],
      illegal: [10, 20, orientation],
      says: `shape: "a" is 10 x 20 in orientation ${orientation}, but the block is 10 x 20`,
    });

  const traits = { kind: "soft", area: 100, minAspect: 1, maxAspect: 4 };
  const soft = ([width, height, orientation = "N"]) =>
    faultsIn({ blocks: [block("a", 20, 20, { width, height, orientation, traits })] });
  rule("a soft block has its area", {
    judge: soft,
    legal: [10, 9.999999],
    illegal: [10, 9.99],
    says: 'shape: "a" is 10 x 9.99 in orientation N, less than its area of 100',
  });
  rule("a soft block may be larger, but not of negative sides", {
    judge: soft,
    legal: [11, 11],
    illegal: [-11, -11],
    says: 'shape: "a" is -11 x -11 in orientation N, less than its area of 100',
  });
  rule("a soft block is not too wide", {
    judge: soft,
    legal: [20, 5],
    illegal: [20.1, 5],
    says: 'shape: "a" is 20.1 x 5 in orientation N, outside its aspect bounds of 1 to 4',
  });
  rule("a soft block is not too tall, before it is turned", {
    judge: soft,
    legal: [10, 10.1, "W"],
    illegal: [10, 10.1, "N"],
    says: 'shape: "a" is 10 x 10.1 in orientation N, outside its aspect bounds of 1 to 4',
  });
  for (const [side, size] of [
    ["width", "1.9 x 2"],
    ["height", "2 x 1.9"],
  ])
    rule(`a shifter has its ${side}`, {
      judge: (length) => faultsIn(withShifter(40, 20, { [side]: length })),
      legal: 2,
      illegal: 1.9,
      says: `shape: ${THE_SHIFTER} is ${size}, not 2 x 2`,
    });
});

describe("the die", () => {
  for (const [side, legal, illegal] of [
    ["left", [-1e-9, 40], [-1e-7, 40]],
    ["bottom", [40, 0], [40, -0.01]],
    ["right", [90, 40], [90.01, 40]],
    ["top", [40, 90], [40, 90.01]],
  ])
    rule(`no block crosses its ${side} edge`, {
      judge: ([x, y]) => faultsIn({ blocks: [block("a", x, y)] }),
      legal,
      illegal,
      says: 'outside: "a" is not inside the die',
    });
  rule("no shifter leaves it", {
    judge: (x) => faultsIn(withShifter(x, 0)),
    legal: 98,
    illegal: 98.01,
    says: `outside: ${THE_SHIFTER} is not inside the die`,
  });
  for (const [what, change] of Object.entries({
    "is not fixed": { isFixed: false },
    "is fixed at another x": { x: 94 },
    "is fixed at another y": { y: 4 },
    "is fixed in another orientation": { orientation: "S" },
  }))
    rule(`a block that the file fixes may stick out, but not one that ${what}`, {
      judge: (more) =>
        faultsIn({ blocks: [block("a", 95, 5, { traits: { placement: { x: 95, y: 5, isFixed: true, ...more } } })] }),
      legal: {},
      illegal: change,
      says: 'outside: "a" is not inside the die',
    });
});

describe("overlaps", () => {
  for (const [side, legal, illegal, message] of [
    ["left", [30, 45], [30.01, 45], '"b" overlaps "a"'],
    ["right", [50, 45], [49.99, 45], '"a" overlaps "b"'],
    ["bottom", [45, 30], [45, 30.01], '"a" overlaps "b"'],
    ["top", [45, 50], [45, 49.99], '"a" overlaps "b"'],
  ])
    rule(`blocks may touch on the ${side}, and no more`, {
      judge: ([x, y]) => faultsIn({ blocks: [block("a", 40, 40), block("far", 80, 80), block("b", x, y)] }),
      legal,
      illegal,
      says: `overlap: ${message}`,
    });
  rule("a shifter lies on no block", {
    judge: (x) => faultsIn(withShifter(x, 22)),
    legal: 30,
    illegal: 29.99,
    says: `overlap: "a" overlaps ${THE_SHIFTER}`,
  });

  // An L in a box of 30 x 20, with a notch of 20 x 10 at its upper right.
  const shape = [rect(0, 0, 30, 10), rect(0, 10, 10, 10)];
  for (const [orientation, width, height, notch] of [
    ["N", 30, 20, rect(50, 50, 20, 10)],
    ["S", 30, 20, rect(40, 40, 20, 10)],
    ["FN", 30, 20, rect(40, 50, 20, 10)],
    ["W", 20, 30, rect(40, 50, 10, 20)],
    ["E", 20, 30, rect(50, 40, 10, 20)],
    ["FW", 20, 30, rect(50, 50, 10, 20)],
  ])
    for (const axis of ["x", "y"])
      rule(`another block may fill the notch of an L in ${orientation}, but not move inwards in ${axis}`, {
        judge: (step) => {
          const moved = { ...notch, [axis]: notch[axis] + (notch[axis] === 40 ? step : -step) };
          return faultsIn({
            blocks: [block("l", 40, 40, { width, height, orientation, traits: { shape } }), block("b", 0, 0, moved)],
          });
        },
        legal: 0,
        illegal: 0.01,
        says: expect.stringMatching(/^overlap: ("l" overlaps "b"|"b" overlaps "l")$/),
      });

  it("counts the notch of an L as dead space", () => {
    const { metrics } = verdictOn({ blocks: [block("l", 0, 0, { width: 30, height: 20, traits: { shape } })] });
    expect(metrics.deadSpace).toBeCloseTo(0.96, 12);
  });
});

describe("islands", () => {
  // Blocks of 10 x 10 join across a gap of up to a quarter of their side.
  const oneIsland = ([x, y, supply = 1.2]) =>
    faultsIn({ blocks: [block("a", 20, 20), block("b", x, y, { supply })], maxIslands: 1 });
  for (const [name, legal, illegal] of [
    ["blocks join across a small gap in x", [32.5, 20], [32.51, 20]],
    ["blocks join across a small gap in y", [20, 32.5], [20, 32.51]],
    ["blocks that meet only at a corner do not join", [30, 29.99], [30, 30]],
    ["blocks that lie diagonally apart do not join", [29.99, 31], [31, 31]],
    ["blocks of different supplies do not join", [30, 20], [30, 20, 1]],
  ])
    rule(name, {
      judge: oneIsland,
      legal,
      illegal,
      says: "constraint: there are 2 islands, and at most 1 are allowed",
    });

  it("joins a chain in any order, and sums the half perimeters", () => {
    const blocks = [
      block("b", 15, 7),
      block("a", 5, 5),
      block("c", 25, 9, { width: 12, height: 11 }),
      block("far", 70, 70),
    ];
    expect(verdictOn({ blocks }).metrics).toMatchObject({ islands: 2, powerNetwork: 32 + 15 + 20 });
  });
});

describe("power domains", () => {
  const domain = (supply, ...box) => ({ supply, ...rect(...box) });
  const HOME = domain(1.2, 0, 0, 50, 50);
  const beside = (other, domainGap) => faultsIn({ blocks: [block("a", 0, 0)], domains: [HOME, other], domainGap });
  rule("a domain lies in the die", {
    judge: (width) => beside(domain(1, 50, 0, width, 50)),
    legal: 50,
    illegal: 50.01,
    says: "domain: domain 1 is not inside the die",
  });
  rule("domains do not overlap", {
    judge: (y) => beside(domain(1, 10, y, 20, 20)),
    legal: 50,
    illegal: 49.99,
    says: "domain: domains 0 and 1 overlap",
  });
  for (const axis of ["x", "y"])
    rule(`domains keep their gap in ${axis}`, {
      judge: (at) => beside({ ...domain(1, 10, 10, 20, 20), [axis]: at }, 4),
      legal: 54,
      illegal: 53.99,
      says: "domain: domains 0 and 1 are closer than 4",
    });

  const within = (placed) => faultsIn({ blocks: [placed], domains: [HOME, domain(1, 50, 50, 50, 50)] });
  for (const [name, legal, illegal] of [
    ["a block does not leave its domain in x", block("a", 40, 0), block("a", 40.01, 0)],
    ["a block does not leave its domain in y", block("a", 5, 40), block("a", 5, 40.01)],
    ["a block has the supply of its domain", block("a", 60, 60, { supply: 1 }), block("a", 60, 60)],
  ])
    rule(name, { judge: within, legal, illegal, says: 'domain: "a" is in no domain of its supply' });
  const fixed = (x, y, supply) => block("a", x, y, { supply, traits: { placement: { x, y, isFixed: true } } });
  for (const [corner, legal, illegal] of [
    ["lower left", fixed(-5, -5, 1.2), fixed(-5, 41, 1.2)],
    ["upper right", fixed(95, 95, 1), fixed(49, 95, 1)],
  ])
    rule(`of a fixed block beyond the ${corner} corner, the part in the die counts`, {
      judge: within,
      legal,
      illegal,
      says: 'domain: "a" is in no domain of its supply',
    });

  const domains = [domain(1, 0, 0, 50, 50), domain(1.2, 50, 0, 50, 50), domain(0.8, 0, 50, 100, 50)];
  rule("a shifter may lie in the domains of its two ends, but in no third", {
    judge: (y) => faultsIn({ ...withShifter(49, y), domains }),
    legal: 48,
    illegal: 48.01,
    says: `domain: ${THE_SHIFTER} lies in a domain of a third supply`,
  });
});
