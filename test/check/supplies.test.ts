import { describe, expect, it } from "vitest";
import { block, faultsIn, rule, SHIFTER, shifter, verdictOn } from "../support/by-hand.js";

describe("supplies", () => {
  const alone = (more, supplies = [1.2, 1, 0.8]) => faultsIn({ blocks: [block("a", 0, 0, more)], supplies });
  rule("a result has only those of the spec", {
    judge: (supply) => alone({}, [1.2, supply]),
    legal: 0.8,
    illegal: 0.9,
    says: "supply: the spec has no supply of 0.9 V",
  });
  rule("a block has one of the result's", {
    judge: (supply) => alone({ supply }, [1.2, 0.8]),
    legal: 0.8,
    illegal: 1,
    says: `supply: "a" runs on 1 V, which is not one of the result's supplies`,
  });
  for (const figures of [{ supply: 0.8 }, { barred: [1] }])
    rule(`a block obeys ${JSON.stringify(figures)}`, {
      judge: (supply) => alone({ supply, figures }),
      legal: 0.8,
      illegal: 1,
      says: 'supply: "a" may not run on 1 V',
    });

  const curve = { delay: [11, 21, 31], power: [7, 3, 0.5] };
  const figures = {
    variants: [
      { name: "rows", rails: [1.2, 0.8], delay: [1, 1, 1], power: [1, 1, 1] },
      { name: "slow", ...curve },
    ],
  };
  const NEEDS_RAILS = 'supply: as "rows", "a" must run on 1.2 V, with 0.8 V in use too';
  rule("a variant is one of the spec's", {
    judge: (variant) => alone({ variant, figures }),
    legal: "slow",
    illegal: "fast",
    says: 'supply: "a" has no variant "fast"',
  });
  it("a block without variants has none", () =>
    expect(alone({ variant: "x" })).toEqual(['supply: "a" has no variant "x"']));
  rule("a variant with two rails runs on the high one", {
    judge: (supply) => alone({ variant: "rows", figures, supply }),
    legal: 1.2,
    illegal: 0.8,
    says: NEEDS_RAILS,
  });
  rule("a variant with two rails needs the low one in use", {
    judge: (low) => alone({ variant: "rows", figures }, [1.2, low]),
    legal: 0.8,
    illegal: 1,
    says: NEEDS_RAILS,
  });
  it("a variant has its own figures", () => {
    const { metrics } = verdictOn({ blocks: [block("a", 0, 0, { variant: "slow", figures, supply: 1 })] });
    expect(metrics).toMatchObject({ criticalDelay: 21, power: 3 });
  });
});

/** The blocks a, b and c on these supplies, where a drives the other two. */
const fanOut = (supplies, shifters, more = {}) => ({
  blocks: supplies.map((supply, at) => block("abc"[at], 20 * at, 0, { supply })),
  nets: [["a", "b", "c"].slice(0, supplies.length)],
  shifters: shifters.map(([sink, rest], at) => shifter(0, "a", sink, 5 * at, 50, rest)),
  ...more,
});
const withCells = (figures, constraints) => ({ spec: { shifter: { ...SHIFTER, ...figures } }, constraints });
const unneeded = (driver, sink, net = 0) =>
  `shifter: the shifter from "${driver}" to "${sink}" on net ${net} is on no low-to-high connection`;

