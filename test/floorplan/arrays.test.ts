// Meshes of equal blocks, whose best floorplan is the plain grid.
import { describe, expect, it } from "vitest";
import { randomStream, shuffled } from "../../src/base/random.js";
import { designOf, hard, times } from "../support/designs.js";
import { planned } from "../support/plans.js";

const PLAIN = { supplies: [1.5], cycleTime: 1e9, effort: "quick" };

/** The blocks are shuffled. `across` and `up` count the nets along each axis. */
function mesh(columns, rows, width, height, others = []) {
  const names = times(columns * rows, (at) => `b${at}`);
  const across = names.flatMap((name, at) => (at % columns > 0 ? [[names[at - 1], name]] : []));
  const up = names.slice(columns).map((name, at) => [names[at], name]);
  const blocks = shuffled(names, randomStream(1, "mesh")).map((name) => hard(name, width, height));
  const design = designOf([...blocks, ...others], [...across, ...up, ...others.map(({ name }) => ["b0", name])]);
  return { design, names, across: across.length, up: up.length };
}

const hpwlOf = async (design, given, options) =>
  (await planned(design, given, { ...PLAIN, ...options })).floorplan.metrics.hpwl;

describe("a mesh", () => {
  it.each([
    [8, 8, { whitespace: 0.1 }],
    [16, 4, {}],
    [16, 4, { outline: { width: 44, height: 170 } }],
    [19, 13, {}],
  ])("of %i x %i becomes the plain grid with %j", async (columns, rows, options) => {
    const { design, across, up } = mesh(columns, rows, 10, 10);
    expect(await hpwlOf(design, {}, options)).toBeCloseTo(10 * (across + up));
  });

  it("shares its halos and has its pins face each other", async () => {
    const { design, names, across, up } = mesh(6, 6, 10, 10);
    const nets = design.nets.map((net, at) => ({
      ...net,
      pins: net.pins.map((pin, end) => ({ ...pin, [at < across ? "dx" : "dy"]: 0.5 - end })),
    }));
    const constraints = {
      halos: names.map((block) => ({ block, left: 2, right: 2, bottom: 2, top: 2 })),
      upright: names,
    };
    const options = { pins: "offset", outline: { width: 74, height: 74 } };
    expect(await hpwlOf({ ...design, nets }, { constraints }, options)).toBeCloseTo(2 * (across + up));
  });

  it("keeps its order beside other blocks", async () => {
    const { design, across, up } = mesh(9, 9, 10, 10, [hard("cache", 14, 30), hard("port", 6, 12)]);
    expect(await hpwlOf(design, {}, { whitespace: 0.4 })).toBeLessThan(1.05 * 10 * (across + up));
  });
});
