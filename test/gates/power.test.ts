import { describe, expect, it } from "vitest";
import { parseVcd } from "../../src/formats/activity/vcd.js";
import { DelayCalculator } from "../../src/gates/delays.js";
import { gateGraph } from "../../src/gates/graph.js";
import { powerIn, totalEnergy } from "../../src/gates/power.js";
import { plan, verify } from "../../src/index.js";
import { CLOCK, readGates } from "../support/gates.js";
import { cell, input, library, output, scalar, timing } from "../support/liberty.js";
import { SAIF, VCD } from "../support/recordings.js";

const energy = (value, more) =>
  `internal_power () { ${more} ${scalar("rise_power", value - 1)} ${scalar("fall_power", value + 1)} }`;
const AND = cell(
  "AND",
  `cell_leakage_power : 2; leakage_power () { when : "A B"; value : 10; }
${input("A", energy(8, 'when : "!B";'))} ${input("B")}
${output("Y", "A B", timing("A B") + energy(20, 'related_pin : "A";') + energy(40, 'related_pin : "B";'))}`,
);
const NETLIST = String.raw`module part (p, q); input p, q; wire \n.x ; AND g (.A(p), .B(q), .Y(\n.x )); endmodule
module top (clk, a, d); input clk, a; input [1:0] d; part u (.p(a), .q(d[1])); endmodule`;
const read = (options, files = {}) =>
  readGates(NETLIST, CLOCK, { liberty: ["a.lib"], ...options }, { "a.lib": library(AND), ...files });
const powerOf = ({ design }) => powerIn(totalEnergy(new DelayCalculator(gateGraph(design.gates)).update()), 1000);

// In a cycle of 1000 ps, 1 pJ is 1 mW. A toggles 0.5 times and is high for a quarter, and B 0.25 times and for half.
// So A causes 0.5 x 0.5 toggles of Y for each 0.25 x 0.25 that B causes.
const RECORDED = 0.5 * 0.5 * 8 + 0.5 * (0.8 * 20 + 0.2 * 40) + (2 + 0.125 * 8);

describe("the power of a cell", () => {
  it.each([
    ["by state", {}, {}, 0.1 * (0.5 * 8 + 30) + (2 + 0.25 * 8)],
    ["by OpenSTA 2.0's rule", { internalPower: "opensta" }, {}, 0.1 * 2 * (8 + 30) + 2],
    ["from a VCD file", { activityFile: "run" }, { run: VCD }, RECORDED],
    ["from a SAIF file", { activityFile: "run" }, { run: SAIF }, RECORDED],
  ])("is counted %s, by the planner and by the verifier", async (_, options, files, power) => {
    const reading = await read(options, files);
    expect(powerOf(reading)).toBeCloseTo(power, 9);
    const { floorplan, spec } = await plan(reading.design, {}, { effort: "quick", jobs: 1 });
    expect(verify(reading.design, spec, floorplan).metrics.power).toBeCloseTo(power, 9);
  });
});

describe("an activity file", () => {
  it("says how many nets it covers", async () => {
    const { warnings } = await read({ activityFile: "run" }, { run: SAIF.replace("n\\.x", "other") });
    expect(warnings.map(({ cause }) => cause)).toContainEqual(
      expect.stringMatching(/2 of the design's 3 nets \(66%\), under "bench\/dut"/),
    );
  });
  it("is found through a spec, unless a number is given", async () => {
    const files = { run: SAIF, spec: '{ "cells": { "activityFile": "run" } }' };
    expect(powerOf(await read({ spec: "spec" }, files))).toBeCloseTo(RECORDED, 9);
    expect((await read({ spec: "spec", activity: 0.3 }, files)).design.gates.activities).toBeUndefined();
  });
  it("counts half a toggle for an unknown value, and no time while the dump is off", () => {
    const text = "$var wire 1 ! a $end #0 x! #1 1! #2 $dumpoff x! $end #50 $dumpon 0! $end #52";
    expect(parseVcd({ file: "", text }).signals).toMatchObject([{ toggles: 0.5, high: 0.25 }]);
  });
  it.each([
    ["hello", /neither a SAIF nor a VCD/],
    [VCD.replace("#12", "#2"), /no time at or after/],
    [VCD.replace("wire 2 # d [1:0]", "wire 99999999 # d"), /more than 10000000 bits/],
    [SAIF.replace("(DURATION 8)", ""), /no DURATION/],
    [SAIF.slice(0, -4), /file ends/],
    ["$var wire 1 ! other $end #0 0! #1", /no signal in this file/],
  ])("is refused if it is unfit (%#)", async (run, message) => {
    await expect(read({ activityFile: "run" }, { run })).rejects.toThrow(message);
  });
});
