// The first promise, for the command line of each release. Add to these tests; never take from them.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readJson, voltplan } from "../support/process.js";
import { releasedFiles } from "../support/release.js";

const words = (text) => text.trim().split(/\s+/);
const withKeys = (text, kind = Number) => Object.fromEntries(words(text).map((key) => [key, expect.any(kind)]));

const INPUT = "--spec chip.spec.json --power power.csv --lef macros.lef --encoding utf-8";
const SEARCH = `--supplies 1.2,1,0.8 --max-supplies 3 --pads fixed --pins offset --effort quick --seed 2 --jobs 1
  --time-limit 600 --weights area=1,wirelength=1,power=2,network=1,shifters=1`;
const METRIC_NAMES = "area deadSpace hpwl wirelength ilo power criticalDelay shifters islands powerNetwork";
const METRICS = withKeys(METRIC_NAMES);
const SWEEP_COLUMNS = words(`design cycleTime maxSupplies whitespace seed status ${METRIC_NAMES}
  supplies singleSupplyPower pareto result takenFrom cause message`);

/** Runs a command line beside the released files. */
async function launch(line, folder = releasedFiles()) {
  writeFileSync(
    join(folder, "power.csv"),
    "block,supply,delay,power\ncodec,1.2,40,99\ncodec,1,50,70\ncodec,0.8,70,44\n",
  );
  return { ...(await voltplan(folder, ...words(line))), folder };
}

async function jsonOf(line, folder) {
  const { status, stdout, stderr } = await launch(`${line} --json`, folder);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** A pattern that matches anything with at least these keys, of these types. Lists go by their first item. */
function shapeOf(value) {
  if (Array.isArray(value)) return expect.arrayContaining(value.slice(0, 1).map(shapeOf));
  if (typeof value !== "object") return expect.any(value.constructor);
  return expect.objectContaining(
    Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, shapeOf(inner)])),
  );
}

describe("the commands and flags of 0.1.0", () => {
  it.each([
    `plan chip ${INPUT} ${SEARCH} --cycle-time 500 --whitespace 0.9 --aspect 1.1 --domains 3 --domain-gap 1
      --wirelength connections --assign during --out o --write result`,
    "plan chip --outline free --max-power 4000 --exact --wirelength hpwl --assign after --pads ignore --pins center --effort quick",
    `assign chip ${INPUT} ${SEARCH} --cycle-time 500 --outline 80x70 --exact --out o --write svg`,
    "assign chip --whitespace 0.9 --aspect 1.1 --max-power 4000 --pads scaled --effort normal",
    "assign chip --effort thorough",
    `check chip proof/result.json ${INPUT.replace("--power power.csv", "")}`,
  ])("%s gives the metrics", async (line) => expect(await jsonOf(line)).toMatchObject(METRICS));

  it.each([
    `sweep chip ${INPUT} ${SEARCH} --cycle-time 500,1.4x --whitespace 0.9:1:0.1 --aspect 1.1 --domains 3 --domain-gap 1
      --wirelength hpwl --assign during --executor local --out o --write result`,
    "sweep chip --outline 90x80 --cycle-time 9000 --seed 1:2 --exact --effort quick",
    "sweep --resume sweep",
  ])("%s gives rows", async (line) => {
    expect((await jsonOf(line)).at(-1)).toMatchObject({
      ...withKeys("cycleTime maxSupplies seed"),
      ...withKeys("design status result", String),
      metrics: METRICS,
      supplies: expect.any(Array),
      pareto: expect.any(Boolean),
    });
  });

  it("info gives its facts", async () => {
    expect(await jsonOf(`info chip ${INPUT}`)).toMatchObject({
      ...withKeys(`hardBlocks softBlocks fixedBlocks blockArea pads nets pins connections untimedNets registeredPairs
        cellsLeftOut timingDepth cycleTime wireFreeCycleTime fastestCycleTime`),
      ...withKeys("name format", String),
      ...withKeys("files assumptions", Array),
    });
  });

  it("rails gives its table", async () => {
    const law = "--range 0.7:1.2 --alpha 1.4 --threshold 0.2 --efficiency 0.9";
    expect(await jsonOf(`rails chip ${INPUT} ${law} --max-rails 1 --cycle-time 500 --out o`)).toMatchObject({
      cycleTime: 500,
      continuous: withKeys("power bound"),
      rows: [{ ...withKeys("count power roundedPower"), rails: expect.any(Array) }],
    });
  });

  it.each([
    ["plan chip --effort quick", "out/chip", "result.json spec.json layout.svg report.txt report.html"],
    ["rails chip", "out/chip", "rails.svg rails.spec.json"],
    [`spec chip ${INPUT} --cycle-time 500 --supplies 1.2,0.8 --force`, "out/chip", "chip.spec.json"],
    ["sweep chip --cycle-time 9000 --effort quick", "out/chip-sweep", "sweep.csv sweep.json sweep.svg sweep.html"],
    [
      `export chip proof ${INPUT.replace("--power power.csv", "")} --out o
        --write result,svg,report,html,pl,def,verilog,upf,upf-openroad,sdc`,
      "o",
      `floorplan.blocks floorplan.nets floorplan.pl floorplan.scl floorplan.def floorplan.lef floorplan.v stubs.v
        floorplan.upf openroad.upf floorplan.sdc sdc/core.sdc`,
    ],
  ])("%s writes its files", async (line, out, files) => {
    const { status, folder } = await launch(line);
    expect([status, words(files).filter((file) => !existsSync(join(folder, out, file)))]).toEqual([0, []]);
  });
});

