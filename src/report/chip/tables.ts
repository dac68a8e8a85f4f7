/** The tables of a placed chip, for the report, the picture and the page alike. */
import { areaOf, centreOf, type Rect } from "../../base/geometry.js";
import { printable } from "../../base/names.js";
import { sum } from "../../base/numbers.js";
import { EDGE_NAMES } from "../../model/cells.js";
import type { ChipPlacement } from "../../model/placed-chip.js";
import type { Row } from "../figures.js";
import { kindSection, milliwatts, moduleSection, NO_PATH, pathNote } from "../gate-tables.js";
import type { Section } from "../page-data.js";
import { activityNote } from "../text.js";
import { dimensions, figure, percent, quantity, volts } from "../wording.js";
import type { ChipAnalysis, TimedCell } from "./analysis.js";
import { changesTo, gatesOf, shownRows, suppliesInUse, utilisationOf } from "./cells.js";
import { chipSavings } from "./savings.js";
import { hasOneSupply, hasPropagatedClock, powerLines, priceLines } from "./summary.js";

export function chipFigureRows(analysis: ChipAnalysis): Row[] {
  const { placement, cells } = analysis;
  const { metrics, die, cycleTime, domains } = placement;
  const { removed, resized } = changesTo(analysis, cells);
  const { trimmedSupply, trimmedSupplySaving = 0, singleSupply = 0, singleSupplySaving = 0 } = chipSavings(placement);
  const isMixed = !hasOneSupply(placement);
  return [
    ["Die", dimensions(die, "µm")],
    ["Utilisation of rows", percent(utilisationOf(analysis))],
    ["HPWL", quantity(metrics.hpwl, "µm")],
    ["Cycle time", quantity(cycleTime, "ps")],
    ["Shortest cycle time", quantity(metrics.criticalDelay, "ps")],
    ...(isMixed ? [["Supply uncertainty", quantity(placement.supplyUncertainty, "ps")]] : []),
    ["Core supply", volts(placement.coreSupply)],
    ["Domains", figure(domains.length)],
    ["Shifters", figure(metrics.shifters)],
    ["Buffers added", figure(metrics.buffers)],
    ["Buffers removed", figure(removed)],
    ["Cells resized", figure(resized)],
    ["Power", quantity(metrics.power, "mW")],
    ["Of that, at clock pins", quantity(metrics.clockPower, "mW")],
    ...(trimmedSupply === undefined ? [] : [["Trimmed single supply", volts(trimmedSupply)]]),
    ...(trimmedSupply !== undefined && isMixed
      ? [
          ["Saving vs trimmed", percent(trimmedSupplySaving)],
          ["Best given single supply", volts(singleSupply)],
          ["Saving vs best given", percent(singleSupplySaving)],
        ]
      : []),
  ];
}

const asSentence = (line: string): string => `${line[0].toUpperCase()}${line.slice(1)}.`;

/** The summary's words on power, as sentences. */
export function savingSection(analysis: ChipAnalysis): Section {
  const [first, ...rest] = powerLines(analysis);
  const isMixed = !hasOneSupply(analysis.placement);
  return {
    title: isMixed ? "Against one supply" : "One supply",
    notes: [
      `The chip takes ${first}.`,
      ...rest.map(asSentence),
      ...priceLines(analysis.placement).map((price) => `The price is ${price}.`),
    ],
    rows: [],
  };
}

/** The figures behind the saving. There are none if there is nothing to compare the chip with. */
export function baselineSections({ placement, rejected }: ChipAnalysis): Section[] {
  const { metrics, singleSupply: single } = placement;
  const isMixed = !hasOneSupply(placement);
  if (!single || !(isMixed || rejected || single.trimmedSupply < single.supply)) return [];
  const split = (power: number, clockPower: number): string[] =>
    [power, clockPower, power - clockPower].map(milliwatts);
  const notes = [
    ...(isMixed ? ["The same chip was placed in the same way on one supply, at the same cycle time."] : []),
    "The trimmed supply is the voltage at which it just meets timing. Its figures are interpolated between the given supplies.",
  ];
  const rows = [
    ["", "Supply", "Power (mW)", "Clock pins (mW)", "Data and leakage (mW)", "Area (µm²)", "HPWL (µm)"],
    [
      "This chip",
      suppliesInUse(placement).map(volts).join(", "),
      ...split(metrics.power, metrics.clockPower),
      figure(metrics.area),
      figure(metrics.hpwl),
    ],
    [
      "One trimmed supply",
      volts(single.trimmedSupply),
      ...split(single.trimmedPower, single.trimmedClockPower),
      figure(single.area),
      figure(single.hpwl),
    ],
    ...(isMixed ? [["Best given single supply", volts(single.supply), milliwatts(single.power), "", "", "", ""]] : []),
    ...(rejected?.power === undefined
      ? []
      : [["Best with several supplies", "", milliwatts(rejected.power), "", "", "", ""]]),
  ];
  return [{ title: "Single supplies", notes, rows }];
}

const inRows = (cells: readonly TimedCell[]): TimedCell[] => cells.filter(({ role }) => role !== "macro");
const totalArea = (rects: readonly Rect[]): number => sum(rects.map(areaOf));

