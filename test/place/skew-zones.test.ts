// The report is written from the planner's timer, so it shows which skew the planner charges.
import { expect, it } from "vitest";
import { renderReport } from "../../src/index.js";
import { block, chipOf, measured, rect } from "../support/by-hand.js";

const clocking = {
  clocks: new Map([["clk", { rise: 0, width: 0 }]]),
  skew: { local: 2, global: 7, follows: "floorplan" },
  registers: [{ driver: "a", sink: "b", clock: "clk" }],
};
const slackIn = (subject, label) => Number(new RegExp(`${label} +(\\S+)`).exec(renderReport(subject))[1]);
/** The block a takes 30 of a cycle of 100. */
const pair = (x, more) => {
  const blocks = [block("a", 0, 0, { figures: { delay: [30, 40, 50] } }), block("b", x, 0)];
  return measured(chipOf({ blocks, nets: [["a", "b"]], cycleTime: 100, ...more }));
};
const domains = (...boxes) => boxes.map((box) => ({ ...box, supply: 1.2 }));

it.each([
  ["the local skew within an island", 10, undefined, 68],
  ["the global skew between islands", 20, undefined, 63],
  ["the local skew within a power domain", 20, domains(rect(0, 0, 50, 50)), 68],
  ["the global skew between power domains", 10, domains(rect(0, 0, 10, 10), rect(10, 0, 10, 10)), 63],
])("the planner charges %s", (_, x, boxes, slack) => {
  expect(slackIn(pair(x, { spec: { clocking }, domains: boxes }), "Setup slack")).toBe(slack);
});
