// Sweeps whose points are placed chips.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { formatPlacement } from "../../src/formats/json/placement.js";
import { mergeSweep, placeChip, readChip, readDesign, readPlacement, resumeSweep, sweep } from "../../src/index.js";
import { smallChip, smallChipFiles, sweepChip } from "../support/chip-sweeps.js";
import { readJson, scratch, storedPoints, sweepOutputs, voltplan } from "../support/process.js";

/** Long enough for the lowest supply. */
const EASY = 5000;
const recordsOf = (csv) => {
  const [head, ...lines] = csv.trimEnd().split("\n");
  return lines.map((line) => Object.fromEntries(line.split(",").map((value, at) => [head.split(",")[at], value])));
};

describe("a sweep of placed chips", () => {
  it("has at each point the chip that placeChip gives for the same options", async () => {
    const [netlist, out] = [await smallChip(), scratch()];
    const fixed = { wireCapacitance: 0.3, supplyUncertainty: 5, supplies: [1.2, 0.8], aspect: 2, effort: "quick" };
    const lists = { cycleTime: [EASY], domains: [0, 2], utilisation: [0.5, 0.6], maxSupplies: [2], seed: [3] };
    const { rows } = await sweepChip(netlist, out, { ...fixed, ...lists });
    expect(rows.map(({ utilisation, maxDomains }) => `${utilisation} ${maxDomains}`)).toEqual([
      "0.5 0",
      "0.5 2",
      "0.6 0",
      "0.6 2",
    ]);
    for (const { cycleTime, maxDomains: domains, utilisation, maxSupplies, seed, result, metrics } of rows) {
      const { placement } = await placeChip(netlist, { ...fixed, cycleTime, domains, utilisation, maxSupplies, seed });
      expect([readFileSync(join(out, result), "utf8"), metrics]).toEqual([
        formatPlacement(placement),
        placement.metrics,
      ]);
    }
    expect(rows[0].metrics.area).toBeGreaterThan(rows[2].metrics.area);
  });

  it("counts relative cycle times from one that the chip meets with its wires", async () => {
    const netlist = await smallChip();
    const cycleTime = [0.5, 1, 1.5].map((timesFastest) => ({ timesFastest }));
    const rowsWith = async (wireCapacitance) =>
      (await sweepChip(netlist, scratch(), { cycleTime, wireCapacitance })).rows;
    const [light, heavy] = [await rowsWith(0), await rowsWith(1)];
    for (const rows of [light, heavy]) {
      expect(rows.map(({ status, pareto }) => [status, pareto])).toEqual([
        ["infeasible", false],
        ["ok", true],
        ["ok", true],
      ]);
      expect(rows[0].workableCycleTime).toBeGreaterThan(rows[0].cycleTime);
      expect(rows[2].cycleTime / rows[1].cycleTime).toBeCloseTo(1.5, 2);
    }
    expect(heavy[1].cycleTime).toBeGreaterThan(1.1 * light[1].cycleTime);
  });

  it("gives the same bytes on threads, in shards and from its folder alone, with a spec", async () => {
    const { folder, path, options } = smallChipFiles({ "spec.json": '{ "supplies": [1.2, 1.0] }' });
    const { netlist } = await readChip(path, { ...options, spec: join(folder, "spec.json") });
    const grid = { cycleTime: [EASY, 2 * EASY], seed: [1, 2] };
    const [alone, threaded, sharded] = [scratch(), scratch(), scratch()];
    const { rows } = await sweepChip(netlist, alone, grid);
    expect(rows.map(({ supplies }) => supplies)).toEqual([[1], [1], [1], [1]]);
    await sweepChip(netlist, threaded, { ...grid, jobs: 2 });
    await sweepChip(netlist, sharded, { ...grid, shard: { index: 1, count: 2 } });
    rmSync(path);
    expect(await mergeSweep({ out: sharded })).toMatchObject({ reused: 2, missing: 2 });
    expect(await resumeSweep({ out: sharded })).toMatchObject({ planned: 2, reused: 2, missing: 0 });
    expect(Object.keys(sweepOutputs(alone))).toHaveLength(12);
    expect(sweepOutputs(threaded)).toEqual(sweepOutputs(alone));
    expect(sweepOutputs(sharded)).toEqual(sweepOutputs(alone));
  });

  it("places again a point whose file is damaged or illegal, or whose options have changed", async () => {
    const [netlist, out] = [await smallChip(), scratch()];
    const grid = { cycleTime: [EASY], seed: [1, 2, 3] };
    await sweepChip(netlist, out, grid);
    const before = sweepOutputs(out);
    const [cut, bent] = storedPoints(out).map((name) => join(out, "cache", name));
    writeFileSync(cut, readFileSync(cut, "utf8").slice(0, 500));
    const stored = readJson(bent);
    const placement = JSON.parse(stored.placement);
    placement.cells[0].x += 0.1;
    writeFileSync(bent, JSON.stringify({ ...stored, placement: JSON.stringify(placement) }));
    expect(await sweepChip(netlist, out, grid)).toMatchObject({ planned: 2, reused: 1 });
    expect(sweepOutputs(out)).toEqual(before);
    expect(await sweepChip(netlist, out, { ...grid, wireCapacitance: 0.2 })).toMatchObject({ planned: 3, reused: 0 });
  });

  it("writes a report and the hand-off for each point if asked, and takes them away with the point", async () => {
    const [netlist, out] = [await smallChip(), scratch()];
    const { rows, files } = await sweepChip(netlist, out, {
      cycleTime: [EASY],
      seed: [1, 2],
      write: ["report", "def"],
    });
    const runs = rows.map(({ result }) => join(out, dirname(result)));
    expect(readdirSync(runs[0])).toEqual(
      expect.arrayContaining(["placed.json", "spec.json", "report.txt", "placed.def"]),
    );
    expect(files).toEqual([join(out, "sweep.csv"), join(out, "sweep.json")]);
    const { warnings } = await sweepChip(netlist, out, { cycleTime: [EASY], seed: [2] });
    expect(warnings.map(({ cause }) => cause)).toContainEqual(expect.stringMatching(/1 of the 2 points/));
    expect(runs.map(existsSync)).toEqual([false, true]);
  });

  it("stores nothing of a search that a signal has cut short", async () => {
    const netlist = await smallChip();
    const [early, late] = [scratch(), scratch()];
    const outcome = await sweepChip(netlist, early, { cycleTime: [{ timesFastest: 1 }], signal: AbortSignal.abort() });
    expect([outcome.missing, readdirSync(early)]).toEqual([1, []]);
    const controller = new AbortController();
    const supervision = { signal: controller.signal, onProgress: () => controller.abort() };
    const { rows } = await sweepChip(netlist, late, { cycleTime: [EASY], ...supervision });
    expect([rows[0].status, storedPoints(late)]).toEqual(["missing", []]);
  });

  it("refuses what means nothing for a placed chip, before it places any", async () => {
    const [netlist, out] = [await smallChip(), scratch()];
    const refusals = [
      [{ maxIslands: [2] }, /has no maxIslands/],
      [{ whitespace: [0.1] }, /has no whitespace/],
      [{ domains: [1, -1] }, /number of domains is -1/],
      [{ utilisation: [0.5, 7] }, /utilisation is 7/],
      [{ seed: [] }, /no points/],
      [{ write: ["pl"] }, /no output called "pl"/],
    ];
    for (const [options, message] of refusals) await expect(sweepChip(netlist, out, options)).rejects.toThrow(message);
    const { path, options } = smallChipFiles();
    const { design } = await readDesign(path, options);
    await expect(sweep([{ design, spec: {} }], { place: true, out })).rejects.toThrow(/not read for placement/);
    expect(readdirSync(out)).toEqual([]);
  });
});

