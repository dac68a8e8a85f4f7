import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { randomBelow, randomStream } from "../../src/base/random.js";
import { atLeast, DifferenceProgram } from "../../src/solvers/difference-program.js";
import { NetworkSimplex } from "../../src/solvers/network-simplex.js";
import { IN_TREE } from "../../src/solvers/network.js";
import { NONE } from "../../src/solvers/spanning-tree.js";
import { forAll, seeds, times } from "../support/designs.js";
import { minimise } from "../support/glpk.js";

/** Small whole numbers make ties and degenerate pivots; fractions test the tolerances. */
function randomArcs(random, nodeCount, arcCount, whole) {
  const number = (limit) => (whole ? randomBelow(random, limit) : limit * random());
  return times(arcCount, () => {
    const from = randomBelow(random, nodeCount);
    const to = (from + 1 + randomBelow(random, nodeCount - 1)) % nodeCount;
    return { from, to, capacity: number(6), cost: number(13) - 6 };
  });
}

/** A feasible flow with potentials that meet complementary slackness is optimal. */
function expectCertificate({ flow, potential }, nodeCount, arcs) {
  const balance = new Float64Array(nodeCount);
  const faults = arcs.filter(({ from, to, capacity, cost }, at) => {
    balance[from] -= flow[at];
    balance[to] += flow[at];
    const reduced = cost + potential[from] - potential[to];
    const isFeasible = flow[at] > -1e-9 && flow[at] < capacity + 1e-9;
    return !isFeasible || (reduced > 1e-7 && flow[at] > 1e-9) || (reduced < -1e-7 && flow[at] < capacity - 1e-9);
  });
  expect(faults).toEqual([]);
  expect(Math.max(...balance.map(Math.abs))).toBeLessThan(1e-8);
}

/** The basis must be a strongly feasible spanning tree of just the arcs that are marked so, with true links and depths. */
function expectSoundBasis(simplex) {
  const { network, tree } = simplex;
  const { from, to, flow, capacity, state, nodeCount } = network;
  const reached = [tree.root];
  const faults = [];
  for (const parent of reached) {
    let before = NONE;
    for (let node = tree.firstChild[parent]; node !== NONE; node = tree.nextSibling[node]) {
      if (reached.push(node) > nodeCount + 1) throw new Error("The tree's links form a cycle.");
      const arc = tree.arcAbove[node];
      const isLinked = tree.parent[node] === parent && tree.previousSibling[node] === before;
      const joins = (from[arc] === node && to[arc] === parent) || (to[arc] === node && from[arc] === parent);
      const residual = from[arc] === node ? capacity[arc] - flow[arc] : flow[arc];
      if (!isLinked || tree.depth[node] !== tree.depth[parent] + 1) faults.push(`${node} is linked wrongly`);
      if (!joins || state[arc] !== IN_TREE) faults.push(`${node} hangs from the wrong arc`);
      if (residual <= 0) faults.push(`${node} can send no flow to the root`);
      before = node;
    }
  }
  expect(faults).toEqual([]);
  expect(reached.length).toBe(nodeCount + 1);
  expect(state.filter((each) => each === IN_TREE).length).toBe(nodeCount);
}

function solved(nodeCount, arcs, guess?) {
  const network = new NetworkSimplex(nodeCount, arcs, guess);
  expect(network.solve()).toBe("optimal");
  expectSoundBasis(network);
  return network;
}

