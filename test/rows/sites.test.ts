import { describe, expect, it } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { BLOCKED, wirelengthOf } from "../../src/rows/cells.js";
import { RowAnnealer } from "../../src/rows/detail.js";
import { legaliseRows } from "../../src/rows/legalise.js";
import { closeSingleGaps } from "../../src/rows/single-gaps.js";
import { forAll, seeds, times } from "../support/designs.js";

const SITE = { width: 1, height: 4 };
const ROWS = 10;
const SITES = 60;

/** Three classes side by side, a gap after the first, and a macro in the second. */
function coreWithZones() {
  const classAt = (row, site) => {
    if ((site >= 18 && site < 22) || (row >= 3 && row < 6 && site >= 28 && site < 35)) return BLOCKED;
    return site < 18 ? 0 : site < 44 ? 1 : 2;
  };
  const classes = Uint8Array.from(times(ROWS * SITES, (at) => classAt(Math.floor(at / SITES), at % SITES)));
  return { rowCount: ROWS, sites: SITES, classes };
}

function randomCells(seed, count = 75) {
  const random = randomStream(seed, "cells");
  const below = (limit) => Math.floor(limit * random());
  const cells = {
    site: SITE,
    widths: Int32Array.from(times(count, () => 2 + below(4))),
    heights: Uint8Array.from(times(count, (at) => (at < 6 ? 2 : 1))),
    classes: Uint8Array.from(times(count, (at) => at % 3)),
    nets: times(count, (at) => [at, (at + 1 + below(count - 1)) % count]),
    rowGroup: 2,
  };
  return { cells, random, centres: times(count, () => ({ x: SITES * random(), y: ROWS * SITE.height * random() })) };
}

/** By row and site: the cell on it. It fails if a cell is on another's site, or on one of another class. */
function owners(cells, core, { row, site }) {
  const grid = times(ROWS, () => times(SITES, () => undefined));
  cells.widths.forEach((width, cell) => {
    expect(row[cell] % cells.heights[cell]).toBe(0);
    expect(site[cell] + width).toBeLessThanOrEqual(SITES);
    for (let y = row[cell]; y < row[cell] + cells.heights[cell]; y++) {
      for (let x = site[cell]; x < site[cell] + width; x++) {
        if (grid[y][x] !== undefined || core.classes[y * SITES + x] !== cells.classes[cell])
          expect.fail(`cell ${cell} at ${x}, ${y}`);
        grid[y][x] = cell;
      }
    }
  });
  return grid;
}

const centresOf = ({ widths, heights }, { row, site }) =>
  Array.from(widths, (width, cell) => ({
    x: site[cell] + width / 2,
    y: (row[cell] + heights[cell] / 2) * SITE.height,
  }));

describe("cells on sites of several classes", () => {
  const core = coreWithZones();

  it("stay on their own through legalising and annealing", () =>
    forAll(10, seeds, (seed) => {
      const { cells, centres, random } = randomCells(seed);
      const positions = legaliseRows(cells, core, centres);
      owners(cells, core, positions);
      const before = wirelengthOf(cells, positions);
      new RowAnnealer(cells, core, positions, random).anneal(20_000, 1, 5);
      owners(cells, core, positions);
      expect(wirelengthOf(cells, positions)).toBeLessThan(before);
    }));

  it("keep their places if they are settled, and their rows when others join them", () =>
    forAll(10, seeds, (seed) => {
      const { cells, centres, random } = randomCells(seed);
      const positions = legaliseRows(cells, core, centres);
      new RowAnnealer(cells, core, positions, random).anneal(5000, 1, 5);
      const settled = centresOf(cells, positions);
      expect(legaliseRows(cells, core, settled, () => true)).toEqual(positions);
      const crowded = settled.map((centre, cell) => (cell >= 69 ? settled[cell % 3] : centre));
      const after = legaliseRows(cells, core, crowded, (cell) => cell < 69);
      owners(cells, core, after);
      expect(after.row.slice(0, 69)).toEqual(positions.row.slice(0, 69));
    }));

  it("are drawn to pads, the more strongly the heavier their nets are", () => {
    const one = { widths: Int32Array.of(2), heights: Uint8Array.of(1), classes: Uint8Array.of(0) };
    const pads = [0, 40].map((y) => ({ x: 9, y, width: 0, height: 0 }));
    const rowWith = (netWeights) => {
      const cells = { ...one, site: SITE, rowGroup: 2, nets: [[0], [0]], pads, netWeights };
      const positions = legaliseRows(cells, core, [{ x: 9, y: 20 }]);
      new RowAnnealer(cells, core, positions, randomStream(1, "pads")).anneal(2000, 0, 3);
      return positions.row[0];
    };
    expect([rowWith([3, 1]), rowWith([1, 3])]).toEqual([0, ROWS - 1]);
  });

  it("leave no gap of one site, but where they say so", () =>
    forAll(20, seeds, (seed) => {
      const { cells, centres } = randomCells(seed);
      const positions = legaliseRows(cells, core, centres);
      const caught = closeSingleGaps(cells, core, positions);
      const isGap = (row, at) => row[at] === undefined && row[at - 1] !== undefined && row[at + 1] !== undefined;
      const gaps = owners(cells, core, positions).flatMap((row) =>
        row.flatMap((_, at) => (isGap(row, at) ? [[row[at - 1], row[at + 1]]] : [])),
      );
      const withinAClass = gaps.filter(([a, b]) => cells.classes[a] === cells.classes[b]);
      expect(withinAClass.filter((pair) => !pair.every((cell) => caught.includes(cell)))).toEqual([]);
      expect(withinAClass.filter((pair) => pair.every((cell) => cells.heights[cell] === 1))).toEqual([]);
    }));
});
