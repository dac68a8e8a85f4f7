import { describe, expect, it } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { placeAnalytically } from "../../src/place/global/analytical.js";
import { contextOf, designOf, hard, times } from "../support/designs.js";

describe("analytical placement", () => {
  it("unfolds a shuffled mesh: its wires end near their least, and its blocks spread", () => {
    const [side, random] = [10, randomStream(1, "mesh")];
    const names = times(side * side, (at) => `b${at}`);
    const corners = [0, side - 1, side * (side - 1), side * side - 1];
    const nets = names.flatMap((name, at) => [
      ...(at % side > 0 ? [[name, names[at - 1]]] : []),
      ...(at >= side ? [[name, names[at - side]]] : []),
      ...(corners.includes(at) ? [[name, `p${at}`]] : []),
    ]);
    const pads = corners.map((at) => ({ name: `p${at}`, position: { x: at % side, y: Math.floor(at / side) } }));
    const shuffled = names.map((name) => [random(), name]).sort(([a], [b]) => a - b);
    const { problem, netlist, scale } = contextOf(
      designOf(
        shuffled.map(([, name]) => hard(name, 10, 10)),
        nets,
        pads,
      ),
    );
    const die = { width: 105 * scale, height: 105 * scale };
    const { centres, wirelength } = placeAnalytically(
      { ...problem, blocks: problem.design.blocks },
      netlist,
      die,
      500,
      random,
    );
    // As a mesh, every net is one block long.
    expect(wirelength / scale).toBeLessThan(1.3 * 10 * nets.length);
    const quarters = times(4, (at) =>
      centres.filter(({ x, y }) => Number(x > die.width / 2) + 2 * Number(y > die.height / 2) === at),
    );
    expect(Math.min(...quarters.map(({ length }) => length))).toBeGreaterThan(19);
  });
});
