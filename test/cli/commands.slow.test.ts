import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { inRepo, readJson, scratch, voltplan } from "../support/process.js";
import { BOOKSHELF, CSV } from "../support/samples.js";

const SOC = [inRepo("data/soc.blocks"), "--spec", inRepo("data/soc.spec.json")];
const planSoc = (folder, ...flags) => voltplan(folder, "plan", ...SOC, "--effort", "quick", ...flags);
const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

describe("voltplan plan", () => {
  it("writes its files under out/, which check then passes", async () => {
    const folder = scratch();
    expect(await planSoc(folder)).toMatchObject({
      status: 0,
      stderr: "",
      stdout: expect.stringContaining("legal and verified"),
    });
    expect(readdirSync(join(folder, "out/soc")).sort()).toEqual([
      "layout.svg",
      "report.html",
      "report.txt",
      "result.json",
      "spec.json",
    ]);
    expect(await voltplan(folder, "check", SOC[0], "out/soc/result.json", ...SOC.slice(1))).toMatchObject({
      status: 0,
      stderr: "",
    });
  });

  it("gives the same bytes from any file of the design, and only metrics with --json", async () => {
    const folder = scratch();
    const flags = ["--effort", "quick", "--json", "--write", "result"];
    const runs = await Promise.all(
      ["", ".nets"].map((ending, at) =>
        voltplan(folder, "plan", inRepo(`data/gen100${ending}`), ...flags, "--out", `${at}`),
      ),
    );
    expect(Object.keys(contentsOf(join(folder, "0")))).toEqual(["result.json", "spec.json"]);
    expect(contentsOf(join(folder, "1"))).toEqual(contentsOf(join(folder, "0")));
    const { metrics, savings } = readJson(folder, "0/result.json");
    expect(JSON.parse(runs[0].stdout)).toEqual({ ...metrics, ...savings });
    expect(savings.trimmedSupplyPower).toBeLessThan(savings.singleSupplyPower);
  });

  it("passes its flags on", async () => {
    const folder = scratch();
    await planSoc(
      folder,
      ..."--outline 5000x4200.5 --pads ignore --pins offset --supplies 0.7,1 --cycle-time 1700 --weights power=3".split(
        " ",
      ),
    );
    expect(readJson(folder, "out/soc/result.json")).toMatchObject({
      die: { width: 5000, height: 4200.5 },
      pads: "ignore",
      pins: "offset",
      supplies: [1, 0.7],
      cycleTime: 1700,
    });
  });

  it.each([
    [["--cycle-time", "100"], 3, /Critical path: .* -> .*\nA cycle time of [\d.]+ would work/],
    [["--outline", "100x100"], 3, /Block "cpu0"/],
    [["--seed", "abc"], 2, /--seed cannot be "abc"/],
    [["--whitespace", "NaN"], 2, /--whitespace cannot be "NaN"/],
    [["--whitespace", "0.1", "--outline", "9x9"], 2, /both an outline and a whitespace/],
    [["--write", "svgg"], 2, /Did you mean "svg"/],
    [["--sede", "1"], 2, /Unknown argument: sede/],
    [["--spec", "none.json"], 2, /none.json: cannot read this: there is no such file/],
    [["--out", "result.json/x"], 2, /it is a file, not a folder/],
  ])("with %j, exits with %d and leaves the earlier result whole", async (flags, status, message) => {
    const folder = scratch({ "result.json": "earlier" });
    const outcome = await planSoc(folder, "--out", ".", ...flags);
    expect(outcome).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
    expect(outcome.stderr).not.toMatch(/^\s+at /m);
    expect(contentsOf(folder)).toEqual({ "result.json": "earlier" });
  });

  it("replaces no file if one of them cannot be written", async () => {
    const folder = scratch({ "result.json": "earlier", "layout.svg": "earlier" });
    mkdirSync(join(folder, "spec.json"));
    expect(await planSoc(folder, "--out", ".")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("spec.json: cannot write"),
    });
    rmSync(join(folder, "spec.json"), { recursive: true });
    expect(contentsOf(folder)).toEqual({ "result.json": "earlier", "layout.svg": "earlier" });
  });

  it("gives the file, line, cause and remedy of bad input", async () => {
    const folder = scratch({ "d.blocks": "a softrectangular 4 1 1\nb softrectangular -4 1 1\n" });
    expect(await voltplan(folder, "plan", "d")).toEqual({
      status: 2,
      stdout: "",
      stderr: 'error: d.blocks:2: the area of "b" is -4. Give a number above 0.\n',
    });
  });
});

