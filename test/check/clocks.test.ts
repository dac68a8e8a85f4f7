import { describe, expect, it } from "vitest";
import { block, faultsIn, rect, rule, verdictOn } from "../support/by-hand.js";

const FLIP_FLOP = { rise: 0, width: 0 };
const CLOCKS = {
  clk: FLIP_FLOP,
  far: { ...FLIP_FLOP, domain: "far" },
  quarter: { rise: 0.25, width: 0 },
  phi1: { rise: 0, width: 0.5 },
  phi2: { rise: 0.5, width: 0.5 },
  farPhi2: { rise: 0.5, width: 0.5, domain: "far" },
};

/**
 * A chain of the blocks a, b, c and so on, too far apart to share an island. `stages` has their delays, or their longest
 * and shortest delays. Between those stands the clock of a register, or null for a plain wire.
 */
function chain(stages, clocking = {}, more = {}) {
  const blocks = stages
    .filter((_, at) => at % 2 === 0)
    .map((stage, at) => {
      const [delay, minDelay] = [stage].flat();
      const figures = { delay: [delay], minDelay: minDelay === undefined ? undefined : [minDelay] };
      return block("abcd"[at], 20 * at, 0, { figures });
    });
  const nets = blocks.slice(1).map((sink, at) => [blocks[at].name, sink.name]);
  const registers = nets
    .map(([driver, sink], at) => ({ driver, sink, clock: stages[2 * at + 1] }))
    .filter(({ clock }) => clock);
  const clocks = new Map(Object.entries(CLOCKS));
  return {
    blocks,
    nets,
    cycleTime: 100,
    ...more,
    spec: { clocking: { clocks, registers, ...clocking }, ...more.spec },
  };
}
const periodOf = (parts, skew) => verdictOn(parts, skew).metrics.criticalDelay;
const setupFails = (driver, sink, by) => `timing: setup fails at the register from "${driver}" to "${sink}" by ${by}`;
const holdFails = (driver, sink, by) => `timing: hold fails at the register from "${driver}" to "${sink}" by ${by}`;
const SKEW = { local: 2, global: 7 };

