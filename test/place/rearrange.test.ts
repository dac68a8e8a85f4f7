import { describe, expect, it } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { freePlacement, startFrom } from "../../src/floorplan/fit/free-placements.js";
import { ratesFor } from "../../src/floorplan/setup/objective.js";
import { Moves } from "../../src/place/free/rearrange/moves.js";
import { Rearrangement } from "../../src/place/free/rearrange/placement.js";
import { contextOf, designOf, hard } from "../support/designs.js";
import { tightDie } from "../support/tight-die.js";

const SEVERITY = { rate: 1e-4, threshold: 0, intolerance: 0 };

/** Each block starts at its corner, in the design's unit, or else at the origin. */
function rearrangementOf(context, corners = []) {
  const { problem, netlist, scale } = context;
  const blocks = problem.rules.map((_, at) => {
    const [x = 0, y = 0] = corners[at] ?? [];
    return { x: x * scale, y: y * scale, width: 1, height: 1, orientation: 0 };
  });
  const start = freePlacement(context, startFrom(context, { die: problem.outline, blocks, shifters: new Map() }));
  return new Rearrangement(
    start,
    netlist,
    netlist.nets.map(({ count }) => count),
  );
}

describe("a rearrangement", () => {
  it("keeps each block's own rules and the cost of its wires through any moves", () => {
    const { design, spec, outline } = tightDie(1, 16);
    const context = contextOf(design, { outline }, spec);
    const { problem } = context;
    const placement = rearrangementOf(context);
    const before = [...placement.slots];
    placement.penalty.reweigh(SEVERITY);
    new Moves(placement, randomStream(1, "test")).anneal(100, 1e5, 1e4);

    const { slots } = placement;
    problem.rules.forEach(({ edges }, block) => {
      const { x, y, width, height } = slots[block];
      const gaps = {
        left: x,
        bottom: y,
        right: problem.outline.width - x - width,
        top: problem.outline.height - y - height,
      };
      expect(Math.min(...Object.values(gaps))).toBeGreaterThanOrEqual(0);
      for (const side of edges[0]) expect(gaps[side]).toBe(0);
      expect(slots[block] === before[block]).toBe(problem.fixed[block] !== undefined);
    });
    const [a, b] = problem.sameShape[0].map((block) => slots[block]);
    expect([a.width, a.height]).toEqual([b.width, b.height]);
    const lengths = design.nets.map(({ pins }) => {
      const [from, to] = pins.map(({ index }) => slots[index]);
      return (
        Math.abs(from.x + from.width / 2 - to.x - to.width / 2) +
        Math.abs(from.y + from.height / 2 - to.y - to.height / 2)
      );
    });
    expect(placement.wires.cost()).toBe(lengths.reduce((total, length) => total + length));
  });

  it("takes the image of itself that suits the pads", () => {
    const pads = [{ name: "p", position: { x: 40, y: 5 } }];
    const design = designOf(
      [hard("a", 10, 10), hard("b", 10, 10)],
      [
        ["a", "b"],
        ["a", "p"],
      ],
      pads,
    );
    const context = contextOf(design, { outline: { width: 40, height: 40 }, pads: "fixed" });
    const placement = rearrangementOf(context, [
      [0, 30],
      [10, 30],
    ]);
    placement.takeBestImage();
    expect(placement.slots.map(({ x, y }) => [x / context.scale, y / context.scale])).toEqual([
      [30, 0],
      [20, 0],
    ]);
  });

  it.each([
    ["blocks that abut", {}, [10, 5], true],
    ["an overlap", {}, [9.99, 5], false],
    ["a gap in a group", {}, [10.01, 5], false],
    ["a group that meets in a corner", {}, [10, 10], false],
    ["a block on a keep-out", { keepOuts: [{ x: 19, y: 14, width: 5, height: 5 }] }, [10, 5], false],
    [
      "a block in a fence",
      { regions: [{ blocks: ["a"], rects: [{ x: 0, y: 0, width: 11, height: 11 }], exclusive: true }] },
      [10, 5],
      false,
    ],
  ])("judges %s", (_, more, corner, isLegal) => {
    const design = designOf([hard("a", 10, 10), hard("b", 10, 10)]);
    const constraints = { together: [["a", "b"]], ...more };
    const context = contextOf(design, { outline: { width: 40, height: 40 } }, { constraints });
    expect(rearrangementOf(context, [[0, 0], corner]).penalty.reweigh(SEVERITY)).toBe(isLegal);
  });
});

it("the cost of a move follows the unit in which nets are weighted", () => {
  const { design, spec, outline } = tightDie(1, 16);
  const [plain, light] = [1, 0.001].map((weight) => {
    const weighted = { ...design, nets: design.nets.map((net) => ({ ...net, weight })) };
    return ratesFor(contextOf(weighted, { outline }, spec), 0).moveScale.cost;
  });
  expect(light / plain).toBeCloseTo(0.001, 9);
});
