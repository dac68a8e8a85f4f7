import { describe, expect, it } from "vitest";
import { designOf, hard, soft, times } from "../support/designs.js";
import { planned } from "../support/plans.js";
import { tightDie } from "../support/tight-die.js";

// The wires of this chain pull the blocks of each group apart. `plan` verifies each result, with code of its own.
const BLOCKS = [
  ...times(4, (at) => soft(`s${at}`, 333.3)),
  ...times(4, (at) => hard(`h${at}`, 24, 14)),
  hard("odd", 30, 10),
];
const CHAIN = designOf(
  BLOCKS,
  BLOCKS.slice(1).map(({ name }, at) => [BLOCKS[at].name, name]),
);
const GROUPS = {
  together: [
    ["s0", "h3", "s3"],
    ["s1", "odd"],
  ],
  sameShape: [
    ["s0", "s2"],
    ["h0", "h1", "h3"],
  ],
};
const OUTLINE = { width: 70, height: 65 };
const ON_TWO_SUPPLIES = new Map([
  ["s0", { supply: 0.8 }],
  ["s1", { supply: 1.5 }],
]);

const sharedEdge = (a, b) => {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const up = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.min(across, up) > -1e-9 ? Math.max(across, up) : 0;
};
const byName = ({ blocks }) => Object.fromEntries(blocks.map((block) => [block.name, block]));

describe("groups are kept", () => {
  it.each([
    ["on a free die", {}, {}],
    ["on a die whose sides are off the grid", { onEdge: [{ block: "odd", side: "right" }] }, { whitespace: 0.3 }],
    [
      "in the far corner of such a die",
      { onEdge: ["right", "top"].map((side) => ({ block: "s1", side })) },
      { whitespace: 0.3 },
    ],
    ["around fixed blocks", { fixed: [{ block: "h3", x: 20, y: 20, orientation: "E" }] }, { outline: OUTLINE }],
    ["with a channel along one axis", { channelX: 1 }, { outline: OUTLINE }],
    ["with a halo on three sides", { halos: [{ block: "odd", left: 2, right: 2, top: 2 }] }, { outline: OUTLINE }],
    ["on a placement grid", { grid: 2 }, { outline: OUTLINE }],
    ["in domains", {}, { outline: OUTLINE, domains: 2 }],
  ])("%s, with shifters", async (_, more, options) => {
    const given = { blocks: ON_TWO_SUPPLIES, shifter: { width: 2, height: 2 }, constraints: { ...GROUPS, ...more } };
    const { floorplan } = await planned(CHAIN, given, options);
    const { s0, s1, s2, h0, h3, odd } = byName(floorplan);
    expect(floorplan.shifters.length).toBeGreaterThan(0);
    expect(sharedEdge(s1, odd)).toBeGreaterThan(0.9);
    expect([s0.width, s0.height, h0.width]).toEqual([s2.width, s2.height, h3.width]);
  });

  it("from a placement that breaks them", async () => {
    const { floorplan: from } = await planned(CHAIN, {}, { outline: OUTLINE });
    const { floorplan } = await planned(CHAIN, { constraints: GROUPS }, { outline: OUTLINE, from: from.blocks });
    expect(sharedEdge(byName(from).s1, byName(from).odd)).toBe(0);
    expect(sharedEdge(byName(floorplan).s1, byName(floorplan).odd)).toBeGreaterThan(0.9);
  });

  it("where a soft block must take a hard one's shape", async () => {
    const design = designOf([hard("a", 10 / 3, 6), soft("b", 20)], [["a", "b"]]);
    const { floorplan } = await planned(design, { constraints: { sameShape: [["a", "b"]], upright: ["a"] } });
    expect(byName(floorplan).b.width).toBeCloseTo(10 / 3, 9);
  });

  it("and one that shares a supply is one island", async () => {
    const blocks = new Map(BLOCKS.map(({ name }) => [name, { supply: /s0|s3|odd/.test(name) ? 0.8 : 1.5 }]));
    const constraints = { together: [["s0", "s3", "odd"]] };
    const { floorplan } = await planned(CHAIN, { blocks, constraints, shifter: { width: 1, height: 1 } });
    const { s0, s3, odd } = byName(floorplan);
    const contacts = [sharedEdge(s0, s3), sharedEdge(s0, odd), sharedEdge(s3, odd)];
    expect(contacts.filter((length) => length > 0).length).toBeGreaterThanOrEqual(2);
  });

  it("with fixed blocks that abut off the grid", async () => {
    const fixed = [
      { block: "h0", x: 0, y: 0 },
      { block: "h1", x: 24, y: 1 / 3 },
    ];
    const { floorplan } = await planned(
      CHAIN,
      { constraints: { together: [["h0", "h1"]], fixed } },
      { outline: OUTLINE },
    );
    expect(byName(floorplan).h1).toMatchObject({ x: 24, y: 1 / 3 });
  });
});

describe("a nearly full die with every kind of rule", () => {
  it.each([1, 2, 3])(
    "comes within a tenth of the wire of the floorplan that it was made from, for seed %i",
    async (seed) => {
      const { design, spec, outline, wirelength } = tightDie(seed, 40);
      const { floorplan } = await planned(design, spec, { outline, effort: "normal" });
      expect(floorplan.metrics.hpwl).toBeLessThan(1.1 * wirelength);
    },
  );
});