describe("the exit statuses of 0.1.0", () => {
  it.each([
    ["--version", 0],
    ["--help", 0],
    ["sweep --resume sweep --shard 2/2", 0],
    ["check chip proof --power power.csv", 1],
    ["export chip proof --power power.csv", 1],
    ["plan nothing", 2],
    ["plan chip --seed x", 2],
    ["plan chip --cycle-time 1 --effort quick", 3],
    ["plan chip --outline 9x9", 3],
    ["rails chip --cycle-time 1", 3],
    ["merge sweep --write result --json", 4],
  ])("%s exits with %d", async (line, status) => expect((await launch(line)).status).toBe(status));

  it("sweep still takes --tasks for Slurm", async () => {
    expect((await launch("sweep chip --executor slurm --tasks 0")).stderr).toContain("the number of tasks is 0");
  });
});

describe("the keys and columns of 0.1.0", () => {
  it.each([
    ["domains", "plan chip --outline 90x80 --domains 3 --domain-gap 1 --pins offset"],
    ["proof", "assign chip --outline 80x70 --exact"],
  ])("are all in today's result with %s", async (stored, line) => {
    const { folder } = await launch(`${line} --spec chip.spec.json --out o`);
    for (const file of ["result.json", "spec.json"])
      expect(readJson(folder, "o", file)).toEqual(shapeOf(readJson(folder, stored, file)));
  });

  it("are all in today's sweep, and the columns keep their places", async () => {
    const { folder } = await launch("sweep chip --spec chip.spec.json --cycle-time 200,450 --effort quick --out o");
    const [header] = readFileSync(join(folder, "o/sweep.csv"), "utf8").split("\n");
    expect(header.split(",").slice(0, SWEEP_COLUMNS.length)).toEqual(SWEEP_COLUMNS);
    const { rows, ...outer } = readJson(folder, "sweep/sweep.json");
    expect(readJson(folder, "o/sweep.json")).toMatchObject({ ...outer, rows: [rows[0], rows[2]].map(shapeOf) });
  });

  it("are all in today's table of power data", async () => {
    const { folder } = await launch("spec chip --spec chip.spec.json --out p.csv");
    expect(readFileSync(join(folder, "p.csv"), "utf8")).toMatch(/^block,supply,delay,power,leakage,variant\b/);
  });
});

