// What is said of a placed chip whose figures were worked out by hand.
import { describe, expect, it } from "vitest";
import { chipReportFiles } from "../../src/api/chip-reports.js";
import { chipFigures } from "../../src/report/chip/savings.js";
import { chipSummary } from "../../src/report/chip/summary.js";
import { cell, netlistOf, PIPE, PLACED_PIPE, ROWS, varied } from "../support/placed-by-hand.js";

const METRICS = { ...PLACED_PIPE.metrics, power: 6, clockPower: 2 };
const SINGLE = {
  supply: 1.2,
  power: 12,
  trimmedSupply: 1.1,
  trimmedPower: 8,
  trimmedClockPower: 5,
  area: 1500,
  hpwl: 50,
};
const ON_ONE_SUPPLY = {
  domains: [],
  changed: { s: null },
  metrics: { ...METRICS, power: 12, clockPower: 3, shifters: 0 },
  singleSupply: SINGLE,
};

const subjectOf = async (changes, more = {}, instances = PIPE, given = {}) => ({
  netlist: await netlistOf(instances, given),
  placement: varied(changes),
  ...more,
});
const summaryOf = async (...args) => chipSummary(await subjectOf(...args));
const reportOf = async (...args) => (await chipReportFiles(await subjectOf(...args), ["report"]))[0][1];

/** The rows of the table under a title, without its notes. */
function tableIn(report, title) {
  const lines = report.split("\n\n").find((section) => section.startsWith(`${title}\n`));
  const rows = lines.split("\n").map((line) => line.trim().split(/ {2,}/));
  return rows.filter((row) => row.length > 1);
}

