import fc from "fast-check";
import { expect, it } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { SiteGrid } from "../../src/chip/site-grid.js";
import { slicingsOf, tilesOf } from "../../src/chip/slicing.js";
import { forAll, seeds, times } from "../support/designs.js";

const SITE = { width: 0.5, height: 2 };
const floorWith = (cutOuts) => ({
  origin: { x: 1, y: 2 },
  rowCount: 120,
  sites: 500,
  cutOuts,
  obstacles: [],
  fixed: new Map(),
  isFirstRowFlipped: false,
});
const leaves = (areas) => areas.map((area, corner) => ({ corner, area }));

it("lists each slicing once", () => {
  // There are 1, 2, 6 and 22 slicing floorplans of one to four rooms, which are the Schröder numbers.
  const counts = times(4, (at) => slicingsOf(leaves(times(at + 1, () => 1))).length);
  expect(counts).toEqual([1, 2 * 2, 6 * 6, 22 * 24]);
});

it("cuts tiles that keep their gaps, begin on upright rows, and are equally full beside a macro", () =>
  forAll(40, seeds, fc.integer({ min: 2, max: 4 }), (seed, count) => {
    const random = randomStream(seed, "slicing");
    const grid = new SiteGrid(floorWith([{ x: 100 * random(), y: 100 * random(), width: 60, height: 50 }]), SITE);
    const all = slicingsOf(leaves(times(count, () => 4000 * (1 + random()))));
    const tiles = tilesOf(all[Math.floor(all.length * random())], grid);
    const rects = tiles.map(({ patch }) => grid.rectOf(patch));
    const gap = (a, b) =>
      Math.max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height);
    rects.forEach((a, at) =>
      rects.slice(0, at).forEach((b) => expect(gap(a, b)).toBeGreaterThanOrEqual(2 * SITE.height)),
    );
    expect(tiles.map(({ patch }) => patch.y % 2)).toEqual(times(count, () => 0));
    const fills = tiles.map(({ area, patch }) => area / grid.freeArea(patch));
    expect(Math.max(...fills) / Math.min(...fills)).toBeLessThan(1.2);
  }));

it("gives no tiles where one would be too narrow for a power grid", () => {
  const grid = new SiteGrid({ ...floorWith([]), rowCount: 13, sites: 50 }, SITE);
  expect(slicingsOf(leaves([1, 1])).map((slicing) => tilesOf(slicing, grid))).toEqual(times(4, () => undefined));
});
