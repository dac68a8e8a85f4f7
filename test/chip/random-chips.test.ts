import { expect, it } from "vitest";
import { placeChip } from "../../src/api/chip.js";
import { verifyPlacement } from "../../src/check/chip/verify.js";
import { libraryText, netlistOf, PIPE } from "../support/placed-by-hand.js";
import { expectSoundPlacements } from "../support/random-chips.js";

it("gives random chips a verified placement or a refusal that holds", () => expectSoundPlacements(19, 6));

it("verifies a chip by the supplies that an option gives in place of the spec's", async () => {
  const given = await netlistOf(PIPE, { spec: { supplies: [1.2] } });
  const { netlist, placement } = await placeChip(given, { supplies: [1], effort: "quick" });
  expect(placement.coreSupply).toBe(1);
  expect(verifyPlacement(netlist, placement).violations).toEqual([]);
});

it.each([
  ["half a cycle", "INV flip (.A(clk), .Y(late));", ""],
  ["two cycles", "assign late = clk;", "set_multicycle_path 2 -to [get_pins b/D]"],
])("advises a cycle time that works, and is not far above the need, for a path of %s", async (_, clock, sdc) => {
  const instances = `${clock} FF a (.C(clk), .Q(n1)); AND g (.A(n1), .B(n1), .Y(n2)); FF b (.C(late), .D(n2));`;
  const netlist = await netlistOf(instances, { sdc });
  const { workableCycleTime } = await placeChip(netlist, { cycleTime: 50, effort: "quick" });
  const { placement } = await placeChip(netlist, { cycleTime: workableCycleTime, effort: "quick" });
  expect(workableCycleTime).toBeLessThan(1.2 * placement.metrics.criticalDelay);
});

it("advises no cycle time if the wires break a maximum delay", async () => {
  const instances = "FF a (.C(clk), .Q(n1)); DRV d (.A(n1), .Y(n2)); FF b (.C(clk), .D(n2));";
  const netlist = await netlistOf(instances, {
    sdc: "set_dont_touch [get_cells d]\nset_max_delay 60.01 -to [get_pins b/D]",
  });
  const outcome = await placeChip(netlist, { effort: "quick" });
  expect(outcome.message).toContain('the path to "b/D" misses its maximum delay');
  expect(outcome.workableCycleTime).toBeUndefined();
});

it("buffers a net whose load passes its limit on the falling edge alone", async () => {
  const uneven = (text) => text.replaceAll("capacitance : 0.01;", "rise_capacitance : 0.002; fall_capacitance : 0.01;");
  const files = { "high.lib": uneven(libraryText(1.2, 1)), "low.lib": uneven(libraryText(1, 2)) };
  const sinks = ["b", "c", "d"].map((name) => `FF ${name} (.C(clk), .D(n));`).join(" ");
  const sdc = "set_max_capacitance 0.0301 [current_design]";
  const outcome = await placeChip(await netlistOf(`FF a (.C(clk), .Q(n)); ${sinks}`, { files, sdc }), {
    effort: "quick",
  });
  expect(outcome.placement?.metrics.buffers, outcome.message).toBeGreaterThan(0);
});
