import { expect, it } from "vitest";
import { describeDesign } from "../../src/index.js";
import { PERIODS } from "../support/periods.js";
import { readRoundCells } from "../support/round-cells.js";

it.each(PERIODS)("the planner finds the period for %s", async (_, instances, commands, period) => {
  const facts = await describeDesign(await readRoundCells(instances, { sdc: commands.join("\n") }));
  expect(facts.singleSupplies[0].wireFreeCycleTime).toBeCloseTo(period, 5);
});
