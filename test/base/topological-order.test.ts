import { describe, expect, it } from "vitest";
import { findCycle, topologicalOrder } from "../../src/base/topological-order.js";

/** "01 12" has arcs from 0 to 1 and from 1 to 2. */
function graphOf(nodeCount: number, text: string) {
  const arcs = text.split(" ");
  return { nodeCount, from: arcs.map((arc) => Number(arc[0])), to: arcs.map((arc) => Number(arc[1])) };
}

describe("topological order", () => {
  it("starts with the sources, takes nodes as they become ready, and counts parallel arcs", () => {
    expect([...topologicalOrder(graphOf(6, "42 41 10 10 20 53 03"))]).toEqual([4, 5, 2, 1, 0, 3]);
  });

  it("leaves out a cycle and what follows it, and finds the cycle without its tail", () => {
    const graph = graphOf(5, "41 12 23 31 30");
    const order = topologicalOrder(graph);
    expect([...order]).toEqual([4]);
    expect(findCycle(graph, order)).toEqual([3, 1, 2]);
  });

  it("finds an arc from a node to itself", () => {
    const graph = graphOf(2, "01 11");
    expect(findCycle(graph, topologicalOrder(graph))).toEqual([1]);
  });

  it("cuts a cycle only at an arc that may be cut", () => {
    const ring = graphOf(3, "01 12 20");
    expect([...topologicalOrder(ring, (arc) => arc === 1)]).toEqual([2, 0, 1]);
    expect([...topologicalOrder(ring, () => false)]).toEqual([]);
  });

  it("cuts a cycle where the order has reached it", () => {
    expect([...topologicalOrder(graphOf(3, "01 10 21"), () => true)]).toEqual([2, 1, 0]);
  });

  it("cuts nothing in a graph without a cycle", () => {
    expect([...topologicalOrder(graphOf(3, "21 10"), () => true)]).toEqual([2, 1, 0]);
  });
});
