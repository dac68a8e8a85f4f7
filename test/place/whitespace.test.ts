import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AXES, boxAround, halfPerimeter } from "../../src/base/geometry.js";
import { sum } from "../../src/base/numbers.js";
import { randomBelow, randomStream } from "../../src/base/random.js";
import { netPoints, padPositions } from "../../src/model/layout.js";
import { constraintGraph } from "../../src/place/constraint-graph.js";
import { redistribute } from "../../src/place/whitespace/redistribute.js";
import { contextOf, designOf, forAll, hard, randomDesign, seeds, times } from "../support/designs.js";
import { expectLegal, looseLayout, overlap, scatter } from "../support/geometry.js";

const slide = ({ problem, netlist }, layout) =>
  redistribute(problem, netlist, { nets: netlist.nets.map((net) => net.count), detours: [] }, layout, 1);

function hpwlOf({ design, pads }, { blocks, die }) {
  const padAt = padPositions(design, pads, die);
  return sum(design.nets.map((net) => halfPerimeter(boxAround(netPoints(net, blocks, padAt)))));
}

describe("the constraint graph", () => {
  it("orders exactly the pairs that could collide, directly or through others", () =>
    forAll(60, seeds, fc.constantFrom(...AXES), (seed, axis) => {
      const random = randomStream(seed, "constraints");
      const sizes = times(25, () => ({ width: 1 + randomBelow(random, 6), height: 1 + randomBelow(random, 6) }));
      const rects = scatter(sizes, { width: 35, height: 35 }, random);
      const inTheWay = (a, b) => a[axis.start] < b[axis.start] && overlap({ ...a, [axis.start]: b[axis.start] }, b);
      const { before } = constraintGraph(rects, axis);
      rects.forEach((rect, at) => {
        const reached = new Set(before[at]);
        for (const other of reached) for (const next of before[other]) reached.add(next);
        expect(before[at].filter((other) => !inTheWay(rects[other], rect))).toEqual([]);
        expect(rects.filter((other, index) => inTheWay(other, rect) && !reached.has(index))).toEqual([]);
      });
    }));
});

describe("whitespace redistribution", () => {
  it("slides a pair of blocks over to their pad", () => {
    const design = designOf(
      [hard("a", 10, 10), hard("b", 10, 10)],
      [
        ["a", "b"],
        ["b", "p"],
      ],
      [{ name: "p", position: { x: 100, y: 50 } }],
    );
    const context = contextOf(design, { pads: "fixed" });
    const { scale } = context;
    const blocks = [0, 10].map((x) => ({ x: x * scale, y: 0, width: 10 * scale, height: 10 * scale, orientation: 0 }));
    const slid = slide(context, { die: { width: 100 * scale, height: 100 * scale }, blocks, shifters: new Map() });
    expect(slid.blocks.map(({ x, y }) => [x / scale, y / scale])).toEqual([
      [80, 45],
      [90, 45],
    ]);
  });

  it("keeps random layouts legal and shortens their wires", () =>
    forAll(40, seeds, fc.integer({ min: 4, max: 30 }), (seed, count) => {
      const context = contextOf(randomDesign(seed, count), { pins: "offset" });
      const layout = looseLayout(context.problem, randomStream(seed, "layout"));
      const slid = slide(context, layout);
      expectLegal(slid.blocks, slid.die);
      expect(hpwlOf(context.problem, slid)).toBeLessThan(hpwlOf(context.problem, layout));
    }));
});
