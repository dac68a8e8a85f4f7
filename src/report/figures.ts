/** The figures of a floorplan in words, as the report, the summary and the picture's legend all give them. */
import { sum } from "../base/numbers.js";
import { variantsOf } from "../model/spec.js";
import type { Baseline } from "../voltage/rails/trimmed-supply.js";
import { type Analysis, gapOf, savingAgainst } from "./analysis.js";
import { dimensions, figure, percent, quantity, volts, withoutRoundingError } from "./wording.js";

export type Row = readonly string[];

export function figureRows(analysis: Analysis): Row[] {
  const { floorplan, topSupply, singleSupply, trimmedSupply, spec, units, problem, clocks } = analysis;
  const leakage = sum(analysis.blocks.map((block) => block.leakage));
  const hasLeakage = [...spec.blocks.values()].some((block) => variantsOf(block).some((curve) => curve.leakage));
  const { metrics, die, cycleTime } = floorplan;
  const saving = (baseline: Baseline): string => percent(savingAgainst(baseline, floorplan));
  const slack = (time: number): string => quantity(withoutRoundingError(time, cycleTime), units.time);
  return [
    ["Die", dimensions(die, units.length)],
    ["Area", quantity(metrics.area, units.area)],
    ["Dead space", percent(metrics.deadSpace)],
    ...(problem.cellArea > 0 ? [["Of that, kept for cells", quantity(problem.cellArea, units.area)]] : []),
    ["HPWL", quantity(metrics.hpwl, units.length)],
    ...(metrics.weightedHpwl === undefined ? [] : [["Weighted HPWL", quantity(metrics.weightedHpwl, units.length)]]),
    ["Connection length", quantity(metrics.wirelength, units.length)],
    ["ILO", percent(metrics.ilo, 2)],
    ["Cycle time", quantity(cycleTime, units.time)],
    ...(clocks
      ? [
          ["Shortest cycle time", quantity(metrics.criticalDelay, units.time)],
          ["Setup slack", slack(clocks.whole.setupSlack)],
          [
            "Hold slack",
            clocks.whole.holdSlack < Infinity ? quantity(clocks.whole.holdSlack, units.time) : "not checked",
          ],
        ]
      : analysis.gates
        ? [["Shortest cycle time", quantity(metrics.criticalDelay, units.time)]]
        : [["Slack", slack(cycleTime - metrics.criticalDelay)]]),
    ["Shifters", figure(metrics.shifters)],
    ...(floorplan.domains ? [["Domains", figure(floorplan.domains.length)]] : []),
    [
      "Islands",
      `${figure(metrics.islands)}${floorplan.maxIslands ? ` of at most ${figure(floorplan.maxIslands)}` : ""}`,
    ],
    ["Power network", quantity(metrics.powerNetwork, units.length)],
    ["Power", quantity(metrics.power, units.power)],
    ...(hasLeakage
      ? [
          ["Dynamic, with shifters", quantity(metrics.power - leakage, units.power)],
          ["Leakage", quantity(leakage, units.power)],
        ]
      : []),
    ...(analysis.gates
      ? []
      : [
          ["Lower bound on power", quantity(analysis.lowerBound(), units.power)],
          ["Gap to the bound", floorplan.proof?.optimal ? "optimal" : percent(gapOf(analysis), 2)],
        ]),
    [`Saving vs top supply (${volts(topSupply.supply)})`, saving(topSupply)],
    singleSupply
      ? [`Saving vs best single (${volts(singleSupply.supply)})`, saving(singleSupply)]
      : ["Best single supply", "none in time"],
    ...(trimmedSupply ? [[`Saving vs trimmed (${volts(trimmedSupply.supply)})`, saving(trimmedSupply)]] : []),
  ];
}

/** The first column is set flush left and the others flush right. */
export function table(rows: readonly Row[]): string {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  const pad = (text: string, column: number): string =>
    column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()).join("\n");
}
