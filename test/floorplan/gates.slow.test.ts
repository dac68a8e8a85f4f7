import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeDesign, plan, readDesign, renderReport, sweep, verify, writeOutputs } from "../../src/index.js";
import { forAll, seeds } from "../support/designs.js";
import {
  asDef,
  CELL_LEF,
  CLOCK,
  LIBERTY,
  libertyText,
  MAC,
  MAC_FLAGS,
  PORT_SDC,
  randomNetlist,
  readGates,
  readMac,
} from "../support/gates.js";
import { planned } from "../support/plans.js";
import { readJson, scratch, voltplan } from "../support/process.js";

describe("a gate netlist", () => {
  it("is planned for well below the power of one supply, and its report adds up", async () => {
    const { design } = await readMac({ internalPower: "opensta" });
    const outcome = await planned(design);
    const [{ power: onTop }] = (await describeDesign(design)).singleSupplies;
    expect(outcome.floorplan.metrics.power).toBeLessThan(0.73 * onTop);
    const report = renderReport(outcome);
    expect(Number(/Power by kind[^]*?All .* ([\d.]+) +100.0%/.exec(report)[1])).toBeCloseTo(
      outcome.floorplan.metrics.power,
      4,
    );
    const [, lost, end] = /less ([\d.]+) ps[^]*? ([\d,]+)\n\nAssumptions/.exec(report);
    expect(Number(lost) + Number(end.replace(",", ""))).toBeCloseTo(outcome.floorplan.metrics.criticalDelay, -0.3);
  });

  it("is legal at any size, with latches and both edges of the clock", () =>
    forAll(12, seeds, fc.integer({ min: 3, max: 150 }), fc.boolean(), async (seed, count, latches) => {
      const text = randomNetlist(seed, count, { latches });
      const { wireFreeCycleTime } = await describeDesign((await readGates(text, PORT_SDC, { blocks: 1 })).design);
      await planned((await readGates(text, PORT_SDC, { cycleTime: 1.3 * wireFreeCycleTime + 100 })).design);
    }));

  it.each([
    [{ domains: 2 }, ({ domains }) => domains.length === 2],
    [{ maxIslands: 2 }, ({ metrics }) => metrics.islands === 2],
    [{ maxSupplies: 2 }, ({ blocks }) => new Set(blocks.map(({ supply }) => supply)).size === 2],
    [{ maxPower: 0.5 }, ({ metrics, cycleTime }) => metrics.power <= 0.5 && metrics.power > 0.45 && cycleTime < 2000],
  ])("keeps to %j", async (options, holds) => {
    expect(holds((await planned((await readMac({ internalPower: "opensta" })).design, {}, options)).floorplan)).toBe(
      true,
    );
  });

  it("keeps a module whole that the spec names, and warns of what cannot count", async () => {
    const spec = {
      blocks: { crc: { supply: 1.2 } },
      constraints: { onEdge: [{ block: "crc", side: "top" }] },
      units: { time: "ns" },
    };
    const folder = scratch({ "s.json": JSON.stringify(spec) });
    const { status, stderr } = await voltplan(
      folder,
      "plan",
      MAC,
      ...MAC_FLAGS,
      "--spec",
      "s.json",
      "--activity",
      "0.3",
      "--out",
      ".",
    );
    expect([status, stderr]).toEqual([0, expect.stringContaining('the spec\'s "units" cannot count')]);
    const rows = readFileSync(join(folder, "cells.csv"), "utf8")
      .trim()
      .split("\n")
      .map((row) => row.split(","));
    expect(rows.filter(([instance, block]) => instance.startsWith("crc/") !== (block === "crc"))).toEqual([]);
    const { blocks, die } = readJson(folder, "result.json");
    const crc = blocks.find(({ name }) => name === "crc");
    expect([crc.supply, crc.y + crc.height]).toEqual([1.2, expect.closeTo(die.height, 9)]);
    // The activity comes back from the result's own spec.
    expect((await voltplan(folder, "check", MAC, ".", ...MAC_FLAGS)).status).toBe(0);
  });

  it("is faulted by check for a supply that is too low, a lost shifter and a moved cell", async () => {
    const outcome = await planned((await readMac()).design);
    const { design, spec, floorplan } = outcome;
    const kindsOf = (changed) => verify(design, spec, { ...floorplan, ...changed }).violations.map(({ kind }) => kind);
    expect(kindsOf({ blocks: floorplan.blocks.map((block) => ({ ...block, supply: 0.8 })), shifters: [] })).toContain(
      "timing",
    );
    expect(kindsOf({ shifters: floorplan.shifters.slice(1) })).toContain("shifter");
    const folder = scratch();
    await writeOutputs(folder, outcome, []);
    const file = join(folder, "cells.csv");
    const other = design.blocks[(design.cells.blockOf[0] + 1) % design.blocks.length].name;
    writeFileSync(file, readFileSync(file, "utf8").replace(/\n(.*),.*/, `\n$1,${other}`));
    expect(await voltplan(folder, "check", MAC, ".", ...MAC_FLAGS)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("shape"),
    });
  });

  it("takes less power at each longer cycle of a sweep, in results that check", async () => {
    const out = scratch();
    const { rows } = await sweep([{ design: (await readMac()).design }], {
      cycleTime: [1700, 1720, 2400, 2600],
      effort: "quick",
      out,
    });
    const powers = rows.map(({ metrics }) => metrics.power);
    expect(powers.filter((power, at) => power >= powers[at - 1])).toEqual([]);
    expect((await voltplan(out, "merge", ".")).status).toBe(0);
    for (const { result } of rows) expect((await voltplan(out, "check", MAC, result, ...MAC_FLAGS)).status).toBe(0);
  });

  it("has its macros as hard blocks, on the supplies that they have tables for", async () => {
    const withMacro = libertyText().replace("cell (MUX2) {", "cell (RAM) { is_macro_cell : true;");
    const text = randomNetlist(4, 60)
      .replaceAll("MUX2", "AOI21")
      .replaceAll(".S(", ".C(")
      .replace("endmodule", "RAM mem (.A(q0), .B(q1), .S(n0), .Y());\nendmodule");
    const files = { "high.lib": withMacro, "ram.lef": "MACRO RAM CLASS BLOCK ; SIZE 12 BY 5 ; END RAM" };
    const { design } = await readGates(
      text,
      CLOCK,
      { liberty: ["high.lib", LIBERTY[2]], lef: ["ram.lef"], cycleTime: 9000 },
      files,
    );
    const { blocks } = (await planned(design)).floorplan;
    expect(blocks.find(({ name }) => name === "mem")).toMatchObject({ width: 12, height: 5, supply: 1.2 });
    expect(blocks.some(({ supply }) => supply === 0.8)).toBe(true);
  });

  it("refuses what has no method for gates", async () => {
    await expect(plan((await readMac()).design, {}, { exact: true })).rejects.toThrow(
      "cannot be had for a gate netlist",
    );
  });
});