describe("the network simplex", () => {
  it("fills a profitable cycle up to its narrowest arc", () => {
    const network = solved(3, [
      { from: 0, to: 1, capacity: 4, cost: -5 },
      { from: 1, to: 2, capacity: 3, cost: 1 },
      { from: 2, to: 0, capacity: Infinity, cost: 2 },
    ]);
    expect([...network.flow.subarray(0, 3)]).toEqual([3, 3, 3]);
    expect(network.totalCost()).toBe(-6);
  });

  it("solves a network without arcs, and reports an unbounded one", () => {
    expect(solved(2, []).totalCost()).toBe(0);
    const cycle = [0, 1].map((from) => ({ from, to: 1 - from, capacity: Infinity, cost: -1 }));
    expect(new NetworkSimplex(2, cycle).solve()).toBe("unbounded");
  });

  it("refuses a cost that is not a number", () => {
    expect(() => new NetworkSimplex(2, [{ from: 0, to: 1, capacity: 1, cost: NaN }])).toThrow(RangeError);
  });

  it("gives a certificate of optimality and GLPK's optimum, from any first potentials", () =>
    forAll(150, seeds, fc.integer({ min: 2, max: 40 }), fc.boolean(), (seed, nodeCount, whole) => {
      const random = randomStream(seed, "flow");
      const arcs = randomArcs(random, nodeCount, 1 + randomBelow(random, 5 * nodeCount), whole);
      const network = solved(nodeCount, arcs, random() < 0.5 ? undefined : times(nodeCount, () => 20 * random()));
      expectCertificate(network, nodeCount, arcs);

      const rows = times(nodeCount, (node) => ({
        terms: arcs.map(({ from, to }, at) => [at, Number(to === node) - Number(from === node)]),
        min: 0,
        max: 0,
      }));
      const variables = arcs.map(({ cost, capacity }) => ({ cost, min: 0, max: capacity }));
      expect(network.totalCost()).toBeCloseTo(minimise(variables, rows), 6);
    }));

  it("solves warm to the same optimum as cold, and accounts for each change", () =>
    forAll(30, seeds, fc.integer({ min: 2, max: 200 }), fc.boolean(), (seed, nodeCount, whole) => {
      const random = randomStream(seed, "warm");
      const arcs = randomArcs(random, nodeCount, 3 * nodeCount, whole);
      const warm = solved(nodeCount, arcs);
      for (let step = 0; step < 20; step++) {
        for (let changes = step % 10 === 9 ? arcs.length : 1 + randomBelow(random, 4); changes > 0; changes--) {
          const arc = randomBelow(random, arcs.length);
          arcs[arc].cost += randomBelow(random, 9) - 4;
          warm.setCost(arc, arcs[arc].cost);
        }
        const [costBefore, flowBefore] = [warm.totalCost(), warm.flow.slice()];
        warm.changedArcs.clear();
        warm.solve();
        expectSoundBasis(warm);
        expectCertificate(warm, nodeCount, arcs);
        expect(warm.totalCost()).toBeCloseTo(solved(nodeCount, arcs).totalCost(), 6);
        expect(warm.saving).toBeCloseTo(costBefore - warm.totalCost(), 6);
        const listed = new Set(warm.changedArcs.items.subarray(0, warm.changedArcs.size));
        expect(arcs.filter((_, at) => Math.abs(warm.flow[at] - flowBefore[at]) > 1e-9 && !listed.has(at))).toEqual([]);
      }
    }));
});

describe("a program on differences", () => {
  it("finds values whose cost is GLPK's optimum", () =>
    forAll(100, seeds, fc.integer({ min: 2, max: 15 }), (seed, count) => {
      const random = randomStream(seed, "hinges");
      const hinges = randomArcs(random, count, 3 * count, false).map(({ from, to, capacity, cost }) =>
        from < to && random() < 0.3
          ? atLeast(from, to, cost)
          : { earlier: from, later: to, gap: cost, penalty: capacity },
      );
      const program = new DifferenceProgram(count, hinges);
      program.solve();

      const shortfalls = hinges.map(({ penalty }) =>
        penalty < Infinity ? { cost: penalty, min: 0 } : { min: 0, max: 0 },
      );
      const rows = hinges.map(({ earlier, later, gap }, at) => ({
        terms: [
          [later, 1],
          [earlier, -1],
          [count + at, 1],
        ],
        min: gap,
      }));
      const optimum = minimise([...times(count, () => ({})), ...shortfalls], rows);
      const costs = hinges.map(({ earlier, later, gap, penalty }) => {
        const shortfall = gap - program.difference(earlier, later);
        return shortfall > 1e-9 ? penalty * shortfall : 0;
      });
      expect(program.optimum()).toBeCloseTo(optimum, 6);
      expect(costs.reduce((a, b) => a + b)).toBeCloseTo(optimum, 6);
    }));

  it("throws if its hard constraints contradict each other", () => {
    expect(() => new DifferenceProgram(2, [atLeast(0, 1, 1), atLeast(1, 0, 0)]).solve()).toThrow(/contradict/);
  });
});