describe("setup", () => {
  // Each case has the longest delay of one block that fits a cycle of 100.
  for (const [name, make, longest, says] of [
    ["before a flip-flop", (delay) => chain([delay, "clk", 1]), 100, setupFails("a", "b", 0.5)],
    [
      "at the end of a path",
      (delay) => chain([30, null, delay], { setup: 4 }),
      66,
      'timing: setup fails at the end of "b" by 0.5',
    ],
    [
      "with setup time and clock delay",
      (delay) => chain([1, "clk", delay, "clk", 1], { setup: 4, delay: 6 }),
      90,
      setupFails("b", "c", 0.5),
    ],
    [
      "with a wire",
      (delay) => chain([delay, "clk", 1], {}, { spec: { wireDelay: 0.5 } }),
      90,
      setupFails("a", "b", 0.5),
    ],
    [
      "with padding",
      (delay) => chain([delay, "clk", 1], { padding: [{ driver: "a", sink: "b", delay: 8 }] }),
      92,
      setupFails("a", "b", 0.5),
    ],
    ["with local skew", (delay) => chain([delay, "clk", 1], { skew: SKEW }), 98, setupFails("a", "b", 0.5)],
    ["with global skew", (delay) => chain([delay, "far", 1], { skew: SKEW }), 93, setupFails("a", "b", 0.5)],
    ["before a later clock", (delay) => chain([delay, "quarter", 1]), 25, setupFails("a", "b", 0.5)],
    ["after a later clock", (delay) => chain([1, "quarter", delay, "clk", 1]), 75, setupFails("b", "c", 0.5)],
    [
      "before a latch closes",
      (delay) => chain([delay, "phi2", 0, "phi1", 1], { setup: 4 }),
      96,
      setupFails("a", "b", 0.5),
    ],
    [
      "after time was borrowed",
      (delay) => chain([70, "phi2", delay, "clk", 1], { delay: 3 }),
      27,
      setupFails("b", "c", 0.5),
    ],
    [
      "after a latch that data reached early",
      (delay) => chain([10, "phi2", delay, "clk", 1], { delay: 3 }),
      47,
      setupFails("b", "c", 0.5),
    ],
    [
      "at a block that drives a registered pair",
      (delay) =>
        chain(
          [delay, null, 0],
          {},
          {
            nets: [
              ["a", "b"],
              ["b", "a"],
            ],
            spec: { registered: [["b", "a"]] },
          },
        ),
      100,
      'timing: setup fails at the end of "b" by 0.5',
    ],
  ])
    rule(name, { judge: (delay) => faultsIn(make(delay)), legal: longest, illegal: longest + 0.5, says });

  rule("reports the worst of two paths to one register", {
    judge: (delay) =>
      faultsIn(
        chain(
          [delay, null, 10, "clk", 1],
          {
            registers: [
              { driver: "b", sink: "c", clock: "clk" },
              { driver: "d", sink: "b", clock: "far" },
            ],
            delay: delay - 1,
          },
          {
            blocks: [
              block("a", 0, 0, { figures: { delay: [delay] } }),
              block("b", 20, 0),
              block("c", 40, 0, { figures: { delay: [0] } }),
              block("d", 60, 0),
            ],
            nets: [
              ["a", "b"],
              ["b", "c"],
              ["d", "b"],
            ],
          },
        ),
      ),
    legal: 90,
    illegal: 95,
    says: setupFails("b", "c", 5),
  });
  rule("an earlier path from another clock domain is not hidden by a later local one", {
    judge: (delay) => {
      const registers = [{ driver: "c", sink: "b", clock: "far" }];
      return faultsIn(
        chain(
          [30, null, delay, null, 1],
          { registers, delay: 28, skew: SKEW },
          {
            nets: [
              ["a", "b"],
              ["c", "b"],
            ],
          },
        ),
      );
    },
    legal: 100 - 28 - 7,
    illegal: 66,
    says: 'timing: setup fails at the end of "b" by 1',
  });
  rule("a block that drives a registered pair ends a path, whatever else it drives", {
    judge: (registered) =>
      faultsIn(
        chain(
          [110, "phi1", 1, null, 1],
          {},
          {
            nets: [
              ["a", "b"],
              ["a", "c"],
            ].slice(0, 1 + registered.length),
            spec: { registered },
          },
        ),
      ),
    legal: [],
    illegal: [["a", "c"]],
    says: 'timing: setup fails at the end of "a" by 10',
  });

  const ring = (stages, back, more) => {
    const parts = chain(
      stages,
      {},
      {
        nets: [
          ["a", "b"],
          ["b", "a"],
        ],
        ...more,
      },
    );
    if (back) parts.spec.clocking.registers.push({ driver: "b", sink: "a", clock: back });
    return parts;
  };
  rule("a loop has a register", {
    judge: (back) => faultsIn(ring([10, null, 10], back)),
    legal: "clk",
    illegal: undefined,
    says: "timing: a feedback loop has no register",
  });
  rule("a loop of latches fits its cycle", {
    judge: (delay) => faultsIn(ring([delay, "phi2", 40], "phi1")),
    legal: 60,
    illegal: 60.001,
    says: expect.stringMatching(
      /^timing: a loop of latches before "[ab]" is longer than its cycles, at least by 1e-10$/,
    ),
  });

  const withPads = (stages, padTimes, nets) =>
    chain(stages, {}, { terminals: [{ name: "p" }], nets, constraints: { padTimes } });
  rule("a pad's arrival starts a path at a block that has other drivers too", {
    judge: (arrival) =>
      faultsIn(
        withPads(
          [1, null, 10],
          [{ pad: "p", arrival }],
          [
            ["a", "b"],
            ["p", "b"],
          ],
        ),
      ),
    legal: 90,
    illegal: 91,
    says: 'timing: setup fails at the end of "b" by 1',
  });
  const requiredBy = (required) =>
    withPads(
      [1, "quarter", 10],
      [{ pad: "p", required }],
      [
        ["a", "b"],
        ["b", "p"],
      ],
    );
  rule("a pad's required time counts from the first clock", {
    judge: (required) => faultsIn(requiredBy(required)),
    legal: 35,
    illegal: 34,
    says: 'timing: "b" misses the time that the pad "p" requires by 1',
  });

  it.each([
    ["no delay", chain([0]), 0],
    ["flip-flops", chain([30, "clk", 40.123], { setup: 4, delay: 6 }), 50.123],
    ["a latch that evens out two stages", chain([70, "phi2", 10]), 80],
    ["a loop of latches", ring([60, "phi2", 30], "phi1"), 90],
    ["a loop without a register", ring([60, null, 30]), Infinity],
    ["a pad that is missed at any period", requiredBy(1), 13.3333333],
  ])("the shortest period with %s", (_, parts, period) => expect(periodOf(parts)).toBe(period));
});

describe("models of skew", () => {
  // The path leaves its clock domain through an open latch, and comes back.
  const away = (more) => chain([70, "farPhi2", 20], { skew: SKEW }, more);
  const home = chain([70, "phi2", 20], { skew: SKEW });
  it.each([
    ["exact", 92, 92],
    ["domains", 92, 97],
    ["single", 97, 97],
  ])("%s charges a path within its domain, and one that leaves it", (skew, within, leaving) => {
    expect(periodOf(home, skew)).toBe(within);
    expect(periodOf(away(), skew)).toBe(leaving);
    expect(periodOf(away({ skew }))).toBe(leaving);
  });
  it("only the exact one takes a global skew that is less than the local one", () => {
    const parts = chain([50, "far", 1], { skew: { local: 7, global: 2 } });
    expect(["exact", "domains"].map((skew) => periodOf(parts, skew))).toEqual([52, 57]);
  });
  rule("the one that is asked for decides", {
    judge: (skew) => faultsIn(away({ cycleTime: 96, skew: "single" }), skew),
    legal: "exact",
    illegal: undefined,
    says: 'timing: setup fails at the end of "b" by 1',
  });
});