describe("what 0.2.0 added", () => {
  const files = () => releasedFiles("0.2.0");
  const CELLS = "pipe.v --liberty high.lib,low.lib --lef cells.lef --sdc pipe.sdc";
  const SETTINGS = "--top pipe --activity 0.2 --shifter-cell LIFT --internal-power opensta";
  const UNITS = "sum.dot --library units.json";
  const QUICK = "--effort quick --seed 2 --jobs 1 --time-limit 600 --encoding utf-8";
  const SCHEDULE = withKeys("latency energy area peakPower");
  const ROWS = withKeys("hpwl power criticalDelay utilisation");

  it.each([
    [
      `plan chip --spec chip.spec.json --outline 100x90 --share-shifters --skew single --pulsed-latches ${QUICK}`,
      METRICS,
    ],
    [`plan ${CELLS} ${SETTINGS} --cells gates/cells.csv --utilisation 0.6 --verilog pipe.v ${QUICK}`, METRICS],
    ["check chip clocked --skew domains", METRICS],
    [`check ${CELLS} gates`, METRICS],
    [`check ${CELLS} gate-domains`, METRICS],
    [`check ${CELLS} sweep/runs/pipe-t700-s1-d13db279`, METRICS],
    [`schedule ${UNITS} --latency 2x --max-area 9000 --max-supplies 2 --minimise peak --exact ${QUICK}`, SCHEDULE],
    [
      `schedule ${UNITS} --range 0.8:1.2 --alpha 1.4 --threshold 0.2 --efficiency 0.9 --minimize energy ${QUICK}`,
      SCHEDULE,
    ],
    [`schedule ${UNITS} --divided-clock ${QUICK}`, SCHEDULE],
    [`schedule ${UNITS} --latches --duty-cycle 0.4 ${QUICK}`, SCHEDULE],
    ["check sum.dot schedule --library units.json", SCHEDULE],
    ["check sum.dot placed-schedule", SCHEDULE],
    [`rows ${CELLS} ${SETTINGS} --utilisation 0.5 --max-supplies 1 --cycle-time 900 --pads ignore ${QUICK}`, ROWS],
    [`rows ${CELLS} --chip gates --block fetch --utilisation 0.5 ${QUICK}`, ROWS],
    [`check ${CELLS} rows`, ROWS],
    ["check count.bench bench-rows", ROWS],
    [
      `info ${CELLS}`,
      {
        ...withKeys("cells clocks registers"),
        singleSupplies: shapeOf([{ supply: 1, wireFreeCycleTime: 1, power: 1 }]),
      },
    ],
  ])("%s gives its figures", async (line, keys) => expect(await jsonOf(line, files())).toMatchObject(keys));

  it.each([
    [
      "clocked",
      "plan chip --spec chip.spec.json --outline 100x90 --pulsed-latches speed --skew domains --max-islands 3",
      "result.json spec.json",
      "waveform.svg",
    ],
    ["gate-domains", `plan ${CELLS} --blocks 4 --whitespace 0.8 --domains 2`, "result.json spec.json", "cells.csv"],
    [
      "schedule",
      `schedule ${UNITS} --latency 8 --units mul=2,alu=1 --max-peak 20 --switching`,
      "schedule.json library.json",
      "report.txt report.html gantt.svg power.svg",
    ],
    [
      "placed-schedule",
      `schedule ${UNITS} --floorplan`,
      "schedule.json datapath/result.json",
      "datapath/floorplan.blocks",
    ],
    [
      "rows",
      `rows ${CELLS} --utilisation 0.5`,
      "rows.json",
      "rows.def rows.v rows.pg.v timing.v timing.sdc timing.tcl report.txt report.html rows.svg",
    ],
    [
      "bench-rows",
      "rows count.bench --utilisation 0.5 --high-outputs --supplies 1.2,0.8",
      "rows.json variant.json",
      "rows.svg",
    ],
  ])("the keys and files of %s are all in today's", async (stored, line, jsonFiles, otherFiles) => {
    const { folder } = await launch(`${line} --effort quick --out o`, files());
    for (const file of words(jsonFiles))
      expect(readJson(folder, "o", file)).toEqual(shapeOf(readJson(folder, stored, file)));
    expect(words(otherFiles).filter((file) => !existsSync(join(folder, "o", file)))).toEqual([]);
  });

  it.each([
    [
      `export ${CELLS} gate-domains --write def,verilog,upf,sdc,sta,macros`,
      "floorplan.def floorplan.v floorplan.upf floorplan.sdc timing.v timing.sdc timing.tcl",
    ],
    [`schedule ${UNITS} --front --effort quick`, "front.svg"],
    ["spec chip --stages 2", "chip.spec.json"],
  ])("%s writes its files", async (line, written) => {
    const { status, folder } = await launch(`${line} --out o`, files());
    expect([status, words(written).filter((file) => !existsSync(join(folder, "o", file)))]).toEqual([0, []]);
  });

  it("a sweep of gates keeps its columns in their places, and its keys", async () => {
    const line = `sweep ${CELLS} --blocks 4 --cycle-time 200,700 --max-islands 4 --effort quick --out sweep --replace`;
    const stored = files();
    const { folder } = await launch(line, files());
    const columnsIn = (at) => readFileSync(join(at, "sweep/sweep.csv"), "utf8").split("\n")[0].split(",");
    expect(columnsIn(folder).slice(0, columnsIn(stored).length)).toEqual(columnsIn(stored));
    const { rows } = readJson(stored, "sweep/sweep.json");
    expect(readJson(folder, "sweep/sweep.json").rows).toEqual([rows[0], { ...rows[2], maxIslands: 4 }].map(shapeOf));
  });

  it.each([
    [`check ${CELLS} gates --activity 0.3`, 1],
    [`check ${CELLS} rows --activity 0.3`, 1],
    ["plan pipe.v", 2],
    [`schedule ${UNITS} --latency 1`, 3],
    [`rows ${CELLS} --cycle-time 1`, 3],
  ])("%s exits with %d", async (line, status) => expect((await launch(line, files())).status).toBe(status));
});
