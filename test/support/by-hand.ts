// Floorplans that are written out in a test, with no planning, and a way to test one rule of a verifier.
import { expect, it } from "vitest";
import { verify } from "../../src/check/verify.js";
import { designOf, hard } from "./designs.js";

/** Tests a rule from both sides. `judge` must find nothing at `legal`, and exactly what `says` lists at `illegal`. */
export function rule(name, { judge, legal, illegal, says }) {
  it(name, async () => {
    expect(await judge(legal)).toEqual([]);
    expect(await judge(illegal)).toEqual([says].flat());
  });
}

/** The violations as `check` prints them. */
export const printed = (violations) => [...violations].map(({ kind, message }) => `${kind}: ${message}`);

/** For results whose metrics the test has not worked out. */
export const apartFromMetrics = ({ violations }) =>
  printed(violations).filter((line) => !line.includes(" is given as "));

export const rect = (x, y, width, height) => ({ x, y, width, height });

/** A block of 10 x 10 on 1.2 V. In `more`, `traits` go to the design's block and `figures` to the spec's. */
export const block = (name, x, y, more = {}) => ({
  name,
  ...rect(x, y, 10, 10),
  orientation: "N",
  supply: 1.2,
  ...more,
});

export const shifter = (net, driver, sink, x, y, more = {}) => ({ net, driver, sink, ...rect(x, y, 2, 2), ...more });

export const SHIFTER = { width: 2, height: 2, delay: [0, 3, 5], power: [0, 1, 2] };

/**
 * A design, a spec and a floorplan on a die of 100 x 100. On 1.2, 1 and 0.8 V, a block takes 10, 20 and 30 units of time,
 * and 9, 4 and 1 of power. Wires take no time. Keys that are not named here go into the floorplan.
 */
export function chipOf({ blocks, nets = [], terminals = [], design = {}, spec = {}, constraints, ...floorplan }) {
  const supplies = [1.2, 1, 0.8];
  const unturned = ({ name, width, height, orientation }) =>
    /[WE]/.test(orientation) ? hard(name, height, width) : hard(name, width, height);
  const designed = blocks.map((placed) => ({ ...unturned(placed), ...placed.traits }));
  return {
    design: { ...designOf(designed, nets, terminals), ...design },
    spec: {
      supplies,
      cycleTime: 1000,
      wireDelay: 0,
      shifter: SHIFTER,
      untimedNets: [],
      registered: [],
      blocks: new Map(blocks.map(({ name, figures }) => [name, { delay: [10, 20, 30], power: [9, 4, 1], ...figures }])),
      synthetic: [],
      constraints,
      ...spec,
    },
    floorplan: {
      cycleTime: 1000,
      supplies,
      pads: "fixed",
      pins: "center",
      die: { width: 100, height: 100 },
      blocks,
      shifters: [],
      metrics: {},
      ...floorplan,
    },
  };
}

export function verdictOn(parts, skew) {
  const { design, spec, floorplan } = chipOf(parts);
  return verify(design, spec, floorplan, skew);
}

export const faultsIn = (parts, skew) => apartFromMetrics(verdictOn(parts, skew));

/** The same chip with its metrics filled in, so that it can be exported. It must be legal. */
export function measured({ design, spec, floorplan }) {
  const verdict = verify(design, spec, floorplan);
  expect(apartFromMetrics(verdict)).toEqual([]);
  return { design, spec, floorplan: { ...floorplan, metrics: verdict.metrics } };
}
