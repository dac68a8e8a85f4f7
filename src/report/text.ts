/** `report.txt`, and the short summary that ends a run. */
import { listSome, printable } from "../base/names.js";
import { sum } from "../base/numbers.js";
import type { PlacedDomain } from "../model/floorplan.js";
import type { Gates } from "../model/gates.js";
import { uncheckedIn } from "../model/unchecked.js";
import { type Analysis, gapOf, savingAgainst, type SupplyFacts } from "./analysis.js";
import type { ClockFacts } from "./clock-facts.js";
import { clockedPathSection, clockSections, pulseGain } from "./clock-tables.js";
import { figureRows, table } from "./figures.js";
import { gateSections } from "./gate-tables.js";
import type { Section } from "./page-data.js";
import { trimmedLines, trimmedSentences } from "./savings.js";
import { uncheckedLines, uncheckedSections, verdictOn } from "./verdict.js";
import { counted, dimensions, figure, heading, percent, quantity, type Symbols, symbolsOf, volts } from "./wording.js";

export function formatReport(analysis: Analysis): string {
  const { problem, floorplan } = analysis;
  const { blocks, pads, nets, name } = problem.design;
  const counts = [
    ...(problem.design.cells ? [counted(problem.design.cells.instances.length, "cell")] : []),
    counted(blocks.length, "block"),
    counted(pads.length, "pad"),
    counted(nets.length, "net"),
    counted(problem.connections.length, "connection"),
  ];
  const notes = assumptions(analysis);
  const variants = analysis.blocks
    .filter(({ variant }) => variant)
    .map(({ name, supply, variant }) => [printable(name), volts(supply), printable(variant)]);
  const sections = [
    `Floorplan of ${printable(name)}\n${counts.join(", ")}; pads ${floorplan.pads}, pins at ${floorplan.pins}`,
    ...uncheckedSections(uncheckedIn(problem.design, floorplan)).map(formatSection),
    `Figures\n${table(figureRows(analysis))}`,
    `Power by supply\n${supplyTable(analysis)}\n\n${baselines(analysis)}${costOfLimit(analysis)}`,
    ...(floorplan.domains ? [`Domains\n${domainTable(floorplan.domains, analysis.units)}`] : []),
    ...(variants.length > 0 ? [`Variants\n${table([["Block", "Supply", "Variant"], ...variants])}`] : []),
    ...(analysis.clocks
      ? [clockedPathSection(analysis, analysis.clocks), ...clockSections(analysis, analysis.clocks)].map(formatSection)
      : analysis.gates
        ? gateSections(analysis, analysis.gates).map(formatSection)
        : [`Critical path\n${pathTable(analysis)}`]),
    ...(notes.length > 0 ? [`Assumptions\n  ${notes.join("\n  ")}`] : []),
  ];
  return `${sections.join("\n\n")}\n`;
}

export function formatSummary(analysis: Analysis): string {
  const { floorplan, problem, topSupply, singleSupply, spec, units } = analysis;
  const { metrics, die, cycleTime } = floorplan;
  const cells =
    problem.cellArea > 0
      ? `, of which cells take ${quantity(problem.cellArea, units.area)} (${percent(problem.cellArea / metrics.area)})`
      : "";
  const weighted =
    metrics.weightedHpwl === undefined ? "" : `, weighted ${quantity(metrics.weightedHpwl, units.length)}`;
  const unchecked = uncheckedIn(problem.design, floorplan);
  const savings = [`${percent(savingAgainst(topSupply, floorplan))} below the top supply`];
  if (singleSupply)
    savings.push(
      `${percent(savingAgainst(singleSupply, floorplan))} below the best single supply (${volts(singleSupply.supply)})`,
    );
  return [
    `${printable(problem.design.name)}: ${problem.design.cells ? `${counted(problem.design.cells.instances.length, "cell")} in ` : ""}${counted(problem.curves.length, "block")}, ${verdictOn(unchecked)}`,
    ...uncheckedLines(unchecked),
    `  die       ${dimensions(die, units.length)}, ${percent(metrics.deadSpace)} dead space${cells}`,
    `  wires     HPWL ${quantity(metrics.hpwl, units.length)}${weighted}, connections ${quantity(metrics.wirelength, units.length)}, ILO ${percent(metrics.ilo, 2)}`,
    `  timing    ${figure(metrics.criticalDelay)} of ${quantity(cycleTime, units.time)}${analysis.clocks ? clockSummary(analysis.clocks, units) : ""}`,
    ...(floorplan.pulsedLatches ? [`  latches   ${pulseGain(analysis, floorplan.pulsedLatches)}`] : []),
    `  supplies  ${floorplan.domains ? `${counted(floorplan.domains.length, "domain")}, ` : ""}${counted(metrics.islands, "island")}, ${counted(metrics.shifters, "shifter")}`,
    `  power     ${quantity(metrics.power, units.power)}${spec.synthetic.includes("blocks") ? " (synthetic)" : ""}: ${savings.join(", ")}`,
    ...trimmedLines(analysis),
    ...(analysis.gates
      ? ["  note      timing and power are without wire load, so a placed chip is slower and saves less"]
      : [
          `  bound     ${floorplan.proof?.optimal ? "optimal for this placement" : `${quantity(analysis.lowerBound(), units.power)} for this placement, a gap of ${percent(gapOf(analysis), 2)}`}`,
        ]),
  ].join("\n");
}

function clockSummary({ stages, whole, latches }: ClockFacts, units: Symbols): string {
  const borrowed = latches.length > 0 ? `, up to ${quantity(whole.borrowed, units.time)} borrowed` : "";
  return `, in ${counted(stages.length, "stage")}${borrowed}, hold ${whole.holdSlack < Infinity ? `slack ${quantity(whole.holdSlack, units.time)}` : "not checked"}`;
}

