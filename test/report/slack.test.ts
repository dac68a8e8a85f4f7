import { expect, it } from "vitest";
import { renderReport, renderSvg } from "../../src/index.js";
import { block, chipOf, measured } from "../support/by-hand.js";
import { inOneRow, readRoundCells } from "../support/round-cells.js";

const clocking = { clocks: new Map([["clk", { rise: 0, width: 0 }]]), registers: [] };
const ofBlocks = (spec) => chipOf({ blocks: [block("a", 0, 0, { figures: { delay: [150, 200, 250] } })], spec });
const ofGates = async () => inOneRow(await readRoundCells("FF r (.C(clk), .D(x), .Q(q));  BUF u (.A(q), .Y(x));"));

// Each design needs a cycle of 150.
it.each([
  ["blocks", ofBlocks, "Slack"],
  ["clocked blocks", () => ofBlocks({ clocking }), "Setup slack"],
  ["gates", ofGates, undefined],
])("a late floorplan of %s shows its negative slack, and a rounding error shows none", async (_, make, label) => {
  const subject = measured(await make());
  for (const [cycleTime, slack] of [
    [140, -10],
    [150 - 1e-8, 0],
  ]) {
    const late = { ...subject, floorplan: { ...subject.floorplan, cycleTime } };
    expect(await renderSvg(late)).toMatch(new RegExp(`slack ${slack}( ps)?,`));
    if (label) expect(renderReport(late)).toMatch(new RegExp(`${label} +${slack}\n`));
  }
});
