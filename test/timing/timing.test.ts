import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { randomStream } from "../../src/base/random.js";
import { findConnections } from "../../src/model/connections.js";
import { CombinationalTimer } from "../../src/timing/combinational/timer.js";
import { withoutOutdone } from "../../src/timing/essential.js";
import { cutLoops } from "../../src/timing/loops.js";
import { wireGraph, wiresOf } from "../../src/timing/wire-graph.js";
import { designOf, forAll, hard, randomDesign, seeds, times } from "../support/designs.js";

function graphOf(design, isTimed = () => true) {
  const connections = findConnections(design, []);
  const [release, required] = [0, Infinity].map((time) => design.blocks.map(() => time));
  return wiresOf({ design, connections, isTimed: connections.map(isTimed), release, required, cycleTime: 1 });
}

function timed(graph, blockDelays, delayOfWire) {
  const timer = new CombinationalTimer(graph);
  timer.blockDelay.set(blockDelays);
  timer.wireDelay.set(graph.wires.map(delayOfWire));
  return timer.update();
}

const squares = (names) => [...names].map((name) => hard(name, 1, 1));

describe("connections", () => {
  it("run from the first pin, once to each other block, and not from pads or on untimed nets", () => {
    const design = designOf(
      squares("abc"),
      [["a", "b", "a", "p", "b", "c"], ["p", "a", "b"], ["b", "c"], []],
      [{ name: "p" }],
    );
    const found = findConnections(design, [2]).map(({ net, driver, sink }) => [net, driver.index, sink.index]);
    expect(found).toEqual([
      [0, 0, 1],
      [0, 0, 2],
    ]);
  });

  it("run from the pin that is marked as an output", () => {
    const design = designOf(squares("ab"), [["a", "b"]]);
    design.nets[0].pins[1].output = true;
    expect(findConnections(design, [])).toMatchObject([{ driver: { index: 1 }, sink: { index: 0 } }]);
  });
});

describe("the timer", () => {
  it("times a diamond", () => {
    const graph = graphOf(
      designOf(squares("abcd"), [
        ["a", "b", "c"],
        ["b", "d"],
        ["c", "d"],
      ]),
    );
    const timer = timed(graph, [1, 5, 2, 1], () => 0.5);
    expect(times(4, (block) => timer.start(block))).toEqual([0, 1.5, 1.5, 7]);
    expect(times(4, (block) => timer.longestThrough(block))).toEqual([8, 8, 5, 8]);
    expect(timer.criticalPath().blocks).toEqual([0, 1, 3]);
  });

  it("gives the same times without the wires that cannot be critical", () =>
    forAll(60, seeds, fc.integer({ min: 2, max: 40 }), (seed, count) => {
      const random = randomStream(seed, "delays");
      const graph = graphOf(randomDesign(seed, count, { acyclic: true }));
      const fastest = times(count, () => 10 * random());
      const blockDelays = fastest.map((delay) => delay * (1 + random()));
      const wireDelays = new Map(graph.wires.map((wire) => [wire, 12 * random()]));
      const [whole, reduced] = [graph, wireGraph(withoutOutdone(graph, fastest, 12), graph)].map((g) =>
        timed(g, blockDelays, (wire) => wireDelays.get(wire)),
      );
      const timesOf = (timer) => times(count, (block) => [timer.start(block), timer.longestThrough(block)]);
      expect(timesOf(reduced)).toEqual(timesOf(whole));
    }));

  it("drops a wire that bypasses a slow block", () => {
    const graph = graphOf(
      designOf(squares("abc"), [
        ["a", "b", "c"],
        ["b", "c"],
      ]),
    );
    expect(withoutOutdone(graph, [1, 10, 1], 9)).toHaveLength(2);
    expect(withoutOutdone(graph, [1, 10, 1], 11)).toHaveLength(3);
  });
});

describe("cutting loops", () => {
  it("leaves no loop, and cuts only pairs that close one", () =>
    forAll(60, seeds, fc.integer({ min: 2, max: 25 }), (seed, count) => {
      const design = randomDesign(seed, count);
      const cuts = cutLoops(count, findConnections(design, []));
      const { wires, order } = graphOf(
        design,
        ({ driver, sink }) => !cuts.some(([a, b]) => a === driver.index && b === sink.index),
      );
      expect(order).toHaveLength(count);
      for (const [driver, sink] of cuts) {
        const reached = new Set([sink]);
        for (const block of reached)
          for (const wire of wires) if (wire.driver.index === block) reached.add(wire.sink.index);
        expect(reached).toContain(driver);
      }
    }));
});
