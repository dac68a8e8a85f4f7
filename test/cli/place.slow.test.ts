import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { chainDef, chains, chipFiles } from "../support/floors.js";
import { MAC, MAC_FLAGS } from "../support/gates.js";
import { readJson, scratch, voltplan } from "../support/process.js";

/** A small chip in a folder of its own, and the commands that work on it. */
function smallChip(text, files) {
  const { folder, path, options } = chipFiles(text, files);
  const flags = ["--liberty", options.liberty.join(), "--lef", options.lef.join(), "--sdc", options.sdc];
  const spec = options.spec ? ["--spec", options.spec] : [];
  const out = join(folder, "out/top-placed");
  return {
    out,
    place: (...more) => voltplan(folder, "place", path, ...flags, ...spec, "--cycle-time", "4000", ...more),
    onResult: (command, ...more) => voltplan(folder, command, path, out, ...flags, ...more),
  };
}

describe("voltplan place", () => {
  it("writes the contract's files, which check passes and export writes again", async () => {
    const { out, place, onResult } = smallChip(chains());
    const { status, stdout, stderr } = await place("--json", "--wire-capacitance", "0.3", "--supply-uncertainty", "50");
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    const placed = readJson(out, "placed.json");
    expect(placed).toMatchObject({ format: "voltplan-placement", version: 1, status: "ok", cycleTime: 4000 });
    expect(placed).toMatchObject({ wireCapacitance: 0.3, supplyUncertainty: 50 });
    expect(JSON.parse(stdout)).toMatchObject(placed.metrics);
    expect(readdirSync(out)).toEqual(expect.arrayContaining(["report.txt", "placed.def", "placed.v", "openroad.tcl"]));
    expect((await onResult("check")).status).toBe(0);

    const again = join(out, "again");
    expect((await onResult("export", "--out", again)).status).toBe(0);
    expect(readdirSync(again)).toContain("placed.def");
    for (const file of readdirSync(again).filter((name) => name.startsWith("placed.")))
      expect(readFileSync(join(again, file), "utf8"), file).toBe(readFileSync(join(out, file), "utf8"));
  });

  it("keeps the spec beside the result, so that a broken constraint is found and not exported", async () => {
    const regions = [{ blocks: ["v"], rects: [{ x: 0, y: 0, width: 20, height: 20 }] }];
    const { out, place, onResult } = smallChip(chains(), { spec: { constraints: { regions } } });
    expect((await place("--domains", "0", "--write", "def")).status).toBe(0);
    expect(readdirSync(out).sort()).toEqual(["placed.def", "placed.json", "spec.json"]);
    expect(readJson(out, "placed.json").domains).toEqual([]);
    expect((await onResult("check")).status).toBe(0);

    const spec = readJson(out, "spec.json");
    spec.constraints.regions[0].rects[0].x = 15;
    writeFileSync(join(out, "spec.json"), JSON.stringify(spec));
    expect(await onResult("check")).toMatchObject({ status: 1, stdout: expect.stringContaining("region") });
    expect(await onResult("export")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Nothing is written"),
    });
  });

  it("keeps what a DEF fixes, and warns if its die is fuller than was asked for", async () => {
    const places = { g3: "+ FIXED ( 8000 7200 ) N", d: "+ FIXED ( 0 9900 ) N" };
    const { out, place } = smallChip(chainDef({ places, cells: ["tap TAP + FIXED ( 6000 4800 ) FS"] }));
    const { status, stderr } = await place("--utilisation", "0.05");
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/of the given die's rows, and the utilisation is to be 5%/);
    const { die, cells, pins } = readJson(out, "placed.json");
    expect(die).toEqual({ width: 48, height: 48 });
    expect(cells).toContainEqual({ name: "g3", master: "INV", x: 8, y: 7.2, orientation: "N" });
    expect(cells).toContainEqual({ name: "ram", master: "RAM", x: 24, y: 24, orientation: "N", supply: 1.2 });
    expect(pins).toContainEqual({ name: "d", x: 0, y: 9.9 });
    expect(await place("--strict")).toMatchObject({ status: 2, stderr: expect.stringContaining("--strict allows") });
  });

  it("says what it cannot do", async () => {
    const { place } = smallChip(chains());
    const fails = (status, text) => ({ status, stdout: "", stderr: expect.stringContaining(text) });
    expect(await place("--max-islands", "3")).toEqual(fails(2, "--max-islands cannot be had with place"));
    expect(await place("--write", "pl")).toEqual(fails(2, 'no output called "pl"'));
    expect(await place("--outline", "15x15", "--blocks", "3")).toEqual(fails(3, "--blocks does not count for place"));
    expect(await place("--cycle-time", "50")).toEqual(fails(3, "cycle time of 50"));
  });

  it.skipIf(process.platform === "win32")("ends with a legal result on Ctrl-C", async () => {
    const folder = scratch();
    const flags = [...MAC_FLAGS, "--cycle-time", "2200", "--effort", "thorough"];
    const running = voltplan(folder, "place", MAC, ...flags, "--sdc", join(scratch({ "a.sdc": "" }), "a.sdc"));
    // The warning about the missing clock comes just before the search.
    await once(running.child.stderr, "data");
    await new Promise((resume) => setTimeout(resume, 500));
    running.child.kill("SIGINT");
    expect(await running).toMatchObject({ status: 0, stderr: expect.stringContaining("cut short") });
  });
});
