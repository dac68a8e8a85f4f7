import { describe, expect, it } from "vitest";
import { assertLegal, verify } from "../../src/check/verify.js";
import { block, chipOf, faultsIn, printed, rect, rule, shifter, verdictOn } from "../support/by-hand.js";

// The centres are 20 apart, and the pad is 40 from that of b.
const PAIR = {
  blocks: [block("a", 0, 0), block("b", 20, 0)],
  terminals: [{ name: "p", position: { x: 25, y: 45 } }],
  nets: [
    ["a", "b"],
    ["b", "p"],
  ],
};

/** The chip with its true metrics, but for those that are claimed here. */
function claiming(parts, claims) {
  const { design, spec, floorplan } = chipOf(parts);
  return [design, spec, { ...floorplan, metrics: { ...verify(design, spec, floorplan).metrics, ...claims } }];
}
const faultsOf = (parts, claims) => printed(verify(...claiming(parts, claims)).violations);

describe("metrics", () => {
  rule("agree to six digits", {
    judge: (hpwl) => faultsOf(PAIR, { hpwl }),
    legal: 60.00005,
    illegal: 60.0001,
    says: "metric: hpwl is given as 60.0001, but is 60",
  });
  for (const key of ["ilo", "hpwl", "wirelength", "deadSpace"])
    rule(`${key} may miss 0 by a rounding error`, {
      judge: (value) => faultsOf({ blocks: [block("a", 0, 0)], die: { width: 10, height: 10 } }, { [key]: value }),
      legal: 5e-10,
      illegal: 1e-7,
      says: `metric: ${key} is given as 1e-7, but is 0`,
    });
  rule("weigh nets as the spec says, or else as the design does", {
    judge: (weightedHpwl) => {
      const nets = chipOf(PAIR).design.nets.map((net) => ({ ...net, weight: 2 }));
      return faultsOf({ ...PAIR, design: { nets }, spec: { netWeights: [{ net: 1, weight: 1 }] } }, { weightedHpwl });
    },
    legal: 80,
    illegal: 60,
    says: "metric: weightedHpwl is given as 60, but is 80",
  });
  it("scale the box around all pads and the origin onto the die", () => {
    const terminals = [
      { name: "p", position: { x: -1, y: -2 } },
      { name: "q", position: { x: 1, y: 1 } },
      { name: "r", position: { x: 3, y: 2 } },
      { name: "s" },
    ];
    const hpwlTo = (pad, more) =>
      verdictOn({ ...PAIR, terminals, nets: [["a", pad]], pads: "scaled", ...more }).metrics.hpwl;
    expect(["p", "q", "r", "s"].map((pad) => hpwlTo(pad))).toEqual([10, 45 + 70, 190, 0]);
    expect(hpwlTo("p", { terminals: [{ name: "p", position: { x: 0, y: 0 } }] })).toBe(10);
  });
  it("lead a connection through the centre of its shifter", () => {
    const blocks = [block("a", 0, 0, { supply: 1 }), block("b", 20, 0)];
    const { metrics } = verdictOn({ ...PAIR, blocks, shifters: [shifter(0, "a", "b", 30, 10)] });
    expect(metrics).toMatchObject({ wirelength: 26 + 6 + (6 + 6), ilo: expect.closeTo(1.2, 12) });
  });
  it("lead a connection from pin to pin, and to a block's first pin on the net", () => {
    const nets = [[["a", 0.5, 0.5], ["b", -0.5, -0.25], ["b", 0.5, 0], "p"]];
    expect(verdictOn({ ...PAIR, nets, pins: "offset" }).metrics).toMatchObject({ wirelength: 17.5, hpwl: 20 + 42.5 });
  });
});

describe("a proof", () => {
  const proving = ([lowerBound, optimal]) => faultsIn({ ...PAIR, proof: { lowerBound, optimal } });
  const says = (bound) => `metric: the lower bound of ${bound} does not go with the power of 18`;
  rule("bounds the power from below", { judge: proving, legal: [17, false], illegal: [18.1, false], says: says(18.1) });
  rule("meets the power if it claims the optimum", {
    judge: proving,
    legal: [18, true],
    illegal: [17.9, true],
    says: says(17.9),
  });
});

describe("the metrics of release 0.1.0", () => {
  const [inner, outer] = chipOf(PAIR).design.nets;
  const [pad] = PAIR.terminals;
  const OLD = [
    [
      "a path through cells",
      { design: { nets: [{ ...inner, isTraced: true }, outer] } },
      { hpwl: 40, wirelength: 0, criticalDelay: 10 },
    ],
    ["a terminal with a size", { terminals: [{ ...pad, size: { width: 4, height: 6 } }] }, { hpwl: 59 }],
    [
      "a terminal to the right of its block",
      { terminals: [{ name: "p", position: { x: 45, y: 5 }, size: { width: 4, height: 0 } }] },
      { hpwl: 38 },
    ],
    ["a pad on a pad cell", { terminals: [{ ...pad, isCellPin: true }] }, { hpwl: 20 }],
    [
      "a pad that its net does not list",
      { design: { nets: [inner, { pins: outer.pins.map((pin) => ({ ...pin, isImplied: true })) }] } },
      { hpwl: 20 },
    ],
    [
      "a block that is no rectangle",
      { blocks: [block("a", 0, 0, { traits: { shape: [rect(0, 0, 10, 5)] } }), block("b", 20, 0)] },
      { deadSpace: 0.98 },
    ],
    [
      "net weights",
      { design: { nets: [{ ...inner, weight: 2 }, outer] }, spec: { netWeights: [{ net: 1, weight: 3 }] } },
      { weightedHpwl: undefined },
    ],
  ];
  it.each(OLD)("stand for a stored result with %s, but not for a fresh one", (_, more, claims) => {
    const subject = claiming({ ...PAIR, ...more }, claims);
    expect(verify(...subject).violations).toEqual([]);
    expect(() => assertLegal(...subject, "0.1.0")).not.toThrow();
    const message = new RegExp(`^The verifier rejected the optimiser's result: ${Object.keys(claims)[0]} is given as`);
    expect(() => assertLegal(...subject)).toThrow(message);
    expect(() => assertLegal(...subject, "0.2.0")).toThrow(message);
  });

  const SIZED = { ...PAIR, ...OLD[1][1] };
  const UNTRUE = "metric: hpwl is given as 59, but is 60";
  rule("stand only if all of them are true by that reading", {
    judge: (area) => faultsOf(SIZED, { hpwl: 59, area }),
    legal: 10_000,
    illegal: 9000,
    says: ["metric: area is given as 9000, but is 10000", UNTRUE],
  });
  for (const [what, illegal] of Object.entries({
    clocks: { spec: { clocking: { clocks: new Map([["clk", { rise: 0, width: 0 }]]), registers: [] } } },
    "a model of skew": { skew: "single" },
    "pulsed latches": { pulsedLatches: { width: 0.1, latches: [] } },
    "grouped cells": { design: { cells: { instances: [], blockOf: [], settings: {} } } },
    "an isolation cell": {
      constraints: { switchable: [{ name: "nap", blocks: ["a"] }] },
      shifters: [shifter(0, "a", "b", 12, 4, { isolates: true })],
    },
    "a pad's shifter": {
      constraints: { padSupplies: [{ supply: 1.8 }] },
      shifters: [shifter(1, "b", "p", 12, 4, { pad: 0 })],
    },
  }))
    rule(`do not stand in a result with ${what}, which that release did not have`, {
      judge: (more) => faultsOf({ ...SIZED, ...more }, { hpwl: 59 }),
      legal: {},
      illegal,
      says: UNTRUE,
    });
});