describe("the summary of a placed chip", () => {
  it("gives the saving against the trimmed supply first, with its parts and its price", async () => {
    expect((await summaryOf({ metrics: METRICS, singleSupply: SINGLE })).split("\n")).toEqual([
      "top: 4 cells placed, legal and verified",
      "  die       60 x 30 µm, cells take 8.8% of its rows",
      "  wires     HPWL 59 µm, loaded with 1 fF a µm",
      "  timing    344 of 1,000 ps, with an ideal clock and 20 ps of uncertainty between supplies",
      "  supplies  1.2 V in the core, 1.0 V in 1 domain; 1 shifter",
      "  cells     0 buffers added and 1 removed, 0 cells resized",
      "  power     6 mW: 25.0% below one supply trimmed to just meet timing (1.1 V, 8 mW)",
      "            clock pins save 37.5% of that supply's power, and data and leakage add 12.5%",
      "            it is 50.0% below the best given single supply (1.2 V, 12 mW)",
      "  price     20.0% more area and 18.0% more wire than the same chip on one supply",
    ]);
  });

  it("does not call a loss a saving", async () => {
    const summary = await summaryOf({ metrics: { ...METRICS, power: 10, hpwl: 40 }, singleSupply: SINGLE });
    expect(summary).toMatch(/25\.0% above one supply trimmed[^]*16\.7% below the best given[^]*20\.0% less wire/);
  });

  it("says that several supplies do not pay, with the figures and the voltage that would just do", async () => {
    const summary = await summaryOf(ON_ONE_SUPPLY, { rejected: { power: 9 } });
    expect(summary.split("\n").slice(3)).toEqual([
      "  timing    344 of 1,000 ps, with an ideal clock",
      "  supplies  1.2 V alone; 0 shifters",
      "  cells     0 buffers added and 1 removed, 0 cells resized",
      "  power     12 mW, of which clock pins take 25.0%",
      "            several supplies do not pay: the best placement with them took 9 mW",
      "            one supply of 1.1 V would just meet timing, with 8 mW",
    ]);
    expect(await summaryOf(ON_ONE_SUPPLY, { rejected: {} })).toMatch(/do not pay: no use of them was found/);
    expect(await summaryOf(ON_ONE_SUPPLY)).not.toMatch(/do not pay/);
  });

  it("claims no saving without a chip to compare with", async () => {
    const subject = await subjectOf();
    expect(chipSummary(subject)).not.toMatch(/below|above|price/);
    expect(Object.keys(chipFigures(subject)).filter((key) => /saving/i.test(key))).toEqual([]);
  });

  it("does not call a propagated clock ideal", async () => {
    const given = [{}, {}, PIPE, { sdc: "set_propagated_clock clk\n" }];
    expect(await summaryOf(...given)).toContain("with a propagated clock");
    expect(await reportOf(...given)).toContain("The clock is timed through its own cells");
  });

  it("names what was left unchecked, as text", async () => {
    const subject = await subjectOf({ unchecked: ["a \u001b[2J was dropped"] });
    expect(chipSummary(subject)).toMatch(/^top: .* legal as far as it was checked\n {2}unchecked a \uFFFD\[2J was/);
    expect(chipFigures(subject).unchecked).toEqual(subject.placement.unchecked);
    expect((await chipReportFiles(subject, ["report"]))[0][1]).toMatch(/Not checked\n.*\n {2}- a \uFFFD/);
  });

  it("gives the same figures for --json, under the keys of plan", async () => {
    expect(chipFigures(await subjectOf({ metrics: METRICS, singleSupply: SINGLE }))).toEqual({
      ...METRICS,
      cycleTime: 1000,
      supplyUncertainty: 20,
      supplies: [1.2, 1],
      domains: 1,
      singleSupply: 1.2,
      singleSupplyPower: 12,
      singleSupplySaving: 0.5,
      trimmedSupply: 1.1,
      trimmedSupplyPower: 8,
      trimmedSupplySaving: 0.25,
      clockSaving: 0.375,
      dataSaving: -0.125,
      extraArea: 0.2,
      extraHpwl: 0.18,
    });
  });
});

describe("report.txt of a placed chip", () => {
  it("follows the critical path through its shifter, with the loads of the wires", async () => {
    expect(tableIn(await reportOf(), "Critical path").slice(1)).toEqual([
      ["a/Q", "FF", "1.2 V", expect.any(String), "2.0", "2.0", "20", "20"],
      ["d/Y", "DRV", "1.0 V", expect.any(String), "29.0", "2.0", "60", "80"],
      ["s/Y", "LS", "1.2 V", expect.any(String), "11.0", "4.0", "234", "314"],
      ["b/D", "FF", "1.2 V", expect.any(String), "16.0", "2.0", "30", "344"],
    ]);
  });

  it("shares out the cells, their area and all the power among supplies and domains", async () => {
    const report = await reportOf();
    const power = PLACED_PIPE.metrics.power.toFixed(4);
    const [, high, low, all] = tableIn(report, "Cells by supply");
    expect([high.slice(0, 7), low.slice(0, 7)]).toEqual([
      ["1.2 V", "3", "1", "0", "0", "48", "15.0%"],
      ["1.0 V", "1", "0", "0", "0", "8", "2.5%"],
    ]);
    expect([all.slice(-2), tableIn(report, "Power by kind").at(-1).slice(-2)]).toEqual([
      [power, "100.0%"],
      [power, "100.0%"],
    ]);
    expect(tableIn(report, "Domains").slice(1)).toEqual([
      ["PD", "1.0 V", "28", "0", "20", "16", "1", "2.5%"],
      ["The core", "1.2 V", "3", "15.0%"],
    ]);
  });

  it("counts a macro on its own supply, wherever it lies", async () => {
    const changes = {
      rows: ROWS.filter(({ x, y }) => x === 0 || y === 0),
      added: [cell("m", "RAM", 30, 5, { supply: 1.2, orientation: "E" })],
    };
    const report = await reportOf(changes, {}, `${PIPE} RAM m (.C(clk), .D(in));`);
    expect(tableIn(report, "Cells by supply")[1].slice(0, 7)).toEqual(["1.2 V", "4", "1", "0", "1", "108", "15.0%"]);
    expect(tableIn(report, "Domains")[1].slice(-2)).toEqual(["1", "10.0%"]);
  });

  it("takes the uncertainty between supplies off a path that crosses from one to another", async () => {
    const changes = { changed: { b: { x: 34 }, s: null }, supplyUncertainty: 25 };
    expect(await reportOf(changes)).toMatch(/It has 1 cycle, less 25 ps for/);
  });

  it("sets the chip beside the single supplies", async () => {
    expect(tableIn(await reportOf({ metrics: METRICS, singleSupply: SINGLE }), "Single supplies").slice(1)).toEqual([
      ["This chip", "1.2 V, 1.0 V", "6.0000", "2.0000", "4.0000", "1,800", "59"],
      ["One trimmed supply", "1.1 V", "8.0000", "5.0000", "3.0000", "1,500", "50"],
      ["Best given single supply", "1.2 V", "12.0000"],
    ]);
  });
});