export function formatSection({ title, notes, rows }: Section): string {
  return [title, ...notes.map((note) => `  ${note}`), ...(rows.length > 0 ? [table(rows)] : [])].join("\n");
}

function supplyTable({ supplies, floorplan, units }: Analysis): string {
  const columns = ["blocks", "area", "islands", "blockPower", "shifters", "shifterPower"] as const;
  const row = (label: string, members: readonly SupplyFacts[]): string[] => [
    label,
    ...columns.map((key) => figure(sum(members.map((facts) => facts[key])))),
    percent(sum(members.map((facts) => facts.blockPower + facts.shifterPower)) / (floorplan.metrics.power || 1)),
  ];
  return table([
    [
      "Supply",
      "Blocks",
      heading("Area", units.area),
      "Islands",
      heading("Block power", units.power),
      "Shifters driven",
      heading("Shifter power", units.power),
      "Share",
    ],
    ...supplies.map((facts) => row(volts(facts.supply), [facts])),
    row("All", supplies),
  ]);
}

function domainTable(domains: readonly PlacedDomain[], units: Symbols): string {
  const rows = domains.map(({ supply, x, y, width, height }) => [volts(supply), ...[x, y, width, height].map(figure)]);
  return table([["Supply", ...["x", "y", "Width", "Height"].map((name) => heading(name, units.length))], ...rows]);
}

function baselines(analysis: Analysis): string {
  const { topSupply, singleSupply, units } = analysis;
  const single = singleSupply
    ? `The best single supply that meets timing on this placement is ${volts(singleSupply.supply)}, with ${quantity(singleSupply.power, units.power)}.`
    : "No single supply meets timing on this placement.";
  return `  With every block on its highest supply, the power would be ${quantity(topSupply.power, units.power)}.\n  ${[single, ...trimmedSentences(analysis)].join("\n  ")}`;
}

/**
 * The lower bound ignores the limit on islands, so the gap to it is the most that the limit can cost on this
 * placement.
 */
function costOfLimit(analysis: Analysis): string {
  const { floorplan, units, lowerBound } = analysis;
  if (!floorplan.maxIslands || analysis.gates) return "";
  const excess = `${quantity(floorplan.metrics.power - lowerBound(), units.power)}, or ${percent(gapOf(analysis), 2)}`;
  return `\n  The limit of ${counted(floorplan.maxIslands, "island")} costs at most ${excess}, against the bound without a limit.`;
}

function pathTable({ criticalPath, blocks, units }: Analysis): string {
  let previousFinish = 0;
  const rows = criticalPath.map((at) => {
    const { name, supply, start, delay } = blocks[at];
    const wire = start - previousFinish;
    previousFinish = start + delay;
    return [printable(name), volts(supply), ...[wire, start, delay, start + delay].map(figure)];
  });
  return table([
    ["Block", "Supply", ...["Wire and shifter", "Start", "Delay", "Finish"].map((name) => heading(name, units.time))],
    ...rows,
  ]);
}

/** What was made up or left out, in sentences. */
export function assumptions({ spec, problem }: Pick<Analysis, "spec" | "problem">): string[] {
  const { nets, pads, cellsLeftOut, gates, cells } = problem.design;
  const netLabel = (net: number): string => {
    const padPin = nets[net].pins.find((pin) => pin.on === "pad");
    const name = nets[net].name ?? (padPin && pads[padPin.index].name);
    return name === undefined ? String(net) : `${net} (${printable(name)})`;
  };
  const traced = nets.filter(({ isTraced }) => isTraced).length;
  const pairs = spec.registered.map((pair) => printable(pair.join(" -> ")));
  const unchecked = problem.design.blocks
    .filter((_, at) => spec.clocking && problem.curves[at].minDelay.includes(Infinity))
    .map(({ name }) => printable(name));
  return [
    spec.synthetic.length > 0 &&
      `These figures are synthetic, from the default model: ${printable(spec.synthetic.join(", "))}.`,
    gates !== undefined &&
      `${activityNote(gates)} Hold is not checked. A wire between blocks takes ${spec.wireDelay} ps a µm.`,
    gates !== undefined &&
      "Timing and power are without wire load. With its wires, the chip will be slower and will save less.",
    spec.untimedNets.length > 0 &&
      `Nets that are neither timed nor shifted: ${listSome(spec.untimedNets.map(netLabel), 40)}.`,
    Boolean(cellsLeftOut) &&
      `Cells that ${cells ? "are pads or have no signals" : "are not macros"}, and were left out: ${cellsLeftOut}.`,
    traced > 0 && `Nets that stand for paths through those cells, whose own delay is not counted: ${traced}.`,
    problem.cellArea > 0 &&
      `Area that is kept free for standard cells: ${quantity(problem.cellArea, symbolsOf(problem.design, spec).area)}.`,
    unchecked.length > 0 && `Hold is not checked through blocks that have no minDelay: ${listSome(unchecked, 40)}.`,
    pairs.length > 0 &&
      `Pairs that end at ${spec.clocking ? "an untimed" : "a"} register, or where a loop was cut: ${listSome(pairs, 40)}.`,
  ].filter((note) => note !== false);
}

export function activityNote({ activity, activities }: Gates): string {
  if (!activities) return `Data nets toggle ${activity} times a cycle.`;
  const covered = `The activity file covers ${Math.floor(100 * activities.coverage)}% of the nets`;
  return activities.coverage < 1 ? `${covered}, and other data nets toggle ${activity} times a cycle.` : `${covered}.`;
}
