import { describe, expect, it } from "vitest";
import { plan } from "../../src/index.js";
import { designOf, hard, soft } from "../support/designs.js";

const DESIGN = designOf([soft("s0", 333.3), hard("h0", 24, 14), hard("h1", 24, 14), hard("odd", 30, 10)]);

describe("groups that cannot be kept are refused", () => {
  const fixed = (x, y) => [
    { block: "h0", x: 0, y: 0 },
    { block: "h1", x, y },
  ];
  const together = [["h0", "h1"]];
  const corner = ["right", "top"].map((side) => ({ block: "h0", side }));
  it.each([
    [{ together: [["h0", "hO"]] }, 'the design has no block "hO"'],
    [{ sameShape: [["h0", "hO"]] }, 'the design has no block "hO"'],
    [{ sameShape: [["h0", "h1", "odd"]] }, '"h0" is 24 x 14 and "odd" is 30 x 10'],
    [{ sameShape: [[], ["h0", "odd"]] }, '"constraints.sameShape[1]" groups "h0", "odd", but'],
    [{ sameShape: [["s0", "h0"]] }, '"s0" has an area of 333.3 and "h0" is 24 x 14'],
    [{ sameShape: together, upright: ["h0"], orientations: [{ block: "h1", allowed: ["E"] }] }, "no one size suits"],
    [{ together, channel: 1 }, "the channel keeps all blocks apart"],
    [{ together, halos: [{ block: "h1", left: 1, right: 1, top: 1, bottom: 1 }] }, '"h1" has a halo on every side'],
    [{ together, fixed: fixed(25, 0) }, "they do not abut in one piece"],
    [{ together, fixed: fixed(24, 14) }, "they do not abut in one piece"],
    [{ together, grid: 5 }, 'the edges of "h0" do not lie on the grid of 5 in x'],
    [{ together, onEdge: corner }, '"h0" lies in the top right corner'],
  ])("%j", async (constraints, message) => {
    await expect(plan(DESIGN, { constraints }, { outline: { width: 200 / 3, height: 200 / 3 } })).rejects.toThrow(
      message,
    );
  });
});
