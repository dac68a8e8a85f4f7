import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AXES, X_AXIS } from "../../src/base/geometry.js";
import { sum } from "../../src/base/numbers.js";
import { randomBelow, randomStream } from "../../src/base/random.js";
import { onGrid } from "../../src/model/on-grid.js";
import { detoursOf } from "../../src/model/layout.js";
import { assignRooms } from "../../src/place/shifters/assign-rooms.js";
import { insertShifters, insertShiftersNearWires } from "../../src/place/shifters/insert.js";
import { placeShifters } from "../../src/place/shifters/place.js";
import { findRooms } from "../../src/place/shifters/rooms.js";
import { makeRoom } from "../../src/place/whitespace/make-room.js";
import { leastDetour } from "../../src/place/whitespace/request.js";
import { contextOf, designOf, forAll, hard, randomDesign, seeds, times } from "../support/designs.js";
import { expectLegal, looseLayout, scatter } from "../support/geometry.js";

const rectsOf = (layout) => [...layout.blocks, ...layout.shifters.values()];
const block = (x, y, width, height) => ({ x, y, width, height, orientation: 0 });

/** Two 10 x 10 blocks side by side, `nets` connections between them, and 3 x 2 shifters, in units of the design. */
function pair(nets, outline?) {
  const design = designOf(
    [hard("a", 10, 10), hard("b", 10, 10)],
    times(nets, () => ["a", "b"]),
  );
  const { unscaled } = contextOf(design, { outline }, { shifter: { width: 3, height: 2 } });
  const layout = {
    die: outline ?? { width: 20, height: 10 },
    blocks: [block(0, 0, 10, 10), block(10, 0, 10, 10)],
    shifters: new Map(),
  };
  return {
    problem: onGrid(unscaled, { scale: 1, origin: { x: 0, y: 0 } }),
    layout,
    wanted: times(nets, (at) => at),
    weights: times(nets, () => 1),
  };
}

describe("rooms", () => {
  it("count whole shifters, not area", () => {
    const rooms = findRooms(
      [block(0, 0, 11, 5)],
      [{ x: 0, y: 0, width: 20, height: 5 }],
      { width: 5, height: 3 },
      X_AXIS,
    );
    expect(rooms).toEqual([{ x: 11, y: 0, width: 9, height: 5, columns: 1, rows: 1 }]);
  });

  it("tile the whitespace exactly", () =>
    forAll(60, seeds, fc.constantFrom(...AXES), (seed, axis) => {
      const random = randomStream(seed, "rooms");
      const die = { width: 60, height: 50 };
      const blocks = scatter(
        times(20, () => ({ width: 1 + randomBelow(random, 9), height: 1 + randomBelow(random, 9) })),
        die,
        random,
      );
      const all = [...blocks, ...findRooms(blocks, [{ x: 0, y: 0, ...die }], { width: 1, height: 1 }, axis)];
      expectLegal(all, die);
      expect(sum(all.map(({ width, height }) => width * height))).toBe(3000);
    }));
});

describe("assigning rooms", () => {
  it("places as many as brute force, at as little detour", () =>
    forAll(80, seeds, (seed) => {
      const random = randomStream(seed, "assign rooms");
      const size = { width: 2, height: 2 };
      const rooms = times(3, (at) => ({
        x: 30 * at,
        y: randomBelow(random, 60),
        width: 4,
        height: 2,
        columns: 1 + randomBelow(random, 2),
        rows: 1,
      }));
      const requests = times(1 + randomBelow(random, 6), (connection) => {
        const [minX, minY] = [randomBelow(random, 60), randomBelow(random, 60)];
        return { connection, weight: 1 + 3 * random(), span: { minX, minY, maxX: minX + 10, maxY: minY + 10 } };
      });
      const costOf = (roomOf) => {
        if (rooms.some((room, at) => roomOf.filter((chosen) => chosen === at).length > room.columns)) return Infinity;
        return sum(
          requests.map((request, at) =>
            rooms[roomOf[at]] ? request.weight * leastDetour(request.span, rooms[roomOf[at]], size) : 1e6,
          ),
        );
      };
      const all = times(4 ** requests.length, (code) => costOf(requests.map((_, at) => (code >> (2 * at)) & 3)));
      expect(costOf(assignRooms(requests, rooms, size, 3))).toBeCloseTo(Math.min(...all), 6);
    }));
});

describe("placing shifters", () => {
  it("fills a room to its true capacity and no further", () => {
    const { problem, layout, wanted, weights } = pair(14, { width: 27, height: 10 });
    const placed = placeShifters(problem, layout, wanted, weights);
    expect(placed.shifters.size).toBe(10);
    expectLegal(rectsOf(placed), placed.die);
  });

  it("pushes blocks apart to put a shifter on its wire", () => {
    const { problem, layout, wanted, weights } = pair(1, { width: 23, height: 10 });
    const placed = placeShifters(problem, layout, wanted, weights);
    expect(sum(detoursOf(problem.connections, placed))).toBe(13);
    const opened = insertShiftersNearWires(problem, layout, { wanted, weights }, () => 0);
    expect(opened.blocks.map(({ x }) => x)).toEqual([0, 13]);
    expect(opened.shifters.get(0)).toEqual({ x: 10, y: 4, width: 3, height: 2 });
  });

  it("grows a free die rather than drop a shifter", () => {
    const { problem, layout, wanted, weights } = pair(23);
    const inserted = insertShifters(problem, layout, { wanted, weights });
    expect(inserted.shifters.size).toBe(23);
    expectLegal(rectsOf(inserted), inserted.die);
    expect(inserted.die.width * inserted.die.height).toBeLessThan(200 + 23 * 6 * 1.3);
  });

  it("stays legal on random layouts, whichever way the room is found", () =>
    forAll(40, seeds, fc.integer({ min: 2, max: 30 }), fc.integer({ min: 1, max: 8 }), (seed, count, width) => {
      const { problem } = contextOf(randomDesign(seed, count), { pins: "offset" }, { shifter: { width, height: 2.3 } });
      const layout = looseLayout(problem, randomStream(seed, "layout"));
      const wanted = problem.connections.map((_, at) => at);
      const pushed = makeRoom(problem, layout, wanted, Infinity);
      expectLegal(rectsOf(pushed), pushed.die);
      const inserted = insertShiftersNearWires(problem, layout, { wanted, weights: wanted.map(() => 1) }, () => 0);
      expect(inserted.shifters.size).toBe(wanted.length);
      expectLegal(rectsOf(inserted), inserted.die);
    }));
});
