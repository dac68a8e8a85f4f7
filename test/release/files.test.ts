// The second promise: what a release wrote opens, whole. The files in */files are never to be changed.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as voltplan from "../../src/index.js";
import { readJson, voltplan as command } from "../support/process.js";
import { releasedFiles, RELEASES } from "../support/release.js";

/** The files that go with pipe.v. No setting is among them: a stored result must bring its own. */
const cellFiles = (folder) => ({
  liberty: [join(folder, "high.lib"), join(folder, "low.lib")],
  lef: [join(folder, "cells.lef")],
  sdc: join(folder, "pipe.sdc"),
});

async function open(folder, designFile, result, overrides = {}) {
  const specFile = join(folder, result, "spec.json");
  const gates = { ...cellFiles(folder), spec: specFile, cells: join(folder, result, "cells.csv"), ...overrides };
  const { design } = await voltplan.readDesign(join(folder, designFile), designFile === "pipe.v" ? gates : {});
  const { spec } = voltplan.completeSpec(design, await voltplan.readSpec(specFile, design));
  return { design, spec, floorplan: await voltplan.readResult(join(folder, result, "result.json")) };
}

const violationsOf = ({ design, spec, floorplan }) => voltplan.verify(design, spec, floorplan).violations;

function expectNothingLost(folder, stored, files) {
  for (const file of files) expect(readJson(folder, "again", file)).toMatchObject(readJson(folder, stored, file));
}

describe("a stored spec", () => {
  it.each(RELEASES)("of %s is read with nothing lost", async (release) => {
    const folder = releasedFiles(release);
    const { stdout, stderr } = await command(folder, "spec", "chip", "--spec", "chip.spec.json", "--out", "-");
    expect(stderr).toBe("");
    expect(JSON.parse(stdout)).toMatchObject(readJson(folder, "chip.spec.json"));
  });
});

describe("a stored result", () => {
  it.each([
    ["0.1.0", "domains and a variant", "chip.blocks", "domains"],
    ["0.1.0", "a proof", "chip.blocks", "proof"],
    ["0.1.0", "macros from a DEF", "macros.def", "from-def"],
    ["0.2.0", "clocks and pulsed latches", "chip.blocks", "clocked"],
    ["0.2.0", "gates", "pipe.v", "gates"],
    ["0.2.0", "gates in domains", "pipe.v", "gate-domains"],
  ])("of %s with %s is legal, and is written again with nothing lost", async (release, _, designFile, result) => {
    const folder = releasedFiles(release);
    const subject = await open(folder, designFile, result);
    expect(violationsOf(subject)).toEqual([]);
    await voltplan.writeOutputs(join(folder, "again"), subject, ["report", "def", "verilog", "upf", "sdc"]);
    expectNothingLost(folder, result, ["result.json", "spec.json"]);
  });

  it("of 0.2.0 with gates gets a warning under another rule of internal power than its own", async () => {
    const subject = await open(releasedFiles("0.2.0"), "pipe.v", "gates", { internalPower: "liberty" });
    const { violations, warnings } = voltplan.verify(subject.design, subject.spec, subject.floorplan);
    expect(violations).toEqual([]);
    expect(warnings).toMatchObject([{ cause: expect.stringContaining("power is given as") }]);
  });
});

describe("a stored schedule", () => {
  it.each(["schedule", "placed-schedule"])("of 0.2.0 in %s is legal, and loses nothing", async (stored) => {
    const folder = releasedFiles("0.2.0");
    const { graph } = await voltplan.readDataflow(join(folder, "sum.dot"));
    const library = await voltplan.readUnitLibrary(join(folder, stored, "library.json"));
    const schedule = await voltplan.readSchedule(join(folder, stored, "schedule.json"));
    expect(voltplan.verifySchedule(graph, library, schedule).violations).toEqual([]);
    await voltplan.writeSchedule(join(folder, "again"), { status: "ok", graph, library, schedule, warnings: [] });
    expectNothingLost(folder, stored, ["schedule.json", "library.json"]);
  });
});

describe("stored rows", () => {
  it.each([
    ["pipe.v", "rows", cellFiles],
    ["count.bench", "bench-rows", () => ({})],
  ])("of 0.2.0 for %s are legal, and lose nothing", async (netlistFile, stored, filesOf) => {
    const folder = releasedFiles("0.2.0");
    const placement = await voltplan.readRows(join(folder, stored, "rows.json"));
    const options = { ...filesOf(folder), ...placement.settings };
    const { netlist } = await voltplan.readCells(join(folder, netlistFile), options);
    expect(voltplan.verifyRows(netlist, placement).violations).toEqual([]);
    expect({ format: "voltplan-rows", version: 1, status: "ok", ...placement }).toMatchObject(
      readJson(folder, stored, "rows.json"),
    );
  });
});

describe("a stored, half-finished sweep", () => {
  it.each(RELEASES)("of %s merges to the rows that it had", async (release) => {
    const out = join(releasedFiles(release), "sweep");
    const { rows } = readJson(out, "sweep.json");
    expect(await voltplan.mergeSweep({ out, write: ["result"] })).toMatchObject({ rows, missing: 2 });
  });

  it.each(RELEASES)("of %s is resumed, and keeps its finished points", async (release) => {
    const out = join(releasedFiles(release), "sweep");
    const storedPower = readJson(out, "sweep.json").rows[2].metrics.power;
    const { rows, planned, reused, warnings } = await voltplan.resumeSweep({ out, write: ["result"] });
    expect([planned, reused, ...rows.map(({ status }) => status)]).toEqual([2, 2, "infeasible", "ok", "ok", "ok"]);
    expect(rows[2].metrics.power).toBeLessThanOrEqual(storedPower);
    expect(rows[0].plannedBy).toBe({ "0.1.0": "0.1.0", "0.2.0": "0.2.0+605e22e5da" }[release]);
    expect(rows[1].plannedBy).toMatch(/^[\d.]+\+[0-9a-f]{10}$/);
    expect(warnings).toMatchObject([{ cause: expect.stringContaining(`voltplan ${rows[0].plannedBy} planned`) }]);
  });

  it("of 0.1.0 gives none of its points to a sweep that is run again from its design", async () => {
    const folder = releasedFiles("0.1.0");
    const { design, spec } = await open(folder, "chip.blocks", "proof");
    const grid = { cycleTime: [200, 400, 450, 600], effort: "quick", write: ["result"] };
    const outcome = await voltplan.sweep([{ design, spec }], { ...grid, out: join(folder, "sweep") });
    expect(outcome).toMatchObject({ planned: 4, reused: 0, warnings: [] });
  });
});