describe("shifters", () => {
  const MISSING = 'shifter: "a" at 1 V drives "b" at 1.2 V on net 0 without a shifter';
  const upwards = (shifters) => faultsIn(fanOut([1, 1.2], shifters));
  rule("a lower supply needs one to drive a higher one", {
    judge: upwards,
    legal: [["b"]],
    illegal: [],
    says: MISSING,
  });
  rule("one is enough", {
    judge: upwards,
    legal: [["b"]],
    illegal: [["b"], ["b"]],
    says: 'shifter: the shifter from "a" to "b" on net 0 is there twice',
  });
  rule("it is on the right net", {
    judge: (net) => upwards([["b", { net }]]),
    legal: 0,
    illegal: 1,
    says: [MISSING, unneeded("a", "b", 1)],
  });
  for (const illegal of [1, 0.8])
    rule(`none is wanted from 1 V to ${illegal} V`, {
      judge: (supply) => faultsIn(fanOut([1, supply], [["b"]])),
      legal: 1.2,
      illegal,
      says: unneeded("a", "b"),
    });
  rule("the spec can ask for them on the way down", {
    judge: (supply) => faultsIn(fanOut([1, supply], [], withCells({ down: {} }))),
    legal: 1,
    illegal: 0.8,
    says: 'shifter: "a" at 1 V drives "b" at 0.8 V on net 0 without a shifter',
  });
  rule("each sink has one, unless they are shared", {
    judge: (shared) => faultsIn(fanOut([1, 1.2, 1.2], [["c"]], withCells({ shared }))),
    legal: true,
    illegal: false,
    says: MISSING,
  });
  rule("a shared one serves one supply", {
    judge: (supply) => faultsIn(fanOut([0.8, 1.2, supply], [["b"]], withCells({ shared: true }))),
    legal: 1.2,
    illegal: 1,
    says: 'shifter: "a" at 0.8 V drives "c" at 1 V on net 0 without a shifter',
  });
  rule("a shared one names a sink of its net", {
    judge: (sink) => faultsIn(fanOut([1, 1.2, 1.2], [[sink]], { ...withCells({ shared: true }), nets: [["a", "b"]] })),
    legal: "b",
    illegal: "c",
    says: unneeded("a", "c"),
  });
  rule("an untimed net needs none", {
    judge: (untimedNets) => faultsIn(fanOut([1, 1.2], [], { spec: { untimedNets } })),
    legal: [0],
    illegal: [1],
    says: MISSING,
  });
  rule("the pin that is marked as the output drives its net", {
    judge: (driver) => {
      const pins = [0, 1].map((index) => ({ on: "block", index, dx: 0, dy: 0, output: index === driver }));
      return faultsIn(fanOut([1, 1.2], [], { design: { nets: [{ pins }, { pins: [] }] } }));
    },
    legal: 1,
    illegal: 0,
    says: MISSING,
  });
});

const NAP = { switchable: [{ name: "nap", blocks: ["a", "c"] }] };
const ISOLATES = { isolates: true };

describe("isolation cells", () => {
  const MISSING = 'shifter: "a" at 1.2 V drives "b" at 1.2 V on net 0 without an isolation cell';
  const leaving = (shifters, constraints = NAP) => faultsIn(fanOut([1.2, 1.2, 1.2], shifters, { constraints }));
  rule("a signal that leaves a switchable domain needs one", {
    judge: leaving,
    legal: [["b", ISOLATES]],
    illegal: [],
    says: MISSING,
  });
  rule("a plain shifter is no such cell", {
    judge: leaving,
    legal: [["b", ISOLATES]],
    illegal: [["b"]],
    says: [MISSING, unneeded("a", "b")],
  });
  rule("a signal that enters needs none, unless it comes from another such domain", {
    judge: (blocks) =>
      leaving([], {
        switchable: [
          { name: "nap", blocks },
          { name: "doze", blocks: ["b"] },
        ],
      }),
    legal: ["c"],
    illegal: ["a", "c"],
    says: MISSING,
  });
});

/** The pad "in" drives the block a, which drives the pad "out". */
const betweenPads = (supply, shifters, more) => ({
  blocks: [block("a", 0, 0, { supply })],
  terminals: [{ name: "in" }, { name: "out" }],
  nets: [
    ["in", "a"],
    ["a", "out"],
  ],
  shifters,
  ...more,
});
const INWARDS = shifter(0, "in", "a", 20, 0, { pad: 0 });
const OUTWARDS = shifter(1, "a", "out", 30, 0, { pad: 1 });

describe("pads", () => {
  const onOneVolt = (padSupplies, shifters = []) =>
    faultsIn(betweenPads(1, shifters, { constraints: { padSupplies } }));
  const MISSING = 'shifter: "a" at 1 V drives "out" at 1.2 V on net 1 without a shifter';
  rule("an input on a lower supply needs a shifter", {
    judge: (shifters) => onOneVolt([{ pad: "in", supply: 0.8 }], shifters),
    legal: [INWARDS],
    illegal: [],
    says: 'shifter: "in" at 0.8 V drives "a" at 1 V on net 0 without a shifter',
  });
  rule("so does an output on a higher supply", {
    judge: (shifters) => onOneVolt([{ supply: 1.2 }], shifters),
    legal: [OUTWARDS],
    illegal: [],
    says: MISSING,
  });
  rule("a supply for one pad goes before that for all", {
    judge: (pad) => onOneVolt([{ supply: 1.2 }, { pad, supply: 1 }]),
    legal: "out",
    illegal: "in",
    says: MISSING,
  });
  rule("pads share no shifters", {
    judge: (shifters) =>
      faultsIn(betweenPads(1, shifters, withCells({ shared: true }, { padSupplies: [{ supply: 1.2 }] }))),
    legal: [OUTWARDS],
    illegal: [],
    says: MISSING,
  });
  rule("an output of a switchable domain is isolated, even from a pad of the block's name", {
    judge: (shifters) =>
      faultsIn(
        betweenPads(1, shifters, {
          constraints: NAP,
          terminals: [{ name: "in" }, { name: "c" }],
          nets: [
            ["in", "a"],
            ["a", "c"],
          ],
        }),
      ),
    legal: [{ ...OUTWARDS, sink: "c", isolates: true }],
    illegal: [],
    says: 'shifter: "a" at 1 V drives "c" at 1 V on net 1 without an isolation cell',
  });
});

