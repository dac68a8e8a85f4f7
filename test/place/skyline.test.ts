import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { packOnSkyline } from "../../src/place/free/skyline.js";
import { forAll, times } from "../support/designs.js";

/** Rectangles of whole sizes, strewn evenly over a square with this whitespace. They overlap and stick out. */
function strewn(seed, columns, whitespace) {
  const random = randomStream(seed, "skyline");
  const length = () => 5 + Math.floor(20 * random());
  const sizes = times(columns ** 2, () => ({ width: length(), height: length() }));
  const side = Math.ceil(Math.sqrt((1 + whitespace) * sizes.reduce((sum, size) => sum + size.width * size.height, 0)));
  const start = (cell) => Math.floor((cell * side) / columns);
  const rects = sizes.map((size, at) => ({
    x: 7 + start(at % columns),
    y: 3 + start(Math.floor(at / columns)),
    ...size,
  }));
  return { rects, area: { x: 7, y: 3, width: side, height: side } };
}

const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const isInside = (a, b) =>
  a.x >= b.x && a.y >= b.y && a.x + a.width <= b.x + b.width && a.y + a.height <= b.y + b.height;

describe("packing on a skyline", () => {
  it("leaves no overlap, stays inside, and keeps sizes and neighbourhoods", () =>
    forAll(5, fc.nat(), (seed) => {
      const { rects, area } = strewn(seed, 20, 0.15);
      const packed = packOnSkyline(rects, area);
      expect(packed.map(({ width, height }) => [width, height])).toEqual(
        rects.map(({ width, height }) => [width, height]),
      );
      expect(packed.filter((rect) => !isInside(rect, area))).toEqual([]);
      expect(packed.filter((rect, at) => packed.slice(0, at).some((other) => overlap(rect, other)))).toEqual([]);
      // At random places they would have moved by two thirds of the side.
      const moves = packed.map(({ x, y }, at) => Math.abs(x - rects[at].x) + Math.abs(y - rects[at].y));
      expect(moves.reduce((a, b) => a + b) / moves.length).toBeLessThan(0.25 * area.width);
    }));

  it("leaves a huge rectangle at the top, where it was", () => {
    const { rects, area } = strewn(2, 12, 0.3);
    const huge = { x: area.x, y: area.y + area.height, width: area.width - 30, height: area.height };
    const packed = packOnSkyline([huge, ...rects], { ...area, height: 2 * area.height });
    expect(packed[0].y).toBeGreaterThan(area.height / 2);
    expect(packed.filter((rect, at) => packed.slice(0, at).some((other) => overlap(rect, other)))).toEqual([]);
  });

  it("says so when they do not fit", () => {
    const { rects, area } = strewn(1, 6, -0.05);
    expect(packOnSkyline(rects, area)).toBeUndefined();
    expect(packOnSkyline([{ ...area, width: area.width + 1, height: 1 }], area)).toBeUndefined();
  });
});
