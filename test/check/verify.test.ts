import { describe, expect, it } from "vitest";
import { verify } from "../../src/check/verify.js";
import { designOf, hard, soft } from "../support/designs.js";

// Worked out by hand. a (1.0 V) drives b (1.5 V) through a shifter, b drives c, and c drives a pad.
const design = designOf(
  [hard("a", 10, 20), hard("b", 20, 10), soft("c", 100)],
  [
    [["a", 0.5, 0.25], "b"],
    ["b", "c"],
    ["c", "p"],
  ],
  [{ name: "p", position: { x: 8, y: 2 } }],
);
const curve = { delay: [10, 20], power: [9, 4] };
const spec = {
  supplies: [1.5, 1],
  cycleTime: 100,
  wireDelay: 0.5,
  shifter: { width: 2, height: 2, delay: [0, 3], power: [0, 1] },
  untimedNets: [],
  registered: [],
  blocks: new Map(["a", "b", "c"].map((name) => [name, curve])),
  synthetic: [],
};
const legal = {
  cycleTime: 100,
  supplies: [1.5, 1],
  pads: "scaled",
  pins: "center",
  die: { width: 40, height: 25 },
  blocks: [
    { name: "a", x: 0, y: 0, width: 10, height: 20, orientation: "N", supply: 1 },
    { name: "b", x: 20, y: 0, width: 10, height: 20, orientation: "W", supply: 1.5 },
    { name: "c", x: 30, y: 0, width: 10, height: 10, orientation: "N", supply: 1.5 },
  ],
  shifters: [{ net: 0, driver: "a", sink: "b", x: 14, y: 12, width: 2, height: 2 }],
  metrics: {
    area: 1000,
    deadSpace: 0.5,
    hpwl: 60,
    wirelength: 41,
    ilo: 6 / 35,
    power: 23,
    criticalDelay: 63.5,
    shifters: 1,
    islands: 2,
    powerNetwork: 70,
  },
};

function verdictAfter(change, otherSpec = spec, otherDesign = design) {
  const floorplan = structuredClone(legal);
  change(floorplan);
  return verify(otherDesign, otherSpec, floorplan);
}

describe("the verifier", () => {
  it("passes a legal floorplan and recomputes its metrics", () => {
    expect(verify(design, spec, legal)).toEqual({
      violations: [],
      metrics: { ...legal.metrics, ilo: expect.closeTo(6 / 35, 12) },
    });
  });

  it.each([
    ["a missing block", "blocks", /"c" is not placed/, (f) => f.blocks.pop()],
    ["a repeated block", "blocks", /"a" is placed twice/, (f) => f.blocks.push(f.blocks[0])],
    ["an unknown block", "blocks", /"z" is not a block/, (f) => f.blocks.push({ ...f.blocks[0], name: "z" })],
    ["a shrunken hard block", "shape", /"a" is 9 x 20/, (f) => (f.blocks[0].width = 9)],
    ["a turn that the size denies", "shape", /"b" is 10 x 20 in orientation N/, (f) => (f.blocks[1].orientation = "N")],
    ["a soft block that is too small", "shape", /less than its area/, (f) => (f.blocks[2].height = 9.99)],
    [
      "a soft block that is too thin",
      "shape",
      /aspect bounds/,
      (f) => Object.assign(f.blocks[2], { width: 5, height: 20 }),
    ],
    ["a turned or shrunken shifter", "shape", /shifter .* is 1 x 2/, (f) => (f.shifters[0].width = 1)],
    ["a block beyond the die", "outside", /"c"/, (f) => (f.blocks[2].x = 30.001)],
    ["a block at no position", "outside", /"c"/, (f) => (f.blocks[2].y = NaN)],
    ["a shifter beyond the die", "outside", /shifter/, (f) => (f.shifters[0].y = -0.001)],
    ["blocks that overlap", "overlap", /"b" overlaps "c"/, (f) => (f.blocks[2].x = 29.999)],
    ["a shifter on a block", "overlap", /"a" overlaps the shifter/, (f) => (f.shifters[0].x = 9)],
    ["a supply that the result does not list", "supply", /"a" runs on 1.2 V/, (f) => (f.blocks[0].supply = 1.2)],
    ["a supply that the spec does not offer", "supply", /no supply of 0.5 V/, (f) => f.supplies.push(0.5)],
    ["a missing shifter", "shifter", /without a shifter/, (f) => f.shifters.pop()],
    ["a repeated shifter", "shifter", /twice/, (f) => f.shifters.push({ ...f.shifters[0], y: 0 })],
    ["a needless shifter", "shifter", /no low-to-high/, (f) => (f.blocks[0].supply = 1.5)],
    ["a late block", "timing", /"c" finishes at 63.5/, (f) => (f.cycleTime = 63.49)],
    ["a detour that makes it late", "timing", /"c" finishes at 64.5/, (f) => ((f.cycleTime = 64), f.shifters[0].y++)],
  ])("catches %s", (_, kind, message, change) => {
    expect(verdictAfter(change).violations).toContainEqual({ kind, message: expect.stringMatching(message) });
  });

  it.each(Object.keys(legal.metrics))("catches a false %s", (key) => {
    expect(verdictAfter((f) => (f.metrics[key] *= 1.0001)).violations).toEqual([
      { kind: "metric", message: expect.stringContaining(key) },
    ]);
  });

  it("catches a feedback loop that the spec does not cut", () => {
    const looped = designOf(design.blocks, [
      ["a", "b"],
      ["b", "c"],
      ["c", "b"],
    ]);
    expect(verify(looped, spec, legal).violations).toContainEqual({
      kind: "timing",
      message: expect.stringMatching(/feedback loop/),
    });
  });

  it("leaves a registered pair out of timing, but still wants its shifter", () => {
    const registered = { ...spec, registered: [["a", "b"]] };
    expect(verify(design, registered, legal).metrics.criticalDelay).toBe(27.5);
    expect(verdictAfter((f) => f.shifters.pop(), registered).violations[0].kind).toBe("shifter");
  });

  it.each([
    ["N", 20],
    ["S", 30],
    ["FN", 30],
    ["FS", 20],
  ])("turns pin offsets with their block: %s", (orientation, length) => {
    const { metrics } = verdictAfter((f) => ((f.pins = "offset"), (f.blocks[0].orientation = orientation)));
    expect(metrics.hpwl).toBe(length + 15 + 25);
  });

  it.each([
    ["fixed", 65],
    ["ignore", 35],
  ])("counts pads that are %s", (pads, hpwl) => {
    expect(verdictAfter((f) => (f.pads = pads)).metrics.hpwl).toBe(hpwl);
  });
});
