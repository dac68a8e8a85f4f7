import { describe, expect, it } from "vitest";
import { placeChip, readChip } from "../../src/api/chip.js";
import { firstPlacement } from "../../src/chip/one-supply.js";
import { settingFor } from "../../src/chip/setting.js";
import { UNHURRIED } from "../../src/floorplan/setup/pace.js";
import { times } from "../support/designs.js";
import { taskOf } from "../support/floors.js";
import { CELL_LEF, LIBERTY, MAC } from "../support/gates.js";
import { inRepo } from "../support/process.js";

const { netlist } = await readChip(MAC, { liberty: LIBERTY, lef: [CELL_LEF], sdc: inRepo("data/mac/mac.sdc") });

// `placeChip` has the verifier pass each result, so these tests are about what it chooses.
describe("the bundled mac", () => {
  it("beats one trimmed supply, which lies between two of the given ones", async () => {
    const shares = [];
    const { placement } = await placeChip(netlist, { onProgress: (share) => shares.push(share) });
    const { metrics, singleSupply, domains } = placement;
    expect(domains.length).toBeGreaterThan(0);
    expect(metrics.power).toBeLessThan(0.95 * singleSupply.trimmedPower);
    expect(singleSupply.trimmedPower).toBeLessThan(singleSupply.power);
    expect(singleSupply.trimmedSupply).toSatisfy((volts) => volts > 1 && volts < 1.2);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toSatisfy((share) => share > 0.5 && share <= 1);
  });

  it("has its shifters much nearer to the border than the other cells of their supply", async () => {
    const { cells, domains } = (await placeChip(netlist, { domains: 1 })).placement;
    const [{ x, y, width, height }] = domains;
    const outside = (cell) => Math.max(x - cell.x, cell.x - x - width, y - cell.y, cell.y - y - height);
    const meanDistance = (some) => some.reduce((total, cell) => total + outside(cell), 0) / some.length;
    const inCore = cells.filter((cell) => outside(cell) > 0);
    const shifters = inCore.filter(({ master }) => master === "LSUP");
    expect(meanDistance(shifters) / meanDistance(inCore)).toBeLessThan(0.4);
  });

  it("gives the same chip for the same seed, and another for another", async () => {
    const cellsFor = async (seed) => (await placeChip(netlist, { seed, effort: "quick" })).placement.cells;
    const first = await cellsFor(1);
    expect(await cellsFor(1)).toEqual(first);
    expect(await cellsFor(2)).not.toEqual(first);
  });

  it("gets one supply, and says so, if the skew between supplies leaves several no chance", async () => {
    const { placement, rejected } = await placeChip(netlist, { supplyUncertainty: 1690, effort: "quick" });
    expect([placement.domains, placement.metrics.shifters]).toEqual([[], 0]);
    expect(placement.metrics.power).toBe(placement.singleSupply.power);
    expect(rejected).toBeDefined();
  });

  it("goes wholly on the lowest supply if that is in time", async () => {
    const { placement } = await placeChip(netlist, { cycleTime: 9000, effort: "quick" });
    expect([placement.coreSupply, placement.domains]).toEqual([0.8, []]);
    expect(placement.singleSupply.trimmedSupply).toBe(0.8);
  });

  it("keeps to the number of domains", async () => {
    const { placement } = await placeChip(netlist, { domains: 1, wireCapacitance: 0.3, cycleTime: 2000 });
    expect(placement.domains).toHaveLength(1);
  });

  it("names a cycle time that works if the given one is too short", async () => {
    const { status, workableCycleTime } = await placeChip(netlist, { cycleTime: 900 });
    expect(status).toBe("infeasible");
    expect((await placeChip(netlist, { cycleTime: workableCycleTime })).status).toBe("ok");
  });

  it("still ends with a legal chip if its time is over at once", async () => {
    const { status, hurried } = await placeChip(netlist, { timeLimit: 0.001, cycleTime: 2000 });
    expect([status, hurried]).toEqual(["ok", true]);
  });
});

it("adds a buffer that stands in for the shifter as nothing else, and warns if no other is left", async () => {
  const files = { liberty: LIBERTY, lef: [CELL_LEF], sdc: inRepo("data/mac/mac.sdc") };
  const reading = await readChip(MAC, { ...files, shifterCell: "BUF" });
  expect(reading.warnings.map(({ cause }) => cause)).toContainEqual(expect.stringContaining("no buffer may be added"));
  const { cells, metrics } = (await placeChip(reading.netlist, { cycleTime: 1750 })).placement;
  expect(metrics.shifters).toBeGreaterThan(0);
  expect(cells.filter(({ drives }) => drives)).toHaveLength(metrics.shifters);
});

it("keeps a clock whole that reaches 20,000 registers", async () => {
  const registers = times(20_000, (at) => `DFF r${at} (.CK(clk), .D(1'b0), .Q());`).join("\n");
  const { task } = await taskOf(`module top (clk); input clk;\n${registers}\nendmodule`, { effort: "quick" });
  const { circuit } = firstPlacement(settingFor(task, UNHURRIED), 0).draft.graph;
  expect(circuit.netOf.filter((net) => net === circuit.ports[0].net)).toHaveLength(20_000);
});
