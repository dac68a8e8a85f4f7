// An annealer on a random design, and a plain measure of its nets.
import { randomStream } from "../../src/base/random.js";
import { pinPosition } from "../../src/model/layout.js";
import { padBoxOn } from "../../src/model/netlist.js";
import { meanBlockSide } from "../../src/model/problem.js";
import { Annealer } from "../../src/place/anneal/annealer.js";
import { placeAnalytically } from "../../src/place/global/analytical.js";
import { wholeDie, buildForest } from "../../src/place/global/forest.js";
import { contextOf, randomDesign } from "./designs.js";

export function annealerFor(seed, count, { pins = "offset", blocksPerRegion = 1000, room = 1.3 } = {}) {
  const random = randomStream(seed, "kernel");
  const context = contextOf(randomDesign(seed, count), { pins });
  const { problem, netlist } = context;
  const { blocks } = problem.design;
  const side = Math.ceil(room * problem.side);
  const die = { width: side, height: side };
  const { centres } = placeAnalytically({ ...problem, blocks }, netlist, die, 50, random);
  const forest = buildForest({ ...problem, blocks, centres }, wholeDie([...blocks.keys()]), die, blocksPerRegion);
  const annealer = new Annealer(problem, netlist, forest, random);
  const length = meanBlockSide(problem);
  netlist.nets.forEach((net, at) => annealer.setNetWeight(at, net.count));
  forest.trees.forEach((_, region) => annealer.setPressure(region, 200 / length, 1));
  const stage = (warmth) => ({ temperature: warmth * length, reach: 5 * length, screeningMargin: length });
  return { context, forest, annealer, stage };
}

export function plainLengths({ netlist }, annealer) {
  const blocks = annealer.placement();
  return netlist.nets.map((net) => {
    const pads = padBoxOn(netlist, net, annealer.die);
    const points = net.pins.map((pin) => pinPosition(blocks, pin));
    if (pads) points.push(pads, { x: pads.x + pads.width, y: pads.y + pads.height });
    const spread = (axis) => Math.max(...points.map((p) => p[axis])) - Math.min(...points.map((p) => p[axis]));
    return spread("x") + spread("y");
  });
}
