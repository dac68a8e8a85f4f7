import { describe, expect, it } from "vitest";
import { chooseRails, renderReport } from "../../src/index.js";
import { analyse } from "../../src/report/analysis.js";
import { savingsOf } from "../../src/report/savings.js";
import { formatSummary } from "../../src/report/text.js";
import { designOf, hard, randomDesign } from "../support/designs.js";
import { LIBERTY, PORT_SDC, randomNetlist, readGates } from "../support/gates.js";
import { planned } from "../support/plans.js";

const analysisOf = ({ design, spec, floorplan }) => analyse(design, spec, floorplan);

/** Two blocks side by side, on any voltage. `slow` is the critical one at 1.2 V, and `steep` at 0.8 V. */
const PAIR = designOf([hard("slow", 10, 10), hard("steep", 10, 10)]);
const law = (volts) => volts / (volts - 0.35) ** 1.5;
const shareAt = (volts) => (law(volts) - law(1.2)) / (law(0.8) - law(1.2));
const SLOWDOWN = law(0.8) / law(1.2);
const pairSpec = (cycleTime, more = {}) => ({
  supplies: [1.2, 0.8],
  cycleTime,
  wireDelay: 0,
  blocks: new Map([
    ["slow", { delay: [100, 150 * SLOWDOWN - 160], power: [144, 64], ...more }],
    ["steep", { delay: [50, 160], power: [144, 64] }],
  ]),
});

describe("one supply trimmed to just meet timing", () => {
  it("follows the path that is critical at that voltage", async () => {
    const outcome = await planned(PAIR, pairSpec(50 + 110 * shareAt(0.8795)));
    const analysis = analysisOf(outcome);
    expect(analysis.trimmedSupply).toEqual({ supply: 0.88, power: expect.closeTo(200 * 0.88 ** 2) });
    expect(savingsOf(analysis)).toMatchObject({
      singleSupply: 1.2,
      trimmedSupplySaving: expect.closeTo(1 - outcome.floorplan.metrics.power / 154.88),
    });
    expect(formatSummary(analysis)).toMatch(/\d% above one supply trimmed to just meet timing \(0.88 V\)/);
    expect(renderReport(outcome)).toContain("would be 0.88 V, with 154.88");
  });

  it("is not extrapolated below the lowest supply, nor moved off a pinned one", async () => {
    for (const [given, supply] of [
      [pairSpec(1000), 0.8],
      [pairSpec(130, { supply: 1.2 }), 1.2],
    ]) {
      const analysis = analysisOf(await planned(PAIR, given));
      expect(formatSummary(analysis)).not.toContain("trimmed");
      expect(savingsOf(analysis)).toMatchObject({ singleSupply: supply, trimmedSupply: supply });
    }
  });

  it("agrees with the best single rail", async () => {
    const design = randomDesign(3, 6, { acyclic: true });
    const outcome = await planned(design, { wireDelay: 0 });
    const { rows } = await chooseRails(design, outcome.spec, { maxRails: 1 });
    const { supply, power } = analysisOf(outcome).trimmedSupply;
    expect(supply).toBeCloseTo(rows[0].rails[0], 2);
    expect(power / rows[0].power).toBeCloseTo(1, 2);
  });

  it("finds the voltage and the power of a library that was left out", async () => {
    const readWith = (...liberty) => readGates(randomNetlist(1, 40), PORT_SDC, { liberty });
    const { design: middle } = await readWith(LIBERTY[1]);
    const alone = await planned(middle, { wireDelay: 0 }, { cycleTime: 1e5 });
    const cycleTime = alone.floorplan.metrics.criticalDelay;
    const { power } = (await planned(middle, { wireDelay: 0 }, { cycleTime })).floorplan.metrics;

    const { design } = await readWith(LIBERTY[0], LIBERTY[2]);
    const { trimmedSupply } = analysisOf(await planned(design, { wireDelay: 0 }, { cycleTime }));
    expect(Math.abs(trimmedSupply.supply - 1)).toBeLessThan(0.01);
    expect(Math.abs(trimmedSupply.power / power - 1)).toBeLessThan(0.02);
  });
});
