import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CELL_LEF, CLOCK, LIBERTY, randomNetlist } from "../support/gates.js";
import { readJson, scratch, voltplan } from "../support/process.js";

const CAUSE = 'no clock is declared, so "clk" is taken for it';
const FILES = ["top.v", "--liberty", LIBERTY.join(), "--lef", CELL_LEF];
const QUICK = ["--effort", "quick", "--jobs", "1", "--out", "out"];

function project() {
  const folder = scratch({ "top.v": randomNetlist(1, 30), "top.sdc": CLOCK });
  return { folder, command: (name, ...flags) => voltplan(folder, name, ...FILES, ...flags) };
}

describe("a guessed clock", () => {
  it("is named by the summary, the files and every later command", async () => {
    const { folder, command } = project();
    const { status, stdout } = await command("plan", ...QUICK);
    expect(status).toBe(0);
    expect(stdout).toContain(`unchecked ${CAUSE}`);
    expect(stdout).toContain("without wire load");
    expect(stdout).not.toContain("verified");
    expect(readJson(folder, "out/result.json").unchecked).toEqual([CAUSE]);
    for (const file of ["report.txt", "report.html"])
      expect(readFileSync(join(folder, "out", file), "utf8")).toMatch(/Not checked[^]*no clock is declared/);
    expect(JSON.parse((await command("info", "--json")).stdout).unchecked).toEqual([CAUSE]);

    // With the SDC file, only the result still knows of the guess.
    const checked = await voltplan(folder, "check", "top.v", "out", ...FILES.slice(1), "--sdc", "top.sdc", "--json");
    expect([checked.status, JSON.parse(checked.stdout).unchecked]).toEqual([0, [CAUSE]]);
    for (const name of ["check", "export"])
      expect((await voltplan(folder, name, "top.v", "out", ...FILES.slice(1), "--strict")).status).toBe(2);
  });

  it("stays with rows and with the points of a sweep", async () => {
    const { folder, command } = project();
    expect((await command("rows", ...QUICK)).stdout).not.toContain("verified");
    expect(readJson(folder, "out/rows.json").unchecked).toEqual([CAUSE]);
    const swept = await command(
      "sweep",
      "--effort",
      "quick",
      "--jobs",
      "2",
      "--cycle-time",
      "2x,3x",
      "--max-supplies",
      "2",
      "--out",
      "sw",
      "--json",
    );
    expect(JSON.parse(swept.stdout).map(({ unchecked }) => unchecked)).toEqual([[CAUSE], [CAUSE]]);
    expect((await voltplan(folder, "sweep", "--resume", "sw", "--strict")).status).toBe(2);
  });

  it.each(["plan", "assign", "sweep", "rows"])("stops %s --strict before it writes", async (name) => {
    const { folder, command } = project();
    const { status, stderr } = await command(name, ...QUICK, "--strict");
    expect([status, existsSync(join(folder, "out"))]).toEqual([2, false]);
    expect(stderr).toContain("--strict allows nothing to be unchecked");
  });

  it("is gone once the clock is declared", async () => {
    const { folder, command } = project();
    expect((await command("plan", ...QUICK, "--sdc", "top.sdc", "--cycle-time", "5000", "--strict")).stdout).toContain(
      "legal and verified",
    );
    expect(readJson(folder, "out/result.json")).not.toHaveProperty("unchecked");
  });
});
