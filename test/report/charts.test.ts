import { describe, expect, it } from "vitest";
import { formatCsv } from "../../src/formats/csv/writer.js";
import { ticksFor } from "../../src/report/chart.js";
import { tradeOffChart } from "../../src/report/trade-off.js";
import { symbolsOf } from "../../src/report/wording.js";

describe("tables and charts", () => {
  it("CSV keeps text as text, and numbers as numbers", () => {
    expect(formatCsv([["=1+1", "-x", "@a", -2, 'a,"b"', undefined]])).toBe(`'=1+1,'-x,'@a,-2,"a,""b""",\n`);
    expect(formatCsv([["旅"]])).toBe("\uFEFF旅\n");
  });

  it("ticks are round and enclose the range", () => {
    expect(ticksFor(0.13, 0.58, 5)).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6]);
    expect(ticksFor(7, 7, 5).length).toBeGreaterThan(1);
  });

  it("the single supply's curve falls in steps", () => {
    const points = [
      [1, 9],
      [2, 9],
      [2, 5],
      [3, 9],
      [4, 2],
    ].map(([cycleTime, singleSupplyPower]) => ({
      design: 0,
      seed: 1,
      cycleTime,
      singleSupplyPower,
      metrics: { power: 1 },
    }));
    const { series } = tradeOffChart(points, 0, { width: 1, height: 1 }, symbolsOf({}, {}));
    expect(series[1].points.map(({ x, y }) => `${x},${y}`).join(" ")).toBe("1,9 2,9 2,5 3,5 4,5 4,2");
  });

  it("the trimmed supply's curve takes the least power at each cycle time", () => {
    const points = [
      [2, 6],
      [1, 9],
      [2, 7],
      [3, undefined],
    ].map(([cycleTime, trimmedSupplyPower]) => ({ design: 0, cycleTime, trimmedSupplyPower, metrics: { power: 1 } }));
    const { series } = tradeOffChart(points, 0, { width: 1, height: 1 }, symbolsOf({}, {}));
    expect(series[2].points.map(({ x, y }) => `${x},${y}`).join(" ")).toBe("1,9 2,6");
  });
});