describe("voltplan sweep --place", () => {
  it("writes a table of the chips, each of which check accepts, and reuses them in a wider sweep", async () => {
    const { folder, path, flags } = smallChipFiles();
    const command = ["sweep", path, ...flags, "--place", "--effort", "quick", "--domains", "2", "--jobs", "1"];
    const first = await voltplan(folder, ...command, "--cycle-time", `10,${EASY}`);
    expect(first).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Saving.*\n.*infeasible\n.*5,000 +1 of 3 +0 of 2/),
    });
    const wider = await voltplan(folder, ...command, "--cycle-time", `10,1.3x,${EASY}`);
    expect(wider.stdout).toContain("1 point planned, 2 found finished");

    const out = join(folder, "out/top-placed-sweep");
    const records = recordsOf(readFileSync(join(out, "sweep.csv"), "utf8")).filter(({ status }) => status === "ok");
    expect(records).toHaveLength(2);
    for (const record of records) {
      const { metrics, domains, singleSupply } = await readPlacement(join(out, record.result));
      expect([record.power, record.hpwl, record.domains].map(Number)).toEqual([
        metrics.power,
        metrics.hpwl,
        domains.length,
      ]);
      expect(Number(record.trimmedSupplySaving)).toBeCloseTo(1 - metrics.power / singleSupply.trimmedPower, 9);
      expect((await voltplan(folder, "check", path, join(out, record.result), ...flags)).status).toBe(0);
    }
    expect(readFileSync(join(out, "sweep.svg"), "utf8")).toMatch(/Trimmed single supply[^]*3 supplies, 2 domains/);
    expect(JSON.parse((await voltplan(folder, "merge", out, "--json")).stdout)).toEqual(
      readJson(out, "sweep.json").rows,
    );
    // Earlier releases read only version 1, and would plan these points as floorplans.
    expect(readJson(out, "grid.json").version).toBe(2);
  });

  it.each([
    [["--place", "--max-islands", "2,3"], /--max-islands cannot be had with place/],
    [["--place", "--whitespace", "0.1,0.2"], /--whitespace cannot be had with place/],
    [["--domains", "2,3"], /only a sweep of placed chips takes a list for --domains/],
    [["--utilisation", "0.6,0.7"], /only a sweep of placed chips takes a list for --utilisation/],
    [["--wire-capacitance", "0.2"], /--wire-capacitance is for placed chips/],
  ])("refuses %j", async (more, message) => {
    const { folder, path, flags } = smallChipFiles();
    expect(await voltplan(folder, "sweep", path, ...flags, ...more)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
