import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { quickSweep, timesFastest } from "../support/plans.js";
import { scratch } from "../support/process.js";

it("a sweep gives each point's trimmed supply, which falls as the cycle grows", async () => {
  const out = scratch();
  const { rows } = await quickSweep(out, { cycleTime: timesFastest(1.3, 1.6) });
  expect(rows[1].trimmedSupply).toBeLessThan(rows[0].trimmedSupply);
  const [titles, ...lines] = readFileSync(join(out, "sweep.csv"), "utf8")
    .split("\n")
    .map((line) => line.split(","));
  rows.forEach(({ trimmedSupplyPower, singleSupplyPower, metrics }, at) => {
    expect(trimmedSupplyPower).toBeLessThan(singleSupplyPower);
    expect(Number(lines[at][titles.indexOf("trimmedSupplySaving")])).toBeCloseTo(
      1 - metrics.power / trimmedSupplyPower,
    );
  });
});
