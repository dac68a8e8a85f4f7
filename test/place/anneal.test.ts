import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Pressure } from "../../src/place/anneal/pressure.js";
import { COOLING_SCHEDULES } from "../../src/place/anneal/tuning.js";
import { annealerFor, plainLengths } from "../support/annealer.js";
import { forAll, seeds } from "../support/designs.js";
import { expectLegal } from "../support/geometry.js";

/** Sites are 32-bit floats, so they are off by a fraction of a grid unit. */
function expectLengths(found, expected) {
  expect(Math.max(0, ...found.map((length, at) => Math.abs(length - expected[at])))).toBeLessThan(1);
}

describe("the kernel", () => {
  it("packs a tree as the definition of a B*-tree says", () =>
    forAll(30, seeds, fc.integer({ min: 1, max: 50 }), (seed, count) => {
      const { forest, annealer } = annealerFor(seed, count);
      const placement = annealer.placement();
      const [edges, packed] = [[0], []];
      for (const { block, depth } of forest.trees[0].nodes) {
        const { width, height } = placement[block];
        const x = edges[depth - 1];
        const y = Math.max(0, ...packed.filter((r) => r.x < x + width && x < r.x + r.width).map((r) => r.y + r.height));
        expect(placement[block]).toMatchObject({ x, y });
        packed.push({ x, y, width, height });
        edges[depth] = x + width;
      }
      expect(packed).toHaveLength(count);
    }));

  it("keeps, through many moves and undos, the state that a full recomputation gives", () =>
    forAll(
      30,
      seeds,
      fc.integer({ min: 1, max: 70 }),
      fc.constantFrom("center", "offset"),
      fc.constantFrom(15, 1000),
      (seed, count, pins, blocksPerRegion) => {
        const { context, forest, annealer, stage } = annealerFor(seed, count, { pins, blocksPerRegion });
        const snapshot = () => ({
          blocks: annealer.placement(),
          overflow: forest.trees.map((_, region) => annealer.overflow(region)),
        });
        for (const warmth of [30, 3, 0.3]) {
          annealer.anneal(3000, stage(warmth));
          expectLengths(
            context.netlist.nets.map((_, net) => annealer.netLength(net)),
            plainLengths(context, annealer),
          );
          const incremental = snapshot();
          annealer.resize(annealer.die);
          expect(snapshot()).toEqual(incremental);
        }
      },
    ));

  it("calls only legal placements a fit, with every block at least its size", () =>
    forAll(20, seeds, fc.integer({ min: 10, max: 70 }), (seed, count) => {
      const { context, annealer, stage } = annealerFor(seed, count, { blocksPerRegion: 20, room: 1.5 });
      expect(annealer.anneal(30_000, stage(5))).toBe(true);
      const blocks = annealer.bestFit();
      expectLegal(blocks, annealer.die);
      context.problem.design.blocks.forEach((block, at) => {
        expect(blocks[at].width * blocks[at].height).toBeGreaterThan(
          (block.area ?? block.width * block.height) * (1 - 1e-12),
        );
      });
    }));

  it("never raises the cost at zero temperature", () => {
    const { annealer, stage } = annealerFor(5, 40);
    annealer.setPressure(0, 0, 1);
    const costs = [0, 1, 2, 3, 4, 5].map(() => (annealer.anneal(500, stage(0)), annealer.wireCost()));
    costs.slice(1).forEach((cost, at) => expect(cost).toBeLessThanOrEqual(costs[at] * (1 + 1e-6)));
    expect(costs[5]).toBeLessThan(costs[0]);
  });

  it("draws a block to where its field is low", () => {
    const { context, annealer, stage } = annealerFor(2, 30);
    const side = annealer.binsPerSide;
    const dearToTheLeft = Float32Array.from({ length: side * side }, (_, bin) => -1e7 * (bin % side));
    const fields = context.spec.supplies.map((_, level) =>
      level === 1 ? dearToTheLeft : new Float32Array(side * side),
    );
    annealer.setSupplyCosts(fields, (block, level) => (level === Number(block === 0) ? 0 : Infinity));
    annealer.anneal(30_000, stage(3));
    const [{ x, width }] = annealer.placement();
    expect(x + width / 2).toBeGreaterThan(0.75 * annealer.die.width);
  });

  it("gives a block the supply that is cheapest where it lies, with the cost of changing", () => {
    const { context, annealer, stage } = annealerFor(2, 30);
    const side = annealer.binsPerSide;
    const isOnTheLeft = (bin) => bin % side < side / 2;
    const fields = context.spec.supplies.map((_, level) =>
      Float32Array.from({ length: side * side }, (__, bin) => (level === Number(isOnTheLeft(bin)) ? 0 : 2)),
    );
    // Odd blocks would lose more by leaving the highest supply than any place gains them.
    annealer.setSupplyCosts(fields, (block, level) => (level > 0 && block % 2 === 1 ? 3 : 0));
    annealer.anneal(2000, stage(3));
    const levels = annealer.levels();
    const shares = annealer.placement().map(({ x, width }) => (x + width / 2) / annealer.die.width);
    const clear = [...shares.keys()].filter((block) => Math.abs(shares[block] - 0.5) > 0.1);
    expect(clear.map((block) => levels[block])).toEqual(
      clear.map((block) => Number(block % 2 === 0 && shares[block] < 0.5)),
    );
    expect(new Set(levels).size).toBe(2);
  });

  it("keeps no move that the host refuses", () => {
    const { annealer, stage } = annealerFor(7, 30);
    const before = annealer.placement();
    let asked = 0;
    annealer.host = { wireChanged: () => undefined, confirm: () => ++asked < 0 };
    annealer.anneal(5000, stage(10));
    expect(asked).toBeGreaterThan(100);
    expect(annealer.placement()).toEqual(before);
  });
});

describe("pressure", () => {
  function pressed(overflow) {
    const set = [];
    const die = { width: 100, height: 100 };
    const annealer = { die, overflow: () => overflow, setPressure: (_, weight, heat) => set.push({ weight, heat }) };
    const pressure = new Pressure(
      annealer,
      { die, trees: [{}], regionsOn: () => [die] },
      { length: 1, cost: 1 },
      COOLING_SCHEDULES.fitEarly,
    );
    for (let batch = 0; batch < 50; batch++) pressure.adjust(batch / 100, 1 / 100);
    return set;
  }

  it("hardens the walls of a region that overflows, and then heats it", () => {
    const set = pressed(5000);
    expect(set[5]).toEqual({ weight: expect.toSatisfy((weight) => weight > 2 * set[0].weight), heat: 1 });
    expect(set.at(-1).heat).toBeGreaterThan(5);
  });

  it("softens those of a region that fits", () => {
    const set = pressed(0);
    expect(set[10]).toEqual({ weight: expect.toSatisfy((weight) => weight < set[0].weight / 2), heat: 1 });
  });
});