describe("skew that follows the floorplan", () => {
  function placed(x, more, follows = "floorplan") {
    const parts = chain([98, "clk", 1], { skew: { ...SKEW, follows } }, more);
    parts.blocks[1].x = x;
    return parts;
  }
  const says = setupFails("a", "b", 5);
  rule("is local only within one island", { judge: (x) => faultsIn(placed(x)), legal: 10, illegal: 20, says });
  rule("is not the default", {
    judge: (follows) => faultsIn(placed(20, {}, follows)),
    legal: "clocks",
    illegal: "floorplan",
    says,
  });
  for (const [side, x, y] of [
    ["right", 1, 0],
    ["left", -1, 0],
    ["top", 0, 1],
    ["bottom", 0, -1],
  ])
    rule(`is local within one power domain, and not in another at its ${side}, though the blocks touch`, {
      judge: (isSplit) => {
        const parts = placed(0);
        Object.assign(parts.blocks[0], { x: 40, y: 40 });
        Object.assign(parts.blocks[1], { x: 40 + 10 * x, y: 40 + 10 * y });
        const boxes = isSplit ? parts.blocks.map((at) => rect(at.x, at.y, 10, 10)) : [rect(0, 0, 100, 100)];
        return faultsIn({ ...parts, domains: boxes.map((box) => ({ ...box, supply: 1.2 })) });
      },
      legal: false,
      illegal: true,
      says,
    });
});

describe("hold", () => {
  // Each case has the shortest delay of one block that is long enough in a cycle of 100.
  const HOLD = { hold: 4 };
  const pulsed = (width) => ({ pulsedLatches: { width, latches: [["a", "b"]] } });
  for (const [name, make, shortest, says = holdFails("a", "b", 0.5)] of [
    ["at a flip-flop", (least) => chain([[60, least], "clk", 1], HOLD), 4],
    ["with local skew", (least) => chain([[60, least], "clk", 1], { ...HOLD, skew: SKEW }), 6],
    ["with global skew", (least) => chain([[60, least], "far", 1], { ...HOLD, skew: SKEW }), 11],
    [
      "with padding",
      (least) => chain([[60, least], "clk", 1], { ...HOLD, padding: [{ driver: "a", sink: "b", delay: 3 }] }),
      1,
    ],
    ["at a latch of the same phase", (least) => chain([[60, least], "phi1", 1], HOLD), 54],
    ["at a latch of the other phase", (least) => chain([[60, least], "phi2", 1], HOLD), 4],
    ["at a pulsed latch", (least) => chain([[60, least], "clk", 1], HOLD, pulsed(0.125)), 16.5],
    ["at a latch that a pulse does not change", (least) => chain([[60, least], "phi1", 1], HOLD, pulsed(0.125)), 54],
    [
      "after a register's delay",
      (least) => chain([1, "clk", [60, least], "clk", 1], { ...HOLD, delay: 3 }),
      1,
      holdFails("b", "c", 0.5),
    ],
    [
      "at the end of a path",
      (least) => chain([[9, 1], null, [60, least]], HOLD),
      3,
      'timing: hold fails at the end of "b" by 0.5',
    ],
    [
      "on the shorter of two paths",
      (least) =>
        chain([[9, least], null, [9, 9], null, [9, 1]], HOLD, {
          nets: [
            ["a", "c"],
            ["a", "b"],
            ["b", "c"],
          ],
        }),
      3,
      'timing: hold fails at the end of "c" by 0.5',
    ],
  ])
    rule(name, { judge: (least) => faultsIn(make(least)), legal: shortest, illegal: shortest - 0.5, says });

  rule("is checked only where the spec gives a shortest delay", {
    judge: (stage) => faultsIn(chain([stage, "clk", 1], HOLD)),
    legal: 0,
    illegal: [0, 0],
    says: holdFails("a", "b", 4),
  });
});

describe("pulsed latches", () => {
  const pulsed = (latches) =>
    faultsIn(chain([110, "clk", 1, "clk", 1], {}, { pulsedLatches: { width: 0.125, latches } }));
  rule("lend time where they are", {
    judge: pulsed,
    legal: [["a", "b"]],
    illegal: [["b", "c"]],
    says: setupFails("a", "b", 10),
  });
  rule("are registers of the spec", {
    judge: pulsed,
    legal: [["a", "b"]],
    illegal: [
      ["a", "b"],
      ["b", "a"],
    ],
    says: 'timing: the pulsed latch from "b" to "a" is no register of the spec',
  });
});