function fullness(cells: readonly TimedCell[], rows: readonly Rect[]): string {
  return rows.length > 0 ? percent(totalArea(inRows(cells)) / totalArea(rows)) : "";
}

export function supplySection(analysis: ChipAnalysis): Section {
  const { placement, cells } = analysis;
  const rows = shownRows(analysis);
  function row(label: string, own: readonly TimedCell[], ownRows: readonly Rect[]): string[] {
    const power = sum(own.map((cell) => cell.power));
    const counts = ["shifter", "buffer", "macro"].map((kind) => own.filter(({ role }) => role === kind).length);
    return [
      label,
      ...[own.length, ...counts, totalArea(own)].map(figure),
      fullness(own, ownRows),
      milliwatts(power),
      percent(power / (placement.metrics.power || 1)),
    ];
  }
  const bySupply = suppliesInUse(placement).map((supply) => {
    const isOnIt = (thing: { readonly supply: number }): boolean => thing.supply === supply;
    return row(volts(supply), cells.filter(isOnIt), rows.filter(isOnIt));
  });
  return {
    title: "Cells by supply",
    notes: ["The cells include the shifters, the added buffers and the macros. A shifter is on its higher supply."],
    rows: [
      ["Supply", "Cells", "Shifters", "Buffers", "Macros", "Area (µm²)", "Utilisation", "Power (mW)", "Share"],
      ...bySupply,
      row("All", cells, rows),
    ],
  };
}

export function domainSections(analysis: ChipAnalysis): Section[] {
  const { domains, coreSupply } = analysis.placement;
  if (domains.length === 0) return [];
  const chipRows = shownRows(analysis);
  function contentOf(domain: number | undefined): string[] {
    const isInIt = (thing: { readonly domain?: number }): boolean => thing.domain === domain;
    const cells = inRows(analysis.cells).filter(isInIt);
    return [figure(cells.length), fullness(cells, chipRows.filter(isInIt))];
  }
  const rows = [
    ["Domain", "Supply", "x (µm)", "y (µm)", "Width (µm)", "Height (µm)", "Cells", "Utilisation"],
    ...domains.map(({ name, supply, x, y, width, height }, at) => [
      printable(name),
      volts(supply),
      ...[x, y, width, height].map(figure),
      ...contentOf(at),
    ]),
    ["The core", volts(coreSupply), "", "", "", "", ...contentOf(undefined)],
  ];
  return [{ title: "Domains", notes: [], rows }];
}

export function powerSections(analysis: ChipAnalysis): Section[] {
  const { netlist, placement } = analysis;
  const chip = {
    name: netlist.design.name,
    cycleTime: placement.cycleTime,
    power: placement.metrics.power,
    supplies: suppliesInUse(placement).map((supply) => ({
      supply,
      corner: gatesOf(analysis).supplies.indexOf(supply),
    })),
  };
  const note = "Each counts the modules within it. Added cells count only in the top one.";
  return [kindSection(chip, analysis), moduleSection(chip, analysis, note)];
}

export function chipPathSection(analysis: ChipAnalysis): Section {
  const { path, pathEnds, cells, placement } = analysis;
  if (path.length === 0) return NO_PATH;
  let time = 0;
  const rows = path.map(({ name, edge, delay }, step) => {
    time += delay;
    const end = pathEnds[step];
    const { x, y } = end < 0 ? placement.pins[~end] : centreOf(cells[end]);
    return [
      printable(name),
      ...(end < 0 ? ["port", ""] : [printable(cells[end].master), volts(cells[end].supply)]),
      edge === undefined ? "" : EDGE_NAMES[edge],
      ...[x, y].map((length) => length.toFixed(1)),
      ...[delay, time].map((value) => (value === 0 ? "" : figure(Math.round(value)))),
    ];
  });
  const notes = [
    pathNote(analysis),
    ...(hasOneSupply(placement) ? [] : ["It is the worst path once the uncertainty between supplies is counted."]),
  ];
  return {
    title: NO_PATH.title,
    notes,
    rows: [["Pin", "Cell", "Supply", "Edge", "x (µm)", "y (µm)", "Delay (ps)", "Time (ps)"], ...rows],
  };
}

export function assumptionSection(analysis: ChipAnalysis): Section {
  const { placement, netlist } = analysis;
  const { cellsLeftOut } = netlist.design;
  const clock = hasPropagatedClock(analysis) ? "The clock is timed through its own cells" : "The clock is ideal";
  const notes = [
    `Nothing is routed. A net carries ${figure(placement.wireCapacitance)} fF for each µm of its half perimeter, and has no resistance.`,
    `${clock}: no tree is built for it, and its nets carry no wire load. Hold is not checked.`,
    ...uncertaintyNotes(placement),
    activityNote(gatesOf(analysis)),
    ...(cellsLeftOut
      ? [`Cells that are pads or have no signals, and are in none of these figures: ${cellsLeftOut}.`]
      : []),
  ];
  return { title: "Assumptions", notes, rows: [] };
}

function uncertaintyNotes(placement: ChipPlacement): string[] {
  if (hasOneSupply(placement)) return [];
  const uncertainty = quantity(placement.supplyUncertainty, "ps");
  return [
    `A path between registers on different supplies meets the cycle time with ${uncertainty} to spare, for the skew of their clocks.`,
    "The shortest cycle time leaves that uncertainty out.",
  ];
}