describe("the standard cells of a DEF", () => {
  const text = randomNetlist(2, 120);
  const fence =
    "REGIONS 1 ;\n- corner ( 0 0 ) ( 15000 15000 ) + TYPE FENCE ;\nEND REGIONS\nGROUPS 1 ;\n- few g11* + REGION corner ;\nEND GROUPS\n";

  it("are timed as the same Verilog is", async () => {
    const folder = scratch({ "top.def": asDef(text, 50), "top.sdc": PORT_SDC });
    const { design } = await readDesign(folder, {
      liberty: LIBERTY,
      lef: [CELL_LEF],
      sdc: join(folder, "top.sdc"),
      cycleTime: 6000,
    });
    const fromVerilog = (await readGates(text, PORT_SDC, { cycleTime: 6000 })).design;
    expect((await describeDesign(design)).singleSupplies).toEqual((await describeDesign(fromVerilog)).singleSupplies);
    await planned(design);
  });

  it("are grouped without libraries too, keep to their region, and check", async () => {
    const folder = scratch({ "top.def": asDef(text, 50, fence) });
    expect(
      (await voltplan(folder, "plan", "top.def", "--lef", CELL_LEF, "--blocks", "5", "--effort", "quick", "--out", "o"))
        .status,
    ).toBe(0);
    const { blocks } = readJson(folder, "o/result.json");
    expect(blocks).toHaveLength(6);
    expect(readFileSync(join(folder, "o/cells.csv"), "utf8")).toContain("g115,region1");
    const { x, y, width, height } = blocks.find(({ name }) => name === "region1");
    expect(Math.max(x + width, y + height)).toBeLessThanOrEqual(15 + 1e-9);
    expect((await voltplan(folder, "check", "top.def", "o", "--lef", CELL_LEF)).status).toBe(0);
  });
});