describe("the figures of cells between blocks", () => {
  const FIGURES = {
    down: { delay: 0.5, power: 0.25 },
    isolation: { delay: 7, power: 100 },
    pad: { delay: 2, power: 50 },
  };
  it.each([
    ["a shifter has those of its driver's supply", fanOut([0.8, 1.2], [["b"]]), 30 + 5 + 10, 1 + 2 + 9],
    ["a shared one counts once", fanOut([1, 1.2, 1.2], [["b"]], withCells({ shared: true })), 20 + 3 + 10, 4 + 1 + 18],
    ["one on the way down has its own", fanOut([1, 0.8], [["b"]], withCells(FIGURES)), 20 + 0.5 + 30, 4 + 0.25 + 1],
    ["so has an isolation cell", fanOut([1, 1], [["b", ISOLATES]], withCells(FIGURES, NAP)), 20 + 7 + 20, 4 + 100 + 4],
    [
      "a cell that does both has the sum",
      fanOut([1, 1.2], [["b", ISOLATES]], withCells(FIGURES, NAP)),
      20 + 10 + 10,
      4 + 101 + 9,
    ],
    ["a plain shifter pays for no isolation", fanOut([1, 1.2], [["b"]], withCells(FIGURES)), 20 + 3 + 10, 4 + 1 + 9],
    [
      "a pad's shifter has its own",
      betweenPads(1, [OUTWARDS], withCells(FIGURES, { padSupplies: [{ pad: "out", supply: 1.2 }] })),
      20,
      4 + 50,
    ],
  ])("%s", (_, parts, criticalDelay, power) => {
    expect(faultsIn(parts)).toEqual([]);
    expect(verdictOn(parts).metrics).toMatchObject({ criticalDelay, power });
  });
});

describe("timing without clocks", () => {
  rule("the slowest of two branches meets the cycle time, but for rounding", {
    judge: (cycleTime) =>
      faultsIn(
        fanOut([1.2, 0.8, 1], [], {
          nets: [
            ["a", "b"],
            ["a", "c"],
          ],
          spec: { wireDelay: 0.25 },
          cycleTime,
        }),
      ),
    legal: 45 - 1e-8,
    illegal: 44.9999,
    says: 'timing: "b" finishes at 45, after the cycle time of 44.9999',
  });
  rule("a block waits for the later of its inputs", {
    judge: (cycleTime) =>
      faultsIn(
        fanOut([1.2, 1, 0.8], [], {
          nets: [
            ["b", "c"],
            ["a", "c"],
          ],
          cycleTime,
        }),
      ),
    legal: 50,
    illegal: 49,
    says: 'timing: "c" finishes at 50, after the cycle time of 49',
  });
  rule("a feedback loop needs a registered pair", {
    judge: (registered) =>
      faultsIn(
        fanOut([1, 1], [], {
          nets: [
            ["a", "b", "a"],
            ["b", "a"],
          ],
          spec: { registered },
        }),
      ),
    legal: [["b", "a"]],
    illegal: [],
    says: 'timing: "a" waits on a feedback loop',
  });

  const timed = (padTimes, more, shifters = []) =>
    faultsIn(
      betweenPads(1.2, shifters, {
        ...withCells({ pad: { delay: 2 }, isolation: { delay: 7 } }, { padTimes, ...more }),
        cycleTime: 50,
      }),
    );
  rule("a block starts when its input pad arrives", {
    judge: (arrival) => timed([{ pad: "in", arrival, required: 1 }]),
    legal: 40,
    illegal: 41,
    says: 'timing: "a" finishes at 51, after the cycle time of 50',
  });
  rule("a block finishes when its output pad requires it", {
    judge: (required) => timed([{ pad: "out", required, arrival: 99 }, { pad: "in" }]),
    legal: 10 - 1e-8,
    illegal: 9.9999,
    says: 'timing: "a" finishes at 10, but the pad "out" requires it by 9.9999',
  });
  rule("pad times leave room for shifters and for isolation", {
    judge: (required) =>
      timed(
        [
          { pad: "in", arrival: 5 },
          { pad: "out", required },
        ],
        { ...NAP, padSupplies: [{ supply: 1.2 }] },
        [{ ...OUTWARDS, isolates: true }],
      ),
    legal: 5 + 2 + 10 + 2 + 7,
    illegal: 25,
    says: 'timing: "a" finishes at 17, but the pad "out" requires it by 16',
  });
});