describe("voltplan check", () => {
  it("exits with 1 and names the violation", async () => {
    const folder = scratch();
    await planSoc(folder, "--out", ".");
    const result = readJson(folder, "result.json");
    Object.assign(result.blocks[1], { x: result.blocks[0].x, y: result.blocks[0].y });
    writeFileSync(join(folder, "result.json"), JSON.stringify(result));
    expect(await voltplan(folder, "check", SOC[0], "result.json")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('overlap: "cpu0" overlaps "cpu1"'),
    });
  });
});

describe("voltplan spec", () => {
  it("writes the spec that plan would use, and does not overwrite edits", async () => {
    const folder = scratch();
    await voltplan(folder, "spec", SOC[0], "--out", "my.json");
    await voltplan(folder, "plan", SOC[0], "--effort", "quick", "--write", "result");
    expect(readJson(folder, "my.json")).toEqual(readJson(folder, "out/soc/spec.json"));

    writeFileSync(join(folder, "my.json"), "{}");
    expect(await voltplan(folder, "spec", SOC[0], "--out", "my.json")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--force"),
    });
    expect(readJson(folder, "my.json")).toEqual({});
    expect(JSON.parse((await voltplan(folder, "spec", ...SOC, "--out", "-")).stdout).cycleTime).toBe(
      readJson(SOC[2]).cycleTime,
    );
  });
});

describe("--spec with --power", () => {
  it("takes the blocks of the table, in the spec's order of supplies, and all else from the spec", async () => {
    const spec = {
      supplies: [0.9, 1.2],
      cycleTime: 100,
      wireDelay: 0,
      blocks: { a: { delay: [1, 1], power: [1, 1] }, b: { delay: [3, 2], power: [5, 7] } },
    };
    const folder = scratch({ ...BOOKSHELF, "s.json": JSON.stringify(spec), "p.csv": CSV.replace(/^b,.*\n/gm, "") });
    const { stdout } = await voltplan(folder, ..."plan d --spec s.json --power p.csv --effort quick --json".split(" "));
    expect(JSON.parse(stdout)).toMatchObject({ power: 505.25, criticalDelay: 17 });
    expect(readJson(folder, "out/d/spec.json")).toMatchObject({
      cycleTime: 100,
      blocks: { a: { delay: [10.5, 14], power: [900, 500.25] }, b: { delay: [2, 3], power: [7, 5] } },
    });
  });

  it("refuses a table for other supplies", async () => {
    const folder = scratch({ ...BOOKSHELF, "s.json": '{ "supplies": [1.2, 1] }', "p.csv": CSV });
    expect(await voltplan(folder, ..."plan d --spec s.json --power p.csv".split(" "))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("p.csv: this has the supplies 1.2, 0.9, and the spec has 1.2, 1"),
    });
  });
});

describe("voltplan rails", () => {
  it("prints its table, plots it, and writes a spec on which plan takes about that power", async () => {
    const folder = scratch();
    const { status, stdout } = await voltplan(folder, "rails", ...SOC, "--max-rails", "2", "--cycle-time", "1700");
    expect([status, stdout]).toEqual([0, expect.stringContaining("soc at a cycle time of 1,700")]);
    expect(readFileSync(join(folder, "out/soc/rails.svg"), "utf8")).toContain("<svg");
    const { rows } = JSON.parse(
      (await voltplan(folder, "rails", ...SOC, ..."--max-rails 2 --cycle-time 1700 --json".split(" "))).stdout,
    );
    expect(rows.map(({ rails }) => rails.length)).toEqual([1, 2]);

    await voltplan(
      folder,
      "plan",
      SOC[0],
      ..."--spec out/soc/rails.spec.json --effort quick --write result".split(" "),
    );
    const { supplies, cycleTime, metrics } = readJson(folder, "out/soc/result.json");
    expect([supplies, cycleTime]).toEqual([rows[1].rails, 1700]);
    expect(Math.abs(metrics.power / rows[1].power - 1)).toBeLessThan(0.1);
  });

  it.each([
    ["--cycle-time 10", 3, /A cycle time of [\d.]+ would work/],
    ["--range 1.2:0.8", 2, /the range is 1.2 to 0.8 V/],
  ])("with %s exits with %d", async (flags, status, message) => {
    expect(await voltplan(scratch(), "rails", ...SOC, ...flags.split(" "))).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });
});
