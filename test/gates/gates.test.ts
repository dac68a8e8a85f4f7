import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { circuitOf } from "../../src/check/gates/circuit.js";
import { gatePower } from "../../src/check/gates/power.js";
import { Signals } from "../../src/check/gates/signals.js";
import { GatePaths } from "../../src/check/gates/timing.js";
import { gateGraph } from "../../src/gates/graph.js";
import { expand } from "../../src/gates/group/expansion.js";
import { powerIn, totalEnergy } from "../../src/gates/power.js";
import { GateTimer } from "../../src/gates/timer.js";
import { MinCut } from "../../src/solvers/min-cut.js";
import { forAll, seeds, times } from "../support/designs.js";
import { PORT_SDC, randomNetlist, readGates, readMac } from "../support/gates.js";

describe("the timer of gates", () => {
  it("agrees with the verifier's after each change of supplies", () =>
    forAll(12, seeds, fc.boolean(), async (seed, latches) => {
      const sdc = `${PORT_SDC}set_multicycle_path 2 -from [get_cells r1]\nset_false_path -to [get_cells r3]\nset_clock_transition 25 clk`;
      const { gates } = (await readGates(randomNetlist(seed, 40, { latches }), sdc, { blocks: 1 })).design;
      const [random, timer] = [randomStream(seed, "corners"), new GateTimer(gateGraph(gates))];
      const corners = gates.instances.map(() => 0);
      timer.wireDelay.fill(3);
      for (let change = 0; change < 4; change++) {
        corners.forEach((_, at) =>
          timer.delays.setCorner(at, (corners[at] = random() < 0.3 ? Math.floor(3 * random()) : corners[at])),
        );
        const signals = new Signals(circuitOf(gates), ({ index }) => corners[index]);
        expect(timer.shortestPeriod()).toBeCloseTo(new GatePaths(signals, () => 3).shortestPeriod(), 5);
        expect(powerIn(totalEnergy(timer.delays), 900)).toBeCloseTo(gatePower(signals, 900), 10);
      }
    }));

  it("counts the power of one gate as by hand", async () => {
    const text = "module top (input a, output z); INV g (.A(a), .Y(z)); endmodule";
    const powerBy = async (internalPower) => {
      const { gates } = (await readGates(text, "set_load 0.01 [get_ports z]", { activity: 0.2, internalPower })).design;
      return gates.blocks[0].energy[0];
    };
    // A toggle charges 10 fF to 1.2 V half of the time, and each edge takes 0.8 fJ inside.
    expect(await powerBy("liberty")).toBeCloseTo(0.2 * (0.01 * 1.44 * 0.5 + 0.0008), 12);
    expect(await powerBy("opensta")).toBeCloseTo(0.2 * (0.01 * 1.44 * 0.5 + 0.0016), 12);
  });
});

const subsets = (count) => times(2 ** count, (bits) => times(count, (at) => (bits >> at) & 1));

it("finds the minimum cut that brute force does", () =>
  forAll(60, seeds, (seed) => {
    const [random, cut] = [randomStream(seed, "cut"), new MinCut(7)];
    const nodes = [...times(7, (at) => at), cut.source, cut.sink];
    const arcs = times(24, () => [
      nodes[Math.floor(8 * random())],
      nodes.toSpliced(7, 1)[Math.floor(8 * random())],
      1 + Math.floor(9 * random()),
    ]);
    for (const arc of arcs) cut.addArc(...arc);
    const costOf = (sides) => {
      const sideOf = (node) => (node === cut.source ? 0 : node === cut.sink ? 1 : sides[node]);
      return arcs.reduce((cost, [from, to, capacity]) => cost + (sideOf(from) < sideOf(to) ? capacity : 0), 0);
    };
    expect(costOf(cut.solve())).toBe(Math.min(...subsets(7).map(costOf)));
  }));

it("expands to the best choice when the wires between clusters cost too", () =>
  forAll(80, seeds, (seed) => {
    const random = randomStream(seed, "links");
    const own = times(7, () => (random() < 0.2 ? Infinity : 6 * random() - 3));
    const links = times(9, (at) => {
      const [ifOnlyA, ifOnlyB] = times(2, () => 4 * random() - 1);
      const b = (at + 1 + Math.floor(6 * random())) % 7;
      return { a: at % 7, b, ifOnlyA, ifOnlyB, ifBoth: ifOnlyA + ifOnlyB - 3 * random() };
    });
    const costOf = (moves) =>
      own.reduce((cost, change, at) => cost + (moves[at] ? change : 0), 0) +
      links.reduce(
        (cost, link) => cost + [0, link.ifOnlyA, link.ifOnlyB, link.ifBoth][moves[link.a] + 2 * moves[link.b]],
        0,
      );
    const corners = new Uint8Array(7);
    expand(corners, 1, (cluster) => own[cluster], [], links);
    expect(costOf(corners)).toBeCloseTo(Math.min(...subsets(7).map(costOf)), 9);
  }));

it("expands to the best choice between two supplies, and never loses among three", () =>
  forAll(80, seeds, fc.constantFrom(2, 3), (seed, cornerCount) => {
    const random = randomStream(seed, "expansion");
    const below = (count) => Math.floor(count * random());
    const own = times(7, () => times(cornerCount, () => 6 * random()));
    const crossings = times(8, () => {
      const driver = below(7);
      return { driver, sinks: [...new Set(times(2, () => (driver + 1 + below(6)) % 7))], price: [0, 1.5, 2] };
    });
    const costOf = (corners) =>
      own.reduce((cost, figures, at) => cost + figures[corners[at]], 0) +
      crossings.reduce(
        (cost, { driver, sinks, price }) =>
          cost +
          price[corners[driver]] *
            new Set(sinks.map((sink) => corners[sink]).filter((corner) => corner < corners[driver])).size,
        0,
      );
    const corners = Uint8Array.from(own, () => (cornerCount === 2 ? 0 : below(3)));
    const [before, target] = [costOf(corners), cornerCount === 2 ? 1 : below(3)];
    expand(corners, target, (at) => own[at][target] - own[at][corners[at]], crossings);
    if (cornerCount === 2) expect(costOf(corners)).toBeCloseTo(Math.min(...subsets(7).map(costOf)), 9);
    expect(costOf(corners)).toBeLessThanOrEqual(before + 1e-9);
  }));

describe("grouping", () => {
  it("makes as many blocks as are asked for, of a flat netlist too, each filled as asked", async () => {
    const { design } = await readGates(randomNetlist(1, 300), PORT_SDC, { blocks: 12, utilisation: 0.6 });
    expect(design.blocks).toHaveLength(12);
    const areas = design.blocks.map(() => 0);
    design.cells.blockOf.forEach((block, at) => (areas[block] += design.gates.cells[design.gates.typeOf[at]][0].area));
    design.blocks.forEach(({ area }, block) => expect(areas[block] / area).toBeCloseTo(0.6, 9));
  });

  it("parts the relaxed cells of the critical module from its slow ones", async () => {
    const { gates } = (await readMac({ blocks: 12 })).design;
    const hints = gates.instances.flatMap((name, at) =>
      name.startsWith("mul/") ? gates.blocks[gates.blockOf[at]].hint : [],
    );
    expect(new Set(hints).size).toBeGreaterThan(1);
  });
});
