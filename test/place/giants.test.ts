import { describe, expect, it } from "vitest";
import { areaOf } from "../../src/base/geometry.js";
import { sum } from "../../src/base/numbers.js";
import { buildForest, wholeDie } from "../../src/place/global/forest.js";
import { contextOf, designOf, hard, times } from "../support/designs.js";

/** 144 small blocks on a lattice, and one more that wants to be near this point, in shares of the die. */
function forestWith(width, height, [x, y]) {
  const design = designOf([hard("big", width, height), ...times(144, (at) => hard(`b${at}`, 10, 10))]);
  const { problem } = contextOf(design, { whitespace: 0.2 });
  const {
    outline: die,
    design: { blocks },
  } = problem;
  const shares = [[x, y], ...times(144, (at) => [((at % 12) + 0.5) / 12, (Math.floor(at / 12) + 0.5) / 12])];
  const centres = shares.map(([across, up]) => ({ x: across * die.width, y: up * die.height }));
  const forest = buildForest({ ...problem, blocks, centres }, wholeDie([...blocks.keys()]), die, 70);
  const home = forest.trees.findIndex(({ nodes }) => nodes.some(({ block }) => block === 0));
  return { forest, die, blocks, home };
}

describe("a block that takes a large part of the die", () => {
  it.each([
    [0.3, 0.4],
    [0.6, 0.4],
    [0.4, 0.7],
  ])("gets a region of just its size in the corner nearest to (%d, %d), and keeps it", (x, y) => {
    const { forest, die, blocks, home } = forestWith(120, 100, [x, y]);
    forest.balance(forest.trees.map((_, tree) => 1 + tree));
    const region = forest.regionsOn(die)[home];
    expect(forest.trees[home].nodes).toHaveLength(1);
    expect(areaOf(region)).toBe(areaOf(blocks[0]));
    expect(region).toMatchObject({
      x: x < 0.5 ? 0 : die.width - region.width,
      y: y < 0.5 ? 0 : die.height - region.height,
    });
  });

  it("leaves every other block one region, with room for it", () => {
    const { forest, die, blocks } = forestWith(120, 100, [0.3, 0.4]);
    const members = forest.trees.map(({ nodes }) => nodes.map(({ block }) => block));
    expect(members.flat().sort((a, b) => a - b)).toEqual([...blocks.keys()]);
    forest.regionsOn(die).forEach((region, at) => {
      expect(sum(members[at].map((block) => areaOf(blocks[block])))).toBeLessThanOrEqual(areaOf(region));
    });
  });

  it("shares a tree if it is smaller", () => {
    const { forest, home } = forestWith(40, 40, [0.3, 0.4]);
    expect(forest.trees[home].nodes.length).toBeGreaterThan(1);
  });
});
