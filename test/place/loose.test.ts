// Loose annealing, judged by plain measures of what it returns.
import { describe, expect, it } from "vitest";
import { plantedDesign } from "../../scripts/bench/planted.js";
import { areaOf, contains, intersection } from "../../src/base/geometry.js";
import { sum } from "../../src/base/numbers.js";
import { randomStream } from "../../src/base/random.js";
import { placeGlobally } from "../../src/floorplan/search/place-globally.js";
import { quickRun } from "../../src/floorplan/setup/run.js";
import { LooseAnnealer } from "../../src/place/anneal/loose-annealer.js";
import { plainLengths } from "../support/annealer.js";
import { contextOf } from "../support/designs.js";

const ROUNDS = 30;

async function annealed(count, options, constraints, movesPerBlock) {
  const { design, hpwl } = plantedDesign(count, 1);
  const context = contextOf(design, { supplies: [1.5], cycleTime: 1e9, ...options }, { constraints });
  const random = randomStream(1, "loose");
  const { centres, packingArea: die, netlist, rates } = placeGlobally(quickRun(context, random));
  const annealer = new LooseAnnealer(context.problem, netlist, { die, centres }, random, 1);
  netlist.nets.forEach((net, at) => annealer.setNetWeight(at, rates.wire * net.count));
  const first = annealer.placement();
  for (let round = 0; round < ROUNDS; round++)
    annealer.annealLoose(movesPerBlock / ROUNDS, round / ROUNDS, rates.moveScale, random);
  await annealer.close();
  return { context, annealer, die, first, blocks: annealer.placement(), hpwl };
}

const sharedArea = (rects) => sum(rects.flatMap((a, at) => rects.slice(0, at).map((b) => areaOf(intersection(a, b)))));

describe("loose annealing", () => {
  it("removes nearly all overlap in lanes, with wires near those of the known floorplan", async () => {
    const { context, annealer, die, first, blocks, hpwl } = await annealed(400, { whitespace: 0.15 }, {}, 1500);
    expect(sharedArea(blocks)).toBeLessThan(0.01 * sharedArea(first));
    expect(annealer.overlap()).toBeCloseTo(sharedArea(blocks), -1);
    expect(blocks.every((block) => contains(die, block))).toBe(true);
    const lengths = plainLengths(context, annealer);
    lengths.forEach((length, net) => expect(annealer.netLength(net)).toBeCloseTo(length, 0));
    const total = sum(context.netlist.nets.map(({ count }, net) => count * lengths[net]));
    expect(total / context.scale).toBeLessThan(1.16 * hpwl);
  });

  it("keeps off keep-outs and fixed blocks, and turns no upright block", async () => {
    const upright = ["b1", "b2", "b3", "b4", "b5", "b6", "b7", "b8"];
    const constraints = {
      keepOuts: [{ x: 300, y: 300, width: 250, height: 250 }],
      fixed: [{ block: "b0", x: 600, y: 100 }],
      upright,
    };
    const { context, first, blocks } = await annealed(60, { whitespace: 0.5 }, constraints, 1500);
    const { obstacles, fixed, design } = context.problem;
    const overlapOf = (rects) => sharedArea([...obstacles, ...rects.filter((_, at) => !fixed[at])]);
    expect(overlapOf(blocks)).toBeLessThan(0.01 * overlapOf(first));
    const held = blocks.filter((_, at) => upright.includes(design.blocks[at].name));
    expect(held.map(({ orientation }) => orientation % 2)).toEqual(upright.map(() => 0));
  });
});
