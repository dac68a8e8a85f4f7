import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { formatPlacement } from "../../src/formats/json/placement.js";
import { chipFiles, moved, PIPE, PLACED_PIPE, varied } from "../support/placed-by-hand.js";
import { voltplan } from "../support/process.js";

const FLAGS = ["--liberty", "high.lib,low.lib", "--lef", "cells.lef", "--sdc", "top.sdc"];

/** Runs `check` on the placed pipe after these changes. */
function check(changes, args, files) {
  const { folder } = chipFiles(PIPE, { files });
  writeFileSync(join(folder, "placed.json"), formatPlacement(varied(changes)));
  return voltplan(folder, "check", "top.v", ...args, ...FLAGS);
}

it.each(["placed.json", "."])("passes a legal chip that is given as %s", async (path) => {
  expect(await check({}, [path])).toMatchObject({ status: 0, stdout: "Legal, and its metrics are true.\n" });
});

it("lists the violations, and prints the true metrics as JSON", async () => {
  const { status, stdout, stderr } = await check(moved("b", { x: 11 }), [".", "--json"]);
  expect(status).toBe(1);
  expect(stderr).toContain('overlap: "s" overlaps "b"\n');
  expect(JSON.parse(stdout)).toMatchObject({ hpwl: 59, shifters: 1 });
});

it("reads the netlist with the settings in the result, unless a flag replaces them", async () => {
  const changes = { settings: { activity: 0 }, metrics: { ...PLACED_PIPE.metrics, power: 4 } };
  expect((await check(changes, ["."])).status).toBe(0);
  expect((await check(changes, [".", "--activity", "0.1"])).stdout).toContain(
    "metric: power is given as 4, but is 4.37",
  );
});

it("takes the spec beside the result, or the one that is named", async () => {
  const files = { "spec.json": '{ "supplies": [1.2] }', "other.json": '{ "cycleTime": 900 }' };
  expect((await check({}, ["."], files)).stdout).toContain("which the spec does not offer");
  expect(await check({}, [".", "--spec", "other.json"], files)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("the result is for a cycle time of 1000, and the spec has 900"),
  });
});

it("says what it cannot check", async () => {
  const singleSupply = {
    supply: 1,
    power: 5,
    trimmedSupply: 1,
    trimmedPower: 5,
    trimmedClockPower: 0,
    area: 9,
    hpwl: 9,
  };
  const { stdout } = await check({ singleSupply, unchecked: ["a command was left out"] }, ["."]);
  expect(stdout).toContain("Its figures for one supply come from another placement, and are not checked.");
  expect(stdout).toMatch(/Legal as far as it was checked[^]*a command was left out/);
});

it("refuses a flag that cannot count", async () => {
  expect(await check({}, [".", "--blocks", "4"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--blocks does not count for a placed chip"),
  });
});
